//! The tables of the NFA and the DFAs, and the code that answers their questions.

use super::Generator;
use super::place::step_back;
use super::program::option;
use super::site::{Next, Slots};
use super::tables::literal;
use crate::automata::alphabet::Alphabet;
use crate::automata::questions::Questions;
use crate::plan::machines::{Answer, Automata, Dfas, Machine, Table};
use crate::set::table::{bounds_table, push_entries};

/// What the automata of one pattern ask: the questions, and a `regex_kiln::Answers`.
#[derive(Clone, Copy)]
struct Asked<'a> {
    questions: &'a Questions,
    answers: &'a str,
}

impl Generator<'_> {
    /// The name of the constant that will hold the sets now in the pool.
    pub(super) fn pool_name(&mut self) -> String {
        if self.pool_name.is_none() {
            self.pool_name = Some(format!("K{}", self.id()));
        }
        self.pool_name.clone().unwrap_or_default()
    }

    /// Adds that constant, and starts a new pool.
    pub(super) fn close_pool(&mut self) {
        let Some(name) = self.pool_name.take() else { return };
        let pool = std::mem::take(&mut self.pool);
        let tables: Vec<String> = pool.tables.iter().map(|wide| self.unicode_table(wide).name).collect();
        let (records, bounds) = (literal(&pool.records), literal(&pool.bounds));
        line!(
            self.items,
            "const {name}: &Sets = &Sets {{ records: {records}, bounds: {bounds}, tables: &[{}] }};",
            tables.join(", ")
        );
    }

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
        let mut bytes = Vec::new();
        push_entries(&mut bytes, &alphabet.bytes);
        format!("&Alphabet {{ bytes: {}, wide: {wide} }}", self.data(&bytes))
    }

    /// An `Nfa`.
    fn machine(&mut self, Machine { nfa, room, shorts, words }: &Machine, asked: Asked) -> String {
        let table = self.pool.nfa(nfa, room, asked.questions);
        format!(
            "Nfa {{ table: {}, answers: {}, memory: memory::<{shorts}, {words}> }}",
            self.data(&table),
            asked.answers
        )
    }

    fn dfa(&mut self, Table { dfa, alphabet, leaps }: &Table, asked: Asked) -> String {
        let table = self.pool.dfa(dfa, asked.questions);
        format!(
            "Dfa {{ table: {}, leaps: {}, alphabet: {}, answers: {} }}",
            self.data(&table),
            self.data(leaps.as_deref().unwrap_or_default()),
            self.alphabet(alphabet),
            asked.answers
        )
    }

    /// An expression that says whether a question holds at `p`.
    fn answer(&mut self, answer: &Answer, asked: Asked) -> String {
        match answer {
            Answer::Code(code) => {
                format!("{}(h, p, s, w) != NO", self.function(&code.steps, &Next::Accept, Slots::Clear))
            }
            Answer::Machines { negated, branches } => {
                let tests = branches.iter().map(|(back, machine)| {
                    let steps: String =
                        back.iter().map(|&back| format!(".and_then(|p| {})", step_back(back))).collect();
                    let nfa = self.machine(machine, asked);
                    let slots = if *negated { "&mut []" } else { "s" };
                    format!("Some(p){steps}.is_some_and(|p| {}.holds(h, p, {slots}, w))", self.constant("Nfa", &nfa))
                });
                format!("{}({})", if *negated { "!" } else { "" }, tests.collect::<Vec<_>>().join(" || "))
            }
        }
    }

    /// One function to ask with for all patterns builds faster, and one for each mix of kinds links less.
    pub(super) fn kinds(&mut self, questions: &Questions) -> u16 {
        if self.options.small { self.pool.kinds(questions) } else { u16::MAX }
    }

    /// An `Answers` for questions that need no code.
    pub(super) fn plain_answers(&mut self, sets: &str, kinds: u16) -> String {
        let value = format!("Answers {{ sets: {sets}, ask: ask::<{kinds}>, looks: None }}");
        self.common("Answers", value)
    }

    /// Adds the code for the questions that need it, and returns an `Answers`.
    fn answers(&mut self, automata: &Automata) -> String {
        let kinds = self.kinds(&automata.questions);
        let sets = self.pool_name();
        if automata.answers.is_empty() {
            return self.plain_answers(&sets, kinds);
        }
        let name = format!("f{}", self.id());
        let answers = format!("&Answers {{ sets: {sets}, ask: ask::<{kinds}>, looks: Some({name}) }}");
        let asked = Asked { questions: &automata.questions, answers: &answers };
        let arms: String = automata
            .answers
            .iter()
            .map(|(number, answer)| format!("{number} => {},\n", self.answer(answer, asked)))
            .collect();
        line!(
            self.items,
            "#[inline] fn {name}(question: usize, h: &[u8], p: usize, s: &mut [usize], w: &mut Work) -> bool {{ match question {{\n{arms} _ => false }} }}"
        );
        answers
    }

    /// The `Nfa`, and an `Option<&Dfas>`.
    pub(super) fn automata(&mut self, automata: &Automata) -> [String; 2] {
        let (bytes_before, tables_before) = (self.pool.bytes(), self.pool.tables.len());
        let answers = self.answers(automata);
        let asked = Asked { questions: &automata.questions, answers: &answers };
        let dfas = automata.dfas.as_ref().map(|dfas| match dfas {
            Dfas::Anchored(table) => format!("Anchored({})", self.dfa(table, asked)),
            Dfas::FixedLength { forward, len } => {
                format!("FixedLength {{ forward: {}, len: {len} }}", self.dfa(forward, asked))
            }
            Dfas::FromEnd(table) => format!("FromEnd({})", self.dfa(table, asked)),
            Dfas::BothWays { forward, reverse, min_len } => {
                format!(
                    "BothWays {{ forward: {}, reverse: {}, min_len: {min_len} }}",
                    self.dfa(forward, asked),
                    self.dfa(reverse, asked)
                )
            }
            Dfas::EachStart { attempt, passes } => {
                format!("EachStart {{ attempt: {}, passes: {passes} }}", self.dfa(attempt, asked))
            }
        });
        let nfa = self.machine(&automata.machine, asked);
        // What the pool has gained counts towards this pattern.
        self.table_bytes += self.pool.bytes() - bytes_before;
        for index in tables_before..self.pool.tables.len() {
            self.unicode_table(&self.pool.tables[index].clone());
        }
        [nfa, option(dfas.map(|dfas| format!("&Dfas::{dfas}")))]
    }
}
