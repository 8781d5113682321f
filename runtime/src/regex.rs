use core::fmt;
use core::marker::PhantomData;

use crate::captures::{CaptureNames, Captures};
use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Outcome};
use crate::groups::{FromSlots, Storage, Tuple};
use crate::haystack::{Haystack, first_start};
use crate::iter::{CaptureMatches, GroupsMatches, Matches, Split, SplitInclusive, SplitN, Walk};
use crate::matched::Match;
use crate::pattern::{Capturing, Compiled, Pattern, earliest_end, find};

/// A compiled pattern, made by [`regex!`](crate::regex!).
///
/// The macro yields `&'static Regex<P>` with a `P` of its own, so calls are direct and can be
/// inlined. That reference coerces to plain `&Regex`, for statics, arrays and arguments. `H` is the
/// text: `str`, or `[u8]` for [`bytes::Regex`](crate::bytes::Regex).
///
/// ```
/// use regex_kiln::{regex, Regex};
///
/// static DATE: &Regex = regex!(r"\d{4}-\d{2}");
/// let months: Vec<&str> = DATE.find_iter("1969-07, 1972-12").map(|m| m.as_str()).collect();
/// assert_eq!(months, ["1969-07", "1972-12"]);
/// ```
///
/// The `_at` methods start at a byte offset but still see the text before it, for `^`, `\b` and
/// look-behind. One past the end they find nothing, and further on they panic, as in the `regex` crate.
/// No search panics otherwise.
#[rustfmt::skip] // rustc shows the next line, with its comment, to whoever takes this type for a sized one.
pub struct Regex<P: Pattern + ?Sized = dyn Pattern, H: Haystack + ?Sized = str> { // Write `&'static Regex`.
    text: PhantomData<fn(&H)>,
    pub(crate) pattern: P,
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> Regex<P, H> {
    /// Whether the pattern matches anywhere.
    ///
    /// ```
    /// assert!(regex_kiln::regex!(r"\b\w{4}\b").is_match("a fine day"));
    /// ```
    #[inline]
    pub fn is_match(&self, haystack: &H) -> bool {
        self.find(haystack).is_some()
    }

    /// Whether the pattern matches at or after `start`.
    ///
    /// ```
    /// let word = regex_kiln::regex!(r"\bkiln");
    /// assert!(word.is_match_at("a kiln", 2) && !word.is_match_at("akiln", 1));
    /// ```
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the text.
    #[inline]
    pub fn is_match_at(&self, haystack: &H, start: usize) -> bool {
        self.find_at(haystack, start).is_some()
    }

    /// The leftmost match. Among those that start there, earlier alternatives win.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!("k|kg").find("5 kg").unwrap().as_str(), "k");
    /// ```
    #[inline]
    pub fn find<'h>(&self, haystack: &'h H) -> Option<Match<'h, H>> {
        Match::of(haystack, find(&self.pattern, Input::new(haystack.raw(), 0), &mut Cursor::new()))
    }

    /// The leftmost match at or after `start`.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"\d+").find_at("12 34", 2).unwrap().range(), 3..5);
    /// ```
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the text.
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h H, start: usize) -> Option<Match<'h, H>> {
        Match::of(
            haystack,
            find(&self.pattern, Input::new(haystack.raw(), first_start(haystack, start)?), &mut Cursor::new()),
        )
    }

    /// The match that starts exactly at `offset`, as a lexer needs.
    ///
    /// ```
    /// let number = regex_kiln::regex!(r"\b\d+");
    /// assert_eq!(number.match_at("x 12", 2).unwrap().as_str(), "12");
    /// assert!(number.match_at("x 12", 1).is_none());
    /// assert!(number.match_at("x 12", 3).is_none());
    /// ```
    ///
    /// # Panics
    ///
    /// If `offset` is more than one past the end of the text.
    #[inline]
    #[track_caller]
    pub fn match_at<'h>(&self, haystack: &'h H, offset: usize) -> Option<Match<'h, H>> {
        if first_start(haystack, offset) != Some(offset) {
            return None;
        }
        Match::of(haystack, find(&self.pattern, Input::new(haystack.raw(), offset).only_at(offset), &mut Cursor::new()))
    }

    /// All matches that do not overlap. An empty match is skipped where the last one ended.
    ///
    /// ```
    /// assert!(regex_kiln::regex!(r"\d+").find_iter("cones 6, 10").map(|found| found.as_str()).eq(["6", "10"]));
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h H) -> Matches<'r, 'h, P, H> {
        Matches(Walk::new(&self.pattern, haystack))
    }

    /// The first offset at which some match is complete.
    ///
    /// It may search the leftmost match again, once for each bit of its length. Patterns that need backtracking, and those that look
    /// ahead and are large or in a set that is optimised for size, may give the end of [`find`](Self::find). To learn only whether
    /// there is a match, `is_match` is faster.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!("a+").shortest_match("baaa"), Some(2));
    /// ```
    pub fn shortest_match(&self, haystack: &H) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// [`shortest_match`](Self::shortest_match) among the matches at or after `start`.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!("a+").shortest_match_at("aa aa", 2), Some(4));
    /// ```
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the text.
    #[track_caller]
    pub fn shortest_match_at(&self, haystack: &H, start: usize) -> Option<usize> {
        let found = self.find_at(haystack, start)?;
        let input = Input { from: found.start(), ..Input::new(haystack.raw(), haystack.boundary_from(start)) };
        Some(earliest_end(self.pattern.program(), haystack, input, found.end()))
    }

    /// The parts between matches.
    ///
    /// ```
    /// assert!(regex_kiln::regex!(r"\s*,\s*").split("a , b,c").eq(["a", "b", "c"]));
    /// ```
    pub fn split<'r, 'h>(&'r self, haystack: &'h H) -> Split<'r, 'h, P, H> {
        Split::new(self.find_iter(haystack))
    }

    /// The parts that end with each match, and then the rest of the text unless that is empty.
    ///
    /// ```
    /// assert!(regex_kiln::regex!(r"[.!] ?").split_inclusive("Hot. Stop!").eq(["Hot. ", "Stop!"]));
    /// ```
    pub fn split_inclusive<'r, 'h>(&'r self, haystack: &'h H) -> SplitInclusive<'r, 'h, P, H> {
        SplitInclusive(self.split(haystack))
    }

    /// At most `limit` parts between matches. The last holds the rest of the text.
    ///
    /// ```
    /// assert!(regex_kiln::regex!(r"\s+").splitn("say a b", 2).eq(["say", "a b"]));
    /// ```
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h H, limit: usize) -> SplitN<'r, 'h, P, H> {
        SplitN { split: self.split(haystack), limit }
    }

    /// The pattern as written.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!(r"\d+").as_str(), r"\d+");
    /// ```
    pub fn as_str(&self) -> &'static str {
        self.pattern.program().source
    }

    /// The number of groups, the whole match included.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex!("(a)(?:b)(c)?").captures_len(), 3);
    /// ```
    pub fn captures_len(&self) -> usize {
        self.pattern.program().layout.len
    }

    /// The number of groups set in a match, the whole match included, if that is always the same.
    ///
    /// ```
    /// use regex_kiln::regex;
    ///
    /// assert_eq!(regex!("(a)|(b)").static_captures_len(), Some(2));
    /// assert_eq!(regex!("(a)?").static_captures_len(), None);
    /// ```
    pub fn static_captures_len(&self) -> Option<usize> {
        self.pattern.program().layout.static_len
    }

    /// The name of each group in order, or `None` for a group without one.
    ///
    /// ```
    /// assert!(regex_kiln::regex!("(?<key>.)=(.)").capture_names().eq([None, Some("key"), None]));
    /// ```
    pub fn capture_names(&self) -> CaptureNames<'static> {
        CaptureNames::new(self.pattern.program().layout)
    }

    /// For people: the engine, its prefilter, the complexity class, the worst-case time, table bytes and working memory.
    /// The wording can change between releases.
    ///
    /// ```
    /// assert!(regex_kiln::regex!(r"\d+").explain().contains("linear"));
    /// ```
    pub fn explain(&self) -> &'static str {
        self.pattern.program().explanation
    }
}

impl<P: Capturing + ?Sized, H: Haystack + ?Sized> Regex<P, H> {
    /// The groups of the leftmost match. On the type-erased `&Regex` this needs `alloc`.
    ///
    /// ```
    /// let pair = regex_kiln::regex!(r"(?<key>\w+)=(\d+)").captures("set cone=6").unwrap();
    /// assert_eq!((&pair["key"], &pair[2]), ("cone", "6"));
    /// ```
    #[inline]
    pub fn captures<'h>(&self, haystack: &'h H) -> Option<Captures<'h, H, P::Slots>> {
        self.captures_at(haystack, 0)
    }

    /// The groups of the leftmost match at or after `start`.
    ///
    /// ```
    /// assert_eq!(&regex_kiln::regex!(r"=(\d)").captures_at("a=1 b=2", 3).unwrap()[1], "2");
    /// ```
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the text.
    #[inline]
    #[track_caller]
    pub fn captures_at<'h>(&self, haystack: &'h H, start: usize) -> Option<Captures<'h, H, P::Slots>> {
        Captures::search(&self.pattern, haystack, first_start(haystack, start)?, &mut { Outcome::NoMatch })
    }

    /// The groups of each match that [`find_iter`](Self::find_iter) would give.
    ///
    /// ```
    /// let keys = regex_kiln::regex!(r"(\w+)=").captures_iter("a=1 b=2").map(|found| found.get(1).unwrap().as_str());
    /// assert!(keys.eq(["a", "b"]));
    /// ```
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h H) -> CaptureMatches<'r, 'h, P, H> {
        CaptureMatches(Walk::new(&self.pattern, haystack))
    }
}

impl<P: Compiled<Text = H>, H: Haystack + ?Sized> Regex<P, H> {
    /// The leftmost match as a struct with a field for each named group: a `&str` if the group is
    /// set in every match, else an `Option<&str>`. A misspelt field is a compile error.
    ///
    /// ```
    /// let size = regex_kiln::regex!(r"(?<count>\d+)(?<unit>[kM])?").groups("got 12k").unwrap();
    /// assert_eq!((size.count, size.unit), ("12", Some("k")));
    /// ```
    ///
    /// A keyword is a raw identifier, as in `r#type`. `self`, `Self`, `super`, `crate` and `_` get
    /// a `_` at the end. A character that cannot be in an identifier becomes `_`, and a name that
    /// is then taken gets more at the end.
    #[inline]
    pub fn groups<'h>(&self, haystack: &'h H) -> Option<P::Groups<'h>> {
        self.captures(haystack).map(|captures| FromSlots::from_slots(haystack, captures.slots.as_slice()))
    }

    /// The leftmost match as a tuple: the whole match, and then each of up to 15 groups. A group that
    /// can be unset is an `Option`.
    ///
    /// ```
    /// let (_, key, value) = regex_kiln::regex!(r"(\w+)(?:=(\w+))?").tuple("debug").unwrap();
    /// assert_eq!((key, value), ("debug", None));
    /// ```
    #[inline]
    pub fn tuple<'h>(&self, haystack: &'h H) -> Option<P::Tuple<'h>>
    where
        P::Tuple<'h>: Tuple<'h, H>,
    {
        self.captures(haystack).map(|captures| Tuple::from_slots(haystack, captures.slots.as_slice()))
    }

    /// [`groups`](Self::groups) for each match.
    ///
    /// ```
    /// let pairs = regex_kiln::regex!(r"(?<key>\w+)=(?<value>\d+)").groups_iter("a=1 b=2");
    /// assert!(pairs.map(|pair| (pair.key, pair.value)).eq([("a", "1"), ("b", "2")]));
    /// ```
    #[inline]
    pub fn groups_iter<'r, 'h>(&'r self, haystack: &'h H) -> GroupsMatches<'r, 'h, P, H> {
        GroupsMatches(self.captures_iter(haystack))
    }
}

/// Wraps a generated pattern.
pub const fn plain_regex<P: Compiled>(pattern: P) -> Regex<P, P::Text> {
    Regex::wrap(pattern)
}

impl<P: Pattern, H: Haystack + ?Sized> Regex<P, H> {
    pub(crate) const fn wrap(pattern: P) -> Self {
        Regex { text: PhantomData, pattern }
    }
}

/// So that `&re`, and the methods of a trait for `Regex`, work on what the macro yields.
impl<P: Pattern, H: Haystack + ?Sized> core::ops::Deref for Regex<P, H> {
    type Target = Regex<dyn Pattern, H>;

    fn deref(&self) -> &Self::Target {
        self
    }
}

/// No type has this trait. It is there for its message.
#[diagnostic::on_unimplemented(
    message = "regex-kiln compiles patterns with your program, so there is no `new`",
    label = "write `regex!(r\"…\")`, or `regex_set!([…])`, with no `unwrap`",
    note = "for a pattern that is known only at run time, use the `regex` crate"
)]
pub trait KnownAtRunTime {}

impl<H: Haystack + ?Sized> Regex<dyn Pattern, H> {
    #[doc(hidden)]
    pub fn new(_: impl KnownAtRunTime) -> Result<&'static Self, crate::LimitExceeded> {
        Err(crate::LimitExceeded)
    }
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> fmt::Display for Regex<P, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl<P: Pattern + ?Sized, H: Haystack + ?Sized> fmt::Debug for Regex<P, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}
