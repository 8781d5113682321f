//! The part of lowering that deals with repeats.

use super::follow::Follow;
use super::program::{Branch, Choice, Repeat, Seq, Shape, Step};
use super::{Context, Lowering, Parts, Reversed, finish};
use crate::analysis::node::{Count, Kind, Node};
use crate::charset::ByteSet;
use crate::collections::CollectVec;
use crate::error::Error;
use crate::limits;
use crate::syntax::ast::{Back, Direction, Greed};

/// A repeat up to this size is written out, if that spares it the backtracker.
const UNROLL_SIZE: usize = 48;

impl Lowering<'_> {
    pub(super) fn repeat(
        &mut self,
        body: &Node,
        count: Count,
        context: Context,
        out: &mut Reversed,
    ) -> Result<(), Error> {
        let (Count { min, max, greed }, greedy) = (count, count.greed != Greed::Lazy);
        if body.is_nullable() && max.is_none() {
            return self.without_parts(|this| this.nullable_loop(body, count, context, out));
        }
        if body.is_nullable() && context.marked {
            // Each copy needs marks of its own.
            let max = max.unwrap_or(min);
            limits::CODE_STEPS.check((max * body.size).max((max - min) * 64), None)?;
            return self.node(&unroll(body, min, max, greedy), context, out);
        }
        if context.marked {
            // Only the choice to skip it is on an empty path. A star comes back to that choice after each iteration.
            let mark = self.new_mark();
            out.extend(max.is_none().then_some(Step::Pass(mark)));
            self.repeat(body, count, Context::plain(context.follow), out)?;
            out.push(Step::Visit(mark));
            return Ok(());
        }
        let ends_pattern = context.follow.always && self.possessifies();
        match (&body.kind, max) {
            (Kind::Set(set), _) => self.run(set, count, context.follow, out),
            (_, Some(1)) if greedy => self.alt(&[body, &Node::empty()], false, context, out)?,
            (_, Some(1)) => self.alt(&[&Node::empty(), body], false, context, out)?,
            (Kind::Capture { body: inner, .. }, _) if self.possessifies() && self.reads_one_char(inner) => {
                self.run_with_group(body, inner, count, context, out)?
            }
            // In `(\w+)+;` the first iteration takes the whole run, and every other way ends there too or where `;` cannot follow.
            (_, None) if greedy && min <= 1 && self.possessifies() && self.takes_whole_run(body, context.follow) => {
                self.node(&Node::repeat(body.clone(), min, Some(1), greed), context, out)?
            }
            _ if ends_pattern && !greedy => {
                self.node(&Node::repeat(body.clone(), min, Some(min), Greed::Greedy), context, out)?
            }
            _ if ends_pattern
                && (min <= 1 || self.has_one_end(body) || self.follows.before(body, context.follow).always) =>
            {
                self.counted_loop(body, count, context.follow, out)?
            }
            // Once the minimum is in, nothing can fail. The iterations before that have a follow of their own.
            _ if ends_pattern && !body.writes => {
                let parts = vec![
                    Node::repeat(body.clone(), min - 1, Some(min - 1), greed),
                    Node::repeat(body.clone(), 1, max.map(|max| max - (min - 1)), greed),
                ];
                self.node(&Node::concat(parts), context, out)?;
            }
            _ => self.counted_loop(body, count, &context.follow.fallible(), out)?,
        }
        Ok(())
    }

    /// Whether `node` is a class, perhaps behind some small tests as in `(?!ab).`, and matches alike when it is run a second time.
    fn reads_one_char(&self, node: &Node) -> bool {
        let [tests @ .., Node { kind: Kind::Set(set), .. }] = node.items() else { return false };
        let is_plain =
            |test: &Node| matches!(test.kind, Kind::Look(_)) && !test.writes && !self.pattern.has_references();
        (set.bytes == 0 || set.non_ascii.is_empty()) && node.size <= UNROLL_SIZE && tests.iter().all(is_plain)
    }

    /// `(x)+` where `x` reads one character. The group keeps only the last iteration, so the code reads them all without it, and then
    /// steps back to set it.
    fn run_with_group(
        &mut self,
        group: &Node,
        class: &Node,
        count: Count,
        context: Context,
        out: &mut Reversed,
    ) -> Result<(), Error> {
        if count.min == 0 {
            let (some, none) = (Node::repeat(group.clone(), 1, count.max, count.greed), Node::empty());
            return self.alt(
                &if count.greed == Greed::Lazy { [&none, &some] } else { [&some, &none] },
                false,
                context,
                out,
            );
        }
        let mut last = Vec::new();
        self.node(group, Context::plain(&Follow::end()), &mut last)?;
        out.append(&mut last);
        out.push(Step::Back(if class.is_fixed() { Back::Bytes(class.min) } else { Back::Chars(1) }));
        self.repeat(class, count, context, out)
    }

    /// Whether `body` is a greedy run, perhaps as a group that nothing reads, and no member of its class can follow.
    fn takes_whole_run(&self, body: &Node, follow: &Follow) -> bool {
        let [Node { kind: Kind::Repeat { body: set, min: 1, max: None, greed: Greed::Greedy }, .. }] =
            body.flat_items()[..]
        else {
            return false;
        };
        matches!(&set.kind, Kind::Set(set) if !follow.first.admits(set)) && !self.pattern.has_references()
    }

    /// What follows an iteration that may or may not be the last.
    fn after_iteration(&self, body: &Node, follow: &Follow) -> (Follow, Follow) {
        let again = self.follows.before(body, &follow.fallible());
        (again.or(follow).fallible(), again)
    }

    fn counted_loop(&mut self, body: &Node, count: Count, follow: &Follow, out: &mut Reversed) -> Result<(), Error> {
        let (Count { min, max, .. }, greedy) = (count, count.greed != Greed::Lazy);
        let ends_pattern = follow.always && self.possessifies();
        let (after_iteration, again) = self.after_iteration(body, follow);
        let mut steps = Vec::new();
        if ends_pattern || self.has_one_end(body) {
            self.without_parts(|this| this.once(body, &mut steps))?;
        } else {
            self.without_parts(|this| this.node(body, Context::plain(&after_iteration), &mut steps))?;
        }
        let iteration = finish(steps);
        let count_is_forced =
            ends_pattern || max == Some(min) || (!body.is_nullable() && !again.first.overlaps(&follow.first));
        let possessive = self.possessifies() && count_is_forced && iteration.shape == Shape::Inline;
        let plain = match (self.possessifies() && min <= 1 && max.is_none(), possessive) {
            (false, _) => ByteSet::EMPTY,
            (true, true) => self.plain_iterations(body, &after_iteration, ByteSet::EMPTY),
            (true, false) => self.plain_iterations(body, &after_iteration, follow.first.bytes()),
        };
        match max {
            Some(max)
                if self.possessifies()
                    && !possessive
                    && !body.writes
                    && iteration.shape < Shape::Stack
                    && max * body.size <= UNROLL_SIZE =>
            {
                self.node(&unroll(body, min, max, greedy), Context::plain(follow), out)?;
            }
            // The last iteration overwrites every group, so the others need none.
            Some(max)
                if self.possessifies()
                    && !possessive
                    && max == min
                    && iteration.shape < Shape::Stack
                    && max * body.size <= UNROLL_SIZE
                    && self.overwrites_its_groups(body) =>
            {
                let earlier = std::iter::repeat_n(body.without_groups(), max - 1);
                self.node(&Node::concat(earlier.chain([body.clone()]).collect_vec()), Context::plain(follow), out)?;
            }
            _ => {
                let (again, leave) = (again.first.bytes(), follow.first.bytes());
                let step = Step::Repeat(Repeat { body: iteration, min, max, greedy, possessive, again, leave, plain });
                let is_code = possessive || self.parts == Parts::None;
                out.push(if is_code {
                    step
                } else {
                    self.loop_part(&Node::repeat(body.clone(), min, max, count.greed), step, follow)?
                });
            }
        }
        Ok(())
    }

    /// The bytes before which an iteration can only read that one character, as in `(?:\\.|[^"\\])*`, apart from `others`.
    /// In a `str`, they include the non-ASCII bytes if that holds for all such characters, so that a run needs no decoding.
    fn plain_iterations(&self, body: &Node, after: &Follow, others: ByteSet) -> ByteSet {
        let branches =
            if let Kind::Alt { branches, .. } = &body.kind { &branches[..] } else { std::slice::from_ref(body) };
        let one_byte = |branch: &Node| {
            let [tests @ .., Node { kind: Kind::Set(set), .. }] = branch.items() else { return None };
            let non_ascii =
                if set.non_ascii.is_all() && !self.options.bytes { ByteSet::NON_ASCII } else { ByteSet::EMPTY };
            tests.iter().try_fold(set.single_bytes() | non_ascii, |bytes, test| match &test.kind {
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
        let rivals = branches.iter().enumerate().filter(|&(index, _)| index != chosen);
        let plain =
            rivals.fold(bytes & !others, |bytes, (_, rival)| bytes & !self.follows.before(rival, after).first.bytes());
        if self.options.bytes || ByteSet::NON_ASCII.is_within(plain) { plain } else { plain & !ByteSet::NON_ASCII }
    }

    /// `x{min,}` where `x` can match nothing, in the NFA's shape: `x{min-1}x+`, or `(?:x+)?`.
    fn nullable_loop(&mut self, body: &Node, count: Count, context: Context, out: &mut Reversed) -> Result<(), Error> {
        let (min, greedy) = (count.min, count.greed != Greed::Lazy);
        let (after_iteration, again) = self.after_iteration(body, context.follow);
        let (again, leave) = (again.first.bytes(), context.follow.first.bytes());
        let first_mark = self.marks;
        let mut iteration = vec![Step::Visit(self.new_mark())];
        self.node(body, Context { follow: &after_iteration, marked: true }, &mut iteration)?;
        let plus = Step::Repeat(Repeat {
            body: finish(iteration),
            min: 1,
            max: None,
            greedy,
            possessive: false,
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
            out.push(Step::Choice(Choice { branches, possessive: false, disjoint: false, dispatch: Vec::new() }));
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
                Context { follow: &after_iteration, ..context },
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
    Node::concat(std::iter::repeat_n(body.clone(), min).chain([optional]).collect_vec())
}
