//! NEON, which the build guarantees, so nothing is detected.

use core::arch::aarch64::*;

use super::bytes::Bytes;
use super::filter::{Block, Filter, Probe};
use super::kernel::{self, Vector};
use super::portable;

/// The first block at or after `at` that holds a candidate of `filter`.
#[inline(never)]
pub fn scan<const KIND: u8, const N: usize>(filter: &Filter, hay: &[u8], at: usize) -> Block {
    // SAFETY: this module is only built with NEON.
    unsafe { kernel::scan::<uint8x16_t, KIND, N>(filter, hay, at) }
}

/// See `kernel::first`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn first<const KIND: u8, const N: usize>(filter: &Filter, hay: &[u8], at: usize) -> Option<usize> {
    // SAFETY: this module is only built with NEON.
    unsafe { kernel::first::<uint8x16_t, KIND, N>(filter, hay, at) }
}

#[inline]
pub(crate) fn skip_at_most<const N: usize>(class: &Bytes<N, true>, hay: &[u8], at: usize, max: usize) -> usize {
    // SAFETY: this module is only built with NEON. The rest of a run is only read if the text has 16 bytes before it.
    unsafe {
        kernel::skip::<uint8x16_t, N>(class, hay, at, max, |hay, at| kernel::skip_long::<uint8x16_t, N>(class, hay, at))
    }
}

/// Whether each byte of `text` is in one of the ranges for its place.
#[inline(always)]
pub fn fits<const N: usize, const R: usize>(text: &[u8; N], ranges: &[[[u8; N]; 2]; R]) -> bool {
    // SAFETY: this module is only built with NEON, and each array has 16 bytes.
    kernel::fits(text, ranges, |bytes, lows, widths| unsafe {
        to_bits(vcleq_u8(vsubq_u8(vld1q_u8(bytes.as_ptr()), vld1q_u8(lows.as_ptr())), vld1q_u8(widths.as_ptr())))
    })
}

#[inline]
pub(crate) fn skip_back<const N: usize>(class: &Bytes<N, true>, hay: &[u8], floor: usize) -> usize {
    if hay.len() < 16 || floor > hay.len() {
        return portable::skip_back(class, hay, floor);
    }
    // SAFETY: this module is only built with NEON, and the bounds were just checked.
    unsafe { kernel::skip_back_long::<uint8x16_t, N>(class, hay, hay.len(), floor) }
}

const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

/// One bit for each lane, given lanes that are all ones or all zeros.
///
/// # Safety
///
/// The CPU must have NEON.
#[inline(always)]
unsafe fn to_bits(lanes: uint8x16_t) -> u64 {
    let bits = vandq_u8(lanes, vld1q_u8(BITS.as_ptr()));
    let pairs = vzip1q_u8(bits, vextq_u8::<8>(bits, bits));
    u64::from(vaddvq_u16(vreinterpretq_u16_u8(pairs)))
}

impl Vector for uint8x16_t {
    /// All ones or all zeros in each lane.
    type Hits = Self;
    const LANES: usize = 16;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        vld1q_u8(from)
    }

    #[inline(always)]
    unsafe fn equal(self, ignore: u8, value: u8) -> Self {
        vceqq_u8(vorrq_u8(self, vdupq_n_u8(ignore)), vdupq_n_u8(value))
    }

    #[inline(always)]
    unsafe fn in_ranges<const N: usize>(self, ranges: &[[u8; 2]; N]) -> u64 {
        let mut any = vdupq_n_u8(0);
        for &[low, high] in ranges {
            any = vorrq_u8(any, vcleq_u8(vsubq_u8(self, vdupq_n_u8(low)), vdupq_n_u8(high.wrapping_sub(low))));
        }
        to_bits(any)
    }

    #[inline(always)]
    unsafe fn in_set(self, probe: &Probe) -> Self {
        let index = vorrq_u8(vandq_u8(self, vdupq_n_u8(15)), vshlq_n_u8::<4>(vshrq_n_u8::<7>(self)));
        let rows = vqtbl2q_u8(vld1q_u8_x2(probe.nibbles().as_ptr()), index);
        vtstq_u8(rows, vqtbl1q_u8(vld1q_u8(BITS.as_ptr()), vshrq_n_u8::<4>(self)))
    }

    #[inline(always)]
    unsafe fn buckets(self, probe: &Probe) -> Self {
        let tables = vld1q_u8_x2(probe.nibbles().as_ptr());
        vqtbl1q_u8(tables.0, self.and(vdupq_n_u8(15))).and(vqtbl1q_u8(tables.1, vshrq_n_u8::<4>(self)))
    }

    #[inline(always)]
    unsafe fn any_is([a, b, c, d]: [Self; 4], byte: u8) -> bool {
        let byte = vdupq_n_u8(byte);
        let (first, second) =
            (vorrq_u8(vceqq_u8(a, byte), vceqq_u8(b, byte)), vorrq_u8(vceqq_u8(c, byte), vceqq_u8(d, byte)));
        vmaxvq_u8(vorrq_u8(first, second)) != 0
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        vandq_u8(self, other)
    }

    #[inline(always)]
    unsafe fn nonzero(self) -> Self {
        vtstq_u8(self, self)
    }

    #[inline(always)]
    unsafe fn both(a: Self, b: Self) -> Self {
        a.and(b)
    }

    #[inline(always)]
    unsafe fn either(a: Self, b: Self) -> Self {
        vorrq_u8(a, b)
    }

    #[inline(always)]
    unsafe fn bits(hits: Self) -> u64 {
        to_bits(hits)
    }
}
