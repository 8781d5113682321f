//! Patterns with `max_steps` or `max_stack`, whose searches can give up.

use core::fmt;

use crate::captures::{CaptureNames, Captures};
use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Outcome};
use crate::groups::{FromSlots, Storage, Tuple};
use crate::haystack::{Haystack, first_start};
use crate::iter::{Split, SplitN, Walk, iterator_traits};
use crate::limit_exceeded::LimitExceeded;
use crate::matched::Match;
use crate::pattern::{Capturing, Compiled, Pattern, find};
use crate::regex::{Regex, plain_regex};

/// What `search` finds, unless it reached a limit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn checked<T>(search: impl FnOnce(&mut Outcome) -> T) -> Result<T, LimitExceeded> {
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
pub struct LimitedRegex<P: Pattern + ?Sized = dyn Pattern, H: Haystack + ?Sized = str>(pub(crate) Regex<P, H>);

/// Wraps a generated pattern that has limits.
pub const fn limited_regex<P: Compiled>(pattern: P) -> LimitedRegex<P, P::Text> {
    LimitedRegex(plain_regex(pattern))
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> LimitedRegex<P, H> {
    /// See [`Regex::is_match`].
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
    /// assert_eq!(doubled.is_match("slip"), Ok(false));
    /// ```
    ///
    /// # Errors
    ///
    /// If the search reaches a limit.
    #[inline]
    pub fn is_match(&self, haystack: &H) -> Result<bool, LimitExceeded> {
        Ok(self.find(haystack)?.is_some())
    }

    /// See [`Regex::find`].
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
    /// assert_eq!(doubled.find("potter").unwrap().unwrap().as_str(), "tt");
    /// ```
    ///
    /// # Errors
    ///
    /// If the search reaches a limit.
    #[inline]
    pub fn find<'h>(&self, haystack: &'h H) -> Result<Option<Match<'h, H>>, LimitExceeded> {
        self.find_at(haystack, 0)
    }

    /// See [`Regex::find_at`].
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
    /// assert_eq!(doubled.find_at("potter", 3), Ok(None));
    /// ```
    ///
    /// # Errors
    ///
    /// If the search reaches a limit.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the text.
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h H, start: usize) -> Result<Option<Match<'h, H>>, LimitExceeded> {
        let Some(start) = first_start(haystack, start) else { return Ok(None) };
        checked_match(haystack, find(&self.0.pattern, Input::new(haystack.raw(), start), &mut Cursor::new()))
    }

    /// See [`Regex::match_at`].
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
    /// assert_eq!(doubled.match_at("potter", 2).unwrap().unwrap().end(), 4);
    /// ```
    ///
    /// # Errors
    ///
    /// If the search reaches a limit.
    ///
    /// # Panics
    ///
    /// If `offset` is more than one past the end of the text.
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
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
    /// assert!(doubled.find_iter("coffee").map(|found| found.unwrap().start()).eq([2, 4]));
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h H) -> LimitedMatches<'r, 'h, P, H> {
        LimitedMatches(Walk::new(&self.0.pattern, haystack))
    }

    /// See [`Regex::split`]. The iterator ends after an error.
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
    /// assert_eq!(doubled.split("potter").collect::<Result<Vec<_>, _>>(), Ok(vec!["po", "er"]));
    /// ```
    pub fn split<'r, 'h>(&'r self, haystack: &'h H) -> LimitedSplit<'r, 'h, P, H> {
        LimitedSplit(self.0.split(haystack))
    }

    /// See [`Regex::splitn`]. The iterator ends after an error.
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(?<letter>\w)\1", max_steps = 1000);
    /// assert!(doubled.splitn("coffee pot", 2).eq([Ok("co"), Ok("ee pot")]));
    /// ```
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h H, limit: usize) -> LimitedSplitN<'r, 'h, P, H> {
        LimitedSplitN(self.0.splitn(haystack, limit))
    }

    /// See [`Regex::as_str`].
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"(\w)\1", max_steps = 1000).as_str(), r"(\w)\1");
    /// ```
    pub fn as_str(&self) -> &'static str {
        self.0.as_str()
    }

    /// See [`Regex::captures_len`].
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"(\w)\1", max_steps = 1000).captures_len(), 2);
    /// ```
    pub fn captures_len(&self) -> usize {
        self.0.captures_len()
    }

    /// See [`Regex::capture_names`].
    ///
    /// ```
    /// assert!(regex_kiln::regex!(r"(?<c>\w)\1", max_steps = 1000).capture_names().eq([None, Some("c")]));
    /// ```
    pub fn capture_names(&self) -> CaptureNames<'static> {
        self.0.capture_names()
    }

    /// See [`Regex::explain`].
    ///
    /// ```
    /// println!("{}", regex_kiln::regex!(r"(\w+)+\1", max_steps = 1000).explain());
    /// ```
    pub fn explain(&self) -> &'static str {
        self.0.explain()
    }
}

impl<P: Capturing + ?Sized, H: Haystack + ?Sized> LimitedRegex<P, H> {
    /// See [`Regex::captures`].
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
    /// assert_eq!(&doubled.captures("potter").unwrap().unwrap()[1], "t");
    /// ```
    ///
    /// # Errors
    ///
    /// If the search reaches a limit.
    #[inline]
    pub fn captures<'h>(&self, haystack: &'h H) -> Result<Option<Captures<'h, H, P::Slots>>, LimitExceeded> {
        self.captures_at(haystack, 0)
    }

    /// See [`Regex::captures_at`].
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(?<letter>\w)\1", max_steps = 1000);
    /// assert_eq!(&doubled.captures_at("coffee", 3).unwrap().unwrap()[1], "e");
    /// ```
    ///
    /// # Errors
    ///
    /// If the search reaches a limit.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the text.
    #[inline]
    #[track_caller]
    pub fn captures_at<'h>(
        &self,
        haystack: &'h H,
        start: usize,
    ) -> Result<Option<Captures<'h, H, P::Slots>>, LimitExceeded> {
        let Some(start) = first_start(haystack, start) else { return Ok(None) };
        checked(|outcome| Captures::search(&self.0.pattern, haystack, start, outcome))
    }

    /// See [`Regex::captures_iter`]. The iterator ends after an error.
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
    /// assert!(doubled.captures_iter("coffee").map(|found| found.unwrap()[1].to_owned()).eq(["f", "e"]));
    /// ```
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h H) -> LimitedCaptureMatches<'r, 'h, P, H> {
        LimitedCaptureMatches(Walk::new(&self.0.pattern, haystack))
    }
}

impl<P: Compiled<Text = H>, H: Haystack + ?Sized> LimitedRegex<P, H> {
    /// See [`Regex::tuple`].
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
    /// assert_eq!(doubled.tuple("potter"), Ok(Some(("tt", "t"))));
    /// ```
    ///
    /// # Errors
    ///
    /// If the search reaches a limit.
    #[inline]
    pub fn tuple<'h>(&self, haystack: &'h H) -> Result<Option<P::Tuple<'h>>, LimitExceeded>
    where
        P::Tuple<'h>: Tuple<'h, H>,
    {
        Ok(self.captures(haystack)?.map(|captures| Tuple::from_slots(haystack, captures.slots.as_slice())))
    }

    /// See [`Regex::groups`].
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(?<letter>\w)\1", max_steps = 1000);
    /// assert_eq!(doubled.groups("potter").unwrap().unwrap().letter, "t");
    /// ```
    ///
    /// # Errors
    ///
    /// If the search reaches a limit.
    #[inline]
    pub fn groups<'h>(&self, haystack: &'h H) -> Result<Option<P::Groups<'h>>, LimitExceeded> {
        Ok(self.captures(haystack)?.map(|captures| FromSlots::from_slots(haystack, captures.slots.as_slice())))
    }

    /// See [`Regex::groups_iter`]. The iterator ends after an error.
    ///
    /// ```
    /// let doubled = regex_kiln::regex!(r"(?<letter>\w)\1", max_steps = 1000);
    /// assert!(doubled.groups_iter("coffee").map(|found| found.unwrap().letter).eq(["f", "e"]));
    /// ```
    #[inline]
    pub fn groups_iter<'r, 'h>(&'r self, haystack: &'h H) -> LimitedGroupsMatches<'r, 'h, P, H> {
        LimitedGroupsMatches(self.captures_iter(haystack))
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

iterator_traits!(LimitedMatches: Pattern, LimitedCaptureMatches: Capturing, LimitedSplit: Pattern, LimitedSplitN: Pattern);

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

/// The iterator of [`LimitedRegex::split`].
pub struct LimitedSplit<'r, 'h, P: ?Sized = dyn Pattern, H: ?Sized = str>(Split<'r, 'h, P, H>);

impl<'h, P: Pattern + ?Sized, H: Haystack + ?Sized> Iterator for LimitedSplit<'_, 'h, P, H> {
    type Item = Result<&'h H, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        checked(|outcome| self.0.next_part(outcome)).transpose()
    }
}

/// The iterator of [`LimitedRegex::splitn`].
pub struct LimitedSplitN<'r, 'h, P: ?Sized = dyn Pattern, H: ?Sized = str>(SplitN<'r, 'h, P, H>);

impl<'h, P: Pattern + ?Sized, H: Haystack + ?Sized> Iterator for LimitedSplitN<'_, 'h, P, H> {
    type Item = Result<&'h H, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        checked(|outcome| self.0.next_part(outcome)).transpose()
    }
}

/// The iterator of [`LimitedRegex::groups_iter`].
pub struct LimitedGroupsMatches<'r, 'h, P, H: ?Sized = str>(LimitedCaptureMatches<'r, 'h, P, H>);

impl<'h, P: Compiled<Text = H>, H: Haystack + ?Sized> Iterator for LimitedGroupsMatches<'_, 'h, P, H> {
    type Item = Result<P::Groups<'h>, LimitExceeded>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(|captures| FromSlots::from_slots(captures.haystack, captures.slots.as_slice())))
    }
}

impl<P: Compiled<Text = H>, H: Haystack + ?Sized> core::iter::FusedIterator for LimitedGroupsMatches<'_, '_, P, H> {}

impl<P, H: ?Sized> fmt::Debug for LimitedGroupsMatches<'_, '_, P, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LimitedGroupsMatches").finish_non_exhaustive()
    }
}
