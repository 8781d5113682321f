use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

use crate::engine::cursor::Cursor;
use crate::engine::input::{Input, Outcome};
use crate::groups::{Layout, Slots, bounds, taken_part};
use crate::haystack::Haystack;
use crate::matched::{Match, Quoted};
use crate::pattern::{Capturing, fill};

/// The groups of one match. Group 0 is the whole match.
///
/// A concrete pattern keeps them in an array of just the right size, so each has its own `S`. A
/// reference to any of them coerces to `&Captures`.
///
/// ```
/// use regex_kiln::{regex, Captures};
///
/// fn year(date: &Captures) -> u16 {
///     date["year"].parse().unwrap()
/// }
/// let date = regex!(r"(?<year>\d{4})-(\d\d)").captures("since 1969-07").unwrap();
/// assert_eq!((year(&date), &date[2]), (1969, "07"));
/// ```
pub struct Captures<'h, H: Haystack + ?Sized = str, S: Slots + ?Sized = dyn Slots + 'h> {
    pub(crate) haystack: &'h H,
    pub(crate) layout: &'static Layout,
    pub(crate) slots: S,
}

impl<'h, H: Haystack + ?Sized, S: Slots + AsMut<[usize]>> Captures<'h, H, S> {
    /// The slots that `search` fills, if it finds a match. They are written where they will be
    /// returned, since there can be many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn found<P: Capturing<Slots = S> + ?Sized>(
        pattern: &P,
        haystack: &'h H,
        outcome: &mut Outcome,
        search: impl FnOnce(&mut [usize]) -> Outcome,
    ) -> Option<Self> {
        let mut found = Some(Captures { haystack, layout: pattern.program().layout, slots: pattern.blank() });
        if let Some(captures) = &mut found {
            *outcome = search(captures.slots.as_mut());
        }
        if outcome.span().is_none() {
            found = None;
        }
        found
    }

    /// The captures of the first match from `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn search<P: Capturing<Slots = S> + ?Sized>(
        pattern: &P,
        haystack: &'h H,
        at: usize,
        outcome: &mut Outcome,
    ) -> Option<Self> {
        Captures::found(pattern, haystack, outcome, |slots| {
            fill(pattern, Input::new(haystack.raw(), at), &mut Cursor::new(), slots)
        })
    }
}

impl<'h, H: Haystack + ?Sized, S: Slots + ?Sized> Captures<'h, H, S> {
    /// Group `i`, if there is one and it took part in the match.
    ///
    /// ```
    /// let size = regex_kiln::regex!(r"(?<count>\d+)(?<unit>k)?").captures("got 12").unwrap();
    /// assert_eq!((size.get(1).unwrap().as_str(), size.get(2)), ("12", None));
    /// ```
    #[inline]
    pub fn get(&self, i: usize) -> Option<Match<'h, H>> {
        if i < self.len() { Some(Match::new(self.haystack, bounds(self.slots.as_slice(), i)?)) } else { None }
    }

    /// The whole match.
    ///
    /// ```
    /// let size = regex_kiln::regex!(r"(?<count>\d+)(?<unit>k)?").captures("got 12").unwrap();
    /// assert_eq!(size.get_match().range(), 4..6);
    /// ```
    #[inline]
    pub fn get_match(&self) -> Match<'h, H> {
        Match::new(self.haystack, bounds(self.slots.as_slice(), 0).unwrap_or_default())
    }

    /// The group called `name`, if there is one and it took part in the match.
    ///
    /// ```
    /// let size = regex_kiln::regex!(r"(?<count>\d+)(?<unit>k)?").captures("got 12").unwrap();
    /// assert_eq!((size.name("count").unwrap().as_str(), size.name("unit")), ("12", None));
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h, H>> {
        let groups = self.layout.names.iter().filter(|named| named.0 == name).map(|named| named.1);
        Some(Match::new(self.haystack, taken_part(self.slots.as_slice(), groups)?))
    }

    /// The whole match and the `N` groups that took part in it.
    ///
    /// ```
    /// let (_, [key, value]) = regex_kiln::regex!(r"(\w+)=(\w+)").captures("a=1").unwrap().extract();
    /// assert_eq!((key, value), ("a", "1"));
    /// ```
    ///
    /// # Panics
    ///
    /// Unless every match of the pattern sets exactly `N` groups besides the whole match.
    pub fn extract<const N: usize>(&self) -> (&'h H, [&'h H; N]) {
        assert!(
            self.layout.static_len == Some(N + 1),
            "extract needs an array as long as the number of groups that every match sets"
        );
        let whole = self.get_match().text();
        let mut set = self.iter().skip(1).flatten();
        (whole, core::array::from_fn(|_| set.next().map_or(whole, |group| group.text())))
    }

    /// All groups in order, with `None` for those that did not take part.
    ///
    /// ```
    /// let size = regex_kiln::regex!(r"(?<count>\d+)(?<unit>k)?").captures("got 12").unwrap();
    /// assert!(size.iter().map(|group| group.is_some()).eq([true, true, false]));
    /// ```
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h, H> {
        let pairs = self.slots.as_slice().as_chunks().0;
        SubCaptureMatches { haystack: self.haystack, pairs: pairs.get(..self.len()).unwrap_or(pairs).iter() }
    }

    /// The number of groups in the pattern, the whole match included.
    ///
    /// ```
    /// let size = regex_kiln::regex!(r"(?<count>\d+)(?<unit>k)?").captures("got 12").unwrap();
    /// assert_eq!(size.len(), 3);
    /// ```
    #[inline]
    #[allow(clippy::len_without_is_empty)] // There is always the whole match.
    pub fn len(&self) -> usize {
        self.layout.len
    }
}

/// The text of a group. Panics if there is no such group or it did not take part.
impl<H: Haystack + ?Sized, S: Slots + ?Sized> Index<usize> for Captures<'_, H, S> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, i: usize) -> &H {
        let Some(group) = self.get(i) else { panic!("no group at this index took part in the match") };
        group.text()
    }
}

/// The text of a named group. Panics if there is no such group or it did not take part.
impl<H: Haystack + ?Sized, S: Slots + ?Sized> Index<&str> for Captures<'_, H, S> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &H {
        let Some(group) = self.name(name) else { panic!("no group named '{name}' took part in the match") };
        group.text()
    }
}

/// So that the methods of a trait for `Captures` work on those of any pattern.
impl<'h, H: Haystack + ?Sized, S: Slots + 'h> core::ops::Deref for Captures<'h, H, S> {
    type Target = Captures<'h, H>;

    fn deref(&self) -> &Self::Target {
        self
    }
}

impl<H: Haystack + ?Sized, S: Slots + Clone> Clone for Captures<'_, H, S> {
    fn clone(&self) -> Self {
        Captures { haystack: self.haystack, layout: self.layout, slots: self.slots.clone() }
    }
}

impl<H: Haystack + ?Sized, S: Slots + ?Sized> fmt::Debug for Captures<'_, H, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Captures({")?;
        for (i, (group, name)) in self.iter().zip(CaptureNames::new(self.layout)).enumerate() {
            write!(f, "{}{i}", if i == 0 { "" } else { ", " })?;
            if let Some(name) = name {
                write!(f, "/{name:?}")?;
            }
            match group {
                Some(group) => write!(f, ": {:?}/{:?}", group.range(), Quoted(group.text()))?,
                None => f.write_str(": None")?,
            }
        }
        f.write_str("})")
    }
}

/// The iterator of [`Captures::iter`].
#[derive(Debug)]
pub struct SubCaptureMatches<'c, 'h, H: Haystack + ?Sized = str> {
    haystack: &'h H,
    pairs: core::slice::Iter<'c, [usize; 2]>,
}

impl<H: Haystack + ?Sized> Clone for SubCaptureMatches<'_, '_, H> {
    fn clone(&self) -> Self {
        SubCaptureMatches { haystack: self.haystack, pairs: self.pairs.clone() }
    }
}

impl<'h, H: Haystack + ?Sized> Iterator for SubCaptureMatches<'_, 'h, H> {
    type Item = Option<Match<'h, H>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(bounds(self.pairs.next()?, 0).map(|bounds| Match::new(self.haystack, bounds)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.pairs.size_hint()
    }
}

impl<H: Haystack + ?Sized> ExactSizeIterator for SubCaptureMatches<'_, '_, H> {}
impl<H: Haystack + ?Sized> FusedIterator for SubCaptureMatches<'_, '_, H> {}

/// The iterator of [`Regex::capture_names`](crate::Regex::capture_names).
#[derive(Clone, Debug)]
pub struct CaptureNames<'r> {
    names: &'r [(&'r str, usize)],
    groups: Range<usize>,
}

impl CaptureNames<'static> {
    pub(crate) fn new(layout: &'static Layout) -> Self {
        CaptureNames { names: layout.names, groups: 0..layout.len }
    }
}

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    fn next(&mut self) -> Option<Self::Item> {
        let group = self.groups.next()?;
        Some(self.names.iter().find(|named| named.1 == group).map(|named| named.0))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.groups.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}
