//! Texts for a case: near misses, and long stretches that reach the vector loops.

use crate::Case;
use crate::random::Random;

const NOISE: [&str; 24] = [
    "\u{212A}", "\u{2028}", "\u{301}", "\r", "a", "a", "b", "b", "c", " ", ",", "é", "語", "1", "\n", "\r\n", "K", "ſ",
    "😀", "я", "Ж", "-", "\0", "\u{FEFF}",
];
const INVALID: [&[u8]; 6] = [b"\xFF", b"\xC3", b"\xA9", b"\xE8\xAA", b"\xED\xA0\x80", b"\xF0\x9F\x98"];

const LONGEST: usize = 700;

pub fn texts(case: &Case, is_bytes: bool, random: &mut Random) -> Vec<Vec<u8>> {
    (0..30)
        .map(|round| {
            let mut text: Vec<u8> = Vec::new();
            for _ in 0..random.below(2 + round / 3) + usize::from(round > 0) {
                let sample = random.pick(case.samples);
                let piece: Vec<u8> = match random.below(9) {
                    0..=2 => sample.into(),
                    3 => sample.chars().filter(|_| !random.one_in(4)).collect::<String>().into(),
                    4 if round > 18 => {
                        random.pick(&NOISE).repeat(random.below(if round > 27 { 400 } else { 80 })).into()
                    }
                    5 if round > 18 => "~".repeat(random.below(150)).into(),
                    6 if is_bytes && round % 2 == 0 => random.pick(&INVALID).into(),
                    7 if round > 24 => sample.repeat(random.below(30)).into(),
                    // Near misses close together, so that a block of a prefilter has many candidates.
                    8 if round > 20 => (0..40)
                        .flat_map(|_| {
                            let sample = random.pick(case.samples);
                            let kept = random.below(sample.chars().count() + 2);
                            sample.chars().take(kept).chain([random.pick(&[' ', 'a', ','])])
                        })
                        .collect::<String>()
                        .into(),
                    _ => random.pick(&NOISE).into(),
                };
                if text.len() + piece.len() <= LONGEST {
                    text.extend(piece);
                }
            }
            text
        })
        .collect()
}
