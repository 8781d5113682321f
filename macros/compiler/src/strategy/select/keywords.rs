//! Keywords: literals that are looked up in a perfect hash table once a name has been read, as with `gperf`.
//!
//! That needs the name to end where the keyword does, whenever the keyword is to win.
//!
//! - With `Policy::First`, a keyword is word characters and then `\b`. It matches just when it is the whole run of `\w`.
//! - With `Policy::Longest`, another rule *covers* it: wherever the keyword matches, that rule's match is at least as long.
//!   So the keyword can only win if it is the whole of the longest other match. A keyword in any case is looked up as ASCII, and its
//!   spellings with `ſ` or the Kelvin sign are left to a slow path that only runs near a non-ASCII byte.

use super::{Covers, Form, Literal, Policy, Rule};
use crate::charset::table::push_entries;
use crate::charset::{ByteSet, unicode};
use crate::collections::{CollectVec, Set};
use crate::format::keyword::{self, LONGEST};
use crate::options::Options;
use crate::sort;
use crate::syntax::ast::{Assertion, Word};

/// Multipliers to try. Nearly always the first works.
const MOST_TRIES: usize = 50;

/// The runtime's `Keywords`.
#[derive(Debug)]
pub struct Keywords {
    /// With `Policy::First`, they all have the same assertions.
    pub members: Vec<Literal>,
    /// The rules, in order, of which the table has every spelling.
    pub whole_rules: Vec<usize>,
    /// Those of them that also have spellings outside ASCII.
    pub folding_rules: Vec<usize>,
    /// The bytes that they start with.
    pub first: ByteSet,
    /// The bits that the hash ignores in each byte.
    pub fold: u8,
    pub multiplier: u64,
    /// For each bucket, the displacement of its keys.
    pub displacements: Vec<usize>,
    /// For each record, its member.
    places: Vec<Option<usize>>,
}

impl Keywords {
    pub fn of(rules: &[Rule], policy: Policy, options: &Options) -> Option<Keywords> {
        let mut covers = Covers::new(options);
        let general: Vec<&Rule> = rules.iter().filter(|rule| matches!(rule.form, Form::General)).collect_vec();
        // Each member, and how many of its rule's spellings it stands for.
        let mut members: Vec<(&Literal, &Rule, usize)> = Vec::new();
        for rule in rules.iter().filter(|rule| rule.is_literal()) {
            let (all, own @ Literal { before, after, .. }) = (rule.literals(), &rule.literals()[0]);
            let is_plain =
                policy == Policy::Longest && before.is_empty() && after.is_empty() && rule.pattern.root.min > 1;
            if is_plain && rule.has_case_variants && general.iter().any(|other| covers.covers_ascii(other, rule)) {
                members.push((own, rule, all.len()));
                continue;
            }
            let is_keyword = match (policy, members.first()) {
                (Policy::First, Some((model, ..))) if (&model.before, &model.after) != (before, after) => false,
                (Policy::First, _) => is_whole_word(rule, after),
                (Policy::Longest, _) => is_plain && general.iter().any(|other| covers.covers(other, rule)),
            };
            members.extend(all.iter().filter(|_| is_keyword).map(|literal| (literal, rule, 1)));
        }
        let fold = members.iter().flat_map(|member| &member.0.units).fold(0, |fold, unit| fold | unit.ignore);
        let key = |member: &Literal| keyword::key(padded(member.units.iter().map(|unit| unit.value)), fold);
        // No hash can tell apart two with one key, such as `true` and `(?i)TRUE`. The later stays an ordinary literal.
        let mut seen = Set::default();
        members.retain(|member| member.0.units.len() <= LONGEST && seen.insert(key(member.0)));
        if members.len() < 2 {
            return None;
        }
        let is_whole = |own: &&[(&Literal, &Rule, usize)]| {
            own.iter().map(|member| member.2).sum::<usize>() == own[0].1.literals().len()
        };
        let whole_rules =
            members.chunk_by(|a, b| a.0.rule == b.0.rule).filter(is_whole).map(|own| own[0].0.rule).collect_vec();
        let folding_rules = members.iter().filter(|member| member.2 > 1).map(|member| member.0.rule).collect_vec();
        let first = members.iter().fold(ByteSet::EMPTY, |first, member| first | member.1.first);
        let members: Vec<Literal> = members.into_iter().map(|member| member.0.clone()).collect_vec();
        let keys: Vec<u64> = members.iter().map(key).collect_vec();
        let next = |last: &u64| Some(last.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(0x1405_7B7E_F767_814E) | 1);
        let mut multipliers = std::iter::successors(Some(0x9E37_79B9_7F4A_7C15), next).take(MOST_TRIES);
        let (multiplier, (displacements, places)) = multipliers.find_map(|own| Some((own, displace(&keys, own)?)))?;
        Some(Keywords { members, whole_rules, folding_rules, first, fold, multiplier, displacements, places })
    }

    /// The records of `format::keyword`.
    pub fn records(&self) -> Vec<u8> {
        let mut records = Vec::new();
        for place in &self.places {
            let Some(Literal { rule, units, .. }) = place.map(|member| &self.members[member]) else {
                // No text of length zero has a bit set.
                records.extend([1].into_iter().chain([0; keyword::LEN - 1]));
                continue;
            };
            records.extend(padded(units.iter().map(|unit| unit.value)).to_le_bytes());
            records.extend(padded(units.iter().map(|unit| unit.ignore)).to_le_bytes());
            push_entries(&mut records, &[units.len(), *rule, self.folding_rules.binary_search(rule).is_ok().into()]);
        }
        records
    }
}

fn padded(bytes: impl DoubleEndedIterator<Item = u8>) -> u128 {
    bytes.rfold(0, |all, byte| all << 8 | u128::from(byte))
}

fn is_whole_word(rule: &Rule, after: &[Assertion]) -> bool {
    let [Assertion::Word { kind: Word::Boundary, unicode }] = after else { return false };
    let word = unicode::word(*unicode);
    !rule.pattern.root.any(&|node| matches!(&node.kind, super::Kind::Set(set) if !set.minus(&word).is_empty()))
}

/// Hash and displace (Pagh, 1999): the fullest bucket goes first, and each takes the least displacement that puts all its keys in free
/// places. It gives the displacements, and the key in each place.
fn displace(keys: &[u64], multiplier: u64) -> Option<(Vec<usize>, Vec<Option<usize>>)> {
    let len = (keys.len() + keys.len() / 8).next_power_of_two();
    let (mut buckets, mut displacements, mut places) = (vec![Vec::new(); len], vec![0; len], vec![None; len]);
    keys.iter().enumerate().for_each(|(index, &key)| buckets[keyword::bucket(key, multiplier, len)].push(index));
    let mut order: Vec<usize> = (0..len).collect_vec();
    sort::by_key(&mut order, |&bucket| !buckets[bucket].len());
    for bucket in order {
        let place = |index: usize, displacement| keyword::place(keys[index], multiplier, displacement, len);
        displacements[bucket] =
            (0..len).find(|&own| buckets[bucket].iter().all(|&index| places[place(index, own)].is_none()))?;
        for &index in &buckets[bucket] {
            places[place(index, displacements[bucket])].replace(index).is_none().then_some(())?;
        }
    }
    Some((displacements, places))
}
