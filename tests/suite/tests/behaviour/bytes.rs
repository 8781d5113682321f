use regex_kiln::bytes::{Captures, NoExpand, Regex, regex};

fn spans(regex: &Regex, text: &[u8]) -> Vec<(usize, usize)> {
    regex.find_iter(text).map(|found| (found.start(), found.end())).collect()
}

#[test]
fn unicode_classes_match_only_valid_utf8() {
    assert_eq!(spans(regex!(".+"), b"a\xFF\xC3\xA9\xC3"), [(0, 1), (2, 4)]);
    assert_eq!(spans(regex!("(?s)."), b"\xED\xA0\x80\xC0\x80\xF4\x90\x80\x80\xE0\x80\x80\xF8\x90\x80\x80"), []);
    assert_eq!(spans(regex!("(?-u).+"), b"a\xFF\xC3"), [(0, 3)]);
    assert_eq!(spans(regex!(""), "é".as_bytes()), [(0, 0), (1, 1), (2, 2)]);
}

#[test]
fn a_run_of_characters_can_end_before_a_stray_byte() {
    assert_eq!(spans(regex!(r"é*(?-u:.)\z"), b"\xC3\xA9\xA9"), [(0, 3)]);
}

#[test]
fn a_match_can_start_inside_a_character_that_a_run_has_passed() {
    let text = "aéb é".as_bytes();
    assert_eq!(spans(regex!(r".*(?-u:\xA9)"), text), [(2, 3), (6, 7)]);
    assert_eq!(spans(regex!(r".*?(?-u:\xA9)|.*?x"), text), [(2, 3), (6, 7)]);
    assert_eq!(spans(regex!(r"\w*(?-u:\xA9)|x"), text), [(2, 3), (6, 7)]);
    assert_eq!(spans(regex!(r"\w*(?-u:\B.)"), text), [(2, 3), (5, 6), (6, 7)]);
}

#[test]
fn look_behind_over_invalid_utf8() {
    assert_eq!(spans(regex!("(?<=.)x"), b"\xC3\xA9x \xA9x \xE8\xAAx"), [(2, 3)]);
    assert_eq!(spans(regex!("(?<!.)x"), b"\xC3\xA9x \xA9x"), [(5, 6)]);
    assert_eq!(spans(regex!("(?-u)(?<=^..)x"), "éx".as_bytes()), [(2, 3)]);
    assert_eq!(spans(regex!(r"(?<=\w(?-u:\xFF)\w)x"), b"\xC3\xA9\xFF\xE8\xAA\x9Ex"), [(6, 7)]);
}

#[test]
fn the_interface_is_the_same() {
    let pair = regex!(r"(?-u)(?<key>\w)=(?<value>.)");
    assert_eq!(pair.groups(b"a=\xFF").unwrap().value, b"\xFF");
    assert_eq!(format!("{:?}", pair.find(b"a=\xFF").unwrap()), r#"Match { start: 0, end: 3, bytes: "a=\xff" }"#);
    assert_eq!(pair.replace_all(b"a=\xFF b=2", b"$2$1"), &b"\xFFa 2b"[..]);
    assert_eq!(pair.replace(b"a=1", NoExpand(b"$2")), &b"$2"[..]);
    assert_eq!(pair.replace(b"a=1", |captures: &Captures| captures[2].repeat(2)), &b"11"[..]);
    assert!(regex!("(?-u)\\xFF").split(b"a\xFFb").eq([b"a", b"b"]));
}
