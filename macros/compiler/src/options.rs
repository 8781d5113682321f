/// What follows the pattern in the macro, and which macro it is.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Search `[u8]`, not `str`.
    pub bytes: bool,
    /// Refuse constructs that do not guarantee a linear search.
    pub linear: bool,
    /// `optimize = size`.
    pub small: bool,
    /// The backtracker's budget for one search.
    pub max_steps: Option<u64>,
    /// The backtracker's stack, in bytes.
    pub max_stack: Option<u64>,
    /// The notation of the pattern.
    pub syntax: Syntax,
    /// The option `flags`.
    pub flags: String,
    /// `look_behind = uniform`.
    pub uniform_look_behind: bool,
    /// The pieces of `define(…)`.
    pub pieces: Vec<Piece>,
    /// Whether the pattern also has to run on a stream.
    pub stream: bool,
    /// Whether it gets the method `check`.
    pub check: bool,
    /// Whether a derive makes fields of its groups, and so needs to know what they can hold.
    pub has_fields: bool,
    /// The option `whole`.
    pub whole: bool,
    /// For each field that takes an item from each iteration of a repeat, its groups.
    pub lists: Vec<Vec<usize>>,
    /// The groups that only an integer field reads, in decimal, and to which all values above `i32::MAX` are the same.
    pub numbers: Vec<usize>,
    /// For a rule of a lexer.
    pub rank: Rank,
    /// Its option `ignore`.
    pub ignored_case: Option<Case>,
    /// For tests: the engine to use. A pattern that it cannot run is an error.
    pub engine: Option<Engine>,
}

/// What a rule of a lexer is. Of two equally long matches, the lower wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// A `#[token]` with no priority.
    Token,
    /// Any rule with one.
    Priority(std::cmp::Reverse<u64>),
    /// Text between tokens.
    Skip,
    /// Any other.
    #[default]
    Regex,
}

/// The letters whose case a rule ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// As with the flag `i`.
    Any,
    /// Only those of ASCII.
    Ascii,
}

/// The notations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    /// The `regex` crate's, with PCRE2's additions.
    #[default]
    Default,
    /// JavaScript's.
    Ecmascript,
    /// A subset of Raku's.
    Raku,
}

/// A named part that a pattern can call. Offsets count through the pattern and then each piece, with one
/// more after each for its end.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// What `(?&name)` calls it.
    pub name: String,
    /// Its pattern.
    pub text: String,
}

impl Options {
    /// Whether a text is sure to be the same pattern under both.
    pub(crate) fn reads_alike(&self, other: &Options) -> bool {
        (self.syntax, &self.flags, &self.pieces, self.ignored_case)
            == (other.syntax, &other.flags, &other.pieces, other.ignored_case)
    }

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
    /// The DFA as a table.
    Table,
    /// The DFA as code, which makes one attempt at a time.
    DfaCode,
    /// Bytecode for the interpreter, as in a large set.
    Bytecode,
    /// The NFA alone.
    Nfa,
    /// The backtracker alone, keeping every choice open.
    Backtrack,
    /// Generated code with no budget, and the memoised backtracker behind it.
    Memo,
    /// The backtracker alone, on the program as it is planned.
    Stack,
    /// Generated code with next to no budget, so that it soon hands over to an automaton.
    Handover,
    /// Code with every alternation and loop that can be so as a part in bytecode.
    Parts,
}

impl Engine {
    /// Each with its name in the option `__engine`.
    pub const ALL: [(&str, Engine); 10] = [
        ("direct", Engine::Direct),
        ("dfa", Engine::Table),
        ("attempts", Engine::DfaCode),
        ("table", Engine::Bytecode),
        ("nfa", Engine::Nfa),
        ("backtrack", Engine::Backtrack),
        ("memo", Engine::Memo),
        ("stack", Engine::Stack),
        ("handover", Engine::Handover),
        ("parts", Engine::Parts),
    ];
}
