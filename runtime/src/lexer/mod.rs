//! Lexers: what `#[derive(Lex)]` gives an enum.

mod error;
pub mod verdict;

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

pub use self::error::LexError;
use self::verdict::Verdict;
use crate::callback::FilterResult;
use crate::engine::select::Selected;
use crate::engine::slots::{UNSET, get, set};
use crate::field::failure::Failure;
use crate::from_regex::FromRegexError;
use crate::groups::{Array, Storage};
use crate::haystack::{Haystack, Text};

/// What the derive generates for a lexer's rules.
pub trait Lexing {
    /// What has been learnt about the text ahead, which keeps the lexer linear.
    type Memory: Clone + Send + Sync;
    /// An array with room for the groups of any rule.
    type Slots: Array;
    /// Knows nothing.
    const MEMORY: Self::Memory;
    /// The rules whose matches are skipped.
    const SKIPS: Range<usize>;
    /// The rules that have `\K`.
    const KEEPS: &'static [usize];
    /// Whether a rule can start with a continuation byte of UTF-8.
    const STARTS_INSIDE_CHAR: bool;

    /// Slots that are all unset.
    fn blank() -> Self::Slots;

    /// The end of any text at `at` that is sure to be skipped.
    fn after_padding(hay: &[u8], at: usize) -> usize;

    /// The rule with the longest match at `at`, which is inside the text.
    fn select(hay: &[u8], at: usize, memory: &mut Self::Memory, slots: &mut [usize]) -> Selected;
}

/// An enum with [`#[derive(Lex)]`](macro@crate::Lex), whose tokens may borrow from a text that lives for `'h`. Only the
/// derive implements it.
///
/// The names of its types are long, so that they hide no variant and no type of another trait.
///
/// ```
/// fn errors<'h, T: regex_kiln::Lexable<'h>>(lexer: regex_kiln::Lexer<'h, T>) -> Vec<T::LexerError> {
///     lexer.filter_map(Result::err).collect()
/// }
/// ```
pub trait Lexable<'h>: Sized {
    /// `str`, or `[u8]` with `#[regex(bytes)]`.
    type LexerText: Haystack + ?Sized;
    /// The type of the option `extras`, or else `()`.
    type LexerExtras;
    /// The type of the option `error`, or else [`LexError`].
    type LexerError: From<LexError>;
    #[doc(hidden)]
    type LexerRules: Lexing;

    /// The token for a match of `rule`, or else the name of the field that does not parse.
    #[doc(hidden)]
    fn __build<E: Failure>(rule: usize, text: &'h Self::LexerText, slots: &[usize]) -> Result<Self, E>;

    /// What the callback of `rule` gives, if it has one.
    #[doc(hidden)]
    #[inline(always)]
    fn __call_back(_rule: usize, _: &mut Lexer<'h, Self>) -> Option<Verdict<'h, Self>> {
        None
    }
}

/// A [`Lexable`] with neither of the options `extras` and `error`.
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
pub trait Tokens<'h>:
    Lexable<'h, LexerText = <Self as Tokens<'h>>::Text, LexerExtras = (), LexerError = LexError>
{
    /// `str`, or `[u8]` with `#[regex(bytes)]`.
    type Text: Haystack + ?Sized;
}

impl<'h, T: Lexable<'h, LexerExtras = (), LexerError = LexError>> Tokens<'h> for T {
    type Text = T::LexerText;
}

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
pub struct Lexer<'h, T: Lexable<'h>> {
    /// The state of the option `extras`, for callbacks and for the parser.
    pub extras: T::LexerExtras,
    text: &'h T::LexerText,
    start: usize,
    end: usize,
    memory: <T::LexerRules as Lexing>::Memory,
}

/// A lexer at the start of `text`.
#[inline]
pub fn lexer<'h, T: Lexable<'h>>(text: &'h T::LexerText, extras: T::LexerExtras) -> Lexer<'h, T> {
    Lexer { extras, text, start: 0, end: 0, memory: T::LexerRules::MEMORY }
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

impl<'h, T: Lexable<'h>> Lexer<'h, T> {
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
    pub fn slice(&self) -> &'h T::LexerText {
        self.text.part(self.start, self.end)
    }

    /// The text after the last token or error.
    ///
    #[doc = example!(r#"let mut lexer = Token::lexer(" wet clay");"#, "lexer.next();", r#"assert_eq!(lexer.remainder(), " clay");"#)]
    #[inline]
    pub fn remainder(&self) -> &'h T::LexerText {
        self.text.part(self.end, self.text.raw().len())
    }

    /// The whole text.
    ///
    #[doc = example!(r#"assert_eq!(Token::lexer("wet clay").source(), "wet clay");"#)]
    #[inline]
    pub fn source(&self) -> &'h T::LexerText {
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

    /// Goes on from here with the rules of another enum. The span stays, and so do the extras. What the lexer has learnt of the text
    /// ahead is lost, so a rule that reads far and then fails can do so again after each `morph`.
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
    pub fn morph<U: Lexable<'h, LexerText = T::LexerText>>(self) -> Lexer<'h, U>
    where
        T::LexerExtras: Into<U::LexerExtras>,
    {
        Lexer { start: self.start, end: self.end, ..lexer(self.text, self.extras.into()) }
    }

    /// Where the error at `at` ends: after its character, or where a rule matches inside that. A byte that is not UTF-8 is alone.
    #[cold]
    fn end_of_error(hay: &[u8], at: usize, memory: &mut <T::LexerRules as Lexing>::Memory) -> usize {
        let end = at.wrapping_add(char_len(hay.get(at..).unwrap_or_default()));
        for inside in (at.wrapping_add(1)..end).filter(|_| T::LexerRules::STARTS_INSIDE_CHAR) {
            // The match will be made again, and a memory serves no attempt twice.
            let (mut probe, mut slots) = (memory.clone(), T::LexerRules::blank());
            if !T::LexerRules::select(hay, inside, &mut probe, slots.as_mut()).is_none() {
                return inside;
            }
            *memory = probe;
        }
        end
    }
}

impl<'h, T: Lexable<'h>> Iterator for Lexer<'h, T> {
    type Item = Result<T, T::LexerError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (mut hay, mut at) = (self.text.raw(), self.end);
        loop {
            at = T::LexerRules::after_padding(hay, at);
            if at >= hay.len() {
                (self.start, self.end) = (at, at);
                return None;
            }
            let mut slots = T::LexerRules::blank();
            let found = T::LexerRules::select(hay, at, &mut self.memory, slots.as_mut());
            if T::LexerRules::SKIPS.contains(&found.rule) {
                at = found.end;
                continue;
            }
            if found.is_none() {
                let end = Self::end_of_error(hay, at, &mut self.memory);
                (self.start, self.end) = (at, end);
                return Some(Err(LexError { start: at, end, field: None }.into()));
            }
            let is_kept = T::LexerRules::KEEPS.contains(&found.rule) && get(slots.as_slice(), 0) != UNSET;
            let (start, end) = (if is_kept { get(slots.as_slice(), 0) } else { at }, found.end);
            (self.start, self.end) = (start, end);
            match T::__call_back(found.rule, self) {
                None => {}
                Some(FilterResult::Emit(token)) => return Some(Ok(token)),
                Some(FilterResult::Error(error)) => return Some(Err(error)),
                Some(FilterResult::Skip) => {
                    // The callback may have put another lexer in this one's place.
                    (hay, at) = (self.text.raw(), self.end);
                    continue;
                }
            }
            set(slots.as_mut(), 0, start);
            set(slots.as_mut(), 1, end);
            let token = T::__build::<FromRegexError>(found.rule, self.text, slots.as_slice());
            return Some(token.map_err(|error| LexError { start, end, field: error.field() }.into()));
        }
    }
}

impl<'h, T: Lexable<'h>> FusedIterator for Lexer<'h, T> {}

impl<'h, T: Lexable<'h>> Clone for Lexer<'h, T>
where
    T::LexerExtras: Clone,
{
    fn clone(&self) -> Self {
        Lexer { extras: self.extras.clone(), memory: self.memory.clone(), ..*self }
    }
}

impl<'h, T: Lexable<'h>> fmt::Debug for Lexer<'h, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("span", &self.span()).finish_non_exhaustive()
    }
}

/// The iterator of [`Lexer::spanned`]. It dereferences to the lexer.
pub struct Spanned<'h, T: Lexable<'h>>(Lexer<'h, T>);

impl<'h, T: Lexable<'h>> Iterator for Spanned<'h, T> {
    type Item = (Result<T, T::LexerError>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'h, T: Lexable<'h>> FusedIterator for Spanned<'h, T> {}

impl<'h, T: Lexable<'h>> core::ops::Deref for Spanned<'h, T> {
    type Target = Lexer<'h, T>;

    fn deref(&self) -> &Lexer<'h, T> {
        &self.0
    }
}

impl<'h, T: Lexable<'h>> core::ops::DerefMut for Spanned<'h, T> {
    fn deref_mut(&mut self) -> &mut Lexer<'h, T> {
        &mut self.0
    }
}

impl<'h, T: Lexable<'h>> Clone for Spanned<'h, T>
where
    T::LexerExtras: Clone,
{
    fn clone(&self) -> Self {
        Spanned(self.0.clone())
    }
}

impl<'h, T: Lexable<'h>> fmt::Debug for Spanned<'h, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spanned").field(&self.0).finish()
    }
}

/// The length of the character that starts `bytes`, or one if that is not UTF-8. `decode` would also work out its value, which takes flash.
#[inline]
fn char_len(bytes: &[u8]) -> usize {
    let [lead @ 0xC2..=0xF4, second, ..] = *bytes else { return 1 };
    let len = lead.leading_ones() as usize;
    let is_out_of_range = matches!((lead, second), (0xE0, ..0xA0) | (0xED, 0xA0..) | (0xF0, ..0x90) | (0xF4, 0x90..));
    if !is_out_of_range && bytes.get(1..len).is_some_and(|rest| rest.iter().all(|byte| byte & 0xC0 == 0x80)) {
        len
    } else {
        1
    }
}
