//! Each rule's next match, which is found once and kept until the iterator has passed its start.

use crate::engine::cursor::Cursor;
use crate::engine::input::Input;
use crate::haystack::Haystack;
use crate::pattern::{self, Found, OriginTest, Program};

/// To find a match that then loses is cheap, unless it runs on for more than this.
pub(super) const LONG_OVERLAP: usize = 256;

/// A rule that may still match.
#[derive(Clone, Copy, Default)]
pub struct Upcoming {
    pub(super) rule: u16,
    pub(super) state: Lookup,
    pub(super) found: Found,
}

/// What the last search for a rule has shown.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Lookup {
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
    pub(super) fn overlaps_far(&self, at: usize) -> bool {
        self.state == Lookup::Found && self.found.attempt < at && self.found.span.end > at + LONG_OVERLAP
    }

    /// The rule's first match in `input`, from the last search if that still holds. A long loser gives none.
    pub(super) fn search<H: Haystack + ?Sized>(
        &mut self,
        program: &Program,
        haystack: &H,
        input: Input,
        mut carried: Option<&mut Carried>,
    ) -> Option<Found> {
        let mut kept_input = input;
        match program.origin_test {
            _ if self.overlaps_far(input.from) => return None,
            OriginTest::Never => {}
            OriginTest::Anywhere => self.state = Lookup::NotSearched,
            // Only the attempt at the origin can depend on it, so the search that is kept runs without one.
            OriginTest::AtStart if input.origin == input.from => {
                if let found @ Some(_) = search(program, input.only_at(input.from), carried.as_deref_mut()) {
                    return found;
                }
                kept_input = Input { origin: usize::MAX, from: haystack.boundary_from(input.from + 1), ..input };
            }
            OriginTest::AtStart => kept_input.origin = usize::MAX,
        }
        if self.state == Lookup::NotSearched || (self.state == Lookup::Found && self.found.attempt < kept_input.from) {
            let is_in_text = kept_input.from <= input.hay.len();
            self.note(is_in_text.then(|| search(program, kept_input, carried)).flatten());
        }
        (self.state == Lookup::Found).then_some(self.found)
    }
}

/// The cursor of a rule that can read far past its matches. It serves the searches from `end` on.
pub struct Carried {
    end: usize,
    cursor: Cursor,
}

impl Carried {
    pub(super) const NEW: Carried = Carried { end: 0, cursor: Cursor::new() };
}

/// A search with the rule's own cursor, if it has one.
fn search(program: &Program, input: Input, carried: Option<&mut Carried>) -> Option<Found> {
    let Some(own) = carried.filter(|own| own.end <= input.from) else {
        return pattern::locate(program, input, &mut Cursor::new());
    };
    let found = pattern::locate(program, input, &mut own.cursor);
    own.end = found.map_or(input.from, |found| found.span.end);
    found
}
