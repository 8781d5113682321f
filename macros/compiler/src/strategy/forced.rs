//! The strategies that tests force, so that random patterns reach every engine.

use super::cost;
use super::engines::{Budget, Code, Fallback, Primary, Stack, Strategy};
use super::machines::Automata;
use super::planner::{DFA_BUDGET, Planner};
use crate::lower::nodes::Style;
use crate::lower::part::Parts;
use crate::options::Engine;

/// Nothing, if the engine cannot run the pattern.
pub fn strategy(planner: Planner, engine: Engine) -> Option<Strategy> {
    let is_regular = planner.pattern.irregular.is_none();
    let backtracker = |style| {
        let program = planner.program(style).ok()?;
        let code = Code { stack: planner.stack_for(&program), program };
        Some(Strategy { max_steps: planner.options.max_steps, ..Strategy::only(Primary::Code(code)) })
    };
    let with_memo = |style| Some(planner.unaided(planner.program(style).ok()?, Some(planner.memo(Budget::default())?)));
    let only = |automata| Strategy::only(Primary::Automata(Box::new(automata)));
    let with_dfas = |automata: Automata| automata.dfas.is_some().then(|| only(automata));
    match engine {
        Engine::Backtrack => backtracker(Style::Open),
        Engine::Stack => backtracker(Style::Unaided),
        Engine::Memo => with_memo(Style::Open),
        Engine::Handover if !is_regular => with_memo(Style::Unaided),
        Engine::Parts => planner.with_parts(Parts::All),
        _ if !is_regular => None,
        Engine::Table => planner.interpreted(),
        Engine::Direct => {
            let program = planner.program(Style::Guarded).ok()?;
            // A part with a stack of its own can run out of it, and then needs an automaton.
            let can_be_alone = planner.can_be_direct(&program) && cost::has_bound(&program);
            can_be_alone.then_some(Strategy::only(Primary::Code(Code { program, stack: Stack::None })))
        }
        Engine::Dfa => with_dfas(planner.automata(DFA_BUDGET).ok()?),
        Engine::Attempts => with_dfas(planner.builder().ok()?.with_dfa_for_each_start(DFA_BUDGET, 2).finish().ok()?),
        Engine::Nfa => planner.builder().ok()?.finish().ok().map(only),
        Engine::Handover => {
            let usual = Fallback::automata(planner.automata(DFA_BUDGET).ok()?);
            let (budget, budget_with_groups) = (Budget { head_start: 0, ..usual.budget }, Budget::new(0, 1));
            Some(
                planner
                    .guarded(planner.program(Style::Guarded).ok()?, Fallback { budget, budget_with_groups, ..usual }),
            )
        }
    }
}
