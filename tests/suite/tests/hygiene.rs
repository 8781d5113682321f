//! The macros in unfriendly surroundings. CI also runs Clippy on this file.
#![forbid(unsafe_code, missing_docs, unused, unreachable_pub, unused_qualifications, single_use_lifetimes)]
#![deny(warnings, clippy::pedantic, clippy::nursery, missing_debug_implementations, elided_lifetimes_in_paths)]
#![allow(clippy::redundant_pub_crate)] // It contradicts `unreachable_pub` on this file's own items.

mod facade {
    pub(crate) use ::regex_kiln as engine;
}

#[no_implicit_prelude]
mod shadowed {
    use crate::facade::engine::{FromRegex, Regex, regex, regex_match};

    pub(crate) struct Some;
    pub(crate) struct Result;
    pub(crate) struct Option;
    pub(crate) mod core {}
    pub(crate) mod regex_kiln {}
    pub(crate) const NO: (Some, Result, Option) = (Some, Result, Option);

    #[derive(FromRegex)]
    #[regex(r"(?<a>\d)(?<b>x)?")]
    pub(crate) struct Pair<'t> {
        pub(crate) a: u8,
        pub(crate) b: ::core::option::Option<&'t str>,
    }

    pub(crate) static ALL: [&Regex; 7] = [
        regex!(""),
        regex!(r"\b(?<Word>\w+) \1\b"),
        regex!(r"(?:a|ab)+(?=.*c)(?>x|)*"),
        regex!(r"^(?:\w+\s?)*$"),
        regex!(r"(?<!é.)[\q{ab|abc}]c.*?z$"),
        regex!(r"one|two|3|four|5+|six|(s)even|\Kx"),
        regex!(r"[^\s\S]", optimize = size),
    ];

    pub(crate) const fn in_const() -> &'static Regex {
        regex!("a")
    }

    pub(crate) fn in_generic<T: ::core::convert::AsRef<str>>(text: &T) -> usize {
        regex_match!(text.as_ref(), { r"(?<Digits>\d+)(?<unused>x)?" => Digits.len(), "b" => 9, _ => 0 })
    }
}

#[test]
fn names_of_the_user_do_not_get_in_the_way() {
    let _ = shadowed::NO;
    assert_eq!(shadowed::ALL.map(|regex| regex.is_match("ab ab c")), [true, true, true, true, false, false, false]);
    assert!(shadowed::in_const().is_match("a"));
    assert_eq!(shadowed::in_generic(&"a12"), 2);
    assert_eq!(shadowed::Pair::from_regex("7x").map(|pair| (pair.a, pair.b)), Ok((7, Some("x"))));
}
