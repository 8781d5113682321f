//! Patterns that are tried in turn until one matches: the arms of `regex_match!`, and the variants of `FromRegex`.
//!
//! Each is compiled alone. Where there are many, a filter spares most of them their search: a selector finds the first of
//! those that are anchored at the start, and one scan for literals rules out others.

use crate::analysis::{self, Edge, Pattern};
use crate::codegen::{self, RulesWriter};
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::output::Output;
use crate::rules::literals::{self, Needs, scanner};
use crate::rules::select::{Policy, Rule, Selector};
use crate::strategy;
use crate::strategy::Role;

/// From so many arms that one mechanism can spare, it is faster than to try each.
const WORTH_FILTERING: usize = 8;
/// A selector is one function, which would be slow to build for more arms.
const MOST_SELECTED: usize = 300;

/// Compiled arms.
#[derive(Debug)]
pub struct ArmsOutput {
    /// Each alone.
    pub arms: Vec<Result<Output, Error>>,
    /// If it pays.
    pub filter: Option<ArmFilter>,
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

/// Compiles each pattern with its options.
pub fn compile_arms(arms: &[(&str, &Options)], normalised: &dyn Fn(&str) -> String) -> ArmsOutput {
    let ArmsOutput { arms: outputs, filter } = limits::with_large_stack(|| {
        let read = |&(text, options): &(&str, &Options)| {
            let pattern = analysis::read(text, options)?;
            let output = codegen::generate(text, &pattern, &strategy::plan(&pattern, options, Role::Alone)?, options)?;
            Ok((pattern, output))
        };
        let all: Vec<Result<(Pattern, Output), Error>> = arms.iter().map(read).collect();
        let patterns: Option<Vec<&Pattern>> = all.iter().map(|own| Some(&own.as_ref().ok()?.0)).collect();
        let filter = patterns.and_then(|patterns| filter(arms, &patterns));
        ArmsOutput { arms: all.into_iter().map(|own| Ok(own?.1)).collect(), filter }
    });
    let finished = outputs.into_iter().zip(arms).map(|(output, arm)| Ok(codegen::finish(output?, arm.1, normalised)));
    ArmsOutput { arms: finished.collect(), filter }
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
    let rules: Vec<Rule> = anchored.map(|arm| Rule::new(arm, patterns[arm], false)).collect();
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
    let needs: Vec<Needs> = patterns.iter().map(needs).collect();
    let spared: Vec<usize> = (0..arms.len()).filter(|&arm| !needs[arm].clauses.is_empty()).collect();
    let scanner = Some(scanner::build(&needs, options))
        .filter(|scanner| spared.len() >= WORTH_FILTERING * if scanner.filter.is_some() { 1 } else { 3 });
    spared.iter().filter(|_| scanner.is_some()).for_each(|&arm| gates[arm] = Gate::Scanner);

    (selector.is_some() || scanner.is_some()).then(|| ArmFilter {
        source: writer.arm_filter(scanner.as_ref(), selector.as_ref()),
        words: scanner.as_ref().map_or(0, |scanner| scanner.words),
        gates,
    })
}
