//! The link between the public types and the code generated for one pattern.

use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Outcome, Span};
use crate::engine::nfa::Nfa;
use crate::engine::search::Searcher;
use crate::engine::slots::{UNSET, get, set, with_slots};
use crate::groups::{Array, FromSlots, Layout, Slots};
use crate::haystack::Haystack;

/// All that is known of one pattern.
pub struct Program {
    /// The pattern as written.
    pub source: &'static str,
    /// What `explain` returns.
    pub explanation: &'static str,
    /// The groups.
    pub layout: &'static Layout,
    /// The slots that a search for groups writes. None, if there is only the whole match.
    pub slots: usize,
    /// Whether even `find` needs them: for backreferences, conditions or `\K`.
    pub reads_slots: bool,
    /// Whether it has `\G`, so that a search from another place can find another match at the same start.
    pub tests_origin: bool,
    /// For `shortest_match`, unless the preferred match always ends first.
    pub earliest: Option<&'static Nfa>,
    /// The search.
    pub searcher: Searcher,
}

impl Program {
    /// The match that is reported, given what the attempt read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reported(&self, outcome: Outcome, slots: &[usize]) -> Outcome {
        match (outcome, get(slots, 0)) {
            (Outcome::Match(span), kept) if self.reads_slots && kept != UNSET => {
                Outcome::Match(Span { start: kept, ..span })
            }
            _ => outcome,
        }
    }

    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find(&self, input: Input, cursor: &mut Cursor) -> Outcome {
        if self.reads_slots {
            return with_slots(
                self.slots,
                Outcome::NoMatch,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |slots| self.fill(input, cursor, slots),
            );
        }
        self.searcher.search(input, cursor, &mut [])
    }

    /// What the first successful attempt reads, whatever `\K` drops of it.
    pub(crate) fn read(&self, input: Input, cursor: &mut Cursor) -> Option<Span> {
        let slots = if self.reads_slots { self.slots } else { 0 };
        with_slots(slots, None, |slots| self.searcher.search(input, cursor, slots).span())
    }

    /// The first match, with its groups in `slots`, which arrive unset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill(&self, input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Outcome {
        let outcome = self.searcher.search(input, cursor, slots.get_mut(..self.slots).unwrap_or_default());
        let outcome = self.reported(outcome, slots);
        if let Outcome::Match(span) = outcome {
            set(slots, 0, span.start);
            set(slots, 1, span.end);
        }
        outcome
    }
}

/// What the macro implements for each pattern.
pub trait Compiled: Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    /// `str` or `[u8]`.
    type Text: Haystack + ?Sized;
    /// An array with two slots for each group.
    type Slots: Array;
    /// The struct of named groups.
    type Groups<'h>: FromSlots<'h, Self::Text>;

    /// The whole match and each group, or `()` if they are too many.
    type Tuple<'h>;
    /// The pattern.
    const PROGRAM: &'static Program;
}

/// The object-safe face of [`Compiled`]. It has no code, so a coercion to `&Regex` compiles none.
pub trait Engine: Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    fn program(&self) -> &Program;
}

/// Any compiled pattern: the `P` of [`Regex<P>`](crate::Regex). Only the macros implement it.
pub trait Pattern: Engine {}

impl<P: Compiled> Pattern for P {}

impl<P: Compiled> Engine for P {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn program(&self) -> &Program {
        P::PROGRAM
    }
}

// Each of the next three holds a copy of the search for its `P`, which all methods share.

#[inline]
pub(crate) fn find<P: Pattern + ?Sized>(pattern: &P, input: Input, cursor: &mut Cursor) -> Outcome {
    pattern.program().find(input, cursor)
}

#[inline]
pub(crate) fn fill<P: Pattern + ?Sized>(
    pattern: &P,
    input: Input,
    cursor: &mut Cursor,
    slots: &mut [usize],
) -> Outcome {
    pattern.program().fill(input, cursor, slots)
}

/// Searches, and lends the slots of a match to `visit`. It needs no heap whatever `P` is.
#[inline]
pub(crate) fn visit_slots<P: Pattern + ?Sized>(
    pattern: &P,
    input: Input,
    cursor: &mut Cursor,
    visit: &mut dyn FnMut(&[usize]),
) -> Outcome {
    with_slots(pattern.program().slots.max(2), Outcome::NoMatch, |slots| {
        let outcome = fill(pattern, input, cursor, slots);
        if let Outcome::Match(_) = outcome {
            visit(slots);
        }
        outcome
    })
}

/// A pattern whose captures can be returned by value: every concrete one, and `dyn Pattern` when
/// there is `alloc`. Only this crate implements it.
pub trait Capturing: Pattern {
    /// Where the bounds of the groups are kept: an array, for a concrete pattern.
    type Slots: Slots + AsMut<[usize]>;

    #[doc(hidden)]
    fn blank(&self) -> Self::Slots;
}

impl<P: Compiled> Capturing for P {
    type Slots = P::Slots;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blank(&self) -> P::Slots {
        P::Slots::BLANK
    }
}
