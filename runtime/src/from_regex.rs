//! What `#[derive(FromRegex)]` gives and implements.

use core::fmt;

use crate::captures::Captures;
use crate::field::failure::Failure;
use crate::groups::Slots;
use crate::haystack::Haystack;
use crate::parse_error::ParseError;

/// A type that is read from a whole text, with an error that says where and why. It can be a field of another.
///
/// `#[derive(FromRegex)]` implements it if all its patterns match only whole texts, by the option `whole` or by their anchors. `H` is
/// `[u8]` with the option `bytes`. The [manual](crate::manual::parsing) has the whole story.
///
/// ```
/// use regex_kiln::{FromRegex, Parsable};
///
/// #[derive(FromRegex, Debug, PartialEq)]
/// #[regex(r"(\w+)=([0-9]+)", whole)]
/// struct Setting<'a>(&'a str, u8);
///
/// assert_eq!(Setting::parse_whole("cone=6"), Ok(Setting("cone", 6)));
/// assert_eq!(Setting::parse_whole("cone=6!").unwrap_err().span(), 6..6);
/// ```
pub trait Parsable<'t, H: ?Sized = str>: Sized {
    /// The value that all of `text` spells.
    ///
    /// # Errors
    ///
    /// If no pattern matches, a field does not parse, or a search reaches its limit.
    fn parse_whole(text: &'t H) -> Result<Self, ParseError>;

    /// The same with any error, so that nesting costs `from_regex` nothing.
    #[doc(hidden)]
    fn __parse<E: Failure>(text: &'t H) -> Result<Self, E> {
        Self::parse_whole(text).map_err(E::from_parse_error)
    }
}

/// Why a derived `from_regex` failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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

impl From<crate::LimitExceeded> for FromRegexError {
    fn from(_: crate::LimitExceeded) -> Self {
        FromRegexError::LimitExceeded
    }
}

impl fmt::Display for FromRegexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FromRegexError::NoMatch => f.write_str("no match: the text does not fit the pattern"),
            FromRegexError::InvalidField { field } => write!(f, "the text for field `{field}` does not parse"),
            FromRegexError::LimitExceeded => crate::LimitExceeded.fmt(f),
        }
    }
}

impl core::error::Error for FromRegexError {}

/// The slots of a match.
#[inline]
pub fn slots_of<'c, H: Haystack + ?Sized, S: Slots + ?Sized>(captures: &'c Captures<'_, H, S>) -> &'c [usize] {
    captures.slots.as_slice()
}
