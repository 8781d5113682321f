//! Recognising the classes whose tables live in the runtime.
//!
//! They are recognised by content, so a `regex-syntax` with newer Unicode data than the runtime's
//! gives each pattern a table of its own, not a wrong answer.

use super::Wide;
use super::fingerprints::FINGERPRINTS;

/// The name of each table in the runtime, and the class that it is generated from.
pub const SHARED_CLASSES: [(&str, &str); 4] =
    [("WORD", r"\w"), ("DIGIT", r"\d"), ("SPACE", r"\s"), ("LETTER", r"\p{L}")];

/// FNV-1a over the bounds of a class's non-ASCII ranges.
pub fn fingerprint(bounds: &[u32]) -> u64 {
    bounds.iter().fold(0xCBF2_9CE4_8422_2325, |hash, &bound| (hash ^ u64::from(bound)).wrapping_mul(0x100_0000_01B3))
}

/// The name of the runtime's table for `wide`, and whether `wide` is what that table leaves out.
pub fn shared_table(wide: &Wide) -> Option<(&'static str, bool)> {
    let negated = wide.has(0x10_FFFF);
    let print = if negated { wide.complement().fingerprint() } else { wide.fingerprint() };
    FINGERPRINTS.iter().position(|&known| known == print).map(|index| (SHARED_CLASSES[index].0, negated))
}
