//! The error of a lexer.

use core::fmt;
use core::ops::Range;

/// Text that is no token.
///
/// ```
/// # #[derive(regex_kiln::Lex, Debug)] enum Token { #[regex(r"\d+")] Byte(u8) }
/// let errors: Vec<_> = Token::lexer("é300").map(Result::unwrap_err).collect();
/// assert_eq!(errors[0].to_string(), "no token starts at offset 0");
/// assert_eq!(errors[1].to_string(), "the text for field `0` does not parse, in the token at 2..5");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LexError {
    pub(super) start: usize,
    pub(super) end: usize,
    /// The name of the field that does not parse, or `BY_CALLBACK`.
    pub(super) field: Option<&'static str>,
}

/// No field has this name. A variant of its own would make every item of a lexer a word larger.
pub(super) const BY_CALLBACK: &str = "";

impl LexError {
    /// The character that no rule matches, or the token whose field does not parse or that a callback rejects.
    ///
    /// ```
    /// # #[derive(regex_kiln::Lex, Debug)] enum Token { #[regex(r"\d+")] Byte(u8) }
    /// assert_eq!(Token::lexer("é").next().unwrap().unwrap_err().span(), 0..2);
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The name of the field that does not parse, if that is the cause. Those of a tuple are named from `"0"`.
    ///
    /// ```
    /// # #[derive(regex_kiln::Lex, Debug)] enum Token { #[regex(r"\d+")] Byte(u8) }
    /// assert_eq!(Token::lexer("300").next().unwrap().unwrap_err().field(), Some("0"));
    /// ```
    pub fn field(&self) -> Option<&'static str> {
        self.field.filter(|&field| field != BY_CALLBACK)
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.field {
            Some(BY_CALLBACK) => write!(f, "the token at {:?} is not valid", self.span()),
            Some(field) => write!(f, "the text for field `{field}` does not parse, in the token at {:?}", self.span()),
            None => write!(f, "no token starts at offset {}", self.start),
        }
    }
}

impl core::error::Error for LexError {}

// `()` does not get `From<LexError>`, although it is the default error in logos. That would break the inference of `?` in any
// function that returns a `Result<T, ()>`, in all crates that depend on this one.
