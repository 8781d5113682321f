//! One pass over the text for the literals of all rules, which tells the few that can match. It is the idea of RE2's
//! `FilteredRE2`, whose term for such a literal is *atom*.
//!
//! A rule needs one atom from each of its *clauses*: `(?:GET|PUT) .*\.php` has the clauses {"GET ", "PUT "} and {".php"}.
//! An atom of the first clause makes the rule a candidate, and the other clauses are looked up before it runs.
//!
//! Invariant: a rule that matches has all its clauses met, so it is never left out.

use crate::engine::prefilter::PrefilterCache;
use crate::table::format::atom::{self, HASHES_IN_BUCKET, LAST};
use crate::table::{entry, number};
use crate::vector::Filter;
use crate::vector::hashed::{four, sixteen};
use crate::vector::word::sixteen_bytes;

/// The tables of the scan. `format::atom` describes the hash and the records.
pub struct Scanner {
    /// For each hash, a bit for each fourth byte with which some atom has it.
    pub hashes: &'static [u8],
    /// For each bucket of hashes and one more, its first atom, in 32 bits.
    pub buckets: &'static [u8],
    /// The records.
    pub atoms: &'static [u8],
    /// The rules that atoms trigger, as entries.
    pub triggers: &'static [u8],
    /// For each rule and one more, where its `needs` begin, in 32 bits.
    pub rules: &'static [u8],
    /// The numbers of atoms, in 32 bits.
    pub needs: &'static [u8],
    /// A bit for each rule that has no atoms, in entries.
    pub always: &'static [u8],
    /// Whether some atom leaves out that `k` and `s` have case variants outside ASCII.
    pub ignores_non_ascii_case: bool,
    /// Finds the offsets to hash, where there are few enough atoms for vectors to tell them apart.
    pub filter: Option<&'static Filter>,
}

pub(super) fn has(bits: &[u16], index: usize) -> bool {
    bits.get(index / 16).is_some_and(|word| word >> (index % 16) & 1 != 0)
}

pub(super) fn insert(bits: &mut [u16], index: usize) {
    debug_assert!(index / 16 < bits.len());
    if let Some(word) = bits.get_mut(index / 16) {
        *word |= 1 << (index % 16);
    }
}

/// What a scan has found.
pub(super) struct Candidates<'a> {
    scanner: &'a Scanner,
    rules: &'a mut [u16],
    atoms: &'a mut [u16],
}

impl Scanner {
    /// A scan that has read nothing. It needs a zeroed bit for each rule, and from the next entry for each atom.
    pub(super) fn begin<'a>(&'a self, bits: &'a mut [u16]) -> Candidates<'a> {
        let (rules, atoms) = bits.split_at_mut_checked(self.always.len() / 2).unwrap_or_default();
        rules.iter_mut().enumerate().for_each(|(index, word)| *word = entry(self.always, index) as u16);
        Candidates { scanner: self, rules, atoms }
    }
}

/// Whether the Kelvin sign or the long s starts in `from..to`.
fn has_non_ascii_case(hay: &[u8], from: usize, to: usize) -> bool {
    let is_here = |at| four(hay, at) & 0xFF_FFFF == 0xAA_84E2 || four(hay, at) & 0xFFFF == 0xBFC5;
    let blocks = hay.get(from..to).unwrap_or_default().chunks(128).zip((from..).step_by(128));
    blocks.filter(|(block, _)| !block.is_ascii()).any(|(block, at)| (at..at + block.len()).any(is_here))
}

impl Candidates<'_> {
    /// Notes the atoms whose hashed bytes start in `from..to`.
    pub(super) fn read(&mut self, hay: &[u8], from: usize, to: usize) {
        let scanner = self.scanner;
        if scanner.atoms.is_empty() {
            return;
        }
        if scanner.ignores_non_ascii_case && has_non_ascii_case(hay, from, to) {
            // Such text is rare, and each rule's own search is still right on it.
            (0..scanner.rules.len() / 4 - 1).for_each(|rule| insert(self.rules, rule));
            return self.atoms.fill(u16::MAX);
        }
        let shift = 32 - scanner.hashes.len().trailing_zeros();

        let mut at = from;
        if let Some(filter) = scanner.filter {
            let (mut cache, reach) = (PrefilterCache::EMPTY, hay.get(..to + 4).unwrap_or(hay));
            while let Some(found) = cache.candidate(filter, reach, at) {
                self.confirm(hay, found, shift);
                at = found + 1;
            }
            return;
        }
        while at < to {
            let mut passed = sixteen(scanner.hashes, hay, at);
            while passed != 0 {
                self.confirm(hay, at + passed.trailing_zeros() as usize, shift);
                passed &= passed - 1;
            }
            at += 16;
        }
    }

    /// Compares the atoms whose hash is near that of the bytes at `at`.
    #[inline(never)]
    fn confirm(&mut self, hay: &[u8], at: usize, shift: u32) {
        let scanner = self.scanner;
        let bucket = atom::hash(four(hay, at), shift) / HASHES_IN_BUCKET;
        let [first, end] = [bucket, bucket + 1].map(|bucket| number::<4>(scanner.buckets, bucket) as usize);
        let records = scanner.atoms.as_chunks::<{ atom::LEN }>().0.get(first..end).unwrap_or_default();
        for (index, record) in (first..).zip(records) {
            let Some(start) = at.checked_sub(record[atom::OFFSET].into()) else { continue };
            let is_there = (sixteen_bytes(hay, start) | sixteen_bytes(record, atom::IGNORE)
                == sixteen_bytes(record, atom::VALUE))
                && start + usize::from(record[atom::LENGTH]) <= hay.len();
            if is_there && !has(self.atoms, index) {
                insert(self.atoms, index);
                let first = number::<4>(record, atom::FIRST_TRIGGER) as usize;
                (first..first + entry(record, atom::TRIGGERS))
                    .for_each(|trigger| insert(self.rules, entry(scanner.triggers, trigger)));
            }
        }
    }

    /// Whether the text has all that this rule needs.
    pub(super) fn admits(&self, rule: usize) -> bool {
        let [first, end] = [rule, rule + 1].map(|rule| number::<4>(self.scanner.rules, rule) as usize);
        let mut is_met = false;
        has(self.rules, rule)
            && (first..end).map(|need| number::<4>(self.scanner.needs, need) as u32).all(|need| {
                is_met |= has(self.atoms, (need & !LAST) as usize);
                need & LAST == 0 || core::mem::take(&mut is_met)
            })
    }

    /// The lowest rule that can match and that `accept` takes. Those that it has seen are candidates no longer.
    pub(super) fn find(&mut self, mut accept: impl FnMut(usize) -> bool) -> Option<usize> {
        for index in 0..self.rules.len() {
            let mut word = self.rules[index];
            while word != 0 {
                let rule = 16 * index + word.trailing_zeros() as usize;
                word &= word - 1;
                if self.admits(rule) {
                    self.rules[index] ^= 1 << (rule % 16);
                    if accept(rule) {
                        return Some(rule);
                    }
                }
            }
        }
        None
    }
}
