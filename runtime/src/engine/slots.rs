//! Where a search writes the bounds of groups: group `n` has slots `2n` and `2n + 1`.
//!
//! A group took part only if its end is set. Small code unsets just the ends, so the start of any other group means nothing.
//!
//! A search that wants no groups passes no slots. Where its code is inlined, the writes vanish.

/// The value of a slot whose group did not take part.
pub const UNSET: usize = usize::MAX;

/// Reads a slot.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn get(slots: &[usize], slot: usize) -> usize {
    if slot < slots.len() { slots[slot] } else { UNSET }
}

/// Writes a slot, if the search wants it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn set(slots: &mut [usize], slot: usize, value: usize) {
    if slot < slots.len() {
        slots[slot] = value;
    }
}

/// Unsets the slots `from..to`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn clear(slots: &mut [usize], from: usize, to: usize) {
    if let Some(slots) = slots.get_mut(from..to) {
        slots.fill(UNSET);
    }
}

/// Unsets all slots, with no call of `memset`, which is large in firmware.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn unset(slots: &mut [usize]) {
    if !slots.is_empty() {
        let value = core::hint::black_box(UNSET);
        slots.iter_mut().for_each(|slot| *slot = value);
    }
}

/// The same for a new array.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unset_slots<const N: usize>() -> [usize; N] {
    [core::hint::black_box(UNSET); N]
}

/// Lends `visit` that many unset slots, with no heap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn with_slots<T: Copy>(count: usize, default: T, mut visit: impl FnMut(&mut [usize]) -> T) -> T {
    #[inline(never)]
    fn lend<const N: usize>(count: usize, visit: &mut dyn FnMut(&mut [usize])) {
        visit([UNSET; N].get_mut(..count).unwrap_or_default());
    }
    debug_assert!(count <= 2002, "more groups than the limit allows");
    if let Some(slots) = [UNSET; 16].get_mut(..count) {
        return visit(slots);
    }
    let mut result = default;
    let lend = match count {
        ..=64 => lend::<64>,
        65..=256 => lend::<256>,
        _ => lend::<2002>,
    };
    lend(count, &mut |slots| result = visit(slots));
    result
}
