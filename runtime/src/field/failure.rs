//! A derive's code is generic over its error, so `from_regex` links nothing of what a `ParseError` needs.

use core::error::Error;
use core::fmt::Display;
use core::ops::Range;

use crate::engine::input::Span;
use crate::from_regex::FromRegexError;
use crate::parse_error::{Expected, ParseError};

/// What a derive's code can fail with. Each `span` is in the `text` beside it.
pub trait Failure: Sized {
    /// No pattern matches.
    fn mismatch(text: &[u8], expected: &Expected) -> Self;

    /// A search has reached its limit.
    fn limit(text: &[u8]) -> Self;

    /// This part is no value of its type.
    fn invalid(text: &[u8], span: Span, cause: &dyn Display) -> Self;

    /// The same, with an error that can be kept.
    #[inline(always)]
    fn caused<C: Error + Send + Sync + 'static>(text: &[u8], span: Span, _cause: impl FnOnce() -> C) -> Self {
        Self::invalid(text, span, &"")
    }

    /// That of a `Parsable` which is written by hand.
    fn from_parse_error(error: ParseError) -> Self;

    /// The failure of a nested type, whose text is `span`. `boundary` rounds an offset up to one at which the text can be cut.
    #[inline(always)]
    fn nested(self, _span: Span, _boundary: impl Fn(usize) -> usize) -> Self {
        self
    }

    /// The same failure, in a field of this name.
    fn in_field(self, name: &'static str) -> Self;

    /// The same failure, in this item of a list.
    #[inline(always)]
    fn in_item(self, _index: usize) -> Self {
        self
    }
}

/// Gives a failure the name of its field.
#[inline(always)]
pub fn in_field<T, E: Failure>(result: Result<T, E>, name: &'static str) -> Result<T, E> {
    match result {
        Ok(value) => Ok(value),
        Err(failure) => Err(failure.in_field(name)),
    }
}

impl Failure for FromRegexError {
    #[inline(always)]
    fn mismatch(_: &[u8], _: &Expected) -> Self {
        FromRegexError::NoMatch
    }

    #[inline(always)]
    fn limit(_: &[u8]) -> Self {
        FromRegexError::LimitExceeded
    }

    #[inline(always)]
    fn invalid(_: &[u8], _: Span, _: &dyn Display) -> Self {
        FromRegexError::NoMatch
    }

    fn from_parse_error(error: ParseError) -> Self {
        if error.is_limit_exceeded() { FromRegexError::LimitExceeded } else { FromRegexError::NoMatch }
    }

    #[inline(always)]
    fn in_field(self, field: &'static str) -> Self {
        if self == FromRegexError::LimitExceeded { self } else { FromRegexError::InvalidField { field } }
    }
}

/// For `error_span`: the span of a `ParseError`, without its message.
impl Failure for Range<usize> {
    fn mismatch(text: &[u8], expected: &Expected) -> Self {
        expected.span(text)
    }

    fn limit(text: &[u8]) -> Self {
        0..text.len()
    }

    fn invalid(_: &[u8], span: Span, _: &dyn Display) -> Self {
        span.start..span.end
    }

    fn from_parse_error(error: ParseError) -> Self {
        error.span()
    }

    fn nested(self, span: Span, boundary: impl Fn(usize) -> usize) -> Self {
        boundary(span.start.wrapping_add(self.start))..boundary(span.start.wrapping_add(self.end))
    }

    fn in_field(self, _: &'static str) -> Self {
        self
    }
}
