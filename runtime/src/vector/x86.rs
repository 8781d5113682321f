//! SSE2, AVX2 and AVX-512, and the choice between them.

use core::arch::x86_64::*;

use super::bytes::Bytes;
use super::filter::{BUCKETS, Block, Filter, Probe, Probes, RUN};
use super::kernel::{self, Vector};
use super::portable;

/// The instruction sets, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Level {
    Sse2 = 1,
    Avx2,
    Avx512,
}

/// The best instruction set that is safe to use: detected under `std`, else as the build promises.
#[inline]
pub(super) fn level() -> Level {
    #[cfg(feature = "std")]
    {
        use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
        static KNOWN: AtomicU8 = AtomicU8::new(0);

        #[cold]
        fn detect() -> Level {
            use std::is_x86_feature_detected as has;
            let has_avx512 = has!("avx512f") && has!("avx512bw") && has!("avx512vbmi") && has!("bmi2");
            // For benchmarks: `--cfg kiln_without="avx512"`.
            let level =
                match (has!("avx2") && !cfg!(kiln_without = "avx2"), has_avx512 && !cfg!(kiln_without = "avx512")) {
                    (true, true) => Level::Avx512,
                    (true, false) => Level::Avx2,
                    _ => Level::Sse2,
                };
            KNOWN.store(level as u8, Relaxed);
            level
        }
        match KNOWN.load(Relaxed) {
            3 => Level::Avx512,
            2 => Level::Avx2,
            1 => Level::Sse2,
            _ => detect(),
        }
    }
    #[cfg(not(feature = "std"))]
    if cfg!(all(target_feature = "avx512vbmi", target_feature = "bmi2")) {
        Level::Avx512
    } else if cfg!(target_feature = "avx2") {
        Level::Avx2
    } else {
        Level::Sse2
    }
}

/// Compiles the kernels for one instruction set. Each has the `# Safety` of the function in `kernel` that it calls.
macro_rules! kernels {
    ($module:ident, $vector:ty, $features:literal) => {
        pub(super) mod $module {
            use super::*;

            #[target_feature(enable = $features)]
            pub unsafe fn scan<const KIND: u8, const N: usize>(filter: &Filter, hay: &[u8], at: usize) -> Block {
                kernel::scan::<$vector, KIND, N>(filter, hay, at)
            }

            #[target_feature(enable = $features)]
            pub unsafe fn skip<const N: usize>(class: &Bytes<N, true>, hay: &[u8], at: usize) -> usize {
                kernel::skip_long::<$vector, N>(class, hay, at)
            }

            #[target_feature(enable = $features)]
            pub unsafe fn skip_back<const N: usize>(class: &Bytes<N, true>, hay: &[u8], floor: usize) -> usize {
                kernel::skip_back_long::<$vector, N>(class, hay, hay.len(), floor)
            }
        }
    };
}
kernels!(sse2, __m128i, "sse2");
kernels!(avx2, __m256i, "avx2");
kernels!(avx512, __m512i, "avx512f,avx512bw,avx512vbmi,bmi2");

/// The first block at or after `at` that holds a candidate of `filter`.
#[inline]
pub fn scan<const KIND: u8, const N: usize>(filter: &Filter, hay: &[u8], at: usize) -> Block {
    // SAFETY: `level` vouches for the instruction set.
    unsafe {
        match level() {
            Level::Avx512 => avx512::scan::<KIND, N>(filter, hay, at),
            Level::Avx2 => avx2::scan::<KIND, N>(filter, hay, at),
            Level::Sse2 => sse2::scan::<KIND, N>(filter, hay, at),
        }
    }
}

/// See `kernel::first`. It is inline SSE2, in which the probes are constants, unless buckets need a shuffle.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn first<const KIND: u8, const N: usize>(filter: &Filter, hay: &[u8], at: usize) -> Option<usize> {
    // SAFETY: this module is only built with SSE2, and `level` vouches for AVX2.
    unsafe {
        match KIND {
            BUCKETS if hay.len() < 32 || level() < Level::Avx2 => portable::first::<KIND, N>(filter, hay, at),
            BUCKETS => first_with_avx2::<N>(filter, hay, at),
            _ => kernel::first::<__m128i, KIND, N>(filter, hay, at),
        }
    }
}

/// # Safety
///
/// The CPU must have AVX2.
#[target_feature(enable = "avx2")]
unsafe fn first_with_avx2<const N: usize>(filter: &Filter, hay: &[u8], at: usize) -> Option<usize> {
    kernel::first::<__m256i, BUCKETS, N>(filter, hay, at)
}

#[inline(never)]
pub(super) fn skip_long<const N: usize>(class: &Bytes<N, true>, hay: &[u8], at: usize) -> usize {
    // SAFETY: `level` vouches for the instruction set, and the guards for the bounds.
    unsafe {
        match level() {
            _ if hay.len() < 16 || at > hay.len() => portable::skip(class, hay, at),
            Level::Avx512 if hay.len() >= 64 => avx512::skip(class, hay, at),
            Level::Avx512 | Level::Avx2 if hay.len() >= 32 => avx2::skip(class, hay, at),
            _ => sse2::skip(class, hay, at),
        }
    }
}

#[inline(never)]
pub(super) fn skip_back_long<const N: usize>(class: &Bytes<N, true>, hay: &[u8], floor: usize) -> usize {
    // SAFETY: `level` vouches for the instruction set, and the guards for the bounds.
    unsafe {
        match level() {
            _ if hay.len() < 16 || floor > hay.len() => portable::skip_back(class, hay, floor),
            Level::Avx512 if hay.len() >= 64 => avx512::skip_back(class, hay, floor),
            Level::Avx512 | Level::Avx2 if hay.len() >= 32 => avx2::skip_back(class, hay, floor),
            _ => sse2::skip_back(class, hay, floor),
        }
    }
}

/// The first vectors are inline SSE2, so that only a long run pays for a call.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip_at_most<const N: usize>(class: &Bytes<N, true>, hay: &[u8], at: usize, max: usize) -> usize {
    // SAFETY: this module is only built with SSE2. The rest of a run is only read if the text has 16 bytes before it.
    unsafe { kernel::skip::<__m128i, N>(class, hay, at, max, |hay, at| skip_long(class, hay, at)) }
}

/// Whether each byte of `text` is in one of the ranges for its place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fits<const N: usize, const R: usize>(text: &[u8; N], ranges: &[[[u8; N]; 2]; R]) -> bool {
    // SAFETY: this module is only built with SSE2, and each array has 16 bytes.
    kernel::fits(text, ranges, |bytes, lows, widths| unsafe {
        let above = _mm_sub_epi8(__m128i::load(bytes.as_ptr()), __m128i::load(lows.as_ptr()));
        u64::from(_mm_movemask_epi8(_mm_cmpeq_epi8(above, _mm_min_epu8(above, __m128i::load(widths.as_ptr())))) as u16)
    })
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip_back<const N: usize>(class: &Bytes<N, true>, hay: &[u8], floor: usize) -> usize {
    if hay.len() < 16 || floor > hay.len() {
        return portable::skip_back(class, hay, floor);
    }
    // SAFETY: this module is only built with SSE2, and the bounds were just checked.
    match unsafe { kernel::skip_back_some::<__m128i, N>(class, hay, hay.len(), floor, 1) } {
        Ok(start) => start,
        Err(at) => skip_back_long(class, hay.get(..at).unwrap_or(hay), floor),
    }
}

/// `lanes`, with their origin hidden. LLVM would otherwise see a vector of single bits, and move it between blocks a bit at a time.
#[inline(always)]
fn opaque(#[allow(unused_mut)] mut lanes: u64) -> u64 {
    // SAFETY: the assembly is empty.
    #[cfg(not(miri))]
    unsafe {
        core::arch::asm!("/* {} */", inout(reg) lanes, options(pure, nomem, nostack, preserves_flags));
    }
    lanes
}

/// All ones in the lanes that are in one of the inclusive `ranges`.
///
/// # Safety
///
/// The CPU must have SSE2.
#[inline(always)]
unsafe fn within<const N: usize>(bytes: __m128i, ranges: &[[u8; 2]; N]) -> __m128i {
    let mut any = _mm_setzero_si128();
    for &[low, high] in ranges {
        let above = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
        let capped = _mm_min_epu8(above, _mm_set1_epi8(high.wrapping_sub(low) as i8));
        any = _mm_or_si128(any, _mm_cmpeq_epi8(above, capped));
    }
    any
}

/// SSE2 has no byte shuffle, so sets and buckets are tested by the ranges that cover them.
impl Vector for __m128i {
    /// All ones or all zeros in each lane.
    type Hits = Self;
    const LANES: usize = 16;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        _mm_loadu_si128(from.cast())
    }

    #[inline(always)]
    unsafe fn equal(self, ignore: u8, value: u8) -> Self {
        _mm_cmpeq_epi8(_mm_or_si128(self, _mm_set1_epi8(ignore as i8)), _mm_set1_epi8(value as i8))
    }

    #[inline(always)]
    unsafe fn in_ranges<const N: usize>(self, ranges: &[[u8; 2]; N]) -> u64 {
        u64::from(_mm_movemask_epi8(within(self, ranges)) as u16)
    }

    #[inline(always)]
    unsafe fn in_set(self, probe: &Probe) -> Self {
        within(self, &probe.cover())
    }

    #[inline(always)]
    unsafe fn buckets(self, probe: &Probe) -> Self {
        within(self, &probe.cover())
    }

    #[inline(always)]
    unsafe fn any_is([a, b, c, d]: [Self; 4], byte: u8) -> bool {
        let byte = _mm_set1_epi8(byte as i8);
        let first = _mm_or_si128(_mm_cmpeq_epi8(a, byte), _mm_cmpeq_epi8(b, byte));
        let second = _mm_or_si128(_mm_cmpeq_epi8(c, byte), _mm_cmpeq_epi8(d, byte));
        _mm_movemask_epi8(_mm_or_si128(first, second)) != 0
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        _mm_and_si128(self, other)
    }

    #[inline(always)]
    unsafe fn nonzero(self) -> Self {
        self
    }

    #[inline(always)]
    unsafe fn both(a: Self, b: Self) -> Self {
        a.and(b)
    }

    #[inline(always)]
    unsafe fn either(a: Self, b: Self) -> Self {
        _mm_or_si128(a, b)
    }

    #[inline(always)]
    unsafe fn bits(hits: Self) -> u64 {
        opaque(u64::from(_mm_movemask_epi8(hits) as u16))
    }
}

/// Looks each lane's low nibble up in 16 bytes at `table`. Lanes with the top bit set give zero.
///
/// # Safety
///
/// The CPU must have AVX2, and those 16 bytes must be readable.
#[inline(always)]
unsafe fn shuffle(table: *const u8, index: __m256i) -> __m256i {
    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(table.cast())), index)
}

/// # Safety
///
/// The CPU must have AVX2.
#[inline(always)]
unsafe fn high_nibbles(bytes: __m256i) -> __m256i {
    _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15))
}

impl Vector for __m256i {
    /// Any bit in each lane that has passed.
    type Hits = Self;
    const LANES: usize = 32;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        _mm256_loadu_si256(from.cast())
    }

    #[inline(always)]
    unsafe fn equal(self, ignore: u8, value: u8) -> Self {
        _mm256_cmpeq_epi8(_mm256_or_si256(self, _mm256_set1_epi8(ignore as i8)), _mm256_set1_epi8(value as i8))
    }

    #[inline(always)]
    unsafe fn in_ranges<const N: usize>(self, ranges: &[[u8; 2]; N]) -> u64 {
        let mut any = _mm256_setzero_si256();
        for &[low, high] in ranges {
            let above = _mm256_sub_epi8(self, _mm256_set1_epi8(low as i8));
            let capped = _mm256_min_epu8(above, _mm256_set1_epi8(high.wrapping_sub(low) as i8));
            any = _mm256_or_si256(any, _mm256_cmpeq_epi8(above, capped));
        }
        u64::from(_mm256_movemask_epi8(any) as u32)
    }

    #[inline(always)]
    unsafe fn in_set(self, probe: &Probe) -> Self {
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let low = shuffle(probe.nibbles().as_ptr(), self);
        let high = shuffle(probe.nibbles().as_ptr().add(16), _mm256_xor_si256(self, _mm256_set1_epi8(-128)));
        _mm256_or_si256(low, high).and(shuffle(BITS.as_ptr(), high_nibbles(self)))
    }

    #[inline(always)]
    unsafe fn buckets(self, probe: &Probe) -> Self {
        let low = shuffle(probe.nibbles().as_ptr(), self.and(_mm256_set1_epi8(15)));
        low.and(shuffle(probe.nibbles().as_ptr().add(16), high_nibbles(self)))
    }

    #[inline(always)]
    unsafe fn any_is([a, b, c, d]: [Self; 4], byte: u8) -> bool {
        let byte = _mm256_set1_epi8(byte as i8);
        let first = _mm256_or_si256(_mm256_cmpeq_epi8(a, byte), _mm256_cmpeq_epi8(b, byte));
        let second = _mm256_or_si256(_mm256_cmpeq_epi8(c, byte), _mm256_cmpeq_epi8(d, byte));
        _mm256_movemask_epi8(_mm256_or_si256(first, second)) != 0
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        _mm256_and_si256(self, other)
    }

    #[inline(always)]
    unsafe fn nonzero(self) -> Self {
        self
    }

    #[inline(always)]
    unsafe fn both(a: Self, b: Self) -> Self {
        _mm256_min_epu8(a, b)
    }

    #[inline(always)]
    unsafe fn either(a: Self, b: Self) -> Self {
        _mm256_or_si256(a, b)
    }

    #[inline(always)]
    unsafe fn bits(hits: Self) -> u64 {
        opaque(u64::from(!_mm256_movemask_epi8(_mm256_cmpeq_epi8(hits, _mm256_setzero_si256())) as u32))
    }
}

impl Vector for __m512i {
    type Hits = u64;
    const LANES: usize = 64;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        _mm512_loadu_si512(from.cast())
    }

    #[inline(always)]
    unsafe fn equal(self, ignore: u8, value: u8) -> u64 {
        _mm512_cmpeq_epi8_mask(_mm512_or_si512(self, _mm512_set1_epi8(ignore as i8)), _mm512_set1_epi8(value as i8))
    }

    #[inline(always)]
    unsafe fn in_ranges<const N: usize>(self, ranges: &[[u8; 2]; N]) -> u64 {
        let mut any = 0;
        for &[low, high] in ranges {
            let above = _mm512_sub_epi8(self, _mm512_set1_epi8(low as i8));
            any |= _mm512_cmple_epu8_mask(above, _mm512_set1_epi8(high.wrapping_sub(low) as i8));
        }
        any
    }

    #[inline(always)]
    unsafe fn in_set(self, probe: &Probe) -> u64 {
        self.buckets(probe).nonzero()
    }

    #[inline(always)]
    unsafe fn buckets(self, probe: &Probe) -> Self {
        let table = probe.table.as_ptr();
        let low = _mm512_permutex2var_epi8(Vector::load(table), self, Vector::load(table.add(64)));
        let high = _mm512_permutex2var_epi8(Vector::load(table.add(128)), self, Vector::load(table.add(192)));
        _mm512_mask_blend_epi8(_mm512_movepi8_mask(self), low, high)
    }

    #[inline(always)]
    unsafe fn any_is([a, b, c, d]: [Self; 4], byte: u8) -> bool {
        // Only one result goes through a mask register.
        let byte = _mm512_set1_epi8(byte as i8);
        let first = _mm512_min_epu8(_mm512_xor_si512(a, byte), _mm512_xor_si512(b, byte));
        let second = _mm512_min_epu8(_mm512_xor_si512(c, byte), _mm512_xor_si512(d, byte));
        _mm512_min_epu8(first, second).nonzero() != u64::MAX
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        _mm512_and_si512(self, other)
    }

    #[inline(always)]
    unsafe fn nonzero(self) -> u64 {
        _mm512_test_epi8_mask(self, self)
    }

    #[inline(always)]
    unsafe fn both(a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    unsafe fn either(a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    unsafe fn bits(hits: u64) -> u64 {
        hits
    }

    /// Masked loads touch only the lanes inside the text, and give zero for the rest.
    #[inline(always)]
    unsafe fn masked_block<const KIND: u8, const N: usize>(
        filter: &Probes<KIND, N>,
        hay: &[u8],
        at: usize,
    ) -> Option<u64> {
        let mut bytes = [_mm512_setzero_si512(); N];
        for (bytes, probe) in bytes.iter_mut().zip(&filter.each) {
            let from = at as isize + probe.offset();
            let before_end = _bzhi_u64(u64::MAX, (hay.len() as isize - from).clamp(0, 64) as u32);
            let inside = before_end & u64::MAX << (-from).max(0);
            *bytes = _mm512_maskz_loadu_epi8(inside, hay.as_ptr().wrapping_offset(from).cast());
        }
        let all = kernel::test::<Self, KIND, N>(&filter.each, bytes);
        Some(if KIND == RUN { filter.runs(bytes[0].in_set(&filter.each[0])) & all } else { all })
    }
}
