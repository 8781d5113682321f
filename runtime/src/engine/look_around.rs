//! Look-around assertions, for NFAs and bytecode.
//!
//! An NFA has no states for what `\b` or `(?<=ab)` reads. It has one state that names the assertion, and the
//! `LookMatcher` tests that against the text.

use super::assert::{
    crlf_end, crlf_start, line_end, line_start, separated_end, separated_start, word_ascii_small, word_unicode_small,
};
use super::budget::Work;
use super::char_sets::CharSets;
use super::input::Input;
use crate::table::format::look;
use crate::text::{is_inside_char, peek};

/// Generated code that tests look-around number `n` at an offset, and writes the groups inside it.
pub type Looks = fn(usize, &[u8], usize, &mut [usize], &mut Work) -> bool;

/// An assertion, as `format::look` describes it.
#[derive(Clone, Copy)]
pub struct LookAround {
    pub(crate) kind: usize,
    pub(crate) operand: usize,
}

/// What tests the assertions of one pattern.
pub struct LookMatcher {
    /// For look-arounds of one set, and word assertions.
    pub sets: &'static CharSets,
    /// For other look-arounds.
    pub looks: Option<Looks>,
    /// [`test_look`] for the kinds that come up.
    pub test: fn(&LookMatcher, LookAround, &Input, usize, &mut [usize]) -> bool,
}

impl LookMatcher {
    /// Whether the look-around assertion holds at `at`. A look-around writes its groups to `slots`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn holds(&self, look: LookAround, input: &Input, at: usize, slots: &mut [usize]) -> bool {
        (self.test)(self, look, input, at, slots)
    }
}

/// Tests an assertion. Only the code for `KINDS`, made of `format::look::bit`s, is linked.
pub fn test_look<const KINDS: u16>(
    look_matcher: &LookMatcher,
    look: LookAround,
    input: &Input,
    at: usize,
    slots: &mut [usize],
) -> bool {
    let (LookAround { kind, operand }, hay, sets) = (look, input.hay, look_matcher.sets);
    let has = |kind| KINDS & look::bit(kind) != 0;
    match kind {
        look::TEXT_START => at == 0,
        look::TEXT_END => at == hay.len(),
        look::ORIGIN if has(look::ORIGIN) => at == input.origin,
        look::LINE_START if has(look::LINE_START) => match operand {
            0 => line_start(hay, at),
            1 => crlf_start(hay, at),
            _ => separated_start(hay, at),
        },
        look::LINE_END if has(look::LINE_END) => match operand {
            0 => line_end(hay, at),
            1 => crlf_end(hay, at),
            _ => separated_end(hay, at),
        },
        look::CHAR_BOUNDARY => !is_inside_char(hay, at),
        look::AHEAD..look::BEHIND if has(look::AHEAD) || has(look::AHEAD + 1) => {
            sets.one(operand, hay, at).is_some() == (kind == look::AHEAD)
        }
        look::BEHIND..look::CODE if has(look::BEHIND) || has(look::BEHIND + 1) => {
            sets.ends_at(operand, hay, at) == (kind == look::BEHIND)
        }
        look::CODE if has(look::CODE) => {
            look_matcher.looks.is_some_and(|looks| looks(operand, hay, at, slots, &mut Work::new(input.origin, None)))
        }
        look::WORD_ASCII if has(look::WORD_ASCII) => word_ascii_small(hay, at, operand as u16),
        _ if !has(look::WORD_UNICODE) => false,
        _ if peek(hay, at.wrapping_sub(1)) | peek(hay, at) < 0x80 => word_ascii_small(hay, at, kind as u16),
        _ => sets.tables.get(operand).is_some_and(|word| word_unicode_small(hay, at, kind as u16, word)),
    }
}
