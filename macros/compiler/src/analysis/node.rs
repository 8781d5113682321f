//! The tree that the engines are built from: fewer constructs, and facts cached on each node.

use crate::collections::CollectVec;
use std::rc::Rc;

use super::StringSet;
use crate::charset::{ByteSet, CharSet};
use crate::syntax::ast::{Assertion, Back, Direction, Fold, Greed, Routine};

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    /// The fewest bytes that it reads.
    pub min: usize,
    /// The most, if there is a bound.
    pub max: Option<usize>,
    /// Its items, once repeats are written out.
    pub size: usize,
    /// Whether it has a group or `\K` inside.
    pub writes: bool,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Set(CharSet),
    Strings(Rc<StringSet>),
    Assert(Assertion),
    Look(Rc<Look>),
    Keep,
    Capture {
        group: usize,
        body: Box<Node>,
    },
    Concat(Vec<Node>),
    /// `exclusive` branches each start with a test, and only one test can pass.
    Alt {
        branches: Vec<Node>,
        exclusive: bool,
    },
    /// Only a repeat of a `CharSet` is possessive.
    Repeat {
        body: Box<Node>,
        min: usize,
        max: Option<usize>,
        greed: Greed,
    },
    Atomic(Box<Node>),
    Backref {
        group: usize,
        fold: Fold,
        /// The fewest and the most bytes that the group can hold.
        held: (usize, Option<usize>),
    },
    /// Holds if whether the group has `content` equals `wanted`.
    IsSet {
        group: usize,
        content: Content,
        wanted: bool,
    },
    /// Unsets these groups.
    Clear(Vec<usize>),
    /// Matches one of `Pattern::routines`, and then gives the groups back what they held.
    Call(Routine),
}

/// A quantifier.
#[derive(Clone, Copy)]
pub struct Count {
    pub min: usize,
    pub max: Option<usize>,
    pub greed: Greed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Any,
    NotEmpty,
}

#[derive(Clone, Debug)]
pub struct Look {
    pub direction: Direction,
    pub negated: bool,
    pub branches: Vec<(Vec<Back>, Node)>,
}

impl Look {
    /// The set, if the look-around tests one character beside its offset and nothing else.
    pub fn single_set(&self) -> Option<&CharSet> {
        match &self.branches[..] {
            [(_, Node { kind: Kind::Set(set), .. })] if self.direction != Direction::Rewind => Some(set),
            _ => None,
        }
    }
}

impl Node {
    pub fn new(kind: Kind) -> Node {
        let (min, max) = lengths(&kind);
        let mut node = Node { kind, min, max, size: 1, writes: false };
        let (mut size, mut writes) = (0_usize, matches!(node.kind, Kind::Keep | Kind::Capture { .. } | Kind::Clear(_)));
        node.for_each_child(&mut |child| (size, writes) = (size.saturating_add(child.size), writes || child.writes));
        node.writes = writes;
        node.size = match &node.kind {
            Kind::Repeat { min, max, .. } => size.saturating_mul(max.unwrap_or(*min).max(1)),
            Kind::Strings(strings) => strings.max,
            _ => size.max(1),
        };
        node
    }

    pub fn set(set: CharSet) -> Node {
        let (min, max) = set.widths();
        Node { kind: Kind::Set(set), min, max: Some(max), size: 1, writes: false }
    }

    pub fn empty() -> Node {
        Node::new(Kind::Concat(Vec::new()))
    }

    pub fn concat(items: Vec<Node>) -> Node {
        let mut flat = Vec::with_capacity(items.len());
        for item in items {
            match item.kind {
                Kind::Concat(inner) => flat.extend(inner),
                _ => flat.push(item),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Node::new(Kind::Concat(flat)) }
    }

    /// The branches as they are. `alternation::alternation` also simplifies them.
    pub fn alt(mut branches: Vec<Node>) -> Node {
        if branches.len() == 1 { branches.remove(0) } else { Node::new(Kind::Alt { branches, exclusive: false }) }
    }

    pub fn repeat(body: Node, min: usize, max: Option<usize>, greed: Greed) -> Node {
        match max {
            Some(0) => Node::empty(),
            Some(1) if min == 1 => body,
            _ => Node::new(Kind::Repeat {
                body: Box::new(body),
                min,
                max,
                greed: if max == Some(min) { Greed::Greedy } else { greed },
            }),
        }
    }

    /// A backreference as two branches: one that reads something, and one for a group that is empty or unset.
    pub fn backreference_or_nothing(group: usize, fold: Fold, (min, max): (usize, Option<usize>)) -> Vec<Node> {
        let test = |wanted| Node::new(Kind::IsSet { group, content: Content::NotEmpty, wanted });
        vec![
            Node::concat(vec![test(true), Node::new(Kind::Backref { group, fold, held: (min.max(1), max) })]),
            test(false),
        ]
    }

    pub fn look_ahead(body: Node, negated: bool) -> Node {
        Node::new(Kind::Look(Rc::new(Look {
            direction: Direction::Ahead,
            negated,
            branches: vec![(Vec::new(), body)],
        })))
    }

    pub fn is_nullable(&self) -> bool {
        self.min == 0
    }

    pub fn is_fixed(&self) -> bool {
        self.max == Some(self.min)
    }

    /// The node as a sequence.
    pub fn items(&self) -> &[Node] {
        match &self.kind {
            Kind::Concat(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The same, with groups opened up.
    pub fn flat_items(&self) -> Vec<&Node> {
        match &self.kind {
            Kind::Capture { body, .. } => body.flat_items(),
            Kind::Concat(items) => items.iter().flat_map(Node::flat_items).collect_vec(),
            _ => vec![self],
        }
    }

    pub fn for_each_child<'n>(&'n self, visit: &mut dyn FnMut(&'n Node)) {
        match &self.kind {
            Kind::Capture { body, .. } | Kind::Repeat { body, .. } | Kind::Atomic(body) => visit(body),
            Kind::Concat(children) | Kind::Alt { branches: children, .. } => children.iter().for_each(visit),
            Kind::Look(look) => look.branches.iter().for_each(|(_, body)| visit(body)),
            _ => {}
        }
    }

    /// The node with `change` applied to each of its children.
    pub fn map_children(&self, change: &mut dyn FnMut(&Node) -> Node) -> Node {
        Node::new(match &self.kind {
            Kind::Capture { group, body } => Kind::Capture { group: *group, body: Box::new(change(body)) },
            Kind::Repeat { body, min, max, greed } => {
                Kind::Repeat { body: Box::new(change(body)), min: *min, max: *max, greed: *greed }
            }
            Kind::Atomic(body) => Kind::Atomic(Box::new(change(body))),
            Kind::Concat(items) => return Node::concat(items.iter().map(change).collect_vec()),
            Kind::Alt { branches, exclusive } => {
                Kind::Alt { branches: branches.iter().map(change).collect_vec(), exclusive: *exclusive }
            }
            Kind::Look(look) => {
                let branches = look.branches.iter().map(|(back, body)| (back.clone(), change(body))).collect_vec();
                Kind::Look(Rc::new(Look { branches, ..**look }))
            }
            leaf => leaf.clone(),
        })
    }

    /// The same, with groups that do not capture.
    pub fn without_groups(&self) -> Node {
        match &self.kind {
            _ if !self.writes => self.clone(),
            Kind::Capture { body, .. } => body.without_groups(),
            Kind::Clear(_) => Node::empty(),
            _ => self.map_children(&mut Node::without_groups),
        }
    }

    /// The groups that it can set, in order.
    pub fn groups(&self) -> Vec<usize> {
        let mut groups = if let Kind::Capture { group, .. } = self.kind { vec![group] } else { Vec::new() };
        self.for_each_child(&mut |child| groups.extend(child.writes.then(|| child.groups()).into_iter().flatten()));
        groups.sort_unstable();
        groups.dedup();
        groups
    }

    /// Its nodes, counting each copy of one that is shared.
    pub fn count(&self) -> usize {
        let mut count = 1;
        self.for_each_child(&mut |child| count += child.count());
        count
    }

    /// Whether `test` holds for this node or any inside it.
    pub fn any(&self, test: &dyn Fn(&Node) -> bool) -> bool {
        let mut found = test(self);
        self.for_each_child(&mut |child| found = found || child.any(test));
        found
    }

    /// Every byte that can be part of what it reads, and perhaps more.
    pub fn bytes(&self) -> ByteSet {
        match &self.kind {
            Kind::Set(set) => set.all_bytes(),
            Kind::Strings(strings) => strings.bytes,
            Kind::Backref { .. } | Kind::Call(_) => ByteSet::ALL,
            Kind::Look(_) => ByteSet::EMPTY,
            _ => {
                let mut bytes = ByteSet::EMPTY;
                self.for_each_child(&mut |child| bytes |= child.bytes());
                bytes
            }
        }
    }

    /// Every byte that can end what it reads, and perhaps more.
    pub fn last_bytes(&self) -> ByteSet {
        let all = |nodes: &[Node]| nodes.iter().fold(ByteSet::EMPTY, |all, node| all | node.last_bytes());
        match &self.kind {
            Kind::Set(set) => set.last_bytes(),
            Kind::Capture { body, .. } | Kind::Repeat { body, .. } => body.last_bytes(),
            Kind::Concat(items) => all(&items[items.iter().rposition(|item| !item.is_nullable()).unwrap_or(0)..]),
            Kind::Alt { branches, .. } => all(branches),
            _ => self.bytes(),
        }
    }
}

fn lengths(kind: &Kind) -> (usize, Option<usize>) {
    match kind {
        Kind::Set(set) => (set.widths().0, Some(set.widths().1)),
        Kind::Strings(strings) => (strings.min, Some(strings.max)),
        Kind::Assert(_) | Kind::Look(_) | Kind::Keep | Kind::IsSet { .. } | Kind::Clear(_) => (0, Some(0)),
        Kind::Call(routine) => ((!routine.first_set.is_nullable).into(), None),
        // A character and its case variant can differ in width.
        Kind::Backref { fold: Fold::Unicode | Fold::Upper, held: (min, max), .. } => {
            (min.div_ceil(4), max.map(|max| max.saturating_mul(4)))
        }
        Kind::Backref { held, .. } => *held,
        Kind::Capture { body, .. } | Kind::Atomic(body) => (body.min, body.max),
        Kind::Concat(items) => items.iter().fold((0, Some(0)), |(min, max), item| {
            (min.saturating_add(item.min), max.zip(item.max).map(|(a, b)| a.saturating_add(b)))
        }),
        Kind::Alt { branches, .. } => branches.iter().fold((usize::MAX, Some(0)), |(min, max), branch| {
            (min.min(branch.min), max.zip(branch.max).map(|(a, b)| a.max(b)))
        }),
        Kind::Repeat { body, min, max, .. } => (
            body.min.saturating_mul(*min),
            if body.max == Some(0) { Some(0) } else { body.max.zip(*max).map(|(a, b)| a.saturating_mul(b)) },
        ),
    }
}
