//! Ignoring case.

use crate::collections::CollectVec;
use std::sync::OnceLock;

use super::{ByteSet, CharSet};
use crate::sort;

/// A line for each set of characters that are equal under simple case folding, lowest first and in base 36.
/// A `!` marks one whose upper case is not that of the others.
const FOLDING: &str = include_str!("../../data/folding.txt");

/// Which characters count as the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    None,
    Ascii,
    /// Simple case folding.
    Unicode,
    /// Those with the same upper case, where that is one UTF-16 unit and does not lead into ASCII.
    Upper,
}

/// Two different characters that are equal under simple case folding.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    pub char: u32,
    pub other: u32,
    /// Whether they also are under `Fold::Upper`.
    pub same_upper: bool,
}

/// In order, and both ways round.
pub fn pairs() -> &'static [Pair] {
    static PAIRS: OnceLock<Vec<Pair>> = OnceLock::new();
    PAIRS.get_or_init(|| {
        let mut pairs = Vec::new();
        for line in FOLDING.lines().filter(|line| !line.starts_with('#')) {
            let read =
                |word: &str| Some((u32::from_str_radix(word.trim_end_matches('!'), 36).ok()?, word.ends_with('!')));
            let members: Vec<(u32, bool)> = line.split(' ').filter_map(read).collect_vec();
            for &(char, is_alone) in &members {
                let others = members.iter().filter(|other| other.0 != char);
                pairs.extend(others.map(|&(other, is_apart)| Pair { char, other, same_upper: !is_alone && !is_apart }));
            }
        }
        sort::by_key(&mut pairs, |pair| pair.char);
        pairs
    })
}

impl Fold {
    /// `set` with everything that counts as the same as a member.
    pub fn apply(self, set: CharSet) -> CharSet {
        if self == Fold::None {
            return set;
        }
        let letters = (set.ascii | set.ascii >> 32) & ByteSet::range(b'A', b'Z').low;
        let folded = CharSet { ascii: set.ascii | letters | letters << 32, ..set };
        let mut more = Vec::new();
        if self == Fold::Unicode {
            // The only ASCII letters with non-ASCII partners, so that most patterns need not read the data.
            let partners = [(b'K', 0x212A), (b'S', 0x17F)].into_iter().filter(|(letter, _)| letters >> letter & 1 != 0);
            more.extend(partners.map(|(_, partner)| (partner, partner)));
        }
        for (low, high) in folded.non_ascii.ranges().filter(|_| self != Fold::Ascii && !folded.non_ascii.is_all()) {
            let from = &pairs()[pairs().partition_point(|pair| pair.char < low)..];
            let inside = from.iter().take_while(|pair| pair.char <= high);
            let new =
                inside.filter(|pair| (self == Fold::Unicode || pair.same_upper) && !(low..=high).contains(&pair.other));
            more.extend(new.map(|pair| (pair.other, pair.other)));
        }
        if self == Fold::Unicode && folded.non_ascii.is_all() {
            more.extend(b"KSks".map(|letter| (letter.into(), letter.into())));
        }
        if more.is_empty() { folded } else { folded.union(&CharSet::chars(&more)) }
    }
}
