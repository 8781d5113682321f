//! The rules of a lexer, as one selector, or with `optimize = size` as one table.

use crate::collections::CollectVec;
use std::cmp::Reverse;
use std::ops::Range;

use crate::analysis::Pattern;
use crate::charset::ByteSet;
use crate::check;
use crate::codegen::{LexerFacts, RulesWriter, groups};
use crate::error::Error;
use crate::limits;
use crate::options::{Options, Rank};
use crate::output::{Remark, RuleWarning, RulesOutput};
use crate::strategy::select::{Covers, Policy, Rule, Selector};
use crate::strategy::{self, Role, flash, planner};
use crate::warning::{Mistake, Warning};

/// The flash that a selector takes for each rule, beyond its text and its engine.
const LITERAL_FLASH: usize = 40;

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
            .collect_vec();
        let selector = Selector::new(&rules, Policy::Longest, options);
        let (mut writer, mut output, mut errors) = (RulesWriter::new(options), RulesOutput::default(), Vec::new());
        let (mut covers, mut flash, mut is_all_code) = (Covers::new(options), 0, true);
        for (rule, (own, pattern)) in given.iter().zip(&patterns).enumerate() {
            let remark = |error| Remark { rule: Some(rule), error };
            let mut warnings = Vec::from_iter(dead_rule(rule, given, &rules, &mut covers));
            match tie(rule, given, &rules, &mut covers, options) {
                Ok(warning) => warnings.extend(warning),
                Err(error) => errors.push(remark(error)),
            }
            let warnings = warnings.into_iter().chain(pattern.warnings.clone());
            output.warnings.extend(warnings.map(|warning| RuleWarning { rule, warning }));
            flash += LITERAL_FLASH + pattern.root.min;
            output.groups.push(groups::of(pattern));
            match selector.attempts(rule).then(|| strategy::plan(pattern, own.options, Role::Selected)) {
                Some(Ok(plan)) => {
                    flash += flash::of_strategy(&plan.strategy);
                    is_all_code &= plan.strategy.program().is_some() && plan.strategy.fallback.is_none();
                    output.groups[rule].numbers = plan.numbers.clone();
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
        // A Unicode class would link its table a second time.
        let padding = Selector::padding(&rules, skips.clone()).filter(|set| !options.small || set.non_ascii.is_empty());
        let keeps: Vec<usize> = (0..given.len()).filter(|&rule| patterns[rule].keeps > 0).collect_vec();
        let starts_inside_char =
            options.bytes && rules.iter().any(|rule| !(rule.first & ByteSet::CONTINUATION).is_empty());
        let facts = LexerFacts { skips: skips.clone(), keeps, starts_inside_char };
        output.source =
            match planner::rules::for_lexer(&patterns.iter().collect_vec(), is_all_code.then_some(flash), options) {
                Some(table) => {
                    output.groups.iter_mut().for_each(|groups| groups.numbers.clear());
                    RulesWriter::new(options).lexer_by_table(&table, padding.as_ref(), &facts)
                }
                None => writer.lexer(&selector, padding.as_ref(), &facts),
            };
        Ok(output)
    })?;
    output.groups.iter_mut().for_each(|groups| groups::name_fields(&mut groups.named, normalised));
    Ok(output)
}

fn read(rule: &NamedRule) -> Result<Pattern, Error> {
    let pattern = check::read(rule.text, rule.options)?;
    if pattern.root.is_nullable() {
        return Err(Error::of_whole("this rule can match the empty string, so the lexer would not move on")
            .help("make it read at least one character, as with `+` in place of `*`"));
    }
    Ok(pattern)
}

/// The warning for a rule that an earlier one always beats.
fn dead_rule(rule: usize, given: &[NamedRule], rules: &[Rule], covers: &mut Covers) -> Option<Warning> {
    let (own, help) =
        (&given[rule], "of equally long matches, a `#[token]` wins, and then the rule that is written first");
    let is_same = |other: &NamedRule| other.text == own.text && other.options.reads_alike(own.options);
    if let Some(winner) = (0..rule).find(|&other| is_same(&given[other]) || covers.covers(&rules[other], &rules[rule]))
    {
        let message =
            format!("this rule can never win: wherever it matches, {} matches at least as much", given[winner].name);
        return Some(Warning::inheriting(Some(Mistake::DeadRule), Error::of_whole(message).help(help)));
    }
    let winner = (0..rule)
        .filter(|_| rules[rule].has_case_variants)
        .find(|&other| covers.covers_ascii(&rules[other], &rules[rule]))?;
    let message = format!(
        "this rule only wins with `ſ` or the Kelvin sign in it: on ASCII, {} matches at least as much",
        given[winner].name
    );
    Some(Mistake::DeadRule.at(Error::of_whole(message).help(help)))
}

/// Where a rule with a priority ties with one that has none. logos would work out a priority for that, so a ported lexer could change
/// its meaning in silence.
fn tie(
    rule: usize,
    given: &[NamedRule],
    rules: &[Rule],
    covers: &mut Covers,
    options: &Options,
) -> Result<Option<Warning>, Error> {
    let (Rank::Priority(Reverse(priority)), mut warning) = (given[rule].options.rank, None) else { return Ok(None) };
    for (NamedRule { name, options: theirs, .. }, other) in given.iter().zip(rules) {
        let is_decided_otherwise = match theirs.rank {
            Rank::Regex => true,
            Rank::Token => warning.is_none() && priority > 2 * other.pattern.root.min as u64,
            Rank::Skip => warning.is_none() && priority == 0,
            Rank::Priority(_) => false,
        };
        let may_tie = is_decided_otherwise && covers.may_tie(&rules[rule], other);
        let Some(text) = may_tie.then(|| check::rules::tie([rules[rule].pattern, other.pattern], options)).flatten()
        else {
            continue;
        };
        let (message, help) = match theirs.rank {
            Rank::Token => (
                format!(
                    "{name} wins on \"{text}\" in spite of this priority, since a `#[token]` without one always does"
                ),
                format!("for this rule to win there, as in logos, give {name} a lower `priority`"),
            ),
            Rank::Skip => (
                format!("this rule wins on \"{text}\" over {name}, since any priority does, even zero"),
                "for that text to be skipped, as in logos, make this rule not match it".into(),
            ),
            _ => {
                let message = format!("this rule has a priority, but {name} has none, and both match \"{text}\"");
                let help = format!("give the rule of {name} a `priority` too; the higher one wins");
                return Err(Error::of_whole(message).help(help));
            }
        };
        warning = Some(Mistake::SurprisingTie.recent(Error::of_whole(message).help(help)));
    }
    Ok(warning)
}
