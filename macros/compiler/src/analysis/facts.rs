//! What holds for every match of a node.

use super::node::{Kind, Node};
use crate::syntax::ast::Assertion;

/// The groups that are set in every match.
pub fn always_set(node: &Node) -> Vec<usize> {
    let common = |branches: &mut dyn Iterator<Item = &Node>| {
        branches.map(always_set).reduce(|mut common, other| {
            common.retain(|group| other.contains(group));
            common
        })
    };
    match &node.kind {
        _ if !node.writes => Vec::new(),
        Kind::Capture { group, body } => [vec![*group], always_set(body)].concat(),
        Kind::Concat(items) => items.iter().flat_map(always_set).collect(),
        Kind::Atomic(body) | Kind::Repeat { body, min: 1.., .. } => always_set(body),
        Kind::Alt { branches, .. } => common(&mut branches.iter()).unwrap_or_default(),
        Kind::Look(look) if !look.negated => {
            common(&mut look.branches.iter().map(|branch| &branch.1)).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

/// How many groups a match sets, if that is always the same, counted as the `regex` crate does.
pub fn groups_set(node: &Node) -> Option<usize> {
    let common = |branches: &mut dyn Iterator<Item = &Node>| {
        branches.map(groups_set).reduce(|a, b| if a == b { a } else { None })?
    };
    match &node.kind {
        _ if !node.writes => Some(0),
        Kind::Capture { body, .. } => Some(groups_set(body)? + 1),
        Kind::Concat(items) => items.iter().map(groups_set).sum(),
        Kind::Atomic(body) | Kind::Repeat { body, min: 1.., .. } => groups_set(body),
        Kind::Repeat { body, .. } => groups_set(body).filter(|&count| count == 0),
        Kind::Alt { branches, .. } => common(&mut branches.iter()),
        Kind::Look(look) if !look.negated => common(&mut look.branches.iter().map(|branch| &branch.1)),
        _ => Some(0),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Start,
    End,
}

/// Whether every match touches that edge of the text.
pub fn anchored(node: &Node, edge: Edge) -> bool {
    match &node.kind {
        Kind::Assert(Assertion::TextStart) => edge == Edge::Start,
        Kind::Assert(Assertion::TextEnd) => edge == Edge::End,
        Kind::Capture { body, .. } | Kind::Atomic(body) | Kind::Repeat { body, min: 1.., .. } => anchored(body, edge),
        Kind::Alt { branches, .. } => branches.iter().all(|branch| anchored(branch, edge)),
        // Whatever stands between the anchor and the edge has to be empty.
        Kind::Concat(items) => items.iter().any(|item| anchored(item, edge)),
        _ => false,
    }
}
