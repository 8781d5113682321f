//! Constants: classes, Unicode tables and tries.

use std::rc::Rc;

use super::Generator;
use crate::analysis::StringSet;
use crate::automata::{push_number, trie};
use crate::set::shared::shared_table;
use crate::set::{ByteSet, Set, Wide};

/// The most ranges that a vector scan compares with.
const VECTOR_RANGES: usize = 6;
/// Once a pattern's tables are this large, further classes get no large bitmap.
const ROOM_FOR_BITMAPS: usize = 128 * 1024;

/// How runs of a class are read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scan {
    Scalar,
    /// With vectors only once a run has proved long.
    ScalarFirst,
    Vector,
}

#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Bytes(ByteSet, Scan),
    Chars(Set),
    Mixed(Set, Scan),
    Table(Wide),
    Trie(*const StringSet),
}

/// A byte string literal.
pub fn literal(bytes: &[u8]) -> String {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    let mut out = Vec::with_capacity(3 * bytes.len() + 3);
    out.extend_from_slice(b"b\"");
    for &byte in bytes {
        match byte {
            0 => out.extend_from_slice(b"\\0"),
            b' '..=b'~' if byte != b'"' && byte != b'\\' => out.push(byte),
            _ => out.extend_from_slice(&[b'\\', b'x', HEX[byte as usize >> 4], HEX[byte as usize & 15]]),
        }
    }
    out.push(b'"');
    String::from_utf8(out).unwrap_or_default()
}

/// Code points as three bytes each.
pub fn bounds_table(bounds: &[u32]) -> Vec<u8> {
    let mut table = Vec::new();
    bounds.iter().for_each(|&bound| push_number(&mut table, bound as usize, 3));
    table
}

/// For each byte, a `width`-byte number with a bit for each of `sets` that holds it.
pub fn bit_table(sets: &[ByteSet], width: usize) -> Vec<u8> {
    let mut table = vec![0; 256 * width];
    for (bit, set) in sets.iter().enumerate() {
        for [low, high] in set.ranges() {
            for byte in usize::from(low)..usize::from(high) + 1 {
                table[byte * width + bit / 8] |= 1 << (bit % 8);
            }
        }
    }
    table
}

impl Generator<'_> {
    /// `literal`, counted as a table.
    pub(super) fn data(&mut self, bytes: &[u8]) -> String {
        self.table_bytes += bytes.len();
        literal(bytes)
    }

    /// Adds a constant, and returns its name.
    pub(super) fn constant(&mut self, kind: &str, value: &str) -> String {
        let name = format!("K{}", self.id());
        line!(self.items, "const {name}: &{kind} = &{value};");
        name
    }

    /// The constant for `key`. `make` gives its type and value the first time.
    fn shared(&mut self, key: Key, make: impl FnOnce(&mut Self) -> (String, String)) -> String {
        if let Some(name) = self.constants.get(&key) {
            return name.clone();
        }
        let (kind, value) = make(self);
        let name = self.constant(&kind, &value);
        self.constants.insert(key, name.clone());
        name
    }

    /// The ranges to compare with, whether they are negated, whether a table is better, and whether
    /// runs are scanned with vectors.
    fn byte_layout(&self, set: ByteSet, scan: Scan) -> (Vec<[u8; 2]>, bool, bool, bool) {
        let (members, others) = (set.ranges(), (!set).ranges());
        let negated = others.len() < members.len();
        let mut ranges = if negated { others } else { members };
        let fast = scan != Scan::Scalar && !self.options.small && !self.is_large && ranges.len() <= VECTOR_RANGES;
        let table = ranges.len() > if self.options.small { 16 } else { 1 + usize::from(set.count() == 2) };
        if table && !fast {
            ranges.clear();
        }
        (ranges, negated, table, fast)
    }

    /// A set of bytes.
    pub(super) fn bytes(&mut self, set: ByteSet, scan: Scan) -> String {
        let (ranges, negated, table, fast) = self.byte_layout(set, scan);
        self.shared(Key::Bytes(set, scan), |this| {
            let table = if table { format!("Some({})", this.data(&bit_table(&[set], 1))) } else { "None".into() };
            (
                format!("Bytes<{}, {fast}>", ranges.len()),
                format!(
                    "Bytes {{ ranges: {ranges:?}, negated: {negated}, table: {table}, mostly_short: {} }}",
                    scan == Scan::ScalarFirst
                ),
            )
        })
    }

    /// Whether the byte at `p` is in `set`, where NUL also stands for the end of the text.
    pub(super) fn next_is(&mut self, set: ByteSet) -> String {
        if set == ByteSet::ALL { "true".into() } else { format!("{}.has(peek(h, p))", self.bytes(set, Scan::Scalar)) }
    }

    /// A set of characters, with no inline path for ASCII.
    fn chars(&mut self, set: &Set) -> String {
        self.shared(Key::Chars(set.clone()), |this| {
            let (wide, negated) = this.unicode_table(&set.wide);
            (
                "Chars".into(),
                format!("Chars {{ ascii: {}, wide: {wide}, negated: {negated} }}", this.data(&set.ascii.to_le_bytes())),
            )
        })
    }

    /// Any set.
    pub(super) fn class(&mut self, set: &Set, scan: Scan) -> String {
        if set.wide.is_empty() {
            return self.bytes(set.single_bytes(), scan);
        }
        let chars = self.chars(set);
        if self.options.small || set.ascii == 0 {
            return chars;
        }
        let (ranges, .., fast) = self.byte_layout(set.single_bytes(), scan);
        self.shared(Key::Mixed(set.clone(), scan), |this| {
            (
                format!("Mixed<{}, {fast}>", ranges.len()),
                format!("Mixed {{ ascii: {}, chars: {chars} }}", this.bytes(set.single_bytes(), scan)),
            )
        })
    }

    /// One of the runtime's tables.
    pub(super) fn shared_table(&self, name: &str) -> String {
        format!("&tables::{name}{}", if self.options.small { "_SMALL" } else { "" })
    }

    /// A table, and whether `wide` is what it leaves out.
    pub(super) fn unicode_table(&mut self, wide: &Wide) -> (String, bool) {
        if let Some((name, negated)) = shared_table(wide) {
            return (self.shared_table(name), negated);
        }
        let negated = wide.has(0x10_FFFF);
        let wide = if negated { wide.complement() } else { wide.clone() };
        let name = self.shared(Key::Table(wide.clone()), |this| {
            // A bitmap covers the two-byte characters, and the three-byte ones too if a search there would be long.
            let reach = if wide.bounds().len() > 32 && this.table_bytes < ROOM_FOR_BITMAPS { 0x1_0000 } else { 0x800 };
            let wants_bitmap = !this.options.small && wide.count() > 4;
            let end = wide
                .ranges()
                .filter(|range| range.0 < reach && wants_bitmap)
                .last()
                .map_or(0, |range| reach.min(range.1 + 1));
            let mut bitmap = vec![0; end.div_ceil(8) as usize];
            for (low, high) in wide.ranges() {
                let (mut char, end) = (low as usize, (high as usize + 1).min(8 * bitmap.len()));
                while char < end {
                    let count = (8 - char % 8).min(end - char);
                    bitmap[char / 8] |= u8::MAX >> (8 - count) << (char % 8);
                    char += count;
                }
            }
            (
                "Table".into(),
                format!(
                    "Table {{ bitmap: {}, bounds: {} }}",
                    this.data(&bitmap),
                    this.data(&bounds_table(wide.bounds()))
                ),
            )
        });
        (name, negated)
    }

    pub(super) fn trie(&mut self, strings: &Rc<StringSet>) -> String {
        self.shared(Key::Trie(Rc::as_ptr(strings)), |this| {
            let trie = trie::build(strings);
            (format!("Trie<{}>", trie.width), format!("Trie({})", this.data(&trie.table)))
        })
    }
}
