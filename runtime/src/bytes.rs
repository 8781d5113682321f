//! The same interface for `&[u8]`, which need not be valid UTF-8.
//!
//! Patterns are still Unicode-aware by default. Under `(?-u)`, classes and `\xNN` match single bytes.

use crate::groups::Slots;
use crate::pattern::Pattern;

pub use crate::captures::CaptureNames;
#[cfg(feature = "alloc")]
pub use crate::owned::CaptureLocations;
#[cfg(feature = "alloc")]
pub use crate::replace::bytes::{Replacer, ReplacerRef};
pub use crate::set::matches::SetMatches;
pub use crate::set::matches::SetMatchesIntoIter;
pub use crate::set::matches::SetMatchesIter;
pub use crate::stream::found::{BufferFull, Overflow, StreamMatch};
pub use crate::stream::{Stream, Streamable, Streaming};
#[doc(inline)]
pub use crate::{
    __bytes_regex as regex, __bytes_regex_match as regex_match, __bytes_regex_replace as regex_replace,
    __bytes_regex_replace_all as regex_replace_all, __bytes_regex_set as regex_set,
    __bytes_static_regex as static_regex,
};

/// The alias below cannot be called. It hides only the type that this glob brings, and leaves its constructor.
#[doc(hidden)]
pub use self::constructor::*;

mod constructor {
    pub use crate::replace_to::NoExpand;
}

/// [`NoExpand`](struct@crate::NoExpand) for bytes.
pub type NoExpand<'s, H = [u8]> = crate::replace_to::NoExpand<'s, H>;
/// [`Regex`](crate::Regex) for bytes.
pub type Regex<P = dyn Pattern> = crate::regex::Regex<P, [u8]>;
/// [`LimitedRegex`](crate::LimitedRegex) for bytes.
pub type LimitedRegex<P = dyn Pattern> = crate::limited::LimitedRegex<P, [u8]>;
/// [`RegexSet`](crate::RegexSet) for bytes.
pub type RegexSet<S = dyn crate::set::rules::Rules<[u8]>> = crate::set::RegexSet<S, [u8]>;
/// [`Match`](crate::Match) for bytes.
pub type Match<'h> = crate::matched::Match<'h, [u8]>;
/// [`Captures`](crate::Captures) for bytes.
pub type Captures<'h, S = dyn Slots + 'h> = crate::captures::Captures<'h, [u8], S>;
/// [`OwnedCaptures`](crate::OwnedCaptures) for bytes.
#[cfg(feature = "alloc")]
pub type OwnedCaptures<'h> = crate::owned::OwnedCaptures<'h, [u8]>;
/// [`SubCaptureMatches`](crate::SubCaptureMatches) for bytes.
pub type SubCaptureMatches<'c, 'h> = crate::captures::SubCaptureMatches<'c, 'h, [u8]>;
/// [`Matches`](crate::Matches) for bytes.
pub type Matches<'r, 'h, P = dyn Pattern> = crate::iter::Matches<'r, 'h, P, [u8]>;
/// [`CaptureMatches`](crate::CaptureMatches) for bytes.
pub type CaptureMatches<'r, 'h, P = dyn Pattern> = crate::iter::CaptureMatches<'r, 'h, P, [u8]>;
/// [`Split`](crate::Split) for bytes.
pub type Split<'r, 'h, P = dyn Pattern> = crate::iter::Split<'r, 'h, P, [u8]>;
/// [`SplitInclusive`](crate::SplitInclusive) for bytes.
pub type SplitInclusive<'r, 'h, P = dyn Pattern> = crate::iter::SplitInclusive<'r, 'h, P, [u8]>;
/// [`SplitN`](crate::SplitN) for bytes.
pub type SplitN<'r, 'h, P = dyn Pattern> = crate::iter::SplitN<'r, 'h, P, [u8]>;
