//! The rules of a lexer, as one selector.

use std::ops::Range;

use crate::analysis::{self, Pattern};
use crate::codegen::{RulesWriter, groups};
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::output::{Remark, RulesOutput};
use crate::rules::select::{Covers, Policy, Rule, Selector};
use crate::strategy;
use crate::strategy::Role;

/// One rule of a derive.
#[derive(Debug)]
pub struct NamedRule<'r> {
    /// Its pattern.
    pub text: &'r str,
    /// Those of all rules, and its own.
    pub options: &'r Options,
    /// What a message calls it.
    pub name: String,
    /// Whether a field needs its groups.
    pub wants_groups: bool,
}

/// Compiles a lexer, or reports every bad rule. Of two equally long matches, that of the earlier rule wins.
pub fn compile_lexer(
    given: &[NamedRule],
    skips: Range<usize>,
    options: &Options,
    normalised: &dyn Fn(&str) -> String,
) -> Result<RulesOutput, Vec<Remark>> {
    let of_all = |error| vec![Remark { rule: None, error }];
    limits::SELECTED_RULES.check_set(given.len()).map_err(of_all)?;
    let mut output = limits::with_large_stack(|| {
        let patterns = Remark::gather(given.iter().map(read))?;
        let rules: Vec<Rule> = (0..given.len())
            .map(|rule| Rule::new(rule, &patterns[rule], given[rule].wants_groups && patterns[rule].visible > 1))
            .collect();
        let selector = Selector::new(&rules, Policy::Longest, options);
        let (mut writer, mut output, mut errors) = (RulesWriter::new(options), RulesOutput::default(), Vec::new());
        let mut covers = Covers::new(options);
        for (rule, (own, pattern)) in given.iter().zip(&patterns).enumerate() {
            let remark = |error| Remark { rule: Some(rule), error };
            let is_same = |other: &NamedRule| other.text == own.text && other.options.reads_alike(own.options);
            let winner = (0..rule).find(|&other| is_same(&given[other]) || covers.covers(&rules[other], &rules[rule]));
            let warnings =
                winner.map(|winner| never_wins(&given[winner].name)).into_iter().chain(pattern.warning.clone());
            output.warnings.extend(warnings.map(remark));
            output.groups.push(groups::of(pattern));
            match selector.attempts(rule).then(|| strategy::plan(pattern, own.options, Role::Selected)) {
                Some(Ok(plan)) => {
                    writer.add(rule, own.text, pattern, &plan);
                    writer.add_attempt(rule, pattern, &plan, own.wants_groups);
                    output.without_heap.extend(plan.without_heap.map(remark));
                }
                Some(Err(error)) => errors.push(remark(error)),
                None => {}
            }
            limits::SET_SOURCE_BYTES.check_set(writer.source_len()).map_err(of_all)?;
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        let padding = Selector::padding(&rules, skips.clone()).filter(|_| !options.small);
        let keeps: Vec<usize> = (0..given.len()).filter(|&rule| patterns[rule].keeps > 0).collect();
        output.source = writer.lexer(&selector, skips.clone(), padding.as_ref(), &keeps);
        Ok(output)
    })?;
    output.groups.iter_mut().for_each(|groups| groups::name_fields(&mut groups.named, normalised));
    Ok(output)
}

fn read(rule: &NamedRule) -> Result<Pattern, Error> {
    let pattern = analysis::read(rule.text, rule.options)?;
    if pattern.root.is_nullable() {
        return Err(Error::of_whole("this rule can match the empty string, so the lexer would not move on")
            .help("make it read at least one character, as with `+` in place of `*`"));
    }
    Ok(pattern)
}

fn never_wins(winner: &str) -> Error {
    Error::of_whole(format!("this rule can never win: wherever it matches, {winner} matches at least as much"))
        .help("of equally long matches, a `#[token]` wins, and then the rule that is written first")
}
