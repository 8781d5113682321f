use regex_kiln::{Captures, OwnedCaptures, Regex, regex};

static DATE: &Regex = regex!(r"(?<year>\d{4})-(\d{2})(?<day>-\d{2})?");
const RULES: [&Regex; 2] = [regex!("a+"), regex!("b+")];

#[test]
fn patterns_coerce_to_one_type() {
    fn is_shareable<T: Send + Sync + ?Sized>(_: &T) {}
    is_shareable(DATE);
    assert_eq!(RULES.map(|rule| rule.find("abb").unwrap().range()), [0..1, 1..3]);
    assert_eq!(&DATE.captures("in 1969-07").unwrap()["year"], "1969");
    let many: &Regex = regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)");
    assert_eq!(&many.captures("abcdefghij").unwrap()[10], "j");
}

#[test]
fn a_pattern_describes_itself() {
    assert_eq!((DATE.captures_len(), DATE.static_captures_len()), (4, None));
    assert_eq!(regex!("(a)|(b)").static_captures_len(), Some(2));
    assert!(DATE.capture_names().eq([None, Some("year"), None, Some("day")]));
}

#[test]
fn the_source_stays_text() {
    assert_eq!(regex!("\"; \\{ /* \u{202E}\r").as_str(), "\"; \\{ /* \u{202E}\r");
    assert_eq!(format!("{0} {0:?}", regex!(r"\d")), r#"\d Regex("\\d")"#);
}

#[test]
fn captures_work_by_reference_and_by_value() {
    fn year(captures: &Captures) -> usize {
        captures[1].len()
    }
    fn first(text: &str) -> Option<OwnedCaptures<'_>> {
        Some(regex!(r"(\d+)").captures(text)?.into_owned())
    }
    let captures = DATE.captures("1969-07").unwrap();
    assert_eq!(
        (year(&captures), year(&regex!("(a+)").captures("aa").unwrap()), year(&first("x123").unwrap())),
        (4, 2, 3)
    );
    assert_eq!(
        (captures.len(), captures.get(3), captures.get(4), captures.get(usize::MAX), captures.name("no")),
        (4, None, None, None, None)
    );
    assert_eq!(
        format!("{captures:?}"),
        r#"Captures({0: 0..7/"1969-07", 1/"year": 0..4/"1969", 2: 5..7/"07", 3/"day": None})"#
    );
    assert_eq!(format!("{:?}", captures.get_match()), r#"Match { start: 0, end: 7, string: "1969-07" }"#);
    assert_eq!(regex!("(a)|(b)").captures("b").unwrap().extract(), ("b", ["b"]));
    let mut locations = DATE.capture_locations();
    assert!(DATE.captures_read(&mut locations, "x 1969-07").is_some());
    assert_eq!((locations.get(2), locations.get(3), locations.len()), (Some((7, 9)), None, 4));
}

#[test]
fn an_empty_match_is_skipped_where_the_last_ended() {
    assert_eq!(all!("a*", "baab"), ["", "aa", ""]);
    assert!(regex!("").find_iter("é語").map(|found| found.start()).eq([0, 2, 5]));
    assert!(regex!("(a)?").captures_iter("ab").map(|captures| captures.get(1).is_some()).eq([true, false]));
}

#[test]
fn offsets_keep_the_text_before_them_in_view() {
    assert!(!regex!(r"\bb").is_match_at("ab", 1));
    assert!(!regex!("^b").is_match_at("ab", 1));
    assert_eq!(regex!("(?<=a)b").find_at("abab", 1).unwrap().start(), 1);
    assert_eq!(regex!("(b)").captures_at("bab", 1).unwrap().get(1).unwrap().start(), 2);
    assert_eq!(regex!("a+").match_at("baa", 1).unwrap().as_str(), "aa");
    assert_eq!(regex!("a+").match_at("baa", 0), None);
}

#[test]
fn an_offset_inside_a_character_never_splits_it() {
    assert_eq!(regex!("[^x]*").find_at("é語", 1).unwrap().range(), 2..5);
    assert_eq!(regex!("").match_at("é", 1), None);
    assert_eq!(regex!(r"(?-u:\B)").find("aéa"), None);
}

#[test]
#[should_panic(expected = "past the end")]
fn an_offset_past_the_end_panics() {
    assert!(regex!("a").find_at("a", 2).is_none());
    regex!("a").find_at("a", 3);
}

#[test]
fn shortest_match_is_the_first_end() {
    assert_eq!(regex!("a+").shortest_match("baaa"), Some(2));
    assert_eq!(regex!("a.*z|b").shortest_match("a b z"), Some(3));
    assert_eq!(regex!("a+").shortest_match_at("aaa", 1), Some(2));
    assert_eq!(regex!("a+").shortest_match("b"), None);
}

#[test]
fn split_keeps_empty_parts() {
    assert!(regex!(",").split(",a,,b,").eq(["", "a", "", "b", ""]));
    assert!(regex!("").split("é語").eq(["", "é", "語", ""]));
    assert!(regex!(",").split("").eq([""]));
    let splitn = |limit| regex!(",").splitn("a,b,c", limit).collect::<Vec<_>>().join("|");
    assert_eq!([0, 1, 2, 3, 9].map(splitn), ["", "a,b,c", "a|b,c", "a|b|c", "a|b|c"]);
}

#[test]
fn texts_as_people_have_them() {
    assert_eq!(all!(r"(?mR)^.*$", "a\r\n\r\nb\rc\n"), ["a", "", "b", "c", ""]);
    assert_eq!(all!(r"(?m)^\w+$", "a\r\nb"), ["b"]);
    assert_eq!(all!(r"^\w+", "\u{FEFF}id"), crate::NONE);
    assert_eq!(all!(r"\b\w+\b", "\u{FEFF}a\0b"), ["a", "b"]);
    assert_eq!(all!(r"\x00+", "\0a\0\0"), ["\0", "\0\0"]);
    assert_eq!(all!(r"a\x00", "a"), crate::NONE);
}

#[test]
fn a_future_that_holds_an_iterator_is_send() {
    static WORD: &regex_kiln::Regex = regex_kiln::regex!("(a)");
    static SET: &regex_kiln::RegexSet = regex_kiln::regex_set!(["a", "b"]);
    fn send(_: impl Future + Send) {}
    send(async {
        let all = (
            WORD.find_iter("a"),
            WORD.captures_iter("a"),
            WORD.splitn("a", 1),
            SET.find_iter("a"),
            SET.matches("a").into_iter(),
        );
        async {}.await;
        drop(all);
    });
}

#[test]
fn large_included_files_are_compared_in_a_constant() {
    use regex_kiln::__private::same_bytes;
    static LARGE: [u8; 4 << 20] = [b'a'; 4 << 20];
    const _: () = assert!(same_bytes(&LARGE, &LARGE) && !same_bytes(&LARGE, b"a") && !same_bytes(b"ab", b"ac"));
}
