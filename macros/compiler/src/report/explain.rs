//! The text of `explain()`.

use crate::analysis::{Edge, Pattern};
use crate::prefilter::Starts;
use crate::strategy::Plan;
use crate::strategy::Role;
use crate::strategy::engines::{LinearEngine, Primary, SMALL_STACK, Stack};
use crate::strategy::guarantee::Time;
use crate::strategy::stream::{Matcher, Stream};

/// The most heap that one NFA state on the memoised backtracker's path takes: a frame of 40 bytes and an entry of 16 in its log, in
/// vectors that can be half empty.
const MEMO_FRAME: usize = 2 * (40 + 16);

/// From so many states in or before loops, `explain()` tells what they can cost.
const NOTABLE_STATES: usize = 100;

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
        // Each search reads on until its threads meet those of the failure memo, which it runs beside them.
        let remembered =
            self.strategy.pike_vm().filter(|_| self.time == Time::Linear && !pattern.is_anchored(Edge::Start));
        let limit = match remembered.map(|automata| automata.machine.nfa.looping) {
            Some(states @ NOTABLE_STATES..) => format!(", but each match can cost about {states}^2 steps more{limit}"),
            _ => limit,
        };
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
        let automaton = match self.strategy.linear_engine() {
            Some(LinearEngine::Dfa(_)) => "DFA as a table",
            Some(LinearEngine::PikeVm(_)) => "Pike VM",
            Some(LinearEngine::Memo { .. }) | None => "memoised backtracker",
        };
        let primary = match self.strategy.primary {
            Primary::Code(_) if self.stack() == Stack::None => "direct code",
            Primary::Code(_) if self.stack() == Stack::Ring => {
                return format!("{automaton} on hard text, and otherwise a backtracker with a short stack");
            }
            Primary::Code(_) => "backtracker",
            Primary::Bytecode(_) => "interpreter of bytecode",
            Primary::DfaCode { .. } => "DFA as code",
            Primary::DfaTable(_) => "DFA as a table",
            Primary::Linear(LinearEngine::PikeVm(_)) => "lock-step NFA simulation (Pike VM)",
            Primary::Linear(_) => automaton,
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
        let words = 2 * pattern.groups.len() + self.strategy.dfa().map_or(0, |dfa| dfa.registers);
        words * word + self.strategy.pike_vm().map_or(0, |automata| automata.memory(word)) + stack
    }

    fn heap(&self) -> String {
        let grows = self.stack() == Stack::Growing { max_bytes: None };
        match self.strategy.memo() {
            Some(automata) => format!(
                "and {}heap on hard text: for each of its bytes, up to {} bytes of outcomes and {} of frames",
                if grows { "heap for deep backtracking, and " } else { "with the alloc feature, " },
                2 * automata.machine.nfa.arrivals(),
                MEMO_FRAME * automata.machine.nfa.states.len(),
            ),
            _ if grows => "and heap that grows with the text".into(),
            _ => "no heap".into(),
        }
    }
}

impl Stream {
    /// Its lines in `explain()`.
    pub fn explain(&self) -> String {
        let buffer = match self.enough {
            Some(enough) => format!("a buffer of {enough} bytes is always enough"),
            None => format!(
                "no size of buffer is always enough: it holds what is undecided and {} bytes before that",
                self.behind
            ),
        };
        // The fields of the runtime's `Stream` with `std`, and room for their alignment.
        let words = 4 * self.threads + self.slots + 4 * usize::from(self.has_marks()) + 15;
        let [on_32_bits, on_64_bits] = [4, 8].map(|word| words * word + 24);
        let (steps, stack) = match &self.matcher {
            Matcher::Dfa(_) => (format!("{} steps of a DFA", self.threads + 1), 0),
            Matcher::Nfa { nfa, capacities, .. } => (
                format!(
                    "{} steps of an NFA{}",
                    nfa.states.len(),
                    if self.has_looks { " and those of its look-arounds" } else { "" }
                ),
                self.depth * (4 * self.threads + capacities.closure().div_ceil(4)),
            ),
        };
        let again = self.enough.map_or("what the buffer holds, so that depends on the buffer".into(), |enough| {
            format!("up to {enough} bytes")
        });
        let total = if self.can_wait_long {
            "a match can be decided far past its end, so a full buffer can take time that is quadratic in its size"
        } else {
            "all bytes together take linear time"
        };
        format!(
            "stream: at most {on_64_bits} bytes beside its buffer ({on_32_bits} on 32-bit targets), and {stack} words of stack for its threads; {buffer}\n\
            work for one byte: {steps}, and for each match that it decides, a new reading of {again}; {total}"
        )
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
