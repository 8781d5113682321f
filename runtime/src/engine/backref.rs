//! Backreferences. Each function gives the end of a copy of `hay[start..end]` at `at`. An unset
//! group is an invalid range, so it fails.

use crate::text::decode;
use crate::unicode::{fold, same_upper};

#[cfg_attr(not(debug_assertions), inline(always))]
fn bytewise(hay: &[u8], at: usize, start: usize, end: usize, same: impl Fn(&u8, &u8) -> bool) -> Option<usize> {
    let group = hay.get(start..end)?;
    let copy = hay.get(at..)?.get(..group.len())?;
    // Most comparisons end at the first byte, sooner than a call to `memcmp` would.
    group.iter().zip(copy).all(|(a, b)| same(a, b)).then_some(at.wrapping_add(group.len()))
}

/// An exact copy.
#[inline]
pub fn backref(hay: &[u8], at: usize, start: usize, end: usize) -> Option<usize> {
    bytewise(hay, at, start, end, u8::eq)
}

/// A copy but for ASCII case.
#[inline]
pub fn backref_ascii_fold(hay: &[u8], at: usize, start: usize, end: usize) -> Option<usize> {
    bytewise(hay, at, start, end, u8::eq_ignore_ascii_case)
}

/// A copy under simple case folding. Bytes that are not UTF-8 must be equal.
#[inline]
pub fn backref_fold(hay: &[u8], at: usize, start: usize, end: usize) -> Option<usize> {
    folded(hay, at, hay.get(start..end)?, |a, b| fold(a) == fold(b))
}

/// A copy with the same upper case.
#[inline]
pub fn backref_upper_fold(hay: &[u8], at: usize, start: usize, end: usize) -> Option<usize> {
    folded(hay, at, hay.get(start..end)?, same_upper)
}

#[inline]
fn folded(hay: &[u8], at: usize, group: &[u8], same: fn(u32, u32) -> bool) -> Option<usize> {
    for (index, a) in group.iter().enumerate() {
        let b = hay.get(at + index)?;
        if !(a | b).is_ascii() {
            return fold_chars(hay, at + index, group.get(index..)?, same);
        }
        if !a.eq_ignore_ascii_case(b) {
            return None;
        }
    }
    Some(at + group.len())
}

fn fold_chars(hay: &[u8], mut at: usize, group: &[u8], same: fn(u32, u32) -> bool) -> Option<usize> {
    let mut from = 0;
    while from < group.len() {
        (from, at) = match (decode(group, from), decode(hay, at)) {
            (Some((a, from)), Some((b, at))) if a == b || same(a, b) => (from, at),
            (None, _) if group.get(from) == hay.get(at) => (from + 1, at + 1),
            _ => return None,
        };
    }
    Some(at)
}
