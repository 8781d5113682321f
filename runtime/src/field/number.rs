//! Integers, with `radix` and `decimals`.

use core::num::ParseIntError;

use self::Fault::{Malformed, TooLarge};
use super::by_type::{Builtin, Read};
use super::failure::Failure;
use super::{Field, Site, words};
use crate::engine::budget::NO;
use crate::engine::input::Span;
use crate::engine::slots::UNSET;
use crate::haystack::Haystack;
use crate::text::{cold, peek};

/// Why a text is no value. It is as wide as one, so that a `Result` of both is returned in registers.
#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub enum Fault {
    Malformed,
    TooLarge,
}

/// The primitive integers.
#[diagnostic::on_unimplemented(message = "`radix` and `decimals` are for an integer field, and `{Self}` is none")]
pub trait Integer: Sized + TryFrom<usize> {
    /// Accepts what `from_str_radix` does. With `decimals`, the text may have a point, and the value is in units of that place.
    fn of_text<const RADIX: u8>(hay: &[u8], span: Span, field: Field) -> Result<Self, Fault>;

    /// `from_str_radix`.
    fn by_std(text: &str, radix: u8) -> Result<Self, ParseIntError>;
}

/// The value of a field.
#[inline(always)]
pub fn integer<T: Integer, const RADIX: u8, H: Haystack + ?Sized, E: Failure>(
    site: Site<H>,
    field: Field,
) -> Result<T, E> {
    let (hay, span) = (site.text.raw(), site.span);
    match T::of_text::<RADIX>(hay, span, field) {
        Ok(value) => Ok(value),
        Err(fault) => Err(E::caused(hay, span, || error::<T>(hay, span, RADIX, field, fault))),
    }
}

/// The standard library's error for the same text, or where it cannot read the spelling, for one that is wrong in the same way.
#[cold]
fn error<T: Integer>(hay: &[u8], span: Span, radix: u8, field: Field, fault: Fault) -> ParseIntError {
    let text = core::str::from_utf8(hay.get(span.start..span.end).unwrap_or_default());
    let mut error = text
        .ok()
        .filter(|_| field.decimals.is_none() && !field.has_letter)
        .and_then(|text| T::by_std(text, radix).err());
    let mut alike = match fault {
        _ if span.start == span.end => "",
        Malformed => "?",
        TooLarge if hay.get(span.start) == Some(&b'-') => "-999",
        TooLarge => "999",
    };
    loop {
        match error {
            Some(error) => return error,
            None => error = core::mem::take(&mut alike).parse::<i8>().err(),
        }
    }
}

/// A step of direct code with `optimize = size`: any byte before that is not zero, and then decimal digits. That byte is the lowest of
/// `form`. Above it, bit `n` is set if there may be `n` digits, and the top bit stands for all higher counts.
///
/// It gives the end or `NO`, which fails the next such step too. With that comes what `counted` needs in the slot for the group's end:
/// the value, which stops growing once it is above `i32::MAX`.
#[inline(never)]
pub fn digits(mut at: usize, hay: &&[u8], form: i32) -> (usize, usize) {
    if form as u8 != 0 {
        if hay.get(at) != Some(&(form as u8)) {
            return (NO, UNSET);
        }
        at = at.wrapping_add(1);
    }
    let (mut counts, mut value, mut slot) = (form >> 8, 0_u32, UNSET);
    while counts >> 1 != 0 && at < hay.len() && hay[at].is_ascii_digit() {
        value = value.min(1 << 28).wrapping_mul(10).wrapping_add(u32::from(hay[at] - b'0'));
        (counts, at) = (counts >> 1, at + 1);
        slot = if usize::BITS < 32 { at } else { value as usize };
    }
    (if counts & 1 == 0 { NO } else { at }, slot)
}

/// The value of a field that `digits` has read, so that the `site` has that in place of its end. A slot of 16 bits has no room for it.
#[inline(always)]
pub fn counted<T: Integer, H: Haystack + ?Sized, E: Failure>(site: Site<H>, field: Field) -> Result<T, E> {
    let (hay, Span { start, end: value }) = (site.text.raw(), site.span);
    if usize::BITS < 32 {
        return integer::<T, 10, H, E>(site, field);
    }
    // This tells the optimiser where no overflow is possible.
    let value = match field.most {
        ..=2 => value & 0x7F,
        3..=4 => value & 0x7FFF,
        _ => value,
    };
    if let Ok(value) = T::try_from(value) {
        return Ok(value);
    }
    let mut span = Span { start, end: start };
    while span.end.wrapping_sub(start) < field.most && peek(hay, span.end).is_ascii_digit() {
        span.end = span.end.wrapping_add(1);
    }
    Err(E::caused(hay, span, || error::<T>(hay, span, 10, field, TooLarge)))
}

/// The digits are added up in the smallest of `u32`, `u64` and `u128` that holds the type, so most types share that code.
macro_rules! integers {
    ($($module:ident, $wide:ty: $($type:ty),*;)*) => {$(
        mod $module {
            use super::Fault::{self, Malformed, TooLarge};
            use crate::text::peek;

            #[inline(always)]
            fn append<const RADIX: u8>(value: $wide, byte: u8) -> Result<$wide, Fault> {
                let (digit, radix) = (char::from(byte).to_digit(RADIX.into()).ok_or(Malformed)?, <$wide>::from(RADIX));
                // Small processors have no multiplication that reports an overflow.
                value.wrapping_mul(radix).checked_add(digit.into()).filter(|_| value <= <$wide>::MAX / radix).ok_or(TooLarge)
            }

            /// The arguments of these three fit the four registers of a call on a small processor.
            #[inline(never)]
            pub fn whole<const RADIX: u8>(mut at: usize, end: usize, hay: &&[u8]) -> Result<$wide, Fault> {
                let mut value = 0;
                loop {
                    // What follows an empty text is no part of it.
                    let Some(&byte) = hay.get(at).filter(|_| at < end) else { return Err(Malformed) };
                    (value, at) = (append::<RADIX>(value, byte)?, at.wrapping_add(1));
                    if at == end {
                        return Ok(value);
                    }
                }
            }

            /// Times ten to the power of `places`, less any fraction.
            #[inline(never)]
            pub fn scaled(mut at: usize, end: usize, hay: &&[u8], mut places: u32) -> Result<$wide, Fault> {
                let (mut value, mut per_digit, mut result) = (0, 0, Err(Malformed));
                while at < end || (places > 0 && result.is_ok()) {
                    // After the text come zeros, for the places that it leaves out.
                    let byte = if at < end { peek(hay, at) } else { b'0' };
                    per_digit |= u32::from(at >= end);
                    at = at.wrapping_add(1);
                    if byte == b'.' && per_digit == 0 {
                        per_digit = 1;
                        continue;
                    }
                    match places.checked_sub(per_digit) {
                        Some(left) => (value, places) = (append::<10>(value, byte)?, left),
                        None if byte.is_ascii_digit() => {}
                        None => return Err(Malformed),
                    }
                    result = Ok(value);
                }
                result
            }

            /// The same with an exponent.
            #[inline(never)]
            pub fn scientific(start: usize, end: usize, hay: &&[u8], places: u8) -> Result<$wide, Fault> {
                let text = hay.get(start..end).unwrap_or_default();
                let (text, places) = super::with_exponent(text, places).ok_or(Malformed)?;
                if let Ok(places) = u32::try_from(places) {
                    return scaled(0, text.len(), &text, places);
                }
                // So many digits before the point are a fraction too.
                let point = text.iter().position(|&byte| byte == b'.').unwrap_or(text.len());
                match point.saturating_sub(places.unsigned_abs()) {
                    0 => Ok(0),
                    end => whole::<10>(0, end, &text),
                }
            }
        }
        $(
            impl Builtin for $type {}

            impl<'h, H: Haystack + ?Sized> Read<'h, H> for $type {
                #[inline(always)]
                fn read<E: Failure>(site: Site<'h, H>, field: Field) -> Result<Self, E> {
                    integer::<Self, 10, H, E>(site, field)
                }
            }

            impl Integer for $type {
                #[inline(always)]
                fn of_text<const RADIX: u8>(hay: &[u8], span: Span, field: Field) -> Result<Self, Fault> {
                    let (span, is_negative) = words::unsigned(hay, span, field);
                    if is_negative && Self::MIN == 0 {
                        return Err(Malformed);
                    }
                    let most = (Self::MAX as $wide).wrapping_add(is_negative.into());
                    // A branch on the sign would be hard to predict.
                    let signed = |size: Self| (size ^ Self::from(is_negative).wrapping_neg()).wrapping_add(is_negative.into());
                    if field.reads_words() && !field.has_letter {
                        let size = match field.decimals {
                            Some(places) => words::scaled(hay, span, places).map(u128::from),
                            None => words::whole::<RADIX>(hay, span, field),
                        };
                        match size {
                            Some(size) if size <= most.into() => return Ok(signed(size as Self)),
                            Some(_) => return Err(TooLarge),
                            None if words::reads_every_value::<RADIX>(field) => return Err(Malformed),
                            None => cold(),
                        }
                    }
                    let Span { start, end } = span;
                    let size = match (field.decimals, field.has_letter) {
                        (Some(places), false) => $module::scaled(start, end, &{ hay }, places.into()),
                        (Some(places), true) => $module::scientific(start, end, &{ hay }, places),
                        (None, false) => $module::whole::<RADIX>(start, end, &{ hay }),
                        (None, true) => $module::whole::<RADIX>(after_prefix(hay, span, RADIX), end, &{ hay }),
                    };
                    match size {
                        Ok(size) if size <= most => Ok(signed(size as Self)),
                        Ok(_) => Err(TooLarge),
                        Err(fault) => Err(fault),
                    }
                }

                fn by_std(text: &str, radix: u8) -> Result<Self, ParseIntError> {
                    Self::from_str_radix(text, radix.into())
                }
            }
        )*
    )*};
}

integers! {
    narrow, u32: u8, i8, u16, i16, u32, i32;
    wide, u64: u64, i64;
    widest, u128: u128, i128;
}
#[cfg(target_pointer_width = "64")]
integers!(word, u64: usize, isize;);
#[cfg(not(target_pointer_width = "64"))]
integers!(word, u32: usize, isize;);

#[inline]
fn after_prefix(hay: &[u8], Span { start, end }: Span, radix: u8) -> usize {
    match (hay.get(start..end).unwrap_or_default(), radix) {
        ([b'0', b'b' | b'B', ..], 2) | ([b'0', b'o' | b'O', ..], 8) | ([b'0', b'x' | b'X', ..], 16) => {
            start.wrapping_add(2)
        }
        _ => start,
    }
}

/// The decimal number before any exponent, and `places` plus that. Nothing, if either is malformed.
fn with_exponent(text: &[u8], places: u8) -> Option<(&[u8], isize)> {
    let mut parts = text.splitn(2, |byte| byte | 0x20 == b'e');
    let (number, exponent) = (parts.next()?, parts.next().unwrap_or(b"0"));
    let (sign, exponent) = match exponent {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let add =
        |sum: isize, byte: &u8| Some(sum.saturating_mul(10).saturating_add(char::from(*byte).to_digit(10)? as isize));
    let size = exponent.iter().try_fold(0, add).filter(|_| !exponent.is_empty())?;
    let digits = number.iter().filter(|byte| byte.is_ascii_digit()).count();
    let points = number.iter().filter(|&&byte| byte == b'.').count();
    // Further out, every digit is a fraction, or the value is zero or too large. The bound keeps the time linear.
    let size = size.min((number.len() as isize).saturating_add(100));
    (digits > 0 && points <= 1 && digits.wrapping_add(points) == number.len())
        .then(|| (number, size.wrapping_mul(sign).saturating_add(places.into())))
}
