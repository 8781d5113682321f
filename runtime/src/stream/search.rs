//! The core of a stream: the search over whatever part of the text is at hand.
//!
//! It is the search of the whole text, run a byte at a time. Its attempts are in order of priority, and when one matches, those
//! after it are cut off. The only difference is that the oldest attempts may be *lost*: their start has left the buffer, so their
//! match cannot be reported. They are followed all the same, since that needs no text, and they cut off later attempts as before.
//!
//! Invariant: each match of the whole text has been reported, or starts at `Search::at()` or later, or is that of a lost attempt.
//! And the match of a lost attempt ends by `Search::lost_end()`, unless that attempt is still alive.
//!
//! So no match is missed but that of a lost attempt, and a byte before `Search::settled()` that is after `lost_end()` and in no
//! reported match is in no match at all. `fast_path` only finds the same matches sooner.

use super::lost::Lost;
use super::partial::{self, Ending, Position, Thread, Verdict};
use super::partial_nfa::Goal;
use super::streamer::{Marks, RuleMatch, Streamed};
use crate::engine::input::Input;
use crate::engine::slots::{UNSET, set};

/// Where a search stands. Its offsets count from `base`.
pub struct Search<M: Streamed> {
    pub base: u64,
    pub(super) position: Position,
    threads: M::Threads,
    lost: Lost<M>,
    /// The end of the text when an attempt was last given up. Attempts from before it belong to the same overflow.
    overflow_end: usize,
    marks: M::Marks,
    /// Those of the last match.
    pub slots: M::Bounds,
}

impl<M: Streamed> Search<M> {
    /// Where only one attempt is ever alive, as for whole lines, the DFA finds the groups on its way and no byte is read twice.
    const KEEPS_GROUPS: bool =
        M::STREAMER.dfa.is_some() && M::STREAMER.fast_path.is_none() && size_of::<M::Threads>() == size_of::<Thread>();

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new() -> Self {
        Search {
            base: 0,
            position: Position::new(0),
            threads: M::NO_THREADS,
            lost: Lost::NONE,
            overflow_end: 0,
            marks: M::NO_MARKS,
            slots: M::NO_SLOTS,
        }
    }

    /// Starts a new text at the offset `base`.
    pub fn reset(&mut self, base: u64) {
        (self.base, self.overflow_end, self.marks, self.position) = (base, 0, M::NO_MARKS, Position::new(0));
        self.lost.end_at(0);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn marks(&self) -> Marks {
        self.marks.as_ref().first().copied().unwrap_or(Marks::NEW)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn mark(&mut self, change: impl FnOnce(&mut Marks)) {
        self.marks.as_mut().first_mut().map(change);
    }

    /// The start of the oldest attempt that is not lost. After an empty match it can be one past the text.
    #[inline]
    pub fn at(&self) -> usize {
        let oldest = self.position.alive(self.threads.as_ref()).first();
        oldest.map_or(self.position.at.min(self.position.found()), |thread| thread.start)
    }

    /// Whether a lost attempt is alive.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_lost(&self) -> bool {
        self.lost.is_alive()
    }

    /// The end of the text that lost attempts have read.
    pub fn lost_end(&self) -> usize {
        self.lost.at
    }

    /// Every attempt is past this offset or starts after it. Only a lost one that waits for an assertion can lag behind `at()`.
    #[inline]
    pub fn settled(&self) -> usize {
        if M::STREAMER.dfa.is_none() && self.has_lost() { self.at().min(self.lost.at) } else { self.at() }
    }

    /// How many of `len` bytes are no longer needed.
    pub fn spent(&self, len: usize) -> usize {
        self.at().saturating_sub(M::STREAMER.behind).min(self.lost.spent(len))
    }

    /// Moves on to a text that starts `count` bytes later.
    pub fn drop_front(&mut self, count: usize) {
        self.base = self.base.wrapping_add(count as u64);
        self.position.drop_front(count, self.threads.as_mut());
        (self.overflow_end, self.lost.at) =
            (self.overflow_end.saturating_sub(count), self.lost.at.saturating_sub(count));
        self.mark(|marks| marks.drop_front(count));
        for slot in self.slots.as_mut().iter_mut().filter(|slot| Self::KEEPS_GROUPS && **slot != UNSET) {
            *slot = slot.wrapping_sub(count);
        }
    }

    /// Forgets the attempts that are not lost, and starts again from `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restart_at(&mut self, at: usize) {
        self.position.restart_at(at);
        self.mark(|marks| marks.quiet_until = marks.quiet_until.min(at));
    }

    /// The rule of the next final match, whose groups it leaves in `slots`. It is out of line, so that the callers' usual
    /// paths, which only store a byte or use `fast_path`, do not pay for its frame.
    #[inline(never)]
    pub fn next(&mut self, hay: &[u8], ending: Ending) -> Option<usize> {
        if self.has_lost() {
            // Attempts after its end stand, unless `\G` could have held for them.
            if let Some(end) = self.lost.follow(hay, ending).filter(|&end| end >= self.at() || M::STREAMER.has_origin) {
                self.resume_after(end);
            }
        }
        while self.advance(hay, ending, 0) == Verdict::Match {
            let (attempt, Position { rule, end, .. }) = (self.position.found(), self.position);
            let found = if Self::KEEPS_GROUPS {
                RuleMatch::new(rule.into(), attempt, end, self.slots.as_mut())
            } else {
                let input = Input { origin: self.marks().last_end, ..Input::new(hay, 0) }.only_at(attempt);
                M::search(input, { M::NO_CURSORS }.as_mut(), self.slots.as_mut())?
            };
            if let Some(rule) = self.conclude(found) {
                return Some(rule);
            }
        }
        None
    }

    /// Moves on the attempts that are not lost. See `Goal::Search` for `idle_before`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance(&mut self, hay: &[u8], ending: Ending, idle_before: usize) -> Verdict {
        let input = Input { origin: self.marks().last_end, ..Input::new(hay, 0) };
        let (goal, registers) =
            (Goal::Search { idle_before }, if Self::KEEPS_GROUPS { self.slots.as_mut() } else { &mut [] });
        match partial::run::<M>(input, ending, goal, &mut self.position, self.threads.as_mut(), registers) {
            // A lost attempt that waits for an assertion could still end inside this match.
            Verdict::Match if M::STREAMER.dfa.is_none() && self.has_lost() && self.lost.at < self.position.end => {
                Verdict::Open
            }
            verdict => verdict,
        }
    }

    /// Moves past a final match, and gives its rule. An empty match where the last one ended is passed over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn conclude(&mut self, RuleMatch { rule, start, end, .. }: RuleMatch) -> Option<usize> {
        if M::STREAMER.min_len == 0 && self.marks().has_matched && self.marks().last_end == end {
            self.restart_at(end.wrapping_add(1));
            return None;
        }
        self.resume_after(end);
        set(self.slots.as_mut(), 0, start);
        set(self.slots.as_mut(), 1, end);
        Some(rule)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume_after(&mut self, end: usize) {
        self.mark(|marks| (marks.last_end, marks.has_matched, marks.quiet_until) = (end, true, end));
        self.position.restart_at(end);
    }

    /// Gives up the oldest attempt, which fills a buffer of `len` bytes that `next` has read. If that begins a new overflow, it
    /// gives the attempt's offset in the stream.
    #[cold]
    #[inline(never)]
    pub fn give_up(&mut self, len: usize) -> Option<u64> {
        let (start, position) = (self.at(), self.position);
        if M::STREAMER.dfa.is_none() && start > M::STREAMER.behind {
            // It is a lost attempt that needs all this text.
            self.lost.assume_the_worst(len);
            return None;
        }
        let threads = position.alive(self.threads.as_ref());
        let count = threads.iter().take_while(|thread| thread.start == start).count();
        let (own, later) = threads.split_at_checked(count).unwrap_or_default();
        let is_new = self.lost.adopt(own, position.at, len) || position.found() == start;
        // Later attempts were cut off by its match, or had paths that it made needless. So they are made again.
        if position.found() == start && position.end > start {
            self.resume_after(position.end);
        } else {
            let next = later.first().map_or(position.at.min(position.found()), |thread| thread.start);
            self.restart_at(next.max(start.wrapping_add(1)));
        }
        (is_new && start >= core::mem::replace(&mut self.overflow_end, len))
            .then(|| self.base.wrapping_add(start as u64))
    }
}
