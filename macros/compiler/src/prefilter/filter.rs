//! Choosing the few bytes that a vector scan tests, by expected cost.
//!
//! The cost of a filter is that of its probes for each byte of text, plus that of an attempt for each offset that passes. For "Kiln/",
//! a probe for `K` alone passes one offset in 2,000, one for `/` as well leaves next to none, and a third would cost more than it
//! saves. The constants are estimates. A wrong one can cost time, but never changes an answer.

use std::fmt;

use super::frequency::frequency;
use super::odds::{BUCKETS, Odds, bucket_probes};
use super::paths::{self, Path, WINDOW};
use super::probe::Probe;
use crate::analysis::node::Node;
use crate::charset::ByteSet;

/// Nanoseconds, roughly, for an attempt at an offset that a filter passed.
pub const ATTEMPT: f64 = 25.0;
/// A byte that is no more common than this is worth looking for alone, even beside the cheapest probes.
const RARE: f64 = 0.002;
/// Nanoseconds for each byte, roughly. The other kinds take twice as long.
const EQUAL_PROBE: f64 = 0.006;
/// Each number of probes is a scan that the user's crate has to compile.
const MOST_PROBES: usize = 4;
/// Two bytes of a class in a row are no dearer as two probes.
const SHORTEST_RUN: usize = 3;
/// However rare its bytes, a class tends to come in runs. These are the least chances that one has another byte, and that it has any
/// number of them.
const RUN_GOES_ON: f64 = 0.6;
const RUN_IS_LONG: f64 = 0.004;
/// A lone probe is at the mercy of a text in which its byte is common, so it is taken to pass this much more.
const LONE_PROBE_RISK: f64 = 0.002;

/// The kinds of the runtime's `Filter`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FilterKind {
    Equal,
    Set,
    /// Teddy: each byte gives the buckets of alternatives that can have it there.
    Buckets,
    /// It has this table in place of probes.
    Hashed(Hashes),
}

#[derive(Clone, PartialEq, Eq)]
pub struct Hashes {
    pub table: Vec<u8>,
    /// The fewest bytes in a match, up to the four that are hashed.
    pub shortest: usize,
}

impl fmt::Debug for Hashes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.table.len())
    }
}

/// The runtime's `Rare`.
#[derive(Debug)]
pub enum Rare {
    Nothing,
    Byte,
    NonAscii,
}

#[derive(Clone, Debug)]
pub struct Filter {
    pub kind: FilterKind,
    pub probes: Vec<Probe>,
    /// How many bytes in a row the first probe must accept.
    pub run: usize,
    /// The expected share of offsets that pass.
    pub passes: f64,
}

impl Filter {
    /// The bytes of text before an offset that passes, and from it on. A probe that refuses NUL cannot lie outside the text.
    pub fn needs(&self) -> [isize; 2] {
        if let FilterKind::Hashed(hashes) = &self.kind {
            return [0, hashes.shortest as isize];
        }
        let needed = self.probes.iter().enumerate().filter(|(_, probe)| (probe.bytes() & ByteSet::EDGE).is_empty());
        needed.fold([0, 0], |[behind, ahead], (index, probe)| {
            [behind.max(-probe.offset), ahead.max(probe.offset + if index == 0 { self.run as isize } else { 1 })]
        })
    }

    /// What the scan should look for alone, while that proves to be rare. No offset passes without it under the first probe.
    pub fn rare(&self) -> Rare {
        let set = self.probes.first().filter(|_| self.run == 1).map_or(ByteSet::ALL, Probe::bytes);
        let most = if self.kind == FilterKind::Equal { RARE } else { 4.0 * RARE };
        if set.count() == 1 && set.first().is_ascii_punctuation() && frequency(set) <= most {
            Rare::Byte
        } else if set.is_within(ByteSet::NON_ASCII) {
            Rare::NonAscii
        } else {
            Rare::Nothing
        }
    }

    /// Whether the first probe is exact as an `Equal` one, which is cheaper.
    pub fn first_is_equal(&self) -> bool {
        self.run == 1 && self.kind != FilterKind::Buckets && self.probes.first().is_some_and(is_equal)
    }

    /// Nanoseconds for each byte, roughly, if each offset that passes costs `attempt`.
    pub fn cost(&self, attempt: f64) -> f64 {
        let probe = if self.kind == FilterKind::Equal { EQUAL_PROBE } else { 2.0 * EQUAL_PROBE };
        let saved = if self.first_is_equal() { probe - EQUAL_PROBE } else { 0.0 };
        let risk = if self.probes.len() == 1 && self.run == 1 { LONE_PROBE_RISK } else { 0.0 };
        probe * (self.probes.len() + usize::from(self.run > 1)) as f64 - saved + (self.passes + risk) * attempt
    }

    /// The bits to ignore and the value to compare with, for the least `Equal` probe that covers `set`.
    pub fn equal_probe(set: ByteSet) -> (u8, u8) {
        let first = if set.is_empty() { 0 } else { set.first() };
        let ignore =
            if set.count() > 16 { u8::MAX } else { set.iter().fold(0, |ignore, byte| ignore | (byte ^ first)) };
        (ignore, first | ignore)
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            FilterKind::Equal => write!(f, "{} literal bytes", self.probes.len()),
            FilterKind::Set if self.run > 1 => write!(f, "a run of {} bytes of a class", self.run),
            FilterKind::Set => write!(f, "{} byte classes", self.probes.len()),
            FilterKind::Hashed(_) => write!(f, "the hashes of many literals"),
            FilterKind::Buckets => write!(f, "{} bytes of several alternatives", self.probes.len()),
        }
    }
}

fn is_equal(probe: &Probe) -> bool {
    probe.bytes().count() == 1 << Filter::equal_probe(probe.bytes()).0.count_ones()
}

/// The cheapest filter for the start of `items`, which come right after `prefix`.
pub fn best(prefix: &[&Node], items: &[&Node]) -> Option<Filter> {
    cheapest(&paths::of(prefix, items, WINDOW), MOST_PROBES)
}

pub fn cheapest(paths: &[Path], most_probes: usize) -> Option<Filter> {
    let merged = paths::merge(paths);
    // An `Equal` probe for a set passes every byte that agrees with its members in the bits that they share.
    let mut covered = merged.clone();
    covered.sets = merged.sets.map(|set| match Filter::equal_probe(set) {
        (u8::MAX, _) => ByteSet::ALL,
        (ignore, value) => (value & !ignore..=value)
            .filter(|byte| byte | ignore == value)
            .fold(ByteSet::EMPTY, |cover, byte| cover | ByteSet::one(byte)),
    });
    let mut filters = Vec::new();
    single_bucket(FilterKind::Equal, &covered, None, &mut filters);
    single_bucket(FilterKind::Set, &merged, None, &mut filters);
    if let Some(run) = best_run(&merged) {
        single_bucket(FilterKind::Set, &merged, Some(run), &mut filters);
    }
    if paths.len() > 1 {
        many_buckets(paths, &mut filters);
    }
    filters
        .into_iter()
        .filter(|filter| filter.probes.len() <= most_probes)
        .min_by(|a, b| a.cost(ATTEMPT).total_cmp(&b.cost(ATTEMPT)))
}

/// Offsets in a row whose bytes are all in one set.
#[derive(Clone, Copy)]
struct Run {
    from: usize,
    len: usize,
    set: ByteSet,
    passes: f64,
}

fn best_run(path: &Path) -> Option<Run> {
    let mut runs = Vec::new();
    for (position, &set) in path.sets.iter().enumerate() {
        if set != ByteSet::ALL && (position == 0 || path.sets[position - 1] != set) {
            let from = position - path.sets[..position].iter().rev().take_while(|other| other.is_within(set)).count();
            let len = path.sets[from..].iter().take_while(|other| other.is_within(set)).count();
            let share = frequency(set);
            let passes = share * share.max(RUN_GOES_ON).powi(len as i32 - 1).max(RUN_IS_LONG);
            runs.extend((len >= SHORTEST_RUN).then_some(Run { from, len, set, passes }));
        }
    }
    runs.into_iter().min_by(|a, b| a.passes.total_cmp(&b.passes))
}

/// Adds a filter for each number of probes.
fn single_bucket(kind: FilterKind, path: &Path, run: Option<Run>, filters: &mut Vec<Filter>) {
    let mut odds = Odds::new(std::slice::from_ref(path));
    let mut filter = Filter { kind, probes: Vec::new(), run: 1, passes: 1.0 };
    if let Some(run) = run {
        for position in run.from..run.from + run.len {
            odds.by_position[0][position] /= frequency(run.set).max(1e-9);
        }
        odds.so_far[0] = run.passes;
        filter.probes.push(Probe { offset: paths::offset(run.from), buckets: vec![run.set] });
        (filter.run, filter.passes) = (run.len, run.passes);
        filters.push(filter.clone());
    }
    while let Some((position, passes)) = odds.best_position().filter(|_| filter.probes.len() < MOST_PROBES) {
        odds.take(position);
        filter.probes.push(Probe { offset: paths::offset(position), buckets: vec![path.sets[position]] });
        filter.passes = passes;
        if let (Some(index), 1) = (filter.probes.iter().position(is_equal), filter.run) {
            filter.probes[..=index].rotate_right(1);
        }
        filters.push(filter.clone());
    }
}

fn many_buckets(paths: &[Path], filters: &mut Vec<Filter>) {
    let mut odds = Odds::new(paths);
    let mut positions = Vec::new();
    while let Some((position, unshared)) = odds.best_position().filter(|_| positions.len() < MOST_PROBES) {
        odds.take(position);
        positions.push(position);
        if positions.len() > 1 {
            let (probes, shared) = bucket_probes(paths, &positions, &odds);
            // Paths overlap, so with many of them the sum for the buckets is the better guess.
            let passes = if paths.len() > BUCKETS { shared * 1.2 } else { shared.max(unshared) };
            filters.push(Filter { kind: FilterKind::Buckets, probes, run: 1, passes });
        }
    }
}
