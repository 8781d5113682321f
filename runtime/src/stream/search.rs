//! The search over whatever part of a stream is at hand, in the buffer or in a chunk.

use core::marker::PhantomData;

use super::partial::{Goal, PartialMatcher, Position, Verdict};
use super::streamer::Streamed;
use crate::bytes;
use crate::captures::Captures;
use crate::engine::cursor::Cursor;
use crate::engine::input::Input;
use crate::groups::{Array, Storage};
use crate::pattern::fill;

/// With less unread text than this, the ordinary search does not repay starting it.
const WORTH_FAST_PATH: usize = 48;

/// What a search tells, with the offset in the stream of the text at hand.
pub enum Event<'e> {
    Match(u64, &'e bytes::Captures<'e>),
    /// No later match starts in this text.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    Settled(u64, &'e [u8]),
}

/// Whether more text can follow.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// So many bytes have just come, and the buffer holds so many.
    Open {
        fresh: usize,
        capacity: usize,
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

/// Where a search stands. Its offsets count from `base`, and one that lies before that is `usize::MAX`.
pub struct Search<P: Streamed> {
    pub base: u64,
    /// No match starts before this. After an empty match it can be one past the text.
    pub at: usize,
    origin: usize,
    last_end: usize,
    position: Position,
    threads: P::Threads,
}

impl<P: Streamed> Search<P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new() -> Self {
        Search {
            base: 0,
            at: 0,
            origin: 0,
            last_end: usize::MAX,
            position: Position { at: 0, threads: 0, found: None },
            threads: P::NO_THREADS,
        }
    }

    pub fn reset(&mut self) {
        (self.base, self.origin, self.last_end) = (0, 0, usize::MAX);
        self.restart_at(0);
    }

    /// How many of `len` bytes are no longer needed.
    pub fn spent(&self, len: usize) -> usize {
        self.at.saturating_sub(P::STREAMER.behind).min(len)
    }

    /// Moves on to a text that starts `count` bytes later.
    pub fn drop_front(&mut self, count: usize) {
        let moved = |offset: usize| if offset == usize::MAX || offset < count { usize::MAX } else { offset - count };
        (self.base, self.origin, self.last_end) = (self.base + count as u64, moved(self.origin), moved(self.last_end));
        (self.at, self.position.at) = (self.at - count, self.position.at - count);
        let starts = self.threads.as_mut().iter_mut().take(self.position.threads).map(|thread| &mut thread.start);
        starts.chain(self.position.found.as_mut().map(|found| &mut found.start)).for_each(|start| *start -= count);
    }

    pub fn restart_at(&mut self, at: usize) {
        (self.at, self.position) = (at, Position { at, threads: 0, found: None });
    }

    /// Runs the partial matcher. It stops early where the ordinary search could take over, if it `may_hand_over`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn match_partially(&mut self, hay: &[u8], may_hand_over: bool) -> Verdict {
        let input = Input { origin: self.origin, ..Input::new(hay, 0) };
        let idle_before = if P::STREAMER.fast_path.is_some() {
            hay.len().saturating_sub(if may_hand_over { WORTH_FAST_PATH } else { 0 })
        } else {
            0
        };
        let verdict = loop {
            if let (Some(fast_path), 0, None) = (&P::STREAMER.fast_path, self.position.threads, self.position.found) {
                if may_hand_over && self.position.at < idle_before {
                    break Verdict::Idle;
                }
                self.position.at = (fast_path.skip)(hay, self.position.at);
            }
            let verdict = PartialMatcher::<P> { pattern: PhantomData, input, goal: Goal::Search { idle_before } }
                .run(&mut self.position, self.threads.as_mut());
            if P::STREAMER.fast_path.is_none() || !matches!(verdict, Verdict::Idle) {
                break verdict;
            }
        };
        let first = self.threads.as_mut().first().filter(|_| self.position.threads > 0).map(|thread| thread.start);
        self.at = first.or(self.position.found.map(|found| found.start)).unwrap_or(self.position.at);
        verdict
    }

    /// Reports every match in `hay` that is final.
    pub fn advance(&mut self, pattern: &P, hay: &[u8], ending: Ending, tell: &mut dyn FnMut(Event)) {
        let (mut cursor, fast_path) = (Cursor::new(), P::STREAMER.fast_path.as_ref());
        let mut reader = match ending {
            Ending::Closed => Reader::Ordinary,
            Ending::Open { fresh, .. } if fresh < hay.len().saturating_sub(self.position.at) / 4 => {
                Reader::PartialUntilMatch
            }
            Ending::Open { .. } => Reader::PartialUntilIdle,
        };
        let mut frontier = None;
        while self.at <= hay.len() {
            let mut input = Input { origin: self.origin, ..Input::new(hay, self.at) };
            if reader != Reader::Ordinary {
                match self.match_partially(hay, reader == Reader::PartialUntilIdle) {
                    Verdict::Match(start) => input = input.only_at(start),
                    Verdict::Idle if fast_path.is_some() => {
                        (input.from, reader, cursor) = (self.at, Reader::Ordinary, Cursor::new())
                    }
                    _ => break,
                }
                if reader == Reader::PartialUntilMatch {
                    reader = Reader::PartialUntilIdle;
                }
            }
            let mut slots = P::Slots::BLANK;
            let span = fill(pattern, input, &mut cursor, slots.as_mut()).span();
            if let (Some(fast_path), Reader::Ordinary, Ending::Open { capacity, .. }) = (fast_path, reader, ending) {
                let mut frontier = || *frontier.get_or_insert_with(|| (fast_path.frontier)(hay, input.from, hay.len()));
                if !span.is_some_and(|span| {
                    fast_path.margin.is_some_and(|margin| hay.len() - span.end >= margin) || span.start < frontier()
                }) {
                    // With `\K`, the attempt may have begun well before the match.
                    self.restart_at(if span.is_some() && P::PROGRAM.reads_slots {
                        self.at
                    } else {
                        self.at.max(frontier())
                    });
                    // A final match is also one in the text so far. With none, the partial matcher could only save room.
                    if span.is_none() && hay.len() - self.spent(hay.len()) <= capacity / 4 {
                        break;
                    }
                    (reader, cursor) = (Reader::Partial, Cursor::new());
                    continue;
                }
            }
            let Some(span) = span else {
                self.restart_at(hay.len() + 1);
                break;
            };
            let is_repeat = core::mem::replace(&mut self.last_end, span.end) == span.end;
            self.origin = span.end;
            self.restart_at(span.end + usize::from(is_repeat));
            if !is_repeat {
                tell(Event::Match(
                    self.base,
                    &Captures { haystack: hay, layout: P::PROGRAM.layout, slots: slots.as_slice() },
                ));
            }
        }
        tell(Event::Settled(self.base, hay.get(..self.at).unwrap_or(hay)));
    }
}
