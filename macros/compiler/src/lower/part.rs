//! *Parts* of a large pattern that run as bytecode, so that the rest can be direct code that builds quickly.
//!
//! A log format is mostly plain fields, around a few parts of two kinds. One is a large alternation that seldom matches, such as an
//! IPv6 address. The other is a loop that may have to give back, such as the labels of a host name, which would put the whole
//! pattern on the backtracker's stack. Direct code asks the interpreter for each way to match a part in turn, in order of priority,
//! and tries the rest of the pattern after it. That is just what backtracking would do, so no answer changes.
//!
//! Two things keep the interpreter off the common path. An alternation gets a cheap test that every match of it passes. A greedy loop
//! gets code for its first way, which is nearly always the right one.

use super::bytecode;
use super::follow::Follow;
use super::program::{self, OutlineTest, Part, Retry, Run, Seq, Shape, Step};
use super::{Context, Lowering, Parts, Reversed, finish};
use crate::analysis::node::{Kind, Node};
use crate::automata::dfa::{self, Goal, Request, Rule};
use crate::charset::CharSet;
use crate::error::Error;
use crate::syntax::ast::Greed;

/// A pattern of this weight has parts.
const LARGE_PATTERN: usize = 40;
/// An alternation of this weight is a part if a cheap test can rule it out, and one of the second weight in any case.
const LARGE_ALTERNATION: usize = 150;
const HUGE_ALTERNATION: usize = 700;
/// With fewer, the branches are likely to be whole formats that each matter.
const MANY_BRANCHES: usize = 6;
/// The most bytes that such a test reads, and the most steps that its DFA takes to build.
const LONGEST_TEST: usize = 256;
const TEST_BUDGET: usize = 400_000;

/// About the steps that `node` takes as code.
fn weight(node: &Node) -> usize {
    let is_literal = |node: &Node| matches!(&node.kind, Kind::Set(set) if set.ascii.count_ones() <= 1);
    match &node.kind {
        Kind::Concat(items) => items.chunk_by(|a, b| is_literal(a) && is_literal(b)).map(|run| weight(&run[0])).sum(),
        Kind::Repeat { body, .. } if matches!(body.kind, Kind::Set(_)) => 1,
        _ => {
            let mut sum = 1;
            node.for_each_child(&mut |child| sum += weight(child));
            sum
        }
    }
}

impl Parts {
    pub fn of(root: &Node) -> Parts {
        if weight(root) >= LARGE_PATTERN { Parts::Large } else { Parts::None }
    }
}

impl Lowering<'_> {
    /// Runs `lower` for the inside of a loop or of a part. There, slots hold earlier values, which a part would not give back.
    pub(super) fn without_parts<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let parts = std::mem::replace(&mut self.parts, Parts::None);
        let lowered = lower(self);
        self.parts = parts;
        lowered
    }

    /// Adds the alternation `node` as a part, if it should be one.
    pub(super) fn cold_part(&mut self, node: &Node, context: Context, out: &mut Reversed) -> Result<bool, Error> {
        let Kind::Alt { branches, .. } = &node.kind else { return Ok(false) };
        let own = if self.parts == Parts::Large && branches.len() >= MANY_BRANCHES { weight(node) } else { 0 };
        if context.marked || (own < LARGE_ALTERNATION && self.parts != Parts::All) {
            return Ok(false);
        }
        let test = outline_test(node);
        // What a search starts with is not cold.
        let is_first = self.pattern.root.flat_items().first().is_some_and(|&first| std::ptr::eq(first, node));
        if test.is_none() && (own < HUGE_ALTERNATION || is_first) && self.parts != Parts::All {
            return Ok(false);
        }
        let mut steps = Vec::new();
        self.without_parts(|this| this.node(node, context, &mut steps))?;
        let program = finish(steps);
        if !self.can_be_part(node, &program) {
            return Ok(false);
        }
        out.push(part(program, None, test, context.follow));
        Ok(true)
    }

    /// `step`, which is the loop `node` and needs a stack, as a part if it can be one.
    pub(super) fn loop_part(&mut self, node: &Node, step: Step, follow: &Follow) -> Result<Step, Error> {
        let mut program = Seq::new(vec![step]);
        if !self.can_be_part(node, &program) {
            return Ok(program.steps.remove(0));
        }
        let Kind::Repeat { body, min, greed: Greed::Greedy, .. } = &node.kind else {
            return Ok(part(program, None, None, follow));
        };
        let mut first = self.without_parts(|this| this.seq(node, Context::plain(&Follow::end())))?;
        if first.shape > Shape::Once && *min <= 1 && !body.is_nullable() {
            // The loop's first way has one iteration, if no other can start after it. An empty one could start anywhere.
            let again = Node::set(CharSet::raw(self.follows.first(body).bytes()));
            let mut steps = Vec::new();
            self.node(&Node::look_ahead(again, true), Context::plain(&Follow::end()), &mut steps)?;
            self.once(body, &mut steps)?;
            first = finish(steps);
        }
        Ok(part(program, Some(first).filter(|first| first.shape <= Shape::Once), None, follow))
    }

    /// Bytecode has no atomic groups. Where its stack can overflow, the fallback has to finish the search. Without a heap there may
    /// be none, which is only acceptable if code would need a heap for this part too.
    fn can_be_part(&self, node: &Node, program: &Seq) -> bool {
        let needs_heap_anyway = || program.shape == Shape::Stack && program::most_frames(program).is_none();
        !node.any(&|node| matches!(node.kind, Kind::Atomic(_)))
            && bytecode::can_express(program)
            && (self.pattern.irregular.is_none() || bytecode::fits_stack(program) || needs_heap_anyway())
    }
}

fn part(mut program: Seq, first: Option<Seq>, test: Option<OutlineTest>, follow: &Follow) -> Step {
    // The interpreter need not stop at a way that the rest cannot follow.
    let others = !follow.first.bytes();
    if !others.is_empty() {
        let other = Run::new(CharSet::raw(others), 1, Some(1), Retry::Never);
        let body = Seq::new(vec![Step::Run(other)]);
        program.steps.push(Step::Sub { kind: program::SubKind::NegatedLook, body, shape: Shape::Inline });
    }
    Step::Part(Box::new(Part { program, first, test, is_last: follow.always }))
}

fn is_delimiter(set: &CharSet) -> bool {
    set.is_ascii() && set.single_bytes().iter().all(|byte| !byte.is_ascii_alphanumeric())
}

fn has_delimiter(node: &Node) -> bool {
    node.any(&|node| matches!(&node.kind, Kind::Set(set) if is_delimiter(set)))
}

/// Whether every match of `node` has a delimiter.
fn needs_delimiter(node: &Node) -> bool {
    match &node.kind {
        Kind::Set(set) => is_delimiter(set),
        Kind::Capture { body, .. } | Kind::Repeat { body, min: 1.., .. } => needs_delimiter(body),
        Kind::Concat(items) => items.iter().any(needs_delimiter),
        Kind::Alt { branches, .. } => branches.iter().all(needs_delimiter),
        _ => false,
    }
}

/// A pattern that matches all that `node` does. It keeps only the delimiters exactly, and so has a small DFA: what stands between
/// them becomes any run of its bytes. For an IPv6 address, it still needs `::` or six colons, which a time of day does not have.
fn outline(node: &Node) -> Node {
    match &node.kind {
        _ if node.max == Some(0) => Node::empty(),
        Kind::Set(set) if is_delimiter(set) => node.clone(),
        _ if !has_delimiter(node) => {
            Node::repeat(Node::set(CharSet::raw(node.bytes())), node.min.min(1), None, Greed::Greedy)
        }
        Kind::Capture { body, .. } => outline(body),
        Kind::Repeat { body, min, max, .. } => Node::repeat(outline(body), *min, *max, Greed::Greedy),
        _ => node.map_children(&mut outline),
    }
}

/// A DFA that reaches a match wherever `node` does, if that is likely to rule out most offsets.
fn outline_test(node: &Node) -> Option<OutlineTest> {
    let max = node.max.filter(|&max| max <= LONGEST_TEST && needs_delimiter(node))?;
    let dfa =
        dfa::build(&[Rule { node: &outline(node), slots: 0 }], Request::new(Goal::First, true, TEST_BUDGET)).ok()?;
    Some(OutlineTest { dfa, max })
}
