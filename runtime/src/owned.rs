//! Captures whose size is not known at compile time.

use alloc::vec::Vec;

use crate::captures::Captures;
use crate::engine::cursor::Cursor;
use crate::engine::input::Input;
use crate::engine::slots::UNSET;
use crate::groups::{Slots, Storage, bounds};
use crate::haystack::{Haystack, first_start};
use crate::matched::Match;
use crate::pattern::{Capturing, Pattern, visit_slots};
use crate::regex::Regex;

/// The captures of any pattern, by value. The type-erased `&Regex` returns these, and
/// [`Captures::into_owned`] makes them. Up to eight groups need no allocation.
pub type OwnedCaptures<'h, H = str> = Captures<'h, H, AnySlots>;

#[derive(Clone, Debug)]
pub struct AnySlots {
    inline: [usize; 16],
    spilled: Vec<usize>,
}

impl AnySlots {
    #[inline]
    fn unset(len: usize) -> AnySlots {
        AnySlots { inline: [UNSET; 16], spilled: if len > 16 { alloc::vec![UNSET; len] } else { Vec::new() } }
    }
}

impl AsMut<[usize]> for AnySlots {
    #[inline]
    fn as_mut(&mut self) -> &mut [usize] {
        if self.spilled.is_empty() { &mut self.inline } else { &mut self.spilled }
    }
}

impl Storage for AnySlots {
    fn as_slice(&self) -> &[usize] {
        if self.spilled.is_empty() { &self.inline } else { &self.spilled }
    }
}

// For any lifetime, since rustc forgets that it is `'static` when it asks whether a future is `Send`.
impl Capturing for dyn Pattern + '_ {
    type Slots = AnySlots;

    fn blank(&self) -> AnySlots {
        AnySlots::unset(self.program().slots)
    }
}

impl<'h, H: Haystack + ?Sized, S: Slots> Captures<'h, H, S> {
    /// The same groups in a type that can be named, to return or to store.
    ///
    /// ```
    /// fn pair(text: &str) -> Option<regex_kiln::OwnedCaptures<'_>> {
    ///     Some(regex_kiln::regex!(r"(\w)=(\d)").captures(text)?.into_owned())
    /// }
    /// assert_eq!(&pair("a=1").unwrap()[2], "1");
    /// ```
    pub fn into_owned(self) -> OwnedCaptures<'h, H> {
        let mut slots =
            AnySlots::unset(self.layout.names.iter().fold(2 * self.len(), |len, named| len.max(2 * named.1 + 2)));
        slots.as_mut().iter_mut().zip(self.slots.as_slice()).for_each(|(to, from)| *to = *from);
        Captures { haystack: self.haystack, layout: self.layout, slots }
    }
}

/// Reusable offsets of groups, for code ported from the `regex` crate. [`Regex::captures`] on a
/// concrete pattern is at least as fast.
#[derive(Clone, Debug)]
pub struct CaptureLocations(Vec<usize>);

impl CaptureLocations {
    /// The start and end of group `i` in the last search.
    ///
    /// ```
    /// let pair = regex_kiln::regex!(r"(\w)=(\d)");
    /// let mut locations = pair.capture_locations();
    /// pair.captures_read(&mut locations, "a=1");
    /// assert_eq!((locations.get(2), locations.get(3)), (Some((2, 3)), None));
    /// ```
    pub fn get(&self, i: usize) -> Option<(usize, usize)> {
        bounds(&self.0, i).map(|span| (span.start, span.end))
    }

    /// The number of groups, the whole match included.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"(\w)=(\d)").capture_locations().len(), 3);
    /// ```
    #[allow(clippy::len_without_is_empty)] // There is always the whole match.
    pub fn len(&self) -> usize {
        self.0.len() / 2
    }
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> Regex<P, H> {
    /// Empty storage for [`captures_read`](Self::captures_read).
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!("(a)").capture_locations().get(1), None);
    /// ```
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations(alloc::vec![UNSET; 2 * self.captures_len()])
    }

    /// The first match, with the offsets of its groups in `locations`.
    ///
    /// ```
    /// let pair = regex_kiln::regex!(r"(\w)=(\d)");
    /// let mut locations = pair.capture_locations();
    /// assert_eq!(pair.captures_read(&mut locations, "a=1").unwrap().as_str(), "a=1");
    /// assert_eq!(locations.get(1), Some((0, 1)));
    /// ```
    pub fn captures_read<'h>(&self, locations: &mut CaptureLocations, haystack: &'h H) -> Option<Match<'h, H>> {
        self.captures_read_at(locations, haystack, 0)
    }

    /// [`captures_read`](Self::captures_read) from an offset, as [`find_at`](Self::find_at).
    ///
    /// ```
    /// let pair = regex_kiln::regex!(r"(\w)=(\d)");
    /// let mut locations = pair.capture_locations();
    /// pair.captures_read_at(&mut locations, "a=1 b=2", 3);
    /// assert_eq!(locations.get(1), Some((4, 5)));
    /// ```
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the text.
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
            visit_slots(
                &self.pattern,
                Input::new(haystack.raw(), first_start(haystack, start)?),
                &mut Cursor::new(),
                &mut keep,
            ),
        )
    }
}
