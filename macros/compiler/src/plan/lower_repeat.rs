//! The part of lowering that deals with repeats.

use super::follow::Follow;
use super::lower::{Context, Lowering, Reversed, finish};
use super::program::{Branch, Choice, Repeat, Seq, Shape, Step};
use crate::analysis::node::{Kind, Node};
use crate::error::Error;
use crate::limits;
use crate::set::ByteSet;
use crate::syntax::ast::{Direction, Greed};

/// A repeat up to this size is written out, if that spares it the backtracker.
const UNROLL_SIZE: usize = 48;

impl Lowering<'_> {
    pub(super) fn repeat(
        &mut self,
        body: &Node,
        min: usize,
        max: Option<usize>,
        greed: Greed,
        context: Context,
        out: &mut Reversed,
    ) -> Result<(), Error> {
        let greedy = greed != Greed::Lazy;
        if body.is_nullable() && max.is_none() {
            return self.nullable_loop(body, min, greedy, context, out);
        }
        if body.is_nullable() && context.marked {
            // Each copy needs marks of its own.
            let max = max.unwrap_or(min);
            limits::CODE_STEPS.check((max * body.size).max((max - min) * 64), None)?;
            return self.node(&unroll(body, min, max, greedy), context, out);
        }
        if context.marked {
            // Only the choice to skip it is on an empty path. A star comes back to that choice after each turn.
            let mark = self.new_mark();
            out.extend(max.is_none().then_some(Step::Pass(mark)));
            self.repeat(body, min, max, greed, Context::plain(context.follow), out)?;
            out.push(Step::Visit(mark));
            return Ok(());
        }
        let ends_pattern = context.follow.always && self.commits();
        match (&body.kind, max) {
            (Kind::Set(set), _) => self.run(set, min, max, greed, context.follow, out),
            (_, Some(1)) if greedy => self.alt(&[body, &Node::empty()], false, context, out)?,
            (_, Some(1)) => self.alt(&[&Node::empty(), body], false, context, out)?,
            _ if ends_pattern && !greedy => {
                self.node(&Node::repeat(body.clone(), min, Some(min), Greed::Greedy), context, out)?
            }
            _ if ends_pattern
                && (min <= 1 || self.has_one_end(body) || self.follows.before(body, context.follow).always) =>
            {
                self.counted_loop(body, min, max, greedy, context.follow, out)?
            }
            // Once the minimum is in, nothing can fail. The turns before that have a follow of their own.
            _ if ends_pattern && !body.writes => {
                let parts = vec![
                    Node::repeat(body.clone(), min - 1, Some(min - 1), greed),
                    Node::repeat(body.clone(), 1, max.map(|max| max - (min - 1)), greed),
                ];
                self.node(&Node::concat(parts), context, out)?;
            }
            _ => self.counted_loop(body, min, max, greedy, &context.follow.fallible(), out)?,
        }
        Ok(())
    }

    /// What follows a turn that may or may not be the last.
    fn after_turn(&self, body: &Node, follow: &Follow) -> (Follow, Follow) {
        let again = self.follows.before(body, &follow.fallible());
        (again.or(follow).fallible(), again)
    }

    fn counted_loop(
        &mut self,
        body: &Node,
        min: usize,
        max: Option<usize>,
        greedy: bool,
        follow: &Follow,
        out: &mut Reversed,
    ) -> Result<(), Error> {
        let ends_pattern = follow.always && self.commits();
        let (after_turn, again) = self.after_turn(body, follow);
        let mut steps = Vec::new();
        if ends_pattern || self.has_one_end(body) {
            self.once(body, &mut steps)?;
        } else {
            self.node(body, Context::plain(&after_turn), &mut steps)?;
        }
        let turn = finish(steps);
        let count_is_forced =
            ends_pattern || max == Some(min) || (!body.is_nullable() && !again.first.overlaps(&follow.first));
        let commit = self.commits() && count_is_forced && turn.shape == Shape::Inline;
        let plain = match (self.commits() && min <= 1 && max.is_none(), commit) {
            (false, _) => ByteSet::EMPTY,
            (true, true) => self.plain_turns(body, &after_turn),
            (true, false) => self.plain_turns(body, &after_turn) & !follow.first.bytes(),
        };
        match max {
            Some(max)
                if self.commits()
                    && !commit
                    && !body.writes
                    && turn.shape < Shape::Stack
                    && max * body.size <= UNROLL_SIZE =>
            {
                self.node(&unroll(body, min, max, greedy), Context::plain(follow), out)?;
            }
            // The last turn overwrites every group, so the others need none.
            Some(max)
                if self.commits()
                    && !commit
                    && max == min
                    && turn.shape < Shape::Stack
                    && max * body.size <= UNROLL_SIZE
                    && self.overwrites_its_groups(body) =>
            {
                let earlier = std::iter::repeat_n(body.without_groups(), max - 1);
                self.node(&Node::concat(earlier.chain([body.clone()]).collect()), Context::plain(follow), out)?;
            }
            _ => out.push(Step::Repeat(Repeat {
                body: turn,
                min,
                max,
                greedy,
                commit,
                again: again.first.bytes(),
                leave: follow.first.bytes(),
                plain,
            })),
        }
        Ok(())
    }

    /// The bytes before which a turn can only read that one byte, as in `(?:\\.|[^"\\])*`.
    fn plain_turns(&self, body: &Node, after: &Follow) -> ByteSet {
        let branches =
            if let Kind::Alt { branches, .. } = &body.kind { &branches[..] } else { std::slice::from_ref(body) };
        let one_byte = |branch: &Node| {
            let [tests @ .., Node { kind: Kind::Set(set), .. }] = branch.items() else { return None };
            tests.iter().try_fold(set.single_bytes(), |bytes, test| match &test.kind {
                Kind::Look(look) if look.negated && look.direction == Direction::Ahead => {
                    Some(bytes & !self.follows.first(&look.branches[0].1).bytes())
                }
                _ => None,
            })
        };
        let candidates = branches.iter().enumerate().filter_map(|(index, branch)| Some((index, one_byte(branch)?)));
        let Some((chosen, bytes)) = candidates.max_by_key(|candidate| candidate.1.count()) else {
            return ByteSet::EMPTY;
        };
        let others = branches.iter().enumerate().filter(|&(index, _)| index != chosen);
        others.fold(bytes, |bytes, (_, other)| bytes & !self.follows.before(other, after).first.bytes())
    }

    /// `x{min,}` where `x` can match nothing, in the NFA's shape: `x{min-1}x+`, or `(?:x+)?`.
    fn nullable_loop(
        &mut self,
        body: &Node,
        min: usize,
        greedy: bool,
        context: Context,
        out: &mut Reversed,
    ) -> Result<(), Error> {
        let (after_turn, again) = self.after_turn(body, context.follow);
        let (again, leave) = (again.first.bytes(), context.follow.first.bytes());
        let first_mark = self.marks;
        let mut turn = vec![Step::Visit(self.new_mark())];
        self.node(body, Context { follow: &after_turn, marked: true }, &mut turn)?;
        let plus = Step::Repeat(Repeat {
            body: finish(turn),
            min: 1,
            max: None,
            greedy,
            commit: false,
            again,
            leave,
            plain: ByteSet::EMPTY,
        });
        if min == 0 {
            let mut branches = vec![
                Branch { seq: Seq::new(vec![plus]), guard: again },
                Branch { seq: Seq::new(Vec::new()), guard: leave },
            ];
            if !greedy {
                branches.reverse();
            }
            out.push(Step::Choice(Choice { branches, commit: false, disjoint: false, dispatch: Vec::new() }));
            out.extend(context.marked.then(|| Step::Visit(self.new_mark())));
        } else {
            out.push(plus);
        }
        if !context.marked {
            out.push(Step::Forget(first_mark, self.marks));
        }
        if min > 1 {
            self.node(
                &Node::repeat(body.clone(), min - 1, Some(min - 1), Greed::Greedy),
                Context { follow: &after_turn, ..context },
                out,
            )?;
        }
        Ok(())
    }
}

/// `x{1,3}` as `x(?:x(?:x|)|)`.
fn unroll(body: &Node, min: usize, max: usize, greedy: bool) -> Node {
    let optional = (min..max).fold(Node::empty(), |rest, _| {
        let more = Node::concat(vec![body.clone(), rest]);
        Node::alt(if greedy { vec![more, Node::empty()] } else { vec![Node::empty(), more] })
    });
    Node::concat(std::iter::repeat_n(body.clone(), min).chain([optional]).collect())
}
