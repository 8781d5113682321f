//! Patterns with `max_steps` or `max_stack`, whose searches can give up.

use core::fmt;

use crate::captures::{CaptureNames, Captures};
use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Outcome};
use crate::groups::{FromSlots, Storage, Tuple};
use crate::haystack::{Haystack, first_start};
use crate::iter::{Walk, iterator_traits};
use crate::matched::Match;
use crate::pattern::{Capturing, Compiled, Pattern, find};
use crate::regex::{Regex, plain_regex};

/// A search reached `max_steps` or `max_stack`, so whether there is a match is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitExceeded;

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the search reached its max_steps or max_stack limit")
    }
}

impl core::error::Error for LimitExceeded {}

/// What `search` finds, unless it reached a limit.
#[cfg_attr(not(debug_assertions), inline(always))]
fn checked<T>(search: impl FnOnce(&mut Outcome) -> Option<T>) -> Result<Option<T>, LimitExceeded> {
    let mut outcome = Outcome::NoMatch;
    let found = search(&mut outcome);
    if let Outcome::GaveUp = outcome { Err(LimitExceeded) } else { Ok(found) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn checked_match<H: Haystack + ?Sized>(haystack: &H, found: Outcome) -> Result<Option<Match<'_, H>>, LimitExceeded> {
    checked(|outcome| {
        *outcome = found;
        Match::of(haystack, found)
    })
}

/// What [`regex!`](crate::regex!) yields when given `max_steps` or `max_stack`: a [`Regex`] whose
/// searches return a `Result`. The limits apply to each search, so to each item of an iterator.
///
/// ```
/// use regex_kiln::{regex, LimitExceeded, LimitedRegex};
///
/// static RISKY: &LimitedRegex = regex!(r"^(a|aa)+\1$", max_steps = 10_000);
/// assert_eq!(RISKY.is_match("aaaa"), Ok(true));
/// assert_eq!(RISKY.is_match(&("a".repeat(60) + "b")), Err(LimitExceeded));
/// ```
pub struct LimitedRegex<P: Pattern + ?Sized = dyn Pattern, H: Haystack + ?Sized = str>(Regex<P, H>);

/// Wraps a generated pattern that has limits.
pub const fn limited_regex<P: Compiled>(pattern: P) -> LimitedRegex<P, P::Text> {
    LimitedRegex(plain_regex(pattern))
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> LimitedRegex<P, H> {
    /// See [`Regex::is_match`].
    #[inline]
    pub fn is_match(&self, haystack: &H) -> Result<bool, LimitExceeded> {
        Ok(self.find(haystack)?.is_some())
    }

    /// See [`Regex::find`].
    #[inline]
    pub fn find<'h>(&self, haystack: &'h H) -> Result<Option<Match<'h, H>>, LimitExceeded> {
        self.find_at(haystack, 0)
    }

    /// See [`Regex::find_at`].
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h H, start: usize) -> Result<Option<Match<'h, H>>, LimitExceeded> {
        let Some(start) = first_start(haystack, start) else { return Ok(None) };
        checked_match(haystack, find(&self.0.pattern, Input::new(haystack.raw(), start), &mut Cursor::new()))
    }

    /// See [`Regex::match_at`].
    #[inline]
    #[track_caller]
    pub fn match_at<'h>(&self, haystack: &'h H, offset: usize) -> Result<Option<Match<'h, H>>, LimitExceeded> {
        if first_start(haystack, offset) != Some(offset) {
            return Ok(None);
        }
        checked_match(
            haystack,
            find(&self.0.pattern, Input::new(haystack.raw(), offset).only_at(offset), &mut Cursor::new()),
        )
    }

    /// See [`Regex::find_iter`]. The iterator ends after an error.
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h H) -> LimitedMatches<'r, 'h, P, H> {
        LimitedMatches(Walk::new(&self.0.pattern, haystack))
    }

    /// See [`Regex::as_str`].
    pub fn as_str(&self) -> &'static str {
        self.0.as_str()
    }

    /// See [`Regex::captures_len`].
    pub fn captures_len(&self) -> usize {
        self.0.captures_len()
    }

    /// See [`Regex::capture_names`].
    pub fn capture_names(&self) -> CaptureNames<'static> {
        self.0.capture_names()
    }

    /// See [`Regex::explain`].
    pub fn explain(&self) -> &'static str {
        self.0.explain()
    }
}

impl<P: Capturing + ?Sized, H: Haystack + ?Sized> LimitedRegex<P, H> {
    /// See [`Regex::captures`].
    #[inline]
    pub fn captures<'h>(&self, haystack: &'h H) -> Result<Option<Captures<'h, H, P::Slots>>, LimitExceeded> {
        checked(|outcome| Captures::search(&self.0.pattern, haystack, 0, outcome))
    }

    /// See [`Regex::captures_iter`]. The iterator ends after an error.
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h H) -> LimitedCaptureMatches<'r, 'h, P, H> {
        LimitedCaptureMatches(Walk::new(&self.0.pattern, haystack))
    }
}

impl<P: Compiled<Text = H>, H: Haystack + ?Sized> LimitedRegex<P, H> {
    /// See [`Regex::tuple`].
    #[inline]
    pub fn tuple<'h>(&self, haystack: &'h H) -> Result<Option<P::Tuple<'h>>, LimitExceeded>
    where
        P::Tuple<'h>: Tuple<'h, H>,
    {
        Ok(self.captures(haystack)?.map(|captures| Tuple::from_slots(haystack, captures.slots.as_slice())))
    }

    /// See [`Regex::groups`].
    #[inline]
    pub fn groups<'h>(&self, haystack: &'h H) -> Result<Option<P::Groups<'h>>, LimitExceeded> {
        Ok(self.captures(haystack)?.map(|captures| FromSlots::from_slots(haystack, captures.slots.as_slice())))
    }
}

impl<P: Pattern, H: Haystack + ?Sized> core::ops::Deref for LimitedRegex<P, H> {
    type Target = LimitedRegex<dyn Pattern, H>;

    fn deref(&self) -> &Self::Target {
        self
    }
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> fmt::Display for LimitedRegex<P, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> fmt::Debug for LimitedRegex<P, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LimitedRegex").field(&self.as_str()).finish()
    }
}

iterator_traits!(LimitedMatches: Pattern, LimitedCaptureMatches: Capturing);

/// The iterator of [`LimitedRegex::find_iter`].
pub struct LimitedMatches<'r, 'h, P: ?Sized = dyn Pattern, H: ?Sized = str>(Walk<'r, 'h, P, H>);

impl<'h, P: Pattern + ?Sized, H: Haystack + ?Sized> Iterator for LimitedMatches<'_, 'h, P, H> {
    type Item = Result<Match<'h, H>, LimitExceeded>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        checked_match(self.0.haystack, self.0.next_match()).transpose()
    }
}

/// The iterator of [`LimitedRegex::captures_iter`].
pub struct LimitedCaptureMatches<'r, 'h, P: ?Sized = dyn Pattern, H: ?Sized = str>(Walk<'r, 'h, P, H>);

impl<'h, P: Capturing + ?Sized, H: Haystack + ?Sized> Iterator for LimitedCaptureMatches<'_, 'h, P, H> {
    type Item = Result<Captures<'h, H, P::Slots>, LimitExceeded>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        checked(|outcome| self.0.next_captures(outcome)).transpose()
    }
}
