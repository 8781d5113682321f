//! The selector for the arms of a derive with `optimize = size`, which all start with the text.
//!
//! The literals that they start with form a trie, so `+CME` and `+CMS` share one test of `+CM`. An arm only moves past others that start
//! with another byte, so their order never mattered.

use super::tables::literal;
use super::{Generator, RulesWriter};
use crate::analysis::Pattern;
use crate::collections::CollectVec;
use crate::lower::program::Step;
use crate::strategy::Plan;
use crate::syntax::ast::Assertion;

/// An arm whose code has been written.
struct Arm<'p> {
    start: &'p [u8],
    /// Statements that return if the rest matches after that.
    rest: String,
}

impl RulesWriter<'_> {
    /// The items of a module whose `REGEX` gives the first of `arms` that matches, as `Dfa::first_rule` does. Each is direct code alone.
    pub fn arms_as_code(self, arms: &[(&Pattern, &Plan)]) -> String {
        let (mut generator, mut written) = (self.generator, Vec::new());
        for (rule, (pattern, plan)) in arms.iter().enumerate() {
            let (start, steps) = match plan.strategy.program().map_or(&[][..], |program| &program.steps) {
                [Step::Assert(Assertion::TextStart), Step::Literal(start), rest @ ..] => (&start[..], rest),
                all => (&[][..], all),
            };
            generator.tuning = plan.tuning;
            let function = generator.attempt(steps);
            // An earlier arm may have written to any slot. The end of a group tells whether it is set.
            let optional = (1..pattern.groups.len()).filter(|&group| !pattern.groups[group].always_set);
            let unset: String = optional.map(|group| format!("set(s, {}, UNSET);", 2 * group + 1)).collect();
            let end = format!("{function}(h, {}, s, &mut Work::new(0, None))", start.len());
            let rest =
                format!("{unset} let e = {end}; if e != NO {{ set(s, 0, 0); set(s, 1, e); return Some({rule}); }}");
            written.push(Arm { start, rest });
        }
        let mut body = String::new();
        trie(&written.iter().collect_vec(), 0, &mut body);
        generator.close_pool();
        let Generator { items, .. } = generator;
        format!(
            "{items} #[inline(always)] fn first_rule(h: &[u8], s: &mut [usize]) -> Option<usize> {{ {body} None }}
            pub const REGEX: fn(&[u8], &mut [usize]) -> Option<usize> = first_rule;"
        )
    }
}

/// The first `depth` bytes of each of `arms` have matched.
fn trie(arms: &[&Arm], depth: usize, out: &mut String) {
    for series in arms.chunk_by(|a, b| a.start.len() > depth && b.start.len() > depth) {
        if series[0].start.len() == depth {
            line!(out, "{}", series[0].rest);
            continue;
        }
        let mut firsts: Vec<u8> = series.iter().map(|arm| arm.start[depth]).collect_vec();
        crate::sort::by(&mut firsts, Ord::cmp);
        firsts.dedup();
        line!(out, "match h.get({depth}) {{");
        for first in firsts {
            let alike: Vec<&Arm> = series.iter().copied().filter(|arm| arm.start[depth] == first).collect_vec();
            let model = alike[0].start;
            let end = (depth..model.len()).find(|&at| alike.iter().any(|arm| arm.start.get(at) != Some(&model[at])));
            let end = end.unwrap_or(model.len());
            let test = match &model[depth + 1..end] {
                bytes @ ([] | [_] | [_, _]) => bytes
                    .iter()
                    .zip(depth + 1..)
                    .fold("true".into(), |all, (byte, at)| format!("{all} && h.get({at}) == Some(&{byte})")),
                bytes => format!("after_literal({}, &h, {}) != NO", depth + 1, literal(bytes)),
            };
            line!(out, "Some({first}) => if {test} {{");
            trie(&alike, end, out);
            line!(out, "}}");
        }
        line!(out, "_ => {{}} }}");
    }
}
