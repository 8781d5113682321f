//! The attempts whose start has left the buffer. `search` says why they are followed.

use super::partial::{self, Ending, NOWHERE, Position, Thread, Verdict};
use super::partial_nfa::Goal;
use super::streamer::Streamed;
use crate::engine::input::Input;
use crate::table::format::{nfa, state};
use crate::text::peek;

/// Their threads, in order of priority.
pub(super) struct Lost<M: Streamed> {
    /// Where the threads stand. Once none is left, the offset of the byte that ended the last.
    pub at: usize,
    count: u16,
    /// See `assume_the_worst`.
    is_unknown: bool,
    threads: M::Threads,
}

impl<M: Streamed> Lost<M> {
    pub const NONE: Self = Lost { at: 0, count: 0, is_unknown: false, threads: M::NO_THREADS };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_alive(&self) -> bool {
        self.count > 0
    }

    /// How many of `len` bytes they no longer need. A DFA needs none, and an NFA's assertions look at those around `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn spent(&self, len: usize) -> usize {
        let behind = M::STREAMER.widest_look_back.min(if self.is_unknown { len / 2 } else { usize::MAX });
        if M::STREAMER.dfa.is_none() && self.is_alive() { self.at.saturating_sub(behind).min(len) } else { len }
    }

    pub fn end_at(&mut self, at: usize) {
        (self.at, self.count, self.is_unknown) = (at, 0, false);
    }

    /// Takes over the `threads` of an attempt, which stand at `at` in a text of `len` bytes. It says whether any was new.
    pub fn adopt(&mut self, threads: &[Thread], at: usize, len: usize) -> bool {
        let (before, is_in_step) = (self.count, !threads.is_empty() && (self.at == at || !self.is_alive()));
        let fits = threads.iter().all(|thread| self.add(thread.state));
        self.at = at;
        if M::STREAMER.dfa.is_none() && !(is_in_step && fits) {
            self.assume_the_worst(len);
            return true;
        }
        self.count > before
    }

    fn add(&mut self, state: u16) -> bool {
        let Some((alive, free)) = self.threads.as_mut().split_at_mut_checked(self.count.into()) else { return false };
        if !alive.iter().any(|thread| thread.state == state) {
            let [place, ..] = free else { return false };
            (*place, self.count) = (Thread { state, ..Thread::NONE }, self.count.wrapping_add(1));
        }
        true
    }

    /// For an NFA that cannot go on, because a look-around or a character does not fit the buffer. Then it is not known which
    /// attempts are alive at `at`, nor where the next would start. So every state and every later start counts as lost, and none
    /// cuts off another, up to an offset that no attempt crosses.
    pub fn assume_the_worst(&mut self, at: usize) {
        (self.at, self.count, self.is_unknown) = (at, 0, true);
        let states = (0..M::STREAMER.nfa.len()).map(|index| M::STREAMER.nfa.state(index));
        for reading in states.filter(|state| matches!(state.kind, state::BYTE | state::READ)) {
            self.add(reading.next as u16);
        }
    }

    /// Moves the threads on over `hay`, and gives the end of the last match of theirs.
    #[cold]
    #[inline(never)]
    pub fn follow(&mut self, hay: &[u8], ending: Ending) -> Option<usize> {
        // Whether a match starts at an offset then depends on one that is long over, so no later offset is known to be in none.
        if M::STREAMER.looks_back_at_origin {
            self.assume_the_worst(hay.len());
            return None;
        }
        let is_unknown = M::STREAMER.dfa.is_none() && self.is_unknown;
        // The start of this character has gone.
        while is_unknown && M::STREAMER.nfa.header(nfa::READS_CHARS) != 0 && peek(hay, self.at) & 0xC0 == 0x80 {
            self.assume_the_worst(self.at + 1);
        }
        let mut position = Position::new(self.at);
        (position.threads, position.end) = (self.count, NOWHERE);
        // With a match in hand, no new attempt starts.
        position.set_found(if is_unknown { NOWHERE } else { 0 });
        let goal = if is_unknown { Goal::Gap } else { Goal::Search { idle_before: 0 } };
        let input = Input { origin: NOWHERE, anchored: !is_unknown, ..Input::new(hay, 0) };
        let verdict = partial::run::<M>(input, ending, goal, &mut position, self.threads.as_mut(), &mut []);
        let end = Some(position.end).filter(|&end| end != NOWHERE);
        (self.at, self.count) = (position.at, position.threads);
        if verdict != Verdict::Open {
            self.end_at(end.unwrap_or(0).max(position.at.wrapping_sub(1)));
        }
        end
    }
}
