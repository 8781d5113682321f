//! Reading the haystack: bytes, literals and UTF-8.

use crate::engine::budget::NO;

/// The byte at `at`. Outside the text it is zero, which tables treat as "NUL or the edge".
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn peek(hay: &[u8], at: usize) -> u8 {
    crate::steps::step!();
    byte_at(hay, at)
}

/// `peek` for a `const fn`, which cannot count its steps.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn byte_at(hay: &[u8], at: usize) -> u8 {
    if at < hay.len() { hay[at] } else { 0 }
}

/// The `N` bytes from `at`, behind one length check.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn window<const N: usize>(hay: &[u8], at: usize) -> Option<&[u8; N]> {
    crate::steps::step!();
    hay.get(at..)?.first_chunk()
}

/// `is_ascii` for a stretch of fixed length, with no branch.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_all_ascii<const N: usize>(text: &[u8; N]) -> bool {
    let (words, rest) = text.as_chunks::<4>();
    let bits = words.iter().fold(0, |all, word| all | u32::from_ne_bytes(*word));
    rest.iter().fold(bits, |all, &byte| all | u32::from(byte)) & 0x8080_8080 == 0
}

/// Tells the optimiser that the code around a call of this seldom runs.
#[cold]
#[inline]
pub fn cold() {}

/// The text before `end`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn up_to(hay: &[u8], end: usize) -> &[u8] {
    match hay.split_at_checked(end) {
        Some((before, _)) => before,
        None => hay,
    }
}

/// Whether `literal` stands at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has_literal(hay: &[u8], at: usize, literal: &[u8]) -> bool {
    crate::steps::step!();
    matches!(hay.get(at..), Some(rest) if rest.starts_with(literal))
}

/// The end of `literal` if it stands at `at`, and else `NO`. It is for `optimize = size`, so it needs no `memcmp`, and its arguments fit
/// the four registers of a call.
#[inline(never)]
pub fn after_literal(mut at: usize, hay: &&[u8], literal: &[u8]) -> usize {
    crate::steps::step!();
    for byte in literal {
        if hay.get(at) != Some(byte) {
            return NO;
        }
        at = at.wrapping_add(1);
    }
    at
}

/// Whether `values` stands at `at`, once the bits of `ignored` are set in the text.
#[inline]
pub fn has_folded(hay: &[u8], at: usize, values: &[u8], ignored: &[u8]) -> bool {
    (0..values.len()).all(|i| hay.get(at + i).is_some_and(|byte| byte | peek(ignored, i) == values[i]))
}

/// Whether `at` is inside a character, in valid UTF-8.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_inside_char(hay: &[u8], at: usize) -> bool {
    peek(hay, at) & 0xC0 == 0x80
}

/// The first character boundary at or after `at`, in valid UTF-8.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn round_up(hay: &[u8], mut at: usize) -> usize {
    while is_inside_char(hay, at) {
        at += 1;
    }
    at
}

/// The non-ASCII character at `at` and its end, if it is valid UTF-8.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn decode_non_ascii(hay: &[u8], at: usize) -> Option<(u32, usize)> {
    // A continuation byte gives its six bits, and any other byte more.
    let (lead, second) = (byte_at(hay, at) as u32, (byte_at(hay, at + 1) ^ 0x80) as u32);
    if lead < 0xE0 {
        return if lead >= 0xC2 && second < 0x40 { Some(((lead & 0x1F) << 6 | second, at + 2)) } else { None };
    }
    let third = (byte_at(hay, at + 2) ^ 0x80) as u32;
    let three = (lead & 0x0F) << 12 | second << 6 | third;
    if lead < 0xF0 {
        return if second | third < 0x40 && three >= 0x800 && three >> 11 != 0x1B {
            Some((three, at + 3))
        } else {
            None
        };
    }
    let fourth = (byte_at(hay, at + 3) ^ 0x80) as u32;
    let four = three << 6 | fourth;
    if second | third | fourth < 0x40 && four.wrapping_sub(0x1_0000) < 0x10_0000 { Some((four, at + 4)) } else { None }
}

/// The character at `at` and its end, if there is a valid one.
#[inline]
pub fn decode(hay: &[u8], at: usize) -> Option<(u32, usize)> {
    crate::steps::step!();
    match *hay.get(at)? {
        byte @ ..0x80 => Some((byte.into(), at + 1)),
        _ => decode_non_ascii(hay, at),
    }
}

/// The nearest offset before `at`, at most four bytes back, that is not a continuation byte.
#[inline]
pub fn lead_before(hay: &[u8], at: usize) -> Option<usize> {
    let mut start = at.checked_sub(1)?;
    while start > 0 && at - start < 4 && is_inside_char(hay, start) {
        start -= 1;
    }
    Some(start)
}

/// The valid character that ends exactly at `at`, and its start.
#[inline]
pub fn decode_before(hay: &[u8], at: usize) -> Option<(u32, usize)> {
    let start = lead_before(hay, at)?;
    let (char, end) = decode(hay, start)?;
    (end == at).then_some((char, start))
}

/// The offset `count` valid characters before `at`.
#[inline]
pub fn back_chars(hay: &[u8], mut at: usize, count: usize) -> Option<usize> {
    for _ in 0..count {
        let last = at.checked_sub(1)?;
        at = if peek(hay, last) < 0x80 { last } else { decode_before(hay, at)?.1 };
    }
    Some(at)
}
