//! From what a callback returns to what the lexer does.

use super::error::BY_CALLBACK;
use super::{LexError, Lexable, Lexer};
use crate::callback::{Filter, FilterResult, Skip};

/// A token, an error, or neither.
pub type Verdict<'h, T> = FilterResult<T, <T as Lexable<'h>>::LexerError>;

/// What the callback of a variant of `T` may return, if its field is an `F`. Without a field, `F` is `()`.
#[diagnostic::on_unimplemented(
    message = "the callback of this variant cannot return `{Self}`",
    label = "this returns `{Self}`",
    note = "it may return `{F}`, or that in an `Option`, a `Result`, a `Filter` or a `FilterResult`",
    note = "for a variant with no field, also `bool`, `Skip`, `Result<Skip, _>`, and a token by itself or in a `Result`, a `Filter` or a `FilterResult`",
    note = "an error must convert into the type of `#[regex(error = …)]` on the enum"
)]
pub trait Returned<'h, F, T: Lexable<'h>> {
    /// `variant` makes the token from its field.
    fn verdict(self, lexer: &Lexer<'h, T>, variant: impl FnOnce(F) -> T) -> Verdict<'h, T>;
}

/// Calls a closure, which this gives the type of its argument.
#[inline(always)]
pub fn with_lexer<'h, T: Lexable<'h>, R>(lexer: &mut Lexer<'h, T>, callback: impl FnOnce(&mut Lexer<'h, T>) -> R) -> R {
    callback(lexer)
}

/// Each row is the parameters, the field, the type that is returned, and the verdict for each of its forms.
macro_rules! returned {
    ($lexer:ident, $variant:ident; $([$($parameter:tt)*] $field:ty, $type:ty { $($form:pat => $verdict:expr),* })*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'h, T: Lexable<'h>, $($parameter)*> Returned<'h, $field, T> for $type {
            #[inline]
            #[allow(unused_variables)]
            fn verdict(self, $lexer: &Lexer<'h, T>, $variant: impl FnOnce($field) -> T) -> Verdict<'h, T> {
                match self { $($form => $verdict),* }
            }
        }
    )*};
}

use FilterResult::{Emit, Error, Skip as Skipped};

returned! {
    lexer, variant;
    [F] F, F { field => Emit(variant(field)) }
    [F] F, Option<F> { Some(field) => Emit(variant(field)), None => rejected(lexer) }
    [F, E: Into<T::LexerError>] F, Result<F, E> { Ok(field) => Emit(variant(field)), Err(error) => Error(error.into()) }
    [F] F, Filter<F> { Filter::Emit(field) => Emit(variant(field)), Filter::Skip => Skipped }
    [F, E: Into<T::LexerError>] F, FilterResult<F, E> {
        Emit(field) => Emit(variant(field)), Skipped => Skipped, Error(error) => Error(error.into())
    }
    [] (), bool { true => Emit(variant(())), false => rejected(lexer) }
    [] (), Skip { Skip => Skipped }
    [E: Into<T::LexerError>] (), Result<Skip, E> { Ok(Skip) => Skipped, Err(error) => Error(error.into()) }
    [] (), T { token => Emit(token) }
    [E: Into<T::LexerError>] (), Result<T, E> { Ok(token) => Emit(token), Err(error) => Error(error.into()) }
    [] (), Filter<T> { Filter::Emit(token) => Emit(token), Filter::Skip => Skipped }
    [E: Into<T::LexerError>] (), FilterResult<T, E> {
        Emit(token) => Emit(token), Skipped => Skipped, Error(error) => Error(error.into())
    }
}

fn rejected<'h, T: Lexable<'h>>(lexer: &Lexer<'h, T>) -> Verdict<'h, T> {
    Error(LexError { start: lexer.start, end: lexer.end, field: Some(BY_CALLBACK) }.into())
}
