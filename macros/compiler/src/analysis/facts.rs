//! What holds for every match of a node.

use super::node::{Kind, Node};
use crate::collections::{CollectVec, Set};
use crate::syntax::ast::{Assertion, Direction};

/// The groups that are set in every match.
pub fn always_set(node: &Node) -> Vec<usize> {
    always_set_as(node, &|group| group)
}

/// The same, where groups with one `alias` count as one.
pub fn always_set_as(node: &Node, alias: &dyn Fn(usize) -> usize) -> Vec<usize> {
    let always_set = |node: &Node| always_set_as(node, alias);
    let common = |branches: &mut dyn Iterator<Item = &Node>| {
        branches.map(always_set).reduce(|mut common, other| {
            common.retain(|group| other.contains(group));
            common
        })
    };
    match &node.kind {
        _ if !node.writes => Vec::new(),
        Kind::Capture { group, body } => [vec![alias(*group)], always_set(body)].concat(),
        Kind::Concat(items) => items.iter().flat_map(always_set).collect_vec(),
        Kind::Atomic(body) | Kind::Repeat { body, min: 1.., .. } => always_set(body),
        Kind::Alt { branches, .. } => common(&mut branches.iter()).unwrap_or_default(),
        Kind::Look(look) if !look.negated => {
            common(&mut look.branches.iter().map(|branch| &branch.1)).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

/// How many of the `visible` groups a match sets, if that is always the same, counted as the `regex` crate does.
pub fn groups_set(node: &Node, visible: usize) -> Option<usize> {
    let groups_set = |node: &Node| groups_set(node, visible);
    let common = |branches: &mut dyn Iterator<Item = &Node>| {
        branches.map(groups_set).reduce(|a, b| if a == b { a } else { None })?
    };
    match &node.kind {
        _ if !node.writes => Some(0),
        Kind::Capture { group, body } => Some(groups_set(body)? + usize::from(*group < visible)),
        Kind::Concat(items) => items.iter().map(groups_set).sum(),
        Kind::Atomic(body) | Kind::Repeat { body, min: 1.., .. } => groups_set(body),
        Kind::Repeat { body, .. } => groups_set(body).filter(|&count| count == 0),
        Kind::Alt { branches, .. } => common(&mut branches.iter()),
        Kind::Look(look) if !look.negated => common(&mut look.branches.iter().map(|branch| &branch.1)),
        _ => Some(0),
    }
}

/// Whether an item of some sequence sets or unsets a group that an earlier item can have set.
pub fn rewrites_groups(node: &Node) -> bool {
    let rewrites = |items: &[Node]| {
        let mut earlier = Set::default();
        items.iter().filter(|item| item.writes).any(|item| {
            let clears = |node: &Node| {
                matches!(&node.kind, Kind::Clear(groups) if groups.iter().any(|group| earlier.contains(group)))
            };
            item.any(&clears) || !item.groups().into_iter().all(|group| earlier.insert(group))
        })
    };
    node.writes && node.any(&|node| matches!(&node.kind, Kind::Concat(items) if rewrites(items)))
}

pub fn tests_origin_late(node: &Node) -> bool {
    let has_origin = |node: &Node| node.any(&|node| matches!(node.kind, Kind::Assert(Assertion::Origin)));
    node.any(&|node| match &node.kind {
        Kind::Concat(items) => items.iter().skip_while(|item| item.max == Some(0)).skip(1).any(has_origin),
        Kind::Repeat { body, max, .. } => *max != Some(1) && has_origin(body),
        Kind::Look(look) => look.direction != Direction::Ahead && has_origin(node),
        _ => false,
    })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    /// Where the search began.
    Origin,
    Start,
    End,
}

/// Whether every match touches that edge of the text.
pub fn anchored(node: &Node, edge: Edge) -> bool {
    match &node.kind {
        Kind::Assert(Assertion::TextStart) => edge == Edge::Start,
        Kind::Assert(Assertion::Origin) => edge == Edge::Origin,
        Kind::Assert(Assertion::TextEnd) => edge == Edge::End,
        Kind::Capture { body, .. } | Kind::Atomic(body) | Kind::Repeat { body, min: 1.., .. } => anchored(body, edge),
        Kind::Alt { branches, .. } => branches.iter().all(|branch| anchored(branch, edge)),
        // Whatever stands between the anchor and the edge has to be empty.
        Kind::Concat(items) => items.iter().any(|item| anchored(item, edge)),
        _ => false,
    }
}
