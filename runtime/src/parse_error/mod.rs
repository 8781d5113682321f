//! The error that says where and why a text is no value of a type.

#[cfg(feature = "alloc")]
mod details;
#[cfg(feature = "alloc")]
mod next_words;

use core::error::Error;
use core::fmt::{self, Display};
use core::ops::Range;

#[cfg(feature = "alloc")]
use self::details::Details;
use crate::check::fitting_len;
use crate::engine::dfa::Dfa;
use crate::engine::input::Span;
use crate::field::failure::Failure;

/// Why [`Parsable::parse_whole`](crate::Parsable::parse_whole) failed. It borrows nothing.
///
/// Its message has the path to the field, a short excerpt and the cause. Without the feature `alloc`, it has only the span and the
/// innermost field. Two are equal if their spans and messages are.
///
/// ```
/// #[derive(regex_kiln::FromRegex, Debug)]
/// #[regex(r"cone (?<number>[0-9]+)", from_str)]
/// struct Cone {
///     number: u8,
/// }
///
/// let error = "cone 600".parse::<Cone>().unwrap_err();
/// assert_eq!(error.to_string(), "number: `600` at byte 5: number too large to fit in target type");
/// assert_eq!("cone six".parse::<Cone>().unwrap_err().to_string(), "`six` at byte 5: expected a digit");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    span: Range<usize>,
    kind: Kind,
    field: Option<&'static str>,
    #[cfg(feature = "alloc")]
    details: alloc::boxed::Box<Details>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// With the words of `expecting`.
    Mismatch(Option<&'static str>),
    Invalid,
    LimitExceeded,
}

/// What a derive can say of a text that none of its patterns matches.
pub struct Expected {
    /// The option `expecting`.
    pub words: Option<&'static str>,
    /// The table of the option `check` for each pattern, or none at all.
    pub patterns: &'static [Dfa],
}

impl Expected {
    /// Where `text` stops fitting the pattern that it fits furthest.
    pub(crate) fn span(&self, text: &[u8]) -> Range<usize> {
        self.patterns.iter().map(|exists| fitting_len(exists, text)).max().map_or(0..text.len(), |at| at..at)
    }
}

impl ParseError {
    /// Where the fault is in the text that was given: the innermost field that failed, or an empty range where the text stops fitting.
    /// It is the whole text of a type that has no automaton to place that.
    ///
    /// ```
    /// # #[derive(regex_kiln::FromRegex, Debug)] #[regex(r"cone ([0-9]+)", from_str)] struct Cone(u8);
    /// assert_eq!(["cone 600", "cane 6"].map(|text| text.parse::<Cone>().unwrap_err().span()), [5..8, 1..1]);
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The name of the innermost field that failed, or in a tuple its index. There is none if the outermost pattern does not match.
    ///
    /// ```
    /// # #[derive(regex_kiln::FromRegex, Debug)] #[regex(r"cone (?<number>[0-9]+)", from_str)] struct Cone { number: u8 }
    /// assert_eq!("cone 600".parse::<Cone>().unwrap_err().field(), Some("number"));
    /// ```
    pub fn field(&self) -> Option<&'static str> {
        self.field
    }

    /// Whether a search reached `max_steps` or `max_stack`, so that the text may well be right.
    ///
    /// ```
    /// #[derive(regex_kiln::FromRegex, Debug)]
    /// #[regex(r"(?:a|aa)+(b)\1", from_str, max_steps = 100)]
    /// struct Risky(char);
    /// assert!("a".repeat(60).parse::<Risky>().unwrap_err().is_limit_exceeded());
    /// ```
    pub fn is_limit_exceeded(&self) -> bool {
        self.kind == Kind::LimitExceeded
    }

    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    fn new(text: &[u8], span: Range<usize>, kind: Kind, cause: &dyn Display) -> ParseError {
        ParseError {
            #[cfg(feature = "alloc")]
            details: Details::new(
                text,
                if span.is_empty() && kind != Kind::Invalid { span.start..text.len() } else { span.clone() },
                cause,
            )
            .into(),
            span,
            kind,
            field: None,
        }
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::Mismatch(Some(words)) => write!(f, "expected {words}"),
            Kind::Mismatch(None) => f.write_str("the text does not fit the pattern"),
            Kind::Invalid => f.write_str("it is not a value of the field's type"),
            Kind::LimitExceeded => crate::LimitExceeded.fmt(f),
        }
    }
}

impl Display for ParseError {
    #[cfg(feature = "alloc")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.details.show(self.span.start, self.kind != Kind::Invalid, f)
    }

    #[cfg(not(feature = "alloc"))]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.field.iter().try_for_each(|field| write!(f, "{field}: "))?;
        write!(f, "at byte {}: {}", self.span.start, self.kind)
    }
}

impl Error for ParseError {
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.details.source.0.as_ref()?)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for ParseError {
    fn format(&self, f: defmt::Formatter<'_>) {
        let kind = match self.kind {
            Kind::Mismatch(_) => "mismatch",
            Kind::Invalid => "invalid field",
            Kind::LimitExceeded => "limit exceeded",
        };
        defmt::write!(f, "ParseError {{ {=str}, span: {}, field: {} }}", kind, self.span, self.field);
    }
}

impl Failure for ParseError {
    #[cold]
    fn mismatch(text: &[u8], expected: &Expected) -> Self {
        let (span, kind) = (expected.span(text), Kind::Mismatch(expected.words));
        #[cfg(feature = "alloc")]
        if let Some(words) =
            expected.words.is_none().then(|| next_words::of(expected.patterns, text, span.start)).flatten()
        {
            return ParseError::new(text, span, kind, &format_args!("expected {words}"));
        }
        ParseError::new(text, span, kind, &kind)
    }

    #[cold]
    fn limit(text: &[u8]) -> Self {
        ParseError::new(text, 0..text.len(), Kind::LimitExceeded, &Kind::LimitExceeded)
    }

    #[cfg_attr(feature = "alloc", cold)]
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn invalid(text: &[u8], span: Span, cause: &dyn Display) -> Self {
        ParseError::new(text, span.start..span.end, Kind::Invalid, cause)
    }

    #[cfg(feature = "alloc")]
    #[cold]
    #[allow(unused_mut)] // A target with no atomics has no `Arc`.
    fn caused<C: Error + Send + Sync + 'static>(text: &[u8], span: Span, cause: impl FnOnce() -> C) -> Self {
        let cause = cause();
        let mut error = Self::invalid(text, span, &cause);
        #[cfg(target_has_atomic = "ptr")]
        error.details.source.0.replace(alloc::sync::Arc::new(cause));
        error
    }

    fn from_parse_error(error: ParseError) -> Self {
        error
    }

    fn nested(self, span: Span, boundary: impl Fn(usize) -> usize) -> Self {
        ParseError { span: self.span().nested(span, boundary), ..self }
    }

    #[cold]
    fn in_field(mut self, name: &'static str) -> Self {
        #[cfg(feature = "alloc")]
        self.details.prepend(&name);
        self.field.get_or_insert(name);
        self
    }

    #[cfg(feature = "alloc")]
    #[cold]
    fn in_item(mut self, index: usize) -> Self {
        self.details.prepend(&format_args!("[{index}]"));
        self
    }
}
