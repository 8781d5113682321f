//! Prefilters: skipping the offsets where no match can start.
//!
//! Invariant: a prefilter may offer an offset where nothing matches, but never skips one where something does. The
//! engine still runs forwards from each offset in order, so the leftmost match is kept.

use crate::table::format::segment;
use crate::table::{bit, entry};
use crate::text::{is_inside_char, peek, round_up, up_to};
use crate::vector::{Block, Filter};

/// A text shorter than this is searched for one candidate at a time. Without that, real patterns lost over a quarter of their speed.
const SHORT_TEXT: usize = 256;
/// That search cannot tell a run from its first byte, so it passes far more.
const SHORT_TEXT_FOR_RUNS: usize = 32;

/// Where a pattern is tried.
pub struct Prefilter {
    /// The candidates.
    pub starts: Starts,
    /// Whether the start of the text is one too.
    pub also_at_start: bool,
    /// Whether those inside a character must be left out.
    pub whole_chars: bool,
}

/// The offsets where a match could start.
pub enum Starts {
    /// Only the start of the text.
    TextStart,
    /// Only where the search began.
    Origin,
    /// All of them.
    Everywhere,
    /// Those that pass a filter.
    Filter(&'static Filter),
    /// Those from which the pattern's prefix could reach the next inner literal.
    Inner(&'static InnerLiteral),
}

/// A later part of the pattern that is easier to find than its start, as the `@` of `\w+@\w+`.
///
/// The scan finds it, and walks back over the prefix to the lowest possible start. It is `regex-automata`'s
/// reverse-inner search, but the walk only bounds the start, and never passes the offset that the search has reached.
/// So each byte is walked over once.
pub struct InnerLiteral {
    /// Finds it. Without one, it is the end of the text.
    pub filter: Option<&'static Filter>,
    /// Rules out more of what a weak filter passes, before an attempt at each start in reach would.
    pub confirm: Option<&'static dyn Confirm>,
    /// The fewest bytes before it.
    pub min: usize,
    /// The way back.
    pub prefix: Prefix,
    /// Where that is long: passes over the bytes that no match starts with.
    pub skip: Option<fn(&[u8], usize) -> usize>,
}

/// A test, in a bounded number of steps, of the part of a pattern from its inner literal on.
pub trait Confirm: Sync + core::panic::RefUnwindSafe {
    /// False only if that part does not match at `at`.
    fn may_match(&self, hay: &[u8], at: usize) -> bool;
}

/// The walk back from an inner literal. It gives the lowest start, given a floor and the literal's offset.
pub enum Prefix {
    /// Generated code.
    Code(fn(&[u8], usize, usize) -> usize),
    /// The records of `format::segment`, which build faster.
    Table(&'static [u8]),
}

/// What a prefilter has found so far.
#[derive(Clone)]
pub struct PrefilterCache {
    /// The last candidates of the vector scan.
    block: Block,
    /// The block covers the offsets before this.
    block_end: usize,
    /// The offsets before this are known to be within reach of an inner literal.
    in_reach_until: usize,
}

/// A `Prefilter` for the automata. A program links its code only if one of them uses it.
pub trait Seek: Sync + core::panic::RefUnwindSafe {
    /// The first offset at or after `at` where a match could start.
    fn seek(&self, hay: &[u8], at: usize, cache: &mut PrefilterCache) -> Option<usize>;
}

impl Seek for Prefilter {
    fn seek(&self, hay: &[u8], at: usize, cache: &mut PrefilterCache) -> Option<usize> {
        self.next(hay, at, cache)
    }
}

impl Prefilter {
    /// Whether a match can only start with the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_anchored(&self) -> bool {
        matches!(self.starts, Starts::TextStart)
    }

    /// The first offset at or after `at` where a match could start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next(&self, hay: &[u8], mut at: usize, cache: &mut PrefilterCache) -> Option<usize> {
        match self.starts {
            _ if self.also_at_start && at == 0 => {}
            Starts::TextStart | Starts::Origin | Starts::Everywhere => {}
            Starts::Filter(filter) => loop {
                at = cache.candidate(filter, hay, at)?;
                if !self.whole_chars || !is_inside_char(hay, at) {
                    return Some(at);
                }
                at += 1;
            },
            Starts::Inner(inner) => at = inner.next(hay, at, cache)?,
        }
        Some(if self.whole_chars { round_up(hay, at) } else { at })
    }
}

impl InnerLiteral {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, filter: &Filter, hay: &[u8], mut from: usize, cache: &mut PrefilterCache) -> Option<usize> {
        loop {
            let found = cache.candidate(filter, hay, from)?;
            if self.confirm.is_none_or(|confirm| confirm.may_match(hay, found)) {
                return Some(found);
            }
            from = found + 1;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&self, hay: &[u8], mut at: usize, cache: &mut PrefilterCache) -> Option<usize> {
        loop {
            if at >= cache.in_reach_until {
                let found = match self.filter {
                    Some(filter) => self.find(filter, hay, at + self.min, cache)?,
                    None if hay.len() < at + self.min => return None,
                    None => hay.len(),
                };
                cache.in_reach_until = found - self.min + 1;
                at = match self.prefix {
                    Prefix::Code(walk_back) => walk_back(hay, at, found),
                    Prefix::Table(segments) => walk_back(segments, hay, at, found),
                };
            }
            if let Some(skip) = self.skip {
                at = skip(up_to(hay, cache.in_reach_until), at);
            }
            if at < cache.in_reach_until {
                return Some(at);
            }
        }
    }
}

fn walk_back(segments: &[u8], hay: &[u8], floor: usize, mut at: usize) -> usize {
    for segment in segments.as_chunks::<{ segment::LEN }>().0 {
        let max = entry(segment, segment::MAX);
        let floor = if max == segment::UNBOUNDED { floor } else { floor.max(at.saturating_sub(max)) };
        while at > floor && bit(segment, peek(hay, at - 1).into()) {
            at -= 1;
        }
    }
    at
}

impl PrefilterCache {
    pub(crate) const EMPTY: Self =
        PrefilterCache { block: Block { start: 0, mask: 0 }, block_end: 0, in_reach_until: 0 };

    /// The first offset at or after `at` that passes `filter`. A whole block of results is kept, so a
    /// filter that passes nearly everything costs one call a block and never has to be abandoned.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn candidate(&mut self, filter: &Filter, hay: &[u8], mut at: usize) -> Option<usize> {
        if hay.len() < if filter.run > 1 { SHORT_TEXT_FOR_RUNS } else { SHORT_TEXT } {
            return (filter.first)(filter, hay, at);
        }
        loop {
            if at < self.block_end {
                let ahead = self.block.mask & u64::MAX << at.saturating_sub(self.block.start);
                if ahead != 0 {
                    let found = self.block.start + ahead.trailing_zeros() as usize;
                    return if found <= hay.len() { Some(found) } else { None };
                }
                at = self.block_end;
            }
            if at + usize::from(filter.needs.ahead) > hay.len() {
                return None;
            }
            let block = filter.scan(hay, at);
            if block.mask == 0 {
                return None;
            }

            self.block = block;
            self.block_end = block.start + filter.width();
        }
    }
}
