//! Prefilters: finding the places where a match could start, 64 at a time.
//!
//! A filter tests a few bytes at fixed offsets from each place. It may pass a place where nothing
//! matches, never the reverse. A whole block of answers is kept in the [`Cursor`], so a filter that
//! passes nearly everything costs one call per block and never has to be abandoned.

use super::text::peek;
use crate::vector;

/// Each probe accepts the bytes that equal its `value` once the `ignore` bits are set.
pub const EQUAL: u8 = 0;
/// Each probe accepts the bytes whose `table` entry is not zero.
pub const SET: u8 = 1;
/// Table entries are bit sets of up to eight alternatives, and all probes must share one.
pub const BUCKETS: u8 = 2;

/// A test of one byte, in the forms that the instruction sets need.
pub struct Probe {
    /// From the place to the byte. Bytes outside the text read as zero.
    pub offset: i8,
    /// The buckets of each byte; the definition of the test.
    pub table: &'static [u8; 256],
    /// For `EQUAL`.
    pub ignore: u8,
    /// For `EQUAL`.
    pub value: u8,
    /// For `SET`, bit `high % 8` of entry `low + 16 * (high / 8)`. For `BUCKETS`, the buckets by
    /// low nibble and then by high nibble.
    pub nibbles: &'static [u8; 32],
    /// Inclusive ranges that cover every accepted byte.
    pub cover: [[u8; 2]; 3],
}

/// `N` probes of one kind.
pub struct Filter<const KIND: u8, const N: usize> {
    /// All must accept.
    pub probes: [Probe; N],
    /// For `SET`, how many bytes in a row the first probe must accept: 1 to 32.
    pub run: u8,
    /// Rules out more places, where there is vector code.
    pub sieve: Sieve,
}

/// More probes, of the kind `BUCKETS`, for a block in which several places have passed.
pub struct Sieve {
    /// For a block with only ASCII around it.
    pub ascii: &'static [Probe],
    /// For any other block.
    pub wide: &'static [Probe],
}

/// Candidates from `start` on, a bit each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub start: usize,
    pub mask: u64,
}

impl Block {
    pub const NONE: Block = Block { start: usize::MAX, mask: 0 };
}

/// What a search has learnt about the text ahead. Iterators keep it between matches.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    block: Block,
    /// The block answers for the places before this.
    end: usize,
    /// Places before this have been found to lie before a landmark, within reach of it.
    pub open_until: usize,
    /// How much of its head start generated code has used up, and not earned back.
    pub debt: usize,
    /// The last search's `Work::branch_resume`.
    pub branch_resume: usize,
}

impl Cursor {
    /// Knows nothing.
    pub const NEW: Cursor =
        Cursor { block: Block { start: 0, mask: 0 }, end: 0, open_until: 0, debt: 0, branch_resume: 0 };
}

impl<const KIND: u8, const N: usize> Filter<KIND, N> {
    #[inline(always)]
    fn run(&self) -> usize {
        if KIND == SET { usize::from(self.run.wrapping_sub(1) % 32) + 1 } else { 1 }
    }

    /// How many places a block answers for: a run must fit in its 64 lanes.
    #[inline(always)]
    pub(crate) fn width(&self) -> usize {
        65 - self.run()
    }

    /// The lanes that start a long enough run of `lanes`.
    #[inline(always)]
    #[allow(dead_code)] // Only vector code has lanes.
    pub(crate) fn runs(&self, mut lanes: u64) -> u64 {
        let mut have = 1;
        while have < self.run() {
            let step = have.min(self.run() - have);
            lanes &= lanes >> step;
            have += step;
        }
        lanes
    }

    /// Whether the place `at` is a candidate.
    #[inline]
    pub(crate) fn passes(&self, hay: &[u8], at: usize) -> bool {
        let buckets =
            |probe: &Probe, at: usize| probe.table[usize::from(peek(hay, at.wrapping_add_signed(probe.offset.into())))];
        self.probes.iter().fold(u8::MAX, |shared, probe| shared & buckets(probe, at)) != 0
            && (1..self.run()).all(|i| buckets(&self.probes[0], at + i) != 0)
    }

    /// The first candidate at or after `at`. With one cursor, `at` must never decrease.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&self, hay: &[u8], mut at: usize, cursor: &mut Cursor) -> Option<usize> {
        loop {
            if at < cursor.end {
                let ahead = cursor.block.mask & u64::MAX << at.saturating_sub(cursor.block.start);
                if ahead != 0 {
                    let found = cursor.block.start + ahead.trailing_zeros() as usize;
                    return if found <= hay.len() { Some(found) } else { None };
                }
                at = cursor.end;
            }
            let mut block = vector::scan(self, hay, at);
            if block.mask == 0 {
                return None;
            }
            // An attempt at a lone candidate costs little more than the sieve would.
            if self.sieve.ascii.len() + self.sieve.wide.len() > 0 && block.mask & (block.mask - 1) != 0 {
                block.mask &= vector::sift(&self.sieve, hay, block.start);
            }
            cursor.block = block;
            cursor.end = block.start + self.width();
        }
    }
}
