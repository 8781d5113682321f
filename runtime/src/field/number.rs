//! Integers, with `radix` and `decimals`.

use core::num::{IntErrorKind, ParseIntError};

use super::by_type::{Builtin, Read};
use super::failure::Failure;
use super::{Field, Site, words};
use crate::engine::budget::NO;
use crate::engine::input::Span;
use crate::engine::slots::UNSET;
use crate::haystack::Haystack;
use crate::text::cold;

/// The primitive integers.
#[diagnostic::on_unimplemented(message = "`radix` and `decimals` are for an integer field, and `{Self}` is none")]
pub trait Integer: Sized + TryFrom<usize> {
    /// Accepts what `from_str_radix` does. With `decimals`, the text may have a point, and the value is in units of that place.
    fn of_text<const RADIX: u8>(hay: &[u8], span: Span, field: Field) -> Result<Self, IntErrorKind>;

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
    T::of_text::<RADIX>(hay, span, field)
        .map_err(|kind| E::caused(hay, span, || error::<T>(hay, span, RADIX, field, kind)))
}

/// The standard library's error for the same text, or where it cannot read the spelling, for one that is wrong in the same way.
#[cold]
fn error<T: Integer>(hay: &[u8], span: Span, radix: u8, field: Field, kind: IntErrorKind) -> ParseIntError {
    let text = core::str::from_utf8(hay.get(span.start..span.end).unwrap_or_default());
    let mut error = text
        .ok()
        .filter(|_| field.decimals.is_none() && !field.has_letter)
        .and_then(|text| T::by_std(text, radix).err());
    let mut alike = match kind {
        _ if span.start == span.end => "",
        IntErrorKind::PosOverflow => "999",
        IntErrorKind::NegOverflow => "-999",
        _ => "?",
    };
    loop {
        match error {
            Some(error) => return error,
            None => error = core::mem::take(&mut alike).parse::<i8>().err(),
        }
    }
}

/// A step of direct code with `optimize = size`: any byte `before` that is not zero, and then decimal digits. Bit `n` of `counts` is set
/// if there may be `n` of them, and the top bit stands for all higher counts.
///
/// It gives the end or `NO`, which fails the next such step too. With that comes what `counted` needs in the slot for the group's end:
/// the value, which stops growing once it is above `i32::MAX`.
#[inline(never)]
pub fn digits(mut at: usize, hay: &&[u8], before: u8, mut counts: i32) -> (usize, usize) {
    if before != 0 {
        if hay.get(at) != Some(&before) {
            return (NO, UNSET);
        }
        at = at.wrapping_add(1);
    }
    let (start, mut value) = (at, 0_u32);
    while let (2.., Some(digit @ ..10)) = (counts as u32, hay.get(at).map(|&byte| u32::from(byte).wrapping_sub(48))) {
        (value, counts, at) =
            (value.min(1 << 28).wrapping_mul(10).wrapping_add(digit), counts >> 1, at.wrapping_add(1));
    }
    let value = if usize::BITS < 32 { at } else { value as usize };
    (if counts & 1 == 0 { NO } else { at }, if at == start { UNSET } else { value })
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
    T::try_from(value).map_err(|_| {
        let digits = hay.iter().skip(start).take(field.most).take_while(|byte| byte.is_ascii_digit());
        let span = Span { start, end: start.wrapping_add(digits.count()) };
        E::caused(hay, span, || error::<T>(hay, span, 10, field, IntErrorKind::PosOverflow))
    })
}

/// The digits are added up in the smallest of `u32`, `u64` and `u128` that holds the type, so most types share that code.
macro_rules! integers {
    ($($module:ident, $wide:ty: $($type:ty),*;)*) => {$(
        mod $module {
            use core::num::IntErrorKind::{self, InvalidDigit, PosOverflow};

            #[inline(always)]
            fn append<const RADIX: u8>(value: $wide, byte: u8) -> Result<$wide, IntErrorKind> {
                let (digit, radix) = (char::from(byte).to_digit(RADIX.into()).ok_or(InvalidDigit)?, <$wide>::from(RADIX));
                // Small processors have no multiplication that reports an overflow.
                value.wrapping_mul(radix).checked_add(digit.into()).filter(|_| value <= <$wide>::MAX / radix).ok_or(PosOverflow)
            }

            #[inline(never)]
            pub fn whole<const RADIX: u8>(digits: &[u8]) -> Result<$wide, IntErrorKind> {
                let mut value = 0;
                for &byte in digits {
                    value = append::<RADIX>(value, byte)?;
                }
                if digits.is_empty() { Err(InvalidDigit) } else { Ok(value) }
            }

            /// Times ten to the power of `places`, less any fraction.
            #[inline(never)]
            pub fn scaled(text: &[u8], mut places: u32) -> Result<$wide, IntErrorKind> {
                let (mut value, mut is_fraction) = (0, false);
                for &byte in text {
                    match byte {
                        b'.' if !is_fraction => is_fraction = true,
                        b'0'..=b'9' if is_fraction && places == 0 => {}
                        _ => (value, places) = (append::<10>(value, byte)?, places.wrapping_sub(is_fraction.into())),
                    }
                }
                if text.len() <= is_fraction.into() {
                    return Err(InvalidDigit);
                }
                (0..places).try_fold(value, |value, _| append::<10>(value, b'0'))
            }

            /// The same with an exponent.
            #[inline(never)]
            pub fn scientific(text: &[u8], places: u8) -> Result<$wide, IntErrorKind> {
                let (text, places) = super::with_exponent(text, places).ok_or(InvalidDigit)?;
                if let Ok(places) = u32::try_from(places) {
                    return scaled(text, places);
                }
                // So many digits before the point are a fraction too.
                let point = text.iter().position(|&byte| byte == b'.').unwrap_or(text.len());
                match text.get(..point.saturating_sub(places.unsigned_abs())) {
                    Some(digits @ [_, ..]) => whole::<10>(digits),
                    _ => Ok(0),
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
                fn of_text<const RADIX: u8>(hay: &[u8], span: Span, field: Field) -> Result<Self, IntErrorKind> {
                    let (span, is_negative) = words::unsigned(hay, span, field);
                    if is_negative && Self::MIN == 0 {
                        return Err(IntErrorKind::InvalidDigit);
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
                            _ => cold(),
                        }
                    }
                    let text = hay.get(span.start..span.end).unwrap_or_default();
                    let size = match (field.decimals, field.has_letter) {
                        (Some(places), false) => $module::scaled(text, places.into()),
                        (Some(places), true) => $module::scientific(text, places),
                        (None, false) => $module::whole::<RADIX>(text),
                        (None, true) => $module::whole::<RADIX>(without_prefix(text, RADIX)),
                    };
                    match size {
                        Ok(size) if size <= most => Ok(signed(size as Self)),
                        Err(IntErrorKind::InvalidDigit) => Err(IntErrorKind::InvalidDigit),
                        _ => Err(if is_negative { IntErrorKind::NegOverflow } else { IntErrorKind::PosOverflow }),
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
fn without_prefix(text: &[u8], radix: u8) -> &[u8] {
    match (text, radix) {
        ([b'0', b'b' | b'B', digits @ ..], 2)
        | ([b'0', b'o' | b'O', digits @ ..], 8)
        | ([b'0', b'x' | b'X', digits @ ..], 16) => digits,
        _ => text,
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
