//! The strategies for one pattern, in order of preference. The first whose conditions hold is taken.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Planner, rules};
use crate::analysis::Edge;
use crate::analysis::node::{Kind, Node};
use crate::automata::dfa::{Dfa, Refusal};
use crate::error::Error;
use crate::lower::program::{Seq, Shape};
use crate::lower::{Parts, Style};
use crate::strategy::engines::{Fallback, LinearEngine, Primary, Strategy};
use crate::strategy::machines::Automata;
use crate::strategy::tables::{DFA_BUDGET, DfaTable, STANDBY_DFA_BUDGET};
use crate::strategy::{Role, cost, flash};

/// The most edges of a DFA that is printed as code, which bounds the time of a release build.
const MOST_EDGES_AS_CODE: usize = 400;
/// The same where no prefilter spares the attempts. On near misses, a parser with four `.*` is five times as fast as direct code.
const MOST_EDGES_IF_ANCHORED: usize = 1000;
/// The most loops in code that needs a fallback anyway. One takes about 20 ms of a release build.
const MOST_LOOPS_AS_CODE: usize = 1000;
/// A pattern with parts and more items than this, such as a log format, seldom has a DFA, so it gets only a short try.
const LARGEST_WITH_DFA: usize = 150;
/// The bytes of stack above which an NFA is worth avoiding.
const LARGE_NFA: usize = 16 * 1024;
/// Above so many tests of nested look-arounds for one offset, the Pike VM is linear only in name.
const MOST_NESTED_TESTS: usize = 2000;

type Candidate = fn(&Facts) -> Result<Strategy, Reason>;

const CANDIDATES: [(&str, Candidate); 11] = [
    ("code for a pattern that no automaton can run", irregular),
    ("bytecode", bytecode),
    ("a table in place of linear code", smaller_table),
    ("the DFA as code", dfa_as_code),
    ("direct code", direct),
    ("code with the DFA's table behind it", code_and_table),
    ("the DFA's table", |facts| Ok(Strategy::of_table(facts.table()?))),
    ("direct code with counters", counters),
    ("code with the memoised backtracker behind it", code_and_memo),
    ("code with the Pike VM behind it", code_and_pike_vm),
    ("the Pike VM", |facts| Ok(Strategy::only(Primary::Linear(LinearEngine::PikeVm(facts.nfa().clone()?))))),
];

/// A candidate that was not taken.
#[derive(Debug)]
pub struct PassedOver {
    pub name: &'static str,
    pub reason: &'static str,
}

/// Why a candidate is not taken.
enum Reason {
    Unfit(&'static str),
    /// No later one could be taken either.
    Fatal(Error),
}

impl From<&'static str> for Reason {
    fn from(reason: &'static str) -> Reason {
        Reason::Unfit(reason)
    }
}

impl From<Error> for Reason {
    fn from(error: Error) -> Reason {
        Reason::Fatal(error)
    }
}

fn need(holds: bool, otherwise: &'static str) -> Result<(), Reason> {
    if holds { Ok(()) } else { Err(Reason::Unfit(otherwise)) }
}

pub fn choose(planner: Planner, passed_over: &mut Vec<PassedOver>) -> Result<Strategy, Error> {
    let facts = Facts { planner, code: OnceCell::new(), dfa: OnceCell::new(), nfa: OnceCell::new() };
    for (name, candidate) in CANDIDATES {
        match candidate(&facts) {
            Ok(strategy) => return Ok(strategy),
            Err(Reason::Unfit(reason)) => passed_over.push(PassedOver { name, reason }),
            Err(Reason::Fatal(error)) => return Err(error),
        }
    }
    unreachable!("the last candidate has no condition")
}

/// With the memoised backtracker behind it, unless it is linear alone or has backreferences or recursion.
fn irregular(Facts { planner, .. }: &Facts) -> Result<Strategy, Reason> {
    need(planner.pattern.irregular.is_some(), "automata can run it")?;
    let with_parts = planner.with_parts(Parts::of(&planner.pattern.root));
    if let Some((program, memo)) = with_parts.and_then(|program| Some((program, planner.memo(None)?))) {
        return Ok(planner.unaided(program, Some(memo)));
    }
    let program = planner.program(Style::Unaided)?;
    let fallback = if planner.is_linear_alone(&program) { None } else { planner.memo(None) };
    Ok(planner.unaided(program, fallback))
}

fn bytecode(facts: &Facts) -> Result<Strategy, Reason> {
    let is_too_slow_to_build = || !facts.is_small() && facts.code().has_too_many_loops;
    need(
        facts.planner.role == Role::RareRule || is_too_slow_to_build(),
        "it is worth the time that code takes to build",
    )?;
    Ok(facts.planner.interpreted().ok_or("bytecode cannot express it")?)
}

fn smaller_table(facts: &Facts) -> Result<Strategy, Reason> {
    need(facts.is_small() && facts.code().is_linear, "that is only for linear code with `optimize = size`")?;
    let (table, code) = (facts.table()?, flash::of_code(facts.program()?.as_ref()));
    need(rules::table_pays(&table, code, facts.planner.options.has_fields), "it does not save enough")?;
    Ok(Strategy::of_table(table))
}

fn dfa_as_code(facts: &Facts) -> Result<Strategy, Reason> {
    let (pattern, code) = (facts.planner.pattern, facts.code());
    let is_anchored = pattern.is_anchored(Edge::Start);
    need(!facts.is_small(), "a table is smaller")?;
    if code.is_linear {
        // On real line parsers the DFA is a third faster than code that backtracks, unless it has to decode characters. It is a fifth
        // slower than code that never backtracks.
        let decodes = |node: &Node| matches!(&node.kind, Kind::Set(set) if !set.non_ascii.is_empty());
        need(is_anchored && facts.program()?.shape == Shape::Retry && !pattern.any(&decodes), "direct code is faster")?;
    } else {
        // In a search, direct code passes over what has failed, so it is faster unless one attempt tries too many ways.
        let is_ambiguous = !facts.direct().is_ok_and(|program| cost::search_is_within(&program, true, 1));
        need(is_anchored || is_ambiguous, "direct code is faster")?;
    }
    let dfa = facts.dfa()?;
    need(
        dfa.size() <= if is_anchored { MOST_EDGES_IF_ANCHORED } else { MOST_EDGES_AS_CODE },
        "it would be slow to build",
    )?;
    Ok(facts.planner.dfa_as_code(&dfa).ok_or(TOO_MANY_FAILING)?)
}

fn direct(facts: &Facts) -> Result<Strategy, Reason> {
    need(facts.code().is_linear, "it cannot be shown to be linear")?;
    Ok(Strategy::direct(facts.program()?))
}

fn code_and_table(facts: &Facts) -> Result<Strategy, Reason> {
    need(!facts.is_small(), "code beside the table would only add flash")?;
    Ok(facts.planner.guarded(facts.program()?, Fallback::new(LinearEngine::Dfa(facts.table()?))))
}

/// Large counts make an NFA large, and direct code with counters is then no slower.
fn counters(facts: &Facts) -> Result<Strategy, Reason> {
    let (planner, program) = (facts.planner, facts.direct()?);
    need(!facts.code().has_parts, "the work of its parts has no bound")?;
    let is_better = match facts.nfa() {
        Ok(nfa) => {
            nfa.memory(8) > LARGE_NFA && planner.searches_add_up(&program) && planner.keeps_up_with_nfa(&program)
        }
        Err(_) => planner.keeps_up_with_nfa(&program) || planner.is_linear_on_short_texts(&program),
    };
    need(is_better, "an NFA has the better worst case")?;
    Ok(Strategy::direct(program))
}

fn code_and_memo(facts: &Facts) -> Result<Strategy, Reason> {
    need(
        cost::nested_tests(&facts.planner.pattern.root) > MOST_NESTED_TESTS,
        "the Pike VM will do, and needs no heap",
    )?;
    let program = facts.program()?;
    Ok(facts.planner.guarded(program, facts.planner.memo(facts.nfa().clone().ok()).ok_or("its NFA is too large")?))
}

fn code_and_pike_vm(facts: &Facts) -> Result<Strategy, Reason> {
    need(!facts.is_small(), "code beside the Pike VM would only add flash")?;
    Ok(facts.planner.guarded(facts.program()?, Fallback::new(LinearEngine::PikeVm(facts.nfa().clone()?))))
}

const TOO_MANY_FAILING: &str = "an iterator has no room for all the states that can fail";

/// What several candidates ask about a pattern that automata can run. Each is worked out once, and only if it is asked for.
struct Facts<'p> {
    planner: Planner<'p>,
    code: OnceCell<Code>,
    dfa: OnceCell<Result<Rc<Dfa>, Refusal>>,
    nfa: OnceCell<Result<Rc<Automata>, Error>>,
}

#[derive(Default)]
struct Code {
    /// Unless it is too large.
    program: Option<Rc<Seq>>,
    has_parts: bool,
    /// Whether it is direct code that goes through all matches of any text in linear time.
    is_linear: bool,
    has_too_many_loops: bool,
}

impl Facts<'_> {
    fn is_small(&self) -> bool {
        self.planner.options.small
    }

    fn code(&self) -> &Code {
        self.code.get_or_init(|| {
            let planner = self.planner;
            // Parts need an automaton behind them.
            let with_parts = planner.with_parts(Parts::of(&planner.pattern.root)).filter(|_| self.nfa().is_ok());
            let has_parts = with_parts.is_some();
            let Some(program) = with_parts.or_else(|| planner.program(Style::Guarded).ok()) else {
                return Code::default();
            };
            let is_linear = !has_parts && planner.can_be_direct(&program) && planner.is_linear_alone(&program);
            let has_too_many_loops = !is_linear && program.loops() > MOST_LOOPS_AS_CODE && self.nfa().is_ok();
            Code { program: (!has_too_many_loops).then_some(program), has_parts, is_linear, has_too_many_loops }
        })
    }

    fn program(&self) -> Result<Rc<Seq>, Reason> {
        Ok(self.code().program.clone().ok_or("the code would be too large")?)
    }

    fn direct(&self) -> Result<Rc<Seq>, Reason> {
        let program = self.program()?;
        need(self.planner.can_be_direct(&program), "the code needs a stack").map(|()| program)
    }

    fn dfa(&self) -> Result<Rc<Dfa>, Reason> {
        let build = || {
            let (pattern, code) = (self.planner.pattern, self.code());
            // Behind a prefilter, direct code makes few attempts, which does not repay a long construction.
            let is_busy =
                !code.is_linear && (pattern.is_anchored(Edge::Start) || self.direct().is_err() || code.has_parts);
            let may_fit = !code.has_parts || pattern.root.size <= LARGEST_WITH_DFA;
            self.planner.dfa(if self.is_small() || (is_busy && may_fit) { DFA_BUDGET } else { STANDBY_DFA_BUDGET })
        };
        self.dfa.get_or_init(build).clone().map_err(|refusal| match refusal {
            Refusal::Unsupported => "no DFA can run one of its assertions".into(),
            Refusal::TooLarge => "the DFA is over its budget".into(),
        })
    }

    fn table(&self) -> Result<DfaTable, Reason> {
        Ok(DfaTable::new(self.dfa()?, self.planner.options).ok_or(TOO_MANY_FAILING)?)
    }

    fn nfa(&self) -> &Result<Rc<Automata>, Error> {
        self.nfa.get_or_init(|| self.planner.pike_vm())
    }
}
