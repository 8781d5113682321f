//! Choosing a conversion by a field's type.
//!
//! A macro only sees how a type is spelt, but rustc takes the first method whose bounds hold as it dereferences. So each way to
//! read a field is the method `read` of one `Typed`, which dereferences to that of the next rank.

use core::error::Error;
use core::fmt::Display;
use core::marker::PhantomData;
use core::ops::Deref;
use core::str::FromStr;

use super::failure::Failure;
use super::{Field, Site, View, words};
use crate::from_regex::Parsable;
use crate::haystack::Haystack;

/// The ways from `RANK` on to read a `T`, or to report it if it is an error. Bounds on lifetimes play no part in rustc's choice, so an
/// error is only kept if the macro knows it to be `STATIC`.
pub struct Typed<T, const STATIC: bool, const RANK: u8 = 0>(PhantomData<fn() -> T>);

impl<T, const STATIC: bool> Typed<T, STATIC> {
    /// The only value.
    pub const NEW: Self = Typed(PhantomData);

    /// The same, for the type of a value.
    #[inline(always)]
    pub fn of(_: &T) -> Self {
        Self::NEW
    }
}

macro_rules! ranks {
    ($($rank:literal)*) => {$(
        impl<T, const STATIC: bool> Deref for Typed<T, STATIC, $rank> {
            type Target = Typed<T, STATIC, { $rank + 1 }>;

            #[inline(always)]
            fn deref(&self) -> &Self::Target {
                &Typed(PhantomData)
            }
        }
    )*};
}
ranks!(0 1 2 3 4 5 6 7);

/// Adds the method `read` at a rank.
macro_rules! way {
    ($(#[$doc:meta])* [$($generics:tt)*] $static:tt, $rank:literal, [$($bounds:tt)*], |$site:tt, $field:tt| $body:expr) => {
        #[allow(clippy::extra_unused_lifetimes)]
        impl<'h, $($generics)*> Typed<T, $static, $rank> {
            $(#[$doc])*
            #[inline(always)]
            pub fn read<H: Haystack + ?Sized, E: Failure>(&self, $site: Site<'h, H>, $field: Field) -> Result<T, E>
            where
                $($bounds)*
            {
                $body
            }
        }
    };
}

way! {
    /// A type that needs no `FromStr`.
    [T: Builtin, const S: bool] S, 0, [T: Read<'h, H>], |site, field| T::read(site, field)
}
way! {
    /// A derive with `from_str`, whose errors have more to say than a `FromStr` can pass on.
    [T: DerivedFromStr + Parsable<'h>, const S: bool] S, 1, [&'h str: View<'h, H>], |site, field| nest(site, site.view(field)?)
}
way! {
    /// The same for bytes.
    [T: DerivedFromStr + Parsable<'h, [u8]>, const S: bool] S, 2, [], |site, field| nest(site, site.part(field).raw())
}
way! {
    /// A `FromStr` whose error can be kept.
    [T: FromStr<Err: Error + Send + Sync + 'static>] true, 3, [&'h str: View<'h, H>],
    |site, field| site.view::<&str, E>(field)?.parse().map_err(|error| Typed::<_, true>::NEW.report(error, site))
}
way! {
    /// One whose error can be shown.
    [T: FromStr<Err: Display>, const S: bool] S, 4, [&'h str: View<'h, H>],
    |site, field| site.view::<&str, E>(field)?.parse().map_err(|error| Typed::<_, false>::NEW.report(error, site))
}
way! {
    /// Any other.
    [T: FromStr, const S: bool] S, 5, [&'h str: View<'h, H>],
    |site, field| site.view::<&str, E>(field)?.parse().map_err(|_| unexplained(site))
}
way! {
    /// A nested type.
    [T: Parsable<'h>, const S: bool] S, 6, [&'h str: View<'h, H>], |site, field| nest(site, site.view(field)?)
}
way! {
    /// The same for bytes.
    [T: Parsable<'h, [u8]>, const S: bool] S, 7, [], |site, field| nest(site, site.part(field).raw())
}
way! {
    /// Only for its message.
    [T, const S: bool] S, 8, [T: Readable], |site, _| Err(unexplained(site))
}

impl<T: Error + Send + Sync + 'static> Typed<T, true> {
    /// The failure for a field's own error.
    #[inline(always)]
    pub fn report<H: Haystack + ?Sized, E: Failure>(&self, error: T, site: Site<H>) -> E {
        E::caused(site.text.raw(), site.span, || error)
    }
}

impl<T: Display, const STATIC: bool> Typed<T, STATIC, 1> {
    /// The same, with only its text.
    #[inline(always)]
    pub fn report<H: Haystack + ?Sized, E: Failure>(&self, error: T, site: Site<H>) -> E {
        E::invalid(site.text.raw(), site.span, &error)
    }
}

impl<T, const STATIC: bool> Typed<T, STATIC, 2> {
    /// The same, for an error that has no text.
    #[inline(always)]
    pub fn report<H: Haystack + ?Sized, E: Failure>(&self, _: T, site: Site<H>) -> E {
        unexplained(site)
    }
}

/// The failure of a conversion that gives no cause.
#[inline(always)]
pub fn unexplained<H: Haystack + ?Sized, E: Failure>(site: Site<H>) -> E {
    E::invalid(site.text.raw(), site.span, &"it is not a value of the field's type")
}

#[inline(always)]
fn nest<'h, T: Parsable<'h, I>, I: ?Sized, H: Haystack + ?Sized, E: Failure>(
    site: Site<H>,
    inner: &'h I,
) -> Result<T, E> {
    T::__parse(inner).map_err(|failure: E| failure.nested(site.span, |at| site.text.boundary_from(at)))
}

/// No type has it.
#[diagnostic::on_unimplemented(
    message = "a field of the type `{Self}` cannot be read from text",
    label = "this has neither `FromStr` nor `Parsable`",
    note = "if it derives `FromRegex`, add the option `whole` to it, so that it can be nested",
    note = "if it is a list, put its group inside a repeat, or write `#[regex(split = \",\")]`",
    note = "otherwise, give it `FromStr`, or convert the text with `#[regex(parse = function)]`"
)]
pub trait Readable {}

/// What the option `from_str` marks a type with.
pub trait DerivedFromStr {}

/// A derive that may hold others. If it holds itself, rustc finds that this constant depends on itself.
pub trait Nesting {
    /// The levels of types inside it.
    const TYPE_MUST_NOT_CONTAIN_ITSELF: usize;
}

impl<T: Nesting> Typed<T, false> {
    /// See `Nesting`.
    pub const DEPTH: usize = T::TYPE_MUST_NOT_CONTAIN_ITSELF;
}

/// The `DEPTH` of any other type.
pub trait Flat {
    /// See `Nesting`.
    const DEPTH: usize = 0;
}

impl<T> Flat for Typed<T, false> {}

/// The types that have `Read` for some kind of text.
pub trait Builtin {}

/// The conversion of a `Builtin`.
pub trait Read<'h, H: ?Sized>: Sized {
    /// The value of a field.
    fn read<E: Failure>(site: Site<'h, H>, field: Field) -> Result<Self, E>;
}

impl<T: ?Sized> Builtin for &T {}

impl<'v, 'h, T: ?Sized, H: Haystack + ?Sized> Read<'h, H> for &'v T
where
    &'v T: View<'h, H>,
{
    #[inline(always)]
    fn read<E: Failure>(site: Site<'h, H>, field: Field) -> Result<Self, E> {
        site.view(field)
    }
}

/// Makes a type a `Builtin` that is read from a `str`.
macro_rules! builtin {
    ($type:ty, |$site:ident, $field:ident| $body:expr) => {
        impl Builtin for $type {}

        impl<'h, H: Haystack + ?Sized> Read<'h, H> for $type
        where
            &'h str: View<'h, H>,
        {
            #[inline(always)]
            fn read<E: Failure>($site: Site<'h, H>, $field: Field) -> Result<Self, E> {
                $body
            }
        }
    };
}

builtin!(bool, |site, field| if field.is_bit {
    Ok(crate::text::peek(site.text.raw(), site.span.start) == b'1')
} else {
    Typed::<_, true, 3>(PhantomData).read(site, field)
});
builtin!(f64, |site, field| match words::float(site.text.raw(), site.span, field) {
    Some(value) => Ok(value),
    None => Typed::<_, true, 3>(PhantomData).read(site, field),
});
#[cfg(feature = "alloc")]
builtin!(alloc::boxed::Box<str>, |site, field| site.view(field).map(|text: &str| text.into()));

#[cfg(feature = "alloc")]
impl Builtin for alloc::borrow::Cow<'_, str> {}

#[cfg(feature = "alloc")]
impl<'v, 'h, H: Haystack + ?Sized> Read<'h, H> for alloc::borrow::Cow<'v, str>
where
    &'v str: View<'h, H>,
{
    #[inline(always)]
    fn read<E: Failure>(site: Site<'h, H>, field: Field) -> Result<Self, E> {
        site.view(field).map(Self::Borrowed)
    }
}
