//! One byte at a time. These functions define what the vector versions must answer.

use super::bytes::Bytes;
use super::filter::{Block, Filter};

/// The first block at or after `at` that holds a candidate.
pub fn scan<const KIND: u8, const N: usize>(filter: &Filter, hay: &[u8], at: usize) -> Block {
    let Some(probes) = filter.probes::<KIND, N>() else { return Block::NONE };
    let Some(start) = (at..=hay.len()).find(|&offset| probes.pass(hay, offset)) else { return Block::NONE };
    let later = (1..probes.width()).filter(|i| probes.pass(hay, start + i));
    Block { start, mask: later.fold(1, |mask, i| mask | 1 << i) }
}

/// The first candidate at or after `at`. It is for a short text, on which setting up `scan` would cost more than the search.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn first<const KIND: u8, const N: usize>(filter: &Filter, hay: &[u8], mut at: usize) -> Option<usize> {
    let probes = filter.probes::<KIND, N>()?;
    while at.saturating_add(filter.needs.ahead.into()) <= hay.len() {
        if probes.pass(hay, at) {
            return Some(at);
        }
        at += 1;
    }
    None
}

/// The end of the run of `class` that starts at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip<const N: usize, const FAST: bool>(class: &Bytes<N, FAST>, hay: &[u8], mut at: usize) -> usize {
    while at < hay.len() && class.has(hay[at]) {
        at += 1;
    }
    at
}

/// The same for a run of at most `max`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip_at_most<const N: usize, const FAST: bool>(
    class: &Bytes<N, FAST>,
    hay: &[u8],
    at: usize,
    max: usize,
) -> usize {
    skip(class, if max == usize::MAX { hay } else { crate::text::up_to(hay, at.wrapping_add(max)) }, at)
}

/// Whether each byte of `text` is in one of the ranges for its place. Each range has the lowest bytes, and how far it goes above them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fits<const N: usize, const R: usize>(text: &[u8; N], ranges: &[[[u8; N]; 2]; R]) -> bool {
    crate::steps::step!();
    (0..N).all(|at| ranges.iter().any(|[lows, widths]| text[at].wrapping_sub(lows[at]) <= widths[at]))
}

/// The start, no lower than `floor`, of the run of `class` that ends `hay`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip_back<const N: usize, const FAST: bool>(
    class: &Bytes<N, FAST>,
    mut hay: &[u8],
    floor: usize,
) -> usize {
    while let [rest @ .., last] = hay {
        if rest.len() < floor || !class.has(*last) {
            break;
        }
        hay = rest;
    }
    hay.len()
}
