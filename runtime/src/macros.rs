//! The macros that users name. They hand `$crate` to the procedural macros, so that the output
//! finds this crate under any name.

/// Compiles a pattern into a `&'static` [`Regex`](crate::Regex) while your crate builds.
///
/// ```
/// use regex_kiln::{regex, Regex};
///
/// assert_eq!(regex!(r"(?<=\$)\d+").find("7 for $35").unwrap().as_str(), "35");
///
/// // Every pattern has its own type, and all coerce to `&Regex`.
/// static RULES: [&Regex; 2] = [regex!("a+"), regex!(concat!("^", "b+"), linear)];
/// assert!(RULES.iter().all(|rule| rule.is_match("ba")));
/// ```
///
/// A bad pattern fails the build:
///
/// ```compile_fail
/// regex_kiln::regex!(r"(?<=a+)b");
/// ```
///
/// Options follow the pattern:
///
/// | option | effect |
/// |---|---|
/// | `whole` | the pattern must match all the text, as `\A(?:…)\z` would |
/// | `linear` | a compile error unless the pattern's constructs guarantee a linear search |
/// | `optimize = size` | small code: no vector search, no unrolling, compact tables. The default is `speed` |
/// | `define(name = r"…", …)` | names [pieces](crate::manual::syntax#patterns-from-pieces) that the pattern calls with `(?&name)` |
/// | `syntax = ecmascript, flags = "iu"` | reads the pattern as [JavaScript](crate::manual::javascript) does |
/// | `flags = "i"` | has the effect of `(?i)` at the start of the pattern and of each piece |
/// | `check` | adds [`check`](crate::Regex::check), for unfinished text, the place of a mismatch, and constants |
/// | `allow(name, …)`, `deny(name, …)` | silences a [warning](crate::manual::warnings), or makes it an error |
/// | `syntax = raku` | reads [a subset of Raku](crate::manual::raku) |
/// | `look_behind = uniform` | demands one length of all branches of a look-behind, as Python does |
/// | `stream` | with `bytes::regex!`, adds [`stream`](crate::Regex::stream) for text that arrives in pieces |
/// | `max_steps = N` | bounds the backtracker's work in one search, and yields a [`LimitedRegex`](crate::LimitedRegex) |
/// | `max_stack = BYTES` | bounds the backtracker's stack, and yields a [`LimitedRegex`](crate::LimitedRegex) |
#[macro_export]
macro_rules! regex {
    ($($input:tt)*) => {
        $crate::__private::expand_regex!([$crate] str $($input)*)
    };
}

/// Declares statics that keep their pattern's own type, so that `groups` and `tuple` work on them.
///
/// ```
/// regex_kiln::static_regex! {
///     pub DATE = r"(?<year>\d{4})-(?<month>\d\d)";
///     WORD = r"\w+", linear;
/// }
/// assert_eq!(DATE.groups("since 1969-07").unwrap().month, "07");
/// assert_eq!(WORD.find_iter("a b").count(), 2);
/// ```
///
/// `NAME: Type = …` also declares a name for the pattern's type, which a [`Stream`](crate::Stream) in a `static` or a struct
/// needs. A list in brackets makes a [set](crate::regex_set!).
#[macro_export]
macro_rules! static_regex {
    ($($input:tt)*) => {
        $crate::__private::expand_static_regex! { [$crate] str $($input)* }
    };
}

/// Compiles patterns into a `&'static` [`RegexSet`](crate::RegexSet), which searches for all in one pass.
///
/// ```
/// use regex_kiln::{RegexSet, regex_set};
///
/// static RULES: &RegexSet = regex_set!([r"^OK$", r"ERROR: (\d+)"], optimize = size);
/// assert_eq!(RULES.first("+CME ERROR: 10"), Some(1));
/// ```
///
/// `regex_set!(include_str!("rules.txt"))` takes a pattern from each line that is not empty. The options
/// are those of [`regex!`](crate::regex!), apart from `check`, `max_steps` and `max_stack`, and hold for every rule.
/// `regex_set!([])` is the empty set.
#[macro_export]
macro_rules! regex_set {
    ($($input:tt)*) => {
        $crate::__private::expand_regex_set!([$crate] str $($input)*)
    };
}

/// Runs the first arm whose pattern matches, with that pattern's named groups in scope.
///
/// A group is a `&str`, or an `Option<&str>` if it can be unset. An arm may have an `if` guard,
/// `#[cfg]`, and several patterns joined by `|`. The last arm must be `_`.
///
/// ```
/// use regex_kiln::regex_match;
///
/// let signal = |line: &str| regex_match!(line, {
///     r"^OK$" => 0,
///     r"^\+CSQ: (?<rssi>\d+)" if rssi != "99" => rssi.parse().unwrap_or(-1),
///     _ => -1,
/// });
/// assert_eq!(["OK", "+CSQ: 17,0", "+CSQ: 99,0"].map(signal), [0, 17, -1]);
/// ```
///
/// Options for all arms go before the braces: `regex_match!(line, optimize = size, { … })`.
#[macro_export]
macro_rules! regex_match {
    ($text:expr, $($input:tt)*) => {
        $crate::__private::expand_regex_match!([$crate] str ($text) $($input)*)
    };
}

/// Replaces every match, with a template that is checked while your crate builds. It needs `alloc`, and gives a `Cow`.
///
/// A closure takes the whole match and each group, as [`tuple`](crate::Regex::tuple) gives them. Options may follow.
///
/// ```
/// use regex_kiln::regex_replace_all;
///
/// assert_eq!(regex_replace_all!(r"(?<user>\w+)@(\w+)", "ann@kiln", "${user} at $2"), "ann at kiln");
/// let title = regex_replace_all!(r"(\w)(\w+)?", "a kiln", |_, first, rest| first.to_uppercase() + rest.unwrap_or(""));
/// assert_eq!(title, "A Kiln");
/// ```
///
/// A reference to no group fails the build. This one means the group `1_x`:
///
/// ```compile_fail
/// regex_kiln::regex_replace_all!(r"(\w+)", "a", "$1_x");
/// ```
#[macro_export]
macro_rules! regex_replace_all {
    ($pattern:expr, $text:expr, $replacement:expr $(, $($option:tt)*)?) => {
        $crate::__private::expand_regex_replace!([$crate] str 0 ($text) ($replacement) $pattern $(, $($option)*)?)
    };
}

/// [`regex_replace_all!`](crate::regex_replace_all!) for the first match.
///
/// ```
/// assert_eq!(regex_kiln::regex_replace!(r"\d+", "1 of 20", "<$0>"), "<1> of 20");
/// ```
#[macro_export]
macro_rules! regex_replace {
    ($pattern:expr, $text:expr, $replacement:expr $(, $($option:tt)*)?) => {
        $crate::__private::expand_regex_replace!([$crate] str 1 ($text) ($replacement) $pattern $(, $($option)*)?)
    };
}

/// [`regex_replace_all!`](crate::regex_replace_all!) for `&[u8]`.
///
/// ```
/// assert_eq!(&*regex_kiln::bytes::regex_replace_all!("([0-9])", b"1 2", b"\xFF$1"), b"\xFF1 \xFF2");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_replace_all {
    ($pattern:expr, $text:expr, $replacement:expr $(, $($option:tt)*)?) => {
        $crate::__private::expand_regex_replace!([$crate] bytes 0 ($text) ($replacement) $pattern $(, $($option)*)?)
    };
}

/// [`regex_replace!`](crate::regex_replace!) for `&[u8]`.
///
/// ```
/// assert_eq!(&*regex_kiln::bytes::regex_replace!("[0-9]", b"1 2", "<$0>"), b"<1> 2");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_replace {
    ($pattern:expr, $text:expr, $replacement:expr $(, $($option:tt)*)?) => {
        $crate::__private::expand_regex_replace!([$crate] bytes 1 ($text) ($replacement) $pattern $(, $($option)*)?)
    };
}

/// [`regex!`](crate::regex!) for `&[u8]`: yields a [`bytes::Regex`](crate::bytes::Regex).
///
/// ```
/// assert_eq!(regex_kiln::bytes::regex!(r"(?-u)\xFF+").find(b"a\xFF\xFF").unwrap().range(), 1..3);
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($($input:tt)*) => {
        $crate::__private::expand_regex!([$crate] bytes $($input)*)
    };
}

/// [`static_regex!`](crate::static_regex!) for `&[u8]`.
///
/// ```
/// regex_kiln::bytes::static_regex! { LEVEL = r"(?-u)\x02(?<level>.)"; }
/// assert_eq!(LEVEL.groups(b"\x02\xFF").unwrap().level, b"\xFF");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_static_regex {
    ($($input:tt)*) => {
        $crate::__private::expand_static_regex! { [$crate] bytes $($input)* }
    };
}

/// [`regex_set!`](crate::regex_set!) for `&[u8]`: yields a [`bytes::RegexSet`](crate::bytes::RegexSet).
///
/// ```
/// let formats = regex_kiln::bytes::regex_set!([r"^\x89PNG", r"^\xFF\xD8"], flags = "-u");
/// assert_eq!(formats.first(b"\xFF\xD8\xFF"), Some(1));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_set {
    ($($input:tt)*) => {
        $crate::__private::expand_regex_set!([$crate] bytes $($input)*)
    };
}

/// [`regex_match!`](crate::regex_match!) for `&[u8]`.
///
/// ```
/// let id = regex_kiln::bytes::regex_match!(b"\x02id7\x03", { r"\x02id(?<id>[0-9])" => id[0], _ => 0 });
/// assert_eq!(id, b'7');
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_match {
    ($text:expr, $($input:tt)*) => {
        $crate::__private::expand_regex_match!([$crate] bytes ($text) $($input)*)
    };
}

/// Puts a pattern's items in a module, where no name of the user's can get in the way.
#[doc(hidden)]
#[macro_export]
macro_rules! __in_module {
    ($($items:tt)*) => {{
        mod __regex_kiln {
            use $crate::__private::*;
            $($items)*
        }
        __regex_kiln::REGEX
    }};
}

/// The same as an item, whose name the caller gives.
#[doc(hidden)]
#[macro_export]
macro_rules! __module {
    ($name:ident $($items:tt)*) => {
        mod $name {
            use $crate::__private::*;
            $($items)*
        }
    };
}

/// Emits the first of two blocks if there is a heap, and else the second. Only this crate knows its features.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_heap {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($with)* };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_heap {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($without)* };
}

/// Gives the struct `Groups` a `defmt::Format`, if there is that feature. It is given each field with its name.
#[cfg(feature = "defmt")]
#[doc(hidden)]
#[macro_export]
macro_rules! __format_groups {
    ($($field:ident $name:literal)*) => {
        impl $crate::__private::defmt::Format for Groups<'_> {
            #[inline]
            fn format(&self, f: $crate::__private::defmt::Formatter<'_>) {
                $crate::__private::format_fields(f, &[$(($name, &self.$field)),*]);
            }
        }
    };
}

#[cfg(not(feature = "defmt"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __format_groups {
    ($($field:ident $name:literal)*) => {};
}
