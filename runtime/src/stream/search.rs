//! The search over whatever part of a stream is at hand, in the buffer or in a chunk.
//!
//! Two engines share the work. The partial matcher is exact but slow. The ordinary search is fast, but takes the end of the text
//! so far for the end of all, so its match only counts where `FastPath` shows that it is final.
//!
//! Invariant: every match that starts before `Search::at()` has been reported, or lies in a stretch that was given up.

use core::marker::PhantomData;

use super::partial::{self, NOWHERE, Position, Thread, Verdict};
use super::partial_nfa::{Goal, NfaMatcher};
use super::streamer::{FastPath, Marks, RuleMatch, Streamed};
use crate::engine::input::Input;
use crate::engine::slots::set;
use crate::text::up_to;

/// With less unread text than this, the ordinary search does not repay starting it.
const WORTH_FAST_PATH: usize = 8;
/// The ordinary search may read again so many bytes for each new one. That keeps it linear however small the chunks are.
const REREADS: usize = 8;

/// Whether more text can follow.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// So many bytes may be kept without making sure that they are still needed.
    Open {
        slack: usize,
    },
    Closed,
}

/// Which engine reads the text next.
#[derive(Clone, Copy, PartialEq)]
enum Reader {
    /// The partial matcher, until it has a match. The bytes that are new do not pay for another search.
    PartialUntilMatch,
    /// The partial matcher, until no match is under way.
    PartialUntilIdle,
    /// The ordinary search, for as long as its matches are known to be final.
    Ordinary,
    /// The partial matcher, to the end of the text.
    Partial,
}

/// What the searches of one piece of text share.
pub struct Pass<'h, M: Streamed> {
    hay: &'h [u8],
    /// What has been reported depends only on the text before this. It grows over text in which no match is decided, so for a
    /// caller that starts it low, it ends just after the byte that decides a match.
    pub seen: usize,
    ending: Ending,
    reader: Reader,
    cursors: M::Cursors,
    /// A match that waits for more bytes than this, which are then read again, uses up `patience`. With none left, the pass ends.
    pub longest_wait: usize,
    patience: usize,
    /// For the text before `seen`.
    frontier: Option<usize>,
}

/// Where a search stands. Its offsets count from `base`.
pub struct Search<M: Streamed> {
    pub base: u64,
    /// The end of the text when an attempt was last given up, or zero.
    lost_until: usize,
    marks: M::Marks,
    position: Position,
    threads: M::Threads,
    /// Those of the last match.
    pub slots: M::Bounds,
}

impl<M: Streamed> Search<M> {
    const FAST_PATH: Option<&'static FastPath> = M::STREAMER.fast_path.as_ref();

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new() -> Self {
        Search {
            base: 0,
            lost_until: 0,
            marks: M::NO_MARKS,
            position: Position::new(0),
            threads: M::NO_THREADS,
            slots: M::NO_SLOTS,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn marks(&self) -> Marks {
        self.marks.as_ref().first().copied().unwrap_or(Marks::NEW)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mark(&mut self, change: impl FnOnce(&mut Marks)) {
        self.marks.as_mut().first_mut().map(change);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn alive(&mut self) -> impl Iterator<Item = &mut Thread> {
        self.threads.as_mut().iter_mut().take(self.position.threads.into())
    }

    /// No match starts before this. After an empty match it can be one past the text.
    #[inline]
    pub fn at(&self) -> usize {
        let starts = self.threads.as_ref().iter().take(self.position.threads.into()).map(|thread| thread.start);
        starts.fold(self.position.at.min(self.position.found()), usize::min)
    }

    /// Starts a new text at the offset `base`.
    pub fn reset(&mut self, base: u64) {
        (self.base, self.lost_until, self.marks, self.position) = (base, 0, M::NO_MARKS, Position::new(0));
    }

    /// How many of `len` bytes are no longer needed.
    pub fn spent(&self, len: usize) -> usize {
        self.at().saturating_sub(M::STREAMER.behind).min(len)
    }

    /// Whether the partial matcher has a match under way, so that it will read the next byte.
    pub fn is_busy(&self) -> bool {
        Self::FAST_PATH.is_none() || self.position.threads > 0 || self.position.found() != NOWHERE
    }

    /// Moves on to a text that starts `count` bytes later.
    pub fn drop_front(&mut self, count: usize) {
        (self.base, self.position.at) = (self.base + count as u64, self.position.at - count);
        self.lost_until = self.lost_until.saturating_sub(count);
        let shifted = |offset: usize| if offset == NOWHERE { NOWHERE } else { offset - count };
        self.mark(|marks| {
            marks.last_end = if marks.last_end < count { NOWHERE } else { shifted(marks.last_end) };
            (marks.quiet_until, marks.paid_until) =
                (marks.quiet_until.saturating_sub(count), marks.paid_until.saturating_sub(count));
        });
        self.position.set_found(shifted(self.position.found()));
        self.alive().for_each(|thread| thread.start = shifted(thread.start));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restart_at(&mut self, at: usize) {
        self.position = Position::new(at);
        self.set_quiet(self.marks().quiet_until.min(at));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_quiet(&mut self, until: usize) {
        self.mark(|marks| marks.quiet_until = until);
    }

    /// Gives up the earliest attempt, which fills a buffer of `len` bytes. It says whether that begins a new overlong stretch.
    ///
    /// The attempt's threads are kept, as lost ones that need no text. So the tail of an overlong number is not taken for a
    /// number: each later attempt meets a lost thread in its own state, and is dropped as it would be in the whole text.
    pub fn give_up(&mut self, len: usize) -> Option<u64> {
        let (start, mut has_threads) = (self.at(), false);
        self.set_quiet(0);
        for thread in self.alive().filter(|thread| thread.start == start) {
            (thread.start, has_threads) = (NOWHERE, true);
        }
        let has_match = self.position.found() == start;
        if has_match {
            self.position.set_found(NOWHERE);
        }
        if !has_threads && (M::STREAMER.dfa.is_none() || Self::FAST_PATH.is_some()) {
            // An assertion or a character is waiting for more than fits. If that is a lost thread's, a match behind it gets a search of
            // its own.
            self.restart_at(start + usize::from(!has_match));
            if has_match {
                return None;
            }
        }
        (start >= core::mem::replace(&mut self.lost_until, len)).then(|| self.base + start as u64)
    }

    /// Whether an attempt that was given up is still under way.
    #[cfg(feature = "std")]
    pub fn has_lost(&mut self) -> bool {
        self.alive().any(|thread| thread.start == NOWHERE)
    }

    /// Follows the lost threads to the end of `hay`. No match that ends beside them is reported.
    #[cfg(feature = "std")]
    pub fn follow_lost(&mut self, hay: &[u8]) {
        let found = self.position.found();
        self.alive().filter(|thread| thread.start == found).for_each(|thread| thread.start = NOWHERE);
        self.position.set_found(NOWHERE);
        self.position.loses_matches = true;
        self.run_partial_matcher(hay, Ending::Open { slack: 0 }, 0);
        self.position.loses_matches = false;
    }

    /// A pass over `hay`, of which at least `seen` bytes count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass<'h>(&self, hay: &'h [u8], seen: usize, ending: Ending) -> Pass<'h, M> {
        let (unread, fresh) =
            (hay.len().saturating_sub(self.position.at), hay.len().saturating_sub(self.marks().paid_until));
        let reader = match ending {
            Ending::Closed if size_of::<M::Cursors>() > 0 => Reader::Ordinary,
            _ if Self::FAST_PATH.is_none() => Reader::Partial,
            _ if fresh < unread / REREADS => Reader::PartialUntilMatch,
            _ => Reader::PartialUntilIdle,
        };
        let patience = hay.len().saturating_mul(REREADS);
        Pass { hay, seen, ending, reader, cursors: M::NO_CURSORS, longest_wait: usize::MAX, patience, frontier: None }
    }

    /// Whether `hay` can go unread for now, because it has no new byte that a match can end with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn can_wait(&mut self, hay: &[u8], ending: Ending) -> bool {
        let (Some(fast_path), Ending::Open { slack }) = (Self::FAST_PATH, ending) else { return false };
        let quiet_until = self.marks().quiet_until;
        if quiet_until == hay.len() && !hay.is_empty() {
            return true;
        }
        let Some(may_end) = fast_path.may_end else { return false };
        let can_wait = hay.len() - self.spent(hay.len()) <= slack && !may_end(hay, quiet_until.min(hay.len()));
        if can_wait {
            self.set_quiet(hay.len());
        }
        can_wait
    }

    /// See `partial::step_alone`. With a fast path, `can_wait` is cheaper still.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step_alone(&mut self, hay: &[u8], byte: u8) -> bool {
        let dfa = M::STREAMER.dfa.filter(|_| Self::FAST_PATH.is_none() && M::STREAMER.min_len > 0);
        dfa.is_some_and(|dfa| partial::step_alone(dfa, hay, byte, &mut self.position, self.threads.as_mut()))
    }

    /// The rule of the next final match, whose groups it leaves in `slots`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&mut self, pass: &mut Pass<M>) -> Option<usize> {
        let hay = pass.hay;
        while self.position.at <= hay.len() || self.position.found() != NOWHERE {
            if self.can_wait(hay, pass.ending) {
                pass.seen = hay.len();
                return None;
            }
            let mut input = Input { origin: self.marks().last_end, ..Input::new(hay, self.at()) };
            if pass.reader != Reader::Ordinary {
                match self.match_partially(pass) {
                    Verdict::Match(start) => input = Input { hay: up_to(hay, pass.seen), ..input.only_at(start) },
                    Verdict::Idle if Self::FAST_PATH.is_some() => {
                        (input.from, pass.reader) = (self.at(), Reader::Ordinary)
                    }
                    _ => break,
                }
                pass.cursors = M::NO_CURSORS;
            }

            let found = M::search(input, pass.cursors.as_mut(), self.slots.as_mut());
            if let (Some(fast_path), Reader::Ordinary, Ending::Open { slack }) =
                (Self::FAST_PATH, pass.reader, pass.ending)
            {
                if !self.is_final(found, fast_path, pass) {
                    // A final match is also one in the text so far. With none that could be final, the partial matcher could only save room.
                    if found.is_none_or(|found| fast_path.waits && found.end == hay.len())
                        && hay.len() - self.spent(hay.len()) <= slack
                    {
                        break;
                    }
                    pass.reader = Reader::Partial;
                    continue;
                }
            }
            // Only at the end of the text can there be none.
            let RuleMatch { rule, attempt, start, end } = found?;
            let wait = self.position.at.saturating_sub(end);
            if wait > pass.longest_wait {
                let Some(patience) = pass.patience.checked_sub(wait) else {
                    self.restart_at(attempt);
                    return None;
                };
                pass.patience = patience;
            }
            // An empty match where the last one ended is passed over.
            let is_repeat = M::STREAMER.min_len == 0 && self.marks().has_matched && self.marks().last_end == end;
            self.mark(|marks| (marks.last_end, marks.has_matched, marks.quiet_until) = (end, true, end));
            self.restart_at(end + usize::from(is_repeat));
            if pass.reader == Reader::PartialUntilMatch {
                pass.reader = Reader::PartialUntilIdle;
            }
            if !is_repeat {
                set(self.slots.as_mut(), 0, start);
                set(self.slots.as_mut(), 1, end);
                return Some(rule);
            }
        }
        self.set_quiet(pass.seen);
        None
    }

    /// Whether what the ordinary search has `found` is a final match. If not, the search moves on to the frontier.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_final(&mut self, found: Option<RuleMatch>, fast_path: &FastPath, pass: &mut Pass<M>) -> bool {
        // No match is decided before the end of the one that the text so far has.
        let undecided_until =
            found.map_or(pass.hay.len(), |found| pass.hay.len().min(found.end + usize::from(fast_path.waits)));
        if undecided_until > pass.seen {
            (pass.seen, pass.frontier) = (undecided_until, None);
        }
        self.mark(|marks| marks.paid_until = pass.seen);
        if found.is_some_and(|found| fast_path.margin.is_some_and(|margin| pass.seen - found.end >= margin)) {
            return true;
        }
        let frontier = *pass.frontier.get_or_insert_with(|| (fast_path.frontier)(pass.hay, self.at(), pass.seen));
        let is_final = found.is_some_and(|found| found.attempt < frontier);
        if !is_final {
            self.restart_at(self.at().max(frontier));
        }
        is_final
    }

    /// Runs the partial matcher. With `Reader::PartialUntilIdle`, it stops where the ordinary search could take over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn match_partially(&mut self, pass: &Pass<M>) -> Verdict {
        let (hay, may_hand_over) = (up_to(pass.hay, pass.seen), pass.reader == Reader::PartialUntilIdle);
        let idle_before = pass.hay.len().saturating_sub(if may_hand_over { WORTH_FAST_PATH } else { 0 });
        loop {
            if let Some(fast_path) = Self::FAST_PATH.filter(|_| !self.is_busy()) {
                if may_hand_over && self.position.at < idle_before {
                    return Verdict::Idle;
                }
                self.position.at = (fast_path.skip)(hay, self.position.at);
            }
            match self.run_partial_matcher(hay, pass.ending, if Self::FAST_PATH.is_some() { idle_before } else { 0 }) {
                Verdict::HeldByLost(start) => self.restart_at(start),
                Verdict::Idle if Self::FAST_PATH.is_some() => {}
                verdict => return verdict,
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_partial_matcher(&mut self, hay: &[u8], ending: Ending, idle_before: usize) -> Verdict {
        let input = Input { origin: self.marks().last_end, ..Input::new(hay, 0) };
        let (position, threads) = (&mut self.position, self.threads.as_mut());
        match M::STREAMER.dfa {
            Some(dfa) => partial::run(
                dfa,
                hay,
                ending == Ending::Closed,
                M::STREAMER.min_len == 0,
                idle_before,
                position,
                threads,
            ),
            None => NfaMatcher::<M> { pattern: PhantomData, input, goal: Goal::Search { idle_before } }
                .run(position, threads),
        }
    }
}
