//! Digits to a value, eight at a time, so that no branch depends on how long a number is.
//!
//! Each function gives `None` for any text that it does not take, and the caller then reads that a byte at a time. So they cannot
//! change an answer, as long as a value that they do give is right. Where the match has loaded the same bytes, the optimiser shares that.

use super::Field;
use crate::engine::input::Span;
use crate::text::peek;
use crate::vector::word::word;

const ONES: u64 = u64::MAX / 0xFF;
const ZEROS: u64 = ONES * b'0' as u64;
const EIGHT_DIGITS: u64 = 100_000_000;

/// The top bit of each byte that is above nine, and perhaps of some after it.
#[inline(always)]
fn above_nine(bytes: u64) -> u64 {
    (bytes.wrapping_add(ONES * 0x76) | bytes) & (ONES * 0x80)
}

/// The value of up to `most` digits, each in a byte. The last is in the highest, and those before the first are zero.
#[inline(always)]
fn decimal(digits: u64, most: usize) -> u64 {
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8;
    let fours = (pairs & 0x00FF_00FF_00FF_00FF).wrapping_mul(100 << 16 | 1) >> 16;
    match most {
        ..=1 => digits >> 56,
        2 => pairs >> 48,
        3..=4 => fours >> 32,
        _ => (fours & 0x0000_FFFF_0000_FFFF).wrapping_mul(10_000 << 32 | 1) >> 32,
    }
}

/// The same for the characters of hexadecimal digits. A letter has bit 6, and its low bits are nine short of its value.
#[inline(always)]
fn hexadecimal(text: u64, most: usize) -> u64 {
    let digits = (text & (ONES * 0x0F)).wrapping_add((text >> 6 & ONES).wrapping_mul(9));
    let pairs = digits.wrapping_mul(16 << 8 | 1) >> 8;
    let fours = (pairs & 0x00FF_00FF_00FF_00FF).wrapping_mul(1 << 24 | 1) >> 16;
    match most {
        ..=2 => pairs >> 48,
        3..=4 => fours >> 32,
        _ => (fours & 0x0000_FFFF_0000_FFFF).wrapping_mul(1 << 48 | 1) >> 32,
    }
}

/// The value of the `len` bytes from `at`, which are one to eight.
#[inline(always)]
fn eight<const RADIX: u8>(hay: &[u8], at: usize, len: usize, field: Field) -> Option<u64> {
    let (text, unused) = (word(hay, at), 64_u32.wrapping_sub((len as u32).wrapping_mul(8)));
    let digits = (text ^ ZEROS).wrapping_shl(unused);
    match RADIX {
        10 if field.has_only_digits || above_nine(digits) == 0 => Some(decimal(digits, field.most)),
        16 if field.has_only_digits => Some(hexadecimal(text.wrapping_shl(unused), field.most)),
        _ => None,
    }
}

/// The same for nine to sixteen.
#[inline(always)]
fn sixteen<const RADIX: u8>(hay: &[u8], at: usize, len: usize, field: Field) -> Option<u64> {
    let first = len.wrapping_sub(8);
    let (high, low) = (eight::<RADIX>(hay, at, first, field)?, eight::<RADIX>(hay, at.wrapping_add(first), 8, field)?);
    Some(high.wrapping_mul(u64::from(RADIX).wrapping_pow(8)).wrapping_add(low))
}

/// The value of up to 32 digits.
#[inline(always)]
pub fn whole<const RADIX: u8>(hay: &[u8], Span { start, end }: Span, field: Field) -> Option<u128> {
    let len = end.wrapping_sub(start);
    if field.fewest == field.most && !field.may_have_sign && field.most <= 16 {
        // The length is a constant, unless there are digits beyond ASCII.
        let read = if field.most <= 8 { eight::<RADIX> } else { sixteen::<RADIX> };
        return (len > 0 && (field.has_only_digits || len == field.most))
            .then(|| read(hay, start, field.most, field))?
            .map(u128::from);
    }
    match len {
        1..=8 if field.has_only_digits || len <= field.most => eight::<RADIX>(hay, start, len, field).map(u128::from),
        9..=16 if field.most > 8 => sixteen::<RADIX>(hay, start, len, field).map(u128::from),
        17..=32 if field.most > 16 => long::<RADIX>(hay, start, len, field.has_only_digits),
        _ => None,
    }
}

/// Whether a text that `whole` does not take is no number at all. One with more bytes than the field has characters is not ASCII.
#[inline(always)]
pub fn reads_every_value<const RADIX: u8>(field: Field) -> bool {
    field.decimals.is_none() && field.most <= 32 && (RADIX == 10 || (RADIX == 16 && field.has_only_digits))
}

#[inline(never)]
fn long<const RADIX: u8>(hay: &[u8], at: usize, len: usize, has_only_digits: bool) -> Option<u128> {
    let (field, first) = (Field { has_only_digits, ..Field::ANY }, len.wrapping_sub(16));
    let high =
        if first <= 8 { eight::<RADIX>(hay, at, first, field) } else { sixteen::<RADIX>(hay, at, first, field) }?;
    let low = sixteen::<RADIX>(hay, at.wrapping_add(first), 16, field)?;
    Some(u128::from(high).wrapping_mul(u128::from(RADIX).wrapping_pow(16)).wrapping_add(low.into()))
}

/// The value of one to seven digits, perhaps with a point and up to eight more, in units of `places` decimals, which are at most eight.
#[inline(always)]
pub fn scaled(hay: &[u8], Span { start, end }: Span, places: u8) -> Option<u64> {
    let (len, digits) = (end.wrapping_sub(start), word(hay, start) ^ ZEROS);
    let count = (above_nine(digits).trailing_zeros() as usize / 8).min(len);
    let after = len.wrapping_sub(count).saturating_sub(1);
    // Each shift is done in halves, since it can be by the whole word.
    let half = |bytes: usize| (bytes as u32).wrapping_mul(4);
    let from_point = digits.wrapping_shr(half(count).wrapping_mul(2));
    if !(1..8).contains(&count) || after > 8 || places > 8 || ((count < len) & (from_point as u8 != b'.' ^ b'0')) {
        return None;
    }
    let fraction =
        if len <= 8 { from_point >> 8 } else { word(hay, start.wrapping_add(count).wrapping_add(1)) ^ ZEROS };
    let fraction = fraction & !u64::MAX.wrapping_shl(half(after)).wrapping_shl(half(after));
    let unused = half(8_usize.wrapping_sub(places.into()));
    let whole = decimal(digits.wrapping_shl(64_u32.wrapping_sub(half(count).wrapping_mul(2))), 8);
    let part = decimal(fraction.wrapping_shl(unused).wrapping_shl(unused), places.into());
    (above_nine(fraction) == 0).then(|| whole.wrapping_mul(10_u64.wrapping_pow(places.into())).wrapping_add(part))
}

/// The text after any sign, and whether that is a minus.
#[inline(always)]
pub fn unsigned(hay: &[u8], span: Span, field: Field) -> (Span, bool) {
    let first = if field.may_have_sign && span.start < span.end { peek(hay, span.start) } else { 0 };
    (Span { start: span.start.wrapping_add(usize::from((first == b'-') | (first == b'+'))), ..span }, first == b'-')
}

/// A short decimal number. Both sides of the division are exact in an `f64`, so it rounds just as `FromStr` does (Clinger, 1990).
#[inline(always)]
pub fn float(hay: &[u8], span: Span, field: Field) -> Option<f64> {
    // The x87 rounds twice.
    if !field.reads_words() || cfg!(target_arch = "x86") {
        return None;
    }
    let (digits, is_negative) = unsigned(hay, span, field);
    let size = scaled(hay, digits, 8)? as i64 as f64 / EIGHT_DIGITS as f64;
    Some(f64::from_bits(size.to_bits() | u64::from(is_negative) << 63))
}

impl Field {
    const ANY: Field = Field {
        is_small: false,
        may_be_unicode: true,
        may_have_sign: true,
        has_only_digits: false,
        has_letter: false,
        is_bit: false,
        fewest: 0,
        most: usize::MAX,
        decimals: None,
    };

    /// On a 32-bit processor, multiplications of 64 bits cost more than they spare.
    #[inline(always)]
    pub(super) fn reads_words(self) -> bool {
        !self.is_small && usize::BITS >= 64
    }
}
