//! Where a search writes the bounds of groups: group `n` has slots `2n` and `2n + 1`.

/// The value of a slot whose group did not take part.
pub const UNSET: usize = usize::MAX;

/// Receives slots. Generated code is generic over this, so `find` compiles to no writes at all.
pub trait Sink {
    /// Whether writes are kept.
    const KEEPS: bool;

    /// All slots; none if writes are not kept.
    fn all(&mut self) -> &mut [usize];

    /// Reads a slot.
    fn get(&self, slot: usize) -> usize;

    /// Writes a slot.
    fn set(&mut self, slot: usize, value: usize);

    /// Unsets the slots `from..to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clear(&mut self, from: usize, to: usize) {
        if let Some(slots) = self.all().get_mut(from..to) {
            slots.fill(UNSET);
        }
    }
}

/// Keeps nothing.
pub struct Discard;

impl Sink for Discard {
    const KEEPS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all(&mut self) -> &mut [usize] {
        &mut []
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, _: usize) -> usize {
        UNSET
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, _: usize, _: usize) {}
}

impl Sink for [usize] {
    const KEEPS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all(&mut self) -> &mut [usize] {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, slot: usize) -> usize {
        if slot < self.len() { self[slot] } else { UNSET }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, slot: usize, value: usize) {
        if slot < self.len() {
            self[slot] = value;
        }
    }
}

impl<const N: usize> Sink for [usize; N] {
    const KEEPS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all(&mut self) -> &mut [usize] {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, slot: usize) -> usize {
        if slot < N { self[slot] } else { UNSET }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, slot: usize, value: usize) {
        if slot < N {
            self[slot] = value;
        }
    }
}
