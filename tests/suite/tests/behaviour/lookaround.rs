use crate::NONE;

#[test]
fn look_behind_counts_code_points() {
    assert_eq!(all!(r"(?<=x€)\d+", "x€12 y€34 €56 x€7"), ["12", "7"]);
    assert_eq!(all!(r"(?<=^..)\w", "é語xy"), ["x"]);
    assert_eq!(all!(r"(?i)(?<!last)ing\w", "LASTing1 laſting2 casting3"), ["ing3"]);
}

#[test]
fn each_top_level_branch_has_its_own_length() {
    assert_eq!(all!(r"(?<=ab|c|déf)\d", "ab1 c2 déf3 b4"), ["1", "2", "3"]);
    assert_eq!(all!(r"(?<=^|\s)#\w+", "#a b#c #é"), ["#a", "#é"]);
    assert_eq!(groups!(r"(?<=(b)|(ab))c", "abc"), ["c", "b", "-"]);
}

#[test]
fn near_the_start_a_positive_one_fails_and_a_negative_one_holds() {
    assert_eq!(all!("(?<=..)c", "bc"), NONE);
    assert_eq!(all!("(?<!abc)c", "bc"), ["c"]);
}

#[test]
fn they_nest() {
    assert_eq!(all!(r"(?<=(?<!a)b)\d", "ab1 b2"), ["2"]);
    assert_eq!(all!(r"(?<=(?=\w+!)a)\d", "a1c! a2c"), ["1"]);
    assert_eq!(all!(r"(?<{2}=a\w*!)\d", "aé1c! ab2c"), ["1"]);
    assert_eq!(all!(r"(?<{2}!ab)\d", "1 ab2 xb3"), ["1", "3"]);
}

#[test]
fn groups_stay_from_positive_ones_only() {
    assert_eq!(groups!(r"(?<=(\w)(\w))!", "é語!"), ["!", "é", "語"]);
    assert_eq!(groups!(r"(?!(\d)px)(\w+)", "3em"), ["3em", "-", "3em"]);
    assert_eq!(groups!(r"(?:(?=(a)|(b)).)+$", "ab"), ["ab", "a", "b"]);
    assert_eq!(groups!(r"(?:(?=(a)|(b)).)+$", "ab", __engine = nfa), ["ab", "a", "b"]);
}

#[test]
fn a_costly_bounded_look_ahead_gets_an_automaton_of_its_own() {
    let text = "a".repeat(60);
    assert_eq!(all!("(?=(?:a|aa){1,40}b)a", &text, linear), NONE);
    assert_eq!(groups!("(?=(a|aa){1,40}(b))a", "aaab", __engine = nfa), ["a", "a", "b"]);
}

#[test]
fn a_group_in_a_negative_one_is_seen_only_from_inside() {
    assert_eq!(groups!(r"(?!(\d)\1)\d\d", "112"), ["12", "-"]);
    assert_eq!(all!(r"(?!(a)b)\w\1", "aa"), NONE);
    assert_eq!(groups!(r"(?!(a)b)\w+", "ab"), ["b", "-"]);
    assert_eq!(groups!(r"(?(?!(a))b|\w\1)", "aa"), ["aa", "a"]);
}

#[test]
fn a_repeated_group_behind_a_test_keeps_its_last_character() {
    assert_eq!(groups!(r"<((?!--).)+>", "<a--> <a-é>"), ["<a-é>", "é"]);
    assert_eq!(groups!(r"((?!,(?!\d+)).)+語", "1,5語é語, 語"), ["1,5語é語", "é"]);
    assert_eq!(groups!(r"((?<!b)\w)*?c", "abc"), ["abc", "b"]);
    assert_eq!(groups!(r"x((?!y).)*", "xy"), ["x", "-"]);
    assert_eq!(groups!(r"((?=(\w)).){2}", "aé"), ["aé", "é", "é"]);
}
