//! Sorts the text into the few classes that a pattern can tell apart.

use super::text::{decode_before, decode_non_ascii};
use crate::table::entry;
use crate::unicode::{Table, rank};

/// The map from bytes and characters to class numbers.
pub struct Alphabet {
    /// The class of each byte, in 16 bits. With `non_ascii`, those above 127 are for invalid UTF-8.
    pub bytes: &'static [u8; 512],
    /// Present if the automaton reads whole characters.
    pub non_ascii: Option<NonAsciiClasses>,
}

/// The classes of non-ASCII characters.
pub struct NonAsciiClasses {
    /// Where the pattern's own ranges begin and end.
    pub bounds: &'static [u8],
    /// The runtime's tables that the pattern uses.
    pub shared: &'static [&'static Table],
    /// A class for each interval between `bounds` and each set of memberships in `shared`.
    pub classes: &'static [u8],
}

impl NonAsciiClasses {
    fn class(&self, char: u32) -> usize {
        let index =
            self.shared.iter().fold(rank(self.bounds, char), |index, table| index << 1 | usize::from(table.has(char)));
        entry(self.classes, index)
    }
}

impl Alphabet {
    /// The class of what starts with `byte` at `at`, and its end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn after(&self, hay: &[u8], at: usize, byte: u8) -> (usize, usize) {
        if let (0x80.., Some(non_ascii)) = (byte, &self.non_ascii) {
            if let Some((char, end)) = decode_non_ascii(hay, at) {
                return (non_ascii.class(char), end);
            }
        }
        (entry(self.bytes, byte as usize), at + 1)
    }

    /// The class of what ends with `byte` at `at`, and its start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn before(&self, hay: &[u8], at: usize, byte: u8) -> (usize, usize) {
        if let (0x80.., Some(non_ascii)) = (byte, &self.non_ascii) {
            if let Some((char, start)) = decode_before(hay, at) {
                return (non_ascii.class(char), start);
            }
        }
        (entry(self.bytes, byte as usize), at - 1)
    }
}
