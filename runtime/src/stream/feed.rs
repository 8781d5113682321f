//! Pushing whole chunks through a stream. It is the search that `pull` runs, but it need not stop at each match, so a large
//! chunk is searched where it lies.

use super::fast_path::Pass;
use super::found::{BufferFull, Cause, StreamMatch};
use super::partial::Ending;
use super::search::Search;
use super::{Stream, Streamable};
use crate::captures::Captures;
use crate::text::up_to;

/// The least that is copied from a chunk at a time, until the search can go on in the chunk itself.
const SEAM: usize = 64;
/// A chunk up to this long is copied whole if it fits, which takes one search in place of two.
const SMALL_CHUNK: usize = 512;

/// What a search tells.
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(super) enum Event<'e, P: Streamable> {
    /// The text before this offset in the stream may be part of a match that was given up.
    Lost(u64),
    Match(StreamMatch<'e, P>),
    /// No later match starts in this text, which has that offset in the stream.
    Settled(u64, &'e [u8]),
}

/// For a `callback` that takes the start and the groups of each match.
pub(super) fn matches<P: Streamable>(mut callback: impl FnMut(u64, &Captures<'_, [u8]>)) -> impl FnMut(Event<P>) {
    move |event| {
        if let Event::Match(found) = event {
            callback(found.start(), &found.captures());
        }
    }
}

/// Reports every match in `text` that is final. See `Pass` for `slack` and `longest_wait`.
pub(super) fn drain<P: Streamable>(
    search: &mut Search<P::Matcher>,
    text: &[u8],
    ending: Ending,
    slack: usize,
    longest_wait: usize,
    tell: &mut dyn FnMut(Event<P>),
) {
    let (mut pass, has_lost) =
        (Pass::new(search, text, text.len(), ending, slack), search.lost_end() > 0 || search.has_lost());
    pass.longest_wait = longest_wait;
    loop {
        let rule = pass.next(search);
        if has_lost {
            tell(Event::Lost(search.base + search.lost_end() as u64));
        }
        let Some(rule) = rule else { break };
        tell(Event::Match(StreamMatch::new(text, search, rule)));
    }
    tell(Event::Settled(search.base, if ending == Ending::Closed { text } else { up_to(text, search.settled()) }));
}

impl<P: Streamable, B: AsMut<[u8]>> Stream<'_, P, B> {
    /// Takes the next bytes, and calls `callback` for each match that they make final.
    ///
    /// It is given the match's offset in the stream. The offsets of the captures are in some piece of the
    /// stream, so only their distances from `captures.get_match().start()` mean anything.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!(r"T=(\d+)\r\n", stream).stream([0; 16]);
    /// let mut seen = Vec::new();
    /// for chunk in [&b"noise T=12"[..], b"40\r", b"\n"] {
    ///     stream.feed(chunk, |start, captures| seen.push((start, captures[1].to_vec()))).unwrap();
    /// }
    /// assert_eq!(seen, [(6, b"1240".to_vec())]);
    /// ```
    ///
    /// # Errors
    ///
    /// If what is undecided outgrows the buffer, or the buffer can never work. To go on with true offsets,
    /// [`pull`](Self::pull) from the rest of the chunk.
    #[inline]
    pub fn feed(&mut self, chunk: &[u8], callback: impl FnMut(u64, &Captures<'_, [u8]>)) -> Result<(), BufferFull> {
        let slack = self.buffer.as_mut().len() / 2;
        self.take(chunk, slack, &mut matches(callback))
    }

    /// [`feed`](Self::feed), with all that [`pull`](Self::pull) tells of each match: its rule, its groups and its value. End the text
    /// with [`pull_end`](Self::pull_end).
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex_set!([r"OK\r\n", r"ERROR\r\n"], stream).stream([0; 16]);
    /// let mut rules = Vec::new();
    /// stream.feed_matches(b"ERROR\r\nOK\r\n", |found| rules.push(found.rule())).unwrap();
    /// assert_eq!(rules, [1, 0]);
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `feed`.
    #[inline]
    pub fn feed_matches(
        &mut self,
        chunk: &[u8],
        mut callback: impl FnMut(StreamMatch<'_, P>),
    ) -> Result<(), BufferFull> {
        let slack = self.buffer.as_mut().len() / 2;
        self.take(chunk, slack, &mut |event| {
            if let Event::Match(found) = event {
                callback(found)
            }
        })
    }

    /// Ends the text, calls `callback` for the matches that were waiting for that, and starts afresh.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!(r"\d+", stream).stream([0; 8]);
    /// stream.feed(b"cone 10", |_, _| unreachable!()).unwrap();
    /// stream.finish(|start, captures| assert_eq!((start, &captures[0]), (5, &b"10"[..])));
    /// ```
    pub fn finish(&mut self, callback: impl FnMut(u64, &Captures<'_, [u8]>)) {
        self.close(&mut matches(callback));
    }

    pub(super) fn close(&mut self, tell: &mut dyn FnMut(Event<P>)) {
        drain::<P>(&mut self.search, up_to(self.buffer.as_mut(), self.len), Ending::Closed, 0, usize::MAX, tell);
        self.restart(0);
    }

    /// See `Pass` for `slack`.
    pub(super) fn take(
        &mut self,
        chunk: &[u8],
        slack: usize,
        tell: &mut dyn FnMut(Event<P>),
    ) -> Result<(), BufferFull> {
        (self.last_rule, self.is_drained, self.storable) = (None, false, 0);
        let (capacity, mut taken) = (self.buffer.as_mut().len(), 0);
        if self.can_never_work() {
            self.skip(chunk.len());
            return Err(BufferFull { taken: chunk.len(), cause: Cause::BufferCanNeverWork });
        }
        let is_copied = !Self::IS_FAST || chunk.len() <= SMALL_CHUNK.min(capacity - self.len);
        loop {
            let spent = self.search.spent(self.len);
            let needed = self.len - spent;
            if !is_copied && needed <= taken && taken < chunk.len() && !self.search.has_lost() {
                self.search.drop_front(spent);
                return self.take_in_place(chunk, taken - needed, slack, tell);
            }
            let rest = chunk.get(taken..).unwrap_or_default();
            let count = self.copy_in(if is_copied { rest } else { up_to(rest, needed.max(SEAM)) });
            if count == 0 && !rest.is_empty() {
                return Err(BufferFull { taken, cause: Cause::MatchTooLong });
            }
            (self.len, taken) = (self.len + count, taken + count);
            let text = up_to(self.buffer.as_mut(), self.len);
            if !self.search.can_wait(text, slack) {
                drain::<P>(&mut self.search, text, Ending::Open, slack, usize::MAX, tell);
            }
            if taken == chunk.len() {
                return Ok(());
            }
        }
    }
}
