//! Choosing the strategy.

use super::lower::{Lowering, Style};
use super::machines::{Automata, AutomataBuilder, Dfas};
use super::program::{self, Seq, Shape};
use super::strategy::{Allowance, Code, Stack, Strategy};
use super::{cost, lead, overlap, table};
use crate::analysis::node::Kind;
use crate::analysis::{Edge, Pattern};
use crate::automata::nfa::Purpose;
use crate::error::Error;
use crate::limits;
use crate::options::Options;

/// Steps of the subset construction, for a DFA that will be needed.
pub const DFA_BUDGET: usize = 400_000;
/// The same for one behind direct code whose work grows at most as `TAME_POWER` of the text's length.
const STANDBY_DFA_BUDGET: usize = 20_000;
const TAME_POWER: i32 = 4;
/// The most states of an NFA that is made only for `shortest_match`.
const SHORTEST_MATCH_STATES: usize = 600;
/// The bytes of stack above which an NFA is worth avoiding.
const LARGE_NFA: usize = 16 * 1024;
/// A backtracking stack up to this many frames lives on the thread's stack.
const MOST_FIXED_FRAMES: usize = 512;

#[derive(Clone, Copy)]
pub struct Planner<'p> {
    pub pattern: &'p Pattern,
    pub options: &'p Options,
}

impl<'p> Planner<'p> {
    /// The first strategy that applies.
    pub fn choose(self) -> Result<Strategy, Error> {
        if self.pattern.irregular.is_some() {
            let program = self.program(Style::Unaided)?;
            return Ok(match self.is_linear_alone(&program) {
                true if self.can_be_direct(&program) && self.options.max_steps.is_none() => self.alone(program),
                true => self.backtracking(program),
                false => self.remembering(program, Allowance::BEFORE_MEMO),
            });
        }
        let Ok(program) = self.program(Style::Guarded) else {
            return Ok(Strategy::Automata(self.automata(DFA_BUDGET)?));
        };
        let is_direct = self.can_be_direct(&program);
        if is_direct && self.is_linear_alone(&program) {
            return Ok(self.alone(program));
        }
        let is_tame = is_direct && self.search_is_within(&program, TAME_POWER);
        let automata = self.automata(if is_tame { STANDBY_DFA_BUDGET } else { DFA_BUDGET });
        if is_direct && self.spares_large_nfa(&program, automata.as_ref().ok()) {
            return Ok(Strategy::Alone { code: Code { program, stack: Stack::None }, earliest: None });
        }
        let automata = automata?;
        Ok(if self.options.small {
            // Code beside the NFA would only add flash.
            Strategy::Automata(automata)
        } else if !is_direct && self.dfa_beats_backtracker(&automata) {
            self.dfa_first(program, automata)
        } else {
            self.guarded(program, Allowance::before(&automata), automata)
        })
    }

    pub fn program(self, style: Style) -> Result<Seq, Error> {
        let program = Lowering::new(self.pattern, self.options, style).whole(&self.pattern.root)?;
        Ok(lead::mark(program, self.pattern, self.options))
    }

    pub fn builder(self) -> Result<AutomataBuilder<'p>, Error> {
        AutomataBuilder::new(self.pattern, self.options, Purpose::Search, limits::NFA_STATES.max)
    }

    pub fn automata(self, dfa_budget: usize) -> Result<Automata, Error> {
        if self.options.small { self.builder()?.finish() } else { self.builder()?.with_dfas(dfa_budget).finish() }
    }

    /// Direct code resets slots in a simple way, which needs each to be written before it is read, and once.
    pub fn can_be_direct(self, program: &Seq) -> bool {
        program.shape < Shape::Stack
            && !self.pattern.has_early_reference
            && !self.pattern.rewrites_groups
            && self.pattern.keeps <= 1
    }

    /// Whether one search takes at most a modest constant times the text's length to this `power`.
    pub fn search_is_within(self, program: &Seq, power: i32) -> bool {
        program.shape < Shape::Stack && cost::search_is_within(program, self.has_one_start(), power)
    }

    pub fn has_one_start(self) -> bool {
        self.pattern.is_anchored(Edge::Start) || self.pattern.is_anchored(Edge::Origin)
    }

    /// Whether the searches of an iteration read little of the text twice, apart from what one search does.
    pub fn searches_add_up(self, program: &Seq) -> bool {
        self.pattern.is_anchored(Edge::Start)
            || self.pattern.is_anchored(Edge::End)
            || cost::overrun_is_bounded(program, self.has_one_start())
    }

    /// Whether the code goes through all matches of any text in linear time.
    pub fn is_linear_alone(self, program: &Seq) -> bool {
        let is_fenced = || {
            let overlap = overlap::most_attempts(&self.pattern.root, program);
            program.shape < Shape::Stack
                && overlap.is_some_and(|overlap| cost::is_linear_with_overlap(program, overlap))
        };
        (self.search_is_within(program, 1) && self.searches_add_up(program)) || is_fenced()
    }

    /// Large counts make an NFA large, and direct code with counters is then no slower.
    fn spares_large_nfa(self, program: &Seq, automata: Option<&Automata>) -> bool {
        automata.is_none_or(|automata| automata.memory(8) > LARGE_NFA && self.searches_add_up(program))
            && cost::keeps_up_with_nfa(program, self.pattern.is_anchored(Edge::Start), self.pattern.root.size)
    }

    /// A DFA that reads the text once does, unless it has to stop and ask about look-arounds.
    fn dfa_beats_backtracker(self, automata: &Automata) -> bool {
        !matches!(automata.dfas, None | Some(Dfas::EachStart { .. }))
            && !self.pattern.root.any(&|node| matches!(node.kind, Kind::Look(_)))
    }

    /// For direct code that is linear by itself. Nothing is faster or smaller.
    pub fn alone(self, program: Seq) -> Strategy {
        let pattern = self.pattern;
        let ends_can_differ = !pattern.root.is_fixed() && !pattern.is_anchored(Edge::End) && pattern.keeps == 0;
        let earliest = (ends_can_differ && pattern.irregular.is_none())
            .then(|| AutomataBuilder::new(pattern, self.options, Purpose::Bounds, SHORTEST_MATCH_STATES)?.finish());
        Strategy::Alone { code: Code { program, stack: Stack::None }, earliest: earliest.and_then(Result::ok) }
    }

    /// For any other pattern that automata can run. They keep the guarantee, and the code the speed.
    pub fn guarded(self, program: Seq, allowance: Allowance, automata: Automata) -> Strategy {
        let stack = if self.can_be_direct(&program) { Stack::None } else { Stack::Ring };
        Strategy::Guarded { code: Code { program, stack }, allowance, automata }
    }

    /// For such a pattern whose code is a backtracker, and slower than its DFA.
    fn dfa_first(self, program: Seq, automata: Automata) -> Strategy {
        Strategy::DfaFirst {
            code: Code { program, stack: Stack::Ring },
            allowance: Allowance::before(&automata),
            automata,
        }
    }

    /// For the rules of a large set, which seldom run. Where rows cannot express the pattern, there is none.
    pub fn interpreted(self) -> Option<Strategy> {
        let (table, automata) = (Box::new(table::of(self)?), self.builder().ok()?.finish().ok()?);
        // With no DFA behind them, the rows may take about as many steps as the NFA has threads.
        let per_byte = 16 + automata.machine.room.threads / 4;
        let allowance = Allowance { head_start: 4096, per_byte, race: None };
        Some(Strategy::Interpreted { table, allowance, automata })
    }

    /// For atomic groups and long look-aheads. What follows a place must not depend on groups, and the
    /// pattern must fit an NFA. Otherwise this is `backtracking`.
    pub fn remembering(self, program: Seq, allowance: Allowance) -> Strategy {
        let build =
            || AutomataBuilder::new(self.pattern, self.options, Purpose::Memo, limits::NFA_STATES.max)?.finish();
        match (!self.pattern.has_references() && self.pattern.routines.is_empty()).then(build) {
            Some(Ok(automata)) => Strategy::Remembering {
                code: self.unaided(program),
                allowance,
                automata,
                max_steps: self.options.max_steps,
            },
            _ => self.backtracking(program),
        }
    }

    /// For the rest, which no other engine can run.
    pub fn backtracking(self, program: Seq) -> Strategy {
        Strategy::Backtracking { code: self.unaided(program), max_steps: self.options.max_steps }
    }

    /// Code that may need every one of its choices.
    fn unaided(self, program: Seq) -> Code {
        let stack = if self.can_be_direct(&program) { Stack::None } else { self.stack_for(&program) };
        Code { program, stack }
    }

    pub fn stack_for(self, program: &Seq) -> Stack {
        let max_bytes = self.options.max_stack;
        match program::most_frames(program) {
            Some(frames @ ..=MOST_FIXED_FRAMES) => Stack::Fixed { frames, max_bytes },
            _ => Stack::Growing { max_bytes },
        }
    }
}
