//! The second stage of a vector scan, for blocks in which the filter has passed several offsets.
//!
//! A filter is chosen on a guess at the text, and has few probes so that clean text goes by fast.
//! Where the guess is wrong, a dozen more probes cost less than one attempt.

use super::filter::{Filter, SecondStage};
use super::odds::{Odds, bucket_probes};
use super::paths::{self, BEHIND, Path, Text, WINDOW};
use super::scripts;
use crate::analysis::node::{Kind, Node};
use crate::charset::ByteSet;
use crate::lower::program::Probe;
use crate::syntax::ast::{Assertion, Word};

const MOST_PROBES: usize = 12;
/// A share of offsets so low that even a bad guess leaves few.
const NEGLIGIBLE: f64 = 1e-9;

/// The second stage for the start of `items`, which come right after `prefix`.
pub fn behind(filter: &Filter, prefix: &[&Node], items: &[&Node], resumes: bool) -> SecondStage {
    let for_text = |text| {
        let probes = probes(&paths::of(prefix, items, WINDOW, text), text);
        let buckets = |probes: &[Probe]| probes.first().map_or(0, |probe| probe.buckets.len());
        let parts_paths = buckets(&probes) > buckets(&filter.probes);
        let tells_more =
            probes.iter().any(|probe| !filter.tests(probe.offset)) || (text == Text::NonAscii && parts_paths);
        if tells_more { probes } else { Vec::new() }
    };
    let has_detail = |node: &Node| match &node.kind {
        Kind::Set(set) => !set.non_ascii.is_empty() && (set.ascii == 0 || scripts::is_scattered(set)),
        // A search that resumes never tries the inside of a word.
        Kind::Assert(Assertion::Word { kind: Word::Boundary, unicode: true }) => !resumes,
        _ => false,
    };
    let reads_non_ascii = |node: &Node| matches!(&node.kind, Kind::Set(set) if !set.non_ascii.is_empty());
    let is_non_ascii =
        items.iter().any(|item| item.any(&has_detail)) && items.iter().any(|item| item.any(&reads_non_ascii));
    SecondStage {
        ascii: for_text(Text::Ascii),
        non_ascii: if is_non_ascii { for_text(Text::NonAscii) } else { Vec::new() },
    }
}

fn probes(paths: &[Path], text: Text) -> Vec<Probe> {
    let mut odds = Odds::new(paths);
    // The odds cannot know that a text is all in one script, which is when these offsets tell most.
    let mut positions: Vec<usize> =
        if text == Text::NonAscii { (BEHIND - 2..BEHIND + 2).collect() } else { Vec::new() };
    positions.iter().for_each(|&position| odds.take(position));
    while let Some((position, _)) =
        odds.best_position().filter(|_| positions.len() < MOST_PROBES && odds.total() > NEGLIGIBLE)
    {
        odds.take(position);
        positions.push(position);
    }
    let mut probes = bucket_probes(paths, &positions, &odds, false).0;
    probes.retain(|probe| probe.buckets.iter().any(|&set| set != ByteSet::ALL));
    probes
}
