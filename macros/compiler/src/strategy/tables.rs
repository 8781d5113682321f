//! When a pattern, or several rules, get a DFA, and what its table needs at run time.

use crate::collections::CollectVec;
use std::rc::Rc;

use crate::analysis::{Construct, Pattern};
use crate::automata::dfa::table::{self, Table};
use crate::automata::dfa::{self, Dfa, Goal, Refusal, Request, Rule, Starts};
use crate::automata::nfa::Units;
use crate::error::Error;
use crate::format::dfa::MOST_FAILING;
use crate::options::Options;

/// Steps of the construction, for a DFA that would do the ordinary work.
pub const DFA_BUDGET: usize = 400_000;
/// The same for one that only takes over on hard text.
pub const STANDBY_DFA_BUDGET: usize = 40_000;
/// The same for one that serves many rules, or that the user has asked for.
pub const LARGE_DFA_BUDGET: usize = 6_000_000;
/// The same for `check`, which has no other engine. It is about as many states as a table can hold.
const CHECK_BUDGET: usize = 20_000_000;
/// Steps to find out how attempts overlap.
pub const OVERLAP_BUDGET: usize = 300_000;

/// A DFA for the interpreter.
#[derive(Debug)]
pub struct DfaTable {
    pub dfa: Rc<Dfa>,
    pub table: Table,
    /// The most states that a failure memo has to hold, for attempts at all offsets to be linear together.
    pub failing: usize,
}

/// The DFA of `patterns` with their groups, if it can run them all.
pub fn dfa_of(patterns: &[&Pattern], request: Request) -> Result<Rc<Dfa>, Refusal> {
    // A rule with no groups still has to say that it has no `\K`.
    let fewest = if patterns.iter().any(|pattern| pattern.keeps > 0) { 2 } else { 0 };
    let rules: Vec<Rule> =
        patterns.iter().map(|pattern| Rule { node: &pattern.root, slots: pattern.slots().max(fewest) }).collect_vec();
    let is_regular = patterns.iter().all(|pattern| pattern.irregular.is_none());
    if is_regular { dfa::build(&rules, request).map(Rc::new) } else { Err(Refusal::Unsupported) }
}

/// The table that places a mismatch. In bytes, a text can be unfinished inside a character.
pub fn for_mismatch(pattern: &Pattern, options: &Options, budget: usize) -> Result<DfaTable, Refusal> {
    DfaTable::exists(pattern, if options.bytes { Units::Bytes } else { Units::Chars }, options, budget)
}

/// The same for `check`, which cannot do without it.
pub fn for_check(pattern: &Pattern, options: &Options) -> Result<DfaTable, Error> {
    for_mismatch(pattern, options, CHECK_BUDGET).map_err(|refusal| {
        let error = Error::of_whole("`check` needs a DFA for an exact answer, and none can be built for this pattern");
        match (pattern.superlinear.or(pattern.irregular).filter(|own| !own.name.contains("look-ahead")), refusal) {
            (Some(Construct { span, name }), _) => {
                Error { span: Some(span), ..error }.help(format!("no DFA can run {name}"))
            }
            (None, Refusal::TooLarge) => error.help(
                "its DFA is over the limit of about 20,000 states; lower its counts, test the length in Rust, or anchor it with `^`",
            ),
            (None, Refusal::Unsupported) if pattern.tests_origin => error.help(r"no DFA can run `\G`"),
            (None, Refusal::Unsupported) if options.bytes && DfaTable::exists(pattern, Units::Chars, &Options::default(), DFA_BUDGET).is_ok() => {
                error.help(r"in bytes, no DFA can run a Unicode `\b` or look-around; write `(?-u)`")
            }
            (None, Refusal::Unsupported) => error.help("no DFA can run an assertion or a look-around inside another look-around"),
        }
    })
}

impl DfaTable {
    /// For a reader that makes one attempt, or keeps several apart by itself.
    pub fn alone(dfa: Rc<Dfa>) -> Option<DfaTable> {
        Some(DfaTable { table: table::encode(&dfa)?, dfa, failing: 0 })
    }

    /// For attempts at one offset after another. Nothing, if the failure memo could overflow.
    pub fn new(dfa: Rc<Dfa>, options: &Options) -> Option<DfaTable> {
        let failing = match dfa.states.len() {
            _ if !dfa.can_overrun() => 0,
            all @ ..=MOST_FAILING if !options.small => all,
            _ => dfa.overlap(OVERLAP_BUDGET).most,
        };
        Some(DfaTable { failing, ..DfaTable::alone(dfa).filter(|_| failing <= MOST_FAILING)? })
    }

    /// The table that tells whether `pattern` matches anywhere in a text.
    pub fn exists(pattern: &Pattern, units: Units, options: &Options, budget: usize) -> Result<DfaTable, Refusal> {
        let request = Request { starts: Starts::TextStart, units, ..Request::new(Goal::Exists, options.bytes, budget) };
        if pattern.has_references() || !pattern.routines.is_empty() {
            return Err(Refusal::Unsupported);
        }
        DfaTable::alone(Rc::new(dfa::build(&[Rule { node: &pattern.root.without_groups(), slots: 0 }], request)?))
            .ok_or(Refusal::TooLarge)
    }

    /// Its bytes of flash, with its classes but without the runtime's shared tables.
    pub fn bytes(&self) -> usize {
        let classes =
            self.dfa.alphabet.non_ascii.as_ref().map_or(0, |classes| 3 * classes.bounds.len() + classes.symbols.len());
        self.table.entries.len() + self.table.classes.len() + classes
    }
}
