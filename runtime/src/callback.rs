//! What the callback of a [lexer's](macro@crate::Lex) rule can return, beside a value, an `Option`, a `Result` or a `bool`.
//!
//! ```
//! use regex_kiln::Lex;
//! use regex_kiln::callback::{Filter, Skip};
//!
//! #[derive(Lex, Debug, PartialEq)]
//! #[regex(extras = usize)]
//! enum Token {
//!     #[token("\n", |lexer| { lexer.extras += 1; Skip })]
//!     Newline,
//!     #[regex("[a-z]+", |lexer| if lexer.slice() == "um" { Filter::Skip } else { Filter::Emit(lexer.extras) })]
//!     WordOnLine(usize),
//! }
//! assert!(Token::lexer("um\n\nclay").eq([Ok(Token::WordOnLine(2))]));
//! ```

/// The match is no token, and the lexer goes on after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// A token, or text to skip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// The value of the variant's field. For a variant with none, it is `()` or a whole token.
    Emit(T),
    /// See [`Skip`].
    Skip,
}

/// A token, text to skip, or an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// See [`Filter::Emit`].
    Emit(T),
    /// See [`Skip`].
    Skip,
    /// What converts into the lexer's error.
    Error(E),
}
