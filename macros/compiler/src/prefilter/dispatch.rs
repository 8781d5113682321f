//! Tables that tell, from a few bytes, which of many branches are worth trying.
//!
//! They are for an alternation of many whole patterns. On the one such workload measured, they tripled the speed. Of a few branches it
//! is faster to try each, since `analysis` has factored out common prefixes and LLVM makes a switch of the rest.
//!
//! Invariant: a branch that can match has its bit in each table, and the branches are still tried in order.

use super::odds::Odds;
use super::paths;
use super::probe::Probe;
use crate::analysis::node::Node;
use crate::collections::CollectVec;

/// With fewer, real patterns gained nothing.
const FEWEST_BRANCHES: usize = 24;
/// For more, the choice of offsets takes too long.
const MOST_BRANCHES: usize = 1000;
const MOST_PROBES: usize = 5;
/// A look-up must spare this share of an attempt at a branch.
const LEAST_GAIN: f64 = 0.02;

/// Probes with a bucket for each branch, or none.
pub fn dispatch(branches: &[&Node]) -> Vec<Probe> {
    if !(FEWEST_BRANCHES..=MOST_BRANCHES).contains(&branches.len()) {
        return Vec::new();
    }
    let merged: Vec<_> =
        branches.iter().map(|node| paths::merge(&paths::of(&[], &[node], paths::BEHIND + 8))).collect_vec();
    let (mut odds, mut probes) = (Odds::new(&merged), Vec::new());
    while let Some((position, _)) =
        odds.best_position().filter(|&(_, left)| probes.len() < MOST_PROBES && odds.total() - left > LEAST_GAIN)
    {
        odds.take(position);
        let buckets = merged.iter().map(|path| path.sets[position]).collect_vec();
        probes.push(Probe { offset: paths::offset(position), buckets });
    }
    probes
}
