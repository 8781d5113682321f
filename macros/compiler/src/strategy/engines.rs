//! What runs: a primary engine, and perhaps a fallback.
//!
//! Generated code is the primary engine wherever it can be, because it is fastest on real text. Where it cannot be
//! shown to be linear, it runs on a budget of steps, and the fallback takes over when they run out. The runtime's
//! `engine/budget.rs` says why that is linear.

use super::machines::Automata;
use crate::lower::program::Seq;

#[derive(Debug)]
pub struct Strategy {
    pub primary: Primary,
    pub fallback: Option<Fallback>,
    /// The user's limit, if the pattern can reach it.
    pub max_steps: Option<u64>,
}

#[derive(Debug)]
pub enum Primary {
    Code(Code),
    /// This program, for the interpreter.
    Bytecode(Seq),
    Automata(Box<Automata>),
}

#[derive(Debug)]
pub struct Fallback {
    pub engine: FallbackEngine,
    pub automata: Automata,
    /// For a search that wants only the whole match.
    pub budget: Budget,
    pub budget_with_groups: Budget,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FallbackEngine {
    /// The DFAs, if there are any, and the Pike VM.
    Automata,
    /// The memoised backtracker, which runs the NFA. Without a heap there is none.
    Memo,
}

/// Generated code for one attempt.
#[derive(Debug)]
pub struct Code {
    pub program: Seq,
    pub stack: Stack,
}

/// The frames that the runtime's `Ring` holds, and that a growing `Stack` keeps off the heap.
pub const SMALL_STACK: usize = 16;

/// Where code keeps the choices that it may come back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stack {
    /// In its own nesting: it is direct code.
    None,
    /// The last few. An attempt that needs an older one is handed to the fallback.
    Ring,
    /// In an array, which cannot fill up unless `max_stack` makes it shorter.
    Fixed { frames: usize, max_bytes: Option<u64> },
    /// On the heap, or without one in an array of `max_stack`.
    Growing { max_bytes: Option<u64> },
}

/// The fields of the runtime's `Budget`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    pub head_start: usize,
    pub per_byte: usize,
    pub per_attempt: usize,
    pub carries_debt: bool,
}

impl Budget {
    pub const fn new(head_start: usize, per_byte: usize) -> Budget {
        Budget { head_start, per_byte, per_attempt: 0, carries_debt: false }
    }
}

impl Fallback {
    /// With one budget for all searches.
    pub fn new(engine: FallbackEngine, automata: Automata, budget: Budget) -> Fallback {
        Fallback { engine, automata, budget, budget_with_groups: budget }
    }

    /// Code earns for each byte about the steps that the automaton would take. So a DFA, which finds no groups, takes
    /// over even from code that is merely wasteful.
    pub fn automata(automata: Automata) -> Fallback {
        let usual =
            Budget::new(512, 12.max(if automata.dfas.is_none() { automata.machine.capacities.threads / 2 } else { 0 }));
        let budget = match &automata.dfas {
            Some(dfas) if dfas.has_stride() => Budget { per_byte: 1, per_attempt: 32, carries_debt: true, ..usual },
            Some(_) => Budget { per_byte: 2, per_attempt: 8, carries_debt: true, ..usual },
            None => usual,
        };
        Fallback { budget, ..Fallback::new(FallbackEngine::Automata, automata, usual) }
    }
}

impl Strategy {
    /// With no fallback and no limit.
    pub fn only(primary: Primary) -> Strategy {
        Strategy { primary, fallback: None, max_steps: None }
    }

    pub fn code(&self) -> Option<&Code> {
        if let Primary::Code(code) = &self.primary { Some(code) } else { None }
    }

    /// The steps of the code or the bytecode.
    pub fn program(&self) -> Option<&Seq> {
        if let Primary::Bytecode(program) = &self.primary { Some(program) } else { Some(&self.code()?.program) }
    }

    /// The DFAs and the Pike VM, if a search can reach them.
    pub fn automata(&self) -> Option<&Automata> {
        match (&self.primary, &self.fallback) {
            (Primary::Automata(automata), _) => Some(automata),
            (_, Some(Fallback { engine: FallbackEngine::Automata, automata, .. })) => Some(automata),
            _ => None,
        }
    }

    /// The NFA of the memoised backtracker, if that is the fallback.
    pub fn memo(&self) -> Option<&Automata> {
        self.fallback
            .as_ref()
            .filter(|fallback| fallback.engine == FallbackEngine::Memo)
            .map(|fallback| &fallback.automata)
    }
}
