//! Eight bytes at a time in an ordinary register. For a short run that has less latency than a vector, and needs a shorter text.

use super::bytes::Bytes;

const ONES: u64 = u64::MAX / 0xFF;
const TOPS: u64 = ONES << 7;

/// A text of under 16 bytes as one number, with its first byte lowest and zeros after its last. Two loads that overlap read any length.
#[inline(never)]
pub fn short_text(hay: &[u8]) -> u128 {
    let bits = |bytes: usize| (bytes as u32).wrapping_mul(8);
    if let (Some(first), Some(last)) = (hay.first_chunk(), hay.last_chunk()) {
        let rest = (u64::from_le_bytes(*last) >> 8).wrapping_shr(bits(15_usize.wrapping_sub(hay.len())));
        u128::from(u64::from_le_bytes(*first)) | u128::from(rest) << 64
    } else {
        shorter_text(hay).into()
    }
}

/// The same for under eight bytes.
#[inline]
fn shorter_text(hay: &[u8]) -> u64 {
    let bits = |bytes: usize| (bytes as u32).wrapping_mul(8);
    if let (Some(first), Some(last)) = (hay.first_chunk(), hay.last_chunk()) {
        let rest = u64::from(u32::from_le_bytes(*last)).wrapping_shl(bits(hay.len().wrapping_sub(4)));
        u64::from(u32::from_le_bytes(*first)) | rest
    } else {
        let byte = |at: usize| u64::from(crate::text::byte_at(hay, at)).wrapping_shl(bits(at));
        byte(0) | byte(hay.len() / 2) | byte(hay.len().wrapping_sub(1))
    }
}

/// The sixteen bytes from `at`, with the first lowest and zeros past the end of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sixteen_bytes(hay: &[u8], at: usize) -> u128 {
    crate::text::window(hay, at)
        .map_or_else(|| short_text(hay.get(at..).unwrap_or_default()), |bytes| u128::from_le_bytes(*bytes))
}

/// The eight bytes from `at`, with the first lowest and zeros past the end of the text. Any value, if `at` is not inside it.
#[inline(always)]
pub fn word(hay: &[u8], at: usize) -> u64 {
    crate::steps::step!();
    let (bytes, from) = match hay.len().checked_sub(8) {
        // SAFETY: the text has eight bytes from `last` on, and so from any offset before that.
        Some(last) => {
            (u64::from_le_bytes(unsafe { hay.as_ptr().add(at.min(last)).cast::<[u8; 8]>().read() }), at.min(last))
        }
        None => (shorter_text(hay), 0),
    };
    bytes.wrapping_shr((at.wrapping_sub(from) as u32).wrapping_mul(8))
}

/// See `portable::skip_at_most`, for ASCII ranges without NUL. `go_on` reads the rest of a run of more than eight.
#[inline(always)]
pub fn skip<const N: usize>(
    class: &Bytes<N, true>,
    hay: &[u8],
    at: usize,
    max: usize,
    go_on: impl FnOnce(usize) -> usize,
) -> usize {
    if at >= hay.len() {
        return at;
    }
    // A carry only leaves a byte above 0x7F, which has ended the run by then.
    let (bytes, mut members, mut index) = (word(hay, at), 0, 0);
    while index < N {
        let [from_low, past_high] = [0x80 - class.ranges[index][0], 0x7F - class.ranges[index][1]].map(u64::from);
        members |= bytes.wrapping_add(ONES * from_low) & !bytes.wrapping_add(ONES * past_high);
        index += 1;
    }
    let stops = (!members | bytes) & TOPS | if max < 8 { 0x80 << (8 * max) } else { 0 };
    match stops {
        0 if max == 8 => at + 8,
        0 => go_on(at + 8),
        _ => at + stops.trailing_zeros() as usize / 8,
    }
}
