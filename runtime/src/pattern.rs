//! The link between the public types and the code generated for one pattern.

use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Outcome, Span};
use crate::engine::nfa::Nfa;
use crate::engine::search::Searcher;
use crate::engine::slots::{UNSET, get, set, with_slots};
use crate::groups::{Array, FromSlots, Layout, Slots};
use crate::haystack::Haystack;
use crate::text::up_to;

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
    /// Where it can test `\G`.
    pub origin_test: OriginTest,
    /// For `shortest_match`, unless the preferred match always ends first.
    pub earliest: Option<Earliest>,
    /// The search.
    pub searcher: Searcher,
}

/// How the earliest end of a match is found.
#[derive(Clone, Copy)]
pub enum Earliest {
    /// By searches in shorter and shorter texts. Nothing in the pattern looks past what it reads, so a text that is cut at an
    /// offset has a match just if the whole has one that ends by then.
    Bisection,
    /// By the Pike VM.
    Nfa(&'static Nfa),
}

/// Where a pattern can test `\G`, which decides what a search's result says about later searches.
#[derive(Clone, Copy, PartialEq)]
pub enum OriginTest {
    /// Nowhere.
    Never,
    /// Only before it has read anything, so an attempt from any other offset does not depend on the origin.
    AtStart,
    /// Also after that.
    Anywhere,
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

impl Pattern for Program {}

impl Engine for Program {
    fn program(&self) -> &Program {
        self
    }
}

/// A concrete pattern, which has no size, gets a copy of the search with only its own strategy. The others share one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn search<P: Pattern + ?Sized>(
    pattern: &P,
    input: Input,
    cursor: &mut Cursor,
    slots: &mut [usize],
) -> Outcome {
    #[inline(never)]
    fn shared(searcher: &Searcher, input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Outcome {
        searcher.search(input, cursor, slots)
    }
    let (searcher, is_concrete) =
        (&pattern.program().searcher, size_of::<&P>() == size_of::<usize>() && size_of_val(pattern) == 0);
    if is_concrete { searcher.search(input, cursor, slots) } else { shared(searcher, input, cursor, slots) }
}

/// The first match.
#[inline]
pub(crate) fn find<P: Pattern + ?Sized>(pattern: &P, input: Input, cursor: &mut Cursor) -> Outcome {
    let program = pattern.program();
    if program.reads_slots {
        return with_slots(
            program.slots,
            Outcome::NoMatch,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |slots| fill(pattern, input, cursor, slots),
        );
    }
    search(pattern, input, cursor, &mut [])
}

/// The first offset where a match ends. `input` starts at the leftmost match, which ends at `end`.
pub(crate) fn earliest_end<H: Haystack + ?Sized>(
    program: &Program,
    haystack: &H,
    input: Input,
    mut end: usize,
) -> usize {
    if let Some(Earliest::Nfa(nfa)) = program.earliest {
        return nfa.earliest_end(input).unwrap_or(end);
    }
    // Invariant: some match ends at `end`, and none before `low`.
    let mut low = haystack.boundary_from(input.from + program.searcher.min_len);
    while low < end && program.earliest.is_some() {
        let cut = Some(haystack.boundary_from(low.midpoint(end))).filter(|&cut| cut < end).unwrap_or(low);
        match find(program, Input { hay: up_to(input.hay, cut), ..input }, &mut Cursor::new()).span() {
            Some(span) => end = span.end,
            None => low = haystack.boundary_from(cut + 1),
        }
    }
    end
}

/// A match, with the start of the attempt that found it. The two starts differ after `\K`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Found {
    pub attempt: usize,
    pub span: Span,
}

/// The first match, for a caller that compares it with those of other patterns.
pub(crate) fn locate(program: &Program, input: Input, cursor: &mut Cursor) -> Option<Found> {
    with_slots(if program.reads_slots { program.slots } else { 0 }, None, |slots| {
        let Span { start: attempt, end } = search(program, input, cursor, slots).span()?;
        Some(Found { attempt, span: Span { start: if get(slots, 0) == UNSET { attempt } else { get(slots, 0) }, end } })
    })
}

/// The first match, with its groups in `slots`, which arrive unset.
#[inline]
pub(crate) fn fill<P: Pattern + ?Sized>(
    pattern: &P,
    input: Input,
    cursor: &mut Cursor,
    slots: &mut [usize],
) -> Outcome {
    let program = pattern.program();
    let mut outcome = search(pattern, input, cursor, slots.get_mut(..program.slots).unwrap_or_default());
    if let Outcome::Match(span) = &mut outcome {
        if program.reads_slots && get(slots, 0) != UNSET {
            span.start = get(slots, 0);
        }
        debug_assert!(span.start <= span.end);
        set(slots, 0, span.start);
        set(slots, 1, span.end);
    }
    outcome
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
