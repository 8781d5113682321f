/// What follows the pattern in the macro, and which macro it is.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Search `[u8]`, not `str`.
    pub bytes: bool,
    /// Refuse constructs that do not guarantee a linear search.
    pub linear: bool,
    /// `optimize = size`.
    pub small: bool,
    /// The backtracker's allowance for one search.
    pub max_steps: Option<u64>,
    /// The backtracker's stack, in bytes.
    pub max_stack: Option<u64>,
    /// For tests: the engine to use wherever it can run the pattern.
    pub engine: Option<Engine>,
}

impl Options {
    /// Whether searches return a `Result`.
    pub fn is_limited(&self) -> bool {
        self.max_steps.is_some() || self.max_stack.is_some()
    }
}

/// The ways in which tests can force a pattern to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Direct code alone, even if it is not linear.
    Direct,
    /// The DFA, with the NFA for groups.
    Dfa,
    /// The DFA that tries one start at a time, and soon hands over to the NFA.
    Attempts,
    /// The NFA alone.
    Nfa,
    /// The backtracker alone, keeping every choice open.
    Backtrack,
    /// Generated code with no allowance, and the memo engine behind it.
    Memo,
    /// The backtracker alone, on the program as it is planned.
    Stack,
    /// Generated code with no allowance to start with, so that it soon hands over to an automaton.
    Handover,
}
