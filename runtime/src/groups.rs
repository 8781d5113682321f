//! A pattern's groups, and where the bounds of a match's groups are kept.

use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::engine::input::Span;
use crate::engine::slots::UNSET;
use crate::haystack::Haystack;

/// A pattern's groups.
#[derive(Debug)]
pub struct Layout {
    /// The number of groups, the whole match included.
    pub len: usize,
    /// How many are set in a match, if that is always the same.
    pub static_len: Option<usize>,
    /// The named ones, in order.
    pub names: &'static [(&'static str, usize)],
}

/// Storage for the bounds of groups: the `S` of [`Captures`](crate::Captures). Only this crate implements it.
pub trait Slots: Storage {}

impl<S: Storage> Slots for S {}

pub trait Storage: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn as_slice(&self) -> &[usize];
}

impl<const N: usize> Storage for [usize; N] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_slice(&self) -> &[usize] {
        self
    }
}

impl Storage for &[usize] {
    fn as_slice(&self) -> &[usize] {
        self
    }
}

/// The slots of a concrete pattern.
pub trait Array: Slots + AsMut<[usize]> {
    const BLANK: Self;
}

impl<const N: usize> Array for [usize; N] {
    const BLANK: Self = [UNSET; N];
}

/// Where group `index` lies, if it is set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn bounds(slots: &[usize], index: usize) -> Option<Span> {
    match slots.as_chunks().0.get(index) {
        Some(&[start, end]) if end != UNSET => Some(Span { start, end }),
        _ => None,
    }
}

/// The text of group `index`, if it is set.
#[cfg_attr(not(debug_assertions), inline(always))]
fn group<'h, H: Haystack + ?Sized>(hay: &'h H, slots: &[usize], index: usize) -> Option<&'h H> {
    bounds(slots, index).map(|span| hay.part(span.start, span.end))
}

/// Of some groups that share a name, the one that is set. In a loop several can be, and then the last is a hidden one that
/// stands for whichever took part last.
#[inline]
pub(crate) fn taken_part(slots: &[usize], groups: impl DoubleEndedIterator<Item = usize>) -> Option<Span> {
    groups.rev().find_map(|index| bounds(slots, index))
}

/// Its text.
#[inline]
pub fn text_of<'h, H: Haystack + ?Sized>(hay: &'h H, slots: &[usize], groups: &[usize]) -> Option<&'h H> {
    span_of(slots, groups).map(|span| hay.part(span.start, span.end))
}

/// The bounds of whichever of `groups` took part.
#[inline(always)]
pub(crate) fn span_of(slots: &[usize], groups: &[usize]) -> Option<Span> {
    if let [only] = groups { bounds(slots, *only) } else { taken_part(slots, groups.iter().copied()) }
}

/// The struct of a pattern's named groups.
pub trait FromSlots<'h, H: ?Sized> {
    /// From the slots of a match.
    fn from_slots(hay: &'h H, slots: &[usize]) -> Self;
}

impl<H: ?Sized> FromSlots<'_, H> for () {
    fn from_slots(_: &H, _: &[usize]) {}
}

/// What a group is in a tuple: its text, in an `Option` if it can be unset.
pub trait Part<'h, H: ?Sized> {
    fn of(text: Option<&'h H>, hay: &'h H) -> Self;
}

impl<'h, H: Haystack + ?Sized> Part<'h, H> for &'h H {
    fn of(text: Option<&'h H>, hay: &'h H) -> Self {
        text.unwrap_or_else(|| hay.part(0, 0))
    }
}

impl<'h, H: ?Sized> Part<'h, H> for Option<&'h H> {
    fn of(text: Option<&'h H>, _: &'h H) -> Self {
        text
    }
}

/// The whole match and each group.
#[diagnostic::on_unimplemented(
    message = "`tuple` takes a pattern with at most 15 groups",
    label = "this pattern has more",
    note = "name the groups and call `groups`, or write `(?:…)` for those that are not needed"
)]
pub trait Tuple<'h, H: ?Sized> {
    fn from_slots(hay: &'h H, slots: &[usize]) -> Self;
}

macro_rules! tuples {
    ([$($done:ident $index:literal)*]) => {};
    ([$($done:ident $index:literal)*] $next:ident $own:literal $($rest:tt)*) => {
        #[diagnostic::do_not_recommend]
        impl<'h, H: Haystack + ?Sized, $($done: Part<'h, H>,)* $next: Part<'h, H>> Tuple<'h, H> for ($($done,)* $next,) {
            #[inline]
            fn from_slots(hay: &'h H, slots: &[usize]) -> Self {
                ($($done::of(group(hay, slots, $index), hay),)* $next::of(group(hay, slots, $own), hay),)
            }
        }
        tuples!([$($done $index)* $next $own] $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 I 7 J 8 K 9 L 10 M 11 N 12 O 13 P 14 Q 15);
