//! Replacing without a heap. The methods that return a `String` or `Vec` are built on this.

use core::fmt;

use crate::captures::Captures;
use crate::engine::input::Outcome;
use crate::haystack::Haystack;
use crate::iter::Walk;
use crate::matched::Match;
use crate::pattern::Pattern;
use crate::regex::Regex;
use crate::template::expand;

/// A replacement that is used as it stands, with no `$` expansion.
///
/// ```
/// use regex_kiln::{regex, NoExpand};
///
/// assert_eq!(regex!(r"\d+").replace("cost: 5", NoExpand("$1")), "cost: $1");
/// ```
#[derive(Debug)]
pub struct NoExpand<'s, H: ?Sized = str>(pub &'s H);

impl<H: ?Sized> Clone for NoExpand<'_, H> {
    fn clone(&self) -> Self {
        NoExpand(self.0)
    }
}

/// What [`Regex::replace_all_to`] accepts: a template, a [`NoExpand`], or a closure that takes
/// `&Captures` and returns anything with `Display`.
///
/// ```
/// let mut out = String::new();
/// let length = |word: &regex_kiln::Captures| word[0].len();
/// regex_kiln::regex!(r"\w+").replace_all_to("a red kiln", length, &mut out).unwrap();
/// assert_eq!(out, "1 3 4");
/// ```
pub trait Replacement {
    /// Writes what replaces one match.
    fn write_replacement(&mut self, captures: &Captures<'_>, out: &mut dyn fmt::Write) -> fmt::Result;
}

impl Replacement for &str {
    fn write_replacement(&mut self, captures: &Captures<'_>, out: &mut dyn fmt::Write) -> fmt::Result {
        expand(captures, self, |piece| out.write_str(piece))
    }
}

#[cfg(feature = "alloc")]
impl Replacement for &alloc::string::String {
    fn write_replacement(&mut self, captures: &Captures<'_>, out: &mut dyn fmt::Write) -> fmt::Result {
        self.as_str().write_replacement(captures, out)
    }
}

impl Replacement for NoExpand<'_> {
    fn write_replacement(&mut self, _: &Captures<'_>, out: &mut dyn fmt::Write) -> fmt::Result {
        out.write_str(self.0)
    }
}

impl<F: FnMut(&Captures<'_>) -> T, T: fmt::Display> Replacement for F {
    fn write_replacement(&mut self, captures: &Captures<'_>, out: &mut dyn fmt::Write) -> fmt::Result {
        write!(out, "{}", self(captures))
    }
}

/// One piece of the output.
pub(crate) enum Piece<'a, 'h, H: Haystack + ?Sized> {
    /// Text to copy.
    Text(&'a H),
    /// A match to replace.
    Match(&'a Captures<'h, H>),
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> Regex<P, H> {
    /// Hands `write` the output up to the end of the last of `limit` matches, and returns that
    /// end. A `fixed` replacement spares the search for groups. `outcome` is that of the last search.
    pub(crate) fn pieces<E>(
        &self,
        haystack: &H,
        limit: usize,
        fixed: Option<&H>,
        outcome: &mut Outcome,
        mut write: impl FnMut(Piece<'_, '_, H>) -> Result<(), E>,
    ) -> Result<Option<usize>, E> {
        let mut walk = Walk::new(&self.pattern, haystack);
        let mut end = None;
        for _ in 0..limit {
            let mut replace = |found: Match<'_, H>, piece: Piece<'_, '_, H>| {
                write(Piece::Text(haystack.part(end.replace(found.end()).unwrap_or(0), found.start())))?;
                write(piece)
            };
            let written = match fixed {
                Some(fixed) => {
                    *outcome = walk.next_match();
                    Match::of(haystack, *outcome).map(|found| replace(found, Piece::Text(fixed)))
                }
                None => walk.visit_next(outcome, |captures| replace(captures.get_match(), Piece::Match(captures))),
            };
            let Some(written) = written else { break };
            written?;
        }
        Ok(end)
    }

    /// Hands `write` the whole output.
    fn all_pieces<E>(&self, haystack: &H, mut write: impl FnMut(Piece<'_, '_, H>) -> Result<(), E>) -> Result<(), E> {
        let end = self.pieces(haystack, usize::MAX, None, &mut { Outcome::NoMatch }, &mut write)?;
        write(Piece::Text(haystack.part(end.unwrap_or(0), haystack.raw().len())))
    }
}

impl<P: Pattern + ?Sized> Regex<P> {
    /// Writes the text with every match replaced. It needs no heap, and stops at the first error
    /// from `out`, such as a full buffer.
    ///
    /// ```
    /// let mut out = String::new(); // or a fixed buffer that implements `fmt::Write`
    /// regex_kiln::regex!(r"(\w+)=(\w+)").replace_all_to("a=1 b=2", "$2:$1", &mut out).unwrap();
    /// assert_eq!(out, "1:a 2:b");
    /// ```
    pub fn replace_all_to(
        &self,
        haystack: &str,
        mut replacement: impl Replacement,
        out: &mut impl fmt::Write,
    ) -> fmt::Result {
        self.all_pieces(haystack, |piece| match piece {
            Piece::Text(text) => out.write_str(text),
            Piece::Match(captures) => replacement.write_replacement(captures, out),
        })
    }
}

impl<P: Pattern + ?Sized> Regex<P, [u8]> {
    /// Hands `write`, piece by piece, the bytes with every match replaced by `template`. It needs
    /// no heap, and stops at the first error.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let mut buffer = [0; 3];
    /// let mut free = &mut buffer[..];
    /// regex_kiln::bytes::regex!(r"\r\n").replace_all_to(b"a\r\nb", b"\n", |piece| free.write_all(piece)).unwrap();
    /// assert_eq!(&buffer, b"a\nb");
    /// ```
    pub fn replace_all_to<E>(
        &self,
        haystack: &[u8],
        template: &[u8],
        mut write: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.all_pieces(haystack, |piece| match piece {
            Piece::Text(text) => write(text),
            Piece::Match(captures) => expand(captures, template, &mut write),
        })
    }
}
