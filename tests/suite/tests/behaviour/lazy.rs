//! `regex_kiln::lazy` beside the crate that it stands in for.

/// Evaluates the same code with the macros of each.
macro_rules! same {
    ($($code:expr;)*) => {$(
        assert_eq!(
            { use regex_kiln::lazy::*; format!("{:?}", $code) },
            { use lazy_regex::*; format!("{:?}", $code) },
            "{}", stringify!($code),
        );
    )*};
}

#[test]
fn searches_give_the_same() {
    same! {
        [regex!("^b$"m), regex!("A.B"is), regex!("a b"x), regex!("^a")].map(|own| own.is_match("a\nb"));
        (regex!("a+"U).find("aa").unwrap().range(), regex!("A"i).as_str(), regex!("é"B).is_match(b"\xC3\xA9"));
        (regex_is_match!("b", &String::from("ab")), bytes_regex_is_match!(r"(?-u)\xFF", b"\xFF",));
        (regex_find!(r"\d+", "cone 06"), regex_find!("x"B, b"ax"), bytes_regex_find!("y", b"ax"));
        (regex_captures!(r"(a)|(b)", "b"), regex_captures!("b", "b"), bytes_regex_captures!("(a)?b", b"b"));
        regex_captures_iter!(r"(\w)=(\d)", "a=1 b=2").map(|own| own.extract::<2>()).collect::<Vec<_>>();
        (regex_if!(r"(?<n>\d)(?<unit>g)?", "7", [n, unit]), bytes_regex_if!("(?<n>x)", b"7", n.len()));
        ["up 3", "STOP", "?"].map(|text| regex_switch!(text, r"^up (?<by>\d)" => by.parse().unwrap(), "stop"i => { 0 } "!" => 9));
        bytes_regex_switch!(b"\xFFa", "(?<last>a)" => last.to_vec(),);
    }
}

#[test]
fn replacements_give_the_same() {
    let (template, mut count) = (String::from("<$1$nothing>"), 0);
    same! {
        (regex_replace!("(a)", "aa", &template), regex_replace_all!("(a)", "aa", format!("{}$0", 1)), regex_replace!("a", "a", "$9"));
        regex_replace_all!("(a)|(b)", "ab", |_, a: &str, b| format!("[{a}|{b}]"));
        regex_replace_all!("a", "aa", |_| { count += 1; (count % 2).to_string() });
        { let by_captures = |own: &Captures| own[0].repeat(2); regex_replace!("a", "ab", by_captures) };
        bytes_regex_replace_all!("(a)?b", b"b ab", |_, a: &[u8]| a.to_vec());
        (bytes_regex_replace!("b", b"bb", &b"\xFF"[..]), bytes_regex_remove!("b", b"abb"), bytes_regex_remove_all!("b", b"babc"));
        ["12ab34", "a1b2", "12", "", "ab"].map(|text| [regex_remove!(r"\d+", text), regex_remove_all!(r"\d", text)]
            .map(|left| (matches!(left, std::borrow::Cow::Borrowed(_)), left)));
    }
}

#[test]
fn its_types_are_used_in_the_same_ways() {
    same! {
        {
            static WORD: Lazy<Regex> = lazy_regex!(r"^\w+$");
            static RAW: Lazy<BytesRegex> = bytes_lazy_regex!("a"i);
            static ALL: Lazy<Vec<Regex>> = Lazy::new(|| vec![WORD.clone(), Regex::clone(regex!("-"))]);
            let count = |regex: &Regex| regex.find_iter("a-b-").count();
            (count(&WORD), count(&ALL[1]), count(regex!("b")), RAW.is_match(b"A"), Lazy::force(&ALL).len())
        };
    }
}

#[test]
#[deny(deprecated, unused_variables, non_snake_case)]
fn there_is_nowhere_to_allow_a_warning_so_it_gives_none() {
    use regex_kiln::lazy::{regex_if, regex_is_match};
    assert!(regex_is_match!("/<|<=|[A-z]/i", "/<"));
    assert_eq!(regex_if!("(?<Unused>a)", "a", 1), Some(1));
}
