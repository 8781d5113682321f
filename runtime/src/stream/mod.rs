//! Matching bytes as they arrive.

mod fast_path;
mod feed;
pub(crate) mod found;
#[cfg(feature = "std")]
mod io;
mod lost;
pub(crate) mod partial;
mod partial_nfa;
mod search;
pub(crate) mod streamer;

use core::cell::Cell;
use core::fmt;
use core::marker::PhantomData;
use core::num::NonZeroU16;

use self::fast_path::Pass;
use self::found::{Cause, Overflow, StreamMatch};
use self::partial::Ending;
use self::search::Search;
use self::streamer::Streamed;
use crate::pattern::Compiled;
use crate::regex::Regex;
use crate::text::up_to;

/// Bytes that cannot end a match are read this many at a time, which is cheaper than singly and still bounds the work of one call.
const MOST_UNREAD: u8 = 24;

/// What a [`Stream`] can search for: a pattern, a set or a derive with the option `stream`. Only the macros implement it.
#[diagnostic::on_unimplemented(
    message = "this was not compiled for a stream",
    note = "add the option `stream`, and do not coerce the result to `&Regex` or `&RegexSet`"
)]
pub trait Streamable {
    #[doc(hidden)]
    type Matcher: Streamed;
}

/// A pattern with the option `stream`. Only the macros implement it.
#[diagnostic::on_unimplemented(
    message = "this pattern was not compiled for a stream",
    note = "write `bytes::regex!(r\"…\", stream)`, and do not coerce the result to `&Regex`"
)]
pub trait Streaming: Streamable + Compiled<Text = [u8]> {}

#[diagnostic::do_not_recommend]
impl<P: Streamable + Compiled<Text = [u8]>> Streaming for P {}

/// A search of bytes that arrive in pieces, in a buffer of fixed size. The [manual](crate::manual::streams) has whole programs.
///
/// [`Regex::stream`] and [`RegexSet::stream`](crate::RegexSet::stream) make one, and so does the function `stream` of a
/// [derive](macro@crate::FromRegex). All are `const`, so a stream can live in a `static`:
///
/// ```
/// use regex_kiln::Stream;
/// use std::sync::Mutex;
///
/// regex_kiln::bytes::static_regex! { SIGNAL: Signal = r"\+CSQ: (?<rssi>\d+),\d+\r\n", stream; }
/// static UART: Mutex<Stream<'static, Signal, [u8; 32]>> = Mutex::new(SIGNAL.stream([0; 32]));
///
/// let mut stream = UART.lock().unwrap();
/// assert_eq!(stream.pull(&mut &b"+CSQ: 17,0\r\n"[..]).unwrap().unwrap().groups().rssi, b"17");
/// ```
pub struct Stream<'r, P: Streamable, B> {
    pattern: PhantomData<fn() -> P>,
    lifetime: PhantomData<&'r ()>,
    buffer: B,
    /// The bytes of the buffer that are in use.
    len: usize,
    search: Search<P::Matcher>,
    /// One more than the rule of the match that `last_match` gives.
    last_rule: Option<NonZeroU16>,
    /// Whether the buffer is known to decide nothing more by itself.
    is_drained: bool,
    /// How many more bytes `pull` may store without reading them.
    storable: u8,
    #[cfg(feature = "std")]
    pending: io::Pending,
}

/// A stream at the start of its text.
pub const fn stream<'r, P: Streamable, B: AsMut<[u8]>>(buffer: B) -> Stream<'r, P, B> {
    Stream {
        pattern: PhantomData,
        lifetime: PhantomData,
        buffer,
        len: 0,
        search: Search::new(),
        last_rule: None,
        is_drained: false,
        storable: 0,
        #[cfg(feature = "std")]
        pending: io::Pending::NONE,
    }
}

impl<P: crate::pattern::Pattern + ?Sized> Regex<P, [u8]> {
    /// Starts a search of bytes that arrive in pieces. The pattern needs the option `stream`.
    ///
    /// However the text is cut, the stream reports the matches of [`captures_iter`](Self::captures_iter)
    /// on the whole, each as soon as no later byte could change it. `buffer` holds what is still undecided.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!(r"T=(\d+)\r\n", stream).stream([0; 16]);
    /// assert!(stream.pull(&mut &b"noise T=12"[..]).is_none());
    /// let found = stream.pull(&mut &b"40\r\n"[..]).unwrap().unwrap();
    /// assert_eq!((found.start(), &found.captures()[1]), (6, &b"1240"[..]));
    /// ```
    pub const fn stream<B: AsMut<[u8]>>(&self, buffer: B) -> Stream<'_, P, B>
    where
        P: Streaming + Sized,
    {
        stream(buffer)
    }
}

impl<P: Streamable, B: AsMut<[u8]>> Stream<'_, P, B> {
    const IS_FAST: bool = P::Matcher::STREAMER.fast_path.is_some();

    /// Takes bytes from the front of `rest` until one decides a match, and gives that match. It gives `None` once `rest` is used up.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!(r"<(\w*)>", stream).stream([0; 8]);
    /// let mut seen = Vec::new();
    /// for mut chunk in [&b"<a> <much_too"[..], b"_long> <b", b">"] {
    ///     while let Some(next) = stream.pull(&mut chunk) {
    ///         seen.push(next.map(|found| found.start()).map_err(|overflow| overflow.start));
    ///     }
    /// }
    /// assert_eq!(seen, [Ok(0), Err(4), Ok(20)]);
    /// ```
    ///
    /// # Errors
    ///
    /// Once for each stretch in which a possible match outgrows the buffer. The stream then goes on by itself. With a buffer that
    /// can never hold a match, each call takes all of `rest` and fails, and the error says so.
    pub fn pull(&mut self, rest: &mut &[u8]) -> Option<Result<StreamMatch<'_, P>, Overflow>> {
        if let (1.., Some(may_end), &[byte]) = (self.storable, P::Matcher::STREAMER.may_end, *rest) {
            if let (Some(free), false) = (self.buffer.as_mut().get_mut(self.len), may_end(&[byte], 0)) {
                (*free, self.len, self.storable, *rest) = (byte, self.len.wrapping_add(1), self.storable - 1, &[]);
                return None;
            }
        }
        (self.last_rule, self.storable) = (None, 0);
        if self.can_never_work() {
            let (start, count) = (self.offset(), core::mem::take(rest).len());
            self.skip(count);
            return (count > 0).then_some(Err(Overflow { start, cause: Cause::BufferCanNeverWork }));
        }
        loop {
            if let Some(rule) = if Self::IS_FAST { self.take_portions(rest) } else { self.take_bytes(rest) } {
                return Some(Ok(self.lend(rule)));
            }
            rest.first()?;
            if let Some(start) = self.search.give_up(self.len) {
                return Some(Err(Overflow { start, cause: Cause::MatchTooLong }));
            }
        }
    }

    /// Moves bytes from `rest` to the buffer until one decides a match, whose rule it gives, or the buffer is full.
    #[inline]
    fn take_bytes(&mut self, rest: &mut &[u8]) -> Option<usize> {
        loop {
            // Bytes that were only stored have to be read before room is made.
            if self.len < self.buffer.as_mut().len() && self.is_drained {
                let Some((&byte, later)) = rest.split_first() else { break };
                crate::table::put(self.buffer.as_mut(), self.len, byte);
                (self.len, *rest) = (self.len.wrapping_add(1), later);
                if !later.is_empty() && P::Matcher::STREAMER.may_end.is_some_and(|may_end| !may_end(&[byte], 0)) {
                    continue;
                }
            }
            if let Some(rule) = self.search.next(up_to(self.buffer.as_mut(), self.len), Ending::Open) {
                return Some(rule);
            }
            self.is_drained = true;
            if self.len == self.buffer.as_mut().len() && !self.make_room() {
                self.is_drained = false;
                return None;
            }
        }
        // Between attempts, next to nothing has to be moved. But what an NFA knows of lost ones depends on how much text it still
        // has, and that must not depend on where a chunk ends.
        let is_between =
            self.search.at() == self.len && (P::Matcher::STREAMER.dfa.is_some() || !self.search.has_lost());
        if self.len > self.buffer.as_mut().len() / 2 && is_between {
            self.make_room();
        }
        self.storable = if P::Matcher::STREAMER.may_end.is_some() { MOST_UNREAD } else { 0 };
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn can_never_work(&mut self) -> bool {
        let (streamer, capacity) = (P::Matcher::STREAMER, self.buffer.as_mut().len());
        capacity <= streamer.behind || capacity < streamer.min_len
    }

    /// Ends the text, and gives the next of the matches that were waiting for that. With `None`, the stream starts afresh.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!(r"\d+", stream).stream([0; 8]);
    /// assert!(stream.pull(&mut &b"cone 10"[..]).is_none());
    /// assert_eq!(stream.pull_end().unwrap().as_bytes(), b"10");
    /// assert!(stream.pull_end().is_none());
    /// ```
    pub fn pull_end(&mut self) -> Option<StreamMatch<'_, P>> {
        let hay = up_to(self.buffer.as_mut(), self.len);
        let Some(rule) = Pass::new(&self.search, hay, hay.len(), Ending::Closed, 0).next(&mut self.search) else {
            self.restart(0);
            return None;
        };
        Some(self.lend(rule))
    }

    /// The match that the latest [`pull`](Self::pull) or [`pull_end`](Self::pull_end) gave, unless it gave none or the stream has
    /// changed since. A loop cannot return what `pull` has lent, but it can `break` and return this.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!(r"<(\w*)>", stream).stream([0; 8]);
    /// for mut chunk in [&b"<o"[..], b"k>"] {
    ///     if stream.pull(&mut chunk).is_some() {
    ///         break;
    ///     }
    /// }
    /// assert_eq!(stream.last_match().unwrap().as_bytes(), b"<ok>");
    /// ```
    pub fn last_match(&mut self) -> Option<StreamMatch<'_, P>> {
        Some(self.lend(usize::from(self.last_rule?.get()) - 1))
    }

    /// Says that you have taken the next `count` bytes yourself, such as a binary payload. The offset moves on, what was undecided
    /// is dropped, and matching goes on as at the start of a text.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!(r"\+IPD,4:|OK", stream).stream([0; 16]);
    /// let mut rest = &b"+IPD,4:OKOK OK"[..];
    /// stream.pull(&mut rest);
    /// assert_eq!(rest.split_off(..4).unwrap(), b"OKOK");
    /// stream.skip(4);
    /// assert_eq!(stream.pull(&mut rest).unwrap().unwrap().start(), 12);
    /// ```
    pub fn skip(&mut self, count: usize) {
        self.restart(self.offset().wrapping_add(count as u64));
    }

    fn restart(&mut self, offset: u64) {
        self.search.reset(offset);
        (self.len, self.last_rule, self.is_drained, self.storable) = (0, None, false, 0);
    }

    /// Forgets the text so far. Output that a writer has refused is discarded. The next byte is the first of a new text, at
    /// offset zero.
    ///
    /// What `read_from` or `replace_all` had read ahead of a full buffer is kept, as the start of the new text. Before a text from
    /// another source, call [`clear`](Self::clear) instead.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!("OK", stream).stream([0; 8]);
    /// stream.pull(&mut &b"O"[..]);
    /// stream.reset();
    /// assert!(stream.pull(&mut &b"K"[..]).is_none());
    /// ```
    pub fn reset(&mut self) {
        self.restart(0);
        #[cfg(feature = "std")]
        self.pending.discard_output();
    }

    /// [`reset`](Self::reset), which also forgets what a reader gave ahead of a full buffer.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!(r"pin=\d+", stream).stream([0; 8]);
    /// assert!(stream.replace_all(&b"pin=123456789"[..], Vec::new(), b"*").is_err());
    /// stream.clear();
    /// let mut out = Vec::new();
    /// stream.replace_all(&b"pin=1"[..], &mut out, b"*").unwrap();
    /// assert_eq!(out, b"*");
    /// ```
    pub fn clear(&mut self) {
        self.reset();
        #[cfg(feature = "std")]
        self.pending.unread.clear();
    }

    fn lend(&mut self, rule: usize) -> StreamMatch<'_, P> {
        (self.last_rule, self.storable) = (NonZeroU16::new((rule as u16).wrapping_add(1)), 0);
        self.is_drained = P::Matcher::STREAMER.min_len > 0 && self.search.at() == self.len && !Self::IS_FAST;
        StreamMatch::new(up_to(self.buffer.as_mut(), self.len), &self.search, rule)
    }

    /// Drops what is spent from the full buffer, and says whether there was any.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self) -> bool {
        let (buffer, spent) = (self.buffer.as_mut(), self.search.spent(self.len));
        if Self::IS_FAST {
            buffer.copy_within(spent.., 0);
        } else {
            // The library's functions for copying are large in firmware.
            let cells = Cell::from_mut(buffer).as_slice_of_cells();
            cells.iter().zip(cells.get(spent..self.len).unwrap_or_default()).for_each(|(to, from)| to.set(from.get()));
        }
        self.search.drop_front(spent);
        self.len = self.len.wrapping_sub(spent);
        spent > 0
    }

    /// Copies as much of `bytes` as fits to the end of the buffer, and says how much.
    #[inline]
    fn copy_in(&mut self, bytes: &[u8]) -> usize {
        if self.len == self.buffer.as_mut().len() {
            self.make_room();
        }
        let free = self.buffer.as_mut().get_mut(self.len..).unwrap_or_default();
        let count = free.len().min(bytes.len());
        match (up_to(bytes, count), free.get_mut(..count).unwrap_or_default()) {
            ([from], [to]) => *to = *from,
            (from, to) if Self::IS_FAST && to.len() == from.len() => to.copy_from_slice(from),
            (from, to) => (0..count).for_each(|index| crate::table::put(to, index, crate::text::peek(from, index))),
        }
        count
    }
}

impl<P: Streamable, B> Stream<'_, P, B> {
    /// The number of bytes that it has taken or skipped since the start of the text.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex!("OK", stream).stream([0; 8]);
    /// stream.pull(&mut &b"> OK and more"[..]);
    /// assert_eq!(stream.offset(), 4);
    /// ```
    pub fn offset(&self) -> u64 {
        self.search.base.wrapping_add(self.len as u64)
    }

    /// For people: its memory, the most work for one byte, and the size of buffer that is always enough, if there is one. The wording can change between
    /// releases.
    ///
    /// ```
    /// let stream = regex_kiln::bytes::regex!("T=[0-9]{1,4}", stream).stream([0; 8]);
    /// assert!(stream.explain().contains("a buffer of 7 bytes is always enough"));
    /// ```
    pub fn explain(&self) -> &'static str {
        P::Matcher::EXPLANATION
    }
}

impl<P: Streamable, B> fmt::Debug for Stream<'_, P, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
