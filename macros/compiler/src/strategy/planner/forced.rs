//! The strategies that tests force, so that random patterns reach every engine.

use super::Planner;
use crate::lower::{Parts, Style};
use crate::options::Engine;
use crate::strategy::cost;
use crate::strategy::engines::{Budget, Code, Fallback, LinearEngine, Primary, Strategy};
use crate::strategy::tables::{DFA_BUDGET, DfaTable};

/// Nothing, if the engine cannot run the pattern.
pub fn strategy(planner: Planner, engine: Engine) -> Option<Strategy> {
    let is_regular = planner.pattern.irregular.is_none();
    let backtracker = |style| {
        let program = planner.program(style).ok()?;
        let code = Code { stack: planner.stack_for(&program), program };
        Some(Strategy { max_steps: planner.options.max_steps, ..Strategy::only(Primary::Code(code)) })
    };
    let at_once = |fallback: Fallback| Fallback { budget: Budget::default(), ..fallback };
    let with_memo = |style| Some(planner.unaided(planner.program(style).ok()?, Some(at_once(planner.memo(None)?))));
    let table = || DfaTable::new(planner.dfa(DFA_BUDGET).ok()?, planner.options);
    let pike_vm = || planner.pike_vm().ok().map(LinearEngine::PikeVm);
    // Patterns with an even number of nodes get the Pike VM even if they have a DFA, so that both take over from code.
    let automaton = || {
        Some(Fallback::new(
            table().filter(|_| planner.pattern.root.count() % 2 == 1).map(LinearEngine::Dfa).or_else(pike_vm)?,
        ))
    };
    match engine {
        Engine::Backtrack => backtracker(Style::Open),
        Engine::Stack => backtracker(Style::Unaided),
        Engine::Memo => with_memo(Style::Open),
        Engine::Handover if !is_regular => with_memo(Style::Unaided),
        Engine::Parts if !is_regular => {
            Some(planner.unaided(planner.with_parts(Parts::All)?, Some(planner.memo(None)?)))
        }
        _ if !is_regular => None,
        Engine::Parts => Some(planner.guarded(planner.with_parts(Parts::All)?, automaton()?)),
        Engine::Bytecode => planner.interpreted(),
        Engine::Direct => {
            let program = planner.program(Style::Guarded).ok()?;
            // A part with a stack of its own can run out of it, and then needs an automaton.
            let can_be_alone = planner.can_be_direct(&program) && cost::has_bound(&program);
            can_be_alone.then(|| Strategy::direct(program))
        }
        Engine::Table => table().map(Strategy::of_table),
        Engine::DfaCode => planner.dfa_as_code(&planner.dfa(DFA_BUDGET).ok().filter(|dfa| dfa.states.len() < 300)?),
        Engine::Nfa => pike_vm().map(|engine| Strategy::only(Primary::Linear(engine))),
        Engine::Handover => Some(planner.guarded(planner.program(Style::Guarded).ok()?, at_once(automaton()?))),
    }
}
