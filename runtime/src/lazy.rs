//! The macros of the `lazy-regex` crate, with its results: `use lazy_regex::…` becomes `use regex_kiln::lazy::…`.
//!
//! ```
//! use regex_kiln::lazy::{Lazy, Regex, lazy_regex, regex_captures, regex_replace_all};
//!
//! static CONE: Lazy<Regex> = lazy_regex!(r"^cone \d+$"i);
//! assert!(CONE.is_match("Cone 6"));
//! assert_eq!(regex_captures!(r"(\d+)(-\w+)?", "v12"), Some(("12", "12", "")));
//! assert_eq!(regex_replace_all!(r"(\w)\w*", "soda ash", |_, first: &str| first.to_uppercase()), "S A");
//! ```
//!
//! The flags `i`, `m`, `s`, `x` and `U` may follow the literal. `B` there, or `bytes_` before a macro's name, makes the pattern one for
//! `&[u8]`. A group that is unset is an empty text. Templates are not checked, and the only warning is the one for `x{2}+`.

#[cfg(feature = "alloc")]
use alloc::borrow::Cow;
use core::fmt;
use core::ops::Deref;

pub use crate::Captures;
use crate::groups::{Slots, text_of};
use crate::haystack::Haystack;

/// A compiled pattern. It is a reference, so a struct or a `Vec` can hold it by value.
pub type Regex = &'static crate::Regex;
/// The same for `&[u8]`.
pub type BytesRegex = &'static crate::bytes::Regex;

/// A value for a `static`. One from [`lazy_regex!`] is complete when the crate is built.
pub struct Lazy<T>(Value<T>);

enum Value<T> {
    Ready(T),
    #[cfg(feature = "std")]
    Deferred(std::sync::LazyLock<T>),
}

impl<T> Lazy<T> {
    /// A value that `make` gives when it is first used.
    #[cfg(feature = "std")]
    pub const fn new(make: fn() -> T) -> Lazy<T> {
        Lazy(Value::Deferred(std::sync::LazyLock::new(make)))
    }

    /// The value.
    pub fn force(this: &Lazy<T>) -> &T {
        match &this.0 {
            Value::Ready(value) => value,
            #[cfg(feature = "std")]
            Value::Deferred(value) => value,
        }
    }
}

impl<T> Deref for Lazy<T> {
    type Target = T;

    fn deref(&self) -> &T {
        Lazy::force(self)
    }
}

impl<T: fmt::Debug> fmt::Debug for Lazy<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Lazy").field(&**self).finish()
    }
}

/// What the macros call.
pub(crate) mod support {
    use super::*;

    /// A `Lazy` that has its value.
    pub const fn lazy_of<T>(value: T) -> Lazy<T> {
        Lazy(Value::Ready(value))
    }

    /// The text of whichever of `groups` took part, or else an empty one.
    #[inline]
    pub fn text_or_empty<'h, H: Haystack + ?Sized, S: Slots>(found: &Captures<'h, H, S>, groups: &[usize]) -> &'h H {
        text_of(found.haystack, found.slots.as_slice(), groups).unwrap_or(found.haystack.part(0, 0))
    }

    /// `text` without its first match, or with a `limit` of zero, without any. It is borrowed if what is left is in one piece.
    #[cfg(feature = "alloc")]
    pub fn removed<'h, P, H>(regex: &crate::Regex<P, H>, text: &'h H, limit: usize) -> Cow<'h, H>
    where
        P: crate::Pattern + ?Sized,
        H: Haystack + Join + ?Sized,
    {
        let pieces = regex.splitn(text, if limit == 0 { usize::MAX } else { limit + 1 });
        let mut pieces = pieces.filter(|piece| !piece.raw().is_empty());
        let first = Cow::Borrowed(pieces.next().unwrap_or(text.part(0, 0)));
        pieces.fold(first, |mut all, piece| {
            H::append(all.to_mut(), piece);
            all
        })
    }

    /// A text that `removed` can put together.
    #[cfg(feature = "alloc")]
    pub trait Join: alloc::borrow::ToOwned {
        /// Adds `piece` at the end.
        fn append(all: &mut Self::Owned, piece: &Self);
    }

    #[cfg(feature = "alloc")]
    impl Join for str {
        fn append(all: &mut Self::Owned, piece: &str) {
            all.push_str(piece)
        }
    }

    #[cfg(feature = "alloc")]
    impl Join for [u8] {
        fn append(all: &mut Self::Owned, piece: &[u8]) {
            all.extend_from_slice(piece)
        }
    }
}

/// Declares each macro for `str` and for bytes. An exported macro is in the crate's root, so there it has a hidden name. `$d` is a `$`.
macro_rules! macros {
    ($d:tt $(#[$doc:meta] $name:ident $hidden:ident $bytes:ident $hidden_bytes:ident;)*) => {$(
        macros!($d #[$doc] str $name: $name $hidden);
        macros!($d #[doc = concat!("[`", stringify!($name), "!`] for `&[u8]`.")] bytes $name: $bytes $hidden_bytes);
    )*};
    ($d:tt #[$doc:meta] $text:ident $kind:ident: $name:ident $hidden:ident) => {
        #[$doc]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $hidden {
            ($d($d input:tt)*) => { $crate::__lazy!($text $kind $d($d input)*) };
        }
        #[doc(inline)]
        pub use $hidden as $name;
    };
}

macros! { $
    /// `regex!("a+"i)` gives a `&'static Lazy<Regex>`.
    regex __lazy_regex bytes_regex __lazy_bytes_regex;
    /// `lazy_regex!("a+"i)` gives a `Lazy<Regex>`, for a `static`.
    lazy_regex __lazy_static bytes_lazy_regex __lazy_bytes_static;
    /// `regex_is_match!(pattern, text)` tells whether there is a match.
    regex_is_match __lazy_is_match bytes_regex_is_match __lazy_bytes_is_match;
    /// `regex_find!(pattern, text)` gives the text of the first match.
    regex_find __lazy_find bytes_regex_find __lazy_bytes_find;
    /// `regex_captures!(pattern, text)` gives a tuple of the first match and its groups.
    regex_captures __lazy_captures bytes_regex_captures __lazy_bytes_captures;
    /// `regex_captures_iter!(pattern, text)` iterates over the captures of each match.
    regex_captures_iter __lazy_captures_iter bytes_regex_captures_iter __lazy_bytes_captures_iter;
    /// `regex_if!(pattern, text, value)` gives `Some(value)` if there is a match, whose named groups are in scope.
    regex_if __lazy_if bytes_regex_if __lazy_bytes_if;
    /// `regex_switch!(text, pattern => value, …)` is [`regex_if!`] for the first pattern that matches.
    regex_switch __lazy_switch bytes_regex_switch __lazy_bytes_switch;
}

#[cfg(feature = "alloc")]
macros! { $
    /// `regex_replace!(pattern, text, with)` replaces the first match. `with` is a `Replacer`, or a closure of the match and its groups.
    regex_replace __lazy_replace bytes_regex_replace __lazy_bytes_replace;
    /// [`regex_replace!`] for every match.
    regex_replace_all __lazy_replace_all bytes_regex_replace_all __lazy_bytes_replace_all;
    /// `regex_remove!(pattern, text)` takes out the first match. It borrows the text if what is left is in one piece.
    regex_remove __lazy_remove bytes_regex_remove __lazy_bytes_remove;
    /// [`regex_remove!`] for every match.
    regex_remove_all __lazy_remove_all bytes_regex_remove_all __lazy_bytes_remove_all;
}

/// Has rustc tell the expressions apart, which spares users the build of a parser for them.
#[doc(hidden)]
#[macro_export]
macro_rules! __lazy {
    ($text:ident regex_switch $value:expr, $($arms:tt)*) => {
        $crate::__private::expand_lazy!([$crate] $text regex_switch ($value) $($arms)*)
    };
    ($text:ident $kind:ident $pattern:expr $(, $argument:expr)* $(,)?) => {
        $crate::__private::expand_lazy!([$crate] $text $kind $pattern, $(($argument))*)
    };
}
