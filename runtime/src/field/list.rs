//! Fields that are lists.

use core::fmt;

use super::Site;
use super::failure::Failure;
use crate::engine::budget::NO;
use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Span};
use crate::engine::slots::UNSET;
use crate::groups::bounds;
use crate::haystack::Haystack;
use crate::pattern::{Compiled, find};
use crate::regex::Regex;

type RuleAttempt<const SLOTS: usize> = fn(&[u8], usize, usize, &mut [Cursor], &mut [usize; SLOTS]) -> usize;

/// A repeat whose iterations can be gone through after a match. The compiler's `strategy::iterations` says why they are the match's own.
pub struct Repeat<const SLOTS: usize, const CURSORS: usize> {
    /// The group around the whole repeat.
    pub all: usize,
    /// That around its body, which holds the last iteration.
    pub last: usize,
    /// Matches the body at an offset, as a rule of a selector does.
    pub attempt: RuleAttempt<SLOTS>,
}

impl<const SLOTS: usize, const CURSORS: usize> Repeat<SLOTS, CURSORS> {
    /// Lends `visit` the slots of each iteration, given those of the match.
    #[inline(always)]
    pub fn for_each(&self, hay: &[u8], slots: &[usize], mut visit: impl FnMut(&[usize])) {
        let (Some(all), Some(last)) = (bounds(slots, self.all), bounds(slots, self.last)) else { return };
        let (mut at, mut cursors) = (all.start, [const { Cursor::new() }; CURSORS]);
        loop {
            let mut own = [UNSET; SLOTS];
            let end = (self.attempt)(hay, at, at, &mut cursors, &mut own);
            debug_assert!(end <= last.start || (at, end) == (last.start, last.end), "not the match's own iteration");
            visit(&own);
            if at >= last.start || end == NO || end == at {
                return;
            }
            at = end;
        }
    }
}

/// Shows `visit` each piece of `site` between the matches of `separator`, which are never empty. An empty text has none.
#[inline(always)]
pub fn for_each_piece<'h, P: Compiled<Text = H>, H: Haystack + ?Sized>(
    separator: &Regex<P, H>,
    Site { text, span }: Site<'h, H>,
    mut visit: impl FnMut(Site<'h, H>),
) {
    let (hay, mut at, mut cursor) = (text.raw().get(span.start..span.end).unwrap_or_default(), 0, Cursor::new());
    let mut goes_on = !hay.is_empty();
    while goes_on {
        let found = find(&separator.pattern, Input::new(hay, at), &mut cursor).span();
        let Span { start: end, end: next } = found.unwrap_or(Span { start: hay.len(), end: 0 });
        visit(Site { text, span: Span { start: span.start.wrapping_add(at), end: span.start.wrapping_add(end) } });
        (at, goes_on) = (next, found.is_some());
    }
}

/// How the filling of a list stands. Lists from one repeat are filled together, but fail in the order of their fields.
///
/// The items are kept apart from it, since an array that is indexed would keep these fields out of registers.
pub struct Tally<E> {
    /// That of the first bad item.
    failure: Option<E>,
    /// The items so far, and how many of those a `Vec` had no room for.
    len: usize,
    refused: usize,
    has_text: bool,
}

/// What `push` returns: nothing for std's `Vec`, and a `Result` for heapless's.
pub trait Pushed {
    /// Whether there was room.
    fn has_fitted(self) -> bool;
}

impl Pushed for () {
    #[inline(always)]
    fn has_fitted(self) -> bool {
        true
    }
}

impl<T> Pushed for Result<(), T> {
    #[inline(always)]
    fn has_fitted(self) -> bool {
        self.is_ok()
    }
}

struct WrongCount {
    limit: &'static str,
    wanted: usize,
    found: usize,
}

impl fmt::Display for WrongCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let WrongCount { limit, wanted, found } = self;
        write!(f, "expected {limit}{wanted} item{}, but found {found}", if *wanted == 1 { "" } else { "s" })
    }
}

impl<E: Failure> Tally<E> {
    /// With no items.
    pub const NEW: Self = Tally { failure: None, len: 0, refused: 0, has_text: false };

    /// Reads another item, unless the list has failed or `is_over` its size.
    #[inline(always)]
    fn next<T>(&mut self, has_text: bool, is_over: bool, read: impl FnOnce() -> Result<T, E>) -> Option<T> {
        let index = self.len;
        (self.len, self.has_text) = (index.wrapping_add(1), self.has_text || has_text);
        match (self.failure.is_none() && !is_over).then(read)? {
            Ok(item) => return Some(item),
            Err(failure) => self.failure = Some(failure.in_item(index)),
        }
        None
    }

    /// Gives another item to `push`, which says whether there was room.
    #[inline(always)]
    pub fn add<T>(&mut self, has_text: bool, read: impl FnOnce() -> Result<T, E>, push: impl FnOnce(T) -> bool) {
        let has_fitted = self.next(has_text, self.refused > 0, read).is_some_and(push);
        self.refused = self.refused.wrapping_add(usize::from(!has_fitted));
    }

    /// The same for an array.
    #[inline(always)]
    pub fn put<T, const N: usize>(
        &mut self,
        has_text: bool,
        read: impl FnOnce() -> Result<Option<T>, E>,
        items: &mut [Option<T>; N],
    ) {
        let index = self.len;
        if let (Some(item), Some(place)) = (self.next(has_text, index > N, read), items.get_mut(index)) {
            *place = item;
        }
    }

    /// Whether the group was set for any item.
    #[inline(always)]
    pub fn has_text(&self) -> bool {
        self.has_text
    }

    /// Fails for a bad item, or unless the count `is_right`. `site` is the text of the list.
    #[inline(always)]
    fn check<H: Haystack + ?Sized>(
        self,
        is_right: bool,
        limit: &'static str,
        wanted: usize,
        site: Site<H>,
    ) -> Result<(), E> {
        match self.failure {
            Some(failure) => Err(failure),
            None if is_right => Ok(()),
            None => Err(E::invalid(site.text.raw(), site.span, &WrongCount { limit, wanted, found: self.len })),
        }
    }

    /// The list, after `add`.
    #[inline(always)]
    pub fn finish<L, H: Haystack + ?Sized>(self, items: L, site: Site<H>) -> Result<L, E> {
        let (fits, room) = (self.refused == 0, self.len.wrapping_sub(self.refused));
        self.check(fits, "at most ", room, site)?;
        Ok(items)
    }

    /// The array, after `put`.
    #[inline(always)]
    pub fn finish_array<T, const N: usize, H: Haystack + ?Sized>(
        self,
        items: [T; N],
        site: Site<H>,
    ) -> Result<[T; N], E> {
        let fits = self.len <= N;
        self.check(fits, "at most ", N, site)?;
        Ok(items)
    }

    /// The same for one that has to be full.
    #[inline(always)]
    pub fn finish_full<T, const N: usize, H: Haystack + ?Sized>(
        self,
        items: [Option<T>; N],
        site: Site<H>,
    ) -> Result<[T; N], E> {
        let is_full = self.len == N;
        self.check(is_full, "", N, site)?;
        // Every place has an item now. `unwrap` could link a panic.
        let certain = |item: Option<T>| match item {
            Some(item) => item,
            None => loop {
                core::hint::spin_loop()
            },
        };
        Ok(items.map(certain))
    }
}

/// An array with no items yet.
#[inline(always)]
pub fn no_items<T, const N: usize>() -> [Option<T>; N] {
    [const { None }; N]
}
