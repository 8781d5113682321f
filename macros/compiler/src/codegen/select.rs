//! A selector as the function `select`. In it, `o` is the origin, `c` the rules' cursors and `b` the best match so far.

use crate::collections::CollectVec;
use std::collections::BTreeMap;

use super::Generator;
use super::tables::literal;
use crate::analysis::{Edge, Pattern};
use crate::charset::table::push_entries;
use crate::charset::unicode;
use crate::strategy::Plan;
use crate::strategy::engines::{Code, Primary, Stack};
use crate::strategy::select::{Arm, Keywords, Literal, Policy, Rivalry, Selector, Test};
use crate::strategy::tuning::{Scan, Tuning};
use crate::syntax::ast::Assertion;

const PARAMETERS: &str = "h: &[u8], p: usize, o: usize, c: &mut [Cursor]";

/// The rules whose engines a selector can run.
#[derive(Default)]
pub struct Attempts {
    /// For each, how many slots it is lent.
    slots: BTreeMap<usize, usize>,
    pub cursors: usize,
}

impl Attempts {
    pub fn most_slots(&self) -> usize {
        self.slots.values().copied().max().unwrap_or(0)
    }
}

impl Generator<'_> {
    /// Adds the constant `P{rule}`.
    pub(super) fn rule(&mut self, rule: usize, text: &str, pattern: &Pattern, plan: &Plan) {
        let name = format!("P{rule}");
        let program = self.program(text, pattern, plan, &name);
        line!(self.items, "const {name}: Program = {};", program.value);
        if self.pool.is_full() {
            self.close_pool();
        }
    }

    /// Adds two functions for an attempt by `P{rule}`: `r{rule}` is inlined, and `shared{rule}` is not.
    pub(super) fn rule_attempt(
        &mut self,
        rule: usize,
        pattern: &Pattern,
        plan: &Plan,
        wants_groups: bool,
        attempts: &mut Attempts,
    ) {
        let cursor =
            if plan.needs_cursor(pattern) { format!("c.get_mut({})", attempts.cursors) } else { "None".into() };
        attempts.cursors += usize::from(plan.needs_cursor(pattern));
        let slots = if wants_groups || pattern.reads_slots() { pattern.slots() } else { 0 };
        attempts.slots.insert(rule, slots);
        let method = match &plan.strategy.primary {
            Primary::Code(Code { stack: Stack::None | Stack::Ring, .. })
            | Primary::DfaCode { .. }
            | Primary::DfaTable(_) => "attempt_code",
            Primary::Bytecode(_) => "attempt_shared",
            Primary::Code(_) | Primary::Linear(_) => "attempt",
        };
        let guard = if pattern.is_anchored(Edge::Start) { "if p != 0 { return NO; }" } else { "" };
        let signature = format!("{rule}({PARAMETERS}, s: &mut [usize; {slots}]) -> usize");
        line!(
            self.items,
            "#[inline(always)] fn r{signature} {{ {guard} P{rule}.searcher.{method}(h, p, o, {cursor}, s) }}
            #[inline(never)] fn shared{signature} {{ r{rule}(h, p, o, c, s) }}"
        );
    }

    /// Adds `select`. It leaves the winner's slots in `s`.
    pub(super) fn selector(&mut self, selector: &Selector, attempts: &Attempts) {
        self.tuning = Tuning::plain(self.options);
        let keywords = selector.keywords.as_ref().map(|keywords| self.keywords(keywords)).unwrap_or_default();
        let mut arms = String::new();
        for (index, arm) in selector.arms.iter().enumerate() {
            let ranges: Vec<String> =
                arm.bytes.ranges().iter().map(|[low, high]| format!("{low}..={high}")).collect_vec();
            let body = match selector.policy {
                Policy::First => self.first(selector, arm, &keywords, attempts),
                Policy::Longest => self.longest(selector, arm, &keywords, attempts),
            };
            let bytes = if index + 1 == selector.arms.len() { "_".into() } else { ranges.join(" | ") };
            line!(arms, "{bytes} => {{\n{body}}}");
        }

        line!(
            self.items,
            "#[inline(always)] fn select({PARAMETERS}, s: &mut [usize]) -> Selected {{ match peek(h, p) {{\n{arms}}} }}"
        );
    }

    fn keywords(&mut self, keywords: &Keywords) -> String {
        let (Keywords { fold, multiplier, displacements, .. }, mut buckets) = (keywords, Vec::new());
        push_entries(&mut buckets, displacements);
        let (buckets, records) = (self.data(&buckets), self.data(&keywords.records()));
        let value = format!(
            "Keywords {{ fold: {fold}, multiplier: {multiplier}, displacements: {buckets}, records: {records} }}"
        );
        self.constant("Keywords", &value)
    }

    /// The tests in the order of their rules, until one matches.
    fn first(&mut self, selector: &Selector, arm: &Arm, table: &str, attempts: &Attempts) -> String {
        let mut out = String::new();
        let keywords = selector.keywords.as_ref().filter(|_| arm.has_keywords).map_or(&[][..], |own| &own.members);
        if let Some(Literal { before, after, .. }) = keywords.first() {
            let word = unicode::word(matches!(after[..], [Assertion::Word { unicode: true, .. }]));
            let (holds, word) = (self.assertions(before), self.class(&word, Scan::Vector));
            line!(out, "let b = if {holds} {{ {table}.find(h, p, {word}.skip(h, p)) }} else {{ Selected::NONE }};");
        }
        let keyword_before = |rule: &str| {
            if keywords.is_empty() { String::new() } else { format!("if b.rule < {rule} {{ return b; }}") }
        };
        for test in &arm.tests {
            match test {
                Test::Attempt(rule, _) => {
                    let (earlier, call) = (keyword_before(&rule.to_string()), call(*rule, arm, attempts));
                    line!(
                        out,
                        "{earlier} {call} if e != NO {{ keep(s, t); return Selected {{ rule: {rule}, end: e }}; }}"
                    );
                }
                Test::Literal(own) => {
                    let (earlier, holds) = (keyword_before(&own.rule.to_string()), self.literal(own));
                    line!(out, "{earlier} if {holds} {{ return {}; }}", selected(own));
                }
                Test::Single(_) => {
                    line!(out, "let n = {}; {} n", self.single(selector, arm), keyword_before("n.rule"));
                    return out;
                }
            }
        }
        out + if keywords.is_empty() { "Selected::NONE" } else { "b" }
    }

    /// The attempts, lowest rule first, so that a later one has to be longer. Then the keywords and the other literals.
    fn longest(&mut self, selector: &Selector, arm: &Arm, table: &str, attempts: &Attempts) -> String {
        let mut out = String::from("let mut b = Selected::NONE;");
        for (index, test) in arm.tests.iter().enumerate() {
            let Test::Attempt(rule, rivalry) = test else { continue };
            let runs = if *rivalry == Rivalry::OnlyIfNone { "b.is_none()" } else { "true" };
            let is_longer = if index == 0 || *rivalry == Rivalry::OnlyIfNone { "" } else { "&& e > b.end" };

            line!(
                out,
                "if {runs} {{ {} if e != NO {is_longer} {{ b = Selected {{ rule: {rule}, end: e }}; keep(s, t); }} }}",
                call(*rule, arm, attempts)
            );
        }
        if arm.has_keywords {
            line!(out, "if !b.is_none() {{ b.rule = Ord::min(b.rule, {table}.find(h, p, b.end).rule); }}");
        }
        let folds = arm.has_keywords && selector.keywords.as_ref().is_some_and(|own| !own.folding_rules.is_empty());
        if folds {
            line!(out, "b = {table}.with_case_variants(h, p, b);");
        }
        let has_rivals = folds || matches!(arm.tests.first(), Some(Test::Attempt(..)));
        for test in &arm.tests {
            match test {
                Test::Attempt(..) => {}
                Test::Literal(own) => {
                    let wins = if has_rivals { "&& n.beats(b)" } else { "" };
                    line!(out, "let n = {}; if {} {wins} {{ return n; }}", selected(own), self.literal(own));
                }
                Test::Single(rivalry) => {
                    let wins = if *rivalry == Rivalry::CanWin { "n.beats(b)" } else { "b.is_none()" };
                    line!(out, "let n = {}; if {wins} {{ return n; }}", self.single(selector, arm));
                }
            }
        }
        out + "b"
    }

    /// The `Selected` for the one byte at `p`.
    fn single(&mut self, selector: &Selector, arm: &Arm) -> String {
        let rules: Vec<usize> = selector.singles.iter().map(|rule| rule.unwrap_or(0)).collect_vec();
        let first = rules[usize::from(arm.bytes.first())];
        if arm.bytes.iter().all(|byte| rules[usize::from(byte)] == first) {
            return format!("Selected {{ rule: {first}, end: p + 1 }}");
        }
        let mut table = Vec::new();
        push_entries(&mut table, &rules);
        let table = self.common("[u8; 512]", format!("*{}", literal(&table)));
        format!("Selected {{ rule: number::<2>({table}, peek(h, p) as usize) as usize, end: p + 1 }}")
    }

    fn assertions(&mut self, assertions: &[Assertion]) -> String {
        let test = |&assertion: &Assertion| self.assertion(assertion, "o");
        assertions.iter().map(test).fold("true".into(), |all, own: String| format!("{all} && {own}"))
    }

    /// Whether `own` matches at `p`.
    fn literal(&mut self, own: &Literal) -> String {
        let (values, ignored): (Vec<u8>, Vec<u8>) = own.units.iter().map(|unit| (unit.value, unit.ignore)).unzip();
        let mut test = if ignored.iter().all(|&bits| bits == 0) {
            let values = literal(&values);
            if self.tuning.is_small {
                format!("after_literal(p, &h, {values}) != NO")
            } else {
                format!("has_literal(h, p, {values})")
            }
        } else {
            format!("has_folded(h, p, {}, {})", literal(&values), literal(&ignored))
        };
        if !own.before.is_empty() {
            test += &format!(" && {}", self.assertions(&own.before));
        }
        if !own.after.is_empty() {
            test += &format!(" && {{ let p = p.wrapping_add({}); {} }}", values.len(), self.assertions(&own.after));
        }
        test
    }
}

/// Statements that leave the end of the rule's match in `e`, and its slots in `t`.
fn call(rule: usize, arm: &Arm, attempts: &Attempts) -> String {
    let function = if arm.inlined.contains(&rule) { "r" } else { "shared" };
    format!("let t = &mut [UNSET; {}]; let e = {function}{rule}(h, p, o, c, t);", attempts.slots[&rule])
}

fn selected(own: &Literal) -> String {
    format!("Selected {{ rule: {}, end: p.wrapping_add({}) }}", own.rule, own.units.len())
}
