//! `\X` against `unicode-segmentation`, in a version with the same Unicode data.

use regex_kiln::regex;
use unicode_segmentation::UnicodeSegmentation;

/// One of each kind of character that UAX #29 tells apart.
const KINDS: &str = "a\r\n\u{1}\u{301}\u{200C}\u{200D}\u{1F1E6}\u{600}\u{903}\u{1100}\u{1160}\u{11A8}\u{AC00}\u{AC01}\u{231A}\u{915}\u{94D}";

#[test]
fn every_short_text_splits_alike() {
    assert_eq!(unicode_segmentation::UNICODE_VERSION, (16, 0, 0));
    let kinds: Vec<char> = KINDS.chars().collect();
    let (cluster, with_more) = (regex!(r"\X"), regex!(r"^\X(?s:.)$"));
    for number in 0..kinds.len().pow(4) {
        let text: String = (0..4).map(|place| kinds[number / kinds.len().pow(place) % kinds.len()]).collect();
        let wanted: Vec<&str> = text.graphemes(true).collect();
        assert!(cluster.find_iter(&text).map(|found| found.as_str()).eq(wanted.iter().copied()), "{text:?}");
        assert_eq!(with_more.is_match(&text), wanted[0].chars().count() == 3, "{text:?} was given back in part");
    }
}
