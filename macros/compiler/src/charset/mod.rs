//! Sets of characters and of bytes, which every pass uses.
//!
//! Cargo builds macros unoptimised, so the ASCII part is a bit mask, and the rest is shared.

mod bytes;
mod fingerprints;
pub mod fold;
mod non_ascii;
pub mod shared;
pub mod table;
pub mod unicode;

use crate::collections::CollectVec;
pub use bytes::ByteSet;
pub use non_ascii::NonAscii;

/// What one step of a pattern can read. A class in a pattern has `bytes` or `non_ascii`, never both.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct CharSet {
    /// Bit `n` is character `n`.
    pub ascii: u128,
    /// Bit `n` is the raw byte `128 + n`.
    pub bytes: u128,
    /// The other characters.
    pub non_ascii: NonAscii,
}

impl std::fmt::Debug for CharSet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.single_bytes().fmt(f)?;
        if self.non_ascii.is_empty() { Ok(()) } else { write!(f, "+{} non_ascii", self.non_ascii.count()) }
    }
}

impl CharSet {
    pub const EMPTY: CharSet = CharSet { ascii: 0, bytes: 0, non_ascii: NonAscii::EMPTY };

    pub fn char(char: u32) -> CharSet {
        if char < 128 {
            CharSet { ascii: 1 << char, bytes: 0, non_ascii: NonAscii::EMPTY }
        } else {
            CharSet::chars(&[(char, char)])
        }
    }

    /// From inclusive ranges in any order.
    pub fn chars(ranges: &[(u32, u32)]) -> CharSet {
        let mut ascii = ByteSet::EMPTY;
        for &(low, high) in ranges {
            if low < 128 {
                ascii |= ByteSet::range(low as u8, high.min(127) as u8);
            }
        }
        CharSet { ascii: ascii.low, bytes: 0, non_ascii: NonAscii::from_ranges(ranges) }
    }

    pub fn raw(bytes: ByteSet) -> CharSet {
        CharSet { ascii: bytes.low, bytes: bytes.high, non_ascii: NonAscii::EMPTY }
    }

    /// Every character, or with `unicode` off every byte.
    pub fn all(unicode: bool) -> CharSet {
        if unicode {
            CharSet { ascii: u128::MAX, bytes: 0, non_ascii: NonAscii::all() }
        } else {
            CharSet::raw(ByteSet::ALL)
        }
    }

    pub fn is_empty(&self) -> bool {
        self.ascii == 0 && self.is_ascii()
    }

    pub fn is_ascii(&self) -> bool {
        self.bytes == 0 && self.non_ascii.is_empty()
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        CharSet {
            ascii: self.ascii | other.ascii,
            bytes: self.bytes | other.bytes,
            non_ascii: self.non_ascii.union(&other.non_ascii),
        }
    }

    pub fn minus(&self, other: &CharSet) -> CharSet {
        CharSet {
            ascii: self.ascii & !other.ascii,
            bytes: self.bytes & !other.bytes,
            non_ascii: self.non_ascii.minus(&other.non_ascii),
        }
    }

    pub fn intersection(&self, other: &CharSet) -> CharSet {
        self.minus(&self.minus(other))
    }

    /// Whether both might match at one offset. A raw byte may be the start of any non-ASCII character.
    pub fn overlaps(&self, other: &CharSet) -> bool {
        self.ascii & other.ascii != 0
            || self.bytes & other.bytes != 0
            || self.mixes_with(other)
            || self.non_ascii.overlaps(&other.non_ascii)
    }

    /// Whether one has raw bytes and the other non-ASCII characters.
    pub fn mixes_with(&self, other: &CharSet) -> bool {
        (self.bytes != 0 && !other.non_ascii.is_empty()) || (other.bytes != 0 && !self.non_ascii.is_empty())
    }

    pub fn count(&self) -> usize {
        (self.ascii.count_ones() + self.bytes.count_ones()) as usize + self.non_ascii.count()
    }

    /// The members that are one byte long.
    pub fn single_bytes(&self) -> ByteSet {
        ByteSet { low: self.ascii, high: self.bytes }
    }

    /// The bytes that a member can start with.
    pub fn first_bytes(&self) -> ByteSet {
        self.single_bytes() | self.non_ascii.leads()
    }

    /// The bytes that a member can end with.
    pub fn last_bytes(&self) -> ByteSet {
        self.non_ascii
            .encodings()
            .iter()
            .filter_map(|positions| positions.last())
            .fold(self.single_bytes(), |all, &last| all | last)
    }

    /// The bytes that members are made of, and perhaps more.
    pub fn all_bytes(&self) -> ByteSet {
        if self.non_ascii.is_empty() { self.single_bytes() } else { self.first_bytes() | ByteSet::CONTINUATION }
    }

    /// The lengths in bytes of the shortest and the longest member. One, if there is none.
    pub fn widths(&self) -> (usize, usize) {
        match self.non_ascii.bounds() {
            [] | [_] => (1, 1),
            [first, .., last] => (
                if self.ascii | self.bytes == 0 { self::non_ascii::width(*first) } else { 1 },
                self::non_ascii::width(last - 1),
            ),
        }
    }

    /// The encoding of each member.
    pub fn members(&self) -> Vec<Vec<u8>> {
        let non_ascii = self.non_ascii.ranges().flat_map(|(low, high)| low..=high).map(self::non_ascii::encode);
        self.single_bytes().iter().map(|byte| vec![byte]).chain(non_ascii).collect_vec()
    }

    /// Appends the encoding of the only member, or returns false.
    pub fn push_only_member(&self, out: &mut Vec<u8>) -> bool {
        match (self.ascii.count_ones() + self.bytes.count_ones(), self.non_ascii.bounds()) {
            (1, []) => out.push(self.single_bytes().first()),
            (0, &[low, end]) if end == low + 1 => out.extend(self::non_ascii::encode(low)),
            _ => return false,
        }
        true
    }
}
