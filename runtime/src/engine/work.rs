//! How an attempt ends, and how much work it may do.

/// Generated code for one attempt, from a place. It returns the end of the match or one of the three
/// values below, which keeps its result in one register.
pub type Attempt = fn(&[u8], usize, &mut [usize], &mut Work) -> usize;

/// There is no match.
pub const NO: usize = usize::MAX;
/// The allowance of work ran out.
pub const OUT_OF_STEPS: usize = usize::MAX - 1;
/// The backtracking stack is full. The lowest of the three.
pub const OUT_OF_STACK: usize = usize::MAX - 2;

/// The steps that generated code may take before a slower, safer engine takes over.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// In each search, before it has to show progress.
    pub head_start: usize,
    /// For each byte that it is the first to reach.
    pub per_byte: usize,
    /// The terms where a DFA stands by and no groups are wanted. Only then is a debt carried over.
    pub race: Option<Race>,
}

/// Terms on which code that is merely slower than a DFA loses to it.
#[derive(Clone, Copy)]
pub struct Race {
    /// What each byte earns.
    pub per_byte: usize,
    /// What an attempt costs that comes to nothing.
    pub failed_attempt: usize,
}

/// The state that the attempts of one search share.
#[derive(Clone)]
pub struct Work {
    /// Steps taken.
    spent: usize,
    /// Steps that may be taken, as of the last time that the account was settled.
    left: usize,
    /// The most that `max_steps` allows. Without it, `usize::MAX`.
    budget: usize,
    /// The furthest place read.
    furthest: usize,
    /// The furthest place that has earned steps.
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
    pub(super) fn new(origin: usize, max_steps: Option<usize>) -> Work {
        let budget = max_steps.map_or(usize::MAX, |steps| steps.min(usize::MAX - 1));
        Work { spent: 0, left: budget, budget, furthest: 0, earned_to: 0, per_byte: 0, origin, resume: 0 }
    }

    /// Starts afresh with `steps` in hand, and `per_byte` more for the text after `from`. Text that
    /// has earned once does not earn again, or an attempt that reads far ahead could be repeated.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn allow(&mut self, steps: usize, per_byte: usize, from: usize) {
        if self.budget != usize::MAX {
            self.budget = self.budget.saturating_sub(self.spent);
        }
        (self.spent, self.left) = (0, steps.min(self.budget));
        (self.per_byte, self.earned_to) = (per_byte, self.earned_to.max(from));
    }

    /// Counts a scan, which vectors make cheap, and returns its end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scanned(&mut self, from: usize, to: usize) -> usize {
        (self.spent, self.furthest) = (add(self.spent, 1 + (to - from) / 4), self.furthest.max(to));
        to
    }

    /// The same for `max_steps`, which counts each byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scanned_bytes(&mut self, from: usize, to: usize) -> usize {
        (self.spent, self.furthest) = (add(self.spent, 1 + (to - from)), self.furthest.max(to));
        to
    }

    /// Counts `steps` taken at `at`, and says whether the allowance has run out. While it has not, the
    /// work done is linear in the text reached.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn outruns(&mut self, steps: usize, at: usize) -> bool {
        self.spent = add(self.spent, steps);
        self.spent > self.left && self.settle(at).is_none()
    }

    /// Takes in what the text up to `at` has earned, and gives the steps in hand unless they are overdrawn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn settle(&mut self, at: usize) -> Option<usize> {
        let reached = self.earned_to.max(self.furthest).max(at);
        let progress = reached - self.earned_to;
        let earned = if usize::BITS < 64 { progress.saturating_mul(self.per_byte) } else { progress * self.per_byte };
        (self.left, self.earned_to) = (add(self.left, earned).min(self.budget), reached);
        if usize::BITS < 64 && self.spent > usize::MAX / 4 {
            // Both counts move down together, so that neither sticks at the top.
            let paid = self.spent.min(self.left).min(usize::MAX / 4);
            (self.spent, self.left) = (self.spent - paid, self.left - paid);
            self.budget -= if self.budget == usize::MAX { 0 } else { paid };
        }
        if usize::BITS < 64 {
            self.left = self.left.min(usize::MAX - 1);
        }
        self.left.checked_sub(self.spent)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn spent(&self) -> usize {
        self.spent
    }

    /// The furthest place that had been read when the account was last settled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn reached(&self) -> usize {
        self.earned_to
    }

    /// Counts `steps` against `max_steps` alone, and says whether that has been passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn exceeds_limit(&mut self, steps: usize) -> bool {
        self.spent = add(self.spent, steps);
        self.spent > self.budget
    }
}

/// `count` or `usize::MAX`, whichever is less: a limit written for a wider target still builds.
pub const fn fit(count: u64) -> usize {
    if count > usize::MAX as u64 { usize::MAX } else { count as usize }
}

#[cfg(test)]
mod tests {
    use super::Work;

    #[test]
    fn text_earns_steps_only_once() {
        let mut work = Work::new(0, None);
        work.allow(0, 2, 0);
        assert!(!work.outruns(2000, 1000));
        work.allow(5, 2, 10);
        assert!(!work.outruns(5, 1000));
        assert!(work.outruns(1, 1000));
        assert!(!work.outruns(1, 1001));
    }
}
