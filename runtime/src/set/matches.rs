//! Which rules of a set have matched.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::scanner::{has, insert};

pub(super) type Usual = [u16; 32];

/// The result of [`RegexSet::matches`](crate::RegexSet::matches).
///
/// Only a set of over 512 rules that has not been coerced to `&RegexSet` has a `B` of its own.
#[derive(Clone, PartialEq, Eq)]
pub struct SetMatches<B = Usual> {
    inline: B,
    /// In place of `inline`, if that is too short.
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<u16>,
    len: usize,
}

impl<B: AsRef<[u16]> + AsMut<[u16]>> SetMatches<B> {
    pub(super) fn none(inline: B, len: usize) -> Self {
        SetMatches {
            #[cfg(feature = "alloc")]
            spilled: if len > 16 * inline.as_ref().len() {
                alloc::vec![0; len.div_ceil(16)]
            } else {
                Default::default()
            },
            inline,
            len,
        }
    }

    pub(super) fn insert(&mut self, rule: usize) {
        #[cfg(feature = "alloc")]
        if !self.spilled.is_empty() {
            return insert(&mut self.spilled, rule);
        }
        insert(self.inline.as_mut(), rule);
    }
}

impl<B: AsRef<[u16]>> SetMatches<B> {
    fn bits(&self) -> &[u16] {
        #[cfg(feature = "alloc")]
        if !self.spilled.is_empty() {
            return &self.spilled;
        }
        self.inline.as_ref()
    }

    /// Whether any rule matched.
    ///
    /// ```
    /// let matches = regex_kiln::regex_set!(["a", "b", "c"]).matches("ca");
    /// assert!(matches.matched_any());
    /// ```
    pub fn matched_any(&self) -> bool {
        self.bits().iter().any(|&word| word != 0)
    }

    /// Whether every rule matched.
    ///
    /// ```
    /// let matches = regex_kiln::regex_set!(["a", "b", "c"]).matches("ca");
    /// assert!(!matches.matched_all());
    /// ```
    pub fn matched_all(&self) -> bool {
        self.iter().count() == self.len
    }

    /// Whether this rule matched. One that the set does not have did not.
    ///
    /// ```
    /// let matches = regex_kiln::regex_set!(["a", "b", "c"]).matches("ca");
    /// assert!(matches.matched(2) && !matches.matched(1));
    /// ```
    pub fn matched(&self, index: usize) -> bool {
        has(self.bits(), index)
    }

    /// The number of rules in the set, whether or not they matched.
    ///
    /// ```
    /// let matches = regex_kiln::regex_set!(["a", "b", "c"]).matches("ca");
    /// assert_eq!(matches.len(), 3);
    /// ```
    #[allow(clippy::len_without_is_empty)] // It would be taken for `!matched_any()`.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The rules that matched, lowest first.
    ///
    /// ```
    /// let matches = regex_kiln::regex_set!(["a", "b", "c"]).matches("ca");
    /// assert!(matches.iter().eq([0, 2]));
    /// ```
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { bits: self.bits(), rules: 0..self.len }
    }
}

impl<B: AsRef<[u16]>> fmt::Debug for SetMatches<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SetMatches(")?;
        f.debug_list().entries(self).finish()?;
        f.write_str(")")
    }
}

impl<'a, B: AsRef<[u16]>> IntoIterator for &'a SetMatches<B> {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

impl<B: AsRef<[u16]>> IntoIterator for SetMatches<B> {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter<B>;

    fn into_iter(self) -> SetMatchesIntoIter<B> {
        SetMatchesIntoIter { rules: 0..self.len, matches: self }
    }
}

/// The iterator of [`SetMatches::iter`].
#[derive(Clone, Debug)]
pub struct SetMatchesIter<'a> {
    bits: &'a [u16],
    rules: Range<usize>,
}

/// The iterator of a [`SetMatches`] by value.
#[derive(Clone, Debug)]
pub struct SetMatchesIntoIter<B: AsRef<[u16]> = Usual> {
    matches: SetMatches<B>,
    rules: Range<usize>,
}

/// Takes the lowest of `rules` whose bit is set, and all before it.
fn lowest(bits: &[u16], rules: &mut Range<usize>) -> Option<usize> {
    while bits.get(rules.start / 16) == Some(&0) {
        rules.start = (rules.start / 16 + 1) * 16;
    }
    rules.find(|&rule| has(bits, rule))
}

impl Iterator for SetMatchesIter<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        lowest(self.bits, &mut self.rules)
    }
}

impl DoubleEndedIterator for SetMatchesIter<'_> {
    fn next_back(&mut self) -> Option<usize> {
        self.rules.rfind(|&rule| has(self.bits, rule))
    }
}

impl FusedIterator for SetMatchesIter<'_> {}

impl<B: AsRef<[u16]>> Iterator for SetMatchesIntoIter<B> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        lowest(self.matches.bits(), &mut self.rules)
    }
}

impl<B: AsRef<[u16]>> DoubleEndedIterator for SetMatchesIntoIter<B> {
    fn next_back(&mut self) -> Option<usize> {
        self.rules.rfind(|&rule| has(self.matches.bits(), rule))
    }
}

impl<B: AsRef<[u16]>> FusedIterator for SetMatchesIntoIter<B> {}
