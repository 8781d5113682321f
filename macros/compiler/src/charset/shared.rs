//! Recognising the classes whose tables live in the runtime.

use super::fingerprints::FINGERPRINTS;
use super::{NonAscii, fold, unicode};
use crate::collections::CollectVec;

/// The name of each table in the runtime, and the kind and the name of the property that it holds.
pub const SHARED_CLASSES: [[&str; 3]; 4] =
    [["WORD", "escape", "w"], ["DIGIT", "escape", "d"], ["SPACE", "escape", "s"], ["LETTER", "gc", "L"]];

/// What the runtime's Unicode tables are generated from.
#[derive(Debug)]
pub struct RuntimeData {
    /// The name of each shared class, and where its non-ASCII ranges begin and end.
    pub classes: Vec<(&'static str, Vec<u32>)>,
    /// Each character that has a lower case variant, with the lowest.
    pub folds: Vec<(u32, u32)>,
    /// The bounds of the characters that have case variants, but none with their upper case.
    pub alone_in_upper: Vec<u32>,
}

/// The data for the runtime's tables.
pub fn runtime_data() -> RuntimeData {
    let families = || fold::pairs().chunk_by(|a, b| a.char == b.char);
    let lowest = families().filter_map(|pairs| Some((pairs[0].char, pairs.iter().map(|pair| pair.other).min()?)));
    let alone = families()
        .filter(|pairs| pairs.iter().all(|pair| !pair.same_upper))
        .map(|pairs| (pairs[0].char, pairs[0].char));
    RuntimeData {
        classes: SHARED_CLASSES
            .iter()
            .map(|&[table, kind, name]| (table, unicode::named(kind, name).non_ascii.bounds().to_vec()))
            .collect_vec(),
        folds: lowest.filter(|(char, lowest)| lowest < char).collect_vec(),
        alone_in_upper: NonAscii::from_ranges(&alone.collect_vec()).bounds().to_vec(),
    }
}

/// FNV-1a over the bounds of a class's non-ASCII ranges.
pub fn fingerprint(bounds: &[u32]) -> u64 {
    bounds.iter().fold(0xCBF2_9CE4_8422_2325, |hash, &bound| (hash ^ u64::from(bound)).wrapping_mul(0x100_0000_01B3))
}

/// The name of the runtime's table for `non_ascii`, and whether `non_ascii` is what that table leaves out.
pub fn shared_table(non_ascii: &NonAscii) -> Option<(&'static str, bool)> {
    let negated = non_ascii.has(0x10_FFFF);
    let print = if negated { non_ascii.complement().fingerprint() } else { non_ascii.fingerprint() };
    FINGERPRINTS.iter().position(|&known| known == print).map(|index| (SHARED_CLASSES[index][0], negated))
}
