//! Numbers and sets as the bytes of a table.

use super::{ByteSet, NonAscii};

/// Appends `value` as `width` little-endian bytes.
pub fn push_number(table: &mut Vec<u8>, value: usize, width: usize) {
    table.extend_from_slice(&(value as u64).to_le_bytes()[..width]);
}

/// Appends 16-bit numbers.
pub fn push_entries(table: &mut Vec<u8>, entries: &[usize]) {
    for &entry in entries {
        table.push(entry as u8);
        table.push((entry >> 8) as u8);
    }
}

/// Code points as three bytes each.
pub fn bounds_table(bounds: &[u32]) -> Vec<u8> {
    let mut table = Vec::new();
    bounds.iter().for_each(|&bound| push_number(&mut table, bound as usize, 3));
    table
}

/// For each byte, a `WIDTH`-byte number with a bit for each of `sets` that holds it.
pub fn bit_table<const WIDTH: usize>(sets: &[ByteSet]) -> Vec<u8> {
    let mut table = vec![0; 256 * WIDTH];
    for (bit, set) in sets.iter().enumerate() {
        for [low, high] in set.ranges() {
            for byte in usize::from(low)..usize::from(high) + 1 {
                table[byte * WIDTH + bit / 8] |= 1 << (bit % 8);
            }
        }
    }
    table
}

/// A bit for each code point below `end`.
pub fn bitmap(set: &NonAscii, end: u32) -> Vec<u8> {
    let mut bitmap = vec![0; end.div_ceil(8) as usize];
    for (low, high) in set.ranges() {
        let (mut char, end) = (low as usize, (high as usize + 1).min(8 * bitmap.len()));
        while char < end {
            let count = (8 - char % 8).min(end - char);
            bitmap[char / 8] |= u8::MAX >> (8 - count) << (char % 8);
            char += count;
        }
    }
    bitmap
}
