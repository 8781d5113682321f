//! Constants: classes, Unicode tables and tries.

use std::rc::Rc;

use super::Generator;
use crate::analysis::StringSet;
use crate::automata::trie;
use crate::plan::scan::Scan;
use crate::set::shared::shared_table;
use crate::set::table::{bit_table, bounds_table};
use crate::set::{ByteSet, Set, Wide};

/// The most ranges that a vector scan compares with.
const VECTOR_RANGES: usize = 6;
/// Once a pattern's tables are this large, further classes get no large bitmap.
const ROOM_FOR_BITMAPS: usize = 128 * 1024;

/// A constant's type and value.
struct Constant {
    kind: String,
    value: String,
}

/// The table for some wide characters.
pub struct WideTable {
    pub name: String,
    /// The characters are what it leaves out.
    pub negated: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Bytes(ByteSet, Scan),
    Chars(Set, Scan),
    Table(Wide),
    Trie(*const StringSet),
    Value(String),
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
    fn shared(&mut self, key: Key, make: impl FnOnce(&mut Self) -> Constant) -> String {
        if let Some(name) = self.constants.get(&key) {
            return name.clone();
        }
        let Constant { kind, value } = make(self);
        let name = self.constant(&kind, &value);
        self.constants.insert(key, name.clone());
        name
    }

    /// `constant`, for a value that many rules of a set have.
    pub(super) fn common(&mut self, kind: &str, value: String) -> String {
        self.shared(Key::Value(value.clone()), |_| Constant { kind: kind.into(), value })
    }

    /// `scan`, unless this code has no vector loops.
    fn allowed(&self, scan: Scan) -> Scan {
        if self.options.small || self.is_large { Scan::Scalar } else { scan }
    }

    /// A `Bytes`. Its kind is only the parameters of that type.
    fn bytes_value(&mut self, set: ByteSet, scan: Scan) -> Constant {
        let (members, others) = (set.ranges(), (!set).ranges());
        let negated = others.len() < members.len();
        let mut ranges = if negated { others } else { members };
        let fast = scan != Scan::Scalar && ranges.len() <= VECTOR_RANGES;
        let has_table = ranges.len() > if self.options.small { 16 } else { 1 + usize::from(set.count() == 2) };
        if has_table && !fast {
            ranges.clear();
        }
        let table = if has_table { format!("Some({})", self.data(&bit_table(&[set], 1))) } else { "None".into() };
        let mostly_short = scan == Scan::ScalarFirst;
        Constant {
            kind: format!("<{}, {fast}>", ranges.len()),
            value: format!(
                "Bytes {{ ranges: {ranges:?}, negated: {negated}, table: {table}, mostly_short: {mostly_short} }}"
            ),
        }
    }

    /// A set of bytes.
    pub(super) fn bytes(&mut self, set: ByteSet, scan: Scan) -> String {
        let scan = self.allowed(scan);
        self.shared(Key::Bytes(set, scan), |this| {
            let Constant { kind, value } = this.bytes_value(set, scan);
            Constant { kind: format!("Bytes{kind}"), value }
        })
    }

    /// Whether the byte at `p` is in `set`, where NUL also stands for the end of the text.
    pub(super) fn next_is(&mut self, set: ByteSet) -> String {
        if set == ByteSet::ALL { "true".into() } else { format!("{}.has(peek(h, p))", self.bytes(set, Scan::Scalar)) }
    }

    /// Any set.
    pub(super) fn class(&mut self, set: &Set, scan: Scan) -> String {
        if set.wide.is_empty() {
            return self.bytes(set.single_bytes(), scan);
        }
        let has_ascii_path = !self.options.small && set.ascii != 0;
        let scan = if has_ascii_path { self.allowed(scan) } else { Scan::Scalar };
        self.shared(Key::Chars(set.clone(), scan), |this| {
            let WideTable { name, negated } = this.unicode_table(&set.wide);
            let chars =
                format!("Chars {{ ascii: {}, wide: {name}, negated: {negated} }}", this.data(&set.ascii.to_le_bytes()));
            if !has_ascii_path {
                return Constant { kind: "Chars".into(), value: chars };
            }
            let Constant { kind, value } = this.bytes_value(set.single_bytes(), scan);
            Constant { kind: format!("Mixed{kind}"), value: format!("Mixed {{ ascii: {value}, chars: &{chars} }}") }
        })
    }

    /// One of the runtime's tables.
    pub(super) fn shared_table(&self, name: &str) -> String {
        format!("&tables::{name}{}", if self.options.small { "_SMALL" } else { "" })
    }

    pub(super) fn unicode_table(&mut self, wide: &Wide) -> WideTable {
        if let Some((name, negated)) = shared_table(wide) {
            return WideTable { name: self.shared_table(name), negated };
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
            let value = format!(
                "Table {{ bitmap: {}, bounds: {} }}",
                this.data(&bitmap),
                this.data(&bounds_table(wide.bounds()))
            );
            Constant { kind: "Table".into(), value }
        });
        WideTable { name, negated }
    }

    pub(super) fn trie(&mut self, strings: &Rc<StringSet>) -> String {
        self.shared(Key::Trie(Rc::as_ptr(strings)), |this| {
            this.tries.push(strings.clone());
            let trie = trie::build(strings);
            Constant { kind: format!("Trie<{}>", trie.width), value: format!("Trie({})", this.data(&trie.table)) }
        })
    }
}
