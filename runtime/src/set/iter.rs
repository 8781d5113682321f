//! The matches of a set, as if its rules were one alternation.
//!
//! Each rule's next match is found once, and kept until the iteration has passed its start.

use core::fmt;
use core::iter::FusedIterator;

use super::RegexSet;
use super::rules::Listing;
use crate::engine::cursor::Cursor;
use crate::engine::input::Input;
use crate::pattern::{self, Found, OriginTest, Program};
use crate::{Haystack, Match};

/// To find a match that then loses is cheap, unless it runs on for more than this.
const LONG_LOSER: usize = 256;
/// So many rules at a time can carry what they have learnt of hard text to their next search.
const CURSORS: usize = 4;

/// A rule that may still match.
#[derive(Clone, Copy, Default)]
pub struct Upcoming {
    rule: u16,
    state: Lookup,
    found: Found,
}

/// What the last search for a rule has shown.
#[derive(Clone, Copy, Default, PartialEq)]
enum Lookup {
    #[default]
    NotSearched,
    /// Its next match is `Upcoming::found`, until the iteration passes the start of that.
    Found,
    NoMoreMatches,
}

impl Upcoming {
    fn note(&mut self, found: Option<Found>) {
        (self.state, self.found) =
            (if found.is_some() { Lookup::Found } else { Lookup::NoMoreMatches }, found.unwrap_or_default());
    }

    /// Whether its last match was long and lost to another. It may well come again one offset on, and lose again.
    fn is_long_loser(&self, at: usize) -> bool {
        self.state == Lookup::Found && self.found.attempt < at && self.found.span.end > at + LONG_LOSER
    }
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
fn search(program: &Program, rule: u16, input: Input, carried: &mut [Option<Carried>]) -> Option<Found> {
    let own = carried.iter_mut().find_map(|slot| slot.take_if(|carried| carried.rule == rule));
    let mut cursor = own.filter(|own| own.end <= input.from).map_or_else(Cursor::new, |own| own.cursor);
    let found = pattern::locate(program, input, &mut cursor)?;
    let is_free = |slot: &&mut Option<Carried>| slot.as_ref().is_none_or(|other| !other.cursor.knows_past(input.from));
    if let (true, Some(slot)) = (cursor.knows_past(found.span.end), carried.iter_mut().find(is_free)) {
        *slot = Some(Carried { rule, end: found.span.end, cursor });
    }
    Some(found)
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

impl Upcoming {
    /// The rule's first match in `input`, from the last search if that still holds. A long loser gives none.
    fn search<H: Haystack + ?Sized>(
        &mut self,
        program: &Program,
        haystack: &H,
        input: Input,
        carried: &mut [Option<Carried>],
    ) -> Option<Found> {
        let mut kept_input = input;
        match program.origin_test {
            _ if self.is_long_loser(input.from) => return None,
            OriginTest::Never => {}
            OriginTest::Anywhere => self.state = Lookup::NotSearched,
            // Only the attempt at the origin can depend on it, so the search that is kept runs without one.
            OriginTest::AtStart if input.origin == input.from => {
                if let found @ Some(_) = search(program, self.rule, input.only_at(input.from), carried) {
                    return found;
                }
                kept_input = Input { origin: usize::MAX, from: haystack.boundary_from(input.from + 1), ..input };
            }
            OriginTest::AtStart => kept_input.origin = usize::MAX,
        }
        if self.state == Lookup::NotSearched || (self.state == Lookup::Found && self.found.attempt < kept_input.from) {
            let is_in_text = kept_input.from <= input.hay.len();
            self.note(is_in_text.then(|| search(program, self.rule, kept_input, carried)).flatten());
        }
        (self.state == Lookup::Found).then_some(self.found)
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
