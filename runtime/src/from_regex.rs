//! The error of `#[derive(FromRegex)]`.

use core::fmt;
use core::ops::Range;

use crate::captures::Captures;
use crate::groups::{Slots, taken_part};
use crate::haystack::Haystack;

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

/// Runs `build`, whose error is the name of a field.
#[inline]
pub fn with_fields<T>(build: impl FnOnce() -> Result<T, &'static str>) -> Result<T, FromRegexError> {
    build().map_err(|field| FromRegexError::InvalidField { field })
}

/// Where the text of the field that `error` names lies. `fields` has the groups of each.
pub fn field_span(error: &FromRegexError, slots: &[usize], fields: &[(&str, &[usize])]) -> Option<Range<usize>> {
    let (_, groups) = fields.iter().find(|(name, _)| Some(*name) == error.field())?;
    taken_part(slots, groups.iter().copied()).map(|span| span.start..span.end)
}
