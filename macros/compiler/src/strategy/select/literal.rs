//! Rules that are plain text, which a selector compares without any engine.

use crate::analysis::node::{Kind, Node};
use crate::charset::{ByteSet, CharSet};
use crate::collections::CollectVec;
use crate::prefilter::literals::{Atom, Unit, single_bytes};
use crate::syntax::ast::Assertion;

/// `(?i)s` and `(?i)k` each match a non-ASCII character too, so a keyword has two spellings for each of them.
const MOST_SPELLINGS: usize = 32;

/// One spelling of a rule, as `let` is of `\blet\b`.
#[derive(Clone, Debug, PartialEq)]
pub struct Literal {
    pub rule: usize,
    pub before: Vec<Assertion>,
    /// Never empty.
    pub units: Atom,
    pub after: Vec<Assertion>,
}

impl Literal {
    /// What it matches, if that is one byte with no assertions.
    pub fn single_bytes(&self) -> Option<ByteSet> {
        (self.units.len() == 1 && self.before.is_empty() && self.after.is_empty()).then(|| self.units[0].bytes())
    }
}

/// The spellings of `root`, if it is some characters and their case variants, with assertions only at its ends.
pub fn spellings(rule: usize, root: &Node) -> Option<Vec<Literal>> {
    let assertion = |item: &&Node| if let Kind::Assert(assertion) = item.kind { Some(assertion) } else { None };
    let items = root.flat_items();
    let before: Vec<Assertion> = items.iter().map_while(assertion).collect_vec();
    let after: Vec<Assertion> = items[before.len()..].iter().rev().map_while(assertion).collect_vec();
    let mut spellings = vec![Atom::new()];
    for item in &items[before.len()..items.len() - after.len()] {
        let Kind::Set(set) = &item.kind else { return None };
        let tails = variants(set).filter(|tails| tails.len() * spellings.len() <= MOST_SPELLINGS)?;
        spellings =
            spellings.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat())).collect_vec();
    }
    let literal = |units: Atom| {
        (!units.is_empty()).then(|| Literal { rule, before: before.clone(), units, after: after.clone() })
    };
    spellings.into_iter().map(literal).collect()
}

fn variants(set: &CharSet) -> Option<Vec<Atom>> {
    if !(1..=3).contains(&set.count()) {
        return None;
    }
    let mut variants = single_bytes(set.single_bytes());
    if variants.len() > 1 {
        return None;
    }
    let non_ascii = CharSet { non_ascii: set.non_ascii.clone(), ..CharSet::EMPTY }.members().into_iter();
    variants.extend(non_ascii.map(|bytes| bytes.into_iter().map(|value| Unit { value, ignore: 0 }).collect_vec()));
    Some(variants)
}

/// The characters outside ASCII that are case variants of ASCII letters, after those.
const VARIANTS: [(u8, u32); 2] = [(b's', 0x17F), (b'k', 0x212A)];

/// See `Rule::has_case_variants`. Every class that has both cases of such a letter must have its variant too.
pub fn has_case_variants(root: &Node) -> bool {
    let is_odd = |node: &Node| match &node.kind {
        Kind::Set(set) => {
            let has_both = |letter: u8| set.ascii >> letter & set.ascii >> letter.to_ascii_uppercase() & 1 != 0;
            let wanted =
                VARIANTS.into_iter().filter(|&(letter, _)| has_both(letter)).flat_map(|(_, char)| [char, char + 1]);
            !wanted.eq(set.non_ascii.bounds().iter().copied())
        }
        Kind::Strings(_) => true,
        _ => false,
    };
    root.max != Some(root.min) && !(root.bytes() & ByteSet::NON_ASCII).is_empty() && !root.any(&is_odd)
}
