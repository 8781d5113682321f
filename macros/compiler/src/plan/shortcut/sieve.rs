//! The second test of a vector scan, for blocks in which the filter has passed several places.
//!
//! A filter is chosen on a guess at the text, and has few probes so that clean text goes by fast.
//! Where the guess is wrong, a dozen more probes cost less than one attempt.

use super::filter::{Filter, Odds, Probe, bucket_probes};
use super::paths::{self, Path, WINDOW};
use crate::analysis::node::Node;
use crate::set::ByteSet;

const MOST_PROBES: usize = 12;
/// A share of places so low that even a bad guess leaves few.
const NEGLIGIBLE: f64 = 1e-9;

/// Probes of `FilterKind::Buckets`. Either list may be empty.
#[derive(Clone, Debug, Default)]
pub struct Sieve {
    /// For ASCII text, in which each character's offset is known however many lengths its class has.
    pub ascii: Vec<Probe>,
    /// For other text.
    pub wide: Vec<Probe>,
}

/// The sieve for the start of `items`, which come right after `head`.
pub fn behind(filter: &Filter, head: &[&Node], items: &[&Node]) -> Sieve {
    let all = paths::of(head, items, WINDOW);
    let mut ascii = all.clone();
    ascii.iter_mut().flat_map(|path| &mut path.sets).filter(|set| **set != ByteSet::ALL).for_each(|set| set.high = 0);
    ascii.retain(|path| path.sets.iter().all(|set| !set.is_empty()));
    let if_news =
        |probes: Vec<Probe>| if probes.iter().all(|probe| filter.tests(probe.0)) { Vec::new() } else { probes };
    let wide = match paths::by_script(head, items) {
        Some(paths) => probes(&paths),
        None if ascii.is_empty() => if_news(probes(&all)),
        None => Vec::new(),
    };
    Sieve { ascii: if_news(probes(&ascii)), wide }
}

fn probes(paths: &[Path]) -> Vec<Probe> {
    let mut odds = Odds::new(paths);
    let mut places = Vec::new();
    while let Some((place, _)) = odds.best_place().filter(|_| places.len() < MOST_PROBES && odds.total() > NEGLIGIBLE) {
        odds.take(place);
        places.push(place);
    }
    let mut probes = bucket_probes(paths, &places, &odds, false).0;
    probes.retain(|(_, buckets)| buckets.iter().any(|&set| set != ByteSet::ALL));
    probes
}
