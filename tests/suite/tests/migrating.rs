//! Each row of the tables in `docs/migrating.md`, beside the crate that it comes from.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex_kiln::{
    Captures, LimitExceeded, OwnedCaptures, Regex, RegexSet, bytes, regex, regex_match, regex_set, static_regex,
};

#[test]
fn types_from_regex() {
    static THEIRS: LazyLock<regex::Regex> = LazyLock::new(|| regex::Regex::new(r"(\d)").unwrap());
    static OURS: &Regex = regex!(r"(\d)");
    struct Holder(&'static Regex);
    struct Digit(char);
    impl From<&Captures<'_>> for Digit {
        fn from(found: &Captures<'_>) -> Digit {
            Digit(found[1].parse().unwrap())
        }
    }
    fn first(text: &str) -> Option<OwnedCaptures<'_>> {
        regex!(r"(\d)").captures(text).map(|found| found.into_owned())
    }
    fn all(text: &str) -> regex_kiln::Matches<'static, '_> {
        (regex!(r"\d") as &Regex).find_iter(text)
    }
    let text = "a1b2";
    assert_eq!(Holder(OURS).0.find(text).unwrap().range(), THEIRS.find(text).unwrap().range());
    let list: [&Regex; 2] = [regex!("a"), regex!("x")];
    let map = HashMap::<&str, &Regex>::from([("a", regex!("a") as &Regex), ("x", regex!("x"))]);
    assert_eq!((list.map(|re| re.is_match(text)), map["x"].is_match(text)), ([true, false], false));
    assert_eq!((&first(text).unwrap()[1], all(text).count()), ("1", 2));
    assert_eq!(Digit::from(&*regex!(r"(\d)").captures(text).unwrap()).0, '1');
    let either = regex!("(x)").captures(text).map(|found| found.into_owned()).or_else(|| first(text));
    assert_eq!(&either.unwrap()[1], "1");
    let set: &RegexSet = regex_set!(["a", "x", "2"]);
    assert!(set.matches(text).iter().eq(regex::RegexSet::new(["a", "x", "2"]).unwrap().matches(text).iter()));
    assert_eq!(regex_set!([]).is_match(text), regex::RegexSet::empty().is_match(text));
    let theirs = regex::RegexSetBuilder::new(["A", "X"]).case_insensitive(true).build().unwrap();
    assert!(regex_set!(["A", "X"], flags = "i").matches(text).iter().eq(theirs.matches(text).iter()));
}

#[test]
#[allow(clippy::invalid_regex)] // It does not see the setting `octal`.
fn settings_from_regex() {
    let text = "Ab\r\né 1;a\0";
    macro_rules! same {
        ($theirs:literal $(.$setting:ident($value:expr))*, $ours:literal) => {
            let theirs = regex::RegexBuilder::new($theirs)$(.$setting($value))*.build().unwrap();
            let wanted: Vec<_> = theirs.find_iter(text).map(|found| found.range()).collect();
            assert!(!wanted.is_empty() && regex!($ours).find_iter(text).map(|found| found.range()).eq(wanted), "{}", $ours);
        };
    }
    same!("a".case_insensitive(true), "(?i)a");
    same!("^.".multi_line(true), "(?m)^.");
    same!(".+".dot_matches_new_line(true), "(?s).+");
    same!(".+".crlf(true), "(?R).+");
    same!(".+".swap_greed(true), "(?U).+");
    same!("A b".ignore_whitespace(true), "(?x)A b");
    same!(r"\w".unicode(false), r"(?-u)\w");
    same!(r"\101".octal(true), r"\o{101}");
    same!("^.+$".line_terminator(b';').multi_line(true), "(?<![^;])[^;]+(?![^;])");
    same!(r"\w{2}".size_limit(1 << 30).dfa_size_limit(1 << 30).nest_limit(9), r"\w{2}");
    same!("[a-zA-Z]{1}+", "(?:[a-zA-Z]{1})+");
    assert_eq!(
        regex!(r"\Q1.5+\E").is_match("1.5+"),
        regex::Regex::new(&regex::escape("1.5+")).unwrap().is_match("1.5+")
    );
}

#[test]
fn from_lazy_regex() {
    static THEIRS: lazy_regex::Lazy<lazy_regex::Regex> = lazy_regex::lazy_regex!("a+");
    static_regex!(OURS = "a+");
    let text = "k=Aa";
    assert_eq!(regex!("(?i)a+").find(text).unwrap().range(), lazy_regex::regex!("a+"i).find(text).unwrap().range());
    assert_eq!(
        bytes::regex!("a+").find(b"ba").unwrap().range(),
        lazy_regex::regex!("a+"B).find(b"ba").unwrap().range()
    );
    assert_eq!(OURS.find(text).unwrap().range(), THEIRS.find(text).unwrap().range());
    assert_eq!(regex!("a").is_match(text), lazy_regex::regex_is_match!("a", text));
    assert_eq!(regex!("A.").find(text).map(|found| found.as_str()), lazy_regex::regex_find!("A.", text));
    let (whole, key, digit) = regex!(r"(\w)=(\d)?").tuple(text).unwrap();
    assert_eq!(Some((whole, key, digit.unwrap_or(""))), lazy_regex::regex_captures!(r"(\w)=(\d)?", text));
    let doubled = regex!(r"(\w)=").replace_all(text, |found: &Captures| found[1].repeat(2));
    assert_eq!(doubled, lazy_regex::regex_replace_all!(r"(\w)=", text, |_, key: &str| key.repeat(2)));
    let switched = lazy_regex::regex_switch!(text, r"(?<key>\w)=" => key,);
    assert_eq!(regex_match!(text, { r"(?<key>\w)=" => Some(key), _ => None }), switched);
}

#[test]
fn from_fancy_regex() {
    let (text, theirs) = ("1f 2e", |pattern| fancy_regex::Regex::new(pattern).unwrap());
    assert_eq!(
        regex!(r"\d").find_at(text, 1).unwrap().range(),
        theirs(r"\d").find_from_pos(text, 1).unwrap().unwrap().range()
    );
    assert_eq!(
        regex!(r"(\d)").captures_at(text, 1).unwrap()[1],
        theirs(r"(\d)").captures_from_pos(text, 1).unwrap().unwrap()[1]
    );
    assert_eq!(
        regex!("[[:xdigit:]]+").find(text).unwrap().range(),
        theirs(r"\h+").find(text).unwrap().unwrap().range()
    );
    assert_eq!(
        regex!(r"f +\K\d").find(text).unwrap().range(),
        theirs(r"(?<=f +)\d").find(text).unwrap().unwrap().range()
    );
    let (risky, hard) = (r"^(a|aa)+\1$", "a".repeat(60) + "b");
    assert!(fancy_regex::RegexBuilder::new(risky).backtrack_limit(1000).build().unwrap().is_match(&hard).is_err());
    assert_eq!(regex!(r"^(a|aa)+\1$", max_steps = 1000).is_match(&hard), Err(LimitExceeded));
}

#[test]
fn macros_of_the_same_name_and_constants() {
    const DIGITS: &str = r"\d+";
    assert_eq!(regex!(r"\d+").find("a12").unwrap().range(), regex::regex!(r"\d+").find("a12").unwrap().range());
    assert_eq!(regex!(r"\d+").as_str(), regex::Regex::new(DIGITS).unwrap().as_str());
    let theirs =
        lazy_regex::regex_replace_all!(r"(\w)(\d)?", "a1 b", |_, letter: &str, digit: &str| format!("{digit}{letter}"));
    let ours = regex_kiln::regex_replace_all!(r"(\w)(\d)?", "a1 b", |_, letter, digit| format!(
        "{}{letter}",
        digit.unwrap_or("")
    ));
    assert_eq!(ours, theirs);
}
