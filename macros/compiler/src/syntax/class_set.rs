//! The value of a class: characters, and perhaps strings.

use std::collections::BTreeSet;

use super::ast::Kind;
use crate::charset::CharSet;
use crate::charset::fold::Fold;
use crate::collections::{CollectVec, Map};
use crate::sort;

#[derive(Clone, Debug, Default)]
pub struct ClassSet {
    pub chars: CharSet,
    /// None of length one. Under `(?i)`, each character is the lowest of its case variants.
    pub strings: BTreeSet<Vec<u32>>,
    /// Decided by the notation, as in ECMAScript, so that new Unicode data cannot break a negation.
    pub may_hold_strings: bool,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Intersection,
    Difference,
    SymmetricDifference,
}

impl From<CharSet> for ClassSet {
    fn from(chars: CharSet) -> ClassSet {
        ClassSet { chars, ..ClassSet::default() }
    }
}

impl ClassSet {
    /// Its single characters are not yet folded.
    pub fn of_strings(strings: Vec<Vec<u32>>, fold: Fold) -> ClassSet {
        let (mut class, mut singles, mut lowest) = (ClassSet::default(), Vec::new(), Map::default());
        for mut string in strings {
            if let [char] = string[..] {
                singles.push((char, char));
                continue;
            }
            for char in string.iter_mut().filter(|_| fold != Fold::None) {
                *char = *lowest.or_insert_with(*char, |_| {
                    let variants = fold.apply(CharSet::char(*char));
                    if variants.ascii != 0 {
                        variants.ascii.trailing_zeros()
                    } else {
                        variants.non_ascii.bounds().first().copied().unwrap_or(*char)
                    }
                });
            }
            class.strings.insert(string);
            class.may_hold_strings = true;
        }
        ClassSet { chars: CharSet::chars(&singles), ..class }
    }

    pub fn into_kind(self, fold: Fold) -> Kind {
        let mut sets = Map::default();
        let mut set_of = |&char: &u32| sets.or_insert_with(char, |_| fold.apply(CharSet::char(char))).clone();
        let mut strings: Vec<Vec<CharSet>> =
            self.strings.iter().map(|string| string.iter().map(&mut set_of).collect_vec()).collect_vec();
        // A string with a surrogate is in no text.
        strings.retain(|string| !string.iter().any(CharSet::is_empty));
        if strings.is_empty() {
            return Kind::Set(self.chars);
        }
        if !self.chars.is_empty() {
            strings.push(vec![self.chars]);
        }
        sort::by_key(&mut strings, |string| usize::MAX - string.len());
        Kind::Strings(strings.into())
    }

    pub fn add(&mut self, mut other: ClassSet) {
        self.chars = self.chars.union(&other.chars);
        self.strings.append(&mut other.strings);
        self.may_hold_strings |= other.may_hold_strings;
    }

    pub fn apply(self, operator: Operator, other: &ClassSet) -> ClassSet {
        let (chars, strings, may_hold_strings) = match operator {
            Operator::Intersection => (
                self.chars.intersection(&other.chars),
                &self.strings & &other.strings,
                self.may_hold_strings && other.may_hold_strings,
            ),
            Operator::Difference => {
                (self.chars.minus(&other.chars), &self.strings - &other.strings, self.may_hold_strings)
            }
            Operator::SymmetricDifference => (
                self.chars.minus(&other.chars).union(&other.chars.minus(&self.chars)),
                &self.strings ^ &other.strings,
                self.may_hold_strings || other.may_hold_strings,
            ),
        };
        ClassSet { chars, strings, may_hold_strings }
    }

    /// How much it counts towards `limits::CLASS_DATA`.
    pub fn weight(&self) -> usize {
        self.chars.non_ascii.bounds().len() / 2 + self.strings.iter().map(Vec::len).sum::<usize>()
    }
}
