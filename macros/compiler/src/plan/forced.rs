//! The strategies that tests force, so that random patterns reach every engine.

use super::cost;
use super::lower::Style;
use super::machines::Automata;
use super::planner::{DFA_BUDGET, Planner};
use super::strategy::{Allowance, Code, Stack, Strategy};
use crate::options::Engine;

/// Nothing, if the engine cannot run the pattern.
pub fn strategy(planner: Planner, engine: Engine) -> Option<Strategy> {
    let is_regular = planner.pattern.irregular.is_none();
    let backtracker = |style| {
        let program = planner.program(style).ok()?;
        let code = Code { stack: planner.stack_for(&program), program };
        Some(Strategy::Backtracking { code, max_steps: planner.options.max_steps })
    };
    let remembering = |style| {
        Some(planner.remembering(planner.program(style).ok()?, Allowance::default()))
            .filter(|strategy| matches!(strategy, Strategy::Remembering { .. }))
    };
    let with_dfas = |automata: Automata| automata.dfas.is_some().then_some(Strategy::Automata(automata));
    match engine {
        Engine::Backtrack => backtracker(Style::Open),
        Engine::Stack => backtracker(Style::Unaided),
        Engine::Memo => remembering(Style::Open),
        Engine::Handover if !is_regular => remembering(Style::Unaided),
        _ if !is_regular => None,
        Engine::Table => planner.interpreted(),
        Engine::Direct => {
            let program = planner.program(Style::Guarded).ok()?;
            // A part with a stack of its own can run out of it, and then needs an automaton.
            let can_be_alone = planner.can_be_direct(&program) && cost::has_bound(&program);
            can_be_alone.then_some(Strategy::Alone { code: Code { program, stack: Stack::None }, earliest: None })
        }
        Engine::Dfa => with_dfas(planner.automata(DFA_BUDGET).ok()?),
        Engine::Attempts => with_dfas(planner.builder().ok()?.with_dfa_for_each_start(DFA_BUDGET, 2).finish().ok()?),
        Engine::Nfa => planner.builder().ok()?.finish().ok().map(Strategy::Automata),
        Engine::Handover => {
            let automata = planner.automata(DFA_BUDGET).ok()?;
            let allowance = Allowance { head_start: 0, per_byte: 1, ..Allowance::before(&automata) };
            Some(planner.guarded(planner.program(Style::Guarded).ok()?, allowance, automata))
        }
    }
}
