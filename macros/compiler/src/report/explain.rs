//! The text of `explain()`.

use crate::analysis::Pattern;
use crate::prefilter::Starts;
use crate::strategy::Plan;
use crate::strategy::Role;
use crate::strategy::engines::{Primary, SMALL_STACK, Stack};
use crate::strategy::guarantee::Time;
use crate::strategy::machines::{Dfas, Scheme};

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

/// The name that the manual has for patterns with such constructs.
fn complexity_class(pattern: &Pattern) -> &'static str {
    match (pattern.irregular, pattern.superlinear) {
        (None, _) => "regular",
        (_, None) => "memoised",
        _ => "backtracking",
    }
}

impl Plan {
    pub fn explain(&self, pattern: &Pattern, table_bytes: usize) -> String {
        let limit = self.strategy.max_steps.map_or(String::new(), |steps| format!(", stopped after {steps} steps"));
        // Round figures let the rules of a set share this text.
        let round = |bytes: usize| {
            if self.role != Role::Alone { format!("at most {}", bytes.next_power_of_two()) } else { bytes.to_string() }
        };
        let table_bytes = round(table_bytes);
        let [on_32_bits, on_64_bits] = [4, 8].map(|word| round(self.memory(pattern, word)));
        format!(
            "engine: {}\nprefilter: {}\ncomplexity class: {}\nworst-case time: {}{limit}\ntables: {table_bytes} bytes\nworking memory: {on_64_bits} bytes of stack ({on_32_bits} on 32-bit targets), {}",
            self.engine(),
            if self.also_at_start { "the start of the text, and " } else { "" }.to_owned() + &self.starts.describe(),
            complexity_class(pattern),
            self.time.describe(),
            self.heap(),
        ) + &self.stream.as_ref().map_or(String::new(), |stream| format!("\n{}", stream.explain()))
    }

    fn stack(&self) -> Stack {
        self.strategy.code().map_or(Stack::None, |code| code.stack)
    }

    pub fn engine(&self) -> String {
        let automaton = match self.strategy.automata().map(|automata| &automata.dfas) {
            Some(Some(Dfas { scheme: Scheme::EachStart(_), .. })) => "DFA for each start and then a Pike VM",
            Some(Some(_)) => "DFA",
            Some(None) => "Pike VM",
            None => "memoised backtracker",
        };
        let primary = match self.strategy.primary {
            Primary::Code(_) if self.stack() == Stack::None => "direct code",
            Primary::Code(_) if self.stack() == Stack::Ring => {
                return format!("{automaton} on hard text, and otherwise a backtracker with a short stack");
            }
            Primary::Code(_) => "backtracker",
            Primary::Bytecode(_) => "interpreter of bytecode",
            Primary::Automata(_) if automaton == "Pike VM" => "lock-step NFA simulation (Pike VM)",
            Primary::Automata(_) => automaton,
        };
        let has_parts = self.strategy.code().is_some_and(|code| code.program.has_part(&|_| true));
        if has_parts {
            format!("{primary} with some parts as bytecode, handing over to the {automaton} on hard text")
        } else if self.strategy.fallback.is_some() {
            format!("{primary}, handing over to the {automaton} on hard text")
        } else {
            primary.into()
        }
    }

    /// The arrays that a search keeps on the stack, where `usize` has `word` bytes.
    pub fn memory(&self, pattern: &Pattern, word: usize) -> usize {
        let stack = match self.stack() {
            Stack::None if matches!(self.strategy.primary, Primary::Bytecode(_)) => 2 * SMALL_STACK * 3 * word,
            Stack::None => 0,
            Stack::Fixed { frames, .. } => frames * 3 * word,
            Stack::Growing { max_bytes: Some(bytes) } => {
                usize::try_from(bytes).unwrap_or(usize::MAX).min(usize::MAX / 2)
            }
            Stack::Ring | Stack::Growing { max_bytes: None } => SMALL_STACK * 3 * word,
        };
        2 * pattern.groups.len() * word + self.strategy.automata().map_or(0, |automata| automata.memory(word)) + stack
    }

    fn heap(&self) -> String {
        let grows = self.stack() == Stack::Growing { max_bytes: None };
        match self.strategy.memo() {
            Some(automata) => format!(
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
            Starts::TextStart => "only the start of the text".into(),
            Starts::Origin => "only where the search begins".into(),
            Starts::Everywhere => "every offset".into(),
            Starts::Filter(filter) => format!("vector scan for {filter}"),
            Starts::Inner { filter: None, .. } => "backwards from the end of the text".into(),
            Starts::Inner { filter: Some(filter), .. } => {
                format!("backwards from an inner literal, found by a vector scan for {filter}")
            }
        }
    }
}
