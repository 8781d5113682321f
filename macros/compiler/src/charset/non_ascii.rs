use crate::collections::CollectVec;
use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::ByteSet;
use super::shared::fingerprint;

/// A set of non-ASCII characters. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct NonAscii(Option<Rc<Data>>);

#[derive(Debug, Default)]
struct Data {
    bounds: Vec<u32>,
    count: OnceCell<usize>,
    fingerprint: OnceCell<u64>,
    encodings: OnceCell<Vec<Vec<ByteSet>>>,
    complement: OnceCell<NonAscii>,
}

/// Every non-ASCII character; surrogates are not characters.
const ALL: [u32; 4] = [0x80, 0xD800, 0xE000, 0x11_0000];

impl NonAscii {
    pub const EMPTY: NonAscii = NonAscii(None);

    fn new(bounds: Vec<u32>) -> NonAscii {
        NonAscii((!bounds.is_empty()).then(|| Rc::new(Data { bounds, ..Data::default() })))
    }

    pub fn all() -> NonAscii {
        NonAscii::new(ALL.to_vec())
    }

    /// The non-ASCII characters in inclusive ranges, which may overlap and be in any order.
    pub fn from_ranges(ranges: &[(u32, u32)]) -> NonAscii {
        let mut sorted = ranges.to_vec();
        sorted.sort_unstable();
        let mut bounds: Vec<u32> = Vec::new();
        for (low, high) in sorted {
            match bounds.last_mut() {
                Some(end) if *end >= low => *end = (*end).max(high + 1),
                _ => bounds.extend_from_slice(&[low, high + 1]),
            }
        }
        NonAscii::new(combine(&bounds, &ALL, |a, b| a && b))
    }

    /// In order: where a range begins, the first code point after it, and so on.
    pub fn bounds(&self) -> &[u32] {
        match &self.0 {
            Some(data) => &data.bounds,
            None => &[],
        }
    }

    /// Inclusive, in order.
    pub fn ranges(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.bounds().chunks(2).map(|pair| (pair[0], pair[1] - 1))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn is_all(&self) -> bool {
        self.bounds() == ALL
    }

    pub fn has(&self, char: u32) -> bool {
        self.bounds().partition_point(|&bound| bound <= char) % 2 == 1
    }

    /// The lowest member that is no lower than `char`.
    pub fn first_from(&self, char: u32) -> Option<u32> {
        let rank = self.bounds().partition_point(|&bound| bound <= char);
        if rank % 2 == 1 { Some(char) } else { self.bounds().get(rank).copied() }
    }

    pub fn count(&self) -> usize {
        let count = || self.ranges().map(|(low, high)| (high - low + 1) as usize).sum();
        self.0.as_ref().map_or(0, |data| *data.count.get_or_init(count))
    }

    pub fn fingerprint(&self) -> u64 {
        self.0.as_ref().map_or(0, |data| *data.fingerprint.get_or_init(|| fingerprint(&data.bounds)))
    }

    pub fn union(&self, other: &NonAscii) -> NonAscii {
        if other.is_empty() || self.is_all() || self == other {
            self.clone()
        } else if self.is_empty() || other.is_all() {
            other.clone()
        } else {
            NonAscii::new(combine(self.bounds(), other.bounds(), |a, b| a || b))
        }
    }

    pub fn minus(&self, other: &NonAscii) -> NonAscii {
        if self.is_empty() || other.is_empty() {
            self.clone()
        } else if other.is_all() || self == other {
            NonAscii::EMPTY
        } else if self.is_all() {
            other.complement()
        } else {
            NonAscii::new(combine(self.bounds(), other.bounds(), |a, b| a && !b))
        }
    }

    pub fn complement(&self) -> NonAscii {
        let Some(data) = &self.0 else { return NonAscii::all() };
        data.complement.get_or_init(|| NonAscii::new(combine(&ALL, &data.bounds, |a, b| a && !b))).clone()
    }

    pub fn overlaps(&self, other: &NonAscii) -> bool {
        let (few, many) = if self.bounds().len() < other.bounds().len() { (self, other) } else { (other, self) };
        !few.is_empty()
            && few.ranges().any(|(low, high)| {
                let rank = many.bounds().partition_point(|&bound| bound <= low);
                rank % 2 == 1 || many.bounds().get(rank).is_some_and(|&next| next <= high)
            })
    }

    /// For each length of UTF-8 that occurs, the bytes that can stand at each position of it.
    pub fn encodings(&self) -> &[Vec<ByteSet>] {
        let Some(data) = &self.0 else { return &[] };
        data.encodings.get_or_init(|| {
            let mut lengths = vec![vec![ByteSet::EMPTY; 2], vec![ByteSet::EMPTY; 3], vec![ByteSet::EMPTY; 4]];
            for (mut low, high) in self.ranges() {
                while low <= high {
                    let last = high.min([0x7FF, 0xFFFF, 0x10_FFFF][width(low) - 2]);
                    let (from, to) = (encode(low), encode(last));
                    for (i, position) in lengths[from.len() - 2].iter_mut().enumerate() {
                        *position |=
                            if from[..i] == to[..i] { ByteSet::range(from[i], to[i]) } else { ByteSet::CONTINUATION };
                    }
                    low = last + 1;
                }
            }
            lengths.retain(|positions| !positions[0].is_empty());
            lengths
        })
    }

    /// Exactly the members' encodings, as the bytes that can stand at each position of some sequences.
    pub fn sequences(&self) -> Vec<Vec<ByteSet>> {
        let mut sequences = Vec::new();
        for (mut low, high) in self.ranges() {
            while low <= high {
                let high = high.min([0x7FF, 0xFFFF, 0x10_FFFF][width(low) - 2]);
                // The last bytes that can each take every value. The byte before them is then a range.
                let is_full = |bits: &u32| low.trailing_zeros() >= *bits && low + (1 << bits) - 1 <= high;
                let free = [18, 12, 6].into_iter().find(is_full).unwrap_or(0);
                let last = (low | ((1 << (free + 6)) - 1)).min(((high + 1) >> free << free) - 1);
                sequences.push(
                    encode(low).into_iter().zip(encode(last)).map(|(from, to)| ByteSet::range(from, to)).collect_vec(),
                );
                low = last + 1;
            }
        }
        sequences
    }

    /// The bytes that a member can start with.
    pub fn leads(&self) -> ByteSet {
        self.encodings().iter().fold(ByteSet::EMPTY, |leads, positions| leads | positions[0])
    }
}

impl PartialEq for NonAscii {
    fn eq(&self, other: &NonAscii) -> bool {
        self.bounds() == other.bounds()
    }
}

impl Eq for NonAscii {}

impl Hash for NonAscii {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

/// The bounds of the code points for which `keep(in a, in b)` holds.
fn combine(a: &[u32], b: &[u32], keep: fn(bool, bool) -> bool) -> Vec<u32> {
    let (mut i, mut j, mut inside) = (0, 0, false);
    let mut out = Vec::new();
    while i < a.len() || j < b.len() {
        let next = if j == b.len() || (i < a.len() && a[i] < b[j]) { a[i] } else { b[j] };
        i += (i < a.len() && a[i] == next) as usize;
        j += (j < b.len() && b[j] == next) as usize;
        if keep(i % 2 == 1, j % 2 == 1) != inside {
            inside = !inside;
            out.push(next);
        }
    }
    out
}

pub(super) fn width(char: u32) -> usize {
    1 + usize::from(char >= 0x80) + usize::from(char >= 0x800) + usize::from(char >= 0x1_0000)
}

pub(super) fn encode(char: u32) -> Vec<u8> {
    char::from_u32(char).map_or(Vec::new(), |char| char.encode_utf8(&mut [0; 4]).as_bytes().to_vec())
}
