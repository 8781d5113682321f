//! The tables of the one scan for all rules' literals.

use super::{Atom, Clause, Needs, Unit, odds};
use crate::analysis::node::Node;
use crate::charset::CharSet;
use crate::charset::table::{push_entries, push_number};
use crate::collections::{CollectVec, Map};
use crate::format::atom::{self, HASHES_IN_BUCKET, LAST, LONGEST, SHORTEST};
use crate::options::Options;
use crate::prefilter::{self, Filter};
use crate::sort;

/// For one rule: the clause that triggers it, and those that are looked up before it runs.
const MOST_CLAUSES: usize = 3;
/// A further clause is not worth its atoms if it has more.
const MOST_FURTHER_ATOMS: usize = 16;
/// Vectors can tell so many atoms apart, and pay if they pass less than this share of the offsets.
const VECTOR_ATOMS: usize = 96;
const VECTOR_PASSES: f64 = 0.01;

/// The runtime's `Scanner`.
#[derive(Default)]
pub struct Scanner {
    pub hashes: Vec<u8>,
    pub buckets: Vec<u8>,
    pub atoms: Vec<u8>,
    pub triggers: Vec<u8>,
    pub rules: Vec<u8>,
    pub needs: Vec<u8>,
    pub always: Vec<u8>,
    pub ignores_non_ascii_case: bool,
    pub filter: Option<Filter>,
    /// The 16-bit words that a scan needs for its bits.
    pub words: usize,
}

/// An atom, with the part of it that is hashed.
struct Entry<'a> {
    atom: &'a Atom,
    offset: usize,
    hash: usize,
    triggers: Vec<usize>,
}

impl Entry<'_> {
    fn hashed(&self) -> &[Unit] {
        &self.atom[self.offset..self.atom.len().min(self.offset + 4)]
    }
}

fn four(units: &[Unit]) -> u32 {
    units.iter().take(4).rfold(0, |four, unit| four << 8 | u32::from(unit.value))
}

/// The clauses to use, the one that triggers the rule first. A literal that many rules have is likely to be in the text.
fn choose(needs: &Needs, uses: &Map<&Atom, usize>) -> Vec<Clause> {
    let cost =
        |clause: &Clause| clause.iter().map(|atom| odds(atom).max(1e-7) * (uses[&atom] as f64).powi(2)).sum::<f64>();
    let mut ranked: Vec<(f64, &Clause)> = needs.clauses.iter().map(|clause| (cost(clause), clause)).collect_vec();
    sort::by(&mut ranked, |a, b| a.0.total_cmp(&b.0));
    let is_worthy = |&(index, (_, clause)): &(usize, (f64, &Clause))| index == 0 || clause.len() <= MOST_FURTHER_ATOMS;
    let shorten =
        |atom: &Atom| atom.windows(LONGEST).min_by(|a, b| odds(a).total_cmp(&odds(b))).unwrap_or(atom).to_vec();
    let chosen = ranked.into_iter().enumerate().filter(is_worthy).take(MOST_CLAUSES);
    chosen.map(|(_, (_, clause))| clause.iter().map(shorten).collect_vec()).collect_vec()
}

pub fn build(all: &[Needs], options: &Options) -> Scanner {
    let mut uses = Map::default();
    all.iter().flat_map(|needs| &needs.clauses).flatten().for_each(|atom| *uses.or_insert(atom, 0) += 1);
    let rules: Vec<Vec<Clause>> = all.iter().map(|needs| choose(needs, &uses)).collect_vec();
    let (entries, hashes) = entries(&rules, options);

    let mut scanner =
        Scanner { hashes: vec![0; hashes], always: vec![0; 2 * all.len().div_ceil(16)], ..Scanner::default() };
    entries.iter().for_each(|entry| scanner.add_atom(entry));
    for bucket in 0..=hashes / HASHES_IN_BUCKET {
        push_number(&mut scanner.buckets, entries.partition_point(|entry| entry.hash / HASHES_IN_BUCKET < bucket), 4);
    }
    let mut numbers = Map::default();
    entries.iter().enumerate().for_each(|(number, entry)| numbers.insert(entry.atom, number));
    push_number(&mut scanner.rules, 0, 4);
    for (rule, clauses) in rules.iter().enumerate() {
        scanner.always[rule / 8] |= u8::from(clauses.is_empty()) << (rule % 8);
        for clause in clauses.iter().skip(1) {
            // A clause with no atoms cannot be met, which the rule's own search will also find.
            for (index, atom) in clause.iter().enumerate() {
                push_number(
                    &mut scanner.needs,
                    numbers[&atom] | if index + 1 == clause.len() { LAST as usize } else { 0 },
                    4,
                );
            }
        }
        push_number(&mut scanner.rules, scanner.needs.len() / 4, 4);
    }
    scanner.ignores_non_ascii_case = all.iter().any(|needs| needs.ignores_non_ascii_case && !needs.clauses.is_empty());
    scanner.filter = if options.small { None } else { filter(&entries) };
    scanner.words = all.len().div_ceil(16) + entries.len().div_ceil(16);
    scanner
}

/// The different atoms in order of their hashes, and the number of hashes.
fn entries<'a>(rules: &'a [Vec<Clause>], options: &Options) -> (Vec<Entry<'a>>, usize) {
    let mut triggers: Map<&Atom, Vec<usize>> = Map::default();
    for (rule, clauses) in rules.iter().enumerate() {
        for (index, clause) in clauses.iter().enumerate() {
            for atom in clause {
                let woken = triggers.or_insert(atom, Default::default());
                woken.extend((index == 0 && woken.last() != Some(&rule)).then_some(rule));
            }
        }
    }
    let hashes =
        (triggers.len() * if options.small { 2 } else { 8 }).next_power_of_two().clamp(HASHES_IN_BUCKET, 1 << 18);
    let shift = 32 - hashes.trailing_zeros();
    // Bytes that many atoms have are common in the text too, and would make for a long bucket.
    let mut uses = vec![0_u32; hashes];
    triggers
        .entries
        .iter()
        .flat_map(|entry| entry.0.windows(SHORTEST))
        .for_each(|three| uses[atom::hash(four(three), shift)] += 1);
    let mut entries = Vec::new();
    for (atom, triggers) in triggers.entries {
        let at = |offset: usize| {
            let units = &atom[offset..atom.len().min(offset + 4)];
            let hash = atom::hash(four(units), shift);
            let folded: Atom =
                units.iter().map(|unit| Unit { value: unit.value.to_ascii_lowercase(), ..*unit }).collect_vec();
            (odds(&folded) * f64::from(uses[hash]), offset, hash)
        };
        let best = (0..=atom.len().saturating_sub(4)).map(at).min_by(|a, b| a.0.total_cmp(&b.0));
        entries.extend(best.map(|(_, offset, hash)| Entry { atom, offset, hash, triggers }));
    }
    sort::by_key(&mut entries, |entry| entry.hash);
    (entries, hashes)
}

fn filter(entries: &[Entry]) -> Option<Filter> {
    if !(1..=VECTOR_ATOMS).contains(&entries.len()) {
        return None;
    }
    let spell = |entry: &Entry| {
        Node::concat(entry.hashed().iter().map(|unit| Node::set(CharSet::raw(unit.bytes()))).collect_vec())
    };
    prefilter::quick_filter(&[&Node::alt(entries.iter().map(spell).collect_vec())])
        .filter(|filter| filter.passes < VECTOR_PASSES)
}

impl Scanner {
    fn add_atom(&mut self, entry: &Entry) {
        let hashed = entry.hashed();
        self.hashes[entry.hash] |= if hashed.len() == SHORTEST { u8::MAX } else { 1 << atom::fourth(four(hashed)) };
        let mut record = [u8::MAX; atom::LEN];
        for (index, unit) in entry.atom.iter().enumerate() {
            (record[atom::VALUE + index], record[atom::IGNORE + index]) = (unit.value, unit.ignore);
        }
        (record[atom::OFFSET], record[atom::LENGTH]) = (entry.offset as u8, entry.atom.len() as u8);
        record[2 * atom::TRIGGERS..][..2].copy_from_slice(&(entry.triggers.len() as u16).to_le_bytes());
        record[4 * atom::FIRST_TRIGGER..][..4].copy_from_slice(&(self.triggers.len() as u32 / 2).to_le_bytes());
        self.atoms.extend_from_slice(&record);
        push_entries(&mut self.triggers, &entry.triggers);
    }
}
