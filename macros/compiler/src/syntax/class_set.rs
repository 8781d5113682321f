//! The value of a class: characters, and perhaps strings.

use std::collections::BTreeSet;

use crate::set::Set;

#[derive(Clone, Debug, Default)]
pub struct ClassSet {
    pub chars: Set,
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

impl From<Set> for ClassSet {
    fn from(chars: Set) -> ClassSet {
        ClassSet { chars, ..ClassSet::default() }
    }
}

impl ClassSet {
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
        self.chars.wide.bounds().len() / 2 + self.strings.iter().map(Vec::len).sum::<usize>()
    }
}
