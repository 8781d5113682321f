//! A set: its rules, which share their constants, and the tables of its scan.

use super::Generator;
use super::program::option;
use crate::analysis::Pattern;
use crate::options::Options;
use crate::plan::literals::scanner::Scanner;
use crate::plan::{self, Plan};

/// Takes one rule at a time, so that no more than one plan is in memory.
pub struct SetWriter<'o> {
    generator: Generator<'o>,
    patterns: String,
    firsts: Vec<u8>,
    slots: usize,
    len: usize,
}

impl<'o> SetWriter<'o> {
    pub fn new(options: &'o Options) -> Self {
        SetWriter { generator: Generator::new(options), patterns: String::new(), firsts: Vec::new(), slots: 2, len: 0 }
    }

    pub fn add(&mut self, text: &str, pattern: &Pattern, plan: &Plan) {
        let (generator, name) = (&mut self.generator, format!("P{}", self.len));
        let program = generator.program(text, pattern, plan, &name);
        line!(generator.items, "const {name}: Program = {};", program.value);
        if generator.pool.is_full() {
            generator.close_pool();
        }
        line!(self.patterns, "{text:?},");
        let first = plan::first_bytes(&pattern.root);
        let folded = first.low | first.high;
        self.firsts.extend_from_slice(&((folded | folded >> 64) as u64).to_le_bytes());
        (self.slots, self.len) = (self.slots.max(2 * pattern.groups.len()), self.len + 1);
    }

    /// The bytes of source so far.
    pub fn source_len(&self) -> usize {
        self.generator.items.len()
    }

    /// The module's items. `explain` is given the bytes of all tables.
    pub fn finish(self, scanner: &Scanner, explain: impl FnOnce(usize) -> String) -> String {
        let SetWriter { mut generator, patterns, firsts, slots, len } = self;
        generator.close_pool();
        let (tables, firsts) = (generator.scanner(scanner), generator.data(&firsts));
        let (haystack, explanation) = (generator.haystack(), explain(generator.table_bytes));
        let rules: String = (0..len).map(|rule| format!("rule(P{rule}),")).collect();
        line!(
            generator.items,
            "static RULES: [Regex<Rule<{slots}>, {haystack}>; {len}] = [{rules}];
            static INDEX: Index = Index {{ patterns: &[{patterns}], explanation: {explanation:?}, scanner: {tables}, memory: memory::<{}, 0>, firsts: {firsts} }};
            pub const REGEX: &RegexSet<Listed<{haystack}, {len}, {slots}, {}>, {haystack}> = &rule_set(Listed {{ rules: &RULES, index: &INDEX }});",
            scanner.words,
            len.div_ceil(16).max(32),
        );
        generator.items
    }
}

/// The items of a module whose `REGEX` is only the scanner.
pub fn dispatch(scanner: &Scanner, options: &Options) -> String {
    format!("pub const REGEX: &Scanner = &{};", Generator::new(options).scanner(scanner))
}

impl Generator<'_> {
    fn scanner(&mut self, scanner: &Scanner) -> String {
        let Scanner { hashes, buckets, atoms, triggers, rules, needs, always, ignores_non_ascii_case, filter, .. } =
            scanner;
        let [hashes, buckets, atoms, triggers, rules, needs, always] =
            [hashes, buckets, atoms, triggers, rules, needs, always].map(|table| self.data(table));
        let filter = option(filter.as_ref().map(|filter| self.filter(filter)));
        format!(
            "Scanner {{ hashes: {hashes}, buckets: {buckets}, atoms: {atoms}, triggers: {triggers}, rules: {rules}, needs: {needs}, always: {always}, ignores_non_ascii_case: {ignores_non_ascii_case}, filter: {filter} }}"
        )
    }
}
