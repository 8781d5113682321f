//! A pattern as rows for the runtime's interpreter, with the cheapest way to find its starts that does well.

use super::lead;
use super::lower::{Lowering, Style};
use super::planner::Planner;
use super::program::{Run, Seq, Step, SubKind};
use super::shortcut::{self, Filter, Head, frequency};
use crate::analysis::Edge;
use crate::analysis::node::{Kind, Node};
use crate::format::row::ANY;
use crate::set::Set;
use crate::syntax::ast::{Assertion, Back, Greed};

/// The most rows for each of the program and the tail, with counted loops written out.
const MOST_ROWS: usize = 20_000;
/// A part of the pattern that fits so few places is a good enough landmark to stop looking for a better.
const RARE: f64 = 1e-3;

#[derive(Debug)]
pub struct Table {
    /// The `x{0,n}?` of a pattern that starts with `^x{0,n}?`. The other fields are for the rest.
    pub lead_in: Option<LeadIn>,
    pub program: Seq,
    /// For the start, or else for the landmark.
    pub filter: Option<Filter>,
    pub landmark: Option<Landmark>,
}

#[derive(Debug)]
pub struct LeadIn {
    pub set: Set,
    pub max: Option<usize>,
}

/// The pattern in two parts. The tail is tried first, since the head is the part that fits many places.
#[derive(Debug)]
pub struct Landmark {
    pub head: Head,
    pub tail: Seq,
}

/// Nothing, if the pattern has a construct that only generated code can run.
pub fn of(planner: Planner) -> Option<Table> {
    let Planner { pattern, options } = planner;
    if pattern.irregular.is_some() || pattern.reads_slots() {
        return None;
    }
    let lower = |node: &Node| {
        let program = Lowering::new(pattern, options, Style::Unaided).whole(node).ok()?;
        rows(&program).is_some_and(|rows| rows <= MOST_ROWS).then_some(program)
    };
    let (lead_in, rest) = split_lead_in(&pattern.root).unzip();
    let root = rest.as_ref().unwrap_or(&pattern.root);
    let mut table = Table { program: lower(root)?, lead_in, filter: None, landmark: None };
    if table.lead_in.is_none() {
        table.program = lead::mark(table.program, pattern, options);
    }
    if options.small || (pattern.is_anchored(Edge::Start) && table.lead_in.is_none()) {
        return Some(table);
    }
    let items = root.flat_items();
    let splits = std::iter::once(0).chain(shortcut::landmarks(&items));
    let split = splits.min_by(|&a, &b| odds(&items[a..]).max(RARE).total_cmp(&odds(&items[b..]).max(RARE)))?;
    let (head, tail) = items.split_at(split);
    table.filter = shortcut::quick_filter(tail).filter(|filter| filter.passes < 0.5);
    if split > 0 && table.filter.is_some() {
        let (head, tail) =
            (Head::of(head), lower(&Node::concat(tail.iter().map(|item| item.without_groups()).collect()))?);
        table.landmark = Some(Landmark { head, tail }).filter(|landmark| landmark.head.min < ANY);
        table.filter = table.filter.filter(|_| table.landmark.is_some());
    }
    Some(table)
}

fn split_lead_in(root: &Node) -> Option<(LeadIn, Node)> {
    let [anchor, run, rest @ ..] = root.items() else { return None };
    let (Kind::Assert(Assertion::TextStart), Kind::Repeat { body, min: 0, max, greed: Greed::Lazy }) =
        (&anchor.kind, &run.kind)
    else {
        return None;
    };
    let Kind::Set(set) = &body.kind else { return None };
    (*max < Some(ANY)).then(|| (LeadIn { set: set.clone(), max: *max }, Node::concat(rest.to_vec())))
}

/// A guess at the share of places where the first few bytes of `items` fit.
fn odds(items: &[&Node]) -> f64 {
    let own = |node: &Node| match &node.kind {
        Kind::Set(set) => frequency(set.first_bytes()),
        Kind::Strings(_) => 0.01,
        Kind::Alt { branches, .. } => branches.iter().map(|branch| odds(&branch.flat_items())).sum::<f64>().min(1.0),
        Kind::Repeat { body, min, .. } => odds(&body.flat_items()).powi((*min).min(3) as i32),
        _ => 1.0,
    };
    let known = items.iter().position(|item| !item.is_fixed() && !matches!(item.kind, Kind::Set(_)));
    items.iter().take(known.map_or(usize::MAX, |last| last + 1).min(4)).map(|item| own(item)).product()
}

/// At least the rows that `seq` takes, if it has rows at all.
fn rows(seq: &Seq) -> Option<usize> {
    seq.steps.iter().try_fold(0_usize, |sum, step| {
        sum.checked_add(match step {
            Step::Literal(bytes) => bytes.len().div_ceil(6),
            Step::Run(Run { min, max, .. }) if max.unwrap_or(*min) < ANY => 2,
            Step::Clear(slots) => slots.len(),
            Step::Assert(_) | Step::Save(_) | Step::Back(Back::Bytes(..ANY) | Back::Chars(..ANY)) => 1,
            Step::Choice(choice) => {
                choice.branches.iter().map(|branch| Some(rows(&branch.seq)? + 9)).sum::<Option<_>>()?
            }
            Step::Repeat(repeat) => (rows(&repeat.body)? + 3).checked_mul(repeat.max.unwrap_or(repeat.min + 1))?,
            Step::Sub { kind, body, .. } if *kind == SubKind::Atomic || body.slots.is_empty() => rows(body)? + 2,
            _ => return None,
        })
    })
}
