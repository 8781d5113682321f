//! Constants: classes, Unicode tables and tries.

use std::rc::Rc;

use super::Generator;
use super::program::option;
use crate::automata::trie::Trie;
use crate::charset::shared::shared_table;
use crate::charset::table::{bit_table, bitmap, bounds_table};
use crate::charset::{ByteSet, CharSet, NonAscii};
use crate::strategy::tuning::{self, ByteClass, Scan};

/// A constant's type and value.
struct Constant {
    kind: String,
    value: String,
}

/// The table for some non-ASCII characters.
pub struct NonAsciiTable {
    pub name: String,
    /// The characters are what it leaves out.
    pub negated: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Bytes(ByteSet, Scan),
    Chars(CharSet, Scan),
    Table(NonAscii),
    Trie(Rc<Trie>),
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

    /// A `Bytes`. Its kind is only the parameters of that type.
    fn bytes_value(&mut self, set: ByteSet, scan: Scan) -> Constant {
        let ByteClass { ranges, negated, has_table, reach } = self.tuning.byte_class(set, scan);
        let table = if has_table { format!("Some({})", self.data(&bit_table::<1>(&[set]))) } else { "None".into() };
        let fast = reach > 0;
        Constant {
            kind: format!("<{}, {fast}>", ranges.len()),
            value: format!("Bytes {{ ranges: {ranges:?}, negated: {negated}, reach: {reach}, table: {table} }}"),
        }
    }

    /// A set of bytes.
    pub(super) fn bytes(&mut self, set: ByteSet, scan: Scan) -> String {
        let scan = self.tuning.allowed(scan);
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
    pub(super) fn class(&mut self, set: &CharSet, scan: Scan) -> String {
        if set.non_ascii.is_empty() {
            return self.bytes(set.single_bytes(), scan);
        }
        let has_ascii_path = self.tuning.has_ascii_path(set);
        let scan = if has_ascii_path { self.tuning.allowed(scan) } else { Scan::Scalar };
        self.shared(Key::Chars(set.clone(), scan), |this| {
            let NonAsciiTable { name, negated } = this.unicode_table(&set.non_ascii);
            let chars = format!(
                "Chars {{ ascii: {}, non_ascii: {name}, negated: {negated} }}",
                this.data(&set.ascii.to_le_bytes())
            );
            if !has_ascii_path {
                return Constant { kind: "Chars".into(), value: chars };
            }
            let Constant { kind, value } = this.bytes_value(set.single_bytes(), scan);
            let scripts = option(this.whole_scripts(set));
            let (leads, pairs, is_shared) = (tuning::leads(set), this.tuning.inlines_pairs(set), this.tuning.is_cold);
            let fields = format!("ascii: {value}, chars: &{chars}, leads: {leads}, inlines_pairs: {pairs}");
            let value = format!("Mixed {{ {fields}, is_shared: {is_shared}, whole_scripts: {scripts} }}");
            Constant { kind: format!("Mixed{kind}"), value }
        })
    }

    fn whole_scripts(&mut self, set: &CharSet) -> Option<String> {
        let ranges = self.tuning.whole_scripts(set, self.options)?;
        Some(self.common(
            "Bytes<4, true>",
            format!("Bytes {{ ranges: {ranges:?}, negated: false, reach: 16, table: None }}"),
        ))
    }

    /// One of the runtime's tables.
    pub(super) fn shared_table(&self, name: &str) -> String {
        format!("&tables::{name}{}", if self.tuning.is_small { "_SMALL" } else { "" })
    }

    pub(super) fn unicode_table(&mut self, non_ascii: &NonAscii) -> NonAsciiTable {
        if let Some((name, negated)) = shared_table(non_ascii) {
            return NonAsciiTable { name: self.shared_table(name), negated };
        }
        let negated = non_ascii.has(0x10_FFFF);
        let non_ascii = if negated { non_ascii.complement() } else { non_ascii.clone() };
        let name = self.shared(Key::Table(non_ascii.clone()), |this| {
            let bitmap = bitmap(&non_ascii, this.tuning.bitmap_end(&non_ascii, this.table_bytes));
            let value = format!(
                "Table {{ bitmap: {}, bounds: {} }}",
                this.data(&bitmap),
                this.data(&bounds_table(non_ascii.bounds()))
            );
            Constant { kind: "Table".into(), value }
        });
        NonAsciiTable { name, negated }
    }

    pub(super) fn trie(&mut self, trie: &Rc<Trie>) -> String {
        self.shared(Key::Trie(trie.clone()), |this| Constant {
            kind: format!("Trie<{}>", trie.width),
            value: format!("Trie({})", this.data(&trie.table)),
        })
    }
}
