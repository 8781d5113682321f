//! What a strategy promises, and what it needs for that.

use super::engines::{Stack, Strategy};
use super::planner::Planner;
use crate::analysis::Edge;
use crate::error::Error;
use crate::format::nfa::MOST_LOOPING;
use crate::limits;
use crate::lower::bytecode;

/// The worst case, as the text grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Time {
    /// For all matches together.
    Linear,
    /// The same with `alloc`. Without it, there is no bound.
    LinearWithHeap,
    /// For one search. All matches together can be quadratic.
    LinearSearch,
    Quadratic,
    Cubic,
    /// With `alloc`: a power for each level of look-aheads with groups. Without it, there is no bound.
    PolynomialWithHeap,
    Exponential,
}

impl Planner<'_> {
    pub fn time(self, strategy: &Strategy) -> Time {
        if strategy.dfa().is_some() {
            return Time::Linear;
        }
        if let (Some(automata), None) = (strategy.pike_vm(), strategy.memo()) {
            // An anchor at the end also leaves one match, but a lexer would still try the pattern at every offset.
            let remembers_all = automata.machine.nfa.looping <= MOST_LOOPING && !self.pattern.tests_origin_late();
            return if remembers_all || self.pattern.is_anchored(Edge::Start) {
                Time::Linear
            } else {
                Time::LinearSearch
            };
        }
        let Some(program) = strategy.program() else { return Time::Exponential };
        let remembers = strategy.memo().is_some();
        match () {
            _ if remembers && self.pattern.superlinear.is_none() && !self.pattern.tests_origin_late() => {
                Time::LinearWithHeap
            }
            _ if self.is_linear_alone(program) => Time::Linear,
            _ if self.keeps_up_with_nfa(program) && self.searches_add_up(program) => Time::Linear,
            _ if self.keeps_up_with_nfa(program) || self.search_is_within(program, 1) => Time::LinearSearch,
            _ if self.search_is_within(program, 2) => Time::Quadratic,
            _ if self.search_is_within(program, 3) => Time::Cubic,
            _ if remembers => Time::PolynomialWithHeap,
            _ => Time::Exponential,
        }
    }

    /// Refuses a pattern with `linear` that is too large for the memoised backtracker.
    pub fn check_linear(self, strategy: &Strategy, time: Time) -> Result<(), Error> {
        let is_broken = self.options.linear
            && self.pattern.irregular.is_some()
            && time > Time::LinearSearch
            && !strategy.program().is_some_and(|program| self.is_linear_on_short_texts(program));
        if is_broken && self.pattern.tests_origin_late() {
            return Err(Error::of_whole(
                r"`linear` was asked for, but `\G` after the start does not guarantee a linear search",
            ));
        }
        if is_broken { Err(limits::NFA_STATES.error(None).help("lower its counts, or drop `linear`")) } else { Ok(()) }
    }

    /// The error for a build without `alloc`, if there is one.
    pub fn without_heap(self, strategy: &Strategy, time: Time) -> Option<Error> {
        let at_construct = |message: String| Error {
            span: self.pattern.irregular.map(|first| first.span),
            ..Error::of_whole(message)
        };
        if let (true, Time::LinearWithHeap, Some(first)) = (self.options.linear, time, self.pattern.irregular) {
            let error = at_construct(format!(
                "`linear` was asked for, but {} puts the pattern in the memoised class, which needs a heap to guarantee a linear search",
                first.name
            ));
            return Some(error.help(
                "turn on the `alloc` feature of regex-kiln, or drop `linear` and bound the search with `max_steps = N`",
            ));
        }
        let code = strategy.code()?;
        let has_deep_part = strategy.pike_vm().is_none()
            && strategy.memo().is_some()
            && code.program.has_part(&|part| !bytecode::fits_stack(&part.program));
        let max_bytes = match code.stack {
            _ if has_deep_part => None,
            Stack::Growing { max_bytes } => max_bytes,
            _ => return None,
        };
        let Some(bytes) = max_bytes else {
            let error = at_construct("this pattern's backtracking stack has no bound, and there is no heap".into());
            return Some(error.help(
                "give it a fixed stack with `max_stack = 1024` (bytes), turn on the `alloc` feature of regex-kiln, or keep it in the regular class",
            ));
        };
        let error = limits::WORKING_MEMORY.check(bytes.try_into().unwrap_or(usize::MAX), None).err()?;
        Some(error.help("lower `max_stack`, or turn on the `alloc` feature of regex-kiln"))
    }
}
