//! A layer over `search` for large chunks. A stream with no `FastPath`, as with `optimize = size`, uses none of it.
//!
//! The ordinary search is much faster than the partial matcher, but takes the end of the text so far for the end of all. So its
//! match only counts where `FastPath` shows that it is final. It only runs where the core has no attempt alive, and it hands back
//! an offset before which all attempts have failed, so the core's invariant holds throughout.

use super::feed::{Event, drain};
use super::found::{BufferFull, Cause};
use super::partial::{Ending, NOWHERE, Verdict};
use super::search::Search;
use super::streamer::{FastPath, RuleMatch, Streamed};
use super::{Stream, Streamable};
use crate::engine::input::Input;
use crate::text::up_to;

/// With less unread text than this, the ordinary search does not repay starting it.
const WORTH_FAST_PATH: usize = 8;
/// So many bytes may be read again for each new one. That keeps the search linear however the chunks are cut.
const REREADS: usize = 8;
/// How much `pull` first copies ahead. What lies after a match is copied again, so it starts small.
const FIRST_PORTION: usize = 256;

/// Which engine reads the text next.
#[derive(Clone, Copy, PartialEq)]
enum Reader {
    /// The core, until it has a match. The bytes that are new do not pay for an ordinary search.
    CoreUntilMatch,
    /// The core, until no match is under way.
    CoreUntilIdle,
    /// The ordinary search, for as long as its matches are known to be final.
    Ordinary,
    /// The core, to the end of the text.
    Core,
}

/// What the searches of one piece of text share.
pub struct Pass<'h, M: Streamed> {
    hay: &'h [u8],
    /// What has been reported depends only on the text before this. It grows over text in which no match is decided, so for a
    /// caller that starts it low, it ends just after the byte that decides a match.
    seen: usize,
    ending: Ending,
    /// So many bytes may be kept without making sure that they are still needed.
    slack: usize,
    reader: Reader,
    cursors: M::Cursors,
    /// A match that waits for more bytes than this, which are then read again, uses up `rereads`. With none left, the pass ends.
    pub longest_wait: usize,
    rereads: usize,
    /// No attempt from before this offset reaches `seen`.
    frontier: Option<usize>,
}

impl<M: Streamed> Search<M> {
    /// Whether the core has an attempt alive, so that it will read the next byte.
    fn is_busy(&self) -> bool {
        self.position.threads > 0 || self.position.found() != NOWHERE || self.has_lost()
    }

    /// Whether `hay` can go unread for now, because it has no new byte that a match can end with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn can_wait(&mut self, hay: &[u8], slack: usize) -> bool {
        if M::STREAMER.fast_path.is_none() || self.has_lost() {
            return false;
        }
        let quiet_until = self.marks().quiet_until;
        if quiet_until == hay.len() && !hay.is_empty() {
            return true;
        }
        let Some(may_end) = M::STREAMER.may_end else { return false };
        let can_wait = hay.len() - self.spent(hay.len()) <= slack && !may_end(hay, quiet_until.min(hay.len()));
        if can_wait {
            self.mark(|marks| marks.quiet_until = hay.len());
        }
        can_wait
    }
}

impl<'h, M: Streamed> Pass<'h, M> {
    /// A pass over `hay`, of which at least `seen` bytes count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(search: &Search<M>, hay: &'h [u8], seen: usize, ending: Ending, slack: usize) -> Self {
        let (unread, fresh) =
            (hay.len().saturating_sub(search.position.at), hay.len().saturating_sub(search.marks().paid_until));
        let reader = match ending {
            Ending::Closed => Reader::Ordinary,
            Ending::Open if fresh < unread / REREADS => Reader::CoreUntilMatch,
            Ending::Open => Reader::CoreUntilIdle,
        };
        let (cursors, rereads) = (M::NO_CURSORS, hay.len().saturating_mul(REREADS));
        Pass { hay, seen, ending, slack, reader, cursors, longest_wait: usize::MAX, rereads, frontier: None }
    }

    /// `Search::next`, by whichever engine is faster.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&mut self, search: &mut Search<M>) -> Option<usize> {
        let (hay, is_open) = (self.hay, self.ending == Ending::Open);
        let Some(fast_path) = M::STREAMER.fast_path.as_ref().filter(|_| !search.has_lost()) else {
            return search.next(hay, self.ending);
        };
        while search.at() <= hay.len() {
            if is_open && search.can_wait(hay, self.slack) {
                self.seen = hay.len();
                return None;
            }
            let mut input = Input { origin: search.marks().last_end, ..Input::new(hay, search.at()) };
            if self.reader != Reader::Ordinary {
                match self.run_core(search, fast_path) {
                    Verdict::Match => input = Input { hay: up_to(hay, self.seen), ..input.only_at(search.at()) },
                    Verdict::Idle => (input.from, self.reader) = (search.at(), Reader::Ordinary),
                    _ => break,
                }
                self.cursors = M::NO_CURSORS;
            }
            let found = M::search(input, self.cursors.as_mut(), search.slots.as_mut());
            if self.reader == Reader::Ordinary && is_open && !self.is_final(search, found, fast_path) {
                // A final match is also one in the text so far. With none that could be final, the core could only save room.
                if found.is_none_or(|found| fast_path.waits && found.end == hay.len())
                    && hay.len() - search.spent(hay.len()) <= self.slack
                {
                    break;
                }
                self.reader = Reader::Core;
                continue;
            }
            // Only at the end of the text can there be none.
            let found = found?;
            let wait = search.position.at.saturating_sub(found.end);
            if wait > self.longest_wait {
                let Some(rereads) = self.rereads.checked_sub(wait) else {
                    search.restart_at(found.attempt);
                    return None;
                };
                self.rereads = rereads;
            }
            if self.reader == Reader::CoreUntilMatch {
                self.reader = Reader::CoreUntilIdle;
            }
            if let Some(rule) = search.conclude(found) {
                return Some(rule);
            }
        }
        search.mark(|marks| marks.quiet_until = self.seen);
        None
    }

    /// Whether what the ordinary search has `found` is a final match. If not, the search moves on to the frontier.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_final(&mut self, search: &mut Search<M>, found: Option<RuleMatch>, fast_path: &FastPath) -> bool {
        // No match is decided before the end of the one that the text so far has.
        let len = self.hay.len();
        let undecided_until = found.map_or(len, |found| len.min(found.end + usize::from(fast_path.waits)));
        if undecided_until > self.seen {
            (self.seen, self.frontier) = (undecided_until, None);
        }
        search.mark(|marks| marks.paid_until = self.seen);
        if found.is_some_and(|found| fast_path.margin.is_some_and(|margin| self.seen - found.end >= margin)) {
            return true;
        }
        let frontier = *self.frontier.get_or_insert_with(|| (fast_path.frontier)(self.hay, search.at(), self.seen));
        let is_final = found.is_some_and(|found| found.attempt < frontier);
        if !is_final {
            search.restart_at(search.at().max(frontier));
        }
        is_final
    }

    /// With `Reader::CoreUntilIdle`, it stops where the ordinary search could take over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_core(&self, search: &mut Search<M>, fast_path: &FastPath) -> Verdict {
        let (hay, may_hand_over) = (up_to(self.hay, self.seen), self.reader == Reader::CoreUntilIdle);
        let idle_before = self.hay.len().saturating_sub(if may_hand_over { WORTH_FAST_PATH } else { 0 });
        loop {
            if !search.is_busy() {
                if may_hand_over && search.position.at < idle_before {
                    return Verdict::Idle;
                }
                search.position.at = (fast_path.skip)(hay, search.position.at);
            }
            match search.advance(hay, Ending::Open, idle_before) {
                Verdict::Idle => {}
                verdict => return verdict,
            }
        }
    }
}

impl<P: Streamable, B: AsMut<[u8]>> Stream<'_, P, B> {
    /// `take_bytes`, with portions of `rest` copied ahead. They are only taken as far as they are seen.
    pub(super) fn take_portions(&mut self, rest: &mut &[u8]) -> Option<usize> {
        let (mut ahead, mut portion, slack) = (0, FIRST_PORTION, self.buffer.as_mut().len() / 2);
        loop {
            let hay = up_to(self.buffer.as_mut(), self.len + ahead);
            let (mut decided, mut seen) = (None, hay.len());
            if !core::mem::take(&mut self.is_drained) && !self.search.can_wait(hay, slack) {
                let mut pass = Pass::new(&self.search, hay, self.len + ahead.min(1), Ending::Open, slack);
                (decided, seen) = (pass.next(&mut self.search), pass.seen);
            }
            (*rest, self.len) = (rest.get(seen - self.len..).unwrap_or_default(), seen);
            if decided.is_some() || rest.is_empty() {
                self.is_drained = decided.is_none();
                return decided;
            }
            ahead = self.copy_in(up_to(rest, if self.search.is_busy() { 1 } else { portion }));
            portion = portion.saturating_mul(2);
            if ahead == 0 {
                return None;
            }
        }
    }

    /// Searches the chunk itself, once all that is needed lies in it, from `from` on.
    pub(super) fn take_in_place(
        &mut self,
        chunk: &[u8],
        from: usize,
        slack: usize,
        tell: &mut dyn FnMut(Event<P>),
    ) -> Result<(), BufferFull> {
        let text = chunk.get(from..).unwrap_or_default();
        // A chunk can be any length, so only the size of the buffer bounds how much of it is read again for each match.
        drain::<P>(&mut self.search, text, Ending::Open, slack, self.buffer.as_mut().len(), tell);
        let spent = self.search.spent(text.len());
        self.search.drop_front(spent);
        self.len = 0;
        self.len = self.copy_in(text.get(spent..).unwrap_or_default());
        if spent + self.len == text.len() {
            return Ok(());
        }
        self.search.restart_at(self.search.at());
        Err(BufferFull { taken: from + spent + self.len, cause: Cause::MatchTooLong })
    }
}
