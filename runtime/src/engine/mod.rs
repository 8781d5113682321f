//! What generated code calls. Nothing here can panic, so matching links no formatting code.
//!
//! Tables arrive as byte strings, which rustc handles far faster than arrays of numbers. Their
//! entries are little-endian on every target.

pub mod alphabet;
pub mod assert;
pub mod backref;
pub mod class;
pub mod dfa;
pub mod filter;
pub mod memo;
pub mod nfa;
pub mod slots;
pub mod stack;
pub mod text;
pub mod trie;
pub mod work;

/// Entry `index` of a table of `WIDTH`-byte numbers, or zero past its end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn entry<const WIDTH: usize>(table: &[u8], index: usize) -> u64 {
    let mut bytes = [0; 8];
    if let Some(found) = table.as_chunks::<WIDTH>().0.get(index) {
        bytes[..WIDTH].copy_from_slice(found);
    }
    u64::from_le_bytes(bytes)
}

/// Entry `index` of a table of 16-bit numbers, or zero past its end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn short(table: &[u8], index: usize) -> usize {
    if 2 * index + 1 < table.len() {
        usize::from(u16::from_le_bytes([table[2 * index], table[2 * index + 1]]))
    } else {
        0
    }
}

/// Bit `index` of a bitmap, or false past its end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn bit(bitmap: &[u8], index: usize) -> bool {
    index / 8 < bitmap.len() && bitmap[index / 8] >> (index % 8) & 1 != 0
}
