//! Simplifying alternations without changing which branch wins.
//!
//! Common prefixes are factored out, single characters become one class, and long lists of literals become a trie:
//! `ab|c|d|ae` becomes `a[be]|[cd]`.
//!
//! Invariant: a branch only moves past branches that cannot match at the same offset, so their order never mattered.

use crate::collections::CollectVec;
use std::rc::Rc;

use super::StringSet;
use super::node::{Kind, Node};
use crate::charset::CharSet;

/// This many literal branches in a row become a table instead of code.
const TABLE_FROM: usize = 40;
/// How deep prefixes are factored, which bounds the depth that this adds to the tree.
const DEPTH: usize = 12;

pub fn alternation(branches: Vec<Node>) -> Node {
    let mut flat = Vec::new();
    for branch in branches {
        match branch.kind {
            Kind::Alt { branches, exclusive: false } => flat.extend(branches),
            _ => flat.push(branch),
        }
    }
    factor(tabulate(factor_anchors(flat)), DEPTH)
}

/// `^a|^b|c` to `^(?:a|b)|c`, for neighbours that start with one assertion.
fn factor_anchors(branches: Vec<Node>) -> Vec<Node> {
    let anchor =
        |node: &Node| if let Kind::Assert(assertion) = node.items().first()?.kind { Some(assertion) } else { None };
    let (mut out, mut branches) = (Vec::new(), branches.into_iter().peekable());
    while let Some(first) = branches.next() {
        let own = anchor(&first);
        let others: Vec<Node> =
            std::iter::from_fn(|| branches.next_if(|next| own.is_some() && anchor(next) == own)).collect_vec();
        if others.is_empty() {
            out.push(first);
            continue;
        }
        let tails = [&first].into_iter().chain(&others).map(|branch| Node::concat(branch.items()[1..].to_vec()));
        out.push(Node::concat(vec![first.items()[0].clone(), factor(tabulate(tails.collect_vec()), DEPTH)]));
    }
    out
}

/// Turns each long series of literal branches into one set of strings.
fn tabulate(branches: Vec<Node>) -> Vec<Node> {
    if branches.len() < TABLE_FROM {
        return branches;
    }
    let mut out = Vec::new();
    let mut branches = branches.into_iter().peekable();
    while branches.peek().is_some() {
        let series: Vec<Node> = std::iter::from_fn(|| branches.next_if(is_literal)).collect_vec();
        match if series.len() >= TABLE_FROM { StringSet::new(series.iter().map(sets)) } else { None } {
            Some(strings) => out.push(Node::new(Kind::Strings(Rc::new(strings)))),
            None => out.extend(series),
        }
        out.extend(branches.next());
    }
    out
}

/// A character with its case variants counts as literal.
fn is_literal(node: &Node) -> bool {
    (1..=crate::limits::STRING_LENGTH.max).contains(&node.items().len())
        && node.items().iter().all(|item| matches!(&item.kind, Kind::Set(set) if (1..=4).contains(&set.count())))
}

fn sets(node: &Node) -> Vec<&CharSet> {
    node.items().iter().filter_map(as_set).collect_vec()
}

fn as_set(node: &Node) -> Option<&CharSet> {
    match &node.kind {
        Kind::Set(set) => Some(set),
        _ => None,
    }
}

fn first_set(node: &Node) -> Option<&CharSet> {
    as_set(node.items().first()?)
}

/// `ab|c|ad` to `a(?:b|d)|c`. A branch moves only past branches that cannot match where it does.
fn factor(branches: Vec<Node>, depth: usize) -> Node {
    let mut families: Vec<Vec<Node>> = Vec::new();
    for branch in branches {
        let family = first_set(&branch).filter(|_| depth > 0).and_then(|first| {
            let mut recent = families.iter().enumerate().rev().take(128);
            let (index, family) =
                recent.find(|(_, family)| first_set(&family[0]).is_none_or(|other| other.overlaps(first)))?;
            (first_set(&family[0]) == Some(first)).then_some(index)
        });
        match family {
            Some(index) => families[index].push(branch),
            None => families.push(vec![branch]),
        }
    }
    let mut merged: Vec<Node> = Vec::new();
    for family in families {
        let branch = join(family, depth);
        match (merged.last().and_then(as_set), as_set(&branch)) {
            (Some(last), Some(set)) if !last.mixes_with(set) && last.non_ascii.bounds().len() < 4000 => {
                let union = Node::set(last.union(set));
                merged.pop();
                merged.push(union);
            }
            _ => merged.push(branch),
        }
    }
    Node::alt(merged)
}

/// One node for branches that start with the same set.
fn join(mut family: Vec<Node>, depth: usize) -> Node {
    if family.len() == 1 {
        return family.remove(0);
    }
    let shared_at =
        |i: usize, set: &CharSet| family.iter().all(|branch| branch.items().get(i).and_then(as_set) == Some(set));
    let shared = family[0]
        .items()
        .iter()
        .enumerate()
        .take_while(|(i, item)| as_set(item).is_some_and(|set| shared_at(*i, set)))
        .count();
    let mut prefix = family[0].items()[..shared].to_vec();
    let tails = family.into_iter().map(|branch| match branch.kind {
        Kind::Concat(mut items) => Node::concat(items.split_off(shared)),
        _ => Node::empty(),
    });
    prefix.push(factor(tails.collect_vec(), depth - 1));
    Node::concat(prefix)
}
