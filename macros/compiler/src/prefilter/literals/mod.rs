//! The literals without which a rule cannot match, as in RE2's `FilteredRE2`.
//!
//! An *atom* is such a literal, and a *clause* is a list of atoms of which a match needs one. `(?:GET|PUT) .*\.php` has
//! the clauses {"GET ", "PUT "} and {".php"}.
//!
//! Invariant: each clause holds an atom that stands in the text of every match, or after it in a look-ahead. To
//! shorten an atom or to drop a clause only lets more through, so both are safe.

pub mod scanner;

use crate::analysis::StringSet;
use crate::analysis::node::{Kind, Node};
use crate::charset::{ByteSet, CharSet};
use crate::collections::CollectVec;
use crate::format::atom::{LONGEST, SHORTEST};
use crate::lower::follow::first_bytes;
use crate::prefilter::byte_frequency;
use crate::syntax::ast::Direction;

/// The most atoms that joining two lists may give, and the most while they are too short to use.
const MOST_JOINED: usize = 8;
const MOST_WHILE_SHORT: usize = 100;
/// The most atoms in a clause.
const MOST_ATOMS: usize = 4000;
/// The bit in which the two cases of an ASCII letter differ.
const CASE: u8 = 0x20;

/// One byte of an atom. It accepts those that equal `value` once the bits of `ignore` are set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit {
    pub value: u8,
    pub ignore: u8,
}

pub type Atom = Vec<Unit>;
/// Atoms of which a match needs one.
pub type Clause = Vec<Atom>;

/// What a rule needs.
#[derive(Default)]
pub struct Needs {
    pub clauses: Vec<Clause>,
    /// They only hold for text without the Kelvin sign and the long s.
    pub ignores_non_ascii_case: bool,
}

impl Unit {
    pub fn bytes(self) -> ByteSet {
        ByteSet::one(self.value) | ByteSet::one(self.value & !self.ignore)
    }
}

/// A guess at the share of offsets where `units` stand. Letters that belong together in a rule do so in text too.
pub fn odds(units: &[Unit]) -> f64 {
    let mut odds = 1.0;
    for unit in units {
        odds *= byte_frequency(unit.value).clamp(0.002, 0.15);
    }
    odds.powf(0.6)
}

pub fn clause_odds(clause: &Clause) -> f64 {
    clause.iter().map(|atom| odds(atom)).sum()
}

pub fn of(root: &Node) -> Needs {
    let mut finder = Finder::default();
    let clauses = finder.clauses(root);
    Needs { clauses, ignores_non_ascii_case: finder.ignores_non_ascii_case }
}

/// One atom for each byte, and one for each pair that differs only in case.
pub fn single_bytes(bytes: ByteSet) -> Clause {
    let unit = |byte: u8| match (bytes.has(byte ^ CASE), byte & CASE) {
        (true, 0) => None,
        (paired, _) => Some(vec![Unit { value: byte, ignore: if paired { CASE } else { 0 } }]),
    };
    if bytes.count() == 1 {
        vec![vec![Unit { value: bytes.first(), ignore: 0 }]]
    } else {
        bytes.iter().filter_map(unit).collect_vec()
    }
}

fn is_short(atoms: &Clause) -> bool {
    atoms.iter().any(|atom| atom.len() < SHORTEST)
}

/// Makes `heads` each of them followed by each of `tails`, unless those would be too many.
fn join(heads: &mut Clause, tails: &Clause) -> bool {
    let most = if is_short(heads) { MOST_WHILE_SHORT } else { MOST_JOINED };
    match &tails[..] {
        [tail] => heads.iter_mut().for_each(|head| head.extend_from_slice(tail)),
        _ if heads.len() * tails.len() > most => return false,
        _ => {
            *heads =
                heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat())).collect_vec()
        }
    }
    true
}

#[derive(Default)]
struct Finder {
    ignores_non_ascii_case: bool,
}

impl Finder {
    fn members(&mut self, set: &CharSet) -> Option<Clause> {
        let is_non_ascii_case = match set.non_ascii.bounds() {
            [0x17F, 0x180] | [0x212A, 0x212B] | [0x17F, 0x180, 0x212A, 0x212B] => set.ascii != 0,
            _ => false,
        };
        if set.single_bytes().count() > 24 || (set.non_ascii.count() > 4 && !is_non_ascii_case) {
            return None;
        }
        self.ignores_non_ascii_case |= is_non_ascii_case;
        let mut atoms = single_bytes(set.single_bytes());
        if !is_non_ascii_case && !set.non_ascii.is_empty() {
            let non_ascii = CharSet { non_ascii: set.non_ascii.clone(), ..CharSet::EMPTY }.members().into_iter();
            atoms.extend(non_ascii.map(|bytes| bytes.into_iter().map(|value| Unit { value, ignore: 0 }).collect_vec()));
        }
        Some(atoms)
    }

    /// All texts that `node` can read, if they are few.
    fn exactly(&mut self, node: &Node) -> Option<Clause> {
        match &node.kind {
            _ if node.max == Some(0) => Some(vec![Vec::new()]),
            _ if node.max.is_none_or(|max| max > 4 * LONGEST) => None,
            Kind::Set(set) => self.members(set),
            Kind::Capture { body, .. } | Kind::Atomic(body) => self.exactly(body),
            Kind::Concat(items) => items
                .iter()
                .try_fold(vec![Vec::new()], |mut heads, item| join(&mut heads, &self.exactly(item)?).then_some(heads)),
            Kind::Alt { branches, .. } if branches.len() <= 2 * MOST_JOINED => {
                Some(branches.iter().map(|branch| self.exactly(branch)).collect::<Option<Vec<_>>>()?.concat())
            }
            Kind::Repeat { body, min: 0, max: Some(1), .. } => Some([self.exactly(body)?, vec![Vec::new()]].concat()),
            _ => None,
        }
    }

    fn clauses(&mut self, node: &Node) -> Vec<Clause> {
        self.sequence(&node.flat_items(), vec![Vec::new()])
    }

    /// The clauses of `items`, which come right after one of `run`.
    fn sequence(&mut self, items: &[&Node], mut run: Clause) -> Vec<Clause> {
        let mut clauses = Vec::new();
        for &item in items {
            if let Kind::Look(look) = &item.kind {
                if look.direction == Direction::Ahead && !look.negated {
                    clauses.extend(self.clauses(&look.branches[0].1));
                }
            }
            let exact = self.exactly(item);
            if exact.as_ref().is_some_and(|tails| join(&mut run, tails)) {
                continue;
            }
            let before = std::mem::replace(&mut run, exact.unwrap_or(vec![Vec::new()]));
            clauses.extend(self.inside(item, &before, &mut run));
            clauses.push(before.clone());
            let mut longer = before;
            if is_short(&longer)
                && longer[..] != [[]]
                && !item.is_nullable()
                && join(&mut longer, &single_bytes(first_bytes(item)))
            {
                clauses.push(longer);
            }
        }
        clauses.push(run);
        clauses.retain(|clause| !is_short(clause) && clause.len() <= MOST_ATOMS);
        clauses
    }

    /// The clauses within `item`, which comes after one of `before`. It may lengthen the `after` that ends it.
    fn inside(&mut self, item: &Node, before: &Clause, after: &mut Clause) -> Vec<Clause> {
        let before = if before.len() <= 4 { before.clone() } else { vec![Vec::new()] };
        match &item.kind {
            Kind::Strings(strings) => self.beginnings(strings).into_iter().collect_vec(),
            Kind::Atomic(body) => self.sequence(&body.flat_items(), before),
            Kind::Repeat { body, min: min @ 1.., .. } => {
                *after = self.exactly(body).filter(|last| last.len() <= 4).unwrap_or(vec![Vec::new()]);
                let iterations = if body.size == 1 { LONGEST.min(*min) } else { 1 };
                self.sequence(&body.flat_items().repeat(iterations), before)
            }
            Kind::Alt { branches, .. } => {
                let best = |clauses: Vec<Clause>| {
                    clauses.into_iter().map(|clause| (clause_odds(&clause), clause)).min_by(|a, b| a.0.total_cmp(&b.0))
                };
                let each =
                    branches.iter().map(|branch| Some(best(self.sequence(&branch.flat_items(), before.clone()))?.1));
                each.collect::<Option<Vec<_>>>().map(|each| each.concat()).into_iter().collect_vec()
            }
            _ => Vec::new(),
        }
    }

    /// How the strings begin.
    fn beginnings(&mut self, strings: &StringSet) -> Option<Clause> {
        let (mut clause, mut open) = (Vec::new(), vec![(strings.root(), Vec::new())]);
        while let Some((state, atom)) = open.pop() {
            if strings.states[state].rank != 0 || atom.len() >= LONGEST / 2 {
                clause.push(atom);
                continue;
            }
            for (set, target) in &strings.states[state].edges {
                match self.members(set) {
                    Some(tails) => open.extend(tails.iter().map(|tail| (*target, [&atom[..], tail].concat()))),
                    None => clause.push(atom.clone()),
                }
            }
            if clause.len() + open.len() > MOST_ATOMS {
                return None;
            }
        }
        Some(clause)
    }
}
