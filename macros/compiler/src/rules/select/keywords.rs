//! Keywords: literals that are looked up in a perfect hash table once a name has been read, as with `gperf`.
//!
//! That needs the name to end where the keyword does, whenever the keyword is to win.
//!
//! - With `Policy::First`, a keyword is word characters and then `\b`. It matches just when it is the whole run of `\w`.
//! - With `Policy::Longest`, another rule *covers* it: wherever the keyword matches, that rule's match is at least as long.
//!   So the keyword can only win if it is the whole of the longest other match.

use super::{Covers, Form, Literal, Policy, Rule};
use crate::charset::{ByteSet, unicode};
use crate::format::keyword::{self, LONGEST};
use crate::options::Options;
use crate::syntax::ast::{Assertion, Word};

/// A table numbers its records in a byte, and record zero is for no keyword.
const MOST_KEYWORDS: usize = 255;

/// The runtime's `Keywords`.
#[derive(Debug)]
pub struct Keywords {
    /// With `Policy::First`, they all have the same assertions.
    pub members: Vec<Literal>,
    /// The bytes that they start with.
    pub first: ByteSet,
    /// The bits that the hash ignores in each byte.
    pub fold: u8,
    pub multiplier: u64,
    /// For each hash, the number of its record.
    pub buckets: Vec<u8>,
}

impl Keywords {
    pub fn of(rules: &[Rule], policy: Policy, options: &Options) -> Option<Keywords> {
        let mut covers = Covers::new(options);
        let mut is_covered =
            |own: &Rule| rules.iter().any(|other| matches!(other.form, Form::General) && covers.covers(other, own));
        let mut members: Vec<Literal> = Vec::new();
        for rule in rules.iter().filter(|rule| rule.is_literal()) {
            let Literal { before, after, .. } = &rule.literals()[0];
            let is_keyword = match (policy, members.first()) {
                (Policy::First, Some(model)) if (&model.before, &model.after) != (before, after) => false,
                (Policy::First, _) => is_whole_word(rule, after),
                (Policy::Longest, _) => {
                    before.is_empty() && after.is_empty() && rule.pattern.root.min > 1 && is_covered(rule)
                }
            };
            let fits = |literal: &&Literal| is_keyword && literal.units.len() <= LONGEST;
            members.extend(rule.literals().iter().filter(fits).cloned());
        }
        members.truncate(MOST_KEYWORDS);
        let fold = members.iter().flat_map(|member| &member.units).fold(0, |fold, unit| fold | unit.ignore);
        let key = |member: &Literal| keyword::key(padded(member.units.iter().map(|unit| unit.value)), fold);
        // No hash can tell apart two with one key, such as `true` and `(?i)TRUE`. The later stays an ordinary literal.
        let mut keys = Vec::new();
        members.retain(|member| {
            let is_new = !keys.contains(&key(member));
            keys.extend(is_new.then(|| key(member)));
            is_new
        });
        if members.len() < 2 {
            return None;
        }
        let (multiplier, buckets) = perfect_hash(&keys)?;
        let first = members.iter().fold(ByteSet::EMPTY, |first, member| first | member.units[0].bytes());
        Some(Keywords { members, first, fold, multiplier, buckets })
    }

    /// The records of `format::keyword`.
    pub fn records(&self) -> Vec<u8> {
        // No text of length zero has a bit set.
        let mut records = vec![0; keyword::LEN];
        records[keyword::VALUE] = 1;
        for Literal { rule, units, .. } in &self.members {
            records.extend(padded(units.iter().map(|unit| unit.value)).to_le_bytes());
            records.extend(padded(units.iter().map(|unit| unit.ignore)).to_le_bytes());
            records.extend([units.len(), *rule].into_iter().flat_map(|entry| (entry as u16).to_le_bytes()));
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

/// Tries multipliers until no two keys collide. With n²/8 buckets, about one in fifty works.
fn perfect_hash(keys: &[u64]) -> Option<(u64, Vec<u8>)> {
    let len = (keys.len() * keys.len() / 8).max(2 * keys.len()).next_power_of_two();
    let next = |last: &u64| Some(last.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(0x1405_7B7E_F767_814E) | 1);
    std::iter::successors(Some(0x9E37_79B9_7F4A_7C15), next).take(5000).find_map(|multiplier| {
        let mut buckets = vec![0; len];
        let is_free = |(&key, record): (&u64, u8)| {
            std::mem::replace(&mut buckets[keyword::bucket(key, multiplier, len)], record) == 0
        };
        keys.iter().zip(1..=u8::MAX).all(is_free).then_some((multiplier, buckets))
    })
}
