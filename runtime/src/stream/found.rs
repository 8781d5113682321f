//! What a stream yields.

use core::fmt;
use core::marker::PhantomData;

use super::Streamable;
use super::search::Search;
use super::streamer::Streamed;
use crate::captures::Captures;
use crate::engine::slots::get;
use crate::field::failure::Failure;
use crate::from_regex::FromRegexError;
use crate::groups::{FromSlots, Layout, Storage};
use crate::haystack::Text;
use crate::matched::Quoted;
use crate::pattern::Compiled;

/// What `#[derive(FromRegex)]` implements with the option `stream`.
#[diagnostic::on_unimplemented(
    message = "only the stream of a `#[derive(FromRegex)]` has values",
    note = "call `groups` or `captures`"
)]
pub trait StreamValue {
    /// The type, borrowing from a text that lives for `'h`.
    type Value<'h>;

    /// The value for a match of `rule`.
    fn build<'h, E: Failure>(rule: usize, text: &'h [u8], slots: &[usize]) -> Result<Self::Value<'h>, E>;
}

/// A match that [`Stream::pull`](crate::Stream::pull) has found. It borrows the stream's buffer.
///
/// The examples on this page go on from this one:
///
/// ```
/// let mut stream = regex_kiln::bytes::regex!(r"T=(?<degrees>\d+)\n", stream).stream([0; 16]);
/// let found = stream.pull(&mut &b"oven T=980\n"[..]).unwrap().unwrap();
/// ```
pub struct StreamMatch<'s, P: Streamable> {
    pattern: PhantomData<fn() -> P>,
    pub(super) text: &'s [u8],
    /// The offset of `text` in the stream.
    pub(super) base: u64,
    rule: usize,
    slots: &'s [usize],
}

macro_rules! example {
    ($line:literal) => {
        concat!(
            "```\n# let mut stream = regex_kiln::bytes::regex!(r\"T=(?<degrees>\\d+)\\n\", stream).stream([0; 16]);\n",
            "# let found = stream.pull(&mut &b\"oven T=980\\n\"[..]).unwrap().unwrap();\n",
            $line,
            "\n```"
        )
    };
}

impl<'s, P: Streamable> StreamMatch<'s, P> {
    pub(super) fn new(text: &'s [u8], search: &'s Search<P::Matcher>, rule: usize) -> Self {
        StreamMatch { pattern: PhantomData, text, base: search.base, rule, slots: search.slots.as_slice() }
    }

    fn slot(&self, slot: usize) -> usize {
        get(self.slots, slot)
    }

    /// The offset of its first byte in the whole stream.
    ///
    #[doc = example!("assert_eq!(found.start(), 5);")]
    pub fn start(&self) -> u64 {
        self.base.wrapping_add(self.slot(0) as u64)
    }

    /// The offset just past its last byte.
    ///
    #[doc = example!("assert_eq!(found.end(), 11);")]
    pub fn end(&self) -> u64 {
        self.base.wrapping_add(self.slot(1) as u64)
    }

    /// The matched bytes.
    ///
    #[doc = example!(r#"assert_eq!(found.as_bytes(), b"T=980\n");"#)]
    pub fn as_bytes(&self) -> &'s [u8] {
        self.text.part(self.slot(0), self.slot(1))
    }

    /// The index of the rule or the variant that has matched. For a single pattern it is zero.
    ///
    #[doc = example!("assert_eq!(found.rule(), 0);")]
    pub fn rule(&self) -> usize {
        self.rule
    }

    /// The groups of that rule. Their offsets are in the buffer, so only their distances from `get_match().start()` mean anything.
    ///
    #[doc = example!(r#"assert_eq!(&found.captures()[1], b"980");"#)]
    #[inline]
    pub fn captures(&self) -> Captures<'s, [u8], &'s [usize]> {
        const NO_GROUPS: &Layout = &Layout { len: 1, static_len: Some(1), names: &[] };
        let layout = P::Matcher::LAYOUTS.get(self.rule).copied().unwrap_or(NO_GROUPS);
        Captures { haystack: self.text, layout, slots: self.slots }
    }

    /// The named groups of a single pattern, as in [`Regex::groups`](crate::Regex::groups).
    ///
    #[doc = example!(r#"assert_eq!(found.groups().degrees, b"980");"#)]
    #[inline]
    pub fn groups(&self) -> P::Groups<'s>
    where
        P: Compiled<Text = [u8]>,
    {
        FromSlots::from_slots(self.text, self.slots)
    }

    /// The value of a type with `#[derive(FromRegex)]` and `#[regex(stream)]`.
    ///
    /// ```
    /// #[derive(regex_kiln::FromRegex, Debug, PartialEq)]
    /// #[regex(r"T=(\d+)\n", stream)]
    /// struct Degrees(u16);
    ///
    /// let mut stream = Degrees::stream([0; 16]);
    /// assert_eq!(stream.pull(&mut &b"oven T=980\n"[..]).unwrap().unwrap().value(), Ok(Degrees(980)));
    /// ```
    ///
    /// # Errors
    ///
    /// If a field does not parse.
    #[inline]
    pub fn value(&self) -> Result<P::Value<'s>, FromRegexError>
    where
        P: StreamValue,
    {
        P::build(self.rule, self.text, self.slots)
    }
}

impl<P: Streamable> fmt::Debug for StreamMatch<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = Quoted(self.as_bytes());
        f.debug_struct("StreamMatch")
            .field("rule", &self.rule())
            .field("start", &self.start())
            .field("bytes", &bytes)
            .finish()
    }
}

/// Why a buffer was not enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Cause {
    MatchTooLong,
    BufferCanNeverWork,
}

impl Cause {
    fn message(self) -> &'static str {
        match self {
            Cause::MatchTooLong => "the stream's buffer is full: a possible match is longer than it",
            Cause::BufferCanNeverWork => {
                "the stream's buffer is empty or too small to ever hold a match: its length counts and not its capacity, \
                 so write `vec![0; n]` in place of `Vec::with_capacity(n)`"
            }
        }
    }
}

/// [`Stream::pull`](crate::Stream::pull) has given up a possible match that is longer than the buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Overflow {
    /// The offset in the stream where it began.
    pub start: u64,
    pub(super) cause: Cause,
}

impl fmt::Display for Overflow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at offset {}, {}", self.start, self.cause.message())
    }
}

impl core::error::Error for Overflow {}

/// What is still undecided does not fit in the buffer of [`Stream::feed`](crate::Stream::feed).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BufferFull {
    /// How many bytes of the chunk the stream took.
    pub taken: usize,
    pub(super) cause: Cause,
}

impl fmt::Display for BufferFull {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.cause.message())
    }
}

impl core::error::Error for BufferFull {}
