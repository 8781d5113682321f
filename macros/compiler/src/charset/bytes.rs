use std::fmt;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not};

/// A set of bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet {
    /// Bit `n` is byte `n`.
    pub low: u128,
    /// Bit `n` is byte `128 + n`.
    pub high: u128,
}

impl ByteSet {
    pub const EMPTY: ByteSet = ByteSet { low: 0, high: 0 };
    pub const ALL: ByteSet = ByteSet::range(0, 255);
    pub const NON_ASCII: ByteSet = ByteSet::range(128, 255);
    pub const CONTINUATION: ByteSet = ByteSet::range(0x80, 0xBF);
    /// NUL, which the runtime also reads outside the text.
    pub const EDGE: ByteSet = ByteSet::one(0);
    /// `(?-u:\w)`.
    pub const WORD: ByteSet = ByteSet {
        low: ByteSet::range(b'0', b'9').low
            | ByteSet::range(b'A', b'Z').low
            | ByteSet::range(b'a', b'z').low
            | 1 << b'_',
        high: 0,
    };

    pub const fn one(byte: u8) -> ByteSet {
        if byte < 128 { ByteSet { low: 1 << byte, high: 0 } } else { ByteSet { low: 0, high: 1 << (byte - 128) } }
    }

    /// From `first` to `last`, inclusive.
    pub const fn range(first: u8, last: u8) -> ByteSet {
        const fn below(count: u32) -> u128 {
            if count >= 128 { u128::MAX } else { (1 << count) - 1 }
        }
        let (first, end) = (first as u32, last as u32 + 1);
        ByteSet {
            low: below(end) & !below(first),
            high: below(end.saturating_sub(128)) & !below(first.saturating_sub(128)),
        }
    }

    pub fn has(self, byte: u8) -> bool {
        (if byte < 128 { self.low >> byte } else { self.high >> (byte - 128) }) & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self.low | self.high == 0
    }

    pub fn is_within(self, other: ByteSet) -> bool {
        self.low & !other.low | self.high & !other.high == 0
    }

    pub fn count(self) -> u32 {
        self.low.count_ones() + self.high.count_ones()
    }

    /// The lowest member of a set that is not empty.
    pub fn first(self) -> u8 {
        (if self.low != 0 { self.low.trailing_zeros() } else { 128 + self.high.trailing_zeros() }) as u8
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        self.ranges().into_iter().flat_map(|[first, last]| first..=last)
    }

    /// Inclusive, in order.
    pub fn ranges(mut self) -> Vec<[u8; 2]> {
        let mut ranges = Vec::new();
        while !self.is_empty() {
            let first = self.first();
            let gaps = !self & ByteSet::range(first, 255);
            let last = if gaps.is_empty() { 255 } else { gaps.first() - 1 };
            ranges.push([first, last]);
            self &= !ByteSet::range(first, last);
        }
        ranges
    }

    /// The same, where a range may wrap around from 255 to 0.
    pub fn cyclic_ranges(self) -> Vec<[u8; 2]> {
        let mut ranges = self.ranges();
        if let [[0, first_end], .., [last_start, 255]] = ranges[..] {
            ranges.pop();
            ranges[0] = [last_start, first_end];
        }
        ranges
    }
}

/// As a class in a pattern.
impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let negated = self.count() > 128;
        let range = |[first, last]: [u8; 2]| {
            if first == last {
                first.escape_ascii().to_string()
            } else {
                format!("{}-{}", first.escape_ascii(), last.escape_ascii())
            }
        };
        let ranges: String = if negated { !*self } else { *self }.ranges().into_iter().map(range).collect();
        write!(f, "[{}{ranges}]", if negated { "^" } else { "" })
    }
}

impl BitOr for ByteSet {
    type Output = ByteSet;

    fn bitor(self, other: ByteSet) -> ByteSet {
        ByteSet { low: self.low | other.low, high: self.high | other.high }
    }
}

impl BitAnd for ByteSet {
    type Output = ByteSet;

    fn bitand(self, other: ByteSet) -> ByteSet {
        ByteSet { low: self.low & other.low, high: self.high & other.high }
    }
}

impl Not for ByteSet {
    type Output = ByteSet;

    fn not(self) -> ByteSet {
        ByteSet { low: !self.low, high: !self.high }
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: ByteSet) {
        *self = *self | other;
    }
}

impl BitAndAssign for ByteSet {
    fn bitand_assign(&mut self, other: ByteSet) {
        *self = *self & other;
    }
}
