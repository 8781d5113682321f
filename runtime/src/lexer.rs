//! Lexers: what `#[derive(Lex)]` gives an enum.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::engine::cursor::Cursor;
use crate::engine::select::Selected;
use crate::engine::slots::{UNSET, get, set};
use crate::engine::text::decode;
use crate::groups::{Array, Storage};
use crate::haystack::{Haystack, Text};

/// What the derive generates for a lexer's rules.
pub trait Lexing {
    /// An array with a cursor for each rule that needs one.
    type Cursors: AsMut<[Cursor]>;
    /// An array with room for the groups of any rule.
    type Slots: Array;
    /// Their first value.
    const CURSORS: Self::Cursors;
    /// The rules whose matches are skipped.
    const SKIPS: Range<usize>;
    /// The rules that have `\K`.
    const KEEPS: &'static [usize];

    /// The end of any text at `at` that is sure to be skipped.
    fn after_padding(hay: &[u8], at: usize) -> usize;

    /// The rule with the longest match at `at`, which is inside the text.
    fn select(hay: &[u8], at: usize, cursors: &mut [Cursor], slots: &mut [usize]) -> Selected;
}

/// An enum with [`#[derive(Lex)]`](macro@crate::Lex), whose tokens may borrow from a text that lives for `'h`. Only the
/// derive implements it.
///
/// ```
/// use regex_kiln::{Lex, Lexer, Tokens};
///
/// fn errors<'h, T: Tokens<'h>>(lexer: Lexer<'h, T>) -> usize {
///     lexer.filter(Result::is_err).count()
/// }
///
/// #[derive(Lex)]
/// enum Bit {
///     #[regex("[01]")]
///     Bit,
/// }
/// assert_eq!(errors(Bit::lexer("0121")), 1);
/// ```
pub trait Tokens<'h>: Sized {
    /// `str`, or `[u8]` with `#[regex(bytes)]`.
    type Text: Haystack + ?Sized;
    #[doc(hidden)]
    type Rules: Lexing;

    /// The token for a match of `rule`, or else the name of the field that does not parse.
    #[doc(hidden)]
    fn build(rule: usize, text: &'h Self::Text, slots: &[usize]) -> Result<Self, &'static str>;
}

/// Text that is no token.
///
/// ```
/// # #[derive(regex_kiln::Lex, Debug)] enum Token { #[regex(r"\d+")] Byte(u8) }
/// let errors: Vec<_> = Token::lexer("é300").map(Result::unwrap_err).collect();
/// assert_eq!(errors[0].to_string(), "no token starts at offset 0");
/// assert_eq!(errors[1].to_string(), "the text for field `0` does not parse, in the token at 2..5");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LexError {
    start: usize,
    end: usize,
    field: Option<&'static str>,
}

impl LexError {
    /// The character that no rule matches, or the token whose field does not parse.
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
        self.field
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.field {
            Some(field) => write!(f, "the text for field `{field}` does not parse, in the token at {:?}", self.span()),
            None => write!(f, "no token starts at offset {}", self.start),
        }
    }
}

impl core::error::Error for LexError {}

/// An iterator over the tokens of a text, made by the function `lexer` that [`#[derive(Lex)]`](macro@crate::Lex) adds.
///
/// It goes on after an error, needs no heap, and is cheap to clone for a look ahead. The examples on this page use this enum:
///
/// ```
/// #[derive(regex_kiln::Lex, Debug, PartialEq)]
/// #[regex(skip = " +")]
/// enum Token {
///     #[regex(r"\w+")]
///     Word,
///     #[token("#")]
///     Hash,
/// }
/// assert!(Token::lexer("a #").eq([Ok(Token::Word), Ok(Token::Hash)]));
/// ```
pub struct Lexer<'h, T: Tokens<'h>> {
    text: &'h T::Text,
    start: usize,
    end: usize,
    cursors: <T::Rules as Lexing>::Cursors,
}

/// A lexer at the start of `text`.
#[inline]
pub fn lexer<'h, T: Tokens<'h>>(text: &'h T::Text) -> Lexer<'h, T> {
    Lexer { text, start: 0, end: 0, cursors: T::Rules::CURSORS }
}

/// Puts the enum of the page's first example before the given lines.
macro_rules! example {
    ($($line:literal),*) => {
        concat!(
            "```\n# #[derive(regex_kiln::Lex, Debug, PartialEq)] #[regex(skip = \" +\")]\n",
            "# enum Token { #[regex(r\"\\w+\")] Word, #[token(\"#\")] Hash }\n",
            $($line, "\n",)*
            "```"
        )
    };
}

impl<'h, T: Tokens<'h>> Lexer<'h, T> {
    /// The offsets of the last token or error.
    ///
    #[doc = example!(r#"let mut lexer = Token::lexer(" wet clay");"#, "lexer.next();", "assert_eq!(lexer.span(), 1..4);")]
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The text of the last token or error.
    ///
    #[doc = example!(r#"let mut lexer = Token::lexer(" wet clay");"#, "lexer.next();", r#"assert_eq!(lexer.slice(), "wet");"#)]
    #[inline]
    pub fn slice(&self) -> &'h T::Text {
        self.text.part(self.start, self.end)
    }

    /// The text after the last token or error.
    ///
    #[doc = example!(r#"let mut lexer = Token::lexer(" wet clay");"#, "lexer.next();", r#"assert_eq!(lexer.remainder(), " clay");"#)]
    #[inline]
    pub fn remainder(&self) -> &'h T::Text {
        self.text.part(self.end, self.text.raw().len())
    }

    /// The whole text.
    ///
    #[doc = example!(r#"assert_eq!(Token::lexer("wet clay").source(), "wet clay");"#)]
    #[inline]
    pub fn source(&self) -> &'h T::Text {
        self.text
    }

    /// Makes the last token `count` bytes longer, for a part that you have read yourself.
    ///
    #[doc = example!(
        r##"let mut lexer = Token::lexer("# a remark\nnext");"##,
        "assert_eq!(lexer.next(), Some(Ok(Token::Hash)));",
        r"lexer.bump(lexer.remainder().find('\n').unwrap());",
        r##"assert_eq!(lexer.slice(), "# a remark");"##
    )]
    ///
    /// # Panics
    ///
    /// If the token would end past the text, or inside a character of a `str`.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, count: usize) {
        assert!(count <= self.text.raw().len() - self.end, "`bump` goes past the end of the text");
        assert!(self.text.boundary_from(self.end + count) == self.end + count, "`bump` ends inside a character");
        self.end += count;
    }

    /// An iterator that gives each token with its span.
    ///
    #[doc = example!(r##"assert!(Token::lexer("a #").spanned().eq([(Ok(Token::Word), 0..1), (Ok(Token::Hash), 2..3)]));"##)]
    #[inline]
    pub fn spanned(self) -> Spanned<'h, T> {
        Spanned(self)
    }

    /// Goes on from here with the rules of another enum. The span stays.
    ///
    #[doc = example!(
        "#[derive(regex_kiln::Lex, Debug, PartialEq)]",
        r#"enum Remark<'a> { #[regex(".+")] Text(&'a str) }"#,
        "",
        r##"let mut lexer = Token::lexer("#too hot");"##,
        "lexer.next();",
        r#"assert_eq!(lexer.morph::<Remark>().next(), Some(Ok(Remark::Text("too hot"))));"#
    )]
    #[inline]
    pub fn morph<U: Tokens<'h, Text = T::Text>>(self) -> Lexer<'h, U> {
        Lexer { start: self.start, end: self.end, ..lexer(self.text) }
    }

    /// The error for the character at `at`. In bytes that are not UTF-8, it is for one byte.
    #[cold]
    fn no_token(hay: &[u8], at: usize) -> LexError {
        LexError { start: at, end: decode(hay, at).map_or(at + 1, |(_, end)| end), field: None }
    }
}

impl<'h, T: Tokens<'h>> Iterator for Lexer<'h, T> {
    type Item = Result<T, LexError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (hay, mut at) = (self.text.raw(), self.end);
        loop {
            at = T::Rules::after_padding(hay, at);
            if at >= hay.len() {
                (self.start, self.end) = (at, at);
                return None;
            }
            let mut slots = <T::Rules as Lexing>::Slots::BLANK;
            let found = T::Rules::select(hay, at, self.cursors.as_mut(), slots.as_mut());
            if T::Rules::SKIPS.contains(&found.rule) {
                at = found.end;
                continue;
            }
            if found.is_none() {
                let error = Self::no_token(hay, at);
                (self.start, self.end) = (at, error.end);
                return Some(Err(error));
            }
            let is_kept = T::Rules::KEEPS.contains(&found.rule) && get(slots.as_slice(), 0) != UNSET;
            let (start, end) = (if is_kept { get(slots.as_slice(), 0) } else { at }, found.end);
            (self.start, self.end) = (start, end);
            set(slots.as_mut(), 0, start);
            set(slots.as_mut(), 1, end);
            let token = T::build(found.rule, self.text, slots.as_slice());
            return Some(token.map_err(|field| LexError { start, end, field: Some(field) }));
        }
    }
}

impl<'h, T: Tokens<'h>> FusedIterator for Lexer<'h, T> {}

impl<'h, T: Tokens<'h>> Clone for Lexer<'h, T> {
    fn clone(&self) -> Self {
        Lexer { start: self.start, end: self.end, ..lexer(self.text) }
    }
}

impl<'h, T: Tokens<'h>> fmt::Debug for Lexer<'h, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("span", &self.span()).finish_non_exhaustive()
    }
}

/// The iterator of [`Lexer::spanned`]. It dereferences to the lexer.
pub struct Spanned<'h, T: Tokens<'h>>(Lexer<'h, T>);

impl<'h, T: Tokens<'h>> Iterator for Spanned<'h, T> {
    type Item = (Result<T, LexError>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'h, T: Tokens<'h>> FusedIterator for Spanned<'h, T> {}

impl<'h, T: Tokens<'h>> core::ops::Deref for Spanned<'h, T> {
    type Target = Lexer<'h, T>;

    fn deref(&self) -> &Lexer<'h, T> {
        &self.0
    }
}

impl<'h, T: Tokens<'h>> core::ops::DerefMut for Spanned<'h, T> {
    fn deref_mut(&mut self) -> &mut Lexer<'h, T> {
        &mut self.0
    }
}

impl<'h, T: Tokens<'h>> Clone for Spanned<'h, T> {
    fn clone(&self) -> Self {
        Spanned(self.0.clone())
    }
}

impl<'h, T: Tokens<'h>> fmt::Debug for Spanned<'h, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spanned").field(&self.0).finish()
    }
}
