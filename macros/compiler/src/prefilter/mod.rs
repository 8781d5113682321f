//! Choosing a prefilter: a way to skip the offsets where no match starts.
//!
//! Invariant: a prefilter never skips the start of a match, and decides no match itself. The engine still runs forwards
//! from each remaining offset in order, so the leftmost match is kept.
//!
//! The candidates are a vector scan for the bytes around the start, and one for each *inner literal*: a part that comes
//! after something of varying length. For `\w+@example\.com`, a scan for the start passes most offsets, while one for
//! "@exam" passes almost none, and a walk back over `\w` then gives the start. The cheapest by `frequency` wins.

mod dispatch;
mod encode;
mod filter;
mod frequency;
mod hashed;
pub mod literals;
mod odds;
mod paths;
mod prefix;
mod probe;

use crate::collections::CollectVec;
pub use dispatch::dispatch;
pub use encode::probe_records;
pub use filter::{Filter, FilterKind};
pub use frequency::{byte_frequency, frequency};
pub use prefix::Prefix;
pub use probe::Probe;

use self::filter::ATTEMPT;
use crate::analysis::node::{Kind, Node};
use crate::analysis::{Edge, Pattern, anchored};
use crate::options::Options;
use crate::sort;

/// Where a pattern is tried.
#[derive(Debug)]
pub struct Prefilter {
    pub starts: Starts,
    /// Whether the start of the text is tried as well, for some branches that `starts` leaves out.
    pub also_at_start: bool,
}

/// The runtime's `Starts`.
#[derive(Debug)]
#[allow(clippy::large_enum_variant)] // A plan has one.
pub enum Starts {
    TextStart,
    /// Only where the search began.
    Origin,
    Everywhere,
    /// The offsets that pass a filter.
    Filter(Filter),
    /// The pattern is a `prefix`, and then a part that `filter` finds or else the end of the text. No match starts
    /// before the offset to which the prefix leads back from the next such part.
    Inner {
        filter: Option<Filter>,
        prefix: Prefix,
        /// How the pattern goes on from there, as far as it has a modest length. It has no groups.
        suffix: Node,
    },
}

/// How much build time the choice may take.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// One candidate, judged by its first few bytes.
    Quick,
    Thorough,
    /// For tests: hashes wherever they can be made.
    Hashes,
}

/// Nanoseconds, roughly, for an attempt at every offset.
const BLIND_ATTEMPT: f64 = 4.0;
/// The same for starting the walk back from an inner literal, and for each byte of it with its attempt.
const WALK_BACK: f64 = 6.0;
const WALK_BACK_BYTE: f64 = 1.5;
/// An inner literal has to be this many times cheaper than a filter on the start, since its cost is the less certain.
const INNER_RISK: f64 = 1.4;
/// A filter on the start that passes up to this share still spares the mispredicted branches between its candidates.
const MOST_PASSES: f64 = 0.5;
/// A walk back from the end of the text that is expected to be longer may as well cover the whole text.
const LONGEST_WALK: f64 = 1000.0;
/// The most inner literals for which a filter is worked out.
const INNER_CANDIDATES: usize = 3;
/// By a rough guess, all parts that fit fewer of the offsets than this are equally good.
const RARE: f64 = 1e-4;
/// The most bytes in the suffix of `Starts::Inner`.
const LONGEST_SUFFIX: usize = 1024;
/// The probes of a `quick_filter`.
const QUICK_PROBES: usize = 3;

pub fn choose(pattern: &Pattern, effort: Effort, options: &Options) -> Prefilter {
    let starts = match () {
        _ if pattern.is_anchored(Edge::Start) => Starts::TextStart,
        _ if pattern.is_anchored(Edge::Origin) => Starts::Origin,
        _ if options.small => Starts::Everywhere,
        _ => match without_anchored(&pattern.root) {
            Some(others) => return Prefilter { starts: for_node(&others, effort), also_at_start: true },
            None => for_node(&pattern.root, effort),
        },
    };
    Prefilter { starts, also_at_start: false }
}

/// If the pattern starts with an alternation of which some branches are anchored at the start of the text, the pattern with the others.
fn without_anchored(root: &Node) -> Option<Node> {
    let items = root.flat_items();
    let (Node { kind: Kind::Alt { branches, .. }, .. }, rest) = items.split_first()? else { return None };
    let others: Vec<Node> = branches.iter().filter(|branch| !anchored(branch, Edge::Start)).cloned().collect_vec();
    (others.len() < branches.len())
        .then(|| Node::concat([Node::alt(others)].into_iter().chain(rest.iter().copied().cloned()).collect_vec()))
}

fn for_node(root: &Node, effort: Effort) -> Starts {
    if let Some(filter) = (effort == Effort::Hashes).then(|| hashed::filter(root, 0)).flatten() {
        return Starts::Filter(filter);
    }
    let whole = root.flat_items();
    if anchored(root, Edge::End) {
        let prefix = Prefix::to_text_end(root);
        if prefix.expected_len() < LONGEST_WALK || prefix.is_bounded() {
            return Starts::Inner { filter: None, prefix, suffix: Node::empty() };
        }
    }
    let mut items = whole.clone();
    let halves = items.first().and_then(|first| prefixes_and_suffixes(first));
    if let Some(halves) = &halves {
        items.splice(..1, halves);
    }
    let parts = |split: usize| if split == 0 { (&[][..], &whole[..]) } else { items.split_at(split) };
    let costs = candidates(&items, effort).into_iter().filter_map(|split| {
        let (prefix, rest) = parts(split);
        let filter = if effort == Effort::Quick { quick_filter(rest) } else { filter::best(prefix, rest) }?;
        let cost = filter.cost(attempt_cost(prefix)) * if split == 0 { 1.0 } else { INNER_RISK };
        (if split == 0 { filter.passes < MOST_PASSES } else { cost < BLIND_ATTEMPT }).then_some((cost, split, filter))
    });
    let best = costs.min_by(|a, b| a.0.total_cmp(&b.0));
    let to_beat = best.as_ref().map_or(f64::INFINITY, |best| best.0);
    if let Some(filter) = (to_beat > hashed::COST).then(|| hashed::filter(root, hashed::FEWEST)).flatten() {
        if hashed::COST + filter.passes * ATTEMPT < to_beat {
            return Starts::Filter(filter);
        }
    }
    let Some((_, split, filter)) = best else { return Starts::Everywhere };
    let (prefix, rest) = parts(split);
    if split == 0 {
        Starts::Filter(filter)
    } else {
        Starts::Inner { filter: Some(filter), prefix: Prefix::of(prefix), suffix: bounded_start(rest) }
    }
}

fn bounded_start(items: &[&Node]) -> Node {
    let mut len = 0_usize;
    let fits = |item: &&&Node| {
        len = len.saturating_add(item.max.unwrap_or(usize::MAX));
        len <= LONGEST_SUFFIX
    };
    Node::concat(items.iter().take_while(fits).map(|item| item.without_groups()).collect_vec())
}

/// Nanoseconds, roughly, for each offset that a filter passes, if it is for what follows `prefix`.
fn attempt_cost(prefix: &[&Node]) -> f64 {
    if prefix.is_empty() { ATTEMPT } else { ATTEMPT + WALK_BACK + Prefix::of(prefix).expected_len() * WALK_BACK_BYTE }
}

/// The indices of the `items` for which a filter is worth working out, by a rough guess at its cost.
fn candidates(items: &[&Node], effort: Effort) -> Vec<usize> {
    let guess = |split: usize| (rough_share(&items[split..]).max(RARE) * attempt_cost(&items[..split]), split);
    let mut ranked: Vec<(f64, usize)> = inner_starts(items).take(24).map(guess).collect_vec();
    ranked.extend((effort == Effort::Quick).then(|| guess(0)));
    sort::by(&mut ranked, |a, b| a.0.total_cmp(&b.0));
    let best = ranked.into_iter().map(|(_, split)| split);
    if effort == Effort::Quick {
        best.take(1).collect_vec()
    } else {
        [0].into_iter().chain(best.take(INNER_CANDIDATES)).collect_vec()
    }
}

/// A rough guess at the share of offsets where the first few bytes of `items` fit.
fn rough_share(items: &[&Node]) -> f64 {
    let own = |node: &Node| match &node.kind {
        Kind::Set(set) => frequency(set.first_bytes()),
        Kind::Strings(_) => 0.01,
        Kind::Alt { branches, .. } => {
            branches.iter().map(|branch| rough_share(&branch.flat_items())).sum::<f64>().min(1.0)
        }
        Kind::Repeat { body, min, .. } => rough_share(&body.flat_items()).powi((*min).min(3) as i32),
        _ => 1.0,
    };
    let known = items.iter().position(|item| !item.is_fixed() && !matches!(item.kind, Kind::Set(_)));
    items.iter().take(known.map_or(usize::MAX, |last| last + 1).min(4)).map(|item| own(item)).product()
}

/// A filter for the start of `items` that looks at only their first few bytes, which takes far less time to choose.
pub fn quick_filter(items: &[&Node]) -> Option<Filter> {
    let mut filter = filter::cheapest(&paths::of(&[], items, paths::BEHIND + 8), QUICK_PROBES)?;
    // Each kind and number of probes is a scan that rustc has to compile, so the rules of a set share two. A repeated probe changes
    // nothing, a set is one bucket, and to ignore a run only passes more.
    filter.probes.resize(QUICK_PROBES, filter.probes[0].clone());
    Some(if filter.kind == FilterKind::Set { Filter { kind: FilterKind::Buckets, run: 1, ..filter } } else { filter })
}

/// `\w+ing|\d+th` as `(?:\w+|\d+)(?:ing|th)`, which matches more and so is safe to look for.
fn prefixes_and_suffixes(node: &Node) -> Option<[Node; 2]> {
    let Kind::Alt { branches, .. } = &node.kind else { return None };
    if node.size > 200 {
        return None;
    }
    let halves = branches.iter().map(|branch| {
        let items = branch.flat_items();
        let (prefix, tail) = items.split_at(inner_starts(&items).next().unwrap_or(0));
        let join = |items: &[&Node]| Node::concat(items.iter().copied().cloned().collect_vec());
        (join(prefix), join(tail))
    });
    let (prefixes, tails): (Vec<_>, Vec<_>) = halves.unzip();
    prefixes.iter().any(|prefix| prefix.max.is_none()).then(|| [Node::alt(prefixes), Node::alt(tails)])
}

/// The items that come right after something of varying length, where a filter on the start cannot see.
fn inner_starts<'i>(items: &'i [&Node]) -> impl Iterator<Item = usize> + 'i {
    (1..items.len())
        .filter(|&split| !items[split - 1].is_fixed() && !matches!(items[split].kind, Kind::Repeat { min: 0, .. }))
}
