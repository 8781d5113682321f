//! The matches of a set, as if its rules were one alternation.
//!
//! Each rule's next match is found once, and kept until the iteration has passed its start.

use core::fmt;
use core::iter::FusedIterator;

use super::RegexSet;
use super::rules::Listing;
use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Span};
use crate::pattern::{self, Program};
use crate::{Haystack, Match};

/// To find a match that then loses is cheap, unless it runs on for more than this.
const LONG_LOSER: usize = 256;
/// So many rules at a time can carry what they have learnt of hard text to their next search.
const CURSORS: usize = 4;

/// A rule that may still match.
#[derive(Clone, Copy, Default)]
pub struct Upcoming {
    rule: u16,
    /// What its next attempt reads, once it has been searched for.
    read: Option<Span>,
}

/// A rule's cursor, which serves its searches from `end` on.
struct Carried {
    rule: u16,
    end: usize,
    cursor: Cursor,
}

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

/// A search with the rule's own cursor, if it has one.
fn search(program: &Program, rule: u16, input: Input, carried: &mut [Option<Carried>]) -> Option<Span> {
    let own = carried.iter_mut().find_map(|slot| slot.take_if(|carried| carried.rule == rule));
    let mut cursor = own.filter(|own| own.end <= input.from).map_or_else(Cursor::new, |own| own.cursor);
    let read = pattern::read(program, input, &mut cursor)?;
    let is_free = |slot: &&mut Option<Carried>| slot.as_ref().is_none_or(|other| !other.cursor.knows_past(input.from));
    if let (true, Some(slot)) = (cursor.knows_past(read.end), carried.iter_mut().find(is_free)) {
        *slot = Some(Carried { rule, end: read.end, cursor });
    }
    Some(read)
}

impl<'r, 'h, S: Listing<H> + ?Sized, H: Haystack + ?Sized> SetFindIter<'r, 'h, S, H> {
    pub(super) fn new(set: &'r RegexSet<S, H>, haystack: &'h H) -> Self {
        let (mut upcoming, mut live) = (set.rules.upcoming(), 0);
        set.visit(haystack, 0, usize::MAX, &mut |rule, _| {
            crate::table::put(upcoming.as_mut(), live, Upcoming { rule: rule as u16, read: None });
            live += 1;
            false
        });
        SetFindIter { set, haystack, upcoming, live, carried: [const { None }; CURSORS], at: 0, last_end: None }
    }

    /// The rule whose attempt succeeds first from `at`, and what it reads.
    fn leftmost(&mut self) -> Option<(usize, Span)> {
        let (set, at, input) = (self.set, self.at, Input::new(self.haystack.raw(), self.at));
        let upcoming = self.upcoming.as_mut();
        // A long match that lost to another may well come again one place on, and lose again.
        let is_probed = |next: &Upcoming| next.read.is_some_and(|read| read.start < at && read.end > at + LONG_LOSER);
        let (mut best, mut kept) = (None::<(usize, Span)>, 0);
        for index in 0..self.live {
            let mut next = *upcoming.get(index)?;
            let program = set.program(next.rule.into())?;
            let is_known = next.read.is_some_and(|read| read.start >= at) && !program.tests_origin;
            if !is_probed(&next) && (is_known || best.is_none_or(|(_, best)| best.start > at)) {
                if !is_known {
                    next.read = search(program, next.rule, input, &mut self.carried);
                }
                match next.read {
                    Some(read) if best.is_none_or(|(_, best)| read.start < best.start) => {
                        best = Some((next.rule.into(), read))
                    }
                    None if !program.tests_origin => continue,
                    _ => {}
                }
            }
            crate::table::put(upcoming, kept, next);
            kept += 1;
        }
        self.live = kept;
        let last = best.map_or(input.hay.len(), |(_, best)| best.start);
        let probed = upcoming.iter_mut().take(kept).filter(|next| is_probed(next));
        for next in probed {
            let (rule, program) = (usize::from(next.rule), set.program(next.rule.into())?);
            let read = if last - at > LONG_LOSER {
                // The other rules leave a gap, which one search crosses faster than many attempts.
                next.read = pattern::read(program, input, &mut Cursor::new());
                next.read
            } else {
                let mut places = (at..=last).filter(|&place| self.haystack.boundary_from(place) == place);
                places.find_map(|place| pattern::read(program, input.only_at(place), &mut Cursor::new()))
            };
            best = best.into_iter().chain(read.map(|read| (rule, read))).min_by_key(|&(rule, read)| (read.start, rule));
        }
        best
    }
}

impl<'h, S: Listing<H> + ?Sized, H: Haystack + ?Sized> Iterator for SetFindIter<'_, 'h, S, H> {
    type Item = (usize, Match<'h, H>);

    fn next(&mut self) -> Option<Self::Item> {
        while self.at <= self.haystack.raw().len() {
            let Some((rule, read)) = self.leftmost() else { break };
            if self.last_end.replace(read.end) == Some(read.end) {
                self.at = self.haystack.boundary_from(self.at + 1);
                continue;
            }
            let input = Input::new(self.haystack.raw(), core::mem::replace(&mut self.at, read.end)).only_at(read.start);
            let program = self.set.program(rule)?;
            // `\K` can make the match start later than the attempt.
            let span =
                if program.reads_slots { pattern::find(program, input, &mut Cursor::new()).span()? } else { read };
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
