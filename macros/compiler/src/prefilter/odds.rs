//! Choosing the offsets to test, and sorting alternatives into buckets, by the odds that text passes.

use super::frequency::frequency;
use super::paths::{self, Path, WINDOW};
use super::probe::Probe;
use crate::charset::ByteSet;
use crate::collections::CollectVec;
use crate::sort;

/// Teddy has a bucket for each bit of a byte.
pub const BUCKETS: usize = 8;

/// The chance that each path passes, as offsets are taken one at a time.
pub struct Odds<'p> {
    paths: &'p [Path],
    pub by_position: Vec<[f64; WINDOW]>,
    pub so_far: Vec<f64>,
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
            by_position: paths.iter().map(|path| path.sets.map(frequency)).collect_vec(),
            so_far: paths.iter().map(|path| path.weight).collect_vec(),
            taken: [false; WINDOW],
        }
    }

    pub fn total(&self) -> f64 {
        self.so_far.iter().sum()
    }

    fn factor(&self, path: usize, position: usize) -> f64 {
        let (own, sets) = (self.by_position[path][position], &self.paths[path].sets);
        // Most offsets lie outside a short pattern.
        if own >= 1.0 {
            return 1.0;
        }
        let is_taken = |side: usize| self.taken.get(side) == Some(&true);
        let sides = [position + 1, position.wrapping_sub(1)];
        if !sides.into_iter().any(is_taken) {
            // Inside a run of one class, such as a number, a probe tells no more for being some bytes from another. With several
            // paths, that would steer the probes to offsets where Teddy blurs more, so it is left out.
            let is_alike = |other: &usize| sets.get(*other) == Some(&sets[position]) && sets[position].count() > 2;
            let in_run = (position..WINDOW).take_while(is_alike).any(is_taken)
                || (0..position).rev().take_while(is_alike).any(is_taken);
            return if in_run && self.paths.len() == 1 { own.max(REPEAT) } else { own };
        }
        let is_letter = sets[position].count() <= 2 && sets[position].iter().all(|byte| byte.is_ascii_alphabetic());
        let repeats = !is_letter && sides.into_iter().any(|side| is_taken(side) && sets[side] == sets[position]);
        damped(own).max(if repeats { REPEAT } else { own })
    }

    /// The offset that lowers the total most, and that total.
    pub fn best_position(&self) -> Option<(usize, f64)> {
        let total_with =
            |position| (0..self.so_far.len()).map(|path| self.so_far[path] * self.factor(path, position)).sum::<f64>();
        let totals =
            (0..WINDOW).filter(|&position| !self.taken[position]).map(|position| (position, total_with(position)));
        totals.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 < 0.95 * self.total())
    }

    pub fn take(&mut self, position: usize) {
        (0..self.so_far.len()).for_each(|path| self.so_far[path] *= self.factor(path, position));
        self.taken[position] = true;
    }
}

/// A probe for each of `positions`, and the share that they pass.
pub fn bucket_probes(paths: &[Path], positions: &[usize], odds: &Odds) -> (Vec<Probe>, f64) {
    let buckets = share_buckets(paths, positions, &odds.so_far);
    let probe = |(index, &position): (usize, &usize)| Probe {
        offset: paths::offset(position),
        buckets: buckets.iter().map(|bucket| bucket.sets[index]).collect_vec(),
    };
    (positions.iter().enumerate().map(probe).collect_vec(), buckets.iter().map(|bucket| bucket.passes).sum())
}

/// The bytes that Teddy takes for members of `set`, since it looks up each nibble alone. With `-` and the continuation bytes in one
/// bucket, those include the space.
fn by_nibbles(set: ByteSet) -> ByteSet {
    // A row has a bit for each low nibble, and there is one for each high nibble.
    let rows = |half: u128| (0..8).map(move |row| (row, half >> (16 * row) & 0xFFFF));
    let lows = rows(set.low | set.high).fold(0, |lows, (_, own)| lows | own);
    let filled = |half| rows(half).fold(0, |all, (row, own)| if own == 0 { all } else { all | lows << (16 * row) });
    ByteSet { low: filled(set.low), high: filled(set.high) }
}

struct Bucket {
    sets: Vec<ByteSet>,
    weight: f64,
    passes: f64,
}

impl Bucket {
    fn new(sets: Vec<ByteSet>, weight: f64) -> Bucket {
        Bucket { passes: weight * sets.iter().map(|&set| frequency(by_nibbles(set))).product::<f64>(), sets, weight }
    }

    fn with(&self, other: &Bucket) -> Bucket {
        Bucket::new(
            self.sets.iter().zip(&other.sets).map(|(&a, &b)| a | b).collect_vec(),
            self.weight.max(other.weight),
        )
    }

    fn covers(&self, other: &Bucket) -> bool {
        self.sets.iter().zip(&other.sets).all(|(&own, other)| other.is_within(own))
    }
}

/// Gives the likeliest paths a bucket each, and puts every other where it lets least through.
fn share_buckets(paths: &[Path], positions: &[usize], odds: &[f64]) -> Vec<Bucket> {
    let mut order: Vec<usize> = (0..paths.len()).collect_vec();
    sort::by(&mut order, |&a, &b| odds[b].total_cmp(&odds[a]));
    let mut buckets: Vec<Bucket> = Vec::new();
    for index in order {
        let own = Bucket::new(
            positions.iter().map(|&position| paths[index].sets[position]).collect_vec(),
            paths[index].weight,
        );
        if buckets.iter().any(|bucket| bucket.covers(&own)) {
            continue;
        }
        let joined = buckets.iter().map(|bucket| bucket.with(&own)).enumerate();
        let cheapest =
            joined.min_by(|a, b| (a.1.passes - buckets[a.0].passes).total_cmp(&(b.1.passes - buckets[b.0].passes)));
        match cheapest {
            Some((index, joined))
                if buckets.len() == BUCKETS || joined.passes <= 1.01 * (buckets[index].passes + own.passes) =>
            {
                buckets[index] = joined
            }
            _ => buckets.push(own),
        }
    }
    buckets
}

#[cfg(test)]
mod tests {
    use super::{ByteSet, by_nibbles};

    #[test]
    fn a_bucket_passes_each_mix_of_its_nibbles() {
        let wanted = [0x21, 0x2D, 0xA1, 0xAD].map(ByteSet::one).into_iter().fold(ByteSet::EMPTY, |all, own| all | own);
        assert_eq!(by_nibbles(ByteSet::one(0x2D) | ByteSet::one(0xA1)), wanted);
        assert!(by_nibbles(ByteSet::one(b'-') | ByteSet::CONTINUATION).has(b' '));
    }
}
