//! JavaScript's loops, rewritten as ordinary ones. Every engine can then run them, at its usual speed.
//!
//! ECMAScript's RepeatMatcher differs from our loops in two ways. Each iteration starts with its groups unset, so the body
//! gets a `Clear` in front. And an iteration beyond the minimum fails if it reads nothing. For that, the body is split
//! into alternatives that are either always empty or never empty, and the optional iterations keep only the latter:
//! `(?:a?)+` becomes `a?a*`.
//!
//! Invariant: the alternatives, in order, match what the body matches and in the same order of preference.

use super::facts::always_set;
use super::node::{Kind, Node};
use crate::collections::CollectVec;
use crate::error::{Error, Span};
use crate::limits;
use crate::syntax::ast::Greed;

pub fn rewrite(mut body: Node, min: usize, max: Option<usize>, greed: Greed, span: Span) -> Result<Node, Error> {
    // A group that every iteration sets is overwritten before anything can read it.
    let always = always_set(&body);
    let stale: Vec<usize> = body.groups().into_iter().filter(|group| !always.contains(group)).collect_vec();
    if !stale.is_empty() && max.is_none_or(|max| max > 1) {
        body = Node::concat(vec![Node::new(Kind::Clear(stale)), body]);
    }
    if !body.is_nullable() || max == Some(min) {
        return Ok(Node::repeat(body, min, max, greed));
    }
    let mut splitter = Splitter { nodes: 0, span };
    let reading: Vec<Node> = splitter.ways(&body)?.into_iter().filter(|way| !way.is_nullable()).collect_vec();
    let more = (!reading.is_empty()).then(|| Node::repeat(Node::alt(reading), 0, max.map(|max| max - min), greed));
    Ok(Node::concat([Node::repeat(body, min, Some(min), greed)].into_iter().chain(more).collect_vec()))
}

/// Joins neighbouring alternatives that are all empty or all not, which keeps their number small.
fn merged(ways: &[Node]) -> Vec<Node> {
    ways.chunk_by(|a, b| a.is_nullable() == b.is_nullable()).map(|alike| Node::alt(alike.to_vec())).collect_vec()
}

struct Splitter {
    /// Those made so far. Nested loops multiply them.
    nodes: usize,
    span: Span,
}

impl Splitter {
    /// The branches of an alternation that equals `node`. Each that is nullable reads nothing at all.
    fn ways(&mut self, node: &Node) -> Result<Vec<Node>, Error> {
        if !node.is_nullable() || node.max == Some(0) {
            return Ok(vec![node.clone()]);
        }
        let ways = match &node.kind {
            Kind::Capture { group, body } => self
                .ways(body)?
                .into_iter()
                .map(|way| Node::new(Kind::Capture { group: *group, body: Box::new(way) }))
                .collect_vec(),
            Kind::Alt { branches, .. } => {
                branches.iter().map(|branch| self.ways(branch)).collect::<Result<Vec<_>, _>>()?.concat()
            }
            Kind::Concat(items) => self.sequence(items)?,
            // What is left of an inner loop has either a fixed count or a body that reads.
            Kind::Repeat { body, min, .. } if body.is_nullable() => {
                self.charge(min.saturating_mul(body.count()))?;
                self.sequence(&vec![(**body).clone(); *min])?
            }
            Kind::Repeat { body, max, greed, .. } => {
                let some = Node::repeat((**body).clone(), 1, *max, *greed);
                if *greed == Greed::Lazy { vec![Node::empty(), some] } else { vec![some, Node::empty()] }
            }
            Kind::Backref { group, fold, held } => Node::backreference_or_nothing(*group, *fold, *held),
            _ => return Err(Error::new(self.span, "this loop's body can be empty, and has a call that is recursive")),
        };
        Ok(merged(&ways))
    }

    fn sequence(&mut self, items: &[Node]) -> Result<Vec<Node>, Error> {
        let mut later = vec![Node::empty()];
        for (index, item) in items.iter().enumerate().rev() {
            let mut ways = Vec::new();
            for way in self.ways(item)? {
                let rests =
                    if way.is_nullable() { later.clone() } else { vec![Node::concat(items[index + 1..].to_vec())] };
                ways.extend(rests.into_iter().map(|rest| Node::concat(vec![way.clone(), rest])));
            }
            self.charge(ways.iter().map(Node::count).sum())?;
            later = merged(&ways);
        }
        Ok(later)
    }

    fn charge(&mut self, nodes: usize) -> Result<(), Error> {
        self.nodes = self.nodes.saturating_add(nodes);
        limits::EMPTY_ITERATIONS.check(self.nodes, Some(self.span))
    }
}
