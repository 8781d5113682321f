//! Choosing the strategy.
//!
//! | the pattern | primary engine | fallback |
//! |---|---|---|
//! | it is anchored, decodes no characters, and its code would backtrack at all | the DFA as code | none |
//! | its code can be shown to be linear | direct code, or for size a smaller table | none |
//! | one attempt can try too many ways, and the DFA is small | the DFA as code | its table, if attempts can overlap |
//! | any other that automata can run | code, with parts as bytecode if it is large | the DFA's table, or else the Pike VM |
//! | the same with `optimize = size`, or too large for code | the DFA's table, or else the Pike VM | none |
//! | a rule that seldom runs, or a pattern with a thousand loops that bytecode can express | bytecode | the Pike VM |
//! | atomic groups or unbounded look-ahead | code | the memoised backtracker |
//! | backreferences or recursion | code | none |

use std::rc::Rc;

use super::engines::{Code, Fallback, LinearEngine, Primary, Stack, Strategy};
use super::machines::{self, Automata};
use super::tables::{self, DFA_BUDGET, DfaTable, STANDBY_DFA_BUDGET};
use super::{Earliest, Role, cost, flash, overlap};
use crate::analysis::node::{Kind, Node};
use crate::analysis::{Edge, Pattern};
use crate::automata::dfa::Dfa;
use crate::automata::nfa::Purpose;
use crate::error::Error;
use crate::limits;
use crate::lower::program::{self, Seq, Shape};
use crate::lower::{Lowering, Parts, Style};
use crate::lower::{bytecode, leading_repeat};
use crate::options::Options;
use crate::syntax::ast::{Assertion, Greed};

/// The most edges of a DFA that is printed as code, which bounds the time of a release build.
const MOST_EDGES_AS_CODE: usize = 400;
/// The same where no prefilter spares the attempts. On near misses, a parser with four `.*` is five times as fast as direct code.
const MOST_EDGES_IF_ANCHORED: usize = 1000;
/// The most loops in code that needs a fallback anyway. One takes about 20 ms of a release build.
const MOST_LOOPS_AS_CODE: usize = 1000;
/// A pattern with parts and more items than this, such as a log format, seldom has a DFA, so it gets only a short try.
const LARGEST_WITH_DFA: usize = 150;
/// The most states of an NFA that is made only for `shortest_match`.
const SHORTEST_MATCH_STATES: usize = 600;
/// The bytes of stack above which an NFA is worth avoiding.
const LARGE_NFA: usize = 16 * 1024;
/// A backtracking stack up to this many frames lives on the thread's stack.
const MOST_FIXED_FRAMES: usize = 512;
/// Above so many tests of nested look-arounds for one offset, the Pike VM is linear only in name.
const MOST_NESTED_TESTS: usize = 2000;

#[derive(Clone, Copy)]
pub struct Planner<'p> {
    pub pattern: &'p Pattern,
    pub options: &'p Options,
    pub role: Role,
}

impl Planner<'_> {
    /// The fastest strategy that keeps the pattern's guarantee.
    pub fn choose(self) -> Result<Strategy, Error> {
        let with_parts = self.with_parts(Parts::of(&self.pattern.root));
        if self.pattern.irregular.is_none() {
            return self.regular(with_parts);
        }
        if let Some((program, memo)) = with_parts.and_then(|program| Some((program, self.memo(None)?))) {
            return Ok(self.unaided(program, Some(memo)));
        }
        let program = self.program(Style::Unaided)?;
        let fallback = if self.is_linear_alone(&program) { None } else { self.memo(None) };
        Ok(self.unaided(program, fallback))
    }

    fn regular(self, with_parts: Option<Seq>) -> Result<Strategy, Error> {
        let (small, has_parts) = (self.options.small, with_parts.is_some());
        let program = match with_parts.or_else(|| self.program(Style::Guarded).ok()) {
            Some(program) if !has_parts && self.can_be_direct(&program) && self.is_linear_alone(&program) => {
                return Ok(self.linear(program));
            }
            Some(program) if program.loops() > MOST_LOOPS_AS_CODE && self.pike_vm().is_ok() => match self.interpreted()
            {
                Some(strategy) if !small => return Ok(strategy),
                _ => None,
            },
            other => other,
        };
        let direct = program.as_ref().filter(|program| self.can_be_direct(program));
        // Behind a prefilter, direct code makes few attempts, which does not repay a long construction.
        let is_busy = self.pattern.is_anchored(Edge::Start) || direct.is_none() || has_parts;
        let may_fit = !has_parts || self.pattern.root.size <= LARGEST_WITH_DFA;
        let dfa = self.dfa(if small || (is_busy && may_fit) { DFA_BUDGET } else { STANDBY_DFA_BUDGET });
        // In a search, direct code passes over what has failed, so it is faster unless one attempt tries too many ways.
        let is_ambiguous = !direct.is_some_and(|program| cost::search_is_within(program, true, 1));
        let wants_code = !small && (is_ambiguous || self.pattern.is_anchored(Edge::Start));
        if let Some(strategy) = dfa.as_ref().filter(|_| wants_code).and_then(|dfa| self.dfa_as_code_if_small(dfa)) {
            return Ok(strategy);
        }
        match (dfa.and_then(|dfa| DfaTable::new(dfa, self.options)), program) {
            (Some(table), Some(program)) if !small => {
                Ok(self.guarded(program, Fallback::new(LinearEngine::Dfa(table))))
            }
            // Code beside the table would only add flash.
            (Some(table), _) => Ok(Strategy::of_table(table)),
            (None, program) => self.without_dfa(program, has_parts),
        }
    }

    /// For a pattern whose direct code is linear by itself.
    fn linear(self, program: Seq) -> Strategy {
        let decodes = |node: &Node| matches!(&node.kind, Kind::Set(set) if !set.non_ascii.is_empty());
        let better = if self.options.small {
            let table = self.dfa(DFA_BUDGET).and_then(|dfa| DfaTable::new(dfa, self.options));
            table.filter(|table| flash::of_table(table) < flash::of_code(&program)).map(Strategy::of_table)
        } else if self.pattern.is_anchored(Edge::Start) && program.shape == Shape::Retry && !self.pattern.any(&decodes)
        {
            // On real line parsers the DFA is a third faster than code that backtracks, unless it has to decode characters. It is a fifth
            // slower than code that never backtracks.
            self.dfa(STANDBY_DFA_BUDGET).and_then(|dfa| self.dfa_as_code_if_small(&dfa))
        } else {
            None
        };
        better.unwrap_or_else(|| Strategy::direct(program))
    }

    /// For a regular pattern whose DFA is over budget.
    fn without_dfa(self, program: Option<Seq>, has_parts: bool) -> Result<Strategy, Error> {
        let (automata, only) =
            (self.pike_vm(), |automata| Strategy::only(Primary::Linear(LinearEngine::PikeVm(automata))));
        let Some(program) = program else { return automata.map(only) };
        // Large counts make an NFA large, and direct code with counters is then no slower.
        let is_better = match &automata {
            Ok(automata) => {
                automata.memory(8) > LARGE_NFA && self.searches_add_up(&program) && self.keeps_up_with_nfa(&program)
            }
            Err(_) => self.keeps_up_with_nfa(&program) || self.is_linear_on_short_texts(&program),
        };
        if self.can_be_direct(&program) && !has_parts && is_better {
            return Ok(Strategy::direct(program));
        }
        if has_parts && automata.is_err() {
            return self.regular(None);
        }
        let memo = (cost::nested_tests(&self.pattern.root) > MOST_NESTED_TESTS)
            .then(|| self.memo(self.pike_vm().ok()))
            .flatten();
        Ok(match memo {
            Some(memo) => self.guarded(program, memo),
            None if self.options.small => only(automata?),
            None => self.guarded(program, Fallback::new(LinearEngine::PikeVm(automata?))),
        })
    }

    pub fn dfa(self, budget: usize) -> Option<Rc<Dfa>> {
        tables::dfa_of(&[self.pattern], tables::request_for(self.pattern, self.options, budget))
    }

    fn dfa_as_code_if_small(self, dfa: &Rc<Dfa>) -> Option<Strategy> {
        let most = if self.pattern.is_anchored(Edge::Start) { MOST_EDGES_IF_ANCHORED } else { MOST_EDGES_AS_CODE };
        if dfa.size() <= most { self.dfa_as_code(dfa) } else { None }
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
    pub fn with_parts(self, parts: Parts) -> Option<Seq> {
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

    pub fn program(self, style: Style) -> Result<Seq, Error> {
        self.program_with(style, Parts::None)
    }

    fn program_with(self, style: Style, parts: Parts) -> Result<Seq, Error> {
        let mut lowering = Lowering::new(self.pattern, self.options, style);
        lowering.parts = parts;
        let program = lowering.whole(&self.pattern.root)?;
        Ok(leading_repeat::mark(program, self.pattern, self.options))
    }

    pub fn pike_vm(self) -> Result<Box<Automata>, Error> {
        machines::build(self.pattern, self.options, Purpose::Search, limits::NFA_STATES.max).map(Box::new)
    }

    /// The memoised backtracker, unless what can follow an offset depends on groups, or the NFA is too large.
    pub fn memo(self, without_heap: Option<Box<Automata>>) -> Option<Fallback> {
        if self.pattern.has_references() || !self.pattern.routines.is_empty() {
            return None;
        }
        let nfa = machines::build(self.pattern, self.options, Purpose::Memo, limits::NFA_STATES.max).ok()?;
        Some(Fallback::new(LinearEngine::Memo { nfa: Box::new(nfa), without_heap }))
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
    pub fn guarded(self, program: Seq, fallback: Fallback) -> Strategy {
        let stack = if self.can_be_direct(&program) { Stack::None } else { Stack::Ring };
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
