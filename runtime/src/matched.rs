use core::fmt;
use core::ops::Range;

use crate::engine::input::{Outcome, Span};
use crate::haystack::Haystack;

/// One match, or one group of a match. Offsets are in bytes.
///
/// ```
/// let found = regex_kiln::regex!(r"\d+").find("é42").unwrap();
/// assert_eq!((found.as_str(), found.range()), ("42", 2..4));
/// ```
#[derive(PartialEq, Eq)]
pub struct Match<'h, H: Haystack + ?Sized = str> {
    haystack: &'h H,
    start: usize,
    end: usize,
}

impl<'h, H: Haystack + ?Sized> Match<'h, H> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(haystack: &'h H, Span { start, end }: Span) -> Self {
        Match { haystack, start, end }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of(haystack: &'h H, outcome: Outcome) -> Option<Self> {
        Some(Match::new(haystack, outcome.span()?))
    }

    #[inline]
    pub(crate) fn text(&self) -> &'h H {
        self.haystack.part(self.start, self.end)
    }

    /// The offset of the first byte.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"\d+").find("é42").unwrap().start(), 2);
    /// ```
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset just past the last byte.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"\d+").find("é42").unwrap().end(), 4);
    /// ```
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Whether the match has no bytes.
    ///
    /// ```
    /// assert!(regex_kiln::regex!(r"\d*").find("none").unwrap().is_empty());
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The number of bytes.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"\d+").find("é42").unwrap().len(), 2);
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// From `start` to `end`.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"\d+").find("é42").unwrap().range(), 2..4);
    /// ```
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl<'h> Match<'h> {
    /// The matched text.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"\d+").find("é42").unwrap().as_str(), "42");
    /// ```
    #[inline]
    pub fn as_str(&self) -> &'h str {
        self.text()
    }
}

impl<'h> Match<'h, [u8]> {
    /// The matched bytes.
    ///
    /// ```
    /// assert_eq!(regex_kiln::bytes::regex!("[0-9]+").find(b"\xFF42").unwrap().as_bytes(), b"42");
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.text()
    }
}

impl<H: Haystack + ?Sized> Clone for Match<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: Haystack + ?Sized> Copy for Match<'_, H> {}

/// Shows text in quotes, whether or not it is UTF-8.
pub(crate) struct Quoted<'h, H: ?Sized>(pub &'h H);

impl<H: Haystack + ?Sized> fmt::Debug for Quoted<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }
}

impl<H: Haystack + ?Sized> fmt::Debug for Match<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("start", &self.start)
            .field("end", &self.end)
            .field(H::NAME, &Quoted(self.text()))
            .finish()
    }
}

impl<'h> From<Match<'h>> for &'h str {
    fn from(found: Match<'h>) -> &'h str {
        found.text()
    }
}

impl<'h> From<Match<'h, [u8]>> for &'h [u8] {
    fn from(found: Match<'h, [u8]>) -> &'h [u8] {
        found.text()
    }
}

impl<H: Haystack + ?Sized> From<Match<'_, H>> for Range<usize> {
    fn from(found: Match<'_, H>) -> Range<usize> {
        found.range()
    }
}
