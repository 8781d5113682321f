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
    /// The same where a DFA stands by and no groups are wanted. Only then is a debt carried over.
    pub per_byte_beside_dfa: Option<usize>,
}

/// The state that the attempts of one search share.
#[derive(Clone)]
pub struct Work {
    /// Steps taken since the account was last settled.
    spent: usize,
    /// Steps in hand at that time.
    left: usize,
    /// What remained of `max_steps` then.
    budget: Option<usize>,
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

impl Work {
    /// For a search from `origin` that only `max_steps` can stop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(origin: usize, max_steps: Option<usize>) -> Work {
        let left = max_steps.map_or(usize::MAX, |steps| steps.min(usize::MAX - 1));
        Work { spent: 0, left, budget: max_steps, furthest: 0, earned_to: 0, per_byte: 0, origin, resume: 0 }
    }

    /// Starts afresh with `steps` in hand, and `per_byte` more for the text after `from`. Text that
    /// has earned once does not earn again, or an attempt that reads far ahead could be repeated.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn allow(&mut self, steps: usize, per_byte: usize, from: usize) {
        self.budget = self.budget.map(|budget| budget.saturating_sub(self.spent));
        self.left = self.budget.map_or(steps, |budget| budget.min(steps));
        (self.spent, self.per_byte, self.earned_to) = (0, per_byte, self.earned_to.max(from));
    }

    /// Counts a scan, and returns its end. Vectors make it cheap, but `max_steps` counts each byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scanned(&mut self, from: usize, to: usize) -> usize {
        let steps = if self.budget.is_some() { to - from } else { (to - from) / 4 };
        self.spent = self.spent.saturating_add(1 + steps);
        self.furthest = self.furthest.max(to);
        to
    }

    /// Counts `steps` taken at `at`, and says whether the allowance has run out. While it has not, the
    /// work done is linear in the text reached.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn outruns(&mut self, steps: usize, at: usize) -> bool {
        self.spent = self.spent.saturating_add(steps);
        self.spent > self.left && self.settle(at).is_none()
    }

    /// Takes in what the text up to `at` has earned, and gives the steps in hand unless they are overdrawn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn settle(&mut self, at: usize) -> Option<usize> {
        self.furthest = self.furthest.max(at);
        let earned = self.furthest.saturating_sub(self.earned_to).saturating_mul(self.per_byte);
        let left = self.left.saturating_add(earned).min(self.budget.unwrap_or(usize::MAX)).min(usize::MAX - 1);
        (self.left, self.earned_to) = (left, self.earned_to.max(self.furthest));
        self.allow(left.checked_sub(self.spent)?, self.per_byte, 0);
        Some(self.left)
    }

    /// The furthest place that had been read when the account was last settled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn reached(&self) -> usize {
        self.earned_to
    }

    /// Counts `steps` against `max_steps` alone, and says whether that has been passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn exceeds_limit(&mut self, steps: usize) -> bool {
        self.spent = self.spent.saturating_add(steps);
        self.budget.is_some_and(|budget| self.spent > budget)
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
