//! What differs between searching `str` and `[u8]`.

use core::fmt;

use crate::text::{round_up, up_to};

/// The two kinds of text: `str` and `[u8]`. It cannot be implemented outside this crate.
pub trait Haystack: Text {}

impl Haystack for str {}
impl Haystack for [u8] {}

pub trait Text: PartialEq + Eq + Send + Sync + 'static {
    /// What `Debug` calls it.
    const NAME: &'static str;

    fn raw(&self) -> &[u8];

    /// The part between two bounds that a search gave. Indexing would link its panic's formatting.
    fn part(&self, start: usize, end: usize) -> &Self;

    /// The first offset at or after `at` where a match may begin.
    fn boundary_from(&self, at: usize) -> usize;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl Text for str {
    const NAME: &'static str = "string";

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn raw(&self) -> &[u8] {
        self.as_bytes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, start: usize, end: usize) -> &str {
        self.get(start..end).unwrap_or_default()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn boundary_from(&self, at: usize) -> usize {
        if at == 0 { 0 } else { round_up(self.as_bytes(), at) }
    }

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl Text for [u8] {
    const NAME: &'static str = "bytes";

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn raw(&self) -> &[u8] {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, start: usize, end: usize) -> &[u8] {
        let before = up_to(self, end);
        before.split_at_checked(start).map_or(before, |halves| halves.1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn boundary_from(&self, at: usize) -> usize {
        at
    }

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for chunk in self.utf8_chunks() {
            write!(f, "{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())?;
        }
        f.write_str("\"")
    }
}

/// Where a search from `start` really begins. One past the end, as after `at = m.end() + 1`, there is no offset.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub(crate) fn first_start<H: Haystack + ?Sized>(haystack: &H, start: usize) -> Option<usize> {
    let len = haystack.raw().len();
    assert!(start <= len.saturating_add(1), "the start offset is past the end of the haystack");
    (start <= len).then(|| haystack.boundary_from(start))
}

/// The text of `regex_match!`, with the coercions that an argument gets.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn str_of(text: &str) -> &str {
    text
}
