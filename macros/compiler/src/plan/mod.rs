//! Which engine runs a pattern, which shortcut finds its starts, and what that guarantees.
//!
//! Generated code goes first wherever it can, because it is fastest on real text. Where it cannot
//! be shown to be linear, it counts its steps and hands over to an automaton when they run out.

mod cost;
mod explain;
mod follow;
mod lead;
mod lower;
mod lower_repeat;
pub mod machines;
pub mod program;
pub mod shortcut;

use lower::Lowering;
use machines::{Answer, Dfas, Machine, Workshop};
use program::{Seq, Shape};
use shortcut::Starts;

use crate::analysis::node::Kind;
use crate::analysis::{Edge, Pattern};
use crate::error::Error;
use crate::limits;
use crate::options::{Engine, Options};

/// Steps of the subset construction, for a DFA that will be needed and one that is unlikely to be.
const DFA_BUDGETS: [usize; 2] = [400_000, 20_000];
/// Direct code whose work can grow faster than this power of the text's length meets hard text often.
const TAME_POWER: i32 = 4;
/// The most states of an NFA that is made only for `shortest_match`.
const SHORTEST_MATCH_STATES: usize = 600;
/// A backtracking stack up to this many frames lives on the thread's stack.
const MOST_INLINE_FRAMES: usize = 512;

#[derive(Debug)]
pub struct Plan {
    pub starts: Starts,
    /// Generated code that tries one start at a time.
    pub code: Option<Code>,
    /// With `code` that is not `Metering::Handover`, these serve `shortest_match` alone.
    pub automata: Option<Automata>,
    pub time: Time,
}

#[derive(Debug)]
pub struct Code {
    pub program: Seq,
    /// Whether it needs the backtracker's stack, and if so the most frames, where there is a bound.
    pub stack: Option<Option<usize>>,
    pub metering: Metering,
    /// Whether the backtracker may remember failures.
    pub memo: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metering {
    None,
    /// When its steps outrun its progress, the automata take over.
    Handover,
    /// `max_steps`.
    Limit(u64),
}

#[derive(Debug)]
pub struct Automata {
    pub machine: Machine,
    pub dfas: Option<Dfas>,
    pub answers: Vec<Answer>,
    /// Searches that want no groups go straight to the DFA.
    pub dfa_first: bool,
}

/// The worst case of one search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Time {
    Linear,
    Quadratic,
    /// With `alloc`; exponential without.
    Polynomial,
    Exponential,
}

pub fn plan(pattern: &Pattern, options: &Options) -> Result<Plan, Error> {
    let is_anchored = pattern.is_anchored(Edge::Start);
    let program =
        Lowering::new(pattern, options).whole(&pattern.root).map(|program| lead::mark(program, pattern, options));
    let resumes = program.as_ref().is_ok_and(|program| program.lead().is_some());
    let starts = shortcut::choose(pattern, is_anchored, resumes, options);
    let forced_backtrack = options.forces_backtracker() && program.is_ok();
    let (code, automata, time) = if pattern.irregular.is_some() || forced_backtrack {
        let (code, time) = backtracking(program?, pattern, is_anchored, options);
        (Some(code), None, time)
    } else {
        let (code, automata) = linear(program.ok(), pattern, is_anchored, options)?;
        (code, automata, Time::Linear)
    };
    Ok(Plan { starts, code, automata, time })
}

/// Direct code resets slots in a simple way, which needs each to be written before it is read, and once.
fn can_be_direct(program: &Seq, pattern: &Pattern) -> bool {
    program.shape < Shape::Stack && !pattern.has_early_reference && pattern.keeps <= 1
}

/// For a pattern that automata cannot run.
fn backtracking(program: Seq, pattern: &Pattern, anchored: bool, options: &Options) -> (Code, Time) {
    let memo = !pattern.has_references();
    let within = |power| program.shape < Shape::Stack && cost::search_is_within(&program, anchored, power);
    let time = match () {
        () if within(1) => Time::Linear,
        () if within(2) => Time::Quadratic,
        () if memo || within(3) => Time::Polynomial,
        () => Time::Exponential,
    };
    let direct =
        !options.forces_backtracker() && can_be_direct(&program, pattern) && (!memo || time != Time::Polynomial);
    let stack = (!direct).then(|| program::most_frames(&program).filter(|&frames| frames <= MOST_INLINE_FRAMES));
    (
        Code {
            program,
            stack,
            metering: options.max_steps.map_or(Metering::None, Metering::Limit),
            memo: memo && (time == Time::Polynomial || options.engine == Some(Engine::Memo)),
        },
        time,
    )
}

/// For a pattern that automata can run.
fn linear(
    program: Option<Seq>,
    pattern: &Pattern,
    anchored: bool,
    options: &Options,
) -> Result<(Option<Code>, Option<Automata>), Error> {
    let program = program.filter(|_| !matches!(options.engine, Some(Engine::Dfa | Engine::Attempts | Engine::Nfa)));
    let direct = program.as_ref().filter(|program| can_be_direct(program, pattern));
    let is_direct = direct.is_some();
    let code = |program, metering| Some(Code { program, stack: (!is_direct).then_some(None), metering, memo: false });
    let alone = direct.is_some_and(|program| match options.engine {
        None => cost::search_is_within(program, anchored, 1),
        // A part with a stack of its own can run out of it, and then needs an automaton.
        Some(engine) => engine == Engine::Direct && cost::has_bound(program),
    });
    if alone {
        let ends_can_differ = !pattern.root.is_fixed() && !pattern.is_anchored(Edge::End) && pattern.keeps == 0;
        let automata =
            ends_can_differ.then(|| automata(pattern, anchored, options, SHORTEST_MATCH_STATES, None).ok()).flatten();
        return Ok((program.and_then(|program| code(program, Metering::None)), automata));
    }
    let dfa_first = !is_direct && options.engine != Some(Engine::Handover);
    let is_tame = direct.is_some_and(|program| cost::search_is_within(program, anchored, TAME_POWER));
    let budget = (!options.small && options.engine != Some(Engine::Nfa)).then_some(DFA_BUDGETS[usize::from(is_tame)]);
    let built = automata(pattern, anchored, options, limits::NFA_STATES.max, budget);
    // Large counts make an NFA large, and direct code with counters is then no slower.
    let is_large = built.as_ref().map_or(true, |automata| automata.memory(8) > 16 * 1024);
    if is_large && direct.is_some_and(|program| cost::keeps_up_with_nfa(program, anchored, pattern.root.size)) {
        return Ok((program.and_then(|program| code(program, Metering::None)), None));
    }
    let mut automata = built?;
    // A DFA stops to ask about each look-around, and is then slower than the backtracker.
    automata.dfa_first = dfa_first
        && matches!(automata.dfas, Some(Dfas::Search { .. }))
        && !pattern.root.any(&|node| matches!(node.kind, Kind::Look(_)));
    Ok((program.filter(|_| !options.small).and_then(|program| code(program, Metering::Handover)), Some(automata)))
}

fn automata(
    pattern: &Pattern,
    anchored: bool,
    options: &Options,
    states: usize,
    dfa_budget: Option<usize>,
) -> Result<Automata, Error> {
    let mut workshop = Workshop::new(options.bytes, options.small, 2 * pattern.groups.len(), states);
    let machine = workshop.machine(&pattern.root)?;
    let dfas = dfa_budget.and_then(|budget| {
        let skips_search = options.engine == Some(Engine::Attempts) && !anchored;
        let search = if skips_search { None } else { workshop.search_dfas(&pattern.root, &machine, anchored, budget) };
        if search.is_some() || anchored { search } else { workshop.attempt_dfa(&machine, budget) }
    });
    let automata =
        Automata { machine, dfas, answers: workshop.answers(&mut Lowering::new(pattern, options))?, dfa_first: false };
    limits::WORKING_MEMORY.check(automata.memory(8), None)?;
    Ok(automata)
}

impl Automata {
    /// Bytes of stack, if every NFA were running at once.
    fn memory(&self, word: usize) -> usize {
        let nested = self.answers.iter().map(|answer| match answer {
            Answer::Code(_) => 0,
            Answer::Machines { branches, .. } => {
                branches.iter().map(|(_, machine)| machine.memory(word)).max().unwrap_or(0)
            }
        });
        self.machine.memory(word) + nested.sum::<usize>()
    }
}

impl Plan {
    /// The error for a build without `alloc`, if the backtracker's stack would have to grow.
    pub fn without_heap(&self, pattern: &Pattern, options: &Options) -> Option<Error> {
        self.code.as_ref().filter(|code| code.metering != Metering::Handover && code.stack == Some(None))?;
        let error = Error {
            message: "this pattern's backtracking stack has no bound, and there is no heap".into(),
            span: pattern.irregular.map(|(span, _)| span),
            help: None,
        };
        match options.max_stack {
            None => Some(error.help(
                "give it a fixed stack with `max_stack = 1024` (bytes), or turn on the `alloc` feature of regex-kiln",
            )),
            Some(bytes) => limits::WORKING_MEMORY
                .check(bytes.try_into().unwrap_or(usize::MAX), None)
                .err()
                .map(|error| error.help("lower `max_stack`, or turn on the `alloc` feature of regex-kiln")),
        }
    }
}
