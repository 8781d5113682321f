//! The tables of an NFA, and the code that tests its look-around assertions.

use super::Generator;
use super::assertion::step_back;
use super::site::{Next, Slots};
use super::tables::literal;
use crate::automata::look_around::LookArounds;
use crate::collections::CollectVec;
use crate::strategy::machines::{Automata, LookCode, Machine};

/// What the automata of one pattern test: the assertions, and a `regex_kiln::LookMatcher`.
#[derive(Clone, Copy)]
struct Assertions<'a> {
    look_arounds: &'a LookArounds,
    look_matcher: &'a str,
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
        let tables: Vec<String> = pool.tables.iter().map(|non_ascii| self.unicode_table(non_ascii).name).collect_vec();
        let (records, bounds) = (literal(&pool.records), literal(&pool.bounds));
        line!(
            self.items,
            "const {name}: &CharSets = &CharSets {{ records: {records}, bounds: {bounds}, tables: &[{}] }};",
            tables.join(", ")
        );
    }

    /// An `Nfa`.
    fn machine(&mut self, Machine { nfa, capacities, shorts, words }: &Machine, assertions: Assertions) -> String {
        let table = self.pool.nfa(nfa, capacities, assertions.look_arounds);
        format!(
            "Nfa {{ table: {}, look_matcher: {}, memory: memory::<{shorts}, {words}> }}",
            self.data(&table),
            assertions.look_matcher
        )
    }

    /// An expression that says whether a look-around assertion holds at `p`.
    fn look_test(&mut self, look_code: &LookCode, assertions: Assertions) -> String {
        match look_code {
            LookCode::Code(code) => {
                format!("{}(h, p, s, w) != NO", self.function(&code.steps, &Next::Accept, Slots::Clear))
            }
            LookCode::Machines { negated, branches } => {
                let tests = branches.iter().map(|(back, machine)| {
                    let steps: String =
                        back.iter().map(|&back| format!(".and_then(|p| {})", step_back(back))).collect();
                    let nfa = self.machine(machine, assertions);
                    let slots = if *negated { "&mut []" } else { "s" };
                    format!("Some(p){steps}.is_some_and(|p| {}.holds(h, p, {slots}, w))", self.constant("Nfa", &nfa))
                });
                format!("{}({})", if *negated { "!" } else { "" }, tests.collect_vec().join(" || "))
            }
        }
    }

    /// One function to test with for all patterns builds faster, and one for each mix of kinds links less.
    pub(super) fn kinds(&mut self, look_arounds: &LookArounds) -> u16 {
        if self.tuning.is_small { self.pool.kinds(look_arounds) } else { u16::MAX }
    }

    /// A `LookMatcher` for look-around assertions that need no code.
    pub(super) fn plain_look_matcher(&mut self, sets: &str, kinds: u16) -> String {
        let value = format!("LookMatcher {{ sets: {sets}, test: test_look::<{kinds}>, looks: None }}");
        self.common("LookMatcher", value)
    }

    /// Adds the code for the look-around assertions that need it, and returns a `LookMatcher`.
    fn look_matcher(&mut self, automata: &Automata) -> String {
        let kinds = self.kinds(&automata.look_arounds);
        let sets = self.pool_name();
        if automata.look_code.is_empty() {
            return self.plain_look_matcher(&sets, kinds);
        }
        let name = format!("f{}", self.id());
        let look_matcher = format!("&LookMatcher {{ sets: {sets}, test: test_look::<{kinds}>, looks: Some({name}) }}");
        let assertions = Assertions { look_arounds: &automata.look_arounds, look_matcher: &look_matcher };
        let arms: String = automata
            .look_code
            .iter()
            .map(|(number, look_code)| format!("{number} => {},\n", self.look_test(look_code, assertions)))
            .collect();
        line!(
            self.items,
            "#[inline] fn {name}(look: usize, h: &[u8], p: usize, s: &mut [usize], w: &mut Work) -> bool {{ match look {{\n{arms} _ => false }} }}"
        );
        look_matcher
    }

    /// An `Nfa`, with all that it tests.
    pub(super) fn automata(&mut self, automata: &Automata) -> String {
        let (bytes_before, tables_before) = (self.pool.bytes(), self.pool.tables.len());
        let look_matcher = self.look_matcher(automata);
        let assertions = Assertions { look_arounds: &automata.look_arounds, look_matcher: &look_matcher };

        let nfa = self.machine(&automata.machine, assertions);
        // What the pool has gained counts towards this pattern.
        self.table_bytes += self.pool.bytes() - bytes_before;
        for index in tables_before..self.pool.tables.len() {
            self.unicode_table(&self.pool.tables[index].clone());
        }
        nfa
    }
}
