//! Skipping the places where no match can start.

use super::cursor::Cursor;
use super::text::{head, is_inside_char, round_up};
use crate::vector::{self, Filter};

/// Where a pattern is tried.
pub struct Starts {
    /// The places.
    pub places: Places,
    /// Whether those inside a character must be left out.
    pub whole_chars: bool,
}

/// The shortcuts. The compiler's `Starts` says why each keeps the leftmost match.
pub enum Places {
    /// Only the start of the text.
    TextStart,
    /// Only where the search began.
    Origin,
    /// All of them.
    Everywhere,
    /// Those that pass a filter.
    Filter(&'static Filter),
    /// Those within reach of the next landmark.
    Before(&'static Landmark),
}

/// A later part of the pattern, and the way back from it.
pub struct Landmark {
    /// Finds it. Without one, it is the end of the text.
    pub filter: Option<&'static Filter>,
    /// The fewest bytes before it.
    pub min: usize,
    /// The lowest start, given a floor and the landmark's place.
    pub walk_back: fn(&[u8], usize, usize) -> usize,
    /// Passes over bytes that no match starts with.
    pub skip: Option<fn(&[u8], usize) -> usize>,
}

/// `Starts` for the automata. A program links its code only if one of them uses it.
pub trait Seek: Sync + core::panic::RefUnwindSafe {
    /// The first place at or after `at` where a match could start.
    fn seek(&self, hay: &[u8], at: usize, cursor: &mut Cursor) -> Option<usize>;
}

impl Seek for Starts {
    fn seek(&self, hay: &[u8], at: usize, cursor: &mut Cursor) -> Option<usize> {
        self.next(hay, at, cursor)
    }
}

impl Starts {
    /// Whether there is only one place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_anchored(&self) -> bool {
        matches!(self.places, Places::TextStart)
    }

    /// The first place at or after `at` where a match could start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next(&self, hay: &[u8], mut at: usize, cursor: &mut Cursor) -> Option<usize> {
        match self.places {
            Places::TextStart | Places::Origin | Places::Everywhere => {}
            Places::Filter(filter) => loop {
                at = cursor.candidate(filter, hay, at)?;
                if !self.whole_chars || !is_inside_char(hay, at) {
                    return Some(at);
                }
                at += 1;
            },
            Places::Before(landmark) => at = landmark.next(hay, at, cursor)?,
        }
        Some(if self.whole_chars { round_up(hay, at) } else { at })
    }
}

impl Landmark {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&self, hay: &[u8], mut at: usize, cursor: &mut Cursor) -> Option<usize> {
        loop {
            if at >= cursor.open_until {
                let found = match self.filter {
                    Some(filter) => cursor.candidate(filter, hay, at + self.min)?,
                    None if hay.len() < at + self.min => return None,
                    None => hay.len(),
                };
                cursor.open_until = found - self.min + 1;
                at = (self.walk_back)(hay, at, found);
            }
            if let Some(skip) = self.skip {
                at = skip(head(hay, cursor.open_until), at);
            }
            if at < cursor.open_until {
                return Some(at);
            }
        }
    }
}

impl Cursor {
    /// The first place at or after `at` that passes `filter`. A whole block of answers is kept, so a
    /// filter that passes nearly everything costs one call a block and never has to be abandoned.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn candidate(&mut self, filter: &Filter, hay: &[u8], mut at: usize) -> Option<usize> {
        loop {
            if at < self.block_end {
                let ahead = self.block.mask & u64::MAX << at.saturating_sub(self.block.start);
                if ahead != 0 {
                    let found = self.block.start + ahead.trailing_zeros() as usize;
                    return if found <= hay.len() { Some(found) } else { None };
                }
                at = self.block_end;
            }
            let mut block = filter.scan(hay, at);
            if block.mask == 0 {
                return None;
            }
            // An attempt at a lone candidate costs little more than the sieve would.
            if !filter.sieve.is_empty() && block.mask & (block.mask - 1) != 0 {
                block.mask &= vector::sift(&filter.sieve, hay, block.start);
            }
            self.block = block;
            self.block_end = block.start + filter.width();
        }
    }
}
