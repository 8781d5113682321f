//! Run-time support for the derives: their error, and groups to fields.

use core::fmt;
use core::str::FromStr;

use crate::captures::Captures;
use crate::groups::Slots;
use crate::haystack::Haystack;

/// Why a derived `from_regex` failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FromRegexError {
    /// The pattern does not match the text.
    NoMatch,
    /// A group matched, but its text is not a value of the field's type.
    InvalidField {
        /// The field's name, or in a tuple its index from zero.
        field: &'static str,
    },
    /// The search reached `max_steps` or `max_stack`.
    LimitExceeded,
}

impl FromRegexError {
    /// The name of the field that did not parse, if that is the cause.
    ///
    /// ```
    /// #[derive(regex_kiln::FromRegex, Debug)]
    /// #[regex(r"cone (?<number>\d+)")]
    /// struct Cone {
    ///     number: u8,
    /// }
    /// assert_eq!(Cone::from_regex("cone 999").unwrap_err().field(), Some("number"));
    /// ```
    pub fn field(&self) -> Option<&'static str> {
        match self {
            FromRegexError::InvalidField { field } => Some(field),
            _ => None,
        }
    }
}

impl From<crate::limited::LimitExceeded> for FromRegexError {
    fn from(_: crate::limited::LimitExceeded) -> Self {
        FromRegexError::LimitExceeded
    }
}

impl fmt::Display for FromRegexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FromRegexError::NoMatch => f.write_str("no match: the text does not fit the pattern"),
            FromRegexError::InvalidField { field } => write!(f, "the text for field `{field}` does not parse"),
            FromRegexError::LimitExceeded => crate::limited::LimitExceeded.fmt(f),
        }
    }
}

impl core::error::Error for FromRegexError {}

/// The slots of a match.
#[inline]
pub fn slots_of<'c, H: Haystack + ?Sized, S: Slots + ?Sized>(captures: &'c Captures<'_, H, S>) -> &'c [usize] {
    captures.slots.as_slice()
}

/// What the text of a group can be seen as: itself, and bytes also as a `str` if they are UTF-8.
#[diagnostic::on_unimplemented(
    message = "a group of a `{H}` cannot be borrowed as `{Self}`",
    note = "a field can borrow a `&str`, and with `#[regex(bytes)]` also a `&[u8]`"
)]
pub trait View<'h, H: ?Sized>: Sized {
    /// An error is the name of the `field`, here and below.
    fn view(text: &'h H, field: &'static str) -> Result<Self, &'static str>;
}

impl<'v, 'h: 'v, H: ?Sized> View<'h, H> for &'v H {
    #[inline]
    fn view(text: &'h H, _: &'static str) -> Result<Self, &'static str> {
        Ok(text)
    }
}

impl<'v, 'h: 'v> View<'h, [u8]> for &'v str {
    #[inline]
    fn view(text: &'h [u8], field: &'static str) -> Result<Self, &'static str> {
        core::str::from_utf8(text).map_err(|_| field)
    }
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

/// Runs `build`, whose error is the name of a field.
#[inline]
pub fn with_fields<T>(build: impl FnOnce() -> Result<T, &'static str>) -> Result<T, FromRegexError> {
    build().map_err(|field| FromRegexError::InvalidField { field })
}
