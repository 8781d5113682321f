//! Tables that tell, from a few bytes, which of many branches are worth trying.

use super::odds::Odds;
use super::paths;
use crate::analysis::node::Node;
use crate::lower::program::{Branch, Probe};

const FEWEST_BRANCHES: usize = 6;

/// Probes with a bucket for each branch, or none.
pub fn dispatch(nodes: &[&Node], branches: &[Branch], disjoint: bool) -> Vec<Probe> {
    if nodes.len() < FEWEST_BRANCHES {
        return Vec::new();
    }
    let mut probes = vec![Probe { offset: 0, buckets: branches.iter().map(|branch| branch.guard).collect() }];
    if disjoint || nodes.len() > 1000 {
        return probes;
    }
    let merged: Vec<_> =
        nodes.iter().map(|node| paths::merge(&paths::of(&[], &[node], paths::BEHIND + 8, paths::Text::Any))).collect();
    let mut odds = Odds::new(&merged);
    odds.take(paths::BEHIND);
    // Another look-up must spare a fiftieth of an attempt at a branch.
    while let Some((position, _)) =
        odds.best_position().filter(|&(_, left)| probes.len() < 5 && odds.total() - left > 0.02)
    {
        odds.take(position);
        probes.push(Probe {
            offset: paths::offset(position),
            buckets: merged.iter().map(|path| path.sets[position]).collect(),
        });
    }
    probes
}
