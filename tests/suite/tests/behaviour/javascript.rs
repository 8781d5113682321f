//! `syntax = ecmascript`. The answers are those of V8.

use regex_kiln::{FromRegex, regex, regex_match, regex_set};

use super::NONE;

macro_rules! js {
    ($what:ident, $pattern:literal, $flags:literal, $text:expr) => {
        $what!($pattern, $text, syntax = ecmascript, flags = $flags)
    };
}

#[test]
fn classes_and_line_ends_are_its_own() {
    assert_eq!(js!(all, r"\b\w+|\d", "g", "é1٣a"), ["1", "a"]);
    assert_eq!(js!(all, r"\s", "", "\u{85}\u{FEFF}"), ["\u{FEFF}"]);
    assert_eq!(js!(all, r"^.+$", "m", "a\rb\u{2028}c"), ["a", "b", "c"]);
    assert_eq!(js!(all, r"[\p{L}--[a-z]]|[\q{ab}]", "v", "abé"), ["ab", "é"]);
    assert_eq!(js!(all, r"\uD83D\uDE00|\8|a{,1}|\101|]", "", "😀8a{,1}A]"), ["😀", "8", "a{,1}", "A", "]"]);
}

#[test]
fn there_are_two_kinds_of_case_folding() {
    assert_eq!(
        (js!(all, "k|å", "i", "\u{212A}\u{212B}Å"), js!(all, "k", "iu", "\u{212A}")),
        (vec!["Å"], vec!["\u{212A}"])
    );
    assert_eq!(
        (js!(all, r"(.)\1", "i", "å\u{212B} åÅ"), js!(all, r"(.)\1", "iu", "å\u{212B}")),
        (vec!["åÅ"], vec!["å\u{212B}"])
    );
    assert_eq!((js!(all, r"\P{Ll}", "iu", "a"), js!(all, r"\P{Ll}", "iv", "a")), (vec!["a"], NONE.to_vec()));
}

#[test]
fn each_turn_starts_afresh_and_must_read() {
    assert_eq!(js!(groups, r"(z)((a)?(b)?c)*", "", "zacbc"), ["zacbc", "z", "bc", "-", "b"]);
    assert_eq!((js!(groups, r"(a*)*", "", "b"), js!(groups, r"(a*)+", "", "b")), (vec!["", "-"], vec!["", ""]));
    assert_eq!(js!(groups, r"(?:|a)*", "", "aa"), ["aa"]);
    assert_eq!(js!(groups, r"\1(a)?b\1", "", "b"), ["b", "-"]);
    assert_eq!(js!(groups, r"(?<=(\w){3})d", "", "abcd"), ["d", "a"]);
    assert!(regex!(r"(?:(a)|b)*c", syntax = ecmascript, linear).explain().starts_with("engine: direct code"));
}

#[test]
fn a_name_can_stand_in_several_branches() {
    #[derive(FromRegex)]
    #[regex(r"(?<year>\d{4})-\d\d|\d\d/(?<year>\d{4})", syntax = ecmascript)]
    struct Date {
        year: u16,
    }
    assert_eq!(["1969-07", "07/1969"].map(|text| Date::from_regex(text).unwrap().year), [1969; 2]);
    assert_eq!(&regex!(r"(?:(?<x>a)|(?<x>b))\k<x>", syntax = ecmascript).captures("ab bb").unwrap()["x"], "b");
    assert_eq!(regex_match!("B", syntax = ecmascript, flags = "i", { r"(?<x>a)|(?<x>b)" => x, _ => "" }), "B");
    assert_eq!(regex_set!([r"\d", "(?&p)"], syntax = ecmascript, define(p = "[^]")).first("٣"), Some(1));
}

#[test]
fn a_required_empty_iteration_keeps_its_groups() {
    assert_eq!(groups!("(?:()|b)+a", "a", syntax = ecmascript), ["a", ""]);
    assert_eq!(groups!("(?:()|b)+a", "ba", syntax = ecmascript), ["ba", "-"]);
    assert_eq!(groups!("(?:(?=(a))|b){2,}", "ba", syntax = ecmascript), ["b", "a"]);
    assert_eq!(groups!("(?:.|($))+", "", syntax = ecmascript), ["", ""]);
}

#[test]
fn a_class_with_all_surrogates_takes_an_astral_character() {
    assert_eq!(all!(r"[\u0080-\uFFFF]", "aé😀", syntax = ecmascript), ["é", "😀"]);
    assert_eq!(all!(r"[\uD800-\uDFFF]", "aé😀", syntax = ecmascript), ["😀"]);
    assert_eq!(all!(r"[^\u0000-\uFFFF]", "aé😀", syntax = ecmascript), NONE);
    assert_eq!(all!(r"[\u0080-\uD7FF\uE000-\uFFFF]", "aé😀", syntax = ecmascript), ["é"]);
    assert_eq!(all!(r"[\u0080-\uFFFF]", "aé😀", syntax = ecmascript, flags = "u"), ["é"]);
}

/// Small code leaves the start of a group behind when the group fails.
#[test]
fn a_reference_to_a_group_that_was_tried_and_failed_matches_nothing() {
    assert_eq!(groups!(r"(a)?b\1", "b", syntax = ecmascript, optimize = size), ["b", "-"]);
    assert_eq!(groups!(r"^(?:(a)|b)+\1$", "ab", syntax = ecmascript, optimize = size), ["ab", "-"]);
}
