//! Several rules in one module, where they share their constants: a set, a lexer, or the filter for some arms.

use super::Generator;
use super::program::option;
use super::select::Attempts;
use super::stream::Subject;
use crate::analysis::Pattern;
use crate::collections::CollectVec;
use crate::options::Options;
use crate::prefilter::literals::scanner::Scanner;
use crate::strategy::Plan;
use crate::strategy::select::Selector;
use crate::strategy::stream::Stream;
use crate::strategy::tables::DfaTable;
use crate::syntax::lists::Repeat;

/// A `Select`.
const WITHOUT_SLOTS: &str = "|h, p, o, c| select(h, p, o, c, &mut [])";

/// Takes one rule at a time, so that no more than one plan is in memory.
pub struct RulesWriter<'o> {
    pub(super) generator: Generator<'o>,
    pub(super) attempts: Attempts,
    /// The rest is for a set, which has added all its rules.
    patterns: Vec<String>,
    firsts: Vec<u8>,
    slots: usize,
    /// The rules that get a cursor of their own in `find_iter`.
    carried: Vec<usize>,
}

impl<'o> RulesWriter<'o> {
    pub fn new(options: &'o Options) -> Self {
        let (generator, attempts) = (Generator::new(options), Attempts::default());
        RulesWriter { generator, attempts, patterns: Vec::new(), firsts: Vec::new(), slots: 2, carried: Vec::new() }
    }

    pub fn add(&mut self, rule: usize, text: &str, pattern: &Pattern, plan: &Plan) {
        self.generator.rule(rule, text, pattern, plan);
        self.patterns.push(format!("{text:?}"));
        let first = crate::lower::follow::first_bytes(&pattern.root);
        let folded = first.low | first.high;
        self.firsts.extend_from_slice(&((folded | folded >> 64) as u64).to_le_bytes());
        self.slots = self.slots.max(2 * pattern.groups.len());
    }

    /// Gives a rule that has been added a cursor for its searches.
    pub fn carry(&mut self, rule: usize) {
        self.carried.push(rule);
    }

    /// Lets the selector run a rule that has been added.
    pub fn add_attempt(&mut self, rule: usize, pattern: &Pattern, plan: &Plan, wants_groups: bool) {
        self.generator.rule_attempt(rule, pattern, plan, wants_groups, &mut self.attempts);
    }

    /// The bytes of source so far.
    pub fn source_len(&self) -> usize {
        self.generator.items.len()
    }

    /// The items of a module whose `REGEX` is a set. `stream` is what `RulesWriter::stream` has written for the same rules, and
    /// `explain` is given the bytes of all tables.
    pub fn set(
        self,
        scanner: &Scanner,
        selector: Option<&Selector>,
        stream: Option<&str>,
        exists: Option<&[DfaTable]>,
        explain: impl FnOnce(usize) -> String,
    ) -> String {
        let RulesWriter { mut generator, attempts, patterns, firsts, slots, carried } = self;
        generator.close_pool();
        let selector = match selector {
            Some(selector) => {
                generator.selector(selector, &attempts);
                format!("Code {{ select: {WITHOUT_SLOTS}, cursors: {} }}", attempts.cursors)
            }
            None => format!("Table({})", generator.data(&firsts)),
        };
        let (len, tables) = (patterns.len(), generator.scanner(scanner));
        let exists = option(exists.map(|tables| {
            format!("&[{}]", tables.iter().map(|table| generator.dfa_value(table) + ",").collect::<String>())
        }));
        let (haystack, explanation) = (generator.haystack(), explain(generator.table_bytes));
        stream.iter().for_each(|items| line!(generator.items, "pub mod stream {{ use super::*; {items} }}"));
        let stream = if stream.is_some() { ", stream::Rules" } else { "" };
        let rules: String = (0..len).map(|rule| format!("rule(P{rule}),")).collect();
        line!(
            generator.items,
            "static RULES: [Regex<Rule<{slots}>, {haystack}>; {len}] = [{rules}];
            static INDEX: Index = Index {{ patterns: &[{}], explanation: {explanation:?}, scanner: {tables},
                memory: memory::<{}, 0>, selector: Selector::{selector}, carried: &{carried:?}, exists: {exists} }};
            pub type Own = RegexSet<Listed<{haystack}, {len}, {slots}, Sizes<{}, {}, {}>{stream}>, {haystack}>;
            pub const REGEX: &Own = &rule_set(Listed {{ rules: &RULES, index: &INDEX, types: ::core::marker::PhantomData }});",
            patterns.join(",\n"),
            scanner.words,
            len.div_ceil(16).max(32), attempts.cursors, carried.len(),
        );
        generator.items
    }

    /// The items of a module whose `Rules` is a `Streamed`. With `any`, the plan for all `rules` as one alternation, that
    /// finds the starts.
    pub fn stream(
        self,
        stream: &Stream,
        rules: &[Pattern],
        selector: Option<&Selector>,
        any: Option<(&Pattern, &Plan)>,
    ) -> String {
        let RulesWriter { mut generator, attempts, .. } = self;
        let any = option(any.map(|(pattern, plan)| {
            generator.rule(rules.len(), "", pattern, plan);
            format!("&P{}.searcher", rules.len())
        }));
        selector.into_iter().for_each(|selector| generator.selector(selector, &attempts));
        let layouts = rules.iter().map(|rule| generator.layout(rule)).collect_vec();
        let (cursors, search) = (1 + attempts.cursors, format!("search_rules({any}, select, i, c, s)"));
        generator.stream(stream, Subject { name: "Rules", cursors, layouts, search });
        generator.close_pool();
        generator.items + "pub struct Rules;"
    }

    /// The items of a module whose `REGEX` is an array of `Dfa`.
    pub fn tables(mut self, tables: &[DfaTable]) -> String {
        let values: String = tables.iter().map(|table| self.generator.dfa_value(table) + ",").collect();
        self.generator.items + &format!("pub const REGEX: &[Dfa; {}] = &[{values}];", tables.len())
    }

    /// The items of a module whose `REGEX` is the function `first_rule` of a table.
    pub fn arms_as_table(mut self, table: &DfaTable) -> String {
        let dfa = self.generator.dfa_table(table);
        self.generator.items
            + &format!("pub const REGEX: fn(&[u8], &mut [usize]) -> Option<usize> = |h, s| {dfa}.first_rule(h, s);")
    }

    /// The items of a module whose `REGEX` is the runtime's `&Repeat`, given the pattern for one iteration.
    pub fn repeat(mut self, Repeat { all, last, .. }: &Repeat, body: &Pattern, plan: &Plan) -> String {
        self.add(0, "", body, plan);
        self.add_attempt(0, body, plan, true);
        self.generator.close_pool();
        let kind = format!("Repeat<{}, {}>", body.slots(), self.attempts.cursors);
        self.generator.items
            + &format!("pub const REGEX: &{kind} = &Repeat {{ all: {all}, last: {last}, attempt: r0 }};")
    }

    /// The items of a module whose `REGEX` is an `&ArmFilter`.
    pub fn arm_filter(self, scanner: Option<&Scanner>, selector: Option<&Selector>) -> String {
        let RulesWriter { mut generator, attempts, .. } = self;
        generator.close_pool();
        let select = option(selector.map(|selector| {
            generator.selector(selector, &attempts);
            WITHOUT_SLOTS.into()
        }));
        let scanner = option(scanner.map(|scanner| format!("&{}", generator.scanner(scanner))));
        line!(generator.items, "pub const REGEX: &ArmFilter = &ArmFilter {{ select: {select}, scanner: {scanner} }};");
        generator.items
    }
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
