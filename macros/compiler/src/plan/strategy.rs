//! What runs. Generated code goes first wherever it can, because it is fastest on real text. Where it
//! cannot be shown to be linear, it counts its steps, and a safer engine takes over when they run out.

use super::machines::Automata;
use super::program::Seq;
use super::table::Table;

/// `Planner` has a function of the same name for each, which says when it applies and why.
#[derive(Debug)]
pub enum Strategy {
    /// Direct code that counts nothing. The automata serve `shortest_match`, and nothing else.
    Alone { code: Code, earliest: Option<Automata> },
    /// Code, with automata for hard text.
    Guarded { code: Code, allowance: Allowance, automata: Automata },
    /// The same, but a search that wants no groups goes straight to the DFA.
    DfaFirst { code: Code, allowance: Allowance, automata: Automata },
    /// No code.
    Automata(Automata),
    /// Rows for the interpreter in place of code, with an NFA for hard text.
    Interpreted { table: Box<Table>, allowance: Allowance, automata: Automata },
    /// Code, with the memo engine for hard text if there is a heap.
    Remembering { code: Code, allowance: Allowance, automata: Automata, max_steps: Option<u64> },
    /// Code that only the user's limits stop.
    Backtracking { code: Code, max_steps: Option<u64> },
}

/// Generated code for one attempt.
#[derive(Debug)]
pub struct Code {
    pub program: Seq,
    pub stack: Stack,
}

/// Where code keeps the choices that it may come back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stack {
    /// In its own nesting: it is direct code.
    None,
    /// The last few. An attempt that needs an older one is handed over.
    Ring,
    /// In an array, which cannot fill up unless `max_stack` makes it shorter.
    Fixed { frames: usize, max_bytes: Option<u64> },
    /// On the heap, or without one in an array of `max_stack`.
    Growing { max_bytes: Option<u64> },
}

/// The fields of the runtime's `Allowance`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Allowance {
    pub head_start: usize,
    pub per_byte: usize,
    pub race: Option<Race>,
}

/// The fields of the runtime's `Race`.
#[derive(Clone, Copy, Debug)]
pub struct Race {
    pub per_byte: usize,
    pub failed_attempt: usize,
}

impl Allowance {
    /// Code earns for each byte about the steps that the automaton behind it would take. A DFA is fast
    /// enough to take over from code that is merely wasteful.
    pub fn before(automata: &Automata) -> Allowance {
        let race = automata.dfas.as_ref().map(|dfas| {
            if dfas.can_leap() {
                Race { per_byte: 1, failed_attempt: 32 }
            } else {
                Race { per_byte: 2, failed_attempt: 8 }
            }
        });
        Allowance { head_start: 512, per_byte: 12, race }
    }

    /// The memo engine is slow and takes heap, so ordinary lines must never reach it.
    pub const BEFORE_MEMO: Allowance = Allowance { head_start: 4096, per_byte: 64, race: None };
}

impl Strategy {
    pub fn name(&self) -> &'static str {
        match self {
            Strategy::Alone { .. } => "Alone",
            Strategy::Guarded { .. } => "Guarded",
            Strategy::DfaFirst { .. } => "DfaFirst",
            Strategy::Automata(_) => "Automata",
            Strategy::Interpreted { .. } => "Interpreted",
            Strategy::Remembering { .. } => "Remembering",
            Strategy::Backtracking { .. } => "Backtracking",
        }
    }

    pub fn code(&self) -> Option<&Code> {
        match self {
            Strategy::Automata(_) | Strategy::Interpreted { .. } => None,
            Strategy::Alone { code, .. }
            | Strategy::Guarded { code, .. }
            | Strategy::DfaFirst { code, .. }
            | Strategy::Remembering { code, .. }
            | Strategy::Backtracking { code, .. } => Some(code),
        }
    }

    /// The automata that a search can hand over to, and that run in lock step.
    pub fn lock_step(&self) -> Option<&Automata> {
        match self {
            Strategy::Guarded { automata, .. }
            | Strategy::DfaFirst { automata, .. }
            | Strategy::Interpreted { automata, .. }
            | Strategy::Automata(automata) => Some(automata),
            _ => None,
        }
    }

    /// Whether the code has to count its steps.
    pub fn is_metered(&self) -> bool {
        !matches!(self, Strategy::Alone { .. } | Strategy::Backtracking { max_steps: None, .. })
    }
}
