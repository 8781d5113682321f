//! The search over whatever part of a stream is at hand, in the buffer or in a chunk.
//!
//! Two engines share the work. The partial matcher is exact but slow. The ordinary search is fast, but takes the end of the text
//! so far for the end of all, so its match only counts where `FastPath` shows that it is final.
//!
//! Invariant: every match that starts before `Search::at` has been reported, or lies in a stretch that was given up.

use core::marker::PhantomData;

use super::partial::{Goal, PartialMatcher, Position, Verdict};
use super::streamer::{FastPath, NOWHERE, RuleMatch, Streamed};
use crate::engine::cursor::Cursor;
use crate::engine::input::Input;
use crate::engine::slots::set;
use crate::engine::text::up_to;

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
pub struct Pass<'h> {
    hay: &'h [u8],
    /// What has been reported depends only on the text before this. It grows over text in which no match is decided, so for a
    /// caller that starts it low, it ends just after the byte that decides a match.
    pub seen: usize,
    ending: Ending,
    reader: Reader,
    cursor: Cursor,
    /// For the text before `seen`.
    frontier: Option<usize>,
}

/// Where a search stands. Its offsets count from `base`, and one that lies before that is `usize::MAX`.
pub struct Search<M: Streamed> {
    pub base: u64,
    /// No match starts before this. After an empty match it can be one past the text.
    pub at: usize,
    /// Where the last match ended. `\G` holds there, and at the start of the text before any match.
    last_end: usize,
    has_matched: bool,
    /// The end of the text when an attempt was last given up, or zero.
    lost_until: usize,
    /// For the fast path: no match that is still to be reported ends before this.
    quiet_until: usize,
    /// For the fast path: the end of the text when the ordinary search last ran.
    paid_until: usize,
    position: Position,
    threads: M::Threads,
    /// Those of the last match.
    pub slots: M::Bounds,
}

impl<M: Streamed> Search<M> {
    const FAST_PATH: Option<&'static FastPath> = M::STREAMER.fast_path.as_ref();
    const NEEDS_LAST_END: bool = M::STREAMER.has_origin || M::STREAMER.min_len == 0;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new() -> Self {
        Search {
            base: 0,
            at: 0,
            last_end: 0,
            has_matched: false,
            lost_until: 0,
            quiet_until: 0,
            paid_until: 0,
            position: Position { at: 0, threads: 0, found: NOWHERE },
            threads: M::NO_THREADS,
            slots: M::NO_SLOTS,
        }
    }

    /// Starts a new text at the offset `base`.
    pub fn reset(&mut self, base: u64) {
        (self.base, self.last_end, self.has_matched) = (base, 0, false);
        (self.lost_until, self.quiet_until, self.paid_until) = (0, 0, 0);
        self.restart_at(0);
    }

    /// How many of `len` bytes are no longer needed.
    pub fn spent(&self, len: usize) -> usize {
        self.at.saturating_sub(M::STREAMER.behind).min(len)
    }

    /// Whether the partial matcher has a match under way, so that it will read the next byte.
    pub fn is_busy(&self) -> bool {
        Self::FAST_PATH.is_none() || self.position.threads > 0 || self.position.found != NOWHERE
    }

    /// Moves on to a text that starts `count` bytes later.
    pub fn drop_front(&mut self, count: usize) {
        self.base += count as u64;
        if Self::NEEDS_LAST_END {
            self.last_end =
                if self.last_end == usize::MAX || self.last_end < count { usize::MAX } else { self.last_end - count };
        }
        (self.at, self.position.at) = (self.at - count, self.position.at - count);
        self.lost_until = self.lost_until.saturating_sub(count);
        if Self::FAST_PATH.is_some() {
            (self.quiet_until, self.paid_until) =
                (self.quiet_until.saturating_sub(count), self.paid_until.saturating_sub(count));
        }
        let shift = |start: &mut usize| *start -= if *start == NOWHERE { 0 } else { count };
        shift(&mut self.position.found);
        self.threads.as_mut().iter_mut().take(self.position.threads).for_each(|thread| shift(&mut thread.start));
    }

    pub fn restart_at(&mut self, at: usize) {
        (self.at, self.position) = (at, Position { at, threads: 0, found: NOWHERE });
        self.set_quiet(self.quiet_until.min(at));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_quiet(&mut self, until: usize) {
        if Self::FAST_PATH.is_some() {
            self.quiet_until = until;
        }
    }

    /// Gives up the earliest attempt, which fills a buffer of `len` bytes. It says whether that begins a new overlong stretch.
    ///
    /// The attempt's threads are kept, as *lost* ones that need no text. So the tail of an overlong number is not taken for a
    /// number: each later attempt meets a lost thread in its own state, and is dropped as it would be in the whole text.
    pub fn give_up(&mut self, len: usize) -> Option<u64> {
        let (start, mut has_threads) = (self.at, false);
        self.set_quiet(0);
        for thread in self.threads.as_mut().iter_mut().take(self.position.threads) {
            if thread.start == start {
                (thread.start, has_threads) = (NOWHERE, true);
            }
        }
        let has_match = self.position.found == start;
        if has_match {
            self.position.found = NOWHERE;
        }
        if !has_threads {
            // Either lost threads, which may never end, hold a match back, and it gets a search of its own. Or else an assertion or a
            // character at this offset is waiting for more than fits.
            self.restart_at(start + usize::from(!has_match));
            if has_match {
                return None;
            }
        }
        (start >= core::mem::replace(&mut self.lost_until, len)).then(|| self.base + start as u64)
    }

    /// A pass over `hay`, of which at least `seen` bytes count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass<'h>(&self, hay: &'h [u8], seen: usize, ending: Ending) -> Pass<'h> {
        let (unread, fresh) = (hay.len().saturating_sub(self.position.at), hay.len().saturating_sub(self.paid_until));
        let reader = match ending {
            Ending::Closed => Reader::Ordinary,
            Ending::Open { .. } if Self::FAST_PATH.is_none() => Reader::Partial,
            Ending::Open { .. } if fresh < unread / REREADS => Reader::PartialUntilMatch,
            Ending::Open { .. } => Reader::PartialUntilIdle,
        };
        Pass { hay, seen, ending, reader, cursor: Cursor::new(), frontier: None }
    }

    /// Whether `hay` can go unread for now, because it has no new byte that a match can end with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn can_wait(&mut self, hay: &[u8], ending: Ending) -> bool {
        if Self::FAST_PATH.is_some() && ending != Ending::Closed && self.quiet_until == hay.len() && !hay.is_empty() {
            return true;
        }
        let (Some(FastPath { may_end: Some(may_end), .. }), Ending::Open { slack }) = (Self::FAST_PATH, ending) else {
            return false;
        };
        let can_wait = hay.len() - self.spent(hay.len()) <= slack && !may_end(hay, self.quiet_until.min(hay.len()));
        if can_wait {
            self.quiet_until = hay.len();
        }
        can_wait
    }

    /// The rule of the next final match, whose groups it leaves in `slots`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&mut self, pass: &mut Pass) -> Option<usize> {
        let hay = pass.hay;
        while self.at <= hay.len() {
            if self.can_wait(hay, pass.ending) {
                pass.seen = hay.len();
                return None;
            }
            let mut input = Input { origin: self.last_end, ..Input::new(hay, self.at) };
            if pass.reader != Reader::Ordinary {
                match self.match_partially(pass) {
                    Verdict::Match(start) => input = Input { hay: up_to(hay, pass.seen), ..input.only_at(start) },
                    Verdict::Idle if Self::FAST_PATH.is_some() => {
                        (input.from, pass.reader) = (self.at, Reader::Ordinary)
                    }
                    _ => break,
                }
                pass.cursor = Cursor::new();
            }

            let found = M::search(input, &mut pass.cursor, self.slots.as_mut());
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
            let RuleMatch { rule, start, end, .. } = found?;
            // An empty match where the last one ended is passed over.
            let is_repeat = M::STREAMER.min_len == 0 && self.has_matched && self.last_end == end;
            if Self::NEEDS_LAST_END {
                (self.last_end, self.has_matched) = (end, true);
            }
            self.set_quiet(end);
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
    fn is_final(&mut self, found: Option<RuleMatch>, fast_path: &FastPath, pass: &mut Pass) -> bool {
        // No match is decided before the end of the one that the text so far has.
        let undecided_until =
            found.map_or(pass.hay.len(), |found| pass.hay.len().min(found.end + usize::from(fast_path.waits)));
        if undecided_until > pass.seen {
            (pass.seen, pass.frontier) = (undecided_until, None);
        }
        self.paid_until = pass.seen;
        if found.is_some_and(|found| fast_path.margin.is_some_and(|margin| pass.seen - found.end >= margin)) {
            return true;
        }
        let frontier = *pass.frontier.get_or_insert_with(|| (fast_path.frontier)(pass.hay, self.at, pass.seen));
        let is_final = found.is_some_and(|found| found.attempt < frontier);
        if !is_final {
            self.restart_at(self.at.max(frontier));
        }
        is_final
    }

    /// Runs the partial matcher. With `Reader::PartialUntilIdle`, it stops where the ordinary search could take over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn match_partially(&mut self, pass: &Pass) -> Verdict {
        let input = Input { origin: self.last_end, ..Input::new(up_to(pass.hay, pass.seen), 0) };
        let may_hand_over = pass.reader == Reader::PartialUntilIdle;
        let idle_before = pass.hay.len().saturating_sub(if may_hand_over { WORTH_FAST_PATH } else { 0 });
        let verdict = loop {
            if let Some(fast_path) = Self::FAST_PATH.filter(|_| !self.is_busy()) {
                if may_hand_over && self.position.at < idle_before {
                    break Verdict::Idle;
                }
                self.position.at = (fast_path.skip)(input.hay, self.position.at);
            }
            let goal = Goal::Search { idle_before: if Self::FAST_PATH.is_some() { idle_before } else { 0 } };
            let verdict = PartialMatcher::<M> { pattern: PhantomData, input, goal }
                .run(&mut self.position, self.threads.as_mut());
            if Self::FAST_PATH.is_none() || !matches!(verdict, Verdict::Idle) {
                break verdict;
            }
        };
        let starts = self.threads.as_mut().iter().take(self.position.threads).map(|thread| thread.start);
        self.at = starts.fold(self.position.at.min(self.position.found), usize::min);
        verdict
    }
}
