//! Unicode properties, from this crate's own data, so that no other crate's version can change a match.

use std::cell::RefCell;

use super::{ByteSet, CharSet};
use crate::collections::{CollectVec, Map};

/// A line for each value of each property: its kind, its names and its ranges, with tabs between. The
/// ranges are the distances from each bound to the next, in base 36.
const PROPERTIES: &str = include_str!("../../data/properties.txt");

/// The properties that have values: the kind of their lines, and their long name.
pub const VALUED: [(&str, &str); 8] = [
    ("gc", "General_Category"),
    ("sc", "Script"),
    ("scx", "Script_Extensions"),
    ("age", "Age"),
    ("GCB", "Grapheme_Cluster_Break"),
    ("WB", "Word_Break"),
    ("SB", "Sentence_Break"),
    ("InCB", "Indic_Conjunct_Break"),
];

thread_local! {
    /// The sets that have been read, by the address of their ranges.
    static KNOWN: RefCell<Map<*const u8, CharSet>> = RefCell::default();
    static WORD: CharSet = escape('w');
}

/// One value of a property, or one binary property.
#[derive(Clone, Copy)]
pub struct Value {
    kind: &'static str,
    names: &'static str,
    ranges: &'static str,
}

/// The values of a `VALUED` kind, or the properties of the kind `binary`, or `contributory` for those that JavaScript lacks.
pub fn values(kind: &str) -> impl Iterator<Item = Value> + '_ {
    let lines = PROPERTIES.lines().filter(move |line| line.starts_with(kind));
    lines.filter_map(move |line| {
        let (own, rest) = line.split_once('\t').filter(|(own, _)| *own == kind)?;
        rest.split_once('\t').map(|(names, ranges)| Value { kind: own, names, ranges })
    })
}

impl Value {
    /// The long name first.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.names.split(' ')
    }

    pub fn set(self) -> CharSet {
        if self.kind != "age" {
            return self.own_set();
        }
        let earlier = values("age").take_while(|age| age.names != self.names);
        earlier.fold(self.own_set(), |all, age| all.union(&age.own_set()))
    }

    fn own_set(self) -> CharSet {
        let read = || {
            let (mut bounds, mut distance) = (vec![0], 0);
            for &digit in self.ranges.as_bytes().iter().chain(b" ") {
                match digit {
                    b' ' => bounds.push(bounds[bounds.len() - 1] + std::mem::take(&mut distance)),
                    ..=b'9' => distance = 36 * distance + u32::from(digit - b'0'),
                    _ => distance = 36 * distance + u32::from(digit - b'a') + 10,
                }
            }
            CharSet::chars(&bounds[1..].chunks_exact(2).map(|pair| (pair[0], pair[1] - 1)).collect_vec())
        };
        KNOWN.with_borrow_mut(|known| known.or_insert_with(self.ranges.as_ptr(), |_| read()).clone())
    }
}

/// The value with exactly this name. It is empty if there is none.
pub fn named(kind: &str, name: &str) -> CharSet {
    values(kind).find(|value| value.names().any(|own| own == name)).map(Value::set).unwrap_or_default()
}

/// `\w`, `\d` or `\s`.
pub fn escape(letter: char) -> CharSet {
    named("escape", letter.encode_utf8(&mut [0; 4]))
}

/// `\w`.
pub fn word(unicode: bool) -> CharSet {
    if unicode { WORD.with(CharSet::clone) } else { CharSet::raw(ByteSet::WORD) }
}

/// `\h`.
pub fn horizontal_space() -> CharSet {
    CharSet::chars(&[(9, 9), (0x180E, 0x180E)]).union(&named("gc", "Zs"))
}

/// The characters that are a line break alone.
pub fn vertical_space() -> CharSet {
    CharSet::chars(&[(10, 13), (0x85, 0x85), (0x2028, 0x2029)])
}
