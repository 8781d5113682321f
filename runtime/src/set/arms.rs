//! Ruling out arms of `regex_match!`, and variants of `FromRegex`, before their own searches run.

use super::scanner::{Candidates, Scanner};
use crate::engine::select::Select;
use crate::haystack::Haystack;

/// The filter for some arms.
pub struct ArmFilter {
    /// For those that are anchored at the start.
    pub select: Option<Select>,
    /// For those with literals.
    pub scanner: Option<&'static Scanner>,
}

/// What the filter says of one text.
pub struct Admitted<'a> {
    /// The lowest of the selector's arms that matches, or `usize::MAX`.
    pub selected: usize,
    candidates: Option<Candidates<'a>>,
}

impl ArmFilter {
    /// `bits` are zeros, for the scan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<'a, H: Haystack + ?Sized>(&self, haystack: &H, bits: &'a mut [u16]) -> Admitted<'a> {
        let hay = haystack.raw();
        let selected = self.select.map_or(usize::MAX, |select| select(hay, 0, 0, &mut []).rule);
        let mut candidates = self.scanner.map(|scanner| scanner.begin(bits));
        candidates.iter_mut().for_each(|candidates| candidates.read(hay, 0, hay.len()));
        Admitted { selected, candidates }
    }
}

impl Admitted<'_> {
    /// Whether the text has the literals that this arm needs.
    #[inline]
    pub fn has_literals_of(&self, arm: usize) -> bool {
        self.candidates.as_ref().is_none_or(|candidates| candidates.admits(arm))
    }
}
