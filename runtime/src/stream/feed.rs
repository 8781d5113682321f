//! Pushing whole chunks through a stream. It is the search that `pull` runs, but it need not stop at each match, so a large
//! chunk is searched where it lies.

use super::found::{BufferFull, Cause, StreamMatch};
use super::search::{Ending, Search};
use super::streamer::Streamed;
use super::{Stream, Streamable};
use crate::captures::Captures;
use crate::text::up_to;

/// The least that is copied from a chunk at a time, until the search can go on in the chunk itself.
const SEAM: usize = 64;
/// A chunk up to this long is copied whole if it fits, which takes one search in place of two.
const SMALL_CHUNK: usize = 512;

/// What a search tells.
pub(super) enum Event<'e, P: Streamable> {
    Match(StreamMatch<'e, P>),
    /// No later match starts in this text, which has that offset in the stream.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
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

/// Reports every match in `text` that is final. See `Pass` for `longest_wait`.
pub(super) fn drain<P: Streamable>(
    search: &mut Search<P::Matcher>,
    text: &[u8],
    ending: Ending,
    longest_wait: usize,
    tell: &mut dyn FnMut(Event<P>),
) {
    let mut pass = search.pass(text, text.len(), ending);
    pass.longest_wait = longest_wait;
    while let Some(rule) = search.next(&mut pass) {
        tell(Event::Match(StreamMatch::new(text, search, rule)));
    }
    tell(Event::Settled(search.base, if ending == Ending::Closed { text } else { up_to(text, search.at()) }));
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
        drain::<P>(&mut self.search, up_to(self.buffer.as_mut(), self.len), Ending::Closed, usize::MAX, tell);
        self.reset();
    }

    /// See `Ending::Open` for `slack`.
    pub(super) fn take(
        &mut self,
        chunk: &[u8],
        slack: usize,
        tell: &mut dyn FnMut(Event<P>),
    ) -> Result<(), BufferFull> {
        (self.last_rule, self.is_drained) = (None, false);
        let (capacity, ending, mut taken) = (self.buffer.as_mut().len(), Ending::Open { slack }, 0);
        if capacity < P::Matcher::STREAMER.behind.max(1) {
            self.skip(chunk.len());
            return Err(BufferFull { taken: chunk.len(), cause: Cause::BufferCanNeverWork });
        }
        let is_copied = !Self::IS_FAST || chunk.len() <= SMALL_CHUNK.min(capacity - self.len);
        loop {
            let spent = self.search.spent(self.len);
            let needed = self.len - spent;
            if !is_copied && needed <= taken && taken < chunk.len() {
                self.search.drop_front(spent);
                return self.take_in_place(chunk, taken - needed, ending, tell);
            }
            let rest = chunk.get(taken..).unwrap_or_default();
            let count = self.copy_in(if is_copied { rest } else { up_to(rest, needed.max(SEAM)) });
            if count == 0 && !rest.is_empty() {
                return Err(BufferFull { taken, cause: Cause::MatchTooLong });
            }
            (self.len, taken) = (self.len + count, taken + count);
            let text = up_to(self.buffer.as_mut(), self.len);
            if !self.search.can_wait(text, ending) {
                drain::<P>(&mut self.search, text, ending, usize::MAX, tell);
            }
            if taken == chunk.len() {
                return Ok(());
            }
        }
    }

    /// Searches the chunk itself, once all that is needed lies in it, from `from` on.
    fn take_in_place(
        &mut self,
        chunk: &[u8],
        from: usize,
        ending: Ending,
        tell: &mut dyn FnMut(Event<P>),
    ) -> Result<(), BufferFull> {
        let text = chunk.get(from..).unwrap_or_default();
        // A chunk can be any length, so only the size of the buffer bounds how much of it is read again for each match.
        drain::<P>(&mut self.search, text, ending, self.buffer.as_mut().len(), tell);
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
