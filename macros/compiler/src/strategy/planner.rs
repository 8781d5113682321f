//! Choosing the strategy.
//!
//! | the pattern | primary engine | fallback |
//! |---|---|---|
//! | its code can be shown to be linear | direct code | none |
//! | any other that automata can run | code | automata |
//! | the same with `optimize = size`, or too large for code | automata | none |
//! | large, with loops or cold alternations | code, with those parts as bytecode | either of the two |
//! | a rule that seldom runs | bytecode | the Pike VM |
//! | atomic groups or unbounded look-ahead | code | the memoised backtracker |
//! | backreferences or recursion | code | none |

use super::Role;
use super::cost;
use super::engines::{Budget, Code, Fallback, FallbackEngine, Primary, Stack, Strategy};
use super::machines::{Automata, AutomataBuilder};
use super::overlap;
use crate::analysis::{Edge, Pattern};
use crate::automata::nfa::Purpose;
use crate::error::Error;
use crate::limits;
use crate::lower::bytecode;
use crate::lower::leading_repeat;
use crate::lower::nodes::{Lowering, Style};
use crate::lower::part::Parts;
use crate::lower::program::{self, Seq, Shape};
use crate::options::Options;

/// Steps of the subset construction, for a DFA that will be needed.
pub const DFA_BUDGET: usize = 400_000;
/// The same for one behind direct code whose work grows at most as `MODEST_POWER` of the text's length.
const STANDBY_DFA_BUDGET: usize = 20_000;
const MODEST_POWER: i32 = 4;
/// The most states of an NFA that is made only for `shortest_match`.
const SHORTEST_MATCH_STATES: usize = 600;
/// The bytes of stack above which an NFA is worth avoiding.
const LARGE_NFA: usize = 16 * 1024;
/// A backtracking stack up to this many frames lives on the thread's stack.
const MOST_FIXED_FRAMES: usize = 512;
/// The memoised backtracker is slow and takes heap, so ordinary lines must never reach it.
const BEFORE_MEMO: Budget = Budget::new(1024, 64);

#[derive(Clone, Copy)]
pub struct Planner<'p> {
    pub pattern: &'p Pattern,
    pub options: &'p Options,
    pub role: Role,
}

impl<'p> Planner<'p> {
    /// The fastest strategy that keeps the pattern's guarantee.
    pub fn choose(self) -> Result<Strategy, Error> {
        if let Some(strategy) = self.with_parts(Parts::of(&self.pattern.root)) {
            return Ok(strategy);
        }
        if self.pattern.irregular.is_some() {
            let program = self.program(Style::Unaided)?;
            let fallback = if self.is_linear_alone(&program) { None } else { self.memo(BEFORE_MEMO) };
            return Ok(self.unaided(program, fallback));
        }
        let only = |automata| Strategy::only(Primary::Automata(Box::new(automata)));
        let direct = |program| Strategy::only(Primary::Code(Code { program, stack: Stack::None }));
        let Ok(program) = self.program(Style::Guarded) else { return self.automata(DFA_BUDGET).map(only) };
        let is_direct = self.can_be_direct(&program);
        if is_direct && self.is_linear_alone(&program) {
            return Ok(direct(program));
        }
        let is_modest = is_direct && self.search_is_within(&program, MODEST_POWER);
        let automata = self.automata(if is_modest { STANDBY_DFA_BUDGET } else { DFA_BUDGET });
        // Large counts make an NFA large, and direct code with counters is then no slower.
        let is_worth_avoiding = |automata: &Automata| automata.memory(8) > LARGE_NFA && self.searches_add_up(&program);
        if is_direct && automata.as_ref().ok().is_none_or(is_worth_avoiding) && self.keeps_up_with_nfa(&program) {
            return Ok(direct(program));
        }
        // Code beside the NFA would only add flash.
        Ok(if self.options.small { only(automata?) } else { self.guarded(program, Fallback::automata(automata?)) })
    }

    /// Code with some parts as bytecode, if the pattern has any. The cost model cannot bound those, so it needs a fallback.
    pub fn with_parts(self, parts: Parts) -> Option<Strategy> {
        let (pattern, options, is_regular) = (self.pattern, self.options, self.pattern.irregular.is_none());
        let has_plain_slots = !pattern.reads_slots() && !pattern.rewrites_groups && pattern.routines.is_empty();
        // Without a heap, the promises of `linear` and of the limits rest on the code alone.
        if parts == Parts::None
            || !has_plain_slots
            || options.small
            || options.is_limited()
            || (options.linear && !is_regular)
        {
            return None;
        }
        let program = self.program_with(if is_regular { Style::Guarded } else { Style::Unaided }, parts).ok()?;
        match () {
            _ if !program.has_part(&|_| true) => None,
            _ if is_regular => Some(self.guarded(program, Fallback::automata(self.automata(STANDBY_DFA_BUDGET).ok()?))),
            _ => Some(self.unaided(program, Some(self.memo(BEFORE_MEMO)?))),
        }
    }

    pub fn program(self, style: Style) -> Result<Seq, Error> {
        self.program_with(style, Parts::None)
    }

    fn program_with(self, style: Style, parts: Parts) -> Result<Seq, Error> {
        let mut lowering = Lowering::new(self.pattern, self.options, style);
        lowering.parts = parts;
        let program = lowering.whole(&self.pattern.root)?;
        Ok(leading_repeat::mark(program, self.pattern, self.options, self.role))
    }

    pub fn builder(self) -> Result<AutomataBuilder<'p>, Error> {
        AutomataBuilder::new(self.pattern, self.options, Purpose::Search, limits::NFA_STATES.max)
    }

    pub fn automata(self, dfa_budget: usize) -> Result<Automata, Error> {
        // The DFAs only search, so they are of no use to a selector.
        if self.options.small || !self.role.searches() {
            self.builder()?.finish()
        } else {
            self.builder()?.with_dfas(dfa_budget).finish()
        }
    }

    /// The memoised backtracker, unless what can follow an offset depends on groups, or the NFA is too large.
    pub fn memo(self, budget: Budget) -> Option<Fallback> {
        if self.pattern.has_references() || !self.pattern.routines.is_empty() {
            return None;
        }
        let builder = AutomataBuilder::new(self.pattern, self.options, Purpose::Memo, limits::NFA_STATES.max).ok()?;
        Some(Fallback::new(FallbackEngine::Memo, builder.finish().ok()?, budget))
    }

    /// An NFA for `shortest_match`, if the earliest end can differ from that of the preferred match.
    pub fn for_shortest_match(self) -> Option<Automata> {
        let pattern = self.pattern;
        if pattern.root.is_fixed() || pattern.is_anchored(Edge::End) || pattern.keeps > 0 || pattern.irregular.is_some()
        {
            return None;
        }
        AutomataBuilder::new(pattern, self.options, Purpose::Bounds, SHORTEST_MATCH_STATES).ok()?.finish().ok()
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

    /// Whether one search takes no more steps for each byte than the pattern's NFA would.
    pub fn keeps_up_with_nfa(self, program: &Seq) -> bool {
        cost::keeps_up_with_nfa(program, self.pattern.is_anchored(Edge::Start), self.pattern.root.size)
    }

    fn has_one_start(self) -> bool {
        match self.role {
            Role::Confirmed => true,
            // For a selector, each offset is the origin.
            Role::Selected => self.pattern.is_anchored(Edge::Start),
            _ => self.pattern.is_anchored(Edge::Start) || self.pattern.is_anchored(Edge::Origin),
        }
    }

    /// Whether each search reads little that the next one reads again.
    pub fn searches_add_up(self, program: &Seq) -> bool {
        self.role == Role::Confirmed
            || self.pattern.is_anchored(Edge::Start)
            || self.pattern.is_anchored(Edge::End)
            || cost::overrun_is_bounded(program, self.has_one_start())
    }

    /// Whether the code goes through all matches of any text in linear time.
    pub fn is_linear_alone(self, program: &Seq) -> bool {
        let attempts_overlap_little = || {
            let overlap = overlap::most_attempts(&self.pattern.root, program);
            program.shape < Shape::Stack
                && overlap.is_some_and(|overlap| cost::is_linear_with_overlap(program, overlap))
        };
        (self.search_is_within(program, 1) && self.searches_add_up(program)) || attempts_overlap_little()
    }

    /// Code with automata behind it. They can always finish the search, so it needs no more than a `Ring`.
    pub fn guarded(self, program: Seq, mut fallback: Fallback) -> Strategy {
        let stack = if self.can_be_direct(&program) { Stack::None } else { Stack::Ring };
        // To check a whole field, a DFA reads it once, while nested loops try many ways before they refuse it. So if no groups are
        // wanted, the code hands over at its first choice.
        let checks_field = self.pattern.is_anchored(Edge::Start) && self.pattern.is_anchored(Edge::End);
        if stack == Stack::Ring && checks_field && fallback.automata.dfas.is_some() {
            fallback.budget = Budget::default();
        }
        Strategy { fallback: Some(fallback), ..Strategy::only(Primary::Code(Code { program, stack })) }
    }

    /// Code that may need every one of its choices, since a build without a heap has no fallback.
    pub fn unaided(self, program: Seq, fallback: Option<Fallback>) -> Strategy {
        let stack = if self.can_be_direct(&program) { Stack::None } else { self.stack_for(&program) };
        Strategy { primary: Primary::Code(Code { program, stack }), fallback, max_steps: self.options.max_steps }
    }

    /// Bytecode, if that can express the pattern.
    pub fn interpreted(self) -> Option<Strategy> {
        if self.pattern.irregular.is_some() || self.pattern.reads_slots() {
            return None;
        }
        let program = self.program(Style::Unaided).ok().filter(bytecode::can_express)?;
        let automata = self.builder().ok()?.finish().ok()?;
        // With no DFA behind it, bytecode may take about as many steps as the NFA has threads.
        let budget = Budget::new(4096, 16 + automata.machine.capacities.threads / 4);
        let fallback = Some(Fallback::new(FallbackEngine::Automata, automata, budget));
        Some(Strategy { fallback, ..Strategy::only(Primary::Bytecode(program)) })
    }

    pub fn stack_for(self, program: &Seq) -> Stack {
        let max_bytes = self.options.max_stack;
        match program::most_frames(program) {
            Some(frames @ ..=MOST_FIXED_FRAMES) => Stack::Fixed { frames, max_bytes },
            _ => Stack::Growing { max_bytes },
        }
    }
}
