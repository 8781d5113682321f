//! Which strategy runs a pattern, which shortcut finds its starts, and what that guarantees.

mod cost;
mod dump;
mod explain;
mod follow;
mod forced;
mod guarantee;
mod lead;
mod lower;
mod lower_repeat;
pub mod machines;
mod overlap;
mod planner;
pub mod program;
pub mod scan;
pub mod shortcut;
pub mod strategy;
pub mod stream;
pub mod table;

pub use explain::{Role, SMALL_STACK};

pub use guarantee::Time;
use machines::Dfas;
use planner::Planner;
use shortcut::Starts;
use strategy::Strategy;

use crate::analysis::Pattern;
use crate::error::Error;
use crate::options::Options;
use crate::set::ByteSet;

/// Steps, with eight for each choice point, above which inlining would make a build slow.
pub const LARGE_PROGRAM: usize = 600;
/// A scan that passes more of the places than this costs an automaton more than it saves.
const WORTH_SEEKING: f64 = 0.05;
/// The same for a DFA that could leap instead.
const BETTER_THAN_LEAPS: f64 = 0.01;

#[derive(Debug)]
pub struct Plan {
    pub strategy: Strategy,
    pub starts: Starts,
    /// Whether starts inside a character have to be left out.
    pub whole_chars: bool,
    /// Whether the automata use `starts`.
    pub automata_seek: bool,
    /// The code is too large to have vector loops or its own parts inlined.
    pub is_large: bool,
    pub time: Time,
    pub stream: Option<stream::Stream>,
    /// The error to report if the runtime turns out to have no heap.
    pub without_heap: Option<Error>,
}

/// How a pattern is compiled.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// To whatever runs fastest.
    Fastest,
    /// To bytecode where that can express it, since that builds fastest.
    Bytecode,
}

pub fn plan(pattern: &Pattern, options: &Options, form: Form) -> Result<Plan, Error> {
    let stream = options.stream.then(|| stream::plan(pattern, options)).transpose()?;
    let planner = Planner { pattern, options };
    let strategy = match (form, options.engine) {
        (Form::Bytecode, _) => planner.interpreted().map_or_else(|| planner.choose(), Ok)?,
        (Form::Fastest, None) => planner.choose()?,
        (Form::Fastest, Some(engine)) => forced::strategy(planner, engine).ok_or_else(|| Error {
            message: format!("the forced engine, {engine:?}, cannot run this pattern"),
            span: None,
            help: None,
        })?,
    };
    let time = planner.time(&strategy);
    planner.check_linear(time)?;
    let program = strategy.code().map(|code| &code.program);
    let starts = match strategy {
        // The table has a shortcut of its own.
        Strategy::Interpreted { .. } if !planner.has_one_start() => Starts::Everywhere,
        _ => shortcut::choose(pattern, program.is_some_and(|program| program.lead().is_some()), options),
    };
    let worth_seeking = match strategy.lock_step().and_then(|automata| automata.dfas.as_ref()) {
        Some(Dfas::EachStart { .. }) => f64::INFINITY,
        Some(dfas) if dfas.can_leap() => BETTER_THAN_LEAPS,
        _ => WORTH_SEEKING,
    };
    // An attempt inside a character fails at once if it must read something and reads only ASCII.
    let may_start_inside = pattern.root.is_nullable() || !(pattern.root.bytes() & ByteSet::NON_ASCII).is_empty();
    Ok(Plan {
        whole_chars: !options.bytes && may_start_inside,
        automata_seek: match &starts {
            Starts::Filter(filter) | Starts::Before { landmark: Some(filter), .. } => filter.passes < worth_seeking,
            Starts::Before { landmark: None, .. } => true,
            Starts::Anchored | Starts::Origin | Starts::Everywhere => false,
        },
        is_large: program
            .is_some_and(|program| program.size + 8 * program::choice_points(program, false) > LARGE_PROGRAM),
        without_heap: planner.without_heap(&strategy, time),
        strategy,
        starts,
        time,
        stream,
    })
}

/// The bytes before which `node` can match, with NUL for the end of the text.
pub fn first_bytes(node: &crate::analysis::node::Node) -> ByteSet {
    follow::Follows::default().first(node).bytes()
}
