//! Reading the compiler's tables. A read past the end gives zero, so that none can panic.

/// The formats. Their source is `format.rs` in the compiler.
#[allow(dead_code)] // Some targets and feature sets read only a part.
pub(crate) mod format {
    regex_kiln_macros::table_formats!();
}

/// Number `index` of a table of `WIDTH`-byte numbers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn number<const WIDTH: usize>(table: &[u8], index: usize) -> u64 {
    let mut bytes = [0; 8];
    if let Some(found) = table.as_chunks::<WIDTH>().0.get(index) {
        bytes[..WIDTH].copy_from_slice(found);
    }
    u64::from_le_bytes(bytes)
}

/// Entry `index` of a table of 16-bit numbers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn entry(table: &[u8], index: usize) -> usize {
    let entries = table.as_chunks().0;
    if index < entries.len() { usize::from(u16::from_le_bytes(entries[index])) } else { 0 }
}

/// What follows the first `entries` of a table.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn after(table: &[u8], entries: usize) -> &[u8] {
    table.get(2 * entries..).unwrap_or_default()
}

/// Bit `index` of a bitmap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn bit(bitmap: &[u8], index: usize) -> bool {
    index / 8 < bitmap.len() && bitmap[index / 8] >> (index % 8) & 1 != 0
}

/// Writes to a place that the compiler has made room for.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn put<T>(slice: &mut [T], index: usize, value: T) {
    if index < slice.len() {
        slice[index] = value;
    }
}

/// Splits `len` items off the front of `room`.
pub(crate) fn take<'r, T>(room: &mut &'r mut [T], len: usize) -> &'r mut [T] {
    room.split_off_mut(..len).unwrap_or_default()
}
