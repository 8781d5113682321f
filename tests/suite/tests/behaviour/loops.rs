//! The answer must not depend on the engine.

use crate::NONE;

macro_rules! in_every_engine {
    ($pattern:literal, $text:expr, $wanted:expr) => {
        assert_eq!(groups!($pattern, $text, allow(dead_branch)), $wanted);
        assert_eq!(groups!($pattern, $text, __engine = attempts, allow(dead_branch)), $wanted);
        assert_eq!(groups!($pattern, $text, __engine = backtrack, allow(dead_branch)), $wanted);
        assert_eq!(groups!($pattern, $text, __engine = memo, allow(dead_branch)), $wanted);
        assert_eq!(groups!($pattern, $text, __engine = dfa, allow(dead_branch)), $wanted);
        assert_eq!(groups!($pattern, $text, __engine = nfa, allow(dead_branch)), $wanted);
    };
}

#[test]
fn an_empty_turn_is_taken_only_first_or_for_the_minimum() {
    in_every_engine!("a(a|)*", "aaabbb", ["aaa", "a"]);
    in_every_engine!("()*", "", ["", ""]);
    in_every_engine!("(a|){3,}", "a", ["a", ""]);
    in_every_engine!("(|x)*", "xx", ["", ""]);
    in_every_engine!("(?:b?a*?)*", "baa", ["b"]);
    assert_eq!(groups!(r"(?>a)(a|)*", "aaab"), ["aaa", "a"]);
    assert_eq!(groups!(r"(a|)*b\1", "aaba"), ["aaba", "a"]);
}

#[test]
fn a_group_keeps_the_last_turn_that_set_it() {
    in_every_engine!("((..)|(.)){2}", "aaa", ["aaa", "a", "aa", "a"]);
    in_every_engine!("(?:(a)b|(a)c)+", "abaca", ["abac", "a", "a"]);
}

#[test]
fn a_failed_try_leaves_no_group_behind() {
    in_every_engine!("(a)?b|ac", "ac", ["ac", "-"]);
    in_every_engine!(r"\w*(x)?y\d", "xyzy1", ["xyzy1", "-"]);
    in_every_engine!("(?:(a)|b)c", "abc", ["bc", "-"]);
}

#[test]
fn a_shortcut_keeps_the_leftmost_match() {
    assert_eq!(all!(r"\w-ss|s", "a-ss"), ["a-ss"]);
    assert_eq!(all!(r"[a-z]+ing\b", "singingx singing"), ["singing"]);
    assert_eq!(all!(r"(?:a.{4})?X", "a.X..X"), ["a.X..X"]);
    assert_eq!(all!(r"\d+$", "12 345"), ["345"]);
}

#[test]
fn large_counts_work() {
    let text = "é".repeat(60_001);
    assert_eq!(all!("^.{0,60000}$", &text[2..]), [&text[2..]]);
    assert_eq!(all!("^.{0,60000}$", &text), crate::NONE);
    assert_eq!(all!("[ab]*a[ab]{40}", &"ab".repeat(30))[0].len(), 59);
}

#[test]
fn the_nfa_hands_back_after_hard_text() {
    let hard = "a".repeat(3000);
    let text = format!("{hard} x {hard}b{} a{}b", "a".repeat(20), "b".repeat(20));
    assert_eq!(
        all!("(?:a|aa)+b[ab]{20}", &text, allow(dead_branch)).iter().map(|found| found.len()).collect::<Vec<_>>(),
        [3021, 22]
    );
}

#[test]
fn a_failed_attempt_leaves_no_group_of_a_loop_set() {
    assert_eq!(groups!(r".*?(?:(a)b)*c", "abxc"), ["abxc", "-"]);
    assert_eq!(groups!(r".*?(?:(a)b)*c", "abxc", __engine = direct), ["abxc", "-"]);
}

#[test]
fn rewrites_of_runs_keep_their_answers() {
    assert_eq!(groups!(r"\[(.*/.*)\]", "[a]/[b/c] d/\n]"), ["[a]/[b/c]", "a]/[b/c"]);
    assert_eq!(groups!(r"(\d+)\.?(\d*),", "12.x 345,"), ["345,", "345", ""]);
    assert_eq!(groups!(r"(\d+)\.?(\d*)5", "125"), ["125", "12", ""]);
    assert_eq!(groups!(r"<(.|\n)*>", "<a>\né>b"), ["<a>\né>", "é"]);
    assert_eq!(groups!(r"<(.)*?>", "<>"), ["<>", "-"]);
    assert_eq!(all!(r"(?![0-9])\w+", "1a2 é"), ["a2", "é"]);
    assert_eq!(all!(r"a+;|[ab]", "aab aa; a"), ["a", "a", "b", "aa;", "a"]);
}

#[test]
fn a_lazy_run_that_scans_for_a_rare_byte_still_stops_first() {
    macro_rules! agree {
        ($($pattern:literal),*) => {$(
            let theirs = regex::Regex::new($pattern).unwrap();
            for number in 0..5_usize.pow(6) {
                let text: String = (0..6).map(|digit| [" ", "{", "e", "語", "\n"][number / 5_usize.pow(digit) % 5]).collect();
                let ours = regex_kiln::regex!($pattern).find_iter(&text).map(|found| found.range());
                assert!(ours.eq(theirs.find_iter(&text).map(|found| found.range())), "{} on {text:?}", $pattern);
            }
        )*};
    }
    agree!(r"e(.*?) \{", r".+? e\{", r"[e ]*? \{e", r".{0,2}? \{", r"(?:e.*? \{)+\n");
}

#[test]
fn a_long_run_goes_in_and_out_of_other_scripts() {
    for gap in 0..70 {
        let text = ["é", &"a ".repeat(gap), "語語", &"b".repeat(gap), "ж"].concat();
        assert_eq!(regex_kiln::regex!(r"[\w ]+").find(&format!("{text}—more")).unwrap().as_str(), text);
    }
}

#[test]
fn a_group_is_that_of_the_way_that_won() {
    in_every_engine!("^(.*)(.)$", "kilns", ["kilns", "kiln", "s"]);
    in_every_engine!("(?:([a-z])|-)+", "abcd", ["abcd", "d"]);
    in_every_engine!("a(?:(b*)x|y)", "ay", ["ay", "-"]);
    in_every_engine!("(?:(a*)(b?)c|(a+))d", "aad", ["aad", "-", "-", "aa"]);
}

#[test]
fn a_long_walk_back_still_offers_every_start() {
    let text = format!("{} (é(b;end; {};end; (;end; (c;end;", "x".repeat(300), "y".repeat(40));
    assert_eq!(all!(r"\([^;)]+;end;", &text), ["(é(b;end;", "(c;end;"]);
    assert_eq!(all!(r"\[[^\]]*$", "[a] é[b[c"), ["[b[c"]);
    assert_eq!(all!(r"(?:\[[^\]]*)?$", "[a] b"), [""]);
}

#[test]
fn a_match_at_the_end_of_the_text_may_lack_its_optional_parts() {
    for (text, wanted) in [("the end", "end"), ("the end of", "end of"), ("the end of  ", "end of  ")] {
        assert_eq!(all!(r"end(?: of)?\s*$", text), [wanted]);
    }
    assert_eq!(all!(r"end(?: of)?\s*$", "the end off"), NONE);
}

#[test]
fn a_failed_attempt_rules_out_only_its_leading_repeat() {
    in_every_engine!(r".*?\.(h|c.*)$", "a.h.b\né.x.cc", ["é.x.cc", "cc"]);
    in_every_engine!(r"[a-c]{2,}d(.*);", "abc abd é;", ["abd é;", " é"]);
}

/// Such a choice is possessive only if its branches differ within eight bytes.
#[test]
fn an_optional_block_is_given_back_where_the_rest_needs_it() {
    assert_eq!(groups!(r"^(a[0-9]{6}b)?(a[0-9]{6})[b-c]$", "a123456b"), ["a123456b", "-", "a123456"]);
    assert_eq!(groups!(r"^(a[0-9]{6}b)?(a[0-9]{6})c$", "a123456ba654321c")[1..], ["a123456b", "a654321"]);
    assert_eq!(groups!(r"^(a[0-9]{9}b)?(a[0-9]{9})b$", "a123456789b")[1..], ["-", "a123456789"]);
    assert_eq!(groups!(r"^(?:(,\d)é)*(,\d)\w$", ",1é,2é")[1..], [",1", ",2"]);
}
