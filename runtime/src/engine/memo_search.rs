//! Attempts by the memoised backtracker at one offset after another.

use super::cursor::Cursor;
use super::input::{Input, Outcome, Progress};
use super::nfa::Nfa;
use super::prefilter::Prefilter;
use super::search::{Handover, LinearEngine};

/// The engine for one pattern.
pub struct MemoisedBacktracker {
    /// With states for atomic groups and look-arounds.
    pub nfa: Nfa,
    /// The pattern's.
    pub prefilter: &'static Prefilter,
}

impl LinearEngine for MemoisedBacktracker {
    #[inline(never)]
    fn search(&self, input: Input, terms: &mut Handover, cursor: &mut Cursor, slots: &mut [usize]) -> Progress {
        let (memo, mut at) = (cursor.memo.get(&self.nfa, &input), input.from);
        while at < terms.pause {
            let next =
                if input.anchored { Some(at) } else { self.prefilter.next(input.hay, at, &mut cursor.prefilter) };
            let Some(start) = next else { return Progress::Done(Outcome::NoMatch) };
            match memo.attempt(&self.nfa, &input.only_at(start), &mut terms.steps_left, slots) {
                Outcome::NoMatch if !input.anchored && start < input.hay.len() => at = start + 1,
                outcome => return Progress::Done(outcome),
            }
        }
        Progress::Paused(at)
    }
}
