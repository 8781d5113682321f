//! The symbols that a DFA reads. There are at most 256, so a set of them is a `ByteSet`.
//!
//! If no set of the pattern has a non-ASCII character, a symbol is a byte. Otherwise the DFA reads whole characters, and the
//! symbols above ASCII number the classes that the sets can tell apart. `\w+é` has three: `é`, the other word characters, and
//! the rest.

use crate::charset::shared::shared_table;
use crate::charset::{ByteSet, CharSet, NonAscii};
use crate::collections::CollectVec;
use crate::format::dfa::{FIRST_CLASS, INVALID};

/// The most intervals that a pattern's own ranges may cut the characters into. `\p{L}` has about 1,300.
const MOST_INTERVALS: usize = 4000;

#[derive(Debug)]
pub struct Alphabet {
    /// The symbols that can occur in a text.
    pub all: ByteSet,
    /// The symbols of each set that it was built for.
    pub sets: Vec<ByteSet>,
    /// Present if the DFA reads whole characters.
    pub non_ascii: Option<NonAsciiClasses>,
}

/// Non-ASCII characters are sorted by the pattern's own ranges and by the runtime's shared tables, so
/// that `\w` costs a pattern one bit, not hundreds of ranges.
#[derive(Debug)]
pub struct NonAsciiClasses {
    pub bounds: Vec<u32>,
    pub shared: Vec<&'static str>,
    /// A symbol for each interval and each combination of memberships in `shared`.
    pub symbols: Vec<u8>,
    /// A member of each class.
    examples: Vec<u32>,
}

impl Alphabet {
    /// What has this symbol, as in a string literal.
    pub fn example(&self, symbol: u8) -> String {
        let class = self
            .non_ascii
            .as_ref()
            .and_then(|classes| classes.examples.get(usize::from(symbol.checked_sub(FIRST_CLASS)?)));
        class.and_then(|&char| char::from_u32(char)).map_or(symbol.escape_ascii().to_string(), String::from)
    }
}

/// Nothing, if there are too many classes, or if some sets have raw bytes and others non-ASCII characters.
pub fn build(sets: &[CharSet], whole_chars: bool, searches_bytes: bool) -> Option<Alphabet> {
    let mut alphabet =
        Alphabet { all: ByteSet::ALL, sets: sets.iter().map(CharSet::single_bytes).collect_vec(), non_ascii: None };
    if !whole_chars && sets.iter().all(|set| set.non_ascii.is_empty()) {
        return Some(alphabet);
    }
    if sets.iter().any(|set| set.bytes != 0) {
        return None;
    }
    // The characters of each combination of memberships, with the first table as the highest bit.
    let (mut shared, mut combinations, mut bounds) = (Vec::new(), vec![NonAscii::all()], Vec::new());
    for set in sets.iter().map(|set| &set.non_ascii).filter(|set| !set.is_empty() && !set.is_all()) {
        match shared_table(set) {
            Some((name, _)) if shared.contains(&name) => {}
            Some((name, negated)) => {
                let (inside, outside) = if negated { (&set.complement(), set) } else { (set, &set.complement()) };
                combinations =
                    combinations.iter().flat_map(|own| [own.minus(inside), own.minus(outside)]).collect_vec();
                shared.push(name);
            }
            None => bounds.extend_from_slice(set.bounds()),
        }
    }
    bounds.sort_unstable();
    bounds.dedup();
    if bounds.len() > MOST_INTERVALS {
        return None;
    }
    let wide: Vec<usize> = (0..sets.len()).filter(|&set| !sets[set].non_ascii.is_empty()).collect_vec();
    let (mut classes, mut symbols, mut examples) = (Vec::<Vec<usize>>::new(), Vec::new(), Vec::new());
    for interval in 0..=bounds.len() {
        let low = interval.checked_sub(1).map_or(0, |before| bounds[before]);
        let end = bounds.get(interval).copied().unwrap_or(u32::MAX);
        for combination in &combinations {
            // A class is only made for a character that exists, so that every path through the DFA is a real text.
            let class = combination.first_from(low).filter(|&char| char < end).map_or(0, |char| {
                let members: Vec<usize> =
                    wide.iter().copied().filter(|&set| sets[set].non_ascii.has(char)).collect_vec();
                classes.iter().position(|known| *known == members).unwrap_or_else(|| {
                    classes.push(members);
                    examples.push(char);
                    classes.len() - 1
                })
            });
            symbols.push(u8::try_from(usize::from(FIRST_CLASS) + class).ok().filter(|&symbol| symbol != INVALID)?);
        }
    }
    alphabet.all = !ByteSet::NON_ASCII | if searches_bytes { ByteSet::one(INVALID) } else { ByteSet::EMPTY };
    for (members, symbol) in classes.iter().zip(FIRST_CLASS..INVALID) {
        alphabet.all |= ByteSet::one(symbol);
        members.iter().for_each(|&set| alphabet.sets[set] |= ByteSet::one(symbol));
    }
    Some(Alphabet { non_ascii: Some(NonAsciiClasses { bounds, shared, symbols, examples }), ..alphabet })
}

/// Cuts `whole` into the largest parts that each lie inside or outside of every one of `sets`.
pub fn partition(whole: ByteSet, sets: impl IntoIterator<Item = ByteSet>) -> Vec<ByteSet> {
    let mut parts = vec![whole];
    for set in sets {
        for index in 0..parts.len() {
            let inside = parts[index] & set;
            if !inside.is_empty() && inside != parts[index] {
                parts[index] &= !set;
                parts.push(inside);
            }
        }
    }
    parts
}
