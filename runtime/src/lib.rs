#![cfg_attr(any(doc, doctest), doc = manual::page!("README.md"))]
#![cfg_attr(not(any(doc, doctest)), doc = "Regular expressions compiled with your program.")]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]
#![deny(unsafe_code, missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// First, so that its methods lead the page of `Regex`.
mod regex;

pub mod bytes;
pub mod callback;
mod captures;
mod check;
#[cfg(feature = "defmt")]
mod defmt_format;
mod engine;
mod field;
mod from_regex;
mod groups;
mod haystack;
mod iter;
pub mod lazy;
mod lexer;
mod limit_exceeded;
mod limited;
mod macros;
#[cfg(any(doc, doctest))]
pub mod manual;
mod matched;
#[cfg(feature = "alloc")]
mod owned;
mod parse_error;
mod pattern;
#[cfg(feature = "alloc")]
mod replace;
mod replace_to;
mod set;
mod steps;
mod stream;
mod table;
mod template;
mod text;
mod unicode;
mod vector;

pub use captures::{CaptureNames, Captures, SubCaptureMatches};
pub use check::Check;
pub use from_regex::{FromRegexError, Parsable};
pub use groups::Slots;
// Of a trait's public names, rustc prints the first in the alphabet. So this one heads the error for a `Captures` by value.
#[doc(hidden)]
pub use groups::Slots as ByValueWriteOwnedCaptures;
pub use haystack::Haystack;
pub use iter::{CaptureMatches, GroupsMatches, Matches, Split, SplitInclusive, SplitN};
pub use lexer::{LexError, Lexable, Lexer, Spanned, Tokens};
pub use limit_exceeded::LimitExceeded;
pub use limited::{
    LimitedCaptureMatches, LimitedGroupsMatches, LimitedMatches, LimitedRegex, LimitedSplit, LimitedSplitN,
};
pub use matched::Match;
#[cfg(feature = "alloc")]
pub use owned::{CaptureLocations, OwnedCaptures};
pub use parse_error::ParseError;
pub use pattern::{Capturing, Pattern};
pub use regex::Regex;
#[cfg(feature = "alloc")]
pub use replace::{Replacer, ReplacerRef};
pub use replace_to::{NoExpand, Replacement};
pub use set::RegexSet;
pub use set::iter::SetFindIter;
pub use set::matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use set::rules::{Listing, Rules};
pub use stream::found::{BufferFull, Overflow, StreamMatch};
pub use stream::{Stream, Streamable, Streaming};

/// Derives `from_regex`, which builds a struct or an enum from the groups of a pattern. The [manual](manual::parsing) has the whole story.
///
/// Each field takes the group of the same name, and tuple fields take the groups in order. A `&str` borrows from the text, other types
/// use [`FromStr`](core::str::FromStr) or [`Parsable`], and a group that can be unset needs an `Option`. Without `whole`, the pattern may
/// match anywhere in the text.
///
/// ```
/// use regex_kiln::{FromRegex, FromRegexError};
///
/// #[derive(FromRegex, Debug, PartialEq)]
/// #[regex(r"(?<sensor>\w+)=(?<value>-?\d+)(?: (?<unit>\w+))?", whole)]
/// struct Reading<'a> {
///     sensor: &'a str,
///     value: i8,
///     unit: Option<&'a str>,
/// }
///
/// assert_eq!(Reading::from_regex("t1=-4 C"), Ok(Reading { sensor: "t1", value: -4, unit: Some("C") }));
/// assert_eq!(Reading::from_regex("hello"), Err(FromRegexError::NoMatch));
/// assert_eq!(Reading::from_regex("t1=400").unwrap_err().field(), Some("value"));
/// ```
///
/// An enum gives the first variant whose pattern matches. Options on the enum are for all its variants.
///
/// ```
/// #[derive(regex_kiln::FromRegex, Debug, PartialEq)]
/// enum Reply<'a> {
///     #[regex(r"^OK$")]
///     Ok,
///     #[regex(r"^\+CME ERROR: (.*)")]
///     Error(&'a str),
/// }
///
/// assert_eq!(Reply::from_regex("+CME ERROR: no SIM"), Ok(Reply::Error("no SIM")));
/// ```
///
/// | on the type | means |
/// |---|---|
/// | `whole` | the pattern must match all the text. That gives [`Parsable`], whose [`ParseError`] says where and why |
/// | `from_str` | `whole`, and `FromStr` |
/// | `expecting = "…"` | your words for a mismatch |
///
/// | on a field | means |
/// |---|---|
/// | `radix = 16`, `decimals = 2` | an integer in that radix, or a decimal number as an integer in hundredths |
/// | `parse = function` | a function from the text to a `Result`, in place of `FromStr` |
/// | `none = "-"` | an `Option` is `None` for this text |
/// | `default`, `default = 1` | the value for a group that is unset |
/// | `flag` | a `bool` that tells whether its group took part |
/// | `split = ","` | a list with an item for each piece of the group. A list whose group is in a repeat needs no option |
///
/// With `#[regex(bytes)]`, `from_regex` takes a `&[u8]`. A field is then a `&[u8]`, or else its group has to be UTF-8.
///
/// ```
/// #[derive(regex_kiln::FromRegex, Debug, PartialEq)]
/// #[regex(r"(?-u)^(.*)\*([0-9A-F]{2})$", bytes)]
/// struct Frame<'a>(&'a [u8], #[regex(radix = 16)] u8);
///
/// assert_eq!(Frame::from_regex(b"\xFF*1F"), Ok(Frame(b"\xFF", 31)));
/// ```
///
/// `#[regex(check)]` adds `error_span`, which points at the field that does not parse, or at where the text stops fitting.
///
/// ```
/// #[derive(regex_kiln::FromRegex)]
/// #[regex(r"^cone ([0-9]+)$", check)]
/// struct Cone(u8);
///
/// assert_eq!(["cone 6", "cone 600", "cane 6"].map(Cone::error_span), [None, Some(5..8), Some(1..1)]);
/// ```
///
/// `#[regex(stream)]` implies `bytes`, and adds a `const fn stream(buffer)` whose matches have a [`value`](StreamMatch::value).
///
/// The options of [`regex!`] may follow the pattern. The derive finds this crate when it is renamed or
/// re-exported. Only where a macro of a third crate writes the derive, add `crate = path::to::regex_kiln`.
pub use regex_kiln_macros::FromRegex;

/// Whatever path leads to the derive also leads here, which is how it finds a re-exported crate.
#[doc(hidden)]
#[allow(non_snake_case)]
pub mod FromRegex {
    pub use crate::{__private, FromRegexError};
}

/// Derives `lexer`, which splits a text into the variants of an enum. The [manual](manual::lexers) has the whole story.
///
/// ```
/// use regex_kiln::Lex;
///
/// #[derive(Lex, Debug, PartialEq)]
/// #[regex(skip = r"\s+|//.*")]
/// enum Token<'a> {
///     #[token("let")]
///     Let,
///     #[regex(r"[a-z]\w*")]
///     Name(&'a str),
///     #[regex(r"(?<from>\d+)\.\.(?<to>\d+)")]
///     Range { from: u32, to: u32 },
/// }
///
/// let tokens: Result<Vec<Token>, _> = Token::lexer("let letter 1..9 // cones").collect();
/// assert_eq!(tokens.unwrap(), [Token::Let, Token::Name("letter"), Token::Range { from: 1, to: 9 }]);
/// ```
///
/// The longest match wins. Of equally long ones a `#[token]` wins, then the highest `priority`, then `skip`, and then the
/// rule that is written first. A rule may have a [callback]. Fields are as
/// in [`FromRegex`](macro@FromRegex), and a lone field of a rule with no group takes the whole match.
///
/// A rule that can match the empty string fails the build. Text that no rule matches is a [`LexError`].
pub use regex_kiln_macros::Lex;

/// See the module `FromRegex`.
#[doc(hidden)]
#[allow(non_snake_case)]
pub mod Lex {
    pub use crate::__private;
}

/// What the macros' output needs. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use core::cmp::Ord;
    pub use core::marker::Sized;
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};

    pub use regex_kiln_macros::{
        expand_lazy, expand_regex, expand_regex_match, expand_regex_replace, expand_regex_set, expand_static_regex,
    };

    #[cfg(feature = "defmt")]
    pub use defmt;

    pub use crate::check::Checked;
    #[cfg(feature = "defmt")]
    pub use crate::defmt_format::format_fields;
    pub use crate::engine::alphabet::NonAsciiClasses;
    pub use crate::engine::assert::*;
    pub use crate::engine::backref::*;
    pub use crate::engine::budget::*;
    pub use crate::engine::char_sets::CharSets;
    pub use crate::engine::class::{Chars, Mixed};
    pub use crate::engine::cursor::Cursor;
    pub use crate::engine::dfa::{Dfa, Reading, interpreter, keep_slots};
    pub use crate::engine::dfa_search::DfaSearch;
    pub use crate::engine::failure_memo::DfaStates;
    pub use crate::engine::input::{Input, Outcome};
    pub use crate::engine::interpreter::{Bytecode, Way};
    pub use crate::engine::look_around::{LookMatcher, test_look};
    #[cfg(feature = "alloc")]
    pub use crate::engine::memo_search::MemoisedBacktracker;
    pub use crate::engine::nfa::{Nfa, memory};
    pub use crate::engine::pikevm::PikeVm;
    pub use crate::engine::prefilter::{InnerLiteral, Prefilter, Prefix, Starts};
    pub use crate::engine::search::{Fallback, Primary, Searcher};
    pub use crate::engine::select::{Keywords, Selected, keep};
    pub use crate::engine::slots::{UNSET, clear, get, set, unset_slots};
    pub use crate::engine::stack::{Ring, Stack, frames_in, inline_frames};
    pub use crate::engine::trie::Trie;
    pub use crate::field::by_type::{DerivedFromStr, Flat, Nesting, Typed, unexplained};
    pub use crate::field::failure::{Failure, in_field};
    pub use crate::field::list::{Pushed, Repeat, Tally, for_each_piece, no_items};
    pub use crate::field::number::{counted, digits, integer};
    pub use crate::field::{Field, Site, bytes_of, parse_with};
    pub use crate::from_regex::slots_of;
    pub use crate::groups::{FromSlots, Layout, text_of};
    pub use crate::haystack::str_of;
    pub use crate::lazy::support::*;
    pub use crate::lexer::verdict::{Returned, Verdict, with_lexer};
    pub use crate::lexer::{Lexing, lexer};
    pub use crate::limited::limited_regex;
    pub use crate::parse_error::Expected;
    pub use crate::pattern::{Compiled, Earliest, OriginTest, Program};
    pub use crate::regex::plain_regex;
    pub use crate::set::arms::ArmFilter;
    pub use crate::set::rule_set;
    pub use crate::set::rules::{Index, Listed, Rule, Selector, Sizes, rule};
    pub use crate::set::scanner::Scanner;
    #[cfg(kiln_steps)]
    pub use crate::steps::STEPS;
    pub use crate::stream::found::StreamValue;
    pub use crate::stream::partial::Thread;
    pub use crate::stream::streamer::{
        FastPath, Marks, RuleMatch, Streamed, Streamer, attempt_by_table, search_alone, search_rules,
    };
    pub use crate::stream::{Stream, Streamable, stream as new_stream};
    pub use crate::table::{number, same_bytes};
    pub use crate::text::*;
    pub use crate::unicode::{Table, tables};
    pub use crate::vector::hashed::{first_hashed, scan_hashed};
    pub use crate::vector::{BUCKETS, Bytes, EQUAL, EQUAL_AND_SETS, Filter, Needs, RUN, Rare, SET, first, fits, scan};
    pub use crate::{
        __format_groups as format_groups, __if_heap as if_heap, __in_module as in_module, __module as module,
    };
    pub use crate::{FromRegexError, LexError, Lexable, Lexer, Parsable, ParseError};
    pub use crate::{LimitedRegex, Regex, RegexSet};
}
