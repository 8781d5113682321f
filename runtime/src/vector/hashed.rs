//! The scan for more literals than vectors can tell apart. It looks up a hash of the bytes at each offset in the table of `format::atom`.

use super::filter::{Block, Filter};
use crate::table::format::atom;
use crate::text::{peek, window};

/// The four bytes from `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn four(hay: &[u8], at: usize) -> u32 {
    let padded = || [peek(hay, at), peek(hay, at + 1), peek(hay, at + 2), 0];
    u32::from_le_bytes(window(hay, at).copied().unwrap_or_else(padded))
}

/// One if a literal may begin with these bytes, and else zero.
#[cfg_attr(not(debug_assertions), inline(always))]
fn passes(hashes: &[u8], shift: u32, four: u32) -> u32 {
    hashes.get(atom::hash(four, shift)).map_or(0, |bits| u32::from(bits >> atom::fourth(four) & 1))
}

/// A bit for each of the 16 offsets from `at` where a literal may stand. There is no branch on each, since which pass cannot be
/// predicted.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn sixteen(hashes: &[u8], hay: &[u8], at: usize) -> u32 {
    let shift = 32 - hashes.len().trailing_zeros();
    let passes = |four| passes(hashes, shift, four);
    match window::<19>(hay, at) {
        Some(block) if usize::BITS > 32 => (0..16).fold(0, |passed, lane| passed | passes(four(block, lane)) << lane),
        _ => (0..16.min(hay.len().saturating_sub(at)))
            .fold(0, |passed, lane| passed | passes(four(hay, at + lane)) << lane),
    }
}

/// The first block at or after `at` that holds a candidate of a filter whose `tables` are hashes.
///
/// The first half of the tables is as for `sixteen`. The second has the hashes of both the first three bytes of each match and the
/// three from its second, so one look at each odd offset rules out that offset and the one before it.
pub fn scan_hashed(filter: &Filter, hay: &[u8], mut at: usize) -> Block {
    let (hashes, pairs) = filter.tables.split_at(filter.tables.len() / 2);
    let (shift, Some(last)) = (32 - hashes.len().trailing_zeros(), pairs.len().checked_sub(1)) else {
        return Block::NONE;
    };
    // The length is a power of two, so `& last` only spares the bounds check.
    let in_pairs = |four| u64::from(pairs[atom::hash(four, shift) & last]);
    // No match fits from here on.
    let end = (hay.len() + 1).saturating_sub(filter.needs.ahead.into());
    while at < end {
        let (mut open, mut mask) = (open_lanes(hay, at, end, in_pairs), 0);
        while open != 0 {
            let lane = open.trailing_zeros();
            mask |= u64::from(passes(hashes, shift, four(hay, at + lane as usize))) << lane;
            open &= open - 1;
        }
        if mask != 0 {
            return Block { start: at, mask };
        }
        at += 64;
    }
    Block::NONE
}

/// The first candidate of such a filter at or after `at`.
pub fn first_hashed(filter: &Filter, hay: &[u8], at: usize) -> Option<usize> {
    let Block { start, mask } = scan_hashed(filter, hay, at);
    (mask != 0).then(|| start + mask.trailing_zeros() as usize)
}

/// Of the 64 offsets from `at`, those before `end` that `in_pairs` does not rule out.
#[cfg_attr(not(debug_assertions), inline(always))]
fn open_lanes(hay: &[u8], at: usize, end: usize, in_pairs: impl Fn(u32) -> u64) -> u64 {
    let (mut open, mut next) = (0, at);
    while next < end.min(at + 64) {
        // The last window overlaps the one before it, which spares a loop over the tail.
        let start = next.min(hay.len().saturating_sub(19));
        let Some(block) = window::<19>(hay, start).filter(|_| next < start + 16) else {
            open |= u64::MAX << (next - at);
            break;
        };
        let mut even_lanes = 0;
        for pair in (0..8).rev() {
            even_lanes = even_lanes << 2 | in_pairs(four(block, 2 * pair + 1));
        }
        open |= (even_lanes | even_lanes << 1) >> (next - start) << (next - at);
        next = start + 16;
    }
    open & u64::MAX >> (64 - (end - at).min(64))
}
