//! The scan for more literals than vectors can tell apart. It looks up a hash of the bytes at each offset in the table of `format::atom`.

use super::filter::{Block, Filter};
use crate::engine::budget::NO;
use crate::engine::text::{peek, window};
use crate::table::format::atom;

/// The four bytes from `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn four(hay: &[u8], at: usize) -> u32 {
    let padded = || [peek(hay, at), peek(hay, at + 1), peek(hay, at + 2), 0];
    u32::from_le_bytes(window(hay, at).copied().unwrap_or_else(padded))
}

/// A bit for each of the 16 offsets from `at` where a literal may stand. There is no branch on each, since which pass cannot be
/// predicted.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn sixteen(hashes: &[u8], hay: &[u8], at: usize) -> u32 {
    let shift = 32 - hashes.len().trailing_zeros();
    let passes = |four| hashes.get(atom::hash(four, shift)).map_or(0, |bits| u32::from(bits >> atom::fourth(four) & 1));
    match window::<19>(hay, at) {
        Some(block) if usize::BITS > 32 => (0..16).fold(0, |passed, lane| passed | passes(four(block, lane)) << lane),
        _ => (0..16.min(hay.len().saturating_sub(at)))
            .fold(0, |passed, lane| passed | passes(four(hay, at + lane)) << lane),
    }
}

/// The first block at or after `at` that holds a candidate of a filter whose `tables` are hashes.
pub fn scan_hashed(filter: &Filter, hay: &[u8], mut at: usize) -> Block {
    while at < hay.len() {
        let mask =
            (0..4).fold(0, |mask, part| mask | u64::from(sixteen(filter.tables, hay, at + 16 * part)) << (16 * part));
        if mask != 0 {
            return Block { start: at, mask };
        }
        at += 64;
    }
    Block::NONE
}

/// The first candidate of such a filter, or `NO`.
pub fn first_hashed(filter: &Filter, hay: &[u8], mut at: usize) -> usize {
    while at < hay.len() {
        // The last block overlaps the one before it, which spares a loop over the tail.
        let start = if hay.len() >= 19 && at + 3 < hay.len() { at.min(hay.len() - 19) } else { at };
        let passed = sixteen(filter.tables, hay, start) >> (at - start);
        if passed != 0 {
            return at + passed.trailing_zeros() as usize;
        }
        at = start + 16;
    }
    NO
}
