//! The search over whatever part of a stream is at hand, in the buffer or in a chunk.

use core::marker::PhantomData;

use super::streamer::Streamed;
use super::watcher::{Goal, Verdict, Watch, Watcher};
use crate::engine::cursor::Cursor;
use crate::engine::input::Input;
use crate::groups::{Array, Storage};
use crate::pattern::fill;
use crate::{Captures, bytes};

/// With less unread text than this, the ordinary search does not repay starting it.
const WORTH_HURRYING: usize = 48;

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

/// Where a search stands. Its places count from `base`, and one that lies before that is `usize::MAX`.
pub struct Search<P: Streamed> {
    pub base: u64,
    /// No match starts before this. After an empty match it can be one past the text.
    pub at: usize,
    origin: usize,
    last_end: usize,
    watch: Watch,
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
            watch: Watch { at: 0, threads: 0, found: None },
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
        let moved = |place: usize| if place == usize::MAX || place < count { usize::MAX } else { place - count };
        (self.base, self.origin, self.last_end) = (self.base + count as u64, moved(self.origin), moved(self.last_end));
        (self.at, self.watch.at) = (self.at - count, self.watch.at - count);
        let starts = self.threads.as_mut().iter_mut().take(self.watch.threads).map(|[_, start]| start);
        starts.chain(self.watch.found.as_mut().map(|found| &mut found.start)).for_each(|start| *start -= count);
    }

    pub fn restart_at(&mut self, at: usize) {
        (self.at, self.watch) = (at, Watch { at, threads: 0, found: None });
    }

    /// Runs the watcher. It stops early where the ordinary search could take over, if it `may_hurry`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn watch(&mut self, hay: &[u8], may_hurry: bool) -> Verdict {
        let input = Input { origin: self.origin, ..Input::new(hay, 0) };
        let idle_before = if P::STREAMER.hurry.is_some() {
            hay.len().saturating_sub(if may_hurry { WORTH_HURRYING } else { 0 })
        } else {
            0
        };
        let verdict = loop {
            if let (Some(hurry), 0, None) = (&P::STREAMER.hurry, self.watch.threads, self.watch.found) {
                if may_hurry && self.watch.at < idle_before {
                    break Verdict::Idle;
                }
                self.watch.at = (hurry.skip)(hay, self.watch.at);
            }
            let verdict = Watcher::<P> { pattern: PhantomData, input, goal: Goal::Search { idle_before } }
                .run(&mut self.watch, self.threads.as_mut());
            if P::STREAMER.hurry.is_none() || !matches!(verdict, Verdict::Idle) {
                break verdict;
            }
        };
        let first = self.threads.as_mut().first().filter(|_| self.watch.threads > 0).map(|[_, start]| *start);
        self.at = first.or(self.watch.found.map(|found| found.start)).unwrap_or(self.watch.at);
        verdict
    }

    /// Reports every match in `hay` that is final.
    pub fn advance(&mut self, pattern: &P, hay: &[u8], ending: Ending, tell: &mut dyn FnMut(Event)) {
        let (mut cursor, hurry) = (Cursor::new(), P::STREAMER.hurry.as_ref());
        // The ordinary search reads all that is unwatched, which the fresh bytes or a match must pay for.
        let mut is_paid =
            matches!(ending, Ending::Open { fresh, .. } if fresh >= hay.len().saturating_sub(self.watch.at) / 4);
        let (mut hurries, mut has_hurried, mut frontier) = (ending == Ending::Closed, false, None);
        while self.at <= hay.len() {
            let mut input = Input { origin: self.origin, ..Input::new(hay, self.at) };
            if !hurries {
                match self.watch(hay, is_paid && !has_hurried) {
                    Verdict::Match(start) => (input, is_paid) = (input.only_at(start), true),
                    Verdict::Idle if hurry.is_some() => {
                        (input.from, hurries, has_hurried, cursor) = (self.at, true, true, Cursor::new())
                    }
                    _ => break,
                }
            }
            let mut slots = P::Slots::BLANK;
            let span = fill(pattern, input, &mut cursor, slots.as_mut()).span();
            if let (Some(hurry), true, Ending::Open { capacity, .. }) = (hurry, hurries, ending) {
                let mut frontier = || *frontier.get_or_insert_with(|| (hurry.frontier)(hay, input.from, hay.len()));
                if !span.is_some_and(|span| {
                    hurry.margin.is_some_and(|margin| hay.len() - span.end >= margin) || span.start < frontier()
                }) {
                    // With `\K`, the attempt may have begun well before the match.
                    self.restart_at(if span.is_some() && P::PROGRAM.reads_slots {
                        self.at
                    } else {
                        self.at.max(frontier())
                    });
                    // A final match is also one in the text so far. With none, the watcher could only save room.
                    if span.is_none() && hay.len() - self.spent(hay.len()) <= capacity / 4 {
                        break;
                    }
                    (hurries, cursor) = (false, Cursor::new());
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
