//! Reading the compiler's tables, and using the working memory that it has sized.
//!
//! An index out of range is a bug in the compiler, which a debug build reports. A release build reads zero and writes
//! nothing, so that matching links no panic and no formatting code.

/// The formats. Their source is `format.rs` in the compiler.
#[allow(dead_code)] // Some targets and feature sets read only a part.
pub(crate) mod format {
    regex_kiln_macros::table_formats!();
}

/// Number `index` of a table of `WIDTH`-byte numbers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn number<const WIDTH: usize>(table: &[u8], index: usize) -> u64 {
    crate::steps::step!();
    debug_assert!(index < table.len() / WIDTH, "a read past the end of a table");
    let mut bytes = [0; 8];
    if let Some(found) = table.as_chunks::<WIDTH>().0.get(index) {
        bytes[..WIDTH].copy_from_slice(found);
    }
    u64::from_le_bytes(bytes)
}

/// Entry `index` of a table of 16-bit numbers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn entry(table: &[u8], index: usize) -> usize {
    crate::steps::step!();
    debug_assert!(index < table.len() / 2, "a read past the end of a table");
    let entries = table.as_chunks().0;
    if index < entries.len() { usize::from(u16::from_le_bytes(entries[index])) } else { 0 }
}

/// What follows the first `entries` of a table.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn after(table: &[u8], entries: usize) -> &[u8] {
    debug_assert!(2 * entries <= table.len(), "a table is shorter than its header");
    table.get(2 * entries..).unwrap_or_default()
}

/// Bit `index` of a bitmap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn bit(bitmap: &[u8], index: usize) -> bool {
    crate::steps::step!();
    index / 8 < bitmap.len() && bitmap[index / 8] >> (index % 8) & 1 != 0
}

/// Writes to a place that the compiler has made room for.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn put<T: Copy>(slice: &mut [T], index: usize, value: T) {
    debug_assert!(index < slice.len(), "a write past the end of working memory");
    if let Some(place) = slice.get_mut(index) {
        *place = value;
    }
}

/// Splits `len` items off the front of `room`.
pub(crate) fn take<'r, T>(room: &mut &'r mut [T], len: usize) -> &'r mut [T] {
    debug_assert!(len <= room.len(), "too little working memory");
    room.split_off_mut(..len).unwrap_or_default()
}

/// Whether two included files seem equal: in length, and at up to 512 evenly spaced offsets. rustc takes 14 ms for each KiB that
/// it compares, and the two are as good as always one file.
pub const fn same_bytes(one: &[u8], other: &[u8]) -> bool {
    let mut at = 0;
    while at < one.len() && one.len() == other.len() && one[at] == other[at] {
        at += 1 + one.len() / 512;
    }
    at >= one.len() && one.len() == other.len()
}
