//! Nodes to a program, with *auto-possessification*: a choice that cannot matter later is not kept for backtracking.
//!
//! The pass goes from right to left, so that it knows each node's `Follow`. In `(?:cat|dog)\d+,` the digits are possessive
//! because a comma follows, and the alternation is because its branches start differently. What is left has no choice at all,
//! and becomes straight-line code.
//!
//! Invariant: a choice is made possessive only if, once it has matched, none of its other ways could lead to a match.

use std::borrow::Cow;
use std::rc::Rc;

use super::follow::{First, Follow, Follows, has_one_end};
use super::program::{Branch, Choice, Retry, Run, Seq, Shape, Step, SubKind, choice_points};
use super::{Context, Lowering, Parts, Reversed, Style, finish, lookahead, reverse};
use crate::analysis::node::{Count, Kind, Look, Node};
use crate::analysis::{Edge, Pattern, always_set};
use crate::automata::trie;
use crate::charset::{ByteSet, CharSet, unicode};
use crate::collections::{CollectVec, Map};
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::prefilter::dispatch;
use crate::syntax::ast::{Assertion, Greed, Word};

impl<'p> Lowering<'p> {
    pub fn new(pattern: &'p Pattern, options: &'p Options, style: Style) -> Lowering<'p> {
        let mut follows = Follows::default();
        if pattern.has_references() && pattern.routines.is_empty() {
            follows.learn_groups(&pattern.root, &|group| pattern.groups[group].referenced);
        }
        Lowering { pattern, parts: Parts::None, options, follows, style, marks: 0, work: 0, tries: Map::default() }
    }

    /// The program for `node` with nothing after it.
    pub fn whole(&mut self, node: &Node) -> Result<Seq, Error> {
        self.work = 0;
        let mut seq = self.seq(node, Context::plain(&Follow::end()))?;
        if !self.pattern.routines.is_empty() {
            let anything = Follow::end().fallible();
            let routines = self.pattern.routines.iter().map(|routine| self.seq(routine, Context::plain(&anything)));
            seq.steps.push(Step::Routines(routines.collect::<Result<_, _>>()?));
            seq = Seq::new(seq.steps);
        } else if self.possessifies() && (self.options.has_fields || self.pattern.is_anchored(Edge::Start)) {
            seq = lookahead::possessify(seq);
        }
        // Automata can run such a pattern alone, so it is better to stop where a build would only be slow.
        let share = if self.pattern.irregular.is_none() { 4 } else { 1 };
        limits::CODE_STEPS.check(seq.size * share.min(2), None)?;
        limits::CHOICE_POINTS.check(choice_points(&seq, false) * share, None)?;
        Ok(seq)
    }

    pub(super) fn seq(&mut self, node: &Node, context: Context) -> Result<Seq, Error> {
        let mut steps = Vec::new();
        self.node(node, context, &mut steps)?;
        Ok(finish(steps))
    }

    pub(super) fn node(&mut self, node: &Node, context: Context, out: &mut Reversed) -> Result<(), Error> {
        let context = Context { marked: context.marked && node.is_nullable(), ..context };
        match &node.kind {
            Kind::Set(set) if push_literal(set, out) => return Ok(()),
            Kind::Set(set) => self.run(set, Count { min: 1, max: Some(1), greed: Greed::Greedy }, context.follow, out),
            Kind::Strings(set) => {
                let possessive = self.possessifies()
                    && (context.follow.always || (set.longest_first && !context.follow.first.admits(&set.extensions)));
                let trie = self.tries.or_insert_with(Rc::as_ptr(set), |_| Rc::new(trie::build(set))).clone();
                out.push(Step::Strings { set: set.clone(), trie, possessive });
            }
            Kind::Assert(assertion) => out.push(Step::Assert(*assertion)),
            Kind::Look(look) => out.push(self.look(look)?),
            Kind::Keep => out.push(Step::Save(0)),
            Kind::Capture { group, body } => {
                let deferred = self.pattern.groups[*group].self_referenced;
                out.push(if deferred { Step::Close(*group) } else { Step::Save(2 * group + 1) });
                self.node(body, context, out)?;
                out.push(if deferred { Step::Open(*group) } else { Step::Save(2 * group) });
            }
            Kind::Concat(items) => self.concat(items, context, out)?,
            Kind::Alt { .. } if self.cold_part(node, context, out)? => {}
            Kind::Alt { .. } if !context.follow.always && !context.marked && self.has_one_end(node) => {
                self.once(node, out)?
            }
            Kind::Alt { branches, exclusive } => self.alt(&branches.iter().collect_vec(), *exclusive, context, out)?,
            Kind::Repeat { body, min, max, greed } => {
                self.repeat(body, Count { min: *min, max: *max, greed: *greed }, context, out)?
            }
            Kind::Atomic(body) => self.once(body, out)?,
            Kind::Backref { group, fold, .. } => out.push(Step::Backref { group: *group, fold: *fold, max: node.max }),
            Kind::IsSet { group, content, wanted } => {
                out.push(Step::IsSet { group: *group, content: *content, wanted: *wanted })
            }
            Kind::Clear(groups) => {
                out.push(Step::Clear(groups.iter().flat_map(|group| [2 * group, 2 * group + 1]).collect_vec()))
            }
            Kind::Call(routine) => out.push(Step::Call(routine.index)),
        }
        self.work += 1;
        limits::CODE_STEPS.check(self.work / 8, None)
    }

    fn concat(&mut self, items: &[Node], context: Context, out: &mut Reversed) -> Result<(), Error> {
        let mut follow = context.follow.clone();

        for item in merge_runs(items, context.marked).iter().rev() {
            self.node(item, Context { follow: &follow, ..context }, out)?;
            follow = self.follows.before(item, &follow);
        }
        Ok(())
    }

    pub(super) fn run(&self, set: &CharSet, count: Count, follow: &Follow, out: &mut Reversed) {
        let Count { min, mut max, greed } = count;
        if greed == Greed::Lazy && follow.always && self.possessifies() {
            max = Some(min);
        }
        // A reference could tell that a group has read less.
        let is_absorbed = greed == Greed::Greedy && !self.pattern.has_references() && follow.does_without(set);
        let stops_only_at_end = !follow.first.admits(set) || (min > 0 && follow.fails_inside(set)) || is_absorbed;
        let retry = match greed {
            _ if max == Some(min) || (self.possessifies() && (follow.always || stops_only_at_end)) => Retry::Never,
            Greed::Possessive => Retry::Never,
            Greed::Greedy => Retry::Shorter(follow.first.bytes()),
            Greed::Lazy => Retry::Longer(follow.first.excluded_from(set)),
        };
        // A whole run of word characters ends at a word boundary.
        if let (Retry::Never, 1.., None, Some(Step::Assert(Assertion::Word { kind: Word::Boundary, unicode }))) =
            (&retry, min, max, out.last())
        {
            if *set == unicode::word(*unicode) {
                out.pop();
            }
        }
        out.push(Step::Run(Run::new(set.clone(), min, max, retry)));
    }

    /// Whether only the first way to match `node` can matter, because all ways end at one offset.
    pub(super) fn has_one_end(&self, node: &Node) -> bool {
        let is_read =
            |node: &Node| matches!(node.kind, Kind::Capture { group, .. } if self.pattern.groups[group].referenced);
        self.possessifies()
            && has_one_end(node)
            && !(node.writes && node.any(&is_read))
            && !node.any(&|node| matches!(node.kind, Kind::Call(_)))
    }

    /// Whether each match of `node` sets all groups inside it, and nothing else can tell what they held before.
    pub(super) fn overwrites_its_groups(&self, node: &Node) -> bool {
        let always = always_set(node);
        !self.pattern.reads_slots()
            && !node.any(&|node| matches!(node.kind, Kind::Capture { group, .. } if !always.contains(&group)))
    }

    /// `node`, matched only in the first way that works.
    pub(super) fn once(&mut self, node: &Node, out: &mut Reversed) -> Result<(), Error> {
        let mut body = self.seq(node, Context::plain(&Follow::end()))?;
        // The backtracker keeps open any choice that is not inline, so the rest needs a group around it.
        if body.shape == Shape::Inline {
            reverse(&mut body.steps);
            out.append(&mut body.steps);
        } else {
            out.push(self.sub(SubKind::Atomic, body));
        }
        Ok(())
    }

    pub(super) fn possessifies(&self) -> bool {
        self.style != Style::Open
    }

    fn sub(&self, kind: SubKind, body: Seq) -> Step {
        let shape = match body.shape {
            _ if !self.possessifies() => Shape::Stack,
            Shape::Stack if self.style != Style::Guarded => Shape::Stack,
            Shape::Retry | Shape::Stack if body.slots.is_empty() => Shape::Inline,
            Shape::Retry | Shape::Stack => Shape::Once,
            shape => shape,
        };
        Step::Sub { kind, body, shape }
    }

    fn look(&mut self, look: &Look) -> Result<Step, Error> {
        let mut branches = Vec::new();
        for (back, body) in &look.branches {
            let mut steps = Vec::new();
            self.without_parts(|this| this.node(&nearest_first(body), Context::plain(&Follow::end()), &mut steps))?;
            steps.extend(back.iter().rev().map(|&back| Step::Back(back)));
            branches.push(Branch { seq: finish(steps), guard: ByteSet::ALL });
        }
        let possessive = self.possessifies() && branches.iter().all(|branch| branch.seq.shape <= Shape::Once);
        let body = if branches.len() == 1 {
            branches.remove(0).seq
        } else {
            Seq::new(vec![Step::Choice(Choice { branches, possessive, disjoint: false, dispatch: Vec::new() })])
        };
        Ok(self.sub(if look.negated { SubKind::NegatedLook } else { SubKind::Look }, body))
    }

    pub(super) fn alt(
        &mut self,
        nodes: &[&Node],
        exclusive: bool,
        context: Context,
        out: &mut Reversed,
    ) -> Result<(), Error> {
        let mut branches = Vec::new();
        let mut later = First::default();
        let mut disjoint = true;
        for node in nodes.iter().rev() {
            let first = self.follows.before(node, context.follow).first;
            disjoint = disjoint
                && !if node.is_nullable() { self.follows.first(node).overlaps(&later) } else { first.overlaps(&later) };
            branches.push(Branch { seq: self.seq(node, context)?, guard: first.bytes() });
            if disjoint {
                later = later.union(&first);
            }
        }
        branches.reverse();
        let possessive = self.possessifies()
            && (context.follow.always || disjoint || exclusive)
            && branches.iter().all(|branch| branch.seq.shape <= Shape::Once);

        let dispatch = if self.options.small || disjoint { Vec::new() } else { dispatch(nodes) };
        out.push(Step::Choice(Choice { branches, possessive, disjoint, dispatch }));
        if context.marked {
            out.push(Step::Visit(self.new_mark()));
        }
        Ok(())
    }

    pub(super) fn new_mark(&mut self) -> usize {
        self.marks += 1;
        self.marks - 1
    }
}

/// Where only whether `body` matches is asked, `.*x` may as well stop at the first `x`.
fn nearest_first(body: &Node) -> Cow<'_, Node> {
    match body.items() {
        [Node { kind: Kind::Repeat { body: set, min, max: None, greed: Greed::Greedy }, .. }, rest @ ..]
            if !body.writes && matches!(set.kind, Kind::Set(_)) =>
        {
            Cow::Owned(Node::concat([&[Node::repeat((**set).clone(), *min, None, Greed::Lazy)], rest].concat()))
        }
        _ => Cow::Borrowed(body),
    }
}

/// Adds a set of one member to the literal that follows it. Literals are reversed until `finish`.
fn push_literal(set: &CharSet, out: &mut Reversed) -> bool {
    let mut bytes = Vec::new();
    if !set.push_only_member(&mut bytes) {
        return false;
    }
    bytes.reverse();
    match out.last_mut() {
        Some(Step::Literal(later)) => later.append(&mut bytes),
        _ => out.push(Step::Literal(bytes)),
    }
    true
}

/// `\d\d?\d*` to `\d+`, which has fewer ways to fail.
fn merge_runs(items: &[Node], marked: bool) -> Vec<Cow<'_, Node>> {
    fn as_run(node: &Node) -> Option<(&Node, &CharSet, usize, Option<usize>)> {
        match &node.kind {
            Kind::Set(set) if set.ascii.count_ones() != 1 => Some((node, set, 1, Some(1))),
            Kind::Repeat { body, min, max, greed: Greed::Greedy } => match &body.kind {
                Kind::Set(set) => Some((body, set, *min, *max)),
                _ => None,
            },
            _ => None,
        }
    }
    let mut merged: Vec<Cow<Node>> = Vec::with_capacity(items.len());
    for item in items {
        match (as_run(item), merged.last().and_then(|last| as_run(last))) {
            (Some((body, set, min, max)), Some((_, last, last_min, last_max))) if !marked && set == last => {
                merged.pop();
                merged.push(Cow::Owned(Node::repeat(
                    body.clone(),
                    last_min + min,
                    last_max.zip(max).map(|(a, b)| a + b),
                    Greed::Greedy,
                )));
            }
            _ => merged.push(Cow::Borrowed(item)),
        }
    }
    merged
}
