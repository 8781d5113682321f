//! What one search leaves for the next.

use super::budget::Ledger;
use super::failure_memo::{Failing, FailureMemo};
use super::prefilter::PrefilterCache;

/// What has been learnt about the text ahead. An iterator keeps it between matches, which is what makes all its
/// searches linear together. The searches that share one are for one pattern and one text, and never go backwards.
#[derive(Clone)]
pub struct Cursor {
    /// A failed anchored attempt has shown that no match starts before this.
    pub(super) resume: usize,
    pub(super) prefilter: PrefilterCache,
    pub(super) ledger: Ledger,
    pub(super) failures: FailureMemo,
    #[cfg(feature = "alloc")]
    pub(super) memo: super::memo::LazyMemo,
}

impl Cursor {
    /// Knows nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Cursor {
        Cursor {
            resume: 0,
            prefilter: PrefilterCache::EMPTY,
            ledger: Ledger::EMPTY,
            failures: FailureMemo { until: 0, states: Failing::Nothing },
            #[cfg(feature = "alloc")]
            memo: super::memo::LazyMemo::EMPTY,
        }
    }
}
