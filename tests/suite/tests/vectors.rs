//! Each kind of scan by vectors or words, at the ends of texts of many lengths. It is small enough for Miri, which checks the loads.

use regex_kiln::{FromRegex, Regex, regex};

#[test]
fn every_scan_finds_a_match_at_either_end() {
    let cases: [(&Regex, &str); 7] = [
        (regex!("kiln"), "kiln"),
        (regex!(r"[A-Z]\."), "K."),
        (regex!(r"\b[A-F][0-9]"), "C4"),
        (regex!("[0-9a-f]{8}"), "0123abcd"),
        (regex!("cone|glaze|shard"), "glaze"),
        (regex!("又|再"), "再"),
        (regex!(r"[^~]+@"), "a long name that needs two vectors @"),
    ];
    for (regex, word) in cases {
        for gap in [1, 14, 33, 70, 260, 900] {
            let text = [word, &"~".repeat(gap), word].concat().into_boxed_str();
            assert!(regex.find_iter(&text).map(|found| found.start()).eq([0, word.len() + gap]), "{regex} with {gap}");
        }
    }
}

#[test]
fn words_and_stretches_are_read_at_every_length() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(r"([^;]*);([0-9]+)(?:=([0-9a-f]{2}:[0-9a-f]{2}))?", whole)]
    struct Line<'a>(&'a str, u128, Option<&'a str>);
    for (letters, digits) in (0..54).step_by(3).flat_map(|letters| [1, 2, 7, 8, 9, 17].map(|digits| (letters, digits)))
    {
        let (name, number) = ("k".repeat(letters), "7".repeat(digits));
        for (tail, stretch) in [("", None), ("=0a:f1", Some("0a:f1"))] {
            let text = format!("{name};{number}{tail}").into_boxed_str();
            assert_eq!(Line::from_regex(&text), Ok(Line(&name, number.parse().unwrap(), stretch)));
        }
    }
}
