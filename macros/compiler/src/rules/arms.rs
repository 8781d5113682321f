//! Patterns that are tried in turn until one matches: the arms of `regex_match!`, and the variants of `FromRegex`.
//!
//! Each is compiled alone. Where there are many, a filter spares most of them their search: a selector finds the first of
//! those that are anchored at the start, and one scan for literals rules out others. With `optimize = size`, the arms of a derive
//! that are all anchored become one function or one table.

use crate::analysis::{Edge, Pattern};
use crate::check;
use crate::check::rules::{Rival, dead_arm};
use crate::codegen::{self, RulesWriter};
use crate::collections::CollectVec;
use crate::error::Error;
use crate::limits;
use crate::lower::program::Shape;
use crate::options::Options;
use crate::output::{Output, Remark, RulesOutput};
use crate::prefilter::literals::{self, Needs, scanner};
use crate::strategy::planner::rules::{self, Arms};
use crate::strategy::select::{Policy, Rule, Selector};
use crate::strategy::tables::{self, DFA_BUDGET};
use crate::strategy::{self, Plan, Role};

/// From so many arms that one mechanism can spare, it is faster than to try each.
const WORTH_FILTERING: usize = 8;
/// A selector is one function, which would be slow to build for more arms.
const MOST_SELECTED: usize = 300;

/// One pattern to try.
#[derive(Debug)]
pub struct Arm<'a> {
    /// The pattern.
    pub text: &'a str,
    /// Those of all arms, and its own.
    pub options: &'a Options,
    /// What a message calls it. An arm that can match and yet not be taken has none, since it rules out no other.
    pub name: Option<String>,
}

/// What finds the first arm that matches, and its groups.
#[derive(Debug)]
pub struct FirstArm {
    /// The items of a module whose `REGEX` is a function like `Dfa::first_rule`.
    pub source: String,
    /// How many registers it needs.
    pub registers: usize,
    /// Whether they stay in memory, where they have to arrive unset. Code that is never retried has them as locals.
    pub is_in_memory: bool,
}

/// Compiled arms.
#[derive(Debug)]
pub struct ArmsOutput {
    /// Each alone.
    pub arms: Vec<Result<Output, Error>>,
    /// If it pays.
    pub filter: Option<ArmFilter>,
    /// For a derive, if that is better than the arms are alone.
    pub first: Option<FirstArm>,
}

/// What tells the arms that can match.
#[derive(Debug)]
pub struct ArmFilter {
    /// The items of a module whose `REGEX` is the runtime's `&ArmFilter`.
    pub source: String,
    /// The 16-bit words that its scan needs.
    pub words: usize,
    /// For each arm, what decides on it.
    pub gates: Vec<Gate>,
}

/// What can rule out an arm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gate {
    /// Nothing.
    Open,
    /// The selector, which gives the lowest of its arms that matches.
    Selector,
    /// The scan.
    Scanner,
}

/// Compiles each arm. `options` are those that they have in common.
pub fn compile_arms(given: &[Arm], options: &Options, normalised: &dyn Fn(&str) -> String) -> ArmsOutput {
    let arms: Vec<(&str, &Options)> = given.iter().map(|arm| (arm.text, arm.options)).collect_vec();
    let output = limits::with_large_stack(|| {
        let (read, mut rivals, mut plans): (Vec<_>, _, _) =
            (given.iter().map(|arm| check::read(arm.text, arm.options)).collect_vec(), Vec::new(), Vec::new());
        let mut outputs = Vec::new();
        for (arm, pattern) in given.iter().zip(&read) {
            outputs.push(pattern.as_ref().map_err(Error::clone).and_then(|pattern| {
                let plan = strategy::plan(pattern, arm.options, Role::Alone)?;
                let mut output = codegen::generate(arm.text, pattern, &plan, arm.options)?;
                output.warnings.extend(dead_arm(pattern, &rivals, options));
                rivals.extend(arm.name.as_deref().map(|name| Rival { pattern, name }));
                plans.push((pattern, plan));
                Ok(output)
            }));
        }
        if plans.len() < given.len() {
            return ArmsOutput { arms: outputs, filter: None, first: None };
        }
        let planned: Vec<(&Pattern, &Plan)> = plans.iter().map(|(pattern, plan)| (*pattern, plan)).collect_vec();
        let patterns: Vec<&Pattern> = planned.iter().map(|own| own.0).collect_vec();
        let slots = patterns.iter().map(|pattern| 2 * pattern.groups.len()).max().unwrap_or(0);
        let retries =
            planned.iter().any(|own| own.1.strategy.program().is_some_and(|program| program.shape > Shape::Once));
        let first = match rules::for_arms(&planned, options) {
            Arms::InTurn => None,
            Arms::Code => Some(FirstArm {
                source: RulesWriter::new(options).arms_as_code(&planned),
                registers: slots,
                is_in_memory: retries,
            }),
            Arms::Table(table) => {
                outputs.iter_mut().flatten().for_each(|output| output.groups.numbers.clear());
                let registers = slots.max(table.table.registers);
                Some(FirstArm {
                    source: RulesWriter::new(options).arms_as_table(&table),
                    registers,
                    is_in_memory: true,
                })
            }
        };
        ArmsOutput { arms: outputs, filter: filter(&arms, &patterns), first }
    });
    let finished =
        output.arms.into_iter().zip(arms).map(|(output, arm)| Ok(codegen::finish(output?, arm.1, normalised)));
    ArmsOutput { arms: finished.collect_vec(), ..output }
}

/// The items of a module whose `REGEX` has a table for each arm that places a mismatch. If one arm can have none, so have all, and with
/// the option `check` that is an error.
pub fn compile_mismatches(arms: &[Arm], options: &Options) -> Result<RulesOutput, Vec<Remark>> {
    limits::with_large_stack(|| {
        let table = |arm: &Arm| {
            let pattern = crate::analysis::read(arm.text, arm.options)?;
            match options.check {
                true => tables::for_check(&pattern, arm.options).map(Some),
                false => Ok(tables::for_mismatch(&pattern, arm.options, DFA_BUDGET).ok()),
            }
        };
        let tables: Option<Vec<_>> = Remark::gather(arms.iter().map(table))?.into_iter().collect();
        Ok(RulesOutput {
            source: RulesWriter::new(options).tables(&tables.unwrap_or_default()),
            ..RulesOutput::default()
        })
    })
}

fn filter(arms: &[(&str, &Options)], patterns: &[&Pattern]) -> Option<ArmFilter> {
    let options = arms.first()?.1;
    // An arm with a limit has to run to report it.
    let is_plain = |(_, options): &(&str, &Options)| !options.small && !options.is_limited();
    if !(WORTH_FILTERING..=limits::RULES.max).contains(&arms.len()) || !arms.iter().all(is_plain) {
        return None;
    }
    let (mut writer, mut gates) = (RulesWriter::new(options), vec![Gate::Open; arms.len()]);

    let anchored = (0..arms.len()).filter(|&arm| patterns[arm].is_anchored(Edge::Start)).take(MOST_SELECTED);
    let rules: Vec<Rule> = anchored.map(|arm| Rule::new(arm, patterns[arm], false)).collect_vec();
    let selector = (rules.len() >= WORTH_FILTERING).then(|| Selector::new(&rules, Policy::First, options));
    if let Some(selector) = &selector {
        for &Rule { number, pattern, .. } in &rules {
            gates[number] = Gate::Selector;
            if selector.attempts(number) {
                let plan = strategy::plan(pattern, arms[number].1, Role::Selected).ok()?;
                writer.add(number, arms[number].0, pattern, &plan);
                writer.add_attempt(number, pattern, &plan, false);
            }
        }
    }

    // An anchored arm fails sooner by itself than a scan could rule it out.
    let needs = |pattern: &&Pattern| {
        if pattern.is_anchored(Edge::Start) { Needs::default() } else { literals::of(&pattern.root) }
    };
    let needs: Vec<Needs> = patterns.iter().map(needs).collect_vec();
    let spared: Vec<usize> = (0..arms.len()).filter(|&arm| !needs[arm].clauses.is_empty()).collect_vec();
    let scanner = Some(scanner::build(&needs, options))
        .filter(|scanner| spared.len() >= WORTH_FILTERING * if scanner.filter.is_some() { 1 } else { 3 });
    spared.iter().filter(|_| scanner.is_some()).for_each(|&arm| gates[arm] = Gate::Scanner);

    (selector.is_some() || scanner.is_some()).then(|| ArmFilter {
        source: writer.arm_filter(scanner.as_ref(), selector.as_ref()),
        words: scanner.as_ref().map_or(0, |scanner| scanner.words),
        gates,
    })
}
