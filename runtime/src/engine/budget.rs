//! How an attempt ends, and the budget of steps that keeps a backtracking engine linear.
//!
//! # Why counting steps is enough
//!
//! The primary engine counts a step for each choice that it makes and for every few bytes that it scans. It has one
//! head start for the whole text, a few free steps in each search, and earns a fixed number for each byte that it is the
//! *first* to reach. A byte earns only once, however many attempts and searches read it: the `Ledger` carries the furthest
//! offset and the steps in hand from one search to the next. There are at most as many searches as bytes, so the primary engine's steps over a
//! whole text are at most a constant times its length.
//!
//! When the steps run out, the fallback takes over, and keeps the search until it is past all the text that the primary
//! engine has read. The fallback is linear by itself, also across searches (see `failure_memo` and `memo`). So the sum
//! of the two is linear, for one search and for all matches.
//!
//! Take `a.*;|a` on 10,000 times "a". The first search scans to the end for a `;`, and earns far more than that costs.
//! The next 16 or so scan the same bytes and earn nothing. Then the budget is spent, and the fallback finds the other matches.

/// Generated code for one attempt, from an offset. It returns the end of the match or one of the three
/// values below, which keeps its result in one register.
pub type Attempt = fn(&[u8], usize, &mut [usize], &mut Work) -> usize;

/// There is no match.
pub const NO: usize = usize::MAX;
/// The budget or `max_steps` ran out, or the attempt needs a choice that its `Ring` has dropped.
pub const OUT_OF_STEPS: usize = usize::MAX - 1;
/// The backtracking stack has reached `max_stack`. The lowest of the three.
pub const OUT_OF_STACK: usize = usize::MAX - 2;

/// The least text that is left to the fallback, which repays starting each of the two engines again.
const LEAST_HANDOVER: usize = 256;
/// A search of at most this many steps is as fast as any engine, so each search has them for free.
const CHEAP_SEARCH: usize = 32;
/// On a small target, more could make a count of steps stick at the top.
const MOST_SAVINGS: usize = usize::MAX / 4;

/// The steps that the primary engine may take before the fallback takes over.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Lent at the start of the text. What one search spends of it, the later ones have to earn back.
    pub head_start: usize,
    /// Earned for each byte that it is the first to reach.
    pub per_byte: usize,
}

/// What the searches of one text have done with their budget.
#[derive(Clone)]
pub(super) struct Ledger {
    /// The text before this has earned its steps.
    earned_to: usize,
    /// How much of the head start has been used and not earned back.
    debt: usize,
    /// The steps that earlier searches have earned and not needed, beyond the head start. It is at most one for each byte, which
    /// pays for 16 more scans. With all that was earned, code could scan the text a thousand times before it handed over.
    savings: usize,
    /// The budget ran out on the text before this, which is left to the fallback.
    pub hard_until: usize,
}

impl Ledger {
    pub const EMPTY: Ledger = Ledger { earned_to: 0, debt: 0, savings: 0, hard_until: 0 };

    /// Gives a search from `at` its head start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(&self, work: &mut Work, budget: Budget, at: usize) {
        let head_start = add(budget.head_start.saturating_sub(self.debt) + CHEAP_SEARCH, self.savings);
        (work.left, work.per_byte, work.earned_to) =
            (head_start.min(work.limit), budget.per_byte, self.earned_to.max(at));
    }

    /// Enters a search whose last attempt went from `at` to `end`. A scan reads first and is charged afterwards, so
    /// even a search that has its answer can have overdrawn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, work: &mut Work, budget: Budget, at: usize, end: usize) {
        if work.spent > CHEAP_SEARCH || self.debt > 0 {
            match work.settle(end) {
                Some(left) => {
                    (self.earned_to, self.debt) = (work.earned_to, budget.head_start.saturating_sub(left));
                    let savings = left.saturating_sub(budget.head_start + CHEAP_SEARCH);
                    self.savings = savings.min(self.earned_to).min(MOST_SAVINGS);
                }
                None => self.hand_over(work, at),
            }
        }
    }

    /// Leaves to the fallback the text from `at` to the furthest offset read. That repays a new head start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hand_over(&mut self, work: &mut Work, at: usize) {
        let earned_to = work.earned_to.max(work.furthest);
        *self = Ledger { earned_to, debt: 0, savings: 0, hard_until: earned_to.max(at.saturating_add(LEAST_HANDOVER)) };
    }
}

/// The count of steps, and the other state that the attempts of one search share.
pub struct Work {
    /// Steps taken.
    spent: usize,
    /// Steps that may be taken, as of the last call of `settle`.
    left: usize,
    /// The most that `max_steps` allows. Without it, `usize::MAX`.
    limit: usize,
    /// The furthest offset read.
    furthest: usize,
    /// The furthest offset that has earned steps.
    earned_to: usize,
    per_byte: usize,
    /// Where the search began.
    pub origin: usize,
    /// A failed attempt has shown that no match starts before this.
    pub resume: usize,
}

/// No search on a 64-bit target lasts long enough to overflow.
#[cfg_attr(not(debug_assertions), inline(always))]
fn add(a: usize, b: usize) -> usize {
    if usize::BITS < 64 { a.saturating_add(b) } else { a.wrapping_add(b) }
}

impl Work {
    /// For a search from `origin` that only `max_steps` can stop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(origin: usize, max_steps: Option<usize>) -> Work {
        let limit = max_steps.map_or(usize::MAX, |steps| steps.min(usize::MAX - 1));
        Work { spent: 0, left: limit, limit, furthest: 0, earned_to: 0, per_byte: 0, origin, resume: 0 }
    }

    /// Counts a scan, which vectors make cheap, and returns its end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scanned(&mut self, from: usize, to: usize) -> usize {
        (self.spent, self.furthest) = (add(self.spent, 1 + (to - from) / 16), self.furthest.max(to));
        to
    }

    /// The same for `max_steps`, which counts each byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scanned_bytes(&mut self, from: usize, to: usize) -> usize {
        (self.spent, self.furthest) = (add(self.spent, 1 + (to - from)), self.furthest.max(to));
        to
    }

    /// Counts `steps` taken at `at`, and says whether the budget has run out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn outruns(&mut self, steps: usize, at: usize) -> bool {
        self.spent = add(self.spent, steps);
        self.spent > self.left && self.settle(at).is_none()
    }

    /// Takes in what the text up to `at` has earned, and gives the steps in hand unless they are overdrawn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle(&mut self, at: usize) -> Option<usize> {
        let reached = self.earned_to.max(self.furthest).max(at);
        let progress = reached - self.earned_to;
        let earned = if usize::BITS < 64 { progress.saturating_mul(self.per_byte) } else { progress * self.per_byte };
        (self.left, self.earned_to) = (add(self.left, earned).min(self.limit), reached);
        if usize::BITS < 64 && self.spent > usize::MAX / 4 {
            // Both counts move down together, so that neither sticks at the top.
            let paid = self.spent.min(self.left).min(usize::MAX / 4);
            (self.spent, self.left) = (self.spent - paid, self.left - paid);
            self.limit -= if self.limit == usize::MAX { 0 } else { paid };
        }
        if usize::BITS < 64 {
            self.left = self.left.min(usize::MAX - 1);
        }
        self.left.checked_sub(self.spent)
    }

    /// What is left of `max_steps`. Without that option, `usize::MAX`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn steps_before_limit(&self) -> usize {
        if self.limit == usize::MAX { usize::MAX } else { self.limit.saturating_sub(self.spent) }
    }
}

/// `count` or `usize::MAX`, whichever is less: a limit written for a wider target still builds.
pub const fn fit(count: u64) -> usize {
    if count > usize::MAX as u64 { usize::MAX } else { count as usize }
}

#[cfg(test)]
mod tests {
    use super::{Budget, Ledger, Work};

    #[test]
    fn text_earns_steps_only_once() {
        let budget = Budget { head_start: 0, per_byte: 2 };
        let (mut ledger, mut work) = (Ledger::EMPTY, Work::new(0, None));
        ledger.open(&mut work, budget, 0);
        assert!(!work.outruns(2000, 1000));
        ledger.close(&mut work, budget, 0, 10);
        let mut work = Work::new(10, None);
        ledger.open(&mut work, Budget { head_start: 5, ..budget }, 10);
        assert!(!work.outruns(5 + super::CHEAP_SEARCH, 1000));
        assert!(work.outruns(1, 1000));
        assert!(!work.outruns(1, 1001));
    }

    #[test]
    fn a_search_can_spend_what_an_earlier_one_has_earned() {
        let budget = Budget { head_start: 0, per_byte: 2 };
        let (mut ledger, mut work) = (Ledger::EMPTY, Work::new(0, None));
        ledger.open(&mut work, budget, 0);
        assert!(!work.outruns(500, 1000));
        ledger.close(&mut work, budget, 0, 10);
        let mut work = Work::new(10, None);
        ledger.open(&mut work, budget, 10);
        // Of the 1,500 that were left, it has one for each byte.
        assert!(!work.outruns(1000 + super::CHEAP_SEARCH, 1000));
        assert!(work.outruns(1, 1000));
    }
}
