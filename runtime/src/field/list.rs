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

/// A repeat whose iterations can be gone through after a match. The compiler's `strategy::iterations` says why they are the match's own.
pub struct Repeat<const SLOTS: usize, const CURSORS: usize> {
    /// The group around the whole repeat.
    pub all: usize,
    /// That around its body, which holds the last iteration.
    pub last: usize,
    /// Matches the body at an offset, as a rule of a selector does.
    pub attempt: fn(&[u8], usize, usize, &mut [Cursor], &mut [usize; SLOTS]) -> usize,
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

/// The items so far, or the failure of the first bad one. Lists from one repeat are filled together, but fail in the order of their fields.
pub struct List<L, E> {
    items: L,
    failure: Option<E>,
    /// With those that found no room.
    len: usize,
    stored: usize,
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

impl<L, E: Failure> List<L, E> {
    /// With nothing in `items` yet.
    #[inline(always)]
    pub fn new(items: L) -> Self {
        List { items, failure: None, len: 0, stored: 0, has_text: false }
    }

    /// Reads another item, and gives it to `push`, which says whether there was room.
    #[inline(always)]
    pub fn add<T>(
        &mut self,
        has_text: bool,
        read: impl FnOnce() -> Result<T, E>,
        push: impl FnOnce(&mut L, T) -> bool,
    ) {
        if self.failure.is_none() && self.stored == self.len {
            match read() {
                Ok(item) => self.stored = self.stored.wrapping_add(push(&mut self.items, item).into()),
                Err(failure) => self.failure = Some(failure.in_item(self.len)),
            }
        }
        (self.len, self.has_text) = (self.len.wrapping_add(1), self.has_text || has_text);
    }

    /// Whether the group was set for any item.
    #[inline(always)]
    pub fn has_text(&self) -> bool {
        self.has_text
    }

    /// The list, whose text is `site`.
    #[inline(always)]
    pub fn finish<H: Haystack + ?Sized>(self, site: Site<H>) -> Result<L, E> {
        let count = WrongCount { limit: "at most ", wanted: self.stored, found: self.len };
        match self.failure {
            Some(failure) => Err(failure),
            None if self.stored < self.len => Err(E::invalid(site.text.raw(), site.span, &count)),
            None => Ok(self.items),
        }
    }
}

impl<T, E: Failure, const N: usize> List<[Option<T>; N], E> {
    /// With no items.
    #[inline(always)]
    pub fn array() -> Self {
        List::new([const { None }; N])
    }

    /// `add` for an array.
    #[inline(always)]
    pub fn put(&mut self, has_text: bool, read: impl FnOnce() -> Result<Option<T>, E>) {
        let index = self.len;
        self.add(has_text, read, |items, item| items.get_mut(index).map(|place| *place = item).is_some());
    }

    /// `finish` for an array that has to be full.
    #[inline(always)]
    pub fn finish_full<H: Haystack + ?Sized>(self, site: Site<H>) -> Result<[T; N], E> {
        if self.failure.is_none() && self.len != N {
            return Err(E::invalid(site.text.raw(), site.span, &WrongCount { limit: "", wanted: N, found: self.len }));
        }
        // Every place has an item now. `unwrap` could link a panic.
        let certain = |item: Option<T>| match item {
            Some(item) => item,
            None => loop {
                core::hint::spin_loop()
            },
        };
        self.finish(site).map(|items| items.map(certain))
    }
}
