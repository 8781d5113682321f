//! Every decision about a pattern: which engines run it, which prefilter finds its starts, and what that guarantees.

mod cost;
pub mod engines;
pub mod flash;
pub mod guarantee;
pub mod iterations;
pub mod machines;
mod overlap;
pub mod planner;
pub mod select;
pub mod stream;
pub mod tables;
pub mod tuning;

use std::rc::Rc;

use engines::{Code, LinearEngine, Primary, Stack, Strategy};
pub use guarantee::Time;
use machines::Automata;
use planner::{PassedOver, Planner};
use tuning::Tuning;

use crate::analysis::{Edge, Pattern};
use crate::charset::ByteSet;
use crate::error::Error;
use crate::lower::bytecode;
use crate::lower::follow::first_bytes;
use crate::lower::program::Seq;
use crate::lower::{Lowering, Style, numbers};
use crate::options::{Engine, Options};
use crate::prefilter::{self, Effort, Prefilter, Starts, frequency};

/// A scan that passes more of the offsets than this costs the Pike VM more than it saves.
const WORTH_SEEKING: f64 = 0.05;
/// After a walk back of so many bytes, an attempt at each of them costs more than a scan for the first byte of a match, if the other
/// bytes are this share of the text.
const LONG_WALK: f64 = 16.0;
const WORTH_SKIPPING: f64 = 0.8;

/// What a pattern is compiled for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Alone,
    /// A rule of a set.
    Rule,
    /// A rule that seldom runs, so that the time to build it counts for more than its speed.
    RareRule,
    /// A rule that only a selector runs, so it never searches.
    Selected,
}

impl Role {
    fn searches(self) -> bool {
        self != Role::Selected
    }
}

/// How `shortest_match` finds the earliest end.
#[derive(Debug)]
pub enum Earliest {
    /// It is the end of the preferred match, or cannot be found.
    Preferred,
    /// By searches in shorter and shorter texts.
    Bisection,
    /// By this NFA, or else by the strategy's if that has one.
    Nfa(Option<Automata>),
}

#[derive(Debug)]
pub struct Plan {
    pub role: Role,
    pub strategy: Strategy,
    pub passed_over: Vec<PassedOver>,
    /// The groups that `lower::numbers` has made steps of.
    pub numbers: Vec<usize>,
    pub earliest: Earliest,
    pub starts: Starts,
    /// Whether the start of the text is tried too, for anchored branches that `starts` leaves out.
    pub also_at_start: bool,
    /// Bytecode that confirms an inner literal, where the filter for it is a quick one. Without it, a set of secrets is a quarter slower.
    pub confirm: Option<Seq>,
    /// The bytes that no match starts with, if they are worth passing over after the walk back from an inner literal.
    pub skipped: Option<ByteSet>,
    /// Whether starts inside a character have to be left out.
    pub whole_chars: bool,
    /// Whether the DFA's table or the Pike VM uses `starts`.
    pub automata_seek: bool,
    pub tuning: Tuning,
    pub time: Time,
    pub stream: Option<stream::Stream>,
    /// For the option `check`.
    pub check: Option<tables::DfaTable>,
    /// The error to report if the runtime turns out to have no heap.
    pub without_heap: Option<Error>,
}

impl Plan {
    /// Whether attempts at many offsets of a text are linear together only if they share a cursor: to spend one budget, or
    /// to resume after a leading repeat.
    pub fn needs_cursor(&self, pattern: &Pattern) -> bool {
        match self.strategy.program() {
            _ if self.strategy.linear_engine().is_some() => true,
            Some(program) => {
                program.leading_repeat().is_some() && !cost::fails_quickly(program) && !pattern.tests_origin_late()
            }
            None => false,
        }
    }

    /// Whether a search can read far past its match, in that attempt or in one that failed, so that the next needs its cursor.
    pub fn can_overrun(&self, pattern: &Pattern, options: &Options) -> bool {
        let planner = Planner { pattern, options, role: self.role };
        self.strategy.linear_engine().is_some()
            && pattern.any(&|node| node.max.is_none())
            && !pattern.is_anchored(Edge::Start)
            && !self.strategy.program().is_some_and(|program| planner.is_linear_alone(program))
    }
}

pub fn plan(pattern: &Pattern, options: &Options, role: Role) -> Result<Plan, Error> {
    let stream = if options.stream && role == Role::Alone {
        stream::check(pattern, options)?;
        Some(stream::plan(&pattern.root, &[pattern], options)?)
    } else {
        None
    };
    let planner = Planner { pattern, options, role };
    let mut passed_over = Vec::new();
    let mut strategy = planner.choose(&mut passed_over)?;
    let time = planner.time(&strategy);
    planner.check_linear(&strategy, time)?;
    let effort = match strategy.primary {
        Primary::Bytecode(_) => Effort::Quick,
        _ if matches!(options.engine, Some(Engine::Parts | Engine::Stack)) => Effort::Hashes,
        _ => Effort::Thorough,
    };

    let everywhere = Prefilter { starts: Starts::Everywhere, also_at_start: false };
    let Prefilter { starts, also_at_start } =
        if role.searches() { prefilter::choose(pattern, effort, options) } else { everywhere };
    let worth_seeking =
        if let Some(LinearEngine::Dfa(_)) = strategy.linear_engine() { f64::INFINITY } else { WORTH_SEEKING };
    // An attempt inside a character fails at once if it must read something and reads only ASCII.
    let may_start_inside = pattern.root.is_nullable() || !(pattern.root.bytes() & ByteSet::NON_ASCII).is_empty();
    // A set links all of its rules whole, so one that is to be small does without an NFA for `shortest_match`.
    let wants_nfa = strategy.pike_vm().is_none() && (role == Role::Alone || (role.searches() && !options.small));
    let numbers = match (&mut strategy.primary, &strategy.fallback) {
        (Primary::Code(Code { program, stack: Stack::None }), None) if options.small && !pattern.reads_slots() => {
            Rc::get_mut(program).map_or(Vec::new(), |program| numbers::fuse(program, &options.numbers))
        }
        _ => Vec::new(),
    };
    Ok(Plan {
        role,
        passed_over,
        numbers,
        check: (options.check && role == Role::Alone).then(|| tables::for_check(pattern, options)).transpose()?,
        confirm: match &starts {
            Starts::Inner { filter: Some(_), suffix, .. } if effort == Effort::Quick && !pattern.tests_origin => {
                Lowering::new(pattern, options, Style::Unaided).whole(suffix).ok().filter(bytecode::can_express)
            }
            _ => None,
        },
        skipped: match &starts {
            Starts::Inner { prefix, .. } if effort != Effort::Quick && prefix.expected_len() > LONG_WALK => {
                Some(!first_bytes(&pattern.root)).filter(|&others| frequency(others) > WORTH_SKIPPING)
            }
            _ => None,
        },
        earliest: planner.earliest(wants_nfa),
        whole_chars: !options.bytes && may_start_inside,
        automata_seek: match &starts {
            Starts::Filter(filter) | Starts::Inner { filter: Some(filter), .. } => filter.passes < worth_seeking,
            Starts::Inner { filter: None, .. } => true,
            Starts::TextStart | Starts::Origin | Starts::Everywhere => false,
        },
        tuning: Tuning::of(&strategy, pattern, role, &starts, options),
        without_heap: planner.without_heap(&strategy, time),
        strategy,
        starts,
        also_at_start,
        time,
        stream,
    })
}
