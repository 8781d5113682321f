use regex_kiln::{regex, regex_set};

use crate::NONE;

#[test]
fn backreferences_in_all_spellings() {
    assert_eq!(all!(r"(?<q>\w)\1\g1\g{1}\g{-1}\g{q}\k<q>\k'q'\k{q}(?P=q)", "aaaaaaaaab éééééééééé"), ["éééééééééé"]);
    assert_eq!(all!(r"\b(\w+) \1\b", "the then un été été"), ["été été"]);
}

#[test]
fn a_backreference_sees_the_last_whole_turn() {
    assert_eq!(all!(r"(a)?b\1", "b"), NONE);
    assert_eq!(groups!(r"^(a\1?){4}$", "aaaaaaaaaa"), ["aaaaaaaaaa", "aaaa"]);
    assert_eq!(groups!(r"(?:\2b|(a)(c))+", "accb"), ["accb", "a", "c"]);
}

#[test]
fn a_backreference_folds_case() {
    assert_eq!(all!(r"(?i)(\w)\1", "µμ ſS k\u{212A} xy"), ["µμ", "ſS", "k\u{212A}"]);
    assert_eq!(all!(r"(\w)(?i-u:\1)", "éÉ aA"), ["aA"]);
}

#[test]
fn atomic_groups_do_not_give_back() {
    assert_eq!(all!(r"(?>\d+)1|(?>a|ab)c", "111 abc ac"), ["ac"]);
    assert_eq!(all!("a++a|b?+b|(?:cd){1,2}+cd", "aaa b bb cdcd"), ["bb"]);
    assert_eq!(all!("a{2,3}+a", "aaa aaaa", linear), ["aaaa"]);
}

#[test]
fn conditionals() {
    assert_eq!(all!(r"(?m)^(<)?\w+(?(1)>)$", "<a>\nb\n<c\nd>"), ["<a>", "b"]);
    assert_eq!(all!(r#"(?m)^(?<q>")?\w(?(<q>)"|;)$"#, "\"a\"\nb;\n\"c;"), ["\"a\"", "b;"]);
    assert_eq!(all!(r"(?(?<=\$)\d+|[a-z]+)", "$12 34 ab", linear), ["12", "ab"]);
    // As in PCRE2, a negative condition that fails has matched its body.
    assert_eq!(groups!(r"(?(?!(b))a|b)+k", "abak"), ["abak", "b"]);
}

#[test]
fn small_things() {
    assert_eq!(all!(r"\w+=\s*\K\d+", "ab=  12 c=3", linear), ["12", "3"]);
    assert_eq!(all!(r"a\Kb\Kc|a\Kx", "abc ax"), ["c", "x"]);
    assert_eq!(all!(r"a(?#note)+\Z", "aa\n"), ["aa"]);
    assert_eq!(all!(r"a\Z", "a\n\n"), NONE);
    assert_eq!(all!(r"\R", "\r\n\n\u{2028}"), ["\r\n", "\n", "\u{2028}"]);
    assert_eq!(all!(r"\R\n", "\r\n"), NONE);
    assert_eq!(all!(r"\Qa.*\E+\h\H\e[\Q]-\E]", "a.**\u{A0}x\x1B-"), ["a.**\u{A0}x\x1B-"]);
    assert_eq!(all!(r"(?-u:\h)", "\u{A0}\t"), ["\t"]);
}

/// Each of these would run for centuries without the memory of failures.
#[test]
fn without_references_nothing_is_exponential() {
    let text = "a".repeat(100_000);
    assert_eq!(all!("^(?:(?>a)|a)*b", &text, allow(dead_branch)), NONE);
    assert_eq!(all!("(?=(?:a|aa)*b)", &text[..5000]), NONE);
    assert_eq!(all!("^(?>(?:a*)*b)", &text[..300]), NONE);
    assert_eq!(all!("^(?=a+)(?:a|a){2,70}b", &text), NONE);
    assert_eq!(all!("^(?=a+)a*a*a*a*a*a*a*a*a*a*b", &text[..300]), NONE);
}

#[test]
fn an_atomic_group_stays_closed_in_the_backtracker() {
    // The look-ahead's group keeps the choice from being plain code, and the loop needs a stack.
    assert_eq!(all!(r"(?>(?=(a*)a)x|[ab]b|a)(?:b|bb)*b\1?", "ab"), NONE);
    assert_eq!(all!(r"(?>(?=(a*)a)x|[ab]b|a)(?:b|bb)*b\1?", "abb"), ["abb"]);
}

#[test]
fn the_origin_stays_at_the_end_of_the_last_match() {
    assert_eq!(all!(r"\G\d*", "12 34"), ["12"]);
    assert_eq!(all!(r"\G\d*|x", "12 34x5"), ["12", "x", "5"]);
    assert_eq!(regex!(r"\G\d*").replace_all("12 34", "#"), "# 34");
    assert!(regex_set!([r"\G\d*", "x"]).find_iter("12 34x5").map(|(_, found)| found.as_str()).eq(["12", "x", "5"]));
    let mut seen = Vec::new();
    let mut stream = regex_kiln::bytes::regex!(r"\G\d*", stream).stream([0; 8]);
    stream.read_from(&b"12 34"[..], |start, found| seen.push((start, found[0].to_vec()))).unwrap();
    assert_eq!(seen, [(0, b"12".to_vec())]);
}

#[test]
fn a_reference_to_a_group_that_is_never_empty_reads_before_a_recursion() {
    assert_eq!(groups!(r"(x)(y|\1(?2))", "xxxy"), ["xxxy", "x", "xxy"]);
    assert_eq!(groups!(r"(x)(\1)(y|\2(?3))", "xxxy"), ["xxxy", "x", "x", "xy"]);
}
