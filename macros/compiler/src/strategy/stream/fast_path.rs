//! When the ordinary search, which takes the end of the text so far for the end of all, has found a final match.
//!
//! It has if no attempt from that match's start or before has reached the end, since only such an attempt could go another way
//! with more text. Two facts can show that: a *frontier* before which no attempt reaches the end, and a *margin* within
//! which all those attempts stop after a match.

use super::{CHAR, ahead};
use crate::analysis::node::{Kind, Node};
use crate::automata::dfa::overlap::Overlap;
use crate::charset::{ByteSet, CharSet};
use crate::collections::CollectVec;
use crate::lower::follow::first_bytes;
use crate::prefilter::Prefix;
use crate::syntax::ast::{Assertion, Direction, Greed, LineEnds};

/// So many branches can each have a frontier of their own, which is much closer than one for all.
const MOST_FRONTIERS: usize = 24;

/// The runtime's `FastPath`.
#[derive(Debug)]
pub struct FastPath {
    /// An attempt that reaches the end of the text has read a beginning of some branch, then perhaps of a look-ahead, and
    /// then of a character. Each of these leads back over all that for one branch.
    pub reaches: Vec<Prefix>,
    pub margin: Option<usize>,
    /// Whether no match is final before the byte after it has come.
    pub waits: bool,
    pub first: ByteSet,
}

impl FastPath {
    pub fn of(root: &Node, rules: &[&Node], is_delimited: bool) -> FastPath {
        let branches: Vec<&Node> = rules.iter().flat_map(|rule| branches(rule)).collect_vec();
        FastPath {
            reaches: if branches.len() <= MOST_FRONTIERS {
                branches.into_iter().map(reach).collect_vec()
            } else {
                vec![reach(root)]
            },
            margin: if is_delimited { Some(0) } else { lazy_margin(root) },
            waits: rules.iter().all(|rule| waits(rule)),
            first: first_bytes(root),
        }
    }
}

/// Whether each match is final with its last byte.
pub fn is_delimited(root: &Node, rules: &[&Node], overlap: Option<Overlap>) -> bool {
    !root.is_nullable()
        && !rules.iter().flat_map(|rule| branches(rule)).any(looks_past_end)
        && overlap.is_some_and(|overlap| overlap.is_delimited)
}

/// Whether an attempt can be alive though it is sure to fail, as in `ab^`. A DFA knows that at once, and an NFA only when it gets there.
pub fn has_dead_ends(rule: &Node) -> bool {
    let can_fail = |node: &Node| match &node.kind {
        Kind::Set(set) => set.is_empty(),
        kind => matches!(kind, Kind::Assert(_) | Kind::Look(_)),
    };
    let is_first = |item: &&&Node| item.max == Some(0);
    branches(rule).iter().any(|branch| branch.flat_items().iter().skip_while(is_first).any(|item| item.any(&can_fail)))
}

fn branches(node: &Node) -> &[Node] {
    if let Kind::Alt { branches, .. } = &node.kind { branches } else { std::slice::from_ref(node) }
}

fn reach(root: &Node) -> Prefix {
    let any = |bytes, most| Node::repeat(Node::set(CharSet::raw(bytes)), 0, Some(most), Greed::Greedy);
    let (bytes, most) = ahead(root);
    // The partial matcher keeps an attempt until the character after it is whole. This must too, or whether a buffer overflows
    // would depend on where the text is cut.
    Prefix::of(&[root, &any(bytes, most), &any(ByteSet::NON_ASCII, CHAR - 1)])
}

/// Whether `node` may have an assertion that depends on text which it has not read.
fn looks_past_end(node: &Node) -> bool {
    let looks_ahead = |node: &Node| match &node.kind {
        Kind::Assert(assertion) => !matches!(assertion, Assertion::TextStart | Assertion::LineStart(LineEnds::Lf)),
        Kind::Look(look) => look.direction != Direction::Behind || look.single_set().is_none(),
        _ => false,
    };
    // A word boundary at the start looks at the first character, which a match reads.
    let starts_with_ascii = (first_bytes(node) & ByteSet::NON_ASCII).is_empty();
    let is_harmless = |item: &&&Node| starts_with_ascii && matches!(item.kind, Kind::Assert(Assertion::Word { .. }));
    node.flat_items().iter().skip_while(is_harmless).any(|item| item.any(&looks_ahead))
}

/// Whether every way through `node` ends with a greedy repeat that could go on, or with a test of the next character.
fn waits(node: &Node) -> bool {
    match &node.kind {
        Kind::Repeat { body, max: None, greed: Greed::Greedy | Greed::Possessive, .. } => {
            matches!(body.kind, Kind::Set(_))
        }
        Kind::Assert(assertion) => {
            matches!(assertion, Assertion::Word { .. } | Assertion::LineEnd(_) | Assertion::TextEnd)
        }
        Kind::Look(look) => look.direction == Direction::Ahead && look.single_set().is_some(),
        Kind::Capture { body, .. } => waits(body),
        Kind::Concat(items) => items.last().is_some_and(waits),
        Kind::Alt { branches, .. } => branches.iter().all(waits),
        _ => false,
    }
}

/// For a head of fixed length, a lazy run and a bounded tail, as in `<!--.*?-->`. An attempt stops soon after
/// its match. An earlier one that is still in its run has passed that match's tail, and would have taken it.
fn lazy_margin(root: &Node) -> Option<usize> {
    let items = root.flat_items();
    let (head, [run, tail @ ..]) = items.split_at(items.iter().position(|item| !item.is_fixed())?) else { return None };
    let Kind::Repeat { body, max: None, greed: Greed::Lazy, .. } = &run.kind else { return None };
    let Kind::Set(set) = &body.kind else { return None };
    // Runs from different starts must agree on where characters begin.
    let splits_chars = !set.non_ascii.is_empty()
        && head.iter().any(|item| item.any(&|node| matches!(&node.kind, Kind::Set(set) if set.bytes != 0)));
    let tail = tail.iter().map(|item| item.max).sum::<Option<usize>>().filter(|_| {
        !splits_chars && head.iter().any(|item| item.min > 0) && (run.min == 0 || set.non_ascii.is_empty())
    })?;
    Some(tail + ahead(root).1 + CHAR)
}
