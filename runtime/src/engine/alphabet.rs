//! Sorts non-ASCII characters into the few classes that a DFA can tell apart.

use crate::table::format::dfa::INVALID;
use crate::text::{byte_at, decode_before, decode_non_ascii};
use crate::unicode::{Table, rank};

/// The classes of one DFA. Each has a symbol above ASCII.
pub struct NonAsciiClasses {
    /// Where the pattern's own ranges begin and end.
    pub bounds: &'static [u8],
    /// The runtime's tables that the pattern uses.
    pub shared: &'static [&'static Table],
    /// A symbol for each interval between `bounds` and each set of memberships in `shared`.
    pub symbols: &'static [u8],
}

impl NonAsciiClasses {
    #[inline]
    const fn symbol(&self, char: u32) -> u8 {
        let (mut index, mut tables) = (rank(self.bounds, char), self.shared);
        while let [table, rest @ ..] = tables {
            (index, tables) = (index << 1 | table.has(char) as usize, rest);
        }
        byte_at(self.symbols, index)
    }

    /// The symbol of what starts with the non-ASCII byte at `at`, and its end.
    #[inline(never)]
    pub const fn after(&self, hay: &[u8], at: usize) -> (u8, usize) {
        match decode_non_ascii(hay, at) {
            Some((char, end)) => (self.symbol(char), end),
            None => (INVALID, at + 1),
        }
    }

    /// The symbol of what ends with the non-ASCII byte before `at`.
    #[inline(never)]
    pub fn before(&self, hay: &[u8], at: usize) -> u8 {
        decode_before(hay, at).map_or(INVALID, |(char, _)| self.symbol(char))
    }
}
