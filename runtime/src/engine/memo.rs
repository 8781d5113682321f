//! The backtracker's memory of failures, which keeps it from going exponential.

#[cfg(feature = "alloc")]
use alloc::collections::BTreeMap;

#[cfg(feature = "alloc")]
use super::work::Work;

/// The patience that each byte of progress earns.
#[cfg(feature = "alloc")]
const CHOICES_PER_BYTE: usize = 12;

/// A choice in the pattern, the counters around it, and the visit to an atomic group that it
/// belongs to, where that matters.
pub type Row = [usize; 3];

/// Choices known to fail. It stays empty, and off the heap, until the search has done more work
/// than its progress explains. Without `alloc` it never wakes.
pub struct Memo {
    /// Counts visits to atomic groups.
    pub visits: usize,
    #[cfg(feature = "alloc")]
    patience: Work,
    #[cfg(feature = "alloc")]
    failed: Option<BTreeMap<(Row, usize), u64>>,
}

#[cfg(feature = "alloc")]
impl Memo {
    /// For a search from `at` that may make `patience` choices without progress.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(at: usize, patience: usize) -> Memo {
        Memo { visits: 0, patience: Work::new(at, patience, CHOICES_PER_BYTE), failed: None }
    }

    /// Counts a choice made at `at`, and says whether failures are being remembered.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_awake(&mut self, at: usize) -> bool {
        if self.failed.is_none() && self.patience.outruns(1, at) {
            self.failed = Some(BTreeMap::new());
        }
        self.failed.is_some()
    }

    /// Whether the choice is known to fail at `at`.
    pub fn has(&self, row: Row, at: usize) -> bool {
        let word = self.failed.as_ref().and_then(|failed| failed.get(&(row, at / 64)));
        word.is_some_and(|word| word >> (at % 64) & 1 != 0)
    }

    /// Records that the choice fails at `at`, and says whether that was known.
    pub fn record(&mut self, row: Row, at: usize) -> bool {
        let word = self.failed.get_or_insert_default().entry((row, at / 64)).or_default();
        let known = *word >> (at % 64) & 1 != 0;
        *word |= 1 << (at % 64);
        known
    }
}

#[cfg(not(feature = "alloc"))]
#[allow(missing_docs)]
impl Memo {
    #[inline]
    pub fn new(_: usize, _: usize) -> Memo {
        Memo { visits: 0 }
    }

    #[inline]
    pub fn is_awake(&mut self, _: usize) -> bool {
        false
    }

    #[inline]
    pub fn has(&self, _: Row, _: usize) -> bool {
        false
    }

    #[inline]
    pub fn record(&mut self, _: Row, _: usize) -> bool {
        false
    }
}
