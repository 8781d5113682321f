//! How an attempt ends, and how much work it may do.

/// In place of a match's end: there is no match.
pub const NO: usize = usize::MAX;
/// In place of a match's end: the allowance of work ran out.
pub const OUT_OF_STEPS: usize = usize::MAX - 1;
/// In place of a match's end: the backtracking stack is full. The lowest of the three.
pub const OUT_OF_STACK: usize = usize::MAX - 2;

/// The state that the attempts of one search share.
pub struct Work {
    left: usize,
    /// The furthest place that has earned an allowance.
    reached: usize,
    /// The steps that each byte of progress earns.
    rate: usize,
    /// A failed attempt has shown that no match starts before this.
    pub resume: usize,
    /// The same for one branch of the pattern, which starts with a run.
    pub branch_resume: usize,
    /// Where that run ended in this attempt.
    pub branch_reach: usize,
}

impl Work {
    /// For a search from `at` that starts with `steps` in hand, and earns `rate` for each byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(at: usize, steps: usize, rate: usize) -> Work {
        Work { left: steps, reached: at, rate, resume: 0, branch_resume: 0, branch_reach: 0 }
    }

    /// Starts afresh at `at` with `steps` in hand. Text that has earned once does not earn again, or
    /// an attempt that reads far ahead could be repeated after each new start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn renew(&mut self, at: usize, steps: usize) {
        *self = Work::new(self.reached.max(at), steps, self.rate);
    }

    /// The steps in hand after a match that ends at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn balance(&self, end: usize) -> usize {
        self.left.saturating_add(end.saturating_sub(self.reached).saturating_mul(self.rate))
    }

    /// Spends from a fixed allowance, and says whether it has run out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn exceeds(&mut self, steps: usize) -> bool {
        let (left, out) = self.left.overflowing_sub(steps);
        self.left = if out { 0 } else { left };
        out
    }

    /// Spends from an allowance that grows with the furthest place `at` seen. While this answers
    /// false, the work done is linear in the text that a linear engine would have read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn outruns(&mut self, steps: usize, at: usize) -> bool {
        if self.left < steps {
            let earned = at.saturating_sub(self.reached).saturating_mul(self.rate);
            self.left = self.left.saturating_add(earned);
            self.reached = self.reached.max(at);
            if self.left < steps {
                return true;
            }
        }
        self.left -= steps;
        false
    }
}

/// `bytes` or `usize::MAX`, whichever is less: a limit written for a wider target still builds.
pub const fn fit(bytes: u64) -> usize {
    if bytes > usize::MAX as u64 { usize::MAX } else { bytes as usize }
}

#[cfg(test)]
mod tests {
    use super::Work;

    #[test]
    fn text_earns_steps_only_once() {
        let mut work = Work::new(0, 0, 2);
        assert!(!work.outruns(2000, 1000));
        work.renew(10, 5);
        assert!(!work.outruns(5, 1000));
        assert!(work.outruns(1, 1000));
        assert!(!work.outruns(2, 1001));
    }
}
