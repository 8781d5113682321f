//! The partial matcher, for a text that may go on. It tells when a match is *final*: no later byte can change it.
//!
//! It runs the attempts from all offsets side by side, as *threads* in order of priority. A match is final once every thread
//! that is preferred to it has died. For `\d+` on "12", the thread that reads another digit is still alive, so the match
//! waits. After "12," it is dead, and "12" is final.
//!
//! A thread is a state of the pattern's DFA, so there are seldom more than two. `partial_nfa` serves a pattern that has none.

use core::marker::PhantomData;

use super::partial_nfa::{Goal, NfaMatcher};
use super::streamer::Streamed;
use crate::engine::budget::NO;
use crate::engine::dfa::{Dfa, Reading, STOPPED};
use crate::engine::input::Input;
use crate::engine::slots::unset;
use crate::table::put;

/// In place of an offset. It is above all of them, so that the earliest is a plain minimum.
pub(super) const NOWHERE: usize = usize::MAX;

/// Whether more text can follow.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Open,
    Closed,
}

/// An attempt, or for an NFA one of its states.
#[derive(Clone, Copy)]
pub struct Thread {
    pub(super) state: u16,
    /// Whether it has passed an assertion that later bytes could still refute.
    pub(super) is_provisional: bool,
    /// Where its attempt began.
    pub(super) start: usize,
}

impl Thread {
    /// Fills an array.
    pub const NONE: Thread = Thread { state: 0, is_provisional: false, start: 0 };
}

/// How far a search has come. Its threads are kept beside it.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub at: usize,
    /// The complement of `found()`. A new stream is then all zeros, and takes no flash in a `static`.
    not_found: usize,
    /// The end of the match from `found()`.
    pub end: usize,
    /// Its rule, for a DFA.
    pub rule: u16,
    pub threads: u16,
}

impl Position {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(at: usize) -> Position {
        Position { at, not_found: !NOWHERE, end: 0, rule: 0, threads: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restart_at(&mut self, at: usize) {
        (self.at, self.not_found, self.threads) = (at, !NOWHERE, 0);
    }

    /// The start of the preferred match so far, or `NOWHERE`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn found(&self) -> usize {
        !self.not_found
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_found(&mut self, start: usize) {
        self.not_found = !start;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn alive<'t>(&self, threads: &'t [Thread]) -> &'t [Thread] {
        threads.get(..self.threads.into()).unwrap_or(threads)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn drop_front(&mut self, count: usize, threads: &mut [Thread]) {
        (self.at, self.end) = (self.at.wrapping_sub(count), self.end.wrapping_sub(count));
        if self.found() != NOWHERE {
            self.set_found(self.found().wrapping_sub(count));
        }
        threads.iter_mut().take(self.threads.into()).for_each(|thread| thread.start = thread.start.wrapping_sub(count));
    }
}

/// What the text so far says.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// The match in the `Position` is final. The byte before its `at` has decided that.
    Match,
    /// No attempt is left, and the goal allows no other.
    Fails,
    /// More text is needed.
    Open,
    /// No match is under way, and the caller has asked to hear of that.
    Idle,
}

/// Reads on from `position`, with the DFA if there is one. That keeps the groups in any `registers`, which serve one thread.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run<M: Streamed>(
    input: Input,
    ending: Ending,
    goal: Goal,
    position: &mut Position,
    threads: &mut [Thread],
    registers: &mut [usize],
) -> Verdict {
    match (M::STREAMER.dfa, goal) {
        (Some(dfa), Goal::Search { idle_before }) => {
            run_dfa::<M>(dfa, input, ending, idle_before, position, threads, registers)
        }
        _ if position.at > input.hay.len() && position.found() == NOWHERE => Verdict::Open,
        _ => NfaMatcher::<M> { pattern: PhantomData, input, ending, goal }.run(position, threads),
    }
}

/// With an `anchored` input it only follows the threads that it is given. That is a constant, so the copy for lost attempts is small.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run_dfa<M: Streamed>(
    dfa: &Dfa,
    Input { hay, anchored, .. }: Input,
    ending: Ending,
    idle_before: usize,
    position: &mut Position,
    threads: &mut [Thread],
    registers: &mut [usize],
) -> Verdict {
    let may_start = |position: &Position| !anchored && position.found() == NOWHERE;
    while position.threads > 0 || may_start(position) {
        let (at, mut count) = (position.at, usize::from(position.threads).min(threads.len()));
        let is_empty_match = || M::STREAMER.min_len == 0 && count == 0 && dfa.is_final(dfa.start(hay, at));
        if at >= hay.len() && (at > hay.len() || (ending == Ending::Open && !is_empty_match())) {
            return Verdict::Open;
        }
        // The threads have room for all attempts that can be alive at once. So with none left, none can start.
        if let (Some(free), true) = (threads.get_mut(count), may_start(position)) {
            (free.state, free.start) = (dfa.start(hay, at) as u16, at);
            if usize::from(free.state) != STOPPED {
                count = count.wrapping_add(1);
                unset(registers);
            }
        }
        // Attempts go in step, so that they can meet. One that never has another beside it can read on.
        let (mut kept, mut next) = (0_usize, at.wrapping_add(1));
        let limit = if threads.len() == 1 { hay.len().max(next) } else { next };
        for index in 0..count.min(threads.len()) {
            let (thread, mut reading) = (threads[index], Reading::new(threads[index].state.into(), at));
            dfa.read(hay, limit, &mut reading, registers);
            if threads.len() == 1 {
                let has_refused_byte = reading.state == STOPPED && reading.end != reading.at;
                next = next.max(reading.at.wrapping_add(has_refused_byte.into()));
            }
            // Of two attempts in one state, the later can only do what the earlier does.
            let is_new = !threads.iter().take(kept).any(|earlier| usize::from(earlier.state) == reading.state);
            if reading.state != STOPPED && is_new {
                put(threads, kept, Thread { state: reading.state as u16, ..thread });
                kept = kept.wrapping_add(1);
            }
            if reading.end != NO {
                position.set_found(thread.start);
                (position.end, position.rule) = (reading.end, reading.rule as u16);
                break;
            }
        }
        (position.at, position.threads) = (next, kept as u16);
        if position.at < idle_before && kept == 0 && position.found() == NOWHERE {
            return Verdict::Idle;
        }
    }
    Verdict::Match
}
