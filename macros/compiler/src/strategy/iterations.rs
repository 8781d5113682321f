//! Going through the iterations of a repeat after a match, for a list.
//!
//! The match gives the bounds of the repeat. From its start, the body is matched again and again as a pattern of its own, which takes
//! linear time and keeps no history in any engine. That pattern cannot see what follows the repeat, so the build has to prove that its
//! preferred match is the one that the whole match took. Any of three facts does:
//!
//! - Nothing after an iteration can fail, so the match never came back to it.
//! - The next character decides each choice in the body, as in `(\d+)(?:,|$)`. Then only one way can lead to a match.
//! - That holds once each run is made to keep what it takes, as in `(\d+),?`, and a DFA shows that the rest of the pattern matches after
//!   that way wherever it does after any. That way is the preferred one, so the match took it.

use super::tables::DFA_BUDGET;
use super::{Plan, Role, Time};
use crate::analysis::node::{Kind, Node};
use crate::analysis::{self, Pattern};
use crate::automata::dfa::{self, Goal, Request, Rule};
use crate::charset::CharSet;
use crate::error::Error;
use crate::lower::follow::{First, Follow, Follows, has_one_end};
use crate::options::Options;
use crate::syntax::ast::{self, Assertion, Condition, Greed, Parsed};
use crate::syntax::lists::Repeat;

/// The most counts of remaining iterations that each get a proof.
const MOST_PROOFS: usize = 16;

/// The pattern for one iteration of `repeat`, which stands in `whole`.
pub fn plan(repeat: &Repeat, parsed: &Parsed, whole: &Pattern, options: &Options) -> Result<(Pattern, Plan), Error> {
    let refusal = |cause: &str| {
        Error::new(repeat.body.span, format!("a list cannot tell the iterations of this repeat apart: {cause}")).help(
            "put one group around the repeat and write `#[regex(split = …)]`, or make the repeat possessive, as in `(?:…)++`",
        )
    };
    let needs_context = |kind: &ast::Kind| {
        use ast::Kind::{Assert, Backref, Conditional, Keep, Recurse};
        matches!(kind, Backref { .. } | Recurse(_) | Keep | Assert(Assertion::Origin))
            || matches!(kind, Conditional { condition: Condition::Group(..), .. })
    };
    if repeat.body.find(&needs_context).is_some() {
        let help = "put one group around the repeat, and write `#[regex(split = …)]`";
        return Err(refusal(r"it has a reference, recursion, `\K` or `\G`").help(help));
    }
    let options = Options { max_steps: None, max_stack: None, linear: false, engine: None, ..options.clone() };
    let mut pattern = analysis::analyse(&parsed.with_ast(repeat.body.clone()), &options)?;
    if pattern.root.is_nullable() && !(repeat.min <= 1 && repeat.max.is_none() && is_empty_only_at_end(&pattern.root)) {
        return Err(refusal("one can be empty").help("make each read something, or write `#[regex(split = …)]`"));
    }
    let rest =
        if repeat.greed == Greed::Possessive { Some(Node::empty()) } else { rest_after(&whole.root, repeat.all) };
    pattern.root = (rest.and_then(|rest| proved(&pattern.root, repeat, &rest, &options)))
        .ok_or_else(|| refusal("where one ends can depend on text far ahead"))?;
    let plan = super::plan(&pattern, &options, Role::Selected)?;
    if plan.time > Time::LinearWithHeap || plan.without_heap.is_some() {
        return Err(refusal("that could take more than linear time"));
    }
    Ok((pattern, plan))
}

/// A pattern whose preferred match is each iteration of `body`, given the `rest` after the repeat.
fn proved(body: &Node, repeat: &Repeat, rest: &Node, options: &Options) -> Option<Node> {
    let follows = Follows::default();
    let after_all = follows.before(rest, &Follow::end());
    let again = follows.before(body, &after_all.fallible());
    if after_all.always {
        let is_proved = repeat.min <= 1 || (is_deterministic(body, &again) && !prefers_to_stop(body));
        return is_proved.then(|| body.clone());
    }
    let follow = again.or(&after_all).fallible();
    let has_same_matches = |possessive: &Node| {
        let last = repeat.max.map_or(repeat.min.max(1), |max| max);
        last <= MOST_PROOFS
            && (1..=last).all(|done| {
                let (min, max) = (repeat.min.saturating_sub(done), repeat.max.map(|max| max - done));
                let more = Node::repeat(body.clone(), min, max, Greed::Greedy);
                start_alike(
                    [body, possessive].map(|first| Node::concat(vec![first.clone(), more.clone(), rest.clone()])),
                    options,
                )
            })
    };
    let body = match is_deterministic(body, &follow) {
        true => body.clone(),
        false => {
            Some(possessive(body, &follow)).filter(|own| is_deterministic(own, &follow) && has_same_matches(own))?
        }
    };
    let reads_chars = !options.bytes || !follow.first.set.non_ascii.is_empty();
    let others = Node::set(CharSet::all(reads_chars).minus(&follow.first.set));
    Some(if prefers_to_stop(&body) { Node::concat(vec![body, Node::look_ahead(others, true)]) } else { body })
}

/// What has to match after `group`, up to the end of any atomic group or look-around that it is in. Nothing, if it stands twice.
fn rest_after(root: &Node, group: usize) -> Option<Node> {
    /// Adds the rest of each place, and whether that is complete.
    fn collect(node: &Node, group: usize, found: &mut Vec<(Vec<Node>, bool)>) {
        if matches!(node.kind, Kind::Capture { group: own, .. } if own == group) {
            return found.push((Vec::new(), false));
        }
        let mut index = 0;
        node.for_each_child(&mut |child| {
            let known = found.len();
            index += 1;
            collect(child, group, found);
            for (rest, is_complete) in found[known..].iter_mut().filter(|place| !place.1) {
                match &node.kind {
                    Kind::Concat(items) => rest.extend_from_slice(&items[index..]),
                    Kind::Atomic(_) | Kind::Look(_) => *is_complete = true,
                    _ => {}
                }
            }
        });
    }
    let mut found = Vec::new();
    collect(root, group, &mut found);
    found.pop().filter(|_| found.is_empty()).map(|(rest, _)| Node::concat(rest))
}

fn is_empty_only_at_end(node: &Node) -> bool {
    match &node.kind {
        _ if !node.is_nullable() => true,
        Kind::Assert(assertion) => *assertion == Assertion::TextEnd,
        Kind::Capture { body, .. } => is_empty_only_at_end(body),
        Kind::Concat(items) => items.iter().any(is_empty_only_at_end),
        Kind::Alt { branches, .. } => branches.iter().all(is_empty_only_at_end),
        _ => false,
    }
}

/// Whether the next character decides each choice, as in an LL(1) grammar, or else the choice cannot move the end.
fn is_deterministic(node: &Node, follow: &Follow) -> bool {
    let follows = Follows::default();
    match &node.kind {
        _ if has_one_end(node) => true,
        Kind::Capture { body, .. } => is_deterministic(body, follow),
        Kind::Concat(items) => {
            let next = |follow: Follow, item| is_deterministic(item, &follow).then(|| follows.before(item, &follow));
            items.iter().try_rfold(follow.clone(), next).is_some()
        }
        Kind::Alt { branches, exclusive } => {
            let next = |earlier: First, branch| {
                let own = follows.before(branch, follow).first;
                (is_deterministic(branch, follow) && (*exclusive || !own.overlaps(&earlier)))
                    .then(|| earlier.union(&own))
            };
            branches.iter().try_fold(First::default(), next).is_some()
        }
        Kind::Repeat { greed: Greed::Possessive, .. } | Kind::Atomic(_) => true,
        Kind::Repeat { body, min, max, .. } => {
            let again = follows.before(body, follow);
            (*max == Some(*min) || !again.first.overlaps(&follow.first))
                && is_deterministic(body, &if *max == Some(1) { follow.clone() } else { again.or(follow) })
        }
        Kind::Strings(strings) => strings.longest_first && !follow.first.admits(&strings.extensions),
        _ => node.max == Some(0) || matches!(node.kind, Kind::Set(_)),
    }
}

/// Whether a choice prefers a way that reads nothing. Only the next character can then show that to be the wrong one.
fn prefers_to_stop(node: &Node) -> bool {
    node.any(&|node| match &node.kind {
        Kind::Repeat { greed, .. } => *greed == Greed::Lazy,
        Kind::Alt { branches, .. } => branches.iter().rev().skip(1).any(Node::is_nullable),
        _ => false,
    })
}

/// With each run cut down to its preferred way: all of it, or for a lazy one up to the first character that can follow.
fn possessive(node: &Node, follow: &Follow) -> Node {
    match &node.kind {
        Kind::Repeat { body, min, max, greed } => match (&body.kind, greed, max) {
            (Kind::Set(set), Greed::Lazy, None) => Node::concat(vec![
                Node::repeat((**body).clone(), *min, Some(*min), Greed::Greedy),
                Node::repeat(Node::set(follow.first.excluded_from(set)), 0, None, Greed::Possessive),
            ]),
            (Kind::Set(_), Greed::Greedy, _) => Node::repeat((**body).clone(), *min, *max, Greed::Possessive),
            (.., Some(1)) => node.map_children(&mut |child| possessive(child, follow)),
            _ => node.clone(),
        },
        Kind::Concat(items) => {
            let (mut follow, mut items) = (follow.clone(), items.clone());
            for item in items.iter_mut().rev() {
                (*item, follow) = (possessive(item, &follow), Follows::default().before(item, &follow));
            }
            Node::concat(items)
        }
        Kind::Capture { .. } | Kind::Alt { .. } => node.map_children(&mut |child| possessive(child, follow)),
        _ => node.clone(),
    }
}

/// Whether both can be shown to match at the same offsets of every text.
fn start_alike(both: [Node; 2], options: &Options) -> bool {
    let is_irregular =
        |node: &Node| matches!(node.kind, Kind::Atomic(_) | Kind::Backref { .. } | Kind::IsSet { .. } | Kind::Call(_));
    let anything = Node::repeat(Node::set(CharSet::all(!options.bytes)), 0, None, Greed::Greedy);
    let to_the_end = |node: Node| {
        Node::concat(vec![node.without_groups(), anything.clone(), Node::new(Kind::Assert(Assertion::TextEnd))])
    };
    let both = both.map(to_the_end);
    let (rules, request) =
        (both.each_ref().map(|node| Rule { node, slots: 0 }), Request::new(Goal::Apart, options.bytes, DFA_BUDGET));
    !both[0].any(&is_irregular) && dfa::build(&rules, request).is_ok_and(|dfa| dfa.entries[0] == dfa.entries[1])
}
