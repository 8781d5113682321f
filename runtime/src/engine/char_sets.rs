//! The character sets that automata and bytecode name by number.

use crate::table::format::set;
use crate::table::{bit, entry};
use crate::text::{decode, decode_before, decode_non_ascii, peek};
use crate::unicode::{Table, rank};

/// What an automaton reads in one step: a byte, or above 255, that much more than a non-ASCII character.
#[derive(Clone, Copy)]
pub(crate) struct Symbol(pub u32);

impl Symbol {
    /// What stands at `at`, and its end. An invalid character is a byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(hay: &[u8], at: usize, whole_chars: bool) -> Option<(Symbol, usize)> {
        let byte = *hay.get(at)?;
        let non_ascii = if whole_chars && byte >= 0x80 { decode(hay, at) } else { None };
        Some(non_ascii.map_or((Symbol(byte.into()), at + 1), |(char, end)| (Symbol(char + 256), end)))
    }
}

/// The sets that some automata name by number.
pub struct CharSets {
    /// A record for each.
    pub records: &'static [u8],
    /// The bounds of those that have few.
    pub bounds: &'static [u8],
    /// The tables of the others.
    pub tables: &'static [&'static Table],
}

impl CharSets {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn record(&self, set: usize) -> &'static [u8; set::LEN] {
        debug_assert!(set < self.records.len() / set::LEN, "there is no such set");
        self.records.as_chunks().0.get(set).unwrap_or(&[0; set::LEN])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has(&self, set: usize, Symbol(symbol): Symbol) -> bool {
        match symbol.checked_sub(256) {
            None => bit(self.record(set), symbol as usize),
            Some(char) => self.has_non_ascii(set, char),
        }
    }

    /// The table of a set's non-ASCII characters, and whether they are what it leaves out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn non_ascii(&self, set: usize) -> (Table, bool) {
        let record = self.record(set);
        match entry(record, set::TABLE)
            .checked_sub(1)
            .and_then(|table| Some((self.tables.get(table / 2)?, table % 2 == 1)))
        {
            Some((table, negated)) => (Table { ..**table }, negated),
            None => {
                let bounds = self.bounds.get(3 * entry(record, set::FIRST_BOUND)..).unwrap_or_default();
                (Table { bitmap: &[], bounds: bounds.get(..3 * entry(record, set::BOUNDS)).unwrap_or_default() }, false)
            }
        }
    }

    fn has_non_ascii(&self, set: usize, char: u32) -> bool {
        let (table, negated) = self.non_ascii(set);
        table.has(char) != negated
    }

    /// Whether a set has a non-ASCII character in `low..=high`.
    pub(crate) fn meets(&self, set: usize, low: u32, high: u32) -> bool {
        let bounds = self.non_ascii(set).0.bounds;
        self.has_non_ascii(set, low) || rank(bounds, low) != rank(bounds, high)
    }

    /// The end of one member at `at`. A set has raw bytes or non-ASCII characters, never both.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn one(&self, set: usize, hay: &[u8], at: usize) -> Option<usize> {
        let byte = *hay.get(at)?;
        if bit(self.record(set), byte.into()) {
            return Some(at + 1);
        }
        if byte < 0x80 { None } else { self.one_non_ascii(set, hay, at) }
    }

    fn one_non_ascii(&self, set: usize, hay: &[u8], at: usize) -> Option<usize> {
        decode_non_ascii(hay, at).filter(|&(char, _)| self.has_non_ascii(set, char)).map(|(_, end)| end)
    }

    pub(super) fn ends_at(&self, set: usize, hay: &[u8], at: usize) -> bool {
        let last = peek(hay, at.wrapping_sub(1));
        let non_ascii =
            || last >= 0x80 && decode_before(hay, at).is_some_and(|(char, _)| self.has_non_ascii(set, char));
        at > 0 && (bit(self.record(set), last.into()) || non_ascii())
    }
}
