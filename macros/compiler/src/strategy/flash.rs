//! The bytes of flash that each form of a pattern takes, for `optimize = size` to choose by.
//!
//! The figures are read off the Thumb-2 code of the images in `examples/firmware`, at `opt-level = "s"`.

use super::engines::{LinearEngine, Primary, Strategy};
use super::tables::DfaTable;
use crate::automata::nfa::Nfa;
use crate::lower::program::{Retry, Seq, Step};

/// The interpreter, beyond the functions that direct code shares.
const INTERPRETER: usize = 130;
/// The failure memo, and the loop over starts that keeps it.
const FAILURE_MEMO: usize = 700;

/// The Pike VM, and an NFA of ordinary size.
const PIKE_VM: usize = 3500;

pub fn of_strategy(strategy: &Strategy) -> usize {
    match (&strategy.primary, strategy.linear_engine()) {
        (Primary::DfaTable(table), _) | (_, Some(LinearEngine::Dfa(table))) => of_table(table),
        (_, Some(_)) => PIKE_VM,
        (_, None) => strategy.program().map_or(0, of_code),
    }
}

/// For a stream.
pub fn of_nfa(nfa: &Nfa) -> usize {
    4096 + 8 * nfa.states.len()
}

pub fn of_table(table: &DfaTable) -> usize {
    INTERPRETER + table.bytes() + if table.failing > 0 { FAILURE_MEMO } else { 0 }
}

pub fn of_code(program: &Seq) -> usize {
    let of_step = |step: &Step| match step {
        Step::Save(_) => 4,
        Step::Number(_) => 20,
        Step::Literal(bytes) if bytes.len() == 1 => 12,
        Step::Literal(bytes) => 20 + bytes.len(),
        Step::Run(run) if matches!(run.retry, Retry::Never) => 26,
        Step::Run(_) => 70,
        Step::Strings { trie, .. } => 120 + trie.table.len(),
        _ => 12 + step.children().into_iter().map(|child| 8 + of_code(child)).sum::<usize>(),
    };
    program.steps.iter().map(of_step).sum()
}
