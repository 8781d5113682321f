//! The subtler rows of "Differences from PCRE2" in `docs/syntax.md` are true of both engines.
#![cfg(feature = "pcre2")]

#[test]
fn the_documented_differences_hold() {
    macro_rules! differ {
        ($pattern:literal on $text:literal: $here:expr, $there:expr) => {
            let theirs = pcre2::bytes::RegexBuilder::new().utf(true).ucp(true).build($pattern).unwrap();
            let there = theirs.find($text.as_bytes()).unwrap().map(|found| &$text[found.start()..found.end()]);
            assert_eq!(
                (regex_kiln::regex!($pattern).find($text).map(|found| found.as_str()), there),
                ($here, $there),
                "{}",
                $pattern
            );
        };
    }
    differ!("(?:a*|b)*" on "aab": Some("aab"), Some("aa"));
    differ!(r"\w" on "²": None, Some("²"));
    differ!(r"\w" on "\u{903}": Some("\u{903}"), None);
    differ!(r"\s" on "\u{180E}": None, Some("\u{180E}"));
    differ!(r"(?i)\p{sc=Greek}" on "µ": Some("µ"), None);
    differ!(r"\X" on "क्षि": Some("क्षि"), Some("क्"));
    differ!("(?x)a+ ?" on "aa": Some("aa"), Some("a"));
}
