//! Matching bytes as they arrive.

#[cfg(feature = "std")]
mod io;
mod partial;
mod search;
pub(crate) mod streamer;

use core::fmt;

use self::search::{Ending, Event, Search};
use self::streamer::Streamed;
use crate::bytes;
use crate::regex::Regex;

/// The least that is copied from a chunk at a time, until the search can go on in the chunk itself.
const SEAM: usize = 64;

/// A pattern with the option `stream`. Only the macros implement it.
#[diagnostic::on_unimplemented(
    message = "this pattern was not compiled for a stream",
    note = "write `bytes::regex!(r\"…\", stream)`, and do not coerce the result to `&Regex`"
)]
pub trait Streaming: Streamed {}

#[diagnostic::do_not_recommend]
impl<P: Streamed> Streaming for P {}

/// What is still undecided does not fit in a stream's buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BufferFull {
    /// How many bytes of the chunk the stream took.
    pub taken: usize,
}

impl fmt::Display for BufferFull {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the stream's buffer is full: a possible match is longer than it")
    }
}

impl core::error::Error for BufferFull {}

/// A search of bytes that arrive in pieces, made by [`Regex::stream`].
pub struct Stream<'r, P: Streaming, B> {
    pattern: &'r P,
    buffer: B,
    /// The bytes of the buffer that are in use.
    len: usize,
    search: Search<P>,
    /// What a reader had given when the buffer proved full.
    #[cfg(feature = "std")]
    unread: std::vec::Vec<u8>,
}

impl<P: crate::pattern::Pattern + ?Sized> Regex<P, [u8]> {
    /// Starts a search of bytes that arrive in pieces. The pattern needs the option `stream`.
    ///
    /// However the text is cut, the stream reports the matches of [`captures_iter`](Self::captures_iter)
    /// on the whole, each as soon as no later byte could change it. `buffer` holds what is still undecided.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!(r"T=(\d+)\r\n", stream).stream([0; 16]);
    /// let mut seen = Vec::new();
    /// for chunk in [&b"noise T=12"[..], b"40\r", b"\n"] {
    ///     stream.feed(chunk, |start, captures| seen.push((start, captures[1].to_vec()))).unwrap();
    /// }
    /// assert_eq!(seen, [(6, b"1240".to_vec())]);
    /// ```
    pub fn stream<B: AsMut<[u8]>>(&self, buffer: B) -> Stream<'_, P, B>
    where
        P: Streaming + Sized,
    {
        Stream {
            pattern: &self.pattern,
            buffer,
            len: 0,
            search: Search::new(),
            #[cfg(feature = "std")]
            unread: std::vec::Vec::new(),
        }
    }
}

fn matches(mut callback: impl FnMut(u64, &bytes::Captures<'_>)) -> impl FnMut(Event) {
    move |event| {
        if let Event::Match(base, captures) = event {
            callback(base + captures.get_match().start() as u64, captures);
        }
    }
}

impl<P: Streaming, B: AsMut<[u8]>> Stream<'_, P, B> {
    /// Takes the next bytes, and calls `callback` for each match that they make final.
    ///
    /// It is given the match's offset in the stream. The offsets of the captures are in some piece of the
    /// stream, so only their distances from `captures.get_match().start()` mean anything.
    ///
    /// # Errors
    ///
    /// If what is undecided outgrows the buffer. To go on, [`reset`](Self::reset) and feed the rest of the chunk.
    pub fn feed(&mut self, chunk: &[u8], callback: impl FnMut(u64, &bytes::Captures<'_>)) -> Result<(), BufferFull> {
        self.take(chunk, &mut matches(callback))
    }

    /// Ends the text, calls `callback` for the matches that were waiting for that, and starts afresh.
    pub fn finish(&mut self, callback: impl FnMut(u64, &bytes::Captures<'_>)) {
        self.close(&mut matches(callback));
    }

    /// Forgets the text so far. The next byte is the first of a new text, at offset zero.
    pub fn reset(&mut self) {
        self.len = 0;
        self.search.reset();
    }

    fn close(&mut self, tell: &mut dyn FnMut(Event)) {
        self.search.advance(
            self.pattern,
            self.buffer.as_mut().get(..self.len).unwrap_or_default(),
            Ending::Closed,
            tell,
        );
        self.reset();
    }

    fn take(&mut self, chunk: &[u8], tell: &mut dyn FnMut(Event)) -> Result<(), BufferFull> {
        let (mut taken, is_fast) = (0, P::STREAMER.fast_path.is_some());
        loop {
            let (buffer, spent) = (self.buffer.as_mut(), self.search.spent(self.len));
            let needed = self.len - spent;
            if is_fast && needed <= taken && taken < chunk.len() {
                self.search.drop_front(spent);
                return self.take_in_place(chunk, taken - needed, tell);
            }
            if self.len == buffer.len() {
                // Not `copy_within`, which is large in firmware.
                (0..needed).for_each(|index| {
                    crate::table::put(buffer, index, crate::engine::text::peek(buffer, spent + index))
                });
                self.search.drop_front(spent);
                self.len = needed;
            }
            let (free, rest) = (buffer.iter_mut().skip(self.len), chunk.iter().skip(taken));
            let count = free
                .zip(rest)
                .take(if is_fast { needed.max(SEAM) } else { usize::MAX })
                .map(|(to, from)| *to = *from)
                .count();
            if count == 0 && taken < chunk.len() {
                return Err(BufferFull { taken });
            }
            (self.len, taken) = (self.len + count, taken + count);
            let ending = Ending::Open { fresh: count, capacity: buffer.len() };
            self.search.advance(self.pattern, buffer.get(..self.len).unwrap_or_default(), ending, tell);
            if taken == chunk.len() {
                return Ok(());
            }
        }
    }

    /// Searches the chunk itself, once all that is needed lies in it, from `from` on.
    fn take_in_place(&mut self, chunk: &[u8], from: usize, tell: &mut dyn FnMut(Event)) -> Result<(), BufferFull> {
        let (text, buffer) = (chunk.get(from..).unwrap_or_default(), self.buffer.as_mut());
        self.search.advance(self.pattern, text, Ending::Open { fresh: text.len(), capacity: buffer.len() }, tell);
        let spent = self.search.spent(text.len());
        self.search.drop_front(spent);
        self.len = buffer.iter_mut().zip(text.iter().skip(spent)).map(|(to, from)| *to = *from).count();
        if spent + self.len == text.len() {
            return Ok(());
        }
        self.search.restart_at(self.search.at);
        Err(BufferFull { taken: from + spent + self.len })
    }
}

impl<P: Streaming, B> fmt::Debug for Stream<'_, P, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("pattern", &P::PROGRAM.source)
            .field("offset", &(self.search.base + self.len as u64))
            .finish_non_exhaustive()
    }
}
