//! Sets of non-ASCII characters. The common ones live here, so that a program holds each once.

#[rustfmt::skip]
pub mod tables;

use crate::table::number;

/// A set of code points.
pub struct Table {
    /// A bit for each of the lowest code points. Empty under `optimize = size`.
    pub bitmap: &'static [u8],
    /// Three bytes each, in order: where a range begins, the first code point after it, and so on.
    pub bounds: &'static [u8],
}

impl Table {
    /// Whether `char` is a member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn has(&self, char: u32) -> bool {
        if char / 8 < self.bitmap.len() as u32 {
            self.bitmap[(char / 8) as usize] >> (char % 8) & 1 != 0
        } else {
            rank(self.bounds, char) % 2 == 1
        }
    }
}

/// How many of the three-byte `bounds` are at or below `char`.
#[inline(never)]
pub(crate) const fn rank(bounds: &[u8], char: u32) -> usize {
    let (mut bounds, mut below) = (bounds.as_chunks::<3>().0, 0_usize);
    while let Some((lower, [[a, b, c], higher @ ..])) = bounds.split_at_checked(bounds.len() / 2) {
        (bounds, below) = if u32::from_le_bytes([*a, *b, *c, 0]) <= char {
            (higher, below.wrapping_add(lower.len() + 1))
        } else {
            (lower, below)
        };
    }
    below
}

/// The lowest character that is equal to `char` under simple case folding.
pub(crate) fn fold(char: u32) -> u32 {
    match rank(tables::FOLD_FROM, char).checked_sub(1) {
        Some(index) if number::<3>(tables::FOLD_FROM, index) == u64::from(char) => {
            number::<3>(tables::FOLD_TO, index) as u32
        }
        _ => char,
    }
}

/// Whether two characters have the same upper case, as JavaScript has it without the flag `u`.
pub(crate) fn same_upper(a: u32, b: u32) -> bool {
    fold(a) == fold(b) && [a, b].iter().all(|&char| rank(tables::ALONE_IN_UPPER, char).is_multiple_of(2))
}

/// The bitmap of the Basic Multilingual Plane for `bounds`.
const fn bitmap(mut bounds: &[u8]) -> [u8; 8192] {
    let mut bits = [0; 8192];
    while let [a, b, 0, d, e, f, rest @ ..] = bounds {
        let mut char = u32::from_le_bytes([*a, *b, 0, 0]);
        let end = if *f == 0 { u32::from_le_bytes([*d, *e, 0, 0]) } else { 0x1_0000 };
        while char < end {
            let (bits_set, count) =
                if char.is_multiple_of(8) && end - char >= 8 { (0xFF, 8) } else { (1 << (char % 8), 1) };
            bits[(char / 8) as usize] |= bits_set;
            char += count;
        }
        bounds = rest;
    }
    bits
}
