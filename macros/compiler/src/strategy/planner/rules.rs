//! Whether a list of rules runs as one table, in place of an engine for each.

use crate::analysis::{Edge, Pattern};
use crate::automata::dfa::{Goal, Request, Starts};
use crate::automata::nfa::{Nfa, Units};
use crate::limits;
use crate::options::{Engine, Options};
use crate::strategy::engines::{Code, Primary, Stack};
use crate::strategy::tables::{self, DFA_BUDGET, DfaTable, LARGE_DFA_BUDGET};
use crate::strategy::{Plan, flash};

/// With `optimize = size`, up to so many rules of a set each read the text by themselves. That takes no flash for the scan.
const RULES_IN_TURN: usize = 64;

/// How the arms of a derive are tried.
pub enum Arms {
    /// Each is a search of its own.
    InTurn,
    /// They are direct code, and share their common starts.
    Code,
    Table(DfaTable),
}

/// Whether a table is better than `code` bytes of code. One that `parses` a line has to save far more. The interpreter takes about
/// 20 instructions more for each byte, which is as much again as the code does, and each number is then read a second time.
pub fn table_pays(table: &DfaTable, code: usize, parses: bool) -> bool {
    flash::of_table(table) * if parses { 4 } else { 1 } <= code
}

pub fn for_arms(arms: &[(&Pattern, &Plan)], options: &Options) -> Arms {
    let is_plain = |(pattern, plan): &(&Pattern, &Plan)| {
        plan.tuning.is_small
            && plan.strategy.max_steps.is_none()
            && pattern.is_anchored(Edge::Start)
            && pattern.keeps == 0
    };
    if !options.has_fields || arms.is_empty() || arms.len() > limits::SELECTED_RULES.max || !arms.iter().all(is_plain) {
        return Arms::InTurn;
    }
    let is_code = arms.iter().all(|(pattern, Plan { strategy, .. })| {
        let is_direct = matches!(strategy.primary, Primary::Code(Code { stack: Stack::None, .. }));
        is_direct && strategy.fallback.is_none() && !pattern.reads_slots()
    });
    let (patterns, plans): (Vec<&Pattern>, Vec<&Plan>) = arms.iter().copied().unzip();
    let code = plans.iter().map(|plan| flash::of_strategy(&plan.strategy)).sum();
    let request = Request { starts: Starts::TextStart, ..Request::new(Goal::First, options.bytes, LARGE_DFA_BUDGET) };
    let table = tables::dfa_of(&patterns, request).ok().and_then(DfaTable::alone);
    match table.filter(|table| options.engine == Some(Engine::Table) || table_pays(table, code, is_code)) {
        Some(table) => Arms::Table(table),
        None if is_code => Arms::Code,
        None => Arms::InTurn,
    }
}

/// `code` is the flash that a selector and the rules' engines would take, if they are all direct code.
pub fn for_lexer(rules: &[&Pattern], code: Option<usize>, options: &Options) -> Option<DfaTable> {
    let is_forced = options.engine == Some(Engine::Table);
    let request =
        (options.small || is_forced).then_some(Request::new(Goal::Longest, options.bytes, LARGE_DFA_BUDGET))?;
    DfaTable::new(tables::dfa_of(rules, request).ok()?, options)
        .filter(|table| is_forced || code.is_none_or(|code| table_pays(table, code, true)))
}

/// For each rule of a set, a table that tells whether it matches anywhere.
pub fn for_set(rules: &[&Pattern], options: &Options) -> Option<Vec<DfaTable>> {
    let table = |rule: &&Pattern| DfaTable::exists(rule, Units::Chars, options, DFA_BUDGET).ok();
    (options.small && rules.len() <= RULES_IN_TURN).then(|| rules.iter().map(table).collect())?
}

/// What a stream's DFA is built with.
pub fn request_for_stream(rules: &[&Pattern], units: Units) -> Request {
    let budget = DFA_BUDGET + DFA_BUDGET / 16 * rules.len().min(64);
    Request { units, accepts_eagerly: true, ..Request::new(Goal::First, true, budget) }
}

/// With `optimize = size`, a DFA over bytes can be larger than the `nfa`, since it spells out each Unicode class.
pub fn for_stream(rules: &[&Pattern], nfa: &Nfa, options: &Options) -> Option<DfaTable> {
    let request = (options.engine != Some(Engine::Nfa)).then_some(request_for_stream(rules, Units::Bytes))?;
    DfaTable::alone(tables::dfa_of(rules, request).ok()?)
        .filter(|table| !options.small || table.bytes() <= flash::of_nfa(nfa))
}
