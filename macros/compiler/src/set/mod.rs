//! Sets of characters and of bytes, which every pass uses.
//!
//! Cargo builds macros unoptimised, so the ASCII part is a bit mask, and the rest is shared.

mod bytes;
mod fingerprints;
pub mod fold;
pub mod shared;
pub mod table;
pub mod unicode;
mod wide;

pub use bytes::ByteSet;
pub use wide::Wide;

/// What one step of a pattern can read. A class in a pattern has `bytes` or `wide`, never both.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Set {
    /// Bit `n` is character `n`.
    pub ascii: u128,
    /// Bit `n` is the raw byte `128 + n`.
    pub bytes: u128,
    /// The other characters.
    pub wide: Wide,
}

impl std::fmt::Debug for Set {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.single_bytes().fmt(f)?;
        if self.wide.is_empty() { Ok(()) } else { write!(f, "+{} wide", self.wide.count()) }
    }
}

impl Set {
    pub const EMPTY: Set = Set { ascii: 0, bytes: 0, wide: Wide::EMPTY };

    pub fn char(char: u32) -> Set {
        if char < 128 { Set { ascii: 1 << char, bytes: 0, wide: Wide::EMPTY } } else { Set::chars(&[(char, char)]) }
    }

    /// From inclusive ranges in any order.
    pub fn chars(ranges: &[(u32, u32)]) -> Set {
        let mut ascii = ByteSet::EMPTY;
        for &(low, high) in ranges {
            if low < 128 {
                ascii |= ByteSet::range(low as u8, high.min(127) as u8);
            }
        }
        Set { ascii: ascii.low, bytes: 0, wide: Wide::from_ranges(ranges) }
    }

    pub fn raw(bytes: ByteSet) -> Set {
        Set { ascii: bytes.low, bytes: bytes.high, wide: Wide::EMPTY }
    }

    /// Every character, or with `unicode` off every byte.
    pub fn all(unicode: bool) -> Set {
        if unicode { Set { ascii: u128::MAX, bytes: 0, wide: Wide::all() } } else { Set::raw(ByteSet::ALL) }
    }

    pub fn is_empty(&self) -> bool {
        self.ascii == 0 && self.is_ascii()
    }

    pub fn is_ascii(&self) -> bool {
        self.bytes == 0 && self.wide.is_empty()
    }

    pub fn union(&self, other: &Set) -> Set {
        Set { ascii: self.ascii | other.ascii, bytes: self.bytes | other.bytes, wide: self.wide.union(&other.wide) }
    }

    pub fn minus(&self, other: &Set) -> Set {
        Set { ascii: self.ascii & !other.ascii, bytes: self.bytes & !other.bytes, wide: self.wide.minus(&other.wide) }
    }

    pub fn intersection(&self, other: &Set) -> Set {
        self.minus(&self.minus(other))
    }

    /// Whether both might match at one place. A raw byte may be the start of any wide character.
    pub fn overlaps(&self, other: &Set) -> bool {
        self.ascii & other.ascii != 0
            || self.bytes & other.bytes != 0
            || self.mixes_with(other)
            || self.wide.overlaps(&other.wide)
    }

    /// Whether one has raw bytes and the other wide characters.
    pub fn mixes_with(&self, other: &Set) -> bool {
        (self.bytes != 0 && !other.wide.is_empty()) || (other.bytes != 0 && !self.wide.is_empty())
    }

    pub fn count(&self) -> usize {
        (self.ascii.count_ones() + self.bytes.count_ones()) as usize + self.wide.count()
    }

    /// The members that are one byte long.
    pub fn single_bytes(&self) -> ByteSet {
        ByteSet { low: self.ascii, high: self.bytes }
    }

    /// The bytes that a member can start with.
    pub fn first_bytes(&self) -> ByteSet {
        self.single_bytes() | self.wide.leads()
    }

    /// The bytes that a member can end with.
    pub fn last_bytes(&self) -> ByteSet {
        self.wide
            .encodings()
            .iter()
            .filter_map(|places| places.last())
            .fold(self.single_bytes(), |all, &last| all | last)
    }

    /// The bytes that members are made of, and perhaps more.
    pub fn all_bytes(&self) -> ByteSet {
        if self.wide.is_empty() { self.single_bytes() } else { self.first_bytes() | ByteSet::CONTINUATION }
    }

    /// The lengths in bytes of the shortest and the longest member. One, if there is none.
    pub fn widths(&self) -> (usize, usize) {
        match self.wide.bounds() {
            [] | [_] => (1, 1),
            [first, .., last] => {
                (if self.ascii | self.bytes == 0 { wide::width(*first) } else { 1 }, wide::width(last - 1))
            }
        }
    }

    /// The encoding of each member.
    pub fn members(&self) -> Vec<Vec<u8>> {
        let wide = self.wide.ranges().flat_map(|(low, high)| low..=high).map(wide::encode);
        self.single_bytes().iter().map(|byte| vec![byte]).chain(wide).collect()
    }

    /// Appends the encoding of the only member, or returns false.
    pub fn push_only_member(&self, out: &mut Vec<u8>) -> bool {
        match (self.ascii.count_ones() + self.bytes.count_ones(), self.wide.bounds()) {
            (1, []) => out.push(self.single_bytes().first()),
            (0, &[low, end]) if end == low + 1 => out.extend(wide::encode(low)),
            _ => return false,
        }
        true
    }
}
