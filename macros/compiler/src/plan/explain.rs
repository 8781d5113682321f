//! The text of `explain()`.

use super::Plan;
use super::guarantee::Time;
use super::machines::Dfas;
use super::shortcut::Starts;
use super::strategy::{Stack, Strategy};
use crate::analysis::Pattern;

/// The frames that the runtime's `Ring` holds, and that a growing `Stack` keeps in place.
pub const SMALL_STACK: usize = 16;

/// What a pattern is compiled for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Alone,
    /// It is in a set.
    Rule,
}

impl Time {
    pub fn describe(self) -> &'static str {
        match self {
            Time::Linear => "linear, O(text), even for all matches",
            Time::LinearWithHeap => "linear with the alloc feature, even for all matches; without it, unbounded",
            Time::LinearSearch => "linear, O(text), for one search; quadratic for all matches",
            Time::Quadratic => "quadratic, O(text^2)",
            Time::Cubic => "polynomial, O(text^3)",
            Time::PolynomialWithHeap => "polynomial with the alloc feature; without it, unbounded",
            Time::Exponential => "exponential",
        }
    }
}

impl Plan {
    pub fn explain(&self, pattern: &Pattern, table_bytes: usize, role: Role) -> String {
        let limit = match self.strategy {
            Strategy::Remembering { max_steps: Some(steps), .. }
            | Strategy::Backtracking { max_steps: Some(steps), .. } => {
                format!(", stopped after {steps} steps")
            }
            _ => String::new(),
        };
        let starts = match &self.strategy {
            Strategy::Interpreted { table, .. } => {
                table.filter.as_ref().map(|filter| format!("vector scan for {filter}"))
            }
            _ => None,
        };
        let starts = starts.unwrap_or_else(|| self.starts.describe());
        // Round figures let the rules of a set share this text.
        let round = |bytes: usize| {
            if role == Role::Rule { format!("at most {}", bytes.next_power_of_two()) } else { bytes.to_string() }
        };
        let table_bytes = round(table_bytes);
        let [narrow, wide] = [4, 8].map(|word| round(self.memory(pattern, word)));
        format!(
            "engine: {}\nstarts: {}\nworst-case time: {}{limit}\ntables: {table_bytes} bytes\nworking memory: {wide} bytes of stack ({narrow} on 32-bit targets), {}",
            self.engine(),
            starts,
            self.time.describe(),
            self.heap(),
        ) + &self.stream.as_ref().map_or(String::new(), |stream| {
            format!(
                "\nstream: {} words beside its buffer, which holds what is undecided and {} bytes before that",
                2 * stream.room.threads + 12,
                stream.behind
            )
        })
    }

    fn stack(&self) -> Stack {
        self.strategy.code().map_or(Stack::None, |code| code.stack)
    }

    fn engine(&self) -> String {
        let code = if self.stack() == Stack::None { "direct code" } else { "backtracker" };
        let automaton = match self.strategy.lock_step().and_then(|automata| automata.dfas.as_ref()) {
            Some(Dfas::EachStart { .. }) => "DFA for each start and then a lock-step NFA",
            Some(_) => "DFA",
            None => "lock-step NFA",
        };
        match self.strategy {
            Strategy::Alone { .. } | Strategy::Backtracking { .. } => code.into(),
            Strategy::Guarded { .. } => format!("{code}, handing over to a {automaton} on hard text"),
            Strategy::DfaFirst { .. } => "DFA, with metered generated code for groups".into(),
            Strategy::Automata(_) => automaton.into(),
            Strategy::Interpreted { .. } => "interpreter, handing over to a lock-step NFA on hard text".into(),
            Strategy::Remembering { .. } => format!("{code}, handing over to the memo engine on hard text"),
        }
    }

    /// The arrays that a search keeps on the stack, where `usize` has `word` bytes.
    pub fn memory(&self, pattern: &Pattern, word: usize) -> usize {
        let stack = match self.stack() {
            Stack::None if matches!(self.strategy, Strategy::Interpreted { .. }) => 2 * SMALL_STACK * 3 * word,
            Stack::None => 0,
            Stack::Fixed { frames, .. } => frames * 3 * word,
            Stack::Growing { max_bytes: Some(bytes) } => {
                usize::try_from(bytes).unwrap_or(usize::MAX).min(usize::MAX / 2)
            }
            Stack::Ring | Stack::Growing { max_bytes: None } => SMALL_STACK * 3 * word,
        };
        2 * pattern.groups.len() * word + self.strategy.lock_step().map_or(0, |automata| automata.memory(word)) + stack
    }

    fn heap(&self) -> String {
        let grows = self.stack() == Stack::Growing { max_bytes: None };
        match &self.strategy {
            Strategy::Remembering { automata, .. } => format!(
                "and {}heap on hard text: for each of its bytes, up to {} bytes of outcomes and a few 40-byte frames",
                if grows { "heap for deep backtracking, and " } else { "with the alloc feature, " },
                automata.machine.nfa.arrivals(),
            ),
            _ if grows => "and heap that grows with the text".into(),
            _ => "no heap".into(),
        }
    }
}

impl Starts {
    fn describe(&self) -> String {
        match self {
            Starts::Anchored => "only the start of the text".into(),
            Starts::Origin => "only where the search begins".into(),
            Starts::Everywhere => "every place".into(),
            Starts::Filter(filter) => format!("vector scan for {filter}"),
            Starts::Before { landmark: None, .. } => "backwards from the end of the text".into(),
            Starts::Before { landmark: Some(filter), .. } => {
                format!("backwards from a later part, found by a vector scan for {filter}")
            }
        }
    }
}
