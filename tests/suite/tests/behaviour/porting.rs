//! What code written for the `regex` crate expects, and the typed results.

use regex_kiln::{Captures, FromRegex, FromRegexError, NoExpand, Regex, bytes, regex, regex_match, static_regex};

static_regex! {
    /// Takes attributes.
    pub DATE = r"(?<year>\d{4})-(?<month>\d\d)";
    #[cfg(any())]
    WORD = "unused";
    WORD = r"(\w+)", linear, optimize = size, allow(implicit_unicode);
}

trait Counting {
    fn count_in(&self, text: &str) -> usize;
}

impl Counting for Regex {
    fn count_in(&self, text: &str) -> usize {
        self.find_iter(text).count()
    }
}

impl Counting for Captures<'_> {
    fn count_in(&self, text: &str) -> usize {
        text.matches(&self[0]).count()
    }
}

#[test]
#[allow(clippy::needless_borrow)] // That is how code for the `regex` crate is written.
fn own_types_serve_where_the_erased_ones_are_expected() {
    let (re, source) = (regex!("a"), |re: &Regex| re.as_str());
    assert_eq!((source(&re), re.count_in("aba"), re.captures("a").unwrap().count_in("aaa")), ("a", 2, 3));
    let (erased, owned): (&Regex, _) = (re, re.captures("a").unwrap());
    let captures: &Captures = &owned;
    assert_eq!(std::panic::catch_unwind(|| erased.is_match(&captures[0])).ok(), Some(true));
}

#[test]
fn no_expand_is_a_type_and_can_be_cloned() {
    let (text, raw): (NoExpand, bytes::NoExpand) = (NoExpand("$0"), bytes::NoExpand(b"$0"));
    assert_eq!([text.clone(), text].map(|text| regex!("a").replace("a", text)), ["$0", "$0"]);
    assert_eq!([raw.clone(), raw].map(|raw| bytes::regex!("a").replace(b"a", raw).into_owned()), [b"$0", b"$0"]);
}

#[test]
fn statics_keep_their_types() {
    bytes::static_regex!(LOCAL = r"(?<all>.+)");
    assert_eq!((DATE.groups("1969-07").unwrap().year, WORD.tuple("a")), ("1969", Some(("a", "a"))));
    assert_eq!(LOCAL.groups(b"ab").unwrap().all, b"ab");
}

#[test]
fn a_tuple_has_every_group() {
    assert_eq!(regex!(r"(\w+)(?:=(\w+))?").tuple("k"), Some(("k", "k", None)));
    assert_eq!(regex!("a").tuple("a"), Some(("a",)));
    assert_eq!(regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)").tuple("abcdefghijklmno").unwrap().15, "o");
    assert_eq!(regex!(r"(a)\1", max_steps = 99).tuple("aa"), Ok(Some(("aa", "a"))));
}

#[test]
fn enums_and_tuple_structs_derive() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(optimize = size)]
    enum Reply<'a> {
        #[regex(r"^OK$")]
        Ok,
        #[regex(r"^\+CSQ: (?<rssi>\d+)", allow(implicit_unicode))]
        Signal { rssi: u8 },
        #[regex(r"^\+(\w+)(?:: (\d+))?", allow(implicit_unicode))]
        Other(&'a str, Option<u8>),
    }
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(r"(\d+)x(\d+)")]
    struct Size(u8, u8);

    let wanted =
        [Ok(Reply::Ok), Ok(Reply::Signal { rssi: 7 }), Ok(Reply::Other("CSQ", None)), Err(FromRegexError::NoMatch)];
    assert_eq!(["OK", "+CSQ: 7", "+CSQ", "?"].map(Reply::from_regex), wanted);
    assert_eq!(Reply::from_regex("+CSQ: 700").unwrap_err().field(), Some("rssi"));
    assert_eq!((Size::from_regex("3x4"), Size::from_regex("3x400").unwrap_err().field()), (Ok(Size(3, 4)), Some("1")));
}

#[test]
#[deny(warnings)]
fn arms_are_written_as_in_a_match() {
    let arm = |text: &str| {
        regex_match!(text, {
            #[cfg(any())]
            "a" => no_such_name,
            #[cfg(test)]
            "a" | "b" => { 1 }
            r"(?<n>\d)x" | r"y(?<n>\d)(?<more>z)" if n != "0" => { 2 + more.map_or(0, str::len) }
            _ => { 0 }
        })
    };
    assert_eq!(["a", "b", "1x", "0x y1z", "0x"].map(arm), [1, 1, 2, 3, 0]);
}

#[test]
#[allow(non_upper_case_globals, dead_code)]
fn names_of_the_user_are_left_alone() {
    const text: u8 = 0;
    const haystack: u8 = 0;
    static groups: u8 = 0;
    static found: u8 = 0;
    #[derive(FromRegex)]
    #[regex(r"(?<n>\d)")]
    struct Digit {
        n: u8,
    }
    assert_eq!((Digit::from_regex("7").unwrap().n, regex_match!("7", { r"(?<n>\d)" => n, _ => "" })), (7, "7"));
    let both = regex!("(?<\u{212B}>a)(?<\u{C5}>b)").groups("ab").unwrap();
    assert_eq!((both.Å_, both.Å), ("a", "b"));
}

#[test]
fn a_negated_class_leaves_out_both_sides_of_the_surrogates() {
    let not_in_xml = regex!(r"[^\t\n\r -\uD7FF\uE000-\uFFFD]");
    assert!(!not_in_xml.is_match("\u{D7FF}\u{E000}") && not_in_xml.is_match("\u{FFFE}"));
}
