//! Several rules that share one stream: those of a set, or the variants of a derive.
//!
//! The stream follows them as one alternation. Where that has a final match, a selector tells the rule and finds its groups, or
//! with `optimize = size` the DFA does.

use crate::analysis::Pattern;
use crate::check;
use crate::codegen::{RulesWriter, groups};
use crate::collections::CollectVec;
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::output::{Remark, RulesOutput};
use crate::strategy::select::{Policy, Rule, Selector};
use crate::strategy::stream;
use crate::strategy::{self, Role};

/// Compiles each pattern with its options into a module whose `Rules` is the runtime's `Streamed`, or reports every bad one.
pub fn compile_stream(
    rules: &[(&str, &Options)],
    options: &Options,
    normalised: &dyn Fn(&str) -> String,
) -> Result<RulesOutput, Vec<Remark>> {
    let mut output = limits::with_large_stack(|| passes(rules, options))?.output;
    output.groups.iter_mut().for_each(|groups| groups::name_fields(&mut groups.named, normalised));
    Ok(output)
}

pub struct Streamed {
    pub output: RulesOutput,
    /// The line for `explain()`.
    pub explanation: String,
}

pub fn passes(given: &[(&str, &Options)], options: &Options) -> Result<Streamed, Vec<Remark>> {
    let of_all = |error| vec![Remark { rule: None, error }];
    limits::SELECTED_RULES.check_set(given.len()).map_err(of_all)?;
    let read = |&(text, options): &(&str, &Options)| {
        check::read(text, options).and_then(|pattern| stream::check(&pattern, options).map(|()| pattern))
    };
    let patterns = Remark::gather(given.iter().map(read))?;
    let any = Pattern::any_of(&patterns);
    let of_all =
        |error: Error| of_all(error.help("the rules of a stream count together, so lower their counts or use fewer"));
    let stream = stream::plan(&any.root, &patterns.iter().collect_vec(), options).map_err(of_all)?;
    let rules: Vec<Rule> =
        patterns.iter().enumerate().map(|(rule, own)| Rule::new(rule, own, own.visible > 1)).collect_vec();
    let selector = stream.only_table().is_none().then(|| Selector::new(&rules, Policy::First, options));
    let mut writer = RulesWriter::new(options);
    let add = |(rule, pattern): (usize, &Pattern)| -> Result<(), Error> {
        if selector.as_ref().is_some_and(|selector| selector.attempts(rule)) {
            // A match of a stream gives its groups, so their slots cannot hold values.
            let plan =
                strategy::plan(pattern, &Options { numbers: Vec::new(), ..given[rule].1.clone() }, Role::Selected)?;
            writer.add(rule, given[rule].0, pattern, &plan);
            writer.add_attempt(rule, pattern, &plan, true);
        }
        Ok(())
    };
    Remark::gather(patterns.iter().enumerate().map(add))?;

    // Without the fast path, only what is left in the buffer at the end is ever searched.
    let plan = (!options.small).then(|| strategy::plan(&any, options, Role::Rule)).transpose().map_err(of_all)?;
    let source = writer.stream(&stream, &patterns, selector.as_ref(), plan.as_ref().map(|plan| (&any, plan)));
    let output =
        RulesOutput { source, groups: patterns.iter().map(groups::of).collect_vec(), ..RulesOutput::default() };
    Ok(Streamed { output, explanation: stream.explain() })
}
