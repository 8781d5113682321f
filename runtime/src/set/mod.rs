//! Many patterns, searched for together.

pub(crate) mod arms;
pub(crate) mod iter;
pub(crate) mod matches;
pub(crate) mod rules;
pub(crate) mod scanner;
mod upcoming;

use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;

use self::iter::SetFindIter;
use self::matches::SetMatches;
use self::rules::{Listed, Listing, Rule, Rules, Selector, StreamedRules};
use crate::engine::budget::NO;
use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Span};
use crate::haystack::{Haystack, first_start};
use crate::matched::Match;
use crate::pattern::{Pattern, Program, find};
use crate::regex::Regex;
use crate::stream::Stream;
use crate::table::number;

/// How much text `is_match` scans before it first tries the rules that are candidates.
const FIRST_STAGE: usize = 4096;

/// Is shown a rule and its number, and says whether to stop there.
type Accept<'a, H> = dyn FnMut(usize, &Regex<dyn Pattern, H>) -> bool + 'a;

/// Patterns that are searched for together, made by [`regex_set!`](crate::regex_set!).
///
/// ```
/// use regex_kiln::{RegexSet, regex_set};
///
/// static RULES: &RegexSet = regex_set!([r"Firefox/(\d+)", r"(?i)\bbot\b"]);
/// let agent = "Bot, like Firefox/140";
/// assert!(RULES.matches(agent).iter().eq([0, 1]));
/// let rule = RULES.get(RULES.first(agent).unwrap()).unwrap();
/// assert_eq!(&rule.captures(agent).unwrap()[1], "140");
/// ```
///
/// As with [`Regex`], the macro yields a reference with an `S` of its own, which coerces to `&RegexSet`.
/// Without `alloc`, only the former has `matches`, `find_iter`, and rules that give captures.
#[rustfmt::skip] // See `Regex`.
pub struct RegexSet<S: Rules<H> + ?Sized = dyn Rules, H: Haystack + ?Sized = str> { // Write `&'static RegexSet`.
    text: PhantomData<fn(&H)>,
    rules: S,
}

/// Wraps a generated set.
pub const fn rule_set<S: Rules<H>, H: Haystack + ?Sized>(rules: S) -> RegexSet<S, H> {
    RegexSet { text: PhantomData, rules }
}

impl<S: Rules<H> + ?Sized, H: Haystack + ?Sized> RegexSet<S, H> {
    /// Whether any rule matches anywhere.
    ///
    /// ```
    /// let rules = regex_kiln::regex_set!([r"\d+", "[a-z]+"]);
    /// assert!(rules.is_match("Cone") && !rules.is_match("?"));
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_match(&self, haystack: &H) -> bool {
        if self.rules.index().exists.is_some() { self.first(haystack).is_some() } else { self.is_match_at(haystack, 0) }
    }

    /// Whether any rule matches at or after `start`.
    ///
    /// ```
    /// let rules = regex_kiln::regex_set!([r"\d+", "[a-z]+"]);
    /// assert!(!rules.is_match_at("ok?", 2));
    /// ```
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the text.
    #[track_caller]
    pub fn is_match_at(&self, haystack: &H, start: usize) -> bool {
        self.visit(haystack, start, FIRST_STAGE, &mut |_, rule| rule.is_match_at(haystack, start)).is_some()
    }

    /// The lowest rule that matches anywhere.
    ///
    /// ```
    /// let rules = regex_kiln::regex_set!([r"\d+", "[a-z]+"]);
    /// assert_eq!(rules.first("cone 6"), Some(0));
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first(&self, haystack: &H) -> Option<usize> {
        match self.rules.index().exists {
            Some(tables) => tables.iter().position(|table| table.attempt(haystack.raw(), 0, &mut []).end != NO),
            None => self.visit(haystack, 0, usize::MAX, &mut |_, rule| rule.is_match(haystack)),
        }
    }

    /// The lowest rule that matches exactly at `offset`, and its match.
    ///
    /// ```
    /// let rules = regex_kiln::regex_set!([r"\d+", "[a-z]+"]);
    /// let (rule, found) = rules.match_at("6 cones", 2).unwrap();
    /// assert_eq!((rule, found.as_str()), (1, "cones"));
    /// ```
    ///
    /// # Panics
    ///
    /// If `offset` is more than one past the end of the text.
    #[inline]
    #[track_caller]
    pub fn match_at<'h>(&self, haystack: &'h H, offset: usize) -> Option<(usize, Match<'h, H>)> {
        first_start(haystack, offset).filter(|&start| start == offset)?;
        match self.rules.index().selector {
            Selector::Code { select, .. } => {
                let found = select(haystack.raw(), offset, offset, &mut []);
                (!found.is_none()).then(|| (found.rule, Match::new(haystack, Span { start: offset, end: found.end })))
            }
            Selector::Table(firsts) => self.try_in_turn(firsts, haystack, offset),
        }
    }

    fn try_in_turn<'h>(&self, firsts: &[u8], haystack: &'h H, offset: usize) -> Option<(usize, Match<'h, H>)> {
        let input = Input::new(haystack.raw(), offset).only_at(offset);
        let next = haystack.raw().get(offset).map_or(0, |byte| byte % 64);
        (0..self.len()).filter(|&rule| number::<8>(firsts, rule) >> next & 1 != 0).find_map(|rule| {
            Some((rule, Match::of(haystack, find(&self.rules.rule(rule)?.pattern, input, &mut Cursor::new()))?))
        })
    }

    /// The number of rules.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex_set!(["a", "b"]).len(), 2);
    /// ```
    pub fn len(&self) -> usize {
        self.patterns().len()
    }

    /// Whether there are no rules. Such a set matches nothing.
    ///
    /// ```
    /// assert!(regex_kiln::regex_set!([]).is_empty());
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The rules as written.
    ///
    /// ```
    /// assert_eq!(regex_kiln::regex_set!(["a+", "b"]).patterns(), ["a+", "b"]);
    /// ```
    pub fn patterns(&self) -> &'static [&'static str] {
        self.rules.index().patterns
    }

    /// For people: the method, table bytes, working memory, the worst case, and the rules that always
    /// have to be tried. The wording can change between releases.
    ///
    /// ```
    /// println!("{}", regex_kiln::regex_set!(["kiln", r"\d+"]).explain());
    /// ```
    pub fn explain(&self) -> &'static str {
        self.rules.index().explanation
    }

    fn program(&self, rule: usize) -> Option<&'static Program> {
        Some(self.rules.rule(rule)?.pattern.program())
    }

    /// Offers `accept` the rules that can match from `start`, until it takes one. The scan stops to do so
    /// after `stage` bytes, and then each time that it has read eight times as much.
    #[track_caller]
    fn visit(&self, haystack: &H, start: usize, mut stage: usize, accept: &mut Accept<H>) -> Option<usize> {
        let (index, hay, mut from) = (self.rules.index(), haystack.raw(), first_start(haystack, start)?);
        let mut taken = None;
        (index.memory)(&mut |bits, _| {
            let mut candidates = index.scanner.begin(bits);
            loop {
                let to = hay.len().min(from.saturating_add(stage));
                candidates.read(hay, from, to);
                taken = candidates.find(|rule| self.rules.rule(rule).is_some_and(|regex| accept(rule, regex)));
                if taken.is_some() || to == hay.len() {
                    return;
                }
                (from, stage) = (to, stage.saturating_mul(8));
            }
        });
        taken
    }
}

impl<S: Listing<H> + ?Sized, H: Haystack + ?Sized> RegexSet<S, H> {
    /// All rules that match anywhere.
    ///
    /// ```
    /// let rules = regex_kiln::regex_set!([r"\d+", "[a-z]+"]);
    /// assert!(rules.matches("cone 6").iter().eq([0, 1]));
    /// ```
    pub fn matches(&self, haystack: &H) -> SetMatches<S::Bits> {
        self.matches_at(haystack, 0)
    }

    /// All rules that match at or after `start`.
    ///
    /// ```
    /// let rules = regex_kiln::regex_set!([r"\d+", "[a-z]+"]);
    /// assert!(rules.matches_at("cone 6", 4).iter().eq([0]));
    /// ```
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the text.
    #[track_caller]
    pub fn matches_at(&self, haystack: &H, start: usize) -> SetMatches<S::Bits> {
        let mut matches = SetMatches::none(self.rules.no_bits(), self.len());
        self.visit(haystack, start, usize::MAX, &mut |index, rule| {
            if rule.is_match_at(haystack, start) {
                matches.insert(index);
            }
            false
        });
        matches
    }

    /// The matches that the rules would have as one alternation, each with its rule.
    ///
    /// ```
    /// let tokens = regex_kiln::regex_set!([r"if\b", r"\w+"]).find_iter("if iffy");
    /// assert!(tokens.map(|(rule, found)| (rule, found.as_str())).eq([(0, "if"), (1, "iffy")]));
    /// ```
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h H) -> SetFindIter<'r, 'h, S, H> {
        SetFindIter::new(self, haystack)
    }
}

impl<S: Rules<[u8]> + ?Sized> RegexSet<S, [u8]> {
    /// Starts a search of bytes that arrive in pieces, for all rules as one alternation. The set needs the option `stream`.
    ///
    /// ```
    /// let mut stream = regex_kiln::bytes::regex_set!([r"ERROR (.*)\n", r"took (\d+) ms"], stream).stream([0; 256]);
    /// let found = stream.pull(&mut &b"it took 35 ms"[..]).unwrap().unwrap();
    /// assert_eq!((found.rule(), &found.captures()[1]), (1, &b"35"[..]));
    /// ```
    pub const fn stream<B: AsMut<[u8]>>(&self, buffer: B) -> Stream<'_, S::Rules, B>
    where
        S: StreamedRules,
    {
        crate::stream::stream(buffer)
    }
}

impl<H: Haystack + ?Sized> RegexSet<dyn Rules<H>, H> {
    #[doc(hidden)]
    pub fn new(_: impl crate::regex::KnownAtRunTime) -> Result<&'static Self, crate::LimitExceeded> {
        Err(crate::LimitExceeded)
    }

    /// One rule, to get its captures.
    ///
    /// ```
    /// let rules = regex_kiln::regex_set!(["ok", r"error (\d+)"]);
    /// assert_eq!(&rules.get(1).unwrap().captures("error 7").unwrap()[1], "7");
    /// ```
    pub fn get(&self, index: usize) -> Option<&'static Regex<dyn Pattern, H>> {
        self.rules.rule(index)
    }
}

#[doc(hidden)]
impl<H: Haystack + ?Sized, const LEN: usize, const SLOTS: usize, Z: 'static, M: 'static>
    RegexSet<Listed<H, LEN, SLOTS, Z, M>, H>
{
    /// The same, with a type that has room for the groups of any rule.
    pub fn get(&self, index: usize) -> Option<&'static Regex<Rule<SLOTS>, H>> {
        self.rules.rules.get(index)
    }
}

impl<S: Rules<H>, H: Haystack + ?Sized> Deref for RegexSet<S, H> {
    type Target = RegexSet<dyn Rules<H>, H>;

    fn deref(&self) -> &Self::Target {
        self
    }
}

impl<S: Rules<H> + ?Sized, H: Haystack + ?Sized> fmt::Debug for RegexSet<S, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RegexSet").field(&self.patterns()).finish()
    }
}
