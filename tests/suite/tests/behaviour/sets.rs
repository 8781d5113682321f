use regex_kiln::{Regex, RegexSet, SetMatches, bytes, regex_match, regex_set};

/// It has a byte-order mark, CRLF and empty lines, and enough rules for them to be tables.
static FILE: &RegexSet = regex_set!(include_str!("data/rules.txt"), allow(hidden_space));

fn matching(set: &RegexSet, text: &str) -> Vec<usize> {
    set.matches(text).into_iter().collect()
}

#[test]
fn a_file_has_a_rule_on_each_line() {
    assert_eq!(FILE.len(), 34);
    assert_eq!([0, 15, 31].map(|rule| FILE.patterns()[rule]), [r"amberware/(\d+)", r"deltaware/(\d+)", " end "]);
    assert_eq!(matching(FILE, "flintkiln/7 an end amberglaze/1"), [1, 29, 31]);
    assert_eq!(&FILE.get(FILE.first("a brickfire/12").unwrap()).unwrap().captures("brickfire/12").unwrap()[1], "12");
    assert!(FILE.explain().contains("always tried: 33\n"), "{}", FILE.explain());
    assert!(FILE.get(0).unwrap().explain().starts_with("engine: interpreter"));
}

#[test]
fn the_scan_loses_no_match() {
    assert_eq!(matching(FILE, "a \u{212A}i\u{17F}S"), [30]);
    assert_eq!(matching(FILE, "élan: robot"), [32]);
    assert_eq!(matching(FILE, "a very long lead: robot"), []);
    let set =
        regex_set!([r"(?<=price )\d", r"\d(?= euros)", r"x(?!never)", r"(?:option)?al", "", r"[^\s\S]", r"ab{3}c|def"]);
    assert_eq!(matching(set, "price 5 euros, x, al, abbbc"), [0, 1, 2, 3, 4, 6]);
    assert!(set.matches_at("price 5", 6).matched(0));
    for padding in (0..40).chain([4090, 4095, 40_000]) {
        assert!(FILE.is_match(&("~".repeat(padding) + "cedarslip/3")), "{padding}");
    }
}

#[test]
fn a_table_can_begin_a_lazy_run_from_a_choice() {
    assert_eq!(all!(r"a.!|.*?c", "abc", __engine = table), ["abc"]);
}

#[test]
fn matches_are_as_in_the_regex_crate() {
    let found: SetMatches = regex_set!(["a", "b", "c"]).matches("ca");
    assert_eq!((found.len(), found.matched_any(), found.matched_all(), found.matched(1)), (3, true, false, false));
    assert!(found.iter().rev().eq([2, 0]));
    assert_eq!(format!("{found:?}"), "SetMatches([0, 2])");
    let empty = regex_set!([]);
    assert!(empty.is_empty() && !empty.is_match("") && empty.matches("").matched_all() && empty.get(0).is_none());
    assert_eq!(empty.find_iter("a").count(), 0);
}

#[test]
fn iteration_is_that_of_one_alternation() {
    let set = regex_set!([r"ab", r"b.*", r"=\K\d", r"x*"]);
    let all = |text| set.find_iter(text).map(|(rule, found)| (rule, found.as_str())).collect::<Vec<_>>();
    assert_eq!(all("abab=1xxb!"), [(0, "ab"), (0, "ab"), (2, "1"), (3, "xx"), (1, "b!")]);
    let long = "ab".repeat(400) + "b" + &"-".repeat(300);
    assert_eq!(all(&long)[399..], [(0, "ab"), (1, &long[800..])]);
    assert_eq!(set.match_at("abab", 1).map(|(rule, found)| (rule, found.range())), Some((1, 1..4)));
}

#[test]
fn a_rule_has_groups_and_names_of_its_own() {
    let set = bytes::regex_set!([r"(?-u)(?<n>\xFF)", r"(a)(?<n>b)"], optimize = size);
    assert_eq!(&set.get(1).unwrap().captures(b"ab").unwrap()["n"], b"b");
    let (erased, rule): (&bytes::RegexSet, &Regex) = (set, regex_set!(["a"]).get(0).unwrap());
    assert_eq!((erased.first(b"\xFF"), rule.as_str()), (Some(0), "a"));
}

#[test]
fn many_arms_keep_their_order() {
    let kind = |line: &str| {
        regex_match!(line, {
            r"WARNING (?<code>\d+)" if code != "0" => 0, "FAILURE" => 1, "TIMEOUT" => 2, "REFUSED" | "DENIED" => 3,
            "^OK" => 4, "OVERFLOW" => 5, "MISSING" => 6, "LOCKED" => 7, "WARNING" => 8, _ => 9,
        })
    };
    assert_eq!(["LOCKED WARNING 1", "WARNING 0", "was DENIED", "OK LOCKED", "fine"].map(kind), [0, 8, 3, 4, 9]);
}

#[test]
fn flags_hold_for_every_rule_and_piece() {
    let rules = regex_set!(["^kiln$", "(?-i)cone", "(?&glaze)", r"\d"], flags = "im-u", define(glaze = "ash"));
    assert!(rules.matches("-\nKILN\nCONE Ash ٤").iter().eq([0, 2]));
    assert_eq!(rules.patterns()[0], "^kiln$");
}

#[test]
fn a_literal_rule_can_test_the_end_of_the_last_match() {
    let rules = regex_set!([r"\Gif\b", r"\Gin\b", r"\G;", r"x\G", r"\w+"]);
    assert!(rules.find_iter("if;in ;in x").map(|(rule, _)| rule).eq([0, 2, 1, 4, 4]));
    assert_eq!(regex_kiln::regex_match!("a;", { r"\G;" => 0, r"\Ga" => 1, r"\Gb" => 2, _ => 3 }), 1);
}
