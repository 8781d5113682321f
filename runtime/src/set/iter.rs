//! The matches of a set, as if its rules were one alternation.

use core::fmt;
use core::iter::FusedIterator;

use super::RegexSet;
use super::rules::Listing;
use super::upcoming::{CURSORS, Carried, LONG_LOSER, Lookup, Upcoming};
use crate::engine::cursor::Cursor;
use crate::engine::input::Input;
use crate::haystack::Haystack;
use crate::matched::Match;
use crate::pattern::{self, Found, OriginTest};

/// The iterator of [`RegexSet::find_iter`].
pub struct SetFindIter<'r, 'h, S: Listing<H> + ?Sized, H: Haystack + ?Sized = str> {
    set: &'r RegexSet<S, H>,
    haystack: &'h H,
    /// The first `live` are in use.
    upcoming: S::Upcoming,
    live: usize,
    carried: [Option<Carried>; CURSORS],
    at: usize,
    last_end: Option<usize>,
}

impl<'r, 'h, S: Listing<H> + ?Sized, H: Haystack + ?Sized> SetFindIter<'r, 'h, S, H> {
    pub(super) fn new(set: &'r RegexSet<S, H>, haystack: &'h H) -> Self {
        let (mut upcoming, mut live) = (set.rules.upcoming(), 0);
        set.visit(haystack, 0, usize::MAX, &mut |rule, _| {
            crate::table::put(upcoming.as_mut(), live, Upcoming { rule: rule as u16, ..Upcoming::default() });
            live += 1;
            false
        });
        SetFindIter { set, haystack, upcoming, live, carried: [const { None }; CURSORS], at: 0, last_end: None }
    }

    /// The rule whose attempt succeeds first from `at`, and its match.
    fn leftmost(&mut self) -> Option<(usize, Found)> {
        let (set, at, upcoming) = (self.set, self.at, self.upcoming.as_mut());
        let input = Input { origin: self.last_end.unwrap_or(0), ..Input::new(self.haystack.raw(), at) };
        let (mut best, mut kept) = (None::<(usize, Found)>, 0);
        for index in 0..self.live {
            let mut next = *upcoming.get(index)?;
            let program = set.program(next.rule.into())?;
            if best.is_none_or(|(_, best)| best.attempt > at) {
                let found = next.search(program, self.haystack, input, &mut self.carried);
                if let Some(found) = found.filter(|found| best.is_none_or(|(_, best)| found.attempt < best.attempt)) {
                    best = Some((next.rule.into(), found));
                }
            }
            if next.state != Lookup::NoMoreMatches || program.origin_test != OriginTest::Never {
                crate::table::put(upcoming, kept, next);
                kept += 1;
            }
        }
        self.live = kept;
        let last = best.map_or(input.hay.len(), |(_, best)| best.attempt);
        for next in upcoming.iter_mut().take(kept).filter(|next| next.is_long_loser(at)) {
            let (rule, program) = (usize::from(next.rule), set.program(next.rule.into())?);
            let found = if last - at > LONG_LOSER {
                // The other rules leave a gap, which one search crosses faster than many attempts.
                next.state = Lookup::NotSearched;
                next.search(program, self.haystack, input, &mut self.carried)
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

    fn next(&mut self) -> Option<Self::Item> {
        while self.at <= self.haystack.raw().len() {
            let Some((rule, Found { span, .. })) = self.leftmost() else { break };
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
