//! Filters and prefixes as the tables that `format` describes.

use super::filter::{Filter, FilterKind};
use super::frequency::frequency;
use super::prefix::Prefix;
use super::probe::Probe;
use crate::charset::ByteSet;
use crate::charset::table::push_entries;
use crate::collections::CollectVec;
use crate::format::{probe, segment};
use crate::sort;

impl Prefix {
    pub fn records(&self) -> Vec<u8> {
        let mut records = Vec::new();
        for part in &self.segments {
            records.extend([part.bytes.low, part.bytes.high].into_iter().flat_map(u128::to_le_bytes));
            push_entries(&mut records, &[part.max.unwrap_or(usize::MAX).min(segment::UNBOUNDED)]);
        }
        records
    }
}

pub fn probe_records(probes: &[Probe], kind: &FilterKind) -> Vec<u8> {
    let mut records = vec![0; probe::LEN * probes.len()];
    for (record, probe) in records.chunks_mut(probe::LEN).zip(probes) {
        record[probe::OFFSET] = probe.offset as u8;
        (record[probe::IGNORE], record[probe::VALUE]) = Filter::equal_probe(probe.bytes());
        record[probe::COVER..probe::NIBBLES].copy_from_slice(cover(probe.bytes()).as_flattened());
        let nibbles = &mut record[probe::NIBBLES..];
        for (bucket, set) in probe.buckets.iter().enumerate() {
            for byte in set.iter().map(usize::from) {
                if *kind == FilterKind::Buckets {
                    nibbles[byte % 16] |= 1 << bucket;
                    nibbles[16 + byte / 16] |= 1 << bucket;
                } else {
                    nibbles[byte % 16 + 16 * (byte / 128)] |= 1 << (byte / 16 % 8);
                }
            }
        }
    }
    records
}

/// Three ranges that cover `set`, leaving open the two gaps that hold the most common bytes.
fn cover(set: ByteSet) -> Vec<[u8; 2]> {
    let ranges = set.ranges();
    let mut gaps: Vec<(f64, usize)> = (1..ranges.len())
        .map(|i| (frequency(ByteSet::range(ranges[i - 1][1] + 1, ranges[i][0] - 1) | ByteSet::one(1)), i))
        .collect_vec();
    sort::by(&mut gaps, |a, b| b.0.total_cmp(&a.0));
    let mut cover: Vec<[u8; 2]> = Vec::new();
    for (i, range) in ranges.into_iter().enumerate() {
        match cover.last_mut() {
            Some(last) if !gaps.iter().take(2).any(|gap| gap.1 == i) => last[1] = range[1],
            _ => cover.push(range),
        }
    }
    cover.resize(3, cover.first().copied().unwrap_or_default());
    cover
}
