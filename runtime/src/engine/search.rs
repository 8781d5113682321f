//! One search: the loop over start offsets, with a primary engine and perhaps a fallback.
//!
//! The prefilter skips to the next offset where a match could start, and the primary engine makes an *attempt* there:
//! an anchored match. If it has a fallback, the primary engine runs on a budget of steps. When that runs out, the
//! fallback takes over at the same offset, and hands back once it is past the hard part of the text. `budget.rs` says why
//! that is linear.
//!
//! Invariant: no match starts between `input.from` and the offset being tried. So the first success is the leftmost.
//!
//! For `(a+)+b` on "aaaaaaaaaaaaaaaaaaaac ab", generated code would need a million steps at offset 0. It is stopped
//! after a few hundred, and the fallback goes on from offset 0 to find "ab".
//!
//! A pattern's `Searcher` is a constant. Where the pattern's type is known, this code is inlined and only the parts
//! that the pattern uses remain. Behind `&Regex`, all patterns share one copy.

use core::panic::RefUnwindSafe;

use super::budget::{Attempt, Budget, NO, OUT_OF_STACK, Work};
use super::cursor::Cursor;
use super::input::{Input, Outcome, Progress, Span};
use super::prefilter::{Prefilter, Starts};
use super::slots::UNSET;

/// How one pattern is searched for.
pub struct Searcher {
    /// Where it is tried.
    pub prefilter: &'static Prefilter,
    /// The fewest bytes in a match.
    pub min_len: usize,
    /// What runs first.
    pub primary: Primary,
    /// What takes over on hard text.
    pub fallback: Option<Fallback>,
    /// The user's limit on the steps of both.
    pub max_steps: Option<usize>,
}

/// The engine that runs first.
#[derive(Clone, Copy)]
pub enum Primary {
    /// Generated code for one attempt, which may be a call of a DFA's table.
    Code(Attempt),
    /// Generated code that owns a backtracking stack, and passes an attempt to [`Searcher::attempts`].
    CodeWithStack(fn(Input, &mut Cursor, &mut [usize]) -> Outcome),
    /// The interpreter.
    Bytecode(&'static dyn Interpret),
    /// An engine that needs no fallback.
    Linear(&'static dyn LinearEngine),
}

/// A slower engine with a better worst case, and the terms on which it takes over.
#[derive(Clone, Copy)]
pub struct Fallback {
    /// A DFA's table, the Pike VM, or the memoised backtracker.
    pub engine: &'static dyn LinearEngine,
    /// The steps that the primary engine may take.
    pub budget: Budget,
}

/// How far a `LinearEngine` may go.
pub struct Handover {
    /// From this offset on, it may pause wherever no match is under way.
    pub pause: usize,
    /// What is left of `max_steps`, or `usize::MAX`.
    pub steps_left: usize,
}

/// An engine with its own loop over start offsets. It is behind a pointer, so that only a program that has a
/// pattern for it links its code.
pub trait LinearEngine: Sync + RefUnwindSafe {
    /// The leftmost match.
    fn search(&self, input: Input, terms: &mut Handover, cursor: &mut Cursor, slots: &mut [usize]) -> Progress;
}

/// Bytecode, behind a pointer for the same reason.
pub trait Interpret: Sync + RefUnwindSafe {
    /// Passes an attempt to [`Searcher::attempts`].
    fn search(&self, searcher: &Searcher, input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Outcome;
}

impl Searcher {
    /// The leftmost match. No group is set in `slots`, which are none or all of the pattern's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn search(&self, input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Outcome {
        debug_assert!(slots.iter().skip(1).step_by(2).all(|&end| end == UNSET));
        if self.prefilter.is_anchored() && input.from != 0 {
            return Outcome::NoMatch;
        }
        let has_one_start = matches!(self.prefilter.starts, Starts::TextStart | Starts::Origin);
        let input = Input { anchored: input.anchored || has_one_start, ..input };
        let mut to_the_end = Handover { pause: usize::MAX, steps_left: usize::MAX };
        match self.primary {
            Primary::Code(attempt) => self.attempts(input, cursor, slots, attempt),
            Primary::CodeWithStack(search) => search(input, cursor, slots),
            Primary::Bytecode(bytecode) => bytecode.search(self, input, cursor, slots),
            Primary::Linear(engine) => match engine.search(input, &mut to_the_end, cursor, slots) {
                Progress::Done(outcome) => outcome,
                Progress::Paused(_) => Outcome::NoMatch,
            },
        }
    }

    /// Makes an attempt at each start in turn, and hands over to the fallback where the budget runs out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempts(
        &self,
        input: Input,
        cursor: &mut Cursor,
        slots: &mut [usize],
        mut attempt: impl FnMut(&[u8], usize, &mut [usize], &mut Work) -> usize,
    ) -> Outcome {
        // Spelt out again for `CodeWithStack`, so that these are constants there too.
        let (hay, is_only_search) = (input.hay, self.prefilter.is_anchored());
        let (mut at, anchored) = if is_only_search { (0, true) } else { (input.from, input.anchored) };
        let budget = self.fallback.map(|own| own.budget);
        let can_be_stopped = budget.is_some() || self.max_steps.is_some() || !matches!(self.primary, Primary::Code(_));
        let mut work = Work::new(input.origin, self.max_steps);
        if let Some(budget) = budget {
            cursor.ledger.open(&mut work, budget, at);
        }
        loop {
            if let (Some(fallback), Some(budget), true) = (self.fallback, budget, at < cursor.ledger.hard_until) {
                // A copy, so that `work` can stay in registers.
                let mut terms = Handover { pause: cursor.ledger.hard_until, steps_left: work.steps_before_limit() };
                match fallback.engine.search(Input { from: at, anchored, ..input }, &mut terms, cursor, slots) {
                    Progress::Done(outcome) => return outcome,
                    Progress::Paused(next) => at = next,
                }
                work = Work::new(input.origin, self.max_steps.and(Some(terms.steps_left)));
                cursor.ledger.open(&mut work, budget, at);
            }
            let stopped = loop {
                if hay.len() < at.wrapping_add(self.min_len) {
                    return Outcome::NoMatch;
                }
                if !anchored {
                    let Some(next) = self.prefilter.next(hay, at, &mut cursor.prefilter) else {
                        return Outcome::NoMatch;
                    };
                    at = next;
                }

                let end = attempt(hay, at, slots, &mut work);
                let is_match = end < OUT_OF_STACK;
                if is_match || (anchored && (end == NO || !can_be_stopped)) {
                    if let (Some(budget), false) = (budget, is_only_search) {
                        cursor.ledger.close(&mut work, budget, at, if is_match { end } else { at });
                    }
                    debug_assert!(!is_match || (at + self.min_len..=hay.len()).contains(&end));
                    return if is_match { Outcome::Match(Span { start: at, end }) } else { Outcome::NoMatch };
                }
                if can_be_stopped && (end != NO || work.outruns(0, at)) {
                    break end;
                }
                at = work.resume.max(at.wrapping_add(1));
            };
            if budget.is_none() || stopped == OUT_OF_STACK || work.steps_before_limit() == 0 {
                return Outcome::GaveUp;
            }
            cursor.ledger.hand_over(&mut work, at);
            slots.fill(UNSET);
        }
    }
}
