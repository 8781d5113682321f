//! Run-time support for `#[derive(FromRegex)]`.

use core::fmt;
use core::str::FromStr;

/// Why a derived `from_regex` failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FromRegexError {
    /// The pattern does not match the text.
    NoMatch,
    /// A group matched, but its text is not a value of the field's type.
    InvalidField {
        /// The field's name, or in a tuple its offset from zero.
        field: &'static str,
    },
    /// The search reached `max_steps` or `max_stack`.
    LimitExceeded,
}

impl FromRegexError {
    /// The name of the field that did not parse, if that is the cause.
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

/// The text of whichever of `groups` is set.
#[inline]
pub fn text_of<'h, S: crate::groups::Slots>(
    captures: &crate::captures::Captures<'h, str, S>,
    groups: &[usize],
) -> Option<&'h str> {
    groups.iter().find_map(|&index| captures.get(index)).map(|group| group.as_str())
}

/// Parses the text of the group for `field`.
#[inline]
pub fn parse_field<T: FromStr>(text: &str, field: &'static str) -> Result<T, FromRegexError> {
    text.parse().map_err(|_| FromRegexError::InvalidField { field })
}
