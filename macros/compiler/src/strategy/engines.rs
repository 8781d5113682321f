//! What runs: a primary engine, and perhaps a fallback.
//!
//! Generated code is the primary engine wherever it can be, because it is fastest on real text. Where it cannot be
//! shown to be linear, it runs on a budget of steps, and the fallback takes over when they run out. The runtime's
//! `engine/budget.rs` says why that is linear.

use std::rc::Rc;

use super::machines::Automata;
use super::tables::DfaTable;
use crate::automata::dfa::Dfa;
use crate::charset::ByteSet;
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
    Bytecode(Rc<Seq>),
    /// Attempts by a DFA that is printed as code.
    DfaCode {
        dfa: Rc<Dfa>,
        /// If the attempt at the start of a run of these symbols fails, so do all that start inside it.
        leading: Option<ByteSet>,
    },
    /// Attempts by a DFA's table, where those are linear together with nothing remembered.
    DfaTable(DfaTable),
    Linear(LinearEngine),
}

/// An engine that is linear by itself, with its own loop over the starts.
#[derive(Debug)]
pub enum LinearEngine {
    /// Attempts that remember their failures.
    Dfa(DfaTable),
    PikeVm(Rc<Automata>),
    /// The memoised backtracker. It needs a heap, and without one any Pike VM stands in.
    Memo {
        nfa: Rc<Automata>,
        without_heap: Option<Rc<Automata>>,
    },
}

#[derive(Debug)]
pub struct Fallback {
    pub engine: LinearEngine,
    pub budget: Budget,
}

/// Generated code for one attempt.
#[derive(Debug)]
pub struct Code {
    pub program: Rc<Seq>,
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
}

impl Fallback {
    /// Code earns for each byte about the steps that the engine would take for it. That must not grow with the pattern: a step
    /// can be a scan of 16 bytes, so a rate of hundreds would let code read the text thousands of times.
    pub fn new(engine: LinearEngine) -> Fallback {
        let budget = match &engine {
            LinearEngine::Dfa(_) => Budget { head_start: 512, per_byte: 8 },
            // A large pattern takes many steps on an ordinary line.
            LinearEngine::PikeVm(automata) => {
                Budget { head_start: 512 + 16 * automata.machine.capacities.threads, per_byte: 16 }
            }
            // It is slow and takes heap, so ordinary lines must never reach it.
            LinearEngine::Memo { .. } => Budget { head_start: 1024, per_byte: 64 },
        };
        Fallback { engine, budget }
    }
}

impl Strategy {
    /// With no fallback and no limit.
    pub fn only(primary: Primary) -> Strategy {
        Strategy { primary, fallback: None, max_steps: None }
    }

    /// With nothing but direct code.
    pub fn direct(program: Rc<Seq>) -> Strategy {
        Strategy::only(Primary::Code(Code { program, stack: Stack::None }))
    }

    /// With nothing but the table.
    pub fn of_table(table: DfaTable) -> Strategy {
        Strategy::only(if table.failing == 0 {
            Primary::DfaTable(table)
        } else {
            Primary::Linear(LinearEngine::Dfa(table))
        })
    }

    pub fn code(&self) -> Option<&Code> {
        if let Primary::Code(code) = &self.primary { Some(code) } else { None }
    }

    /// The steps of the code or the bytecode.
    pub fn program(&self) -> Option<&Seq> {
        if let Primary::Bytecode(program) = &self.primary { Some(program) } else { Some(&self.code()?.program) }
    }

    /// The engine that keeps it linear, if the primary one does not do so by its form.
    pub fn linear_engine(&self) -> Option<&LinearEngine> {
        if let Primary::Linear(engine) = &self.primary { Some(engine) } else { Some(&self.fallback.as_ref()?.engine) }
    }

    /// The NFA of the Pike VM, if a search can reach that.
    pub fn pike_vm(&self) -> Option<&Automata> {
        match self.linear_engine()? {
            LinearEngine::PikeVm(automata) => Some(automata),
            LinearEngine::Memo { without_heap, .. } => without_heap.as_deref(),
            LinearEngine::Dfa(_) => None,
        }
    }

    /// The same for the memoised backtracker.
    pub fn memo(&self) -> Option<&Automata> {
        if let LinearEngine::Memo { nfa, .. } = self.linear_engine()? { Some(nfa) } else { None }
    }

    /// The DFA, in whichever form a search can reach it.
    pub fn dfa(&self) -> Option<&Dfa> {
        match (&self.primary, self.linear_engine()) {
            (Primary::DfaCode { dfa, .. }, _) => Some(dfa),
            (Primary::DfaTable(table), _) | (_, Some(LinearEngine::Dfa(table))) => Some(&table.dfa),
            _ => None,
        }
    }
}
