//! The text of `explain()`.

use super::machines::Dfas;
use super::shortcut::Starts;
use super::{Metering, Plan, Time};
use crate::analysis::Pattern;
use crate::options::Options;

/// The frames that the runtime's `Ring` holds, and that a growing `Stack` keeps in place.
const SMALL_STACK: usize = 16;

impl Plan {
    pub fn explain(&self, pattern: &Pattern, options: &Options, table_bytes: usize) -> String {
        let time = match self.time {
            Time::Linear => "linear, O(text)",
            Time::Quadratic => "quadratic, O(text^2)",
            Time::Polynomial if pattern.has_references() => "polynomial, O(text^3)",
            Time::Polynomial => {
                "polynomial with the alloc feature (quadratic unless atomic groups and look-aheads nest), else unbounded"
            }
            Time::Exponential => "exponential",
        };
        let limit = match self.code.as_ref().map(|code| code.metering) {
            Some(Metering::Limit(steps)) => format!(", stopped after {steps} steps"),
            _ => String::new(),
        };
        let [narrow, wide] = [4, 8].map(|word| self.memory(pattern, options, word));
        format!(
            "engine: {}\nstarts: {}\nworst-case time: {time}{limit}\ntables: {table_bytes} bytes\nworking memory: {wide} bytes of stack ({narrow} on 32-bit targets), {}",
            self.engine(),
            self.starts.describe(),
            self.heap(options),
        )
    }

    fn engine(&self) -> String {
        let automata = self.automata.as_ref();
        let automaton = match automata.and_then(|automata| automata.dfas.as_ref()) {
            Some(Dfas::Search { .. }) => "DFA",
            Some(Dfas::Attempts(_)) => "DFA for each start and then a lock-step NFA",
            None => "lock-step NFA",
        };
        let Some(code) = &self.code else { return automaton.into() };
        let name = if code.stack.is_some() { "backtracker" } else { "direct code" };
        match code.metering {
            Metering::Handover if automata.is_some_and(|automata| automata.dfa_first) => {
                "DFA, with metered generated code for groups".into()
            }
            Metering::Handover => format!("{name}, handing over to a {automaton} on hard text"),
            _ => name.into(),
        }
    }

    /// The arrays that a search keeps on the stack, where `usize` has `word` bytes.
    fn memory(&self, pattern: &Pattern, options: &Options, word: usize) -> usize {
        let hands_over = self.code.as_ref().is_none_or(|code| code.metering == Metering::Handover);
        let automata = self.automata.as_ref().filter(|_| hands_over).map_or(0, |automata| automata.memory(word));
        let stack = match (self.code.as_ref().and_then(|code| code.stack), options.max_stack) {
            (None, _) => 0,
            (Some(None), Some(bytes)) if !hands_over => {
                usize::try_from(bytes).unwrap_or(usize::MAX / 2).min(usize::MAX / 2)
            }
            (Some(frames), _) => frames.unwrap_or(SMALL_STACK) * 3 * word,
        };
        2 * pattern.groups.len() * word + automata + stack
    }

    fn heap(&self, options: &Options) -> &'static str {
        match &self.code {
            Some(code)
                if code.metering != Metering::Handover && code.stack == Some(None) && options.max_stack.is_none() =>
            {
                "and heap that grows with the text"
            }
            Some(code) if code.memo => "and with the alloc feature, heap to remember failures on hard text",
            _ => "no heap",
        }
    }
}

impl Starts {
    fn describe(&self) -> String {
        match self {
            Starts::Anchored => "only the start of the text".into(),
            Starts::Everywhere => "every place".into(),
            Starts::Filter(filter) => format!("vector scan for {filter}"),
            Starts::Before { landmark: None, .. } => "backwards from the end of the text".into(),
            Starts::Before { landmark: Some(filter), .. } => {
                format!("backwards from a later part, found by a vector scan for {filter}")
            }
        }
    }
}
