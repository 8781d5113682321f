//! A filter for a long alternation, whose branches are too many for vectors to tell apart. It hashes the bytes at each offset, with the
//! table that the scan of a set uses.
//!
//! Invariant: the table has a bit for the first four bytes of every match, whatever follows a shorter one. A second
//! table of the same size marks the three bytes from its first and from its second, which lets the scan take two offsets at a time.

use super::filter::{Filter, FilterKind, Hashes};
use super::frequency::frequency;
use crate::analysis::node::{Kind, Node};
use crate::charset::{ByteSet, CharSet};
use crate::collections::{CollectVec, Set};
use crate::format::atom::{self, SHORTEST};

/// Nanoseconds for each byte, roughly.
pub const COST: f64 = 0.4;
/// With fewer beginnings than this, vectors are faster.
pub const FEWEST: usize = 100;
/// These bound the build time: the most paths at once, and the most that are led through nodes in all.
const MOST_PATHS: usize = 20_000;
const BUDGET: usize = 100_000;
/// With more, the largest table would be so full that most offsets pass.
const MOST_KEYS: f64 = 6000.0;
/// Beginnings of words are more common in text than their letters are by chance.
const CLUSTERING: f64 = 4.0;

/// The bytes that a match can have at its first offsets.
type Path = Vec<ByteSet>;

/// Nothing, if it would have fewer than `fewest` literal beginnings, or pass too much.
pub fn filter(root: &Node, fewest: usize) -> Option<Filter> {
    if root.size < fewest / 2 && !root.any(&|node| matches!(node.kind, Kind::Strings(_))) {
        return None;
    }
    let (mut done, mut budget) = (Set::default(), BUDGET);
    let mut start = Set::default();
    start.insert(Path::new());
    let open = follow(root, start, &mut done, &mut budget)?;
    done.append(open);
    let folded = |path: &Path, index: usize| {
        path.get(index)
            .unwrap_or(&ByteSet::ALL)
            .iter()
            .fold(ByteSet::EMPTY, |all, byte| all | ByteSet::one(byte | 0x20))
    };
    let is_literal = |path: &&Path| path.len() >= SHORTEST && path.iter().all(|set| set.count() <= 2);
    let keys: f64 = done
        .iter()
        .map(|path| (0..SHORTEST).map(|index| f64::from(folded(path, index).count())).product::<f64>())
        .sum();
    let passes =
        CLUSTERING * done.iter().map(|path| path.iter().map(|&set| frequency(set)).product::<f64>()).sum::<f64>();
    if done.iter().filter(is_literal).count() < fewest || keys > MOST_KEYS || passes > 0.2 {
        return None;
    }
    // With a table of one entry, a hash would be shifted by all its bits.
    let mut hashes = vec![0; (32 * keys.max(1.0) as usize).next_power_of_two().min(1 << 15)];
    let (mut pairs, shift) = (hashes.clone(), 32 - hashes.len().trailing_zeros());
    for path in done.iter() {
        let fourths = path
            .get(SHORTEST)
            .map_or(u8::MAX, |set| set.iter().fold(0, |bits, byte| bits | 1 << atom::fourth(u32::from(byte) << 24)));
        let longer = |keys: Vec<u32>, index| {
            folded(path, index)
                .iter()
                .flat_map(|byte| keys.iter().map(move |key| key << 8 | u32::from(byte)))
                .collect_vec()
        };
        let from = |start: usize| {
            (start..start + SHORTEST).rfold(vec![0], longer).into_iter().map(|key| atom::hash(key, shift))
        };
        from(0).for_each(|hash| hashes[hash] |= fourths);
        from(0).chain(from(1)).for_each(|hash| pairs[hash] = 1);
    }
    hashes.append(&mut pairs);
    let kind = FilterKind::Hashed(Hashes { table: hashes, shortest: root.min.clamp(1, SHORTEST + 1) });
    Some(Filter { kind, probes: Vec::new(), run: 1, passes })
}

/// The paths that are still short after `node`. Those that are long enough or cannot be followed go to `done`.
fn follow(node: &Node, mut paths: Set<Path>, done: &mut Set<Path>, budget: &mut usize) -> Option<Set<Path>> {
    if paths.len() == 0 {
        return Some(paths);
    }
    *budget = budget.checked_sub(paths.len())?;
    let paths = match &node.kind {
        _ if node.max == Some(0) => paths,
        Kind::Set(set) => read(set, &paths, done),
        Kind::Capture { body, .. } | Kind::Atomic(body) => follow(body, paths, done, budget)?,
        Kind::Concat(items) => items.iter().try_fold(paths, |paths, item| follow(item, paths, done, budget))?,
        Kind::Alt { branches, .. } => {
            let mut after = Set::default();
            for branch in branches {
                after.append(follow(branch, paths.clone(), done, budget)?);
            }
            after
        }
        Kind::Repeat { body, min, max, .. } if !body.is_nullable() => {
            let mut after = Set::default();
            for count in 0..=max.unwrap_or(usize::MAX).min(SHORTEST) {
                if count >= *min {
                    after.append(paths.clone());
                }
                paths = if Some(count) == *max { break } else { follow(body, paths, done, budget)? };
            }
            after
        }
        Kind::Strings(strings) => {
            let (mut open, mut after) = (vec![(strings.root(), paths)], Set::default());
            while let Some((state, paths)) = open.pop().filter(|_| done.len() <= MOST_PATHS) {
                let state = &strings.states[state];
                if state.rank != 0 {
                    after.append(paths.clone());
                }
                let next = state.edges.iter().map(|(set, target)| (*target, read(set, &paths, done)));
                open.extend(next.filter(|(_, paths)| paths.len() > 0));
            }
            after
        }
        _ => {
            done.append(paths);
            Set::default()
        }
    };
    (done.len() + paths.len() <= MOST_PATHS).then_some(paths)
}

fn read(set: &CharSet, paths: &Set<Path>, done: &mut Set<Path>) -> Set<Path> {
    let single = [vec![set.single_bytes()]].into_iter().filter(|own| !own[0].is_empty());
    let mut short = Set::default();
    for encoding in single.chain(set.non_ascii.encodings().iter().cloned()) {
        for path in paths.iter() {
            let longer: Path = path.iter().chain(&encoding).take(SHORTEST + 1).copied().collect_vec();
            if longer.len() > SHORTEST {
                done.insert(longer)
            } else {
                short.insert(longer)
            };
        }
    }
    short
}
