//! Every choice of engine: `candidates` for one pattern, and `rules` for several that could share a table. This file builds the engines
//! that they choose from, and answers their questions about a program.

mod candidates;
mod forced;
pub mod rules;

pub use candidates::PassedOver;

use std::rc::Rc;

use super::engines::{Code, Fallback, LinearEngine, Primary, Stack, Strategy};
use super::machines::{self, Automata};
use super::tables::{self, DfaTable};
use super::{Earliest, Role, cost, overlap};
use crate::analysis::node::{Kind, Node};
use crate::analysis::{Edge, Pattern};
use crate::automata::dfa::{Dfa, Goal, Refusal, Request, Starts};
use crate::automata::nfa::Purpose;
use crate::error::Error;
use crate::limits;
use crate::lower::program::{self, Seq, Shape};
use crate::lower::{Lowering, Parts, Style};
use crate::lower::{bytecode, leading_repeat};
use crate::options::Options;
use crate::syntax::ast::{Assertion, Greed};

/// The most states of an NFA that is made only for `shortest_match`.
const SHORTEST_MATCH_STATES: usize = 600;
/// A backtracking stack up to this many frames lives on the thread's stack.
const MOST_FIXED_FRAMES: usize = 512;

#[derive(Clone, Copy)]
pub struct Planner<'p> {
    pub pattern: &'p Pattern,
    pub options: &'p Options,
    pub role: Role,
}

impl Planner<'_> {
    /// The fastest strategy that keeps the pattern's guarantee.
    pub fn choose(self, passed_over: &mut Vec<PassedOver>) -> Result<Strategy, Error> {
        match self.options.engine.filter(|_| self.role != Role::RareRule) {
            None => candidates::choose(self, passed_over),
            Some(engine) => forced::strategy(self, engine)
                .ok_or_else(|| Error::of_whole(format!("the forced engine, {engine:?}, cannot run this pattern"))),
        }
    }

    pub fn dfa(self, budget: usize) -> Result<Rc<Dfa>, Refusal> {
        let starts = if self.pattern.is_anchored(Edge::Start) { Starts::TextStart } else { Starts::Anywhere };
        tables::dfa_of(&[self.pattern], Request { starts, ..Request::new(Goal::First, self.options.bytes, budget) })
    }

    /// Code cannot remember its failures, so if attempts can overlap it gets the table as a fallback.
    pub fn dfa_as_code(self, dfa: &Rc<Dfa>) -> Option<Strategy> {
        let table = if dfa.can_overrun() { Some(DfaTable::new(dfa.clone(), self.options)?) } else { None };
        let fallback = table.map(|table| Fallback::new(LinearEngine::Dfa(table)));
        let leading =
            fallback.as_ref().and_then(|_| leading_repeat::bytes(&self.pattern.root).or_else(|| dfa.leading_loop()));
        Some(Strategy { fallback, ..Strategy::only(Primary::DfaCode { dfa: dfa.clone(), leading }) })
    }

    /// A program with some parts as bytecode, if the pattern has any. The cost model cannot bound those, so it needs a fallback.
    pub fn with_parts(self, parts: Parts) -> Option<Rc<Seq>> {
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
        program.has_part(&|_| true).then_some(program)
    }

    pub fn program(self, style: Style) -> Result<Rc<Seq>, Error> {
        self.program_with(style, Parts::None)
    }

    fn program_with(self, style: Style, parts: Parts) -> Result<Rc<Seq>, Error> {
        let mut lowering = Lowering::new(self.pattern, self.options, style);
        lowering.parts = parts;
        let program = lowering.whole(&self.pattern.root)?;
        Ok(Rc::new(leading_repeat::mark(program, self.pattern, self.options)))
    }

    pub fn pike_vm(self) -> Result<Rc<Automata>, Error> {
        machines::build(self.pattern, self.options, Purpose::Search, limits::NFA_STATES.max).map(Rc::new)
    }

    /// The memoised backtracker, unless what can follow an offset depends on groups, or the NFA is too large.
    pub fn memo(self, without_heap: Option<Rc<Automata>>) -> Option<Fallback> {
        if self.pattern.has_references() || !self.pattern.routines.is_empty() {
            return None;
        }
        let nfa = machines::build(self.pattern, self.options, Purpose::Memo, limits::NFA_STATES.max).ok()?;
        Some(Fallback::new(LinearEngine::Memo { nfa: Rc::new(nfa), without_heap }))
    }

    /// What `shortest_match` needs. Only with `wants_nfa` may that be an NFA of its own.
    pub fn earliest(self, wants_nfa: bool) -> Earliest {
        let pattern = self.pattern;
        let looks_ahead = |node: &Node| match &node.kind {
            Kind::Assert(assertion) => !matches!(assertion, Assertion::TextStart | Assertion::Origin),
            Kind::Look(_) | Kind::Atomic(_) | Kind::Repeat { greed: Greed::Possessive, .. } => true,
            _ => false,
        };
        if pattern.root.is_fixed() || pattern.is_anchored(Edge::End) || pattern.keeps > 0 || pattern.irregular.is_some()
        {
            return Earliest::Preferred;
        }
        if !pattern.any(&looks_ahead) {
            return Earliest::Bisection;
        }
        Earliest::Nfa(
            wants_nfa
                .then(|| machines::build(pattern, self.options, Purpose::Bounds, SHORTEST_MATCH_STATES).ok())
                .flatten(),
        )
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

    /// Whether it does so on texts that are shorter than its largest counts. That is the best there is for a pattern whose counts
    /// are too large for an NFA.
    pub fn is_linear_on_short_texts(self, program: &Seq) -> bool {
        program.shape < Shape::Stack && cost::is_linear_on_short_texts(program, self.has_one_start())
    }

    /// Whether one search takes no more steps for each byte than the pattern's NFA would.
    pub fn keeps_up_with_nfa(self, program: &Seq) -> bool {
        cost::keeps_up_with_nfa(program, self.pattern.is_anchored(Edge::Start), self.pattern.root.size)
    }

    fn has_one_start(self) -> bool {
        match self.role {
            // For a selector, each offset is the origin.
            Role::Selected => self.pattern.is_anchored(Edge::Start),
            _ => self.pattern.is_anchored(Edge::Start) || self.pattern.is_anchored(Edge::Origin),
        }
    }

    /// Whether each search reads little that the next one reads again.
    pub fn searches_add_up(self, program: &Seq) -> bool {
        self.pattern.is_anchored(Edge::Start)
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

    /// Code with an automaton behind it. That can always finish the search, so it needs no more than a `Ring`.
    pub fn guarded(self, program: Rc<Seq>, fallback: Fallback) -> Strategy {
        let stack = if self.can_be_direct(&program) { Stack::None } else { Stack::Ring };
        Strategy { fallback: Some(fallback), ..Strategy::only(Primary::Code(Code { program, stack })) }
    }

    /// Code that may need every one of its choices, since a build without a heap has no fallback.
    pub fn unaided(self, program: Rc<Seq>, fallback: Option<Fallback>) -> Strategy {
        let stack = if self.can_be_direct(&program) { Stack::None } else { self.stack_for(&program) };
        Strategy { primary: Primary::Code(Code { program, stack }), fallback, max_steps: self.options.max_steps }
    }

    /// Bytecode, if that can express the pattern.
    pub fn interpreted(self) -> Option<Strategy> {
        if self.pattern.irregular.is_some() || self.pattern.reads_slots() {
            return None;
        }
        let program = self.program(Style::Unaided).ok().filter(|program| bytecode::can_express(program))?;
        let fallback = Some(Fallback::new(LinearEngine::PikeVm(self.pike_vm().ok()?)));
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
