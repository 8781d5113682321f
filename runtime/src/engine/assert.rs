//! Line and word assertions, with the `regex` crate's answers on invalid UTF-8.

use crate::table::format::look::{INVALID, OTHER, WORD};
use crate::text::{decode, lead_before, peek};
use crate::unicode::Table;

/// `(?m:^)`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn line_start(hay: &[u8], at: usize) -> bool {
    at == 0 || peek(hay, at - 1) == b'\n'
}

/// `(?m:$)`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn line_end(hay: &[u8], at: usize) -> bool {
    at >= hay.len() || hay[at] == b'\n'
}

/// `(?mR:^)`.
#[inline]
pub fn crlf_start(hay: &[u8], at: usize) -> bool {
    line_start(hay, at) || (peek(hay, at - 1) == b'\r' && peek(hay, at) != b'\n')
}

/// `(?mR:$)`.
#[inline]
pub fn crlf_end(hay: &[u8], at: usize) -> bool {
    at >= hay.len() || hay[at] == b'\r' || (hay[at] == b'\n' && peek(hay, at.wrapping_sub(1)) != b'\r')
}

/// Whether U+2028 or U+2029 stands at `at`.
fn is_separator(hay: &[u8], at: usize) -> bool {
    matches!(crate::text::window(hay, at), Some([0xE2, 0x80, 0xA8 | 0xA9]))
}

/// JavaScript's `^` with the flag `m`.
#[inline]
pub fn separated_start(hay: &[u8], at: usize) -> bool {
    let last = peek(hay, at.wrapping_sub(1));
    at == 0 || matches!(last, b'\n' | b'\r') || (last >= 0x80 && is_separator(hay, at.wrapping_sub(3)))
}

/// JavaScript's `$` with the flag `m`.
#[inline]
pub fn separated_end(hay: &[u8], at: usize) -> bool {
    at >= hay.len() || matches!(hay[at], b'\n' | b'\r') || (hay[at] >= 0x80 && is_separator(hay, at))
}

const fn ascii_side(byte: u8) -> u8 {
    (byte.is_ascii_alphanumeric() || byte == b'_') as u8
}

static ASCII_SIDE: [u8; 256] = {
    let mut table = [OTHER; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte as usize] = ascii_side(byte);
        byte += 1;
    }
    table
};

/// Bit `3 * before + after` of `accepts` says whether the assertion holds between those sides.
#[cfg_attr(not(debug_assertions), inline(always))]
fn judge(accepts: u16, before: u8, after: u8) -> bool {
    accepts >> (3 * before + after) & 1 != 0
}

/// A word assertion under `(?-u)`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn word_ascii(hay: &[u8], at: usize, accepts: u16) -> bool {
    judge(accepts, ASCII_SIDE[peek(hay, at.wrapping_sub(1)) as usize], ASCII_SIDE[peek(hay, at) as usize])
}

/// `word_ascii` without its table, for `optimize = size`.
pub fn word_ascii_small(hay: &[u8], at: usize, accepts: u16) -> bool {
    judge(accepts, ascii_side(peek(hay, at.wrapping_sub(1))), ascii_side(peek(hay, at)))
}

/// A Unicode word assertion. `word` holds the non-ASCII word characters.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn word_unicode(hay: &[u8], at: usize, accepts: u16, word: &Table) -> bool {
    if peek(hay, at.wrapping_sub(1)) | peek(hay, at) < 0x80 {
        word_ascii(hay, at, accepts)
    } else {
        word_unicode_small(hay, at, accepts, word)
    }
}

/// `word_unicode` without an inline path for ASCII.
#[inline(never)]
pub fn word_unicode_small(hay: &[u8], at: usize, accepts: u16, word: &Table) -> bool {
    let side = |text: &[u8], start: usize| match decode(text, start) {
        Some((char @ ..0x80, _)) => ascii_side(char as u8),
        Some((char, _)) if word.has(char) => WORD,
        Some(_) => OTHER,
        None => INVALID,
    };
    // Like the regex crate, this looks past stray continuation bytes to the character before them.
    let before = lead_before(hay, at).map_or(OTHER, |start| side(hay.get(..at).unwrap_or(hay), start));
    judge(accepts, before, if at < hay.len() { side(hay, at) } else { OTHER })
}
