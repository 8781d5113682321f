//! The matches of a set, as if its rules were one alternation.
//!
//! While each match starts at or soon after the end of the last, as tokens do, the set's selector is asked at each offset.
//! After a longer gap, each rule searches by itself, and the earliest wins. Both give the leftmost match of the lowest rule.

use core::fmt;
use core::iter::FusedIterator;

use super::RegexSet;
use super::rules::{Listing, Selector};
use super::upcoming::{Carried, LONG_OVERLAP, Lookup, Upcoming};
use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Span};
use crate::engine::select::Select;
use crate::haystack::Haystack;
use crate::matched::Match;
use crate::pattern::{self, Found, OriginTest};

/// Across a gap of fewer bytes than this, asking the selector costs less than starting the rules' searches.
const SHORT_GAP: usize = 16;

/// The iterator of [`RegexSet::find_iter`].
pub struct SetFindIter<
    'r,
    'h,
    S: Listing<H> + ?Sized,
    H: Haystack + ?Sized = str,
    // As fields, these would keep rustc from proving that a future which holds the iterator is `Send`.
    Cursors = <S as Listing<H>>::Cursors,
    Upcomings = <S as Listing<H>>::Upcoming,
    Carrieds = <S as Listing<H>>::Carried,
> {
    set: &'r RegexSet<S, H>,
    haystack: &'h H,
    select: Option<Select>,
    /// For `select`.
    cursors: Cursors,
    /// Whether the last gap was short.
    is_dense: bool,
    /// The first `live` are in use, once the scan for literals has run.
    upcoming: Upcomings,
    live: Option<usize>,
    /// For the rules in `Index::carried`.
    carried: Carrieds,
    at: usize,
    last_end: Option<usize>,
}

impl<'r, 'h, S: Listing<H> + ?Sized, H: Haystack + ?Sized> SetFindIter<'r, 'h, S, H> {
    pub(super) fn new(set: &'r RegexSet<S, H>, haystack: &'h H) -> Self {
        let select = if let Selector::Code { select, .. } = set.rules.index().selector { Some(select) } else { None };
        SetFindIter {
            set,
            haystack,
            select,
            cursors: set.rules.cursors(),
            is_dense: true,
            upcoming: set.rules.upcoming(),
            live: None,
            carried: set.rules.carried(),
            at: 0,
            last_end: None,
        }
    }

    /// Lists the rules that can match in the rest of the text, and says how many there are.
    fn scan(&mut self) -> usize {
        let (upcoming, mut live) = (self.upcoming.as_mut(), 0);
        self.set.visit(self.haystack, self.at, usize::MAX, &mut |rule, _| {
            crate::table::put(upcoming, live, Upcoming { rule: rule as u16, ..Upcoming::default() });
            live += 1;
            false
        });
        live
    }

    /// The next match, unless the selector has been asked at `at` and has found one.
    #[inline(never)]
    fn search(&mut self) -> Option<(usize, Span)> {
        let (hay, from) = (self.haystack.raw(), self.at);
        if let Some(select) = self.select.filter(|_| self.is_dense) {
            while self.at < from + SHORT_GAP {
                self.at = self.haystack.boundary_from(self.at + 1);
                if self.at > hay.len() {
                    return None;
                }
                let found = select(hay, self.at, self.last_end.unwrap_or(0), self.cursors.as_mut());
                if !found.is_none() {
                    return Some((found.rule, Span { start: self.at, end: found.end }));
                }
            }
        }
        let (rule, found) = self.leftmost()?;
        self.is_dense = found.attempt < from + SHORT_GAP;
        Some((rule, found.span))
    }

    /// The rule whose attempt succeeds first from `at`, and its match.
    fn leftmost(&mut self) -> Option<(usize, Found)> {
        let live = self.live.unwrap_or_else(|| self.scan());
        let (set, at, upcoming) = (self.set, self.at, self.upcoming.as_mut());
        let input = Input { origin: self.last_end.unwrap_or(0), ..Input::new(self.haystack.raw(), at) };
        let carried_by = |rule: u16| set.rules.index().carried.binary_search(&rule).unwrap_or(usize::MAX);
        let carried: &mut [Carried] = self.carried.as_mut();
        let (mut best, mut kept) = (None::<(usize, Found)>, 0);
        for index in 0..live {
            let mut next = *upcoming.get(index)?;
            let program = set.program(next.rule.into())?;
            if best.is_none_or(|(_, best)| best.attempt > at) {
                let found = next.search(program, self.haystack, input, carried.get_mut(carried_by(next.rule)));
                if let Some(found) = found.filter(|found| best.is_none_or(|(_, best)| found.attempt < best.attempt)) {
                    best = Some((next.rule.into(), found));
                }
            }
            if next.state != Lookup::NoMoreMatches || program.origin_test != OriginTest::Never {
                crate::table::put(upcoming, kept, next);
                kept += 1;
            }
        }
        self.live = Some(kept);
        let last = best.map_or(input.hay.len(), |(_, best)| best.attempt);
        for next in upcoming.iter_mut().take(kept).filter(|next| next.overlaps_far(at)) {
            let (rule, program) = (usize::from(next.rule), set.program(next.rule.into())?);
            let found = if last - at > LONG_OVERLAP {
                // The other rules leave a gap, which one search crosses faster than many attempts.
                next.state = Lookup::NotSearched;
                next.search(program, self.haystack, input, carried.get_mut(carried_by(next.rule)))
            } else {
                let mut starts = (at..=last).filter(|&start| self.haystack.boundary_from(start) == start);
                starts.find_map(|start| pattern::locate(program, input.only_at(start), &mut Cursor::new()))
            };
            let rivals = best.into_iter().chain(found.map(|found| (rule, found)));
            best = rivals.min_by_key(|&(rule, found)| (found.attempt, rule));
        }
        best
    }
}

impl<'h, S: Listing<H> + ?Sized, H: Haystack + ?Sized> Iterator for SetFindIter<'_, 'h, S, H> {
    type Item = (usize, Match<'h, H>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.at <= self.haystack.raw().len() {
            let (hay, origin) = (self.haystack.raw(), self.last_end.unwrap_or(0));
            let here =
                self.select.filter(|_| self.is_dense).map(|select| select(hay, self.at, origin, self.cursors.as_mut()));
            let here = here
                .filter(|found| !found.is_none())
                .map(|found| (found.rule, Span { start: self.at, end: found.end }));
            let Some((rule, span)) = here.or_else(|| self.search()) else { break };
            if self.last_end.replace(span.end) == Some(span.end) {
                self.at = self.haystack.boundary_from(self.at + 1);
                continue;
            }
            self.at = span.end;
            return Some((rule, Match::new(self.haystack, span)));
        }
        self.at = usize::MAX;
        None
    }
}

impl<S: Listing<H> + ?Sized, H: Haystack + ?Sized> FusedIterator for SetFindIter<'_, '_, S, H> {}

impl<S: Listing<H> + ?Sized, H: Haystack + ?Sized> fmt::Debug for SetFindIter<'_, '_, S, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetFindIter").finish_non_exhaustive()
    }
}
