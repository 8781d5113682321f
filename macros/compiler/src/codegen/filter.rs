//! The constants of a vector scan.

use super::Generator;
use super::tables::bit_table;
use crate::plan::shortcut::{Filter, FilterKind, Probe, frequency};
use crate::set::ByteSet;

impl Generator<'_> {
    pub(super) fn filter(&mut self, filter: &Filter) -> String {
        let kind = match filter.kind {
            FilterKind::Equal => "EQUAL",
            FilterKind::Set => "SET",
            FilterKind::Buckets => "BUCKETS",
        };
        let probes = self.probes(&filter.probes, filter.kind);
        let [ascii, wide] =
            [&filter.sieve.ascii, &filter.sieve.wide].map(|list| self.probes(list, FilterKind::Buckets));
        self.constant(
            &format!("Filter<{kind}, {}>", filter.probes.len()),
            &format!(
                "Filter {{ probes: [{probes}], run: {}, sieve: Sieve {{ ascii: &[{ascii}], wide: &[{wide}] }} }}",
                filter.run
            ),
        )
    }

    fn probes(&mut self, list: &[Probe], kind: FilterKind) -> String {
        let mut probes = String::new();
        for (offset, buckets) in list {
            let all = buckets.iter().fold(ByteSet::EMPTY, |all, &set| all | set);
            let (ignore, value) = Filter::equal_probe(all);
            let table = bit_table(buckets, 1);
            let mut nibbles = [0; 32];
            for byte in all.iter().map(usize::from) {
                if kind == FilterKind::Buckets {
                    nibbles[byte % 16] |= table[byte];
                    nibbles[16 + byte / 16] |= table[byte];
                } else {
                    nibbles[byte % 16 + 16 * (byte / 128)] |= 1 << (byte / 16 % 8);
                }
            }
            let (table, nibbles) = (self.data(&table), self.data(&nibbles));
            line!(
                probes,
                "Probe {{ offset: {offset}, table: {table}, ignore: {ignore}, value: {value}, nibbles: {nibbles}, cover: {:?} }},",
                cover(all)
            );
        }
        probes
    }
}

/// Three ranges that cover `set`, leaving open the two gaps that hold the most common bytes.
fn cover(set: ByteSet) -> Vec<[u8; 2]> {
    let ranges = set.ranges();
    let mut gaps: Vec<(f64, usize)> = (1..ranges.len())
        .map(|i| (frequency(ByteSet::range(ranges[i - 1][1] + 1, ranges[i][0] - 1) | ByteSet::one(1)), i))
        .collect();
    gaps.sort_by(|a, b| b.0.total_cmp(&a.0));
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
