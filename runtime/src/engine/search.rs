//! The loop over starts, which ties the shortcut, the generated code and the automata together.
//!
//! A pattern's `Searcher` is a constant. Where the pattern's type is known, this code is inlined and
//! only its own strategy remains. Behind `&Regex`, all patterns share one copy.

use super::automata::Fallback;
use super::cursor::Cursor;
use super::input::{Input, Outcome, Progress, Span};
use super::nfa::Nfa;
use super::slots::UNSET;
use super::starts::{Places, Starts};
use super::work::{Allowance, Attempt, NO, OUT_OF_STACK, Race, Work};

/// The least text that is left to a safer engine, which repays starting each of the two again.
const HARD_STRETCH: usize = 256;

const MOST_DOUBLINGS: usize = 7;
/// A search that finds a match in this many steps is as fast as any engine, and is not entered in the account.
const CHEAP_SEARCH: usize = 32;

/// How one pattern is searched for.
pub struct Searcher {
    /// Where it is tried.
    pub starts: &'static Starts,
    /// The fewest bytes in a match.
    pub min_len: usize,
    /// What runs.
    pub strategy: Strategy,
}

/// The compiler's `plan::Strategy` says when each applies.
#[allow(missing_docs)]
pub enum Strategy {
    Alone(Code),
    Guarded { code: Code, allowance: Allowance, automata: &'static dyn Fallback },
    DfaFirst { code: Code, allowance: Allowance, automata: &'static dyn Fallback },
    Automata(&'static dyn Fallback),
    Interpreted { rows: &'static dyn Interpret, allowance: Allowance, automata: &'static dyn Fallback },
    Remembering { code: Code, allowance: Allowance, nfa: &'static dyn Remember, max_steps: Option<usize> },
    Backtracking { code: Code, max_steps: Option<usize> },
}

/// Makes the attempts from a table. A program with no such table links no interpreter.
pub trait Interpret: Sync + core::panic::RefUnwindSafe {
    /// Passes an attempt to [`Searcher::attempts`].
    fn search(&self, searcher: &Searcher, input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Outcome;
}

/// What makes the attempts.
#[derive(Clone, Copy)]
pub enum Code {
    /// A function for one attempt.
    Plain(Attempt),
    /// A function that owns a backtracking stack, and passes an attempt to [`Searcher::attempts`].
    Stacked(fn(Input, &mut Cursor, &mut [usize]) -> Outcome),
}

/// What takes over when the code runs out of steps.
#[derive(Clone, Copy)]
enum Backup {
    Automata(&'static dyn Fallback),
    #[cfg(feature = "alloc")]
    Memo(&'static dyn Remember),
}

/// An allowance, with the engine behind it.
#[derive(Clone, Copy)]
struct Guard {
    backup: Backup,
    head_start: usize,
    per_byte: usize,
    failed_attempt: usize,
    carries_debt: bool,
}

impl Strategy {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn guard(&self, wants_groups: bool) -> Option<Guard> {
        let (allowance, backup) = match *self {
            Strategy::Guarded { allowance, automata, .. }
            | Strategy::DfaFirst { allowance, automata, .. }
            | Strategy::Interpreted { allowance, automata, .. } => (allowance, Backup::Automata(automata)),
            #[cfg(feature = "alloc")]
            Strategy::Remembering { allowance, nfa, .. } => (allowance, Backup::Memo(nfa)),
            _ => return None,
        };
        let race = if wants_groups { None } else { allowance.race };
        let Race { per_byte, failed_attempt } =
            race.unwrap_or(Race { per_byte: allowance.per_byte, failed_attempt: 0 });
        Some(Guard { backup, head_start: allowance.head_start, per_byte, failed_attempt, carries_debt: race.is_some() })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn max_steps(&self) -> Option<usize> {
        match *self {
            Strategy::Remembering { max_steps, .. } | Strategy::Backtracking { max_steps, .. } => max_steps,
            _ => None,
        }
    }
}

impl Searcher {
    /// The leftmost match. The slots arrive unset, and are none or all of the pattern's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn search(&self, input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Outcome {
        debug_assert!(slots.iter().all(|&slot| slot == UNSET));
        if self.starts.is_anchored() && input.from != 0 {
            return Outcome::NoMatch;
        }
        let input = Input { anchored: input.anchored || matches!(self.starts.places, Places::Origin), ..input };
        let code = match self.strategy {
            Strategy::Automata(automata) => return self.only(automata, input, cursor, slots),
            Strategy::Interpreted { rows, .. } => return rows.search(self, input, cursor, slots),
            Strategy::DfaFirst { automata, .. } if slots.is_empty() && !input.anchored => {
                return self.only(automata, input, cursor, slots);
            }
            Strategy::Alone(code)
            | Strategy::Guarded { code, .. }
            | Strategy::DfaFirst { code, .. }
            | Strategy::Remembering { code, .. }
            | Strategy::Backtracking { code, .. } => code,
        };
        match code {
            Code::Plain(attempt) => self.attempts(input, cursor, slots, attempt),
            Code::Stacked(search) => search(input, cursor, slots),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn only(&self, automata: &dyn Fallback, input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Outcome {
        match self.hand_over(automata, input, None, cursor, slots) {
            Progress::Match(span) => Outcome::Match(span),
            _ => Outcome::NoMatch,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hand_over(
        &self,
        automata: &dyn Fallback,
        input: Input,
        pause: Option<usize>,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Progress {
        let input = Input { anchored: input.anchored || self.starts.is_anchored(), ..input };
        automata.search(input, pause, cursor, slots)
    }

    /// Makes an attempt at each start in turn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempts(
        &self,
        input: Input,
        cursor: &mut Cursor,
        slots: &mut [usize],
        mut attempt: impl FnMut(&[u8], usize, &mut [usize], &mut Work) -> usize,
    ) -> Outcome {
        let (hay, anchored) = (input.hay, input.anchored || self.starts.is_anchored());
        let mut at = if self.starts.is_anchored() { 0 } else { input.from };
        let (guard, max_steps) = (self.strategy.guard(!slots.is_empty()), self.strategy.max_steps());
        let mut work = Work::new(input.origin, max_steps);
        if let Some(guard) = guard {
            let debt = if guard.carries_debt { cursor.debt } else { 0 };
            work.allow(guard.head_start - debt, guard.per_byte, cursor.earned_to.max(at));
        }
        loop {
            if let Some(guard) = guard.filter(|_| at < cursor.hard_until) {
                let progress = match guard.backup {
                    Backup::Automata(automata) => {
                        self.hand_over(automata, Input { from: at, ..input }, Some(cursor.hard_until), cursor, slots)
                    }
                    #[cfg(feature = "alloc")]
                    Backup::Memo(nfa) => {
                        // A copy, so that the code's own account can stay in registers.
                        let mut account = work.clone();
                        let progress = nfa.attempts(
                            Input { from: at, anchored, ..input },
                            self.starts,
                            cursor,
                            slots,
                            &mut account,
                        );
                        work = account;
                        let Some(progress) = progress else { return Outcome::GaveUp };
                        progress
                    }
                };
                match progress {
                    Progress::Match(span) => return Outcome::Match(span),
                    Progress::NoMatch => return Outcome::NoMatch,
                    Progress::Paused(next) => at = next,
                }
                work.allow(guard.head_start, guard.per_byte, at);
            }
            let end = loop {
                if hay.len() < at + self.min_len {
                    return Outcome::NoMatch;
                }
                if !anchored {
                    let Some(next) = self.starts.next(hay, at, cursor) else { return Outcome::NoMatch };
                    at = next;
                }
                let end = attempt(hay, at, slots, &mut work);
                if end < OUT_OF_STACK {
                    debug_assert!(at + self.min_len <= end && end <= hay.len());
                    let is_settled = self.starts.is_anchored() || (work.spent() <= CHEAP_SEARCH && cursor.debt == 0);
                    if let (Some(guard), false) = (guard, is_settled) {
                        let left = work.settle(end);
                        cursor.note(guard, &work, left, at);
                    }
                    return Outcome::Match(Span { start: at, end });
                }
                // Code that counts no steps ends in no other way.
                let is_alone = matches!(self.strategy, Strategy::Alone(_));
                if (is_alone || end == NO) && anchored {
                    return Outcome::NoMatch;
                }
                if !is_alone && (end != NO || work.outruns(guard.map_or(0, |guard| guard.failed_attempt), at)) {
                    break end;
                }
                at = work.resume.max(at + 1);
            };
            let is_limit = end == OUT_OF_STACK || work.exceeds_limit(0);
            let Some(guard) = guard.filter(|guard| !is_limit || matches!(guard.backup, Backup::Automata(_))) else {
                return Outcome::GaveUp;
            };
            work.settle(at);
            cursor.note(guard, &work, None, at);
            slots.fill(UNSET);
        }
    }
}

/// The memo engine. It is behind a pointer, so that only a program with such a pattern links it.
pub trait Remember: Sync + core::panic::RefUnwindSafe {
    /// Its attempts, to the end of the hard stretch. Nothing, if they reach `max_steps`.
    #[cfg(feature = "alloc")]
    fn attempts(
        &self,
        input: Input,
        starts: &Starts,
        cursor: &mut Cursor,
        slots: &mut [usize],
        work: &mut Work,
    ) -> Option<Progress>;
}

impl Remember for Nfa {
    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn attempts(
        &self,
        input: Input,
        starts: &Starts,
        cursor: &mut Cursor,
        slots: &mut [usize],
        work: &mut Work,
    ) -> Option<Progress> {
        let mut at = input.from;
        while at < cursor.hard_until {
            let next = if input.anchored { Some(at) } else { super::starts::Seek::seek(starts, input.hay, at, cursor) };
            let Some(start) = next else { return Some(Progress::NoMatch) };
            match super::memo::attempt(self, input.only_at(start), &mut cursor.memo, slots, work) {
                NO if input.anchored || start == input.hay.len() => return Some(Progress::NoMatch),
                NO => at = start + 1,
                OUT_OF_STACK.. => return None,
                end => return Some(Progress::Match(Span { start, end })),
            }
        }
        Some(Progress::Paused(at))
    }
}

impl Cursor {
    /// Records how the code has done in an attempt at `at`: it has steps `left`, or has run out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note(&mut self, guard: Guard, work: &Work, left: Option<usize>, at: usize) {
        self.earned_to = work.reached();
        self.debt = guard.head_start.saturating_sub(left.unwrap_or(0));
        if left.is_none() {
            // Code that loses a race again at once is likely to go on losing, so it waits longer each time.
            let is_again =
                guard.carries_debt && at.saturating_sub(self.hard_until) < 8 * HARD_STRETCH && self.hard_until > 0;
            self.losses = if is_again { MOST_DOUBLINGS.min(self.losses + 1) } else { 0 };
            // A scan reads first and pays later, so the text that it read must not be read again.
            self.hard_until = work.reached().max(at.saturating_add(HARD_STRETCH << self.losses));
        }
    }
}
