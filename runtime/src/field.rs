//! From the text of a group to a field of a derive. An error is the name of the field.

use core::marker::PhantomData;
use core::str::FromStr;

use crate::haystack::Haystack;

/// A field, and what the compiler has proved of its group. It is a constant, so a false flag links no code.
#[derive(Clone, Copy)]
pub struct Field {
    /// Its name.
    pub name: &'static str,
    /// Whether the text can have other bytes than ASCII.
    pub may_be_unicode: bool,
    /// Whether it can have a `+` or a `-`.
    pub may_have_sign: bool,
}

/// What the text of a group can be seen as: itself, and bytes also as a `str` if they are UTF-8.
#[diagnostic::on_unimplemented(
    message = "a group of a `{H}` cannot be borrowed as `{Self}`",
    note = "a field can borrow a `&str`, and with `#[regex(bytes)]` also a `&[u8]`"
)]
pub trait View<'h, H: ?Sized>: Sized {
    /// The text as this type.
    fn view(text: &'h H, field: Field) -> Result<Self, &'static str>;
}

impl<'v, 'h: 'v, H: ?Sized> View<'h, H> for &'v H {
    #[inline]
    fn view(text: &'h H, _: Field) -> Result<Self, &'static str> {
        Ok(text)
    }
}

impl<'v, 'h: 'v> View<'h, [u8]> for &'v str {
    #[inline(always)]
    fn view(text: &'h [u8], field: Field) -> Result<Self, &'static str> {
        if field.may_be_unicode { core::str::from_utf8(text).ok() } else { ascii(text) }.ok_or(field.name)
    }
}

/// `from_utf8` would link 600 bytes.
#[inline]
#[allow(unsafe_code)]
fn ascii(text: &[u8]) -> Option<&str> {
    // SAFETY: every byte has just been found to be ASCII, which is UTF-8.
    text.iter().all(u8::is_ascii).then(|| unsafe { core::str::from_utf8_unchecked(text) })
}

/// Parses the text of the group for `field`.
pub fn parse_field<T: FromStr>(text: &str, field: &'static str) -> Result<T, &'static str> {
    parse_with(text, str::parse, field)
}

/// The same with the user's function.
#[inline]
pub fn parse_with<A, T, E>(
    text: A,
    parse: impl FnOnce(A) -> Result<T, E>,
    field: &'static str,
) -> Result<T, &'static str> {
    parse(text).map_err(|_| field)
}

/// A type that may be an alias. A macro cannot see through one, but rustc takes this `read` if its bound holds, and else
/// dereferences to that of `Parsed`.
pub struct Typed<T>(Parsed<T>);

impl<T> Typed<T> {
    /// The only value.
    pub const NEW: Self = Typed(Parsed(PhantomData));
}

impl<T> core::ops::Deref for Typed<T> {
    type Target = Parsed<T>;

    fn deref(&self) -> &Parsed<T> {
        &self.0
    }
}

/// The types that are read with no `FromStr`.
pub trait Builtin {}

impl<T: ?Sized> Builtin for &T {}

impl<T: Builtin> Typed<T> {
    /// The value of a field.
    #[inline(always)]
    pub fn read<'h, H: ?Sized>(&self, text: &'h H, field: Field) -> Result<T, &'static str>
    where
        T: View<'h, H>,
    {
        T::view(text, field)
    }
}

/// See `Typed`.
pub struct Parsed<T>(PhantomData<T>);

impl<T> Parsed<T> {
    /// The value of a field.
    pub fn read<'h, H: ?Sized>(&self, text: &'h H, field: Field) -> Result<T, &'static str>
    where
        T: FromStr,
        &'h str: View<'h, H>,
    {
        parse_field(View::view(text, field)?, field.name)
    }
}

/// The primitive integers.
#[diagnostic::on_unimplemented(message = "`radix` and `decimals` are for an integer field, and `{Self}` is none")]
pub trait Integer: Sized {
    /// Accepts what `from_str_radix` does. With `decimals`, the text may have a point, and the value is in units of that place.
    fn read<const RADIX: u8>(text: &[u8], decimals: Option<u8>, field: Field) -> Result<Self, &'static str>;
}

/// The digits are added up in the smallest of `u32`, `u64` and `u128` that holds the type, so most types share that code.
macro_rules! integers {
    ($($module:ident, $wide:ty: $($type:ty),*;)*) => {$(
        mod $module {
            #[inline(always)]
            fn append<const RADIX: u8>(value: $wide, byte: u8) -> Option<$wide> {
                let (digit, radix) = (char::from(byte).to_digit(RADIX.into())?, <$wide>::from(RADIX));
                // Small processors have no multiplication that reports an overflow.
                if value > <$wide>::MAX / radix { None } else { (value * radix).checked_add(digit.into()) }
            }

            #[inline(never)]
            pub fn whole<const RADIX: u8>(digits: &[u8]) -> Option<$wide> {
                let mut value = 0;
                for &byte in digits {
                    value = append::<RADIX>(value, byte)?;
                }
                (!digits.is_empty()).then_some(value)
            }

            #[inline(never)]
            pub fn scaled(text: &[u8], mut decimals: u8) -> Option<$wide> {
                let (mut value, mut is_fraction) = (0, false);
                for &byte in text {
                    match byte {
                        b'.' if !is_fraction => is_fraction = true,
                        b'0'..=b'9' if is_fraction && decimals == 0 => {}
                        _ => (value, decimals) = (append::<10>(value, byte)?, decimals.wrapping_sub(is_fraction.into())),
                    }
                }
                let has_digits = text.len() > is_fraction.into();
                (0..decimals).try_fold(value, |value, _| append::<10>(value, b'0')).filter(|_| has_digits)
            }
        }
        $(
            impl Builtin for $type {}

            impl<H: Haystack + ?Sized> View<'_, H> for $type {
                #[inline(always)]
                fn view(text: &H, field: Field) -> Result<Self, &'static str> {
                    Integer::read::<10>(text.raw(), None, field)
                }
            }

            impl Integer for $type {
                #[inline(always)]
                fn read<const RADIX: u8>(text: &[u8], decimals: Option<u8>, field: Field) -> Result<Self, &'static str> {
                    let (is_negative, digits) = match text {
                        [b'-', digits @ ..] if field.may_have_sign && Self::MIN != 0 => (true, digits),
                        [b'+', digits @ ..] if field.may_have_sign => (false, digits),
                        _ => (false, text),
                    };
                    let size = match decimals {
                        Some(decimals) => $module::scaled(digits, decimals),
                        None => $module::whole::<RADIX>(digits),
                    };
                    match size {
                        Some(size) if !is_negative && size <= Self::MAX as $wide => Ok(size as Self),
                        Some(size) if is_negative && size.saturating_sub(1) <= Self::MAX as $wide => {
                            Ok((size as Self).wrapping_neg())
                        }
                        _ => Err(field.name),
                    }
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

/// The bytes of a text.
#[inline(always)]
pub fn bytes_of<H: Haystack + ?Sized>(text: &H) -> &[u8] {
    text.raw()
}
