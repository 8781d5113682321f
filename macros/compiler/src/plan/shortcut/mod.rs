//! Ways to skip the places where no match starts. None decides a match: the engine still runs
//! forwards from each remaining place in order, so the leftmost match is kept.

mod dispatch;
mod filter;
mod frequency;
mod head;
mod odds;
mod paths;
mod scripts;
mod sieve;

pub use dispatch::dispatch;
pub use filter::{Filter, FilterKind};
pub use frequency::{byte_frequency, frequency};

use filter::ATTEMPT;
pub use head::Head;

use super::follow::Follows;
use crate::analysis::node::{Kind, Node};
use crate::analysis::{Edge, Pattern};
use crate::options::Options;
use crate::set::ByteSet;
use crate::syntax::ast::Direction;

#[derive(Debug)]
pub enum Starts {
    /// Only the start of the text.
    Anchored,
    /// Only where the search began.
    Origin,
    Everywhere,
    /// The places that pass a filter.
    Filter(Filter),
    /// The pattern is a `head` and a tail, and the tail starts at a `landmark` (or the end of the
    /// text). No match starts before the place to which the head leads back from the next landmark.
    /// Each byte is walked back over once.
    Before {
        landmark: Option<Filter>,
        head: Head,
        /// What a match starts with, if few bytes do.
        first: Option<ByteSet>,
    },
}

/// Nanoseconds, roughly, for an attempt at every place.
const BLIND_ATTEMPT: f64 = 4.0;
/// How many places in a pattern are considered as a landmark.
const LANDMARKS: usize = 5;

/// The probes of a `quick_filter`.
const QUICK_PROBES: usize = 3;

/// With `resumes`, a failed attempt passes over the run that it began with.
pub fn choose(pattern: &Pattern, resumes: bool, options: &Options) -> Starts {
    if pattern.is_anchored(Edge::Start) {
        return Starts::Anchored;
    }
    if pattern.is_anchored(Edge::Origin) {
        return Starts::Origin;
    }
    if options.small {
        return Starts::Everywhere;
    }
    let mut items = pattern.root.flat_items();
    let whole = items.clone();
    let mut best = (BLIND_ATTEMPT, None);
    if let Some(mut filter) = filter::best(&[], &items) {
        // A pattern that needs a wide character meets wide text, where a class such as `\d` shares its
        // first bytes with punctuation and letters.
        let is_wide = |item: &&Node| matches!(&item.kind, Kind::Set(set) if set.ascii == 0 && !set.wide.is_empty());
        let firsts = Follows::default().first(&pattern.root).bytes();
        if items.iter().any(is_wide) && firsts.low != 0 {
            filter.passes = filter.passes.max(frequency(firsts & ByteSet::NON_ASCII) / 20.0);
        }
        // A filter that passes much still spares the mispredicted branches between its candidates.
        if filter.passes < 0.5 {
            best = (filter.cost(ATTEMPT), Some((filter, 0)));
        }
    }
    let first = Some(Follows::default().first(&pattern.root).bytes()).filter(|&first| frequency(first) < 0.3);
    if pattern.is_anchored(Edge::End) {
        let head = Head::of(&items);
        if head.expected_len() < 1000.0 || head.is_bounded() {
            return Starts::Before { landmark: None, head, first };
        }
    }
    // What a final look-ahead reads follows every match, so it can hold the landmark.
    if let Some(Kind::Look(look)) = items.last().map(|last| &last.kind) {
        if look.direction == Direction::Ahead && !look.negated {
            items.pop();
            items.extend(look.branches[0].1.flat_items());
        }
    }
    let halves = items.first().and_then(|first| heads_and_tails(first));
    if let Some(halves) = &halves {
        items.splice(..1, halves);
    }
    for split in landmarks(&items).take(LANDMARKS) {
        let head = Head::of(&items[..split]);
        let Some(filter) = filter::best(&items[..split], &items[split..]) else { continue };
        let cost = filter.cost(ATTEMPT + 6.0 + head.expected_len() * 1.5);
        if cost < 0.7 * best.0 {
            best = (cost, Some((filter, split)));
        }
    }
    let Some((mut filter, split)) = best.1 else { return Starts::Everywhere };
    let (head, tail) = if split == 0 { (&[][..], &whole[..]) } else { items.split_at(split) };
    filter.sieve = sieve::behind(&filter, head, tail, resumes);
    if split == 0 {
        Starts::Filter(filter)
    } else {
        Starts::Before { landmark: Some(filter), head: Head::of(head), first }
    }
}

/// A filter for the start of `items` that looks at only their first few bytes, which takes far less time to choose.
pub fn quick_filter(items: &[&Node]) -> Option<Filter> {
    let mut filter = filter::cheapest(&paths::of(&[], items, paths::BEHIND + 8, paths::Text::Any), QUICK_PROBES)?;
    // A probe that is repeated changes nothing, and then the rules of a set share one scan of each kind.
    filter.probes.resize(QUICK_PROBES, filter.probes[0].clone());
    Some(filter)
}

/// `\w+ing|\d+th` as `(?:\w+|\d+)(?:ing|th)`, which matches more and so is safe to look for.
fn heads_and_tails(node: &Node) -> Option<[Node; 2]> {
    let Kind::Alt { branches, .. } = &node.kind else { return None };
    if node.size > 200 {
        return None;
    }
    let halves = branches.iter().map(|branch| {
        let items = branch.flat_items();
        let (head, tail) = items.split_at(landmarks(&items).next().unwrap_or(0));
        let join = |items: &[&Node]| Node::concat(items.iter().copied().cloned().collect());
        (join(head), join(tail))
    });
    let (heads, tails): (Vec<_>, Vec<_>) = halves.unzip();
    heads.iter().any(|head| head.max.is_none()).then(|| [Node::alt(heads), Node::alt(tails)])
}

/// The items that come right after something of varying length, where a filter on the start cannot see.
pub fn landmarks<'i>(items: &'i [&Node]) -> impl Iterator<Item = usize> + 'i {
    (1..items.len())
        .filter(|&split| !items[split - 1].is_fixed() && !matches!(items[split].kind, Kind::Repeat { min: 0, .. }))
}
