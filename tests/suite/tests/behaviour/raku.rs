//! `syntax = raku`.

use regex_kiln::regex;

use super::NONE;

macro_rules! raku {
    ($what:ident, $pattern:literal, $text:expr) => {
        $what!($pattern, $text, syntax = raku, allow(dead_branch))
    };
}

#[test]
fn groups_count_from_one_and_references_from_zero() {
    assert_eq!(raku!(groups, r"(a (b) $0) $<n>=\d+ (c) $1 $<n>", "abb12cc12"), ["abb12cc12", "abb", "b", "12", "c"]);
    assert_eq!(
        regex!(r"$<key>=[<alpha>+] '=' <n>", syntax = raku, define(n = r"\d")).groups("k_=1").unwrap().key,
        "k_"
    );
}

#[test]
fn one_bar_takes_the_longest() {
    assert_eq!(
        (raku!(all, "in | inch | \\d+", "inch 12"), raku!(all, "in || inch", "inch")),
        (vec!["inch", "12"], vec!["in"])
    );
}

#[test]
fn quantifiers_take_separators_and_ratchets() {
    assert_eq!(
        (raku!(all, r"\d+ % ','", "1,2,"), raku!(all, r"\d ** 1..2 %% ','", "1,2,3")),
        (vec!["1,2"], vec!["1,2,", "3"])
    );
    assert_eq!([raku!(all, r"a+: a", "aa"), raku!(all, r":r [a || ab] c", "abc")], [NONE; 2]);
    assert_eq!(raku!(groups, r"[(\w)]+ % '-'", "a-b"), ["a-b", "b"]);
}

#[test]
fn assertions_and_classes() {
    assert_eq!(raku!(all, r"^^ \N* $$ # each line", "a\r\n\nb\n"), ["a", "", "b"]);
    assert_eq!(raku!(all, r"<< :i <[a..f] - [c]>+ >>", "Bad cab"), ["Bad"]);
    assert_eq!(raku!(all, r"<?after <:Lu>> '$' <( \d <!before <digit>>", "A$1 A$23"), ["1"]);
}

#[test]
fn the_longest_branch_can_be_a_piece() {
    assert_eq!(all!("<num> | <word>", "-7ab", syntax = raku, define(num = r"\d+", word = "<[a..z]>+")), ["7", "ab"]);
    assert_eq!(all!("<less> | <shift>", "<<", syntax = raku, define(less = "'<'", shift = "'<<'")), ["<<"]);
}
