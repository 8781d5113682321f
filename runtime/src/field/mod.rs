//! From the text of a group to a field of a derive.
//!
//! | file | job |
//! |---|---|
//! | `by_type` | chooses the conversion for a type, which a macro cannot see through an alias |
//! | `failure` | what a failure is reported as |
//! | `list` | the items of a repeat or of `split` |
//! | `number` | integers |
//! | `words` | digits to a value, eight at a time |

pub(crate) mod by_type;
pub(crate) mod failure;
pub(crate) mod list;
pub(crate) mod number;
mod words;

use self::failure::Failure;
use crate::engine::input::Span;
use crate::engine::slots::get;
use crate::groups::span_of;
use crate::haystack::Haystack;
use crate::text::{after_literal, peek};

/// How a field is read, and what the compiler has proved of its group. It is a constant, so a false flag links no code.
#[derive(Clone, Copy)]
pub struct Field {
    /// `optimize = size`.
    pub is_small: bool,
    /// Whether the text can have other bytes than ASCII.
    pub may_be_unicode: bool,
    /// Whether it can have a `+` or a `-`.
    pub may_have_sign: bool,
    /// Whether it can have nothing but ASCII digits of the radix.
    pub has_only_digits: bool,
    /// Whether the group spells out a prefix such as `0x`, or with `decimals` an exponent.
    pub has_letter: bool,
    /// Whether it is always `0` or `1`, which a `bool` then takes.
    pub is_bit: bool,
    /// Its fewest characters.
    pub fewest: usize,
    /// Its most.
    pub most: usize,
    /// The option.
    pub decimals: Option<u8>,
}

/// A part of the text that is being parsed.
pub struct Site<'h, H: ?Sized> {
    text: &'h H,
    span: Span,
}

impl<H: ?Sized> Clone for Site<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for Site<'_, H> {}

impl<'h, H: Haystack + ?Sized> Site<'h, H> {
    /// That of whichever of `groups` took part in a match.
    #[inline(always)]
    pub fn of(text: &'h H, slots: &[usize], groups: &[usize]) -> Option<Self> {
        Some(Site { text, span: span_of(slots, groups)? })
    }

    /// The same, where one is sure to have.
    #[inline(always)]
    pub fn certain(text: &'h H, slots: &[usize], groups: &[usize]) -> Self {
        match *groups {
            [only] => Site { text, span: Span { start: get(slots, only << 1), end: get(slots, only << 1 | 1) } },
            _ => Site { text, span: span_of(slots, groups).unwrap_or_default() },
        }
    }

    /// Its text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn part(self, field: Field) -> &'h H {
        #[inline(never)]
        fn shared<H: Haystack + ?Sized>(text: &H, start: usize, end: usize) -> &H {
            text.part(start, end)
        }
        let Span { start, end } = self.span;
        if field.is_small { shared(self.text, start, end) } else { self.text.part(start, end) }
    }

    /// Whether its text is `other`.
    #[inline(always)]
    pub fn is(self, other: &str) -> bool {
        let (hay, Span { start, end }) = (self.text.raw(), self.span);
        end.wrapping_sub(start) == other.len()
            && match *other.as_bytes() {
                [] => true,
                [only] => peek(hay, start) == only,
                _ => after_literal(start, &{ hay }, other.as_bytes()) == end,
            }
    }

    /// Its text as a `V`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn view<V: View<'h, H>, E: Failure>(self, field: Field) -> Result<V, E> {
        V::view(self.part(field), field).ok_or_else(|| E::invalid(self.text.raw(), self.span, &"it is not UTF-8"))
    }
}

/// What the text of a group can be seen as: itself, and bytes also as a `str` if they are UTF-8.
#[diagnostic::on_unimplemented(
    message = "a group of a `{H}` cannot be borrowed as `{Self}`",
    note = "a field can borrow a `&str`, and with `#[regex(bytes)]` also a `&[u8]`"
)]
pub trait View<'h, H: ?Sized>: Sized {
    /// The text as this type.
    fn view(text: &'h H, field: Field) -> Option<Self>;
}

impl<'v, 'h: 'v, H: ?Sized> View<'h, H> for &'v H {
    #[inline]
    fn view(text: &'h H, _: Field) -> Option<Self> {
        Some(text)
    }
}

impl<'v, 'h: 'v> View<'h, [u8]> for &'v str {
    #[inline(always)]
    fn view(text: &'h [u8], field: Field) -> Option<Self> {
        if field.may_be_unicode { core::str::from_utf8(text).ok() } else { ascii(text) }
    }
}

/// `from_utf8` would link 600 bytes.
#[inline]
#[allow(unsafe_code)]
fn ascii(text: &[u8]) -> Option<&str> {
    // SAFETY: every byte has just been found to be ASCII, which is UTF-8.
    text.iter().all(u8::is_ascii).then(|| unsafe { core::str::from_utf8_unchecked(text) })
}

/// Calls the user's function. The argument's type is then known, so a closure need not spell it out.
#[inline(always)]
pub fn parse_with<A, T, E>(text: A, parse: impl FnOnce(A) -> Result<T, E>) -> Result<T, E> {
    parse(text)
}

/// The bytes of a text.
#[inline(always)]
pub fn bytes_of<H: Haystack + ?Sized>(text: &H) -> &[u8] {
    text.raw()
}
