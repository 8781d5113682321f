//! Each kind of vector scan at the ends of texts of many lengths. It is small enough for Miri, which checks the loads.

use regex_kiln::{Regex, regex};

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
