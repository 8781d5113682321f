//! Choosing the few bytes that a vector scan tests, by expected cost.

use std::fmt;

use super::ATTEMPT;
use super::frequency::frequency;
use super::paths::{self, Path, Text, WINDOW};
use super::sieve::Sieve;
use crate::analysis::node::Node;
use crate::set::ByteSet;

const MOST_PROBES: usize = 4;
const BUCKETS: usize = 8;
const SHORTEST_RUN: usize = 3;

/// The kinds of the runtime's `Filter`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterKind {
    Equal,
    Set,
    Buckets,
}

/// An offset from the place, with the bytes that each bucket accepts there.
pub type Probe = (isize, Vec<ByteSet>);

#[derive(Clone, Debug)]
pub struct Filter {
    pub kind: FilterKind,
    pub probes: Vec<Probe>,
    /// How many bytes in a row the first probe must accept.
    pub run: usize,
    /// The expected share of places that pass.
    pub passes: f64,
    pub sieve: Sieve,
}

impl Filter {
    fn new(kind: FilterKind, probes: Vec<Probe>, run: usize, passes: f64) -> Filter {
        Filter { kind, probes, run, passes, sieve: Sieve::default() }
    }

    /// Whether it looks at the byte at `offset`.
    pub fn tests(&self, offset: isize) -> bool {
        let first = self.probes[0].0;
        (first..first + self.run as isize).contains(&offset) || self.probes.iter().any(|probe| probe.0 == offset)
    }

    /// Nanoseconds for each byte, roughly, if each place that passes costs `attempt`.
    pub fn cost(&self, attempt: f64) -> f64 {
        let probe = if self.kind == FilterKind::Equal { 0.006 } else { 0.010 };
        // A lone probe is at the mercy of a text in which its byte is common.
        let risk = if self.probes.len() == 1 && self.run == 1 { 0.002 } else { 0.0 };
        probe * (self.probes.len() + usize::from(self.run > 1)) as f64 + (self.passes + risk) * attempt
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
            FilterKind::Buckets => write!(f, "{} bytes of several alternatives", self.probes.len()),
        }
    }
}

/// The chance that each path passes, as places are taken one at a time.
pub struct Odds<'p> {
    paths: &'p [Path],
    by_place: Vec<[f64; WINDOW]>,
    so_far: Vec<f64>,
    taken: [bool; WINDOW],
}

/// Bytes that belong together in a pattern also do so in text, so each further one tells less.
fn damped(frequency: f64) -> f64 {
    frequency.powf(0.8)
}

/// The least chance that a byte is of the same set as its neighbour, as in `//`, `--` and `00`. Letters are exempt.
const REPEAT: f64 = 0.25;

impl Odds<'_> {
    pub fn new(paths: &[Path]) -> Odds<'_> {
        Odds {
            paths,
            by_place: paths.iter().map(|path| path.sets.map(frequency)).collect(),
            so_far: paths.iter().map(|path| path.weight).collect(),
            taken: [false; WINDOW],
        }
    }

    pub fn total(&self) -> f64 {
        self.so_far.iter().sum()
    }

    fn factor(&self, path: usize, place: usize) -> f64 {
        let (own, sets) = (self.by_place[path][place], &self.paths[path].sets);
        let sides = [place + 1, place.wrapping_sub(1)];
        let is_taken = |side: usize| self.taken.get(side) == Some(&true);
        if !sides.into_iter().any(is_taken) {
            return own;
        }
        let is_letter = sets[place].count() <= 2 && sets[place].iter().all(|byte| byte.is_ascii_alphabetic());
        let repeats = !is_letter && sides.into_iter().any(|side| is_taken(side) && sets[side] == sets[place]);
        damped(own).max(if repeats { REPEAT } else { own })
    }

    /// The place that lowers the total most, and that total.
    pub fn best_place(&self) -> Option<(usize, f64)> {
        let total_with =
            |place| (0..self.so_far.len()).map(|path| self.so_far[path] * self.factor(path, place)).sum::<f64>();
        let totals = (0..WINDOW).filter(|&place| !self.taken[place]).map(|place| (place, total_with(place)));
        totals.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 < 0.95 * self.total())
    }

    pub fn take(&mut self, place: usize) {
        (0..self.so_far.len()).for_each(|path| self.so_far[path] *= self.factor(path, place));
        self.taken[place] = true;
    }
}

/// The cheapest filter for the start of `items`, which come right after `head`.
pub fn best(head: &[&Node], items: &[&Node]) -> Option<Filter> {
    let paths = paths::of(head, items, WINDOW, Text::Any);
    let merged = paths::merge(&paths);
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
        many_buckets(&paths, &mut filters);
    }
    filters.into_iter().min_by(|a, b| a.cost(ATTEMPT).total_cmp(&b.cost(ATTEMPT)))
}

/// Places in a row whose bytes are all in one set.
#[derive(Clone, Copy)]
struct Run {
    from: usize,
    len: usize,
    set: ByteSet,
    passes: f64,
}

fn best_run(path: &Path) -> Option<Run> {
    let mut runs = Vec::new();
    for (place, &set) in path.sets.iter().enumerate() {
        if set != ByteSet::ALL && (place == 0 || path.sets[place - 1] != set) {
            let from = place - path.sets[..place].iter().rev().take_while(|other| other.is_within(set)).count();
            let len = path.sets[from..].iter().take_while(|other| other.is_within(set)).count();
            // However rare its bytes, a class tends to come in runs.
            // Text in the script that a class of wide characters is for consists of little else.
            let is_script = !(set & ByteSet::CONTINUATION).is_empty() && frequency(set & !ByteSet::NON_ASCII) < 0.3;
            let share = if is_script { frequency(set & ByteSet::NON_ASCII) } else { frequency(set) };
            let passes = share * share.max(if is_script { 0.92 } else { 0.6 }).powi(len as i32 - 1).max(0.004);
            runs.extend((len >= SHORTEST_RUN).then_some(Run { from, len, set, passes }));
        }
    }
    runs.into_iter().min_by(|a, b| a.passes.total_cmp(&b.passes))
}

/// Adds a filter for each number of probes.
fn single_bucket(kind: FilterKind, path: &Path, run: Option<Run>, filters: &mut Vec<Filter>) {
    let mut odds = Odds::new(std::slice::from_ref(path));
    let mut filter = Filter::new(kind, Vec::new(), 1, 1.0);
    if let Some(run) = run {
        for place in run.from..run.from + run.len {
            odds.by_place[0][place] /= frequency(run.set).max(1e-9);
        }
        odds.so_far[0] = run.passes;
        filter = Filter::new(kind, vec![(paths::offset(run.from), vec![run.set])], run.len, run.passes);
        filters.push(filter.clone());
    }
    while let Some((place, passes)) = odds.best_place().filter(|_| filter.probes.len() < MOST_PROBES) {
        odds.take(place);
        filter.probes.push((paths::offset(place), vec![path.sets[place]]));
        filter.passes = passes;
        filters.push(filter.clone());
    }
}

fn many_buckets(paths: &[Path], filters: &mut Vec<Filter>) {
    let mut odds = Odds::new(paths);
    let mut places = Vec::new();
    while let Some((place, unshared)) = odds.best_place().filter(|_| places.len() < MOST_PROBES) {
        odds.take(place);
        places.push(place);
        if places.len() > 1 {
            let (probes, shared) = bucket_probes(paths, &places, &odds, true);
            // Paths overlap, so with many of them the sum for the buckets is the better guess.
            let passes = if paths.len() > BUCKETS { shared * 1.2 } else { shared.max(unshared) };
            filters.push(Filter::new(FilterKind::Buckets, probes, 1, passes));
        }
    }
}

/// A probe for each of `places`, and the share that they pass. With `merge_early`, paths share a
/// bucket as soon as that seems to cost nothing.
pub fn bucket_probes(paths: &[Path], places: &[usize], odds: &Odds, merge_early: bool) -> (Vec<Probe>, f64) {
    let buckets = share_buckets(paths, places, &odds.so_far, merge_early);
    let probe = |(index, &place): (usize, &usize)| {
        (paths::offset(place), buckets.iter().map(|bucket| bucket.sets[index]).collect())
    };
    (places.iter().enumerate().map(probe).collect(), buckets.iter().map(|bucket| bucket.passes).sum())
}

struct Bucket {
    sets: Vec<ByteSet>,
    weight: f64,
    passes: f64,
}

impl Bucket {
    fn new(sets: Vec<ByteSet>, weight: f64) -> Bucket {
        Bucket { passes: weight * sets.iter().map(|&set| frequency(set)).product::<f64>(), sets, weight }
    }

    fn with(&self, other: &Bucket) -> Bucket {
        Bucket::new(self.sets.iter().zip(&other.sets).map(|(&a, &b)| a | b).collect(), self.weight.max(other.weight))
    }

    fn covers(&self, other: &Bucket) -> bool {
        self.sets.iter().zip(&other.sets).all(|(&own, other)| other.is_within(own))
    }
}

/// Gives the likeliest paths a bucket each, and puts every other where it lets least through.
fn share_buckets(paths: &[Path], places: &[usize], odds: &[f64], merge_early: bool) -> Vec<Bucket> {
    let mut order: Vec<usize> = (0..paths.len()).collect();
    order.sort_by(|&a, &b| odds[b].total_cmp(&odds[a]));
    let mut buckets: Vec<Bucket> = Vec::new();
    for index in order {
        let own = Bucket::new(places.iter().map(|&place| paths[index].sets[place]).collect(), paths[index].weight);
        if buckets.iter().any(|bucket| bucket.covers(&own)) {
            continue;
        }
        let joined = buckets.iter().map(|bucket| bucket.with(&own)).enumerate();
        let cheapest =
            joined.min_by(|a, b| (a.1.passes - buckets[a.0].passes).total_cmp(&(b.1.passes - buckets[b.0].passes)));
        match cheapest {
            Some((index, joined))
                if buckets.len() == BUCKETS
                    || (merge_early && joined.passes <= 1.01 * (buckets[index].passes + own.passes)) =>
            {
                buckets[index] = joined
            }
            _ => buckets.push(own),
        }
    }
    buckets
}
