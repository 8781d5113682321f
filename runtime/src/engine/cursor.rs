//! What one search leaves for the next.

use super::doomed::Doomed;
use crate::vector::Block;

/// What has been learnt about the text ahead. An iterator keeps it between matches, which is what
/// makes a whole iteration linear. The searches that share one must never go backwards.
pub struct Cursor {
    /// The last candidates of the vector scan.
    pub(super) block: Block,
    /// The block answers for the places before this.
    pub(super) block_end: usize,
    /// Places before this have been found to lie before a landmark, within reach of it.
    pub(super) open_until: usize,
    /// The text before this has earned generated code its steps.
    pub(super) earned_to: usize,
    /// How much of its head start the code has used up, and not earned back.
    pub(super) debt: usize,
    /// The code ran out of steps on the text before this, and is not tried there again.
    pub(super) hard_until: usize,
    /// How many times in a row it has lost a race.
    pub(super) losses: usize,
    /// The furthest place to which a doomed thread has been followed. From there on, they are forgotten.
    pub(super) doomed_until: usize,
    #[cfg(feature = "alloc")]
    pub(super) memo: super::memo::Lazy,
    pub(super) doomed: Doomed,
}

impl Cursor {
    /// Whether it holds anything that keeps searches from `at` linear.
    pub(crate) fn knows_past(&self, at: usize) -> bool {
        self.earned_to.max(self.hard_until).max(self.doomed_until) > at + super::doomed::SHORT_OVERRUN
    }

    /// Knows nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new() -> Cursor {
        Cursor {
            block: Block { start: 0, mask: 0 },
            block_end: 0,
            open_until: 0,
            earned_to: 0,
            debt: 0,
            hard_until: 0,
            losses: 0,
            doomed: Doomed::Nothing,
            doomed_until: 0,
            #[cfg(feature = "alloc")]
            memo: super::memo::Lazy::NONE,
        }
    }
}
