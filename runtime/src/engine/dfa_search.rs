//! Attempts by a DFA's table at one offset after another, which the `failure_memo` keeps linear together.
//!
//! Take `a*b` on "aaaa…". The first attempt reads to the end and fails, so the state that it had at offset 1 is recorded. The
//! second runs that state forwards beside its own. At offset 2 they are the same, so it stops there.

use super::budget::NO;
use super::cursor::Cursor;
use super::dfa::{Dfa, Reading, STOPPED, with_registers};
use super::failure_memo::{DfaStates, Failing, SHORT_OVERRUN};
use super::input::{Input, Outcome, Progress, Span};
use super::prefilter::Seek;
use super::search::{Handover, LinearEngine};
use crate::text::round_up;

impl Dfa {
    /// `attempt`, which uses what earlier attempts have learnt and adds to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt_with<const N: usize>(
        &self,
        hay: &[u8],
        at: usize,
        registers: &mut [usize],
        failing: &mut DfaStates<N>,
    ) -> Reading {
        let first = Reading::new(self.start(hay, at), at);
        let mut reading = first;
        if N > 0 && failing.len > 0 {
            self.read_beside(hay, &mut reading, registers, failing);
        }
        self.read(hay, usize::MAX, &mut reading, registers);
        let last_accept = if reading.end == NO { at } else { reading.end };
        if N > 0 && reading.at > last_accept.wrapping_add(SHORT_OVERRUN) {
            // From one symbol after its last accept, the attempt has only failed.
            let mut failed = first;
            self.read(
                hay,
                last_accept.wrapping_add(1).max(if failing.len > 0 { failing.at } else { 0 }),
                &mut failed,
                &mut [],
            );
            self.advance(hay, failing, failed.at);
            if failing.at == failed.at {
                failing.add(failed.state);
            }
        }
        reading
    }

    /// Reads a symbol at a time for as long as some of `failing` are alive, and stops the attempt if it meets one.
    #[inline]
    fn read_beside<const N: usize>(
        &self,
        hay: &[u8],
        reading: &mut Reading,
        registers: &mut [usize],
        failing: &mut DfaStates<N>,
    ) {
        self.advance(hay, failing, reading.at);
        let mut ahead = *failing;
        while reading.state != STOPPED && ahead.len > 0 {
            self.read(hay, reading.at.wrapping_add(1), reading, registers);
            self.advance(hay, &mut ahead, reading.at);
            if ahead.at == reading.at && ahead.has(reading.state) {
                reading.state = STOPPED;
            }
        }
    }

    /// Moves `failing` on to `to`, or to the end of the character that has that offset inside it.
    #[inline(never)]
    fn advance<const N: usize>(&self, hay: &[u8], failing: &mut DfaStates<N>, to: usize) {
        let (from, count) = (failing.at, core::mem::take(&mut failing.len));
        failing.at = to;
        for index in 0..count.min(N) {
            let mut reading = Reading::new(failing.states[index].into(), from);
            self.read(hay, to, &mut reading, &mut []);
            debug_assert!(reading.end == NO, "a state in the failure memo has matched");
            if reading.state != STOPPED {
                failing.at = reading.at;
                failing.add(reading.state);
            }
        }
    }
}

/// The search of one pattern by its table.
pub struct DfaSearch<const REGISTERS: usize> {
    /// The automaton.
    pub dfa: &'static Dfa,
    /// The pattern's prefilter, if it has one.
    pub prefilter: Option<&'static dyn Seek>,
    /// Whether starts inside a character must be left out.
    pub whole_chars: bool,
}

impl<const REGISTERS: usize> LinearEngine for DfaSearch<REGISTERS> {
    fn search(&self, input: Input, terms: &mut Handover, cursor: &mut Cursor, slots: &mut [usize]) -> Progress {
        if !matches!(cursor.failures.states, Failing::Dfa(_)) {
            cursor.failures.states = Failing::Dfa(DfaStates::NONE);
        }
        let (hay, mut start) = (input.hay, input.from);
        while let (true, Failing::Dfa(failing)) = (start <= hay.len(), &mut cursor.failures.states) {
            if start >= terms.pause {
                return Progress::Paused(start);
            }
            if let Some(prefilter) = self.prefilter.filter(|_| !input.anchored) {
                let Some(next) = prefilter.seek(hay, start, &mut cursor.prefilter) else { break };
                start = next;
            }
            let end = with_registers::<REGISTERS>(slots, |registers| {
                self.dfa.attempt_with(hay, start, registers, failing).end
            });

            if end != NO {
                return Progress::Done(Outcome::Match(Span { start, end }));
            }
            if input.anchored {
                break;
            }
            start = start.wrapping_add(1);
            start = if self.whole_chars { round_up(hay, start) } else { start };
        }
        Progress::Done(Outcome::NoMatch)
    }
}
