//! The link between the public types and the code generated for one pattern.

use crate::captures::Storage;
use crate::engine::filter::Cursor;
use crate::engine::slots::{Discard, Sink, UNSET};
use crate::engine::work::{NO, OUT_OF_STACK};
use crate::{Haystack, Slots};

/// A pattern's groups.
#[derive(Debug)]
pub struct Layout {
    /// The number of groups, the whole match included.
    pub len: usize,
    /// How many are set in a match, if that is always the same.
    pub static_len: Option<usize>,
    /// The named ones, in order.
    pub names: &'static [(&'static str, usize)],
}

/// What the macro implements for each pattern.
pub trait Compiled: Send + Sync + 'static {
    /// `str` or `[u8]`.
    type Text: Haystack + ?Sized;
    /// An array with two slots for each group.
    type Slots: Slots + Sink;
    /// The struct of named groups.
    type Groups<'h>;

    /// All slots unset.
    const BLANK: Self::Slots;
    /// The pattern as written.
    const SOURCE: &'static str;
    /// What `explain` returns.
    const EXPLAIN: &'static str;
    /// The groups.
    const LAYOUT: &'static Layout;
    /// Whether even `find` needs slots: for backreferences, conditions or `\K`.
    const READS_SLOTS: bool;

    /// The start and end of the first match from `at`, or of the one exactly there if `anchored`.
    /// Without a match, the end is one of the values in `engine::work`. The slots arrive unset.
    fn search<S: Sink>(hay: &[u8], at: usize, anchored: bool, cursor: &mut Cursor, slots: &mut S) -> (usize, usize);

    /// The first place where a match from `at` ends, if that can differ from the preferred end.
    fn earliest_end(_hay: &[u8], _at: usize) -> Option<usize> {
        None
    }

    /// The named groups of a match.
    fn groups<'h>(hay: &'h Self::Text, slots: &Self::Slots) -> Self::Groups<'h>;
}

/// The text of group `index`, if it is set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn group<'h, H: Haystack + ?Sized>(hay: &'h H, slots: &[usize], index: usize) -> Option<&'h H> {
    bounds(slots, index).map(|(start, end)| hay.part(start, end))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn bounds(slots: &[usize], index: usize) -> Option<(usize, usize)> {
    match slots.as_chunks().0.get(index) {
        Some(&[start, end]) if end != UNSET => Some((start, end)),
        _ => None,
    }
}

/// How a search ended.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Outcome {
    pub(crate) const NONE: Outcome = Outcome { start: NO, end: NO };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_match(self) -> bool {
        self.end < OUT_OF_STACK
    }
}

/// The object-safe face of [`Compiled`]. Each method here is compiled for every pattern that is
/// coerced to `&Regex`, so there are few.
pub trait Engine: Send + Sync + 'static {
    fn source(&self) -> &'static str;
    fn explain(&self) -> &'static str;
    fn layout(&self) -> &'static Layout;
    fn find(&self, hay: &[u8], at: usize, anchored: bool, cursor: &mut Cursor) -> Outcome;
    fn earliest_end(&self, hay: &[u8], at: usize) -> Option<usize>;
    /// Searches, and lends the slots of a match to `visit`.
    fn visit_slots(&self, hay: &[u8], at: usize, cursor: &mut Cursor, visit: &mut dyn FnMut(&[usize])) -> Outcome;
}

/// Any compiled pattern: the `P` of [`Regex<P>`](crate::Regex). Only the macros implement it.
pub trait Pattern: Engine {}

impl<P: Compiled> Pattern for P {}

impl<P: Compiled> Engine for P {
    fn source(&self) -> &'static str {
        P::SOURCE
    }

    fn explain(&self) -> &'static str {
        P::EXPLAIN
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn layout(&self) -> &'static Layout {
        P::LAYOUT
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, hay: &[u8], at: usize, anchored: bool, cursor: &mut Cursor) -> Outcome {
        let (start, end) = if P::READS_SLOTS {
            P::search(hay, at, anchored, cursor, &mut { P::BLANK })
        } else {
            P::search(hay, at, anchored, cursor, &mut Discard)
        };
        Outcome { start, end }
    }

    fn earliest_end(&self, hay: &[u8], at: usize) -> Option<usize> {
        P::earliest_end(hay, at)
    }

    #[inline]
    fn visit_slots(&self, hay: &[u8], at: usize, cursor: &mut Cursor, visit: &mut dyn FnMut(&[usize])) -> Outcome {
        let mut slots = P::BLANK;
        let outcome = self.fill(hay, at, cursor, &mut slots);
        if outcome.is_match() {
            visit(slots.as_slice());
        }
        outcome
    }
}

/// A pattern whose captures can be returned by value: every concrete one, and `dyn Pattern` when
/// there is `alloc`. Only this crate implements it.
pub trait Capturing: Pattern {
    /// Where the bounds of the groups are kept: an array, for a concrete pattern.
    type Slots: Slots;

    #[doc(hidden)]
    fn blank(&self) -> Self::Slots;

    #[doc(hidden)]
    fn fill(&self, hay: &[u8], at: usize, cursor: &mut Cursor, slots: &mut Self::Slots) -> Outcome;
}

impl<P: Compiled> Capturing for P {
    type Slots = P::Slots;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blank(&self) -> P::Slots {
        P::BLANK
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(&self, hay: &[u8], at: usize, cursor: &mut Cursor, slots: &mut P::Slots) -> Outcome {
        // Without groups, this shares its code with `find`.
        let (start, end) = if const { P::LAYOUT.len == 1 && !P::READS_SLOTS } {
            P::search(hay, at, false, cursor, &mut Discard)
        } else {
            P::search(hay, at, false, cursor, slots)
        };
        slots.set(0, start);
        slots.set(1, end);
        Outcome { start, end }
    }
}
