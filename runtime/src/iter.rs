//! Iterating over matches.

use core::fmt;
use core::iter::FusedIterator;

use crate::captures::Captures;
use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Outcome};
use crate::engine::slots::UNSET;
use crate::groups::{FromSlots, Storage};
use crate::haystack::Haystack;
use crate::matched::Match;
use crate::pattern::{Capturing, Compiled, Pattern, fill, find, visit_slots};

/// The way from one match to the next, shared by all iterators.
pub(crate) struct Walk<'r, 'h, P: ?Sized, H: ?Sized> {
    pub pattern: &'r P,
    pub haystack: &'h H,
    /// Where the last match ended, or past the end of the text when finished.
    at: usize,
    started: bool,
    cursor: Cursor,
}

impl<'r, 'h, P: Pattern + ?Sized, H: Haystack + ?Sized> Walk<'r, 'h, P, H> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(pattern: &'r P, haystack: &'h H) -> Self {
        Walk { pattern, haystack, at: 0, started: false, cursor: Cursor::new() }
    }

    /// Runs `search` until it gives the next match or none. It is told the end that a match must
    /// not have: that of the last one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self, mut search: impl FnMut(Input, usize, &mut Cursor) -> Outcome) -> Outcome {
        let (hay, repeat) = (self.haystack.raw(), if self.started { self.at } else { UNSET });
        self.started = true;
        // `\G` stays at the end of the last match, also when the search moves past an empty match there.
        let origin = self.at;
        while self.at <= hay.len() {
            let outcome = search(Input { origin, ..Input::new(hay, self.at) }, repeat, &mut self.cursor);
            let end = outcome.span().map(|span| span.end);
            if end != Some(repeat) {
                self.at = end.unwrap_or(usize::MAX);
                return outcome;
            }
            self.at = self.haystack.boundary_from(self.at.wrapping_add(1));
        }
        Outcome::NoMatch
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_match(&mut self) -> Outcome {
        let pattern = self.pattern;
        self.advance(|input, _, cursor| find(pattern, input, cursor))
    }

    /// Lends the next match's captures to `visit`, which needs no heap whatever `P` is.
    pub fn visit_next<T>(&mut self, outcome: &mut Outcome, mut visit: impl FnMut(&Captures<'_, H>) -> T) -> Option<T> {
        let (pattern, haystack) = (self.pattern, self.haystack);
        let mut result = None;
        *outcome = self.advance(|input, repeat, cursor| {
            visit_slots(pattern, input, cursor, &mut |slots| {
                if slots.get(1) != Some(&repeat) {
                    result = Some(visit(&Captures { haystack, layout: pattern.program().layout, slots }));
                }
            })
        });
        result
    }
}

impl<'h, P: Capturing + ?Sized, H: Haystack + ?Sized> Walk<'_, 'h, P, H> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_captures(&mut self, outcome: &mut Outcome) -> Option<Captures<'h, H, P::Slots>> {
        let pattern = self.pattern;
        Captures::found(pattern, self.haystack, outcome, |slots| {
            self.advance(|input, repeat, cursor| {
                let outcome = fill(pattern, input, cursor, slots);
                if outcome.span().is_some_and(|span| span.end == repeat) {
                    slots.fill(UNSET);
                }
                outcome
            })
        })
    }
}

/// `Debug` and `FusedIterator`, which `derive` would tie to traits of `P`.
macro_rules! iterator_traits {
    ($($name:ident: $bound:path),*) => {$(
        impl<P: $bound + ?Sized, H: Haystack + ?Sized> core::iter::FusedIterator for $name<'_, '_, P, H> {}

        impl<P: $bound + ?Sized, H: Haystack + ?Sized> core::fmt::Debug for $name<'_, '_, P, H> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}
pub(crate) use iterator_traits;
iterator_traits!(Matches: Pattern, CaptureMatches: Capturing, Split: Pattern, SplitInclusive: Pattern, SplitN: Pattern);

/// The iterator of [`Regex::find_iter`](crate::Regex::find_iter).
pub struct Matches<'r, 'h, P: ?Sized = dyn Pattern, H: ?Sized = str>(pub(crate) Walk<'r, 'h, P, H>);

impl<'h, P: Pattern + ?Sized, H: Haystack + ?Sized> Iterator for Matches<'_, 'h, P, H> {
    type Item = Match<'h, H>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h, H>> {
        Match::of(self.0.haystack, self.0.next_match())
    }
}

/// The iterator of [`Regex::captures_iter`](crate::Regex::captures_iter).
pub struct CaptureMatches<'r, 'h, P: ?Sized = dyn Pattern, H: ?Sized = str>(pub(crate) Walk<'r, 'h, P, H>);

impl<'h, P: Capturing + ?Sized, H: Haystack + ?Sized> Iterator for CaptureMatches<'_, 'h, P, H> {
    type Item = Captures<'h, H, P::Slots>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_captures(&mut { Outcome::NoMatch })
    }
}

/// The iterator of [`Regex::groups_iter`](crate::Regex::groups_iter).
pub struct GroupsMatches<'r, 'h, P, H: ?Sized = str>(pub(crate) CaptureMatches<'r, 'h, P, H>);

impl<'h, P: Compiled<Text = H>, H: Haystack + ?Sized> Iterator for GroupsMatches<'_, 'h, P, H> {
    type Item = P::Groups<'h>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|captures| FromSlots::from_slots(captures.haystack, captures.slots.as_slice()))
    }
}

impl<P: Compiled<Text = H>, H: Haystack + ?Sized> FusedIterator for GroupsMatches<'_, '_, P, H> {}

impl<P, H: ?Sized> fmt::Debug for GroupsMatches<'_, '_, P, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GroupsMatches").finish_non_exhaustive()
    }
}

/// The iterator of [`Regex::split`](crate::Regex::split).
pub struct Split<'r, 'h, P: ?Sized = dyn Pattern, H: ?Sized = str> {
    matches: Matches<'r, 'h, P, H>,
    /// Where the next part starts, until the last one has been given.
    from: Option<usize>,
}

impl<'r, 'h, P: Pattern + ?Sized, H: Haystack + ?Sized> Split<'r, 'h, P, H> {
    pub(crate) fn new(matches: Matches<'r, 'h, P, H>) -> Self {
        Split { matches, from: Some(0) }
    }

    /// The next part. If the search for its end gives up, `outcome` says so and no more parts come.
    pub(crate) fn next_part(&mut self, outcome: &mut Outcome) -> Option<&'h H> {
        *outcome = self.matches.0.next_match();
        let Some(found) = outcome.span() else { return self.rest() };
        Some(self.matches.0.haystack.part(self.from.replace(found.end)?, found.start))
    }

    fn rest(&mut self) -> Option<&'h H> {
        let haystack = self.matches.0.haystack;
        Some(haystack.part(self.from.take()?, haystack.raw().len()))
    }
}

impl<'h, P: Pattern + ?Sized, H: Haystack + ?Sized> Iterator for Split<'_, 'h, P, H> {
    type Item = &'h H;

    fn next(&mut self) -> Option<&'h H> {
        self.next_part(&mut { Outcome::NoMatch })
    }
}

/// The iterator of [`Regex::split_inclusive`](crate::Regex::split_inclusive).
pub struct SplitInclusive<'r, 'h, P: ?Sized = dyn Pattern, H: ?Sized = str>(pub(crate) Split<'r, 'h, P, H>);

impl<'h, P: Pattern + ?Sized, H: Haystack + ?Sized> Iterator for SplitInclusive<'_, 'h, P, H> {
    type Item = &'h H;

    fn next(&mut self) -> Option<&'h H> {
        let Some(found) = self.0.matches.next() else { return self.0.rest().filter(|rest| !rest.raw().is_empty()) };
        Some(self.0.matches.0.haystack.part(self.0.from.replace(found.end())?, found.end()))
    }
}

/// The iterator of [`Regex::splitn`](crate::Regex::splitn).
pub struct SplitN<'r, 'h, P: ?Sized = dyn Pattern, H: ?Sized = str> {
    pub(crate) split: Split<'r, 'h, P, H>,
    pub(crate) limit: usize,
}

impl<'h, P: Pattern + ?Sized, H: Haystack + ?Sized> SplitN<'_, 'h, P, H> {
    /// See `Split::next_part`.
    pub(crate) fn next_part(&mut self, outcome: &mut Outcome) -> Option<&'h H> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.split.rest() } else { self.split.next_part(outcome) }
    }
}

impl<'h, P: Pattern + ?Sized, H: Haystack + ?Sized> Iterator for SplitN<'_, 'h, P, H> {
    type Item = &'h H;

    fn next(&mut self) -> Option<&'h H> {
        self.next_part(&mut { Outcome::NoMatch })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}
