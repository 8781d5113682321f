//! The tables of the NFA and the DFAs, and the code that answers their questions.

use super::Generator;
use super::direct::Next;
use super::inline::step_back;
use super::tables::bounds_table;
use crate::analysis::Edge;
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::Dfa;
use crate::options::Engine;
use crate::plan::machines::{Answer, Dfas, Machine};
use crate::plan::shortcut::Starts;
use crate::plan::{Automata, Plan};

/// How far the NFA goes before it hands back to generated code, which repays a new start of each.
const HAND_BACK_AFTER: usize = 256;

impl Generator<'_> {
    fn alphabet(&mut self, alphabet: &Alphabet) -> String {
        let wide = alphabet.wide.as_ref().map_or("None".into(), |wide| {
            let shared: Vec<String> = wide.shared.iter().map(|name| self.shared_table(name)).collect();
            format!(
                "Some(WideClasses {{ bounds: {}, shared: &[{}], classes: {} }})",
                self.data(&bounds_table(&wide.bounds)),
                shared.join(", "),
                self.data(&wide.table)
            )
        });
        let value = format!("Alphabet {{ bytes: {}, wide: {wide} }}", self.data(&alphabet.bytes));
        self.constant("Alphabet", &value)
    }

    /// The names of an NFA and of its alphabet.
    fn machine(&mut self, Machine { nfa, alphabet, sizes }: &Machine) -> (String, String) {
        let name = self.alphabet(alphabet);
        let (states, sets) = (self.data(&nfa.table()), self.data(&alphabet.membership(nfa.sets.len())));
        let program = format!(
            "Nfa(Program {{ alphabet: {name}, looks, states: {states}, sets: {sets}, classes: {}, start: {} }})",
            alphabet.classes.len(),
            nfa.start
        );
        (self.constant(&format!("Nfa<{}>", sizes.map(|size| size.to_string()).join(", ")), &program), name)
    }

    fn dfa(&mut self, Dfa { table, edge, start, idle, matching, plain }: &Dfa, alphabet: &str) -> String {
        let value = format!(
            "Dfa {{ alphabet: {alphabet}, looks, table: {}, edge: {edge}, start: {start}, idle: {idle}, matching: {matching}, plain: {plain} }}",
            self.data(table)
        );
        self.constant("Dfa", &value)
    }

    /// An expression that says whether a question holds at `p`.
    fn answer(&mut self, answer: &Answer) -> String {
        match answer {
            Answer::Code(code) => format!(
                "{}(h, p, s, &mut Work::new(p, 0, 0)) != NO",
                self.function(&code.steps, &Next::Accept, false, false)
            ),
            Answer::Machines { negated, branches } => {
                let tests = branches.iter().map(|(back, machine)| {
                    let steps: String =
                        back.iter().map(|&back| format!(".and_then(|p| {})", step_back(back))).collect();
                    format!(
                        "Some(p){steps}.and_then(|p| {}.match_at(h, p, {})).is_some()",
                        self.machine(machine).0,
                        if *negated { "&mut []" } else { "s" }
                    )
                });
                format!("{}({})", if *negated { "!" } else { "" }, tests.collect::<Vec<_>>().join(" || "))
            }
        }
    }

    /// Adds the NFA and its answers, and returns the names of the NFA and of its alphabet.
    pub(super) fn nfa(&mut self, automata: &Automata) -> (String, String) {
        let arms: String = automata
            .answers
            .iter()
            .enumerate()
            .map(|(number, answer)| format!("{number} => {},\n", self.answer(answer)))
            .collect();
        line!(
            self.items,
            "#[inline] fn looks(question: usize, h: &[u8], p: usize, s: &mut [usize]) -> bool {{ match question {{\n{arms} _ => false }} }}"
        );
        self.machine(&automata.machine)
    }

    /// An expression for the start and end of the first match from `at`.
    fn dfa_search(&mut self, forward: &Dfa, reverse: &Option<(Dfa, Alphabet)>, alphabet: &str, seek: &str) -> String {
        let start = match reverse {
            Some((dfa, alphabet)) => {
                let alphabet = self.alphabet(alphabet);
                format!("{}.find_start(h, at, end)?", self.dfa(dfa, &alphabet))
            }
            None if self.pattern.is_anchored(Edge::Start) => "at".into(),
            None => format!("end - {}", self.pattern.root.min),
        };
        let end = if reverse.is_some() && self.pattern.is_anchored(Edge::End) {
            "Some(h.len())".into()
        } else {
            format!("{}.find_end(h, at, {seek}, c)", self.dfa(forward, alphabet))
        };
        format!("{end}.and_then(|end| Some(({start}, end)))")
    }

    /// Adds `automata`, a function like `Compiled::search`.
    pub(super) fn automata_search(&mut self, automata: &Automata, (nfa, alphabet): &(String, String), plan: &Plan) {
        let starts = &plan.starts;
        // A scan that passes most places costs an automaton more than it saves.
        let seek = match starts {
            Starts::Filter(filter) if filter.passes < 0.05 => "Some(seek)",
            Starts::Before { .. } => "Some(seek)",
            _ => "None",
        };
        let mut body = String::new();
        let is_anchored = matches!(starts, Starts::Anchored);
        if !is_anchored || automata.dfas.is_some() {
            let find = match &automata.dfas {
                Some(Dfas::Search { forward, reverse }) => self.dfa_search(forward, reverse, alphabet, seek),
                Some(Dfas::Attempts(dfa)) => {
                    // The NFA could have this many threads at each byte, so it would be no faster.
                    let passes =
                        if self.options.engine == Some(Engine::Attempts) { 2 } else { automata.machine.sizes[0] };
                    let attempts = format!("{}.find_by_attempts(h, at, {passes}, seek, c)", self.dfa(dfa, alphabet));
                    format!(
                        "{attempts}.and_then(|span| if span.1 == OUT_OF_STEPS {{ {nfa}.find(h, span.0, NO, {seek}, c) }} else {{ Some(span) }})"
                    )
                }
                None if plan.code.is_some() => format!("{nfa}.find(h, at, at + {HAND_BACK_AFTER}, {seek}, c)"),
                None => format!("{nfa}.find(h, at, NO, {seek}, c)"),
            };
            line!(body, "if {} {{ match {find} {{", if is_anchored { "true" } else { "!anchored" });
            line!(
                body,
                "None => return (0, NO), Some(span) if s.is_empty() || span.1 == OUT_OF_STEPS => return span, Some(span) => at = span.0 }} }}"
            );
        }
        line!(
            body,
            "match {nfa}.match_at(h, at, s) {{ Some(end) => ({}, end), None => (0, NO) }}",
            self.start_of_match("at")
        );
        // Generic, so that a program that never calls it does not compile it.
        line!(
            self.items,
            "#[inline(never)] fn automata<T>(h: &[u8], mut at: usize, anchored: bool, c: &mut Cursor, s: &mut [usize]) -> (usize, usize) {{\n{body}}}"
        );
    }
}
