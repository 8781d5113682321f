//! The second test of a vector scan, for blocks in which the filter has passed several places.
//!
//! A filter is chosen on a guess at the text, and has few probes so that clean text goes by fast.
//! Where the guess is wrong, a dozen more probes cost less than one attempt.

use super::filter::{Filter, Sieve};
use super::odds::{Odds, bucket_probes};
use super::paths::{self, BEHIND, Path, Text, WINDOW};
use super::scripts;
use crate::analysis::node::{Kind, Node};
use crate::plan::program::Probe;
use crate::set::ByteSet;
use crate::syntax::ast::{Assertion, Word};

const MOST_PROBES: usize = 12;
/// A share of places so low that even a bad guess leaves few.
const NEGLIGIBLE: f64 = 1e-9;

/// The sieve for the start of `items`, which come right after `head`.
pub fn behind(filter: &Filter, head: &[&Node], items: &[&Node], resumes: bool) -> Sieve {
    let for_text = |text| {
        let probes = probes(&paths::of(head, items, WINDOW, text), text);
        let buckets = |probes: &[Probe]| probes.first().map_or(0, |probe| probe.buckets.len());
        let parts_paths = buckets(&probes) > buckets(&filter.probes);
        let tells_more = probes.iter().any(|probe| !filter.tests(probe.offset)) || (text == Text::Wide && parts_paths);
        if tells_more { probes } else { Vec::new() }
    };
    let has_detail = |node: &Node| match &node.kind {
        Kind::Set(set) => !set.wide.is_empty() && (set.ascii == 0 || scripts::is_scattered(set)),
        // A search that resumes never tries the inside of a word.
        Kind::Assert(Assertion::Word { kind: Word::Boundary, unicode: true }) => !resumes,
        _ => false,
    };
    let reads_wide = |node: &Node| matches!(&node.kind, Kind::Set(set) if !set.wide.is_empty());
    let is_wide = items.iter().any(|item| item.any(&has_detail)) && items.iter().any(|item| item.any(&reads_wide));
    Sieve { ascii: for_text(Text::Ascii), wide: if is_wide { for_text(Text::Wide) } else { Vec::new() } }
}

fn probes(paths: &[Path], text: Text) -> Vec<Probe> {
    let mut odds = Odds::new(paths);
    // The odds cannot know that a text is all in one script, which is when these places tell most.
    let mut places: Vec<usize> = if text == Text::Wide { (BEHIND - 2..BEHIND + 2).collect() } else { Vec::new() };
    places.iter().for_each(|&place| odds.take(place));
    while let Some((place, _)) = odds.best_place().filter(|_| places.len() < MOST_PROBES && odds.total() > NEGLIGIBLE) {
        odds.take(place);
        places.push(place);
    }
    let mut probes = bucket_probes(paths, &places, &odds, false).0;
    probes.retain(|probe| probe.buckets.iter().any(|&set| set != ByteSet::ALL));
    probes
}
