//! Captures whose size is not known at compile time.

use alloc::vec::Vec;

use crate::captures::Storage;
use crate::engine::filter::Cursor;
use crate::engine::slots::UNSET;
use crate::haystack::first_start;
use crate::pattern::{Outcome, bounds};
use crate::{Captures, Capturing, Haystack, Match, Pattern, Regex, Slots};

/// The captures of any pattern, by value. The type-erased `&Regex` returns these, and
/// [`Captures::into_owned`] makes them. Up to eight groups need no allocation.
pub type OwnedCaptures<'h, H = str> = Captures<'h, H, AnySlots>;

#[derive(Clone, Debug, Default)]
pub struct AnySlots {
    inline: [usize; 16],
    spilled: Vec<usize>,
}

impl AnySlots {
    fn assign(&mut self, slots: &[usize]) {
        match self.inline.get_mut(..slots.len()) {
            Some(inline) => inline.copy_from_slice(slots),
            None => self.spilled = slots.to_vec(),
        }
    }
}

impl Storage for AnySlots {
    fn as_slice(&self) -> &[usize] {
        if self.spilled.is_empty() { &self.inline } else { &self.spilled }
    }
}

impl Capturing for dyn Pattern {
    type Slots = AnySlots;

    fn blank(&self) -> AnySlots {
        AnySlots::default()
    }

    fn fill(&self, hay: &[u8], at: usize, cursor: &mut Cursor, slots: &mut AnySlots) -> Outcome {
        self.visit_slots(hay, at, cursor, &mut |found| slots.assign(found))
    }
}

impl<'h, H: Haystack + ?Sized, S: Slots> Captures<'h, H, S> {
    /// The same groups in a type that can be named, to return or to store.
    pub fn into_owned(self) -> OwnedCaptures<'h, H> {
        let mut slots = AnySlots::default();
        slots.assign(self.slots.as_slice());
        Captures { haystack: self.haystack, layout: self.layout, slots }
    }
}

/// Reusable offsets of groups, for code ported from the `regex` crate. [`Regex::captures`] on a
/// concrete pattern is at least as fast.
#[derive(Clone, Debug)]
pub struct CaptureLocations(Vec<usize>);

impl CaptureLocations {
    /// The start and end of group `i` in the last search.
    pub fn get(&self, i: usize) -> Option<(usize, usize)> {
        bounds(&self.0, i)
    }

    /// The number of groups, the whole match included.
    #[allow(clippy::len_without_is_empty)] // There is always the whole match.
    pub fn len(&self) -> usize {
        self.0.len() / 2
    }
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> Regex<P, H> {
    /// Empty storage for [`captures_read`](Self::captures_read).
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations(alloc::vec![UNSET; 2 * self.captures_len()])
    }

    /// The first match, with the offsets of its groups in `locations`.
    pub fn captures_read<'h>(&self, locations: &mut CaptureLocations, haystack: &'h H) -> Option<Match<'h, H>> {
        self.captures_read_at(locations, haystack, 0)
    }

    /// [`captures_read`](Self::captures_read) from an offset, as [`find_at`](Self::find_at).
    pub fn captures_read_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h H,
        start: usize,
    ) -> Option<Match<'h, H>> {
        locations.0.fill(UNSET);
        let mut keep = |found: &[usize]| locations.0.iter_mut().zip(found).for_each(|(to, from)| *to = *from);
        Match::of(
            haystack,
            self.pattern.visit_slots(haystack.raw(), first_start(haystack, start), &mut { Cursor::NEW }, &mut keep),
        )
    }
}
