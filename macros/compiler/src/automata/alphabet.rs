//! An automaton's alphabet: the equivalence classes of the characters that its sets cannot tell apart.
//!
//! `[a-z]x` has three: `x`, the other small letters, and everything else.

use std::collections::BTreeMap;

use crate::charset::shared::shared_table;
use crate::charset::table::push_number;
use crate::charset::{ByteSet, CharSet};
use crate::error::Error;
use crate::limits;

#[derive(Debug)]
pub struct Alphabet {
    /// For each class, the numbers of the sets that hold it, in order.
    pub classes: Vec<Vec<usize>>,
    /// The class of each byte.
    pub bytes: Vec<usize>,
    pub non_ascii: Option<NonAsciiClasses>,
}

/// NonAscii characters are sorted by the pattern's own ranges and by the runtime's shared tables, so
/// that `\w` costs a pattern one bit, not hundreds of ranges.
#[derive(Debug)]
pub struct NonAsciiClasses {
    pub bounds: Vec<u32>,
    pub shared: Vec<&'static str>,
    /// A 16-bit class for each interval and each combination of memberships in `shared`.
    pub table: Vec<u8>,
}

#[derive(Default)]
struct Classes {
    list: Vec<Vec<usize>>,
    numbers: BTreeMap<Vec<usize>, usize>,
}

impl Classes {
    fn number(&mut self, sets: Vec<usize>) -> usize {
        *self.numbers.entry(sets).or_insert_with_key(|sets| {
            self.list.push(sets.clone());
            self.list.len() - 1
        })
    }
}

/// With `whole_chars`, an automaton steps over characters even if no set holds a non-ASCII one.
pub fn build(sets: &[CharSet], whole_chars: bool) -> Result<Alphabet, Error> {
    let mut classes = Classes::default();
    let mut blocks = vec![ByteSet::ALL];
    for set in sets {
        for index in 0..blocks.len() {
            let inside = blocks[index] & set.single_bytes();
            if !inside.is_empty() && inside != blocks[index] {
                blocks[index] &= !inside;
                blocks.push(inside);
            }
        }
    }
    let mut bytes = vec![0; 256];
    for block in blocks {
        let member = block.first();
        let class = classes.number((0..sets.len()).filter(|&set| sets[set].single_bytes().has(member)).collect());
        for byte in block.iter().map(usize::from) {
            bytes[byte] = class;
        }
    }
    let non_ascii = if whole_chars || sets.iter().any(|set| !set.non_ascii.is_empty()) {
        Some(non_ascii_classes(sets, &mut classes)?)
    } else {
        None
    };
    Ok(Alphabet { classes: classes.list, bytes, non_ascii })
}

fn non_ascii_classes(sets: &[CharSet], classes: &mut Classes) -> Result<NonAsciiClasses, Error> {
    let mut shared = Vec::new();
    // A set, which of `shared` it looks up, and the membership that makes a member.
    let mut lookups = Vec::new();
    let mut inside = Vec::new();
    let mut toggles: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (number, set) in sets.iter().enumerate() {
        if set.non_ascii.is_all() {
            inside.push(number);
        } else if let Some((name, negated)) = shared_table(&set.non_ascii) {
            if !shared.contains(&name) {
                shared.push(name);
            }
            lookups.push((number, shared.iter().position(|&known| known == name).unwrap_or(0), !negated));
        } else {
            set.non_ascii.bounds().iter().for_each(|&bound| toggles.entry(bound).or_default().push(number));
        }
    }
    let mut table = Vec::new();
    let mut work = 0;
    for toggled in [&Vec::new()].into_iter().chain(toggles.values()) {
        for number in toggled {
            match inside.binary_search(number) {
                Ok(index) => drop(inside.remove(index)),
                Err(index) => inside.insert(index, *number),
            }
        }
        for memberships in 0..1_usize << shared.len() {
            // LookMatcher that no character gives would only add classes, and with them states.
            let memberships = if is_possible(&shared, memberships) { memberships } else { 0 };
            let mut members = inside.clone();
            members.extend(
                lookups
                    .iter()
                    .filter(|&&(_, table, wanted)| (memberships >> (shared.len() - 1 - table) & 1 != 0) == wanted)
                    .map(|lookup| lookup.0),
            );
            members.sort_unstable();
            work += members.len() + 4;
            limits::CLASS_DATA.check(work, None)?;
            push_number(&mut table, classes.number(members), 2);
            limits::NFA_SETS.check(classes.list.len() / 2, None)?;
        }
    }
    Ok(NonAsciiClasses { bounds: toggles.into_keys().collect(), shared, table })
}

/// Whether one character can be in just those of the `shared` tables whose bit is set, the first highest.
fn is_possible(shared: &[&str], memberships: usize) -> bool {
    let is_in = |name| {
        shared.iter().position(|&known| known == name).map(|index| memberships >> (shared.len() - 1 - index) & 1 != 0)
    };
    let [word, digit, space, letter] = ["WORD", "DIGIT", "SPACE", "LETTER"].map(is_in);
    let kinds = [digit, space, letter].into_iter().filter(|&membership| membership == Some(true)).count();
    kinds == 0 || (kinds == 1 && word != Some(space == Some(true)))
}

#[cfg(test)]
mod tests {
    use crate::charset::shared::SHARED_CLASSES;
    use crate::charset::unicode;

    #[test]
    fn the_memberships_of_every_character_are_possible() {
        let (names, sets) =
            (SHARED_CLASSES.map(|class| class[0]), SHARED_CLASSES.map(|class| unicode::named(class[1], class[2])));
        for &char in sets.iter().flat_map(|set| set.non_ascii.bounds()) {
            let memberships =
                sets.iter().fold(0, |memberships, set| memberships << 1 | usize::from(set.non_ascii.has(char)));
            assert!(super::is_possible(&names, memberships), "U+{char:04X}");
        }
    }
}
