//! The sets and the questions of automata.

use super::assert::{
    crlf_end, crlf_start, line_end, line_start, separated_end, separated_start, word_ascii_small, word_unicode_small,
};
use super::input::Input;
use super::text::{decode, decode_before, decode_wide, is_inside_char, peek};
use super::work::Work;
use crate::table::format::{question, set};
use crate::table::{bit, entry};
use crate::unicode::{Table, rank};

/// Generated code that tests look-around number `n` at a place, and writes the groups inside it.
pub type Looks = fn(usize, &[u8], usize, &mut [usize], &mut Work) -> bool;

/// What an automaton reads in one step: a byte, or above 255, that much more than a wide character.
#[derive(Clone, Copy)]
pub(crate) struct Symbol(pub u32);

impl Symbol {
    /// What stands at `at`, and its end. An invalid character is a byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(hay: &[u8], at: usize, whole_chars: bool) -> Option<(Symbol, usize)> {
        let byte = *hay.get(at)?;
        let wide = if whole_chars && byte >= 0x80 { decode(hay, at) } else { None };
        Some(wide.map_or((Symbol(byte.into()), at + 1), |(char, end)| (Symbol(char + 256), end)))
    }
}

/// The sets that some automata name by number.
pub struct Sets {
    /// A record for each.
    pub records: &'static [u8],
    /// The bounds of those that have few.
    pub bounds: &'static [u8],
    /// The tables of the others.
    pub tables: &'static [&'static Table],
}

impl Sets {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn record(&self, set: usize) -> &'static [u8; set::LEN] {
        debug_assert!(set < self.records.len() / set::LEN, "there is no such set");
        self.records.as_chunks().0.get(set).unwrap_or(&[0; set::LEN])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has(&self, set: usize, Symbol(symbol): Symbol) -> bool {
        match symbol.checked_sub(256) {
            None => bit(self.record(set), symbol as usize),
            Some(char) => self.has_wide(set, char),
        }
    }

    /// The table of a set's wide characters, and whether they are what it leaves out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wide(&self, set: usize) -> (Table, bool) {
        let record = self.record(set);
        match entry(record, set::TABLE)
            .checked_sub(1)
            .and_then(|table| Some((self.tables.get(table / 2)?, table % 2 == 1)))
        {
            Some((table, negated)) => (Table { ..**table }, negated),
            None => {
                let bounds = self.bounds.get(3 * entry(record, set::FIRST_BOUND)..).unwrap_or_default();
                (Table { bitmap: &[], bounds: bounds.get(..3 * entry(record, set::BOUNDS)).unwrap_or_default() }, false)
            }
        }
    }

    fn has_wide(&self, set: usize, char: u32) -> bool {
        let (table, negated) = self.wide(set);
        table.has(char) != negated
    }

    /// Whether a set has a wide character in `low..=high`.
    pub(crate) fn meets(&self, set: usize, low: u32, high: u32) -> bool {
        let bounds = self.wide(set).0.bounds;
        self.has_wide(set, low) || rank(bounds, low) != rank(bounds, high)
    }

    /// The end of one member at `at`. A set has raw bytes or wide characters, never both.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn one(&self, set: usize, hay: &[u8], at: usize) -> Option<usize> {
        let byte = *hay.get(at)?;
        if bit(self.record(set), byte.into()) {
            return Some(at + 1);
        }
        if byte < 0x80 { None } else { self.one_wide(set, hay, at) }
    }

    fn one_wide(&self, set: usize, hay: &[u8], at: usize) -> Option<usize> {
        decode_wide(hay, at).filter(|&(char, _)| self.has_wide(set, char)).map(|(_, end)| end)
    }

    fn ends_at(&self, set: usize, hay: &[u8], at: usize) -> bool {
        let last = peek(hay, at.wrapping_sub(1));
        let wide = || last >= 0x80 && decode_before(hay, at).is_some_and(|(char, _)| self.has_wide(set, char));
        at > 0 && (bit(self.record(set), last.into()) || wide())
    }
}

/// A test of one place.
#[derive(Clone, Copy)]
pub struct Question {
    pub(crate) kind: usize,
    pub(crate) operand: usize,
}

/// What answers an automaton's questions.
pub struct Answers {
    /// For look-arounds of one set, and word assertions.
    pub sets: &'static Sets,
    /// For other look-arounds.
    pub looks: Option<Looks>,
    /// [`ask`] for the kinds that come up.
    pub ask: fn(&Answers, Question, &Input, usize, &mut [usize]) -> bool,
}

impl Answers {
    /// Whether the question holds at `at`. A look-around writes its groups to `slots`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ask(&self, question: Question, input: &Input, at: usize, slots: &mut [usize]) -> bool {
        (self.ask)(self, question, input, at, slots)
    }
}

/// Answers a question. Only the code for `KINDS`, made of `format::question::bit`s, is linked.
pub fn ask<const KINDS: u16>(
    answers: &Answers,
    question: Question,
    input: &Input,
    at: usize,
    slots: &mut [usize],
) -> bool {
    let (Question { kind, operand }, hay, sets) = (question, input.hay, answers.sets);
    let has = |kind| KINDS & question::bit(kind) != 0;
    match kind {
        question::TEXT_START => at == 0,
        question::TEXT_END => at == hay.len(),
        question::ORIGIN if has(question::ORIGIN) => at == input.origin,
        question::LINE_START if has(question::LINE_START) => match operand {
            0 => line_start(hay, at),
            1 => crlf_start(hay, at),
            _ => separated_start(hay, at),
        },
        question::LINE_END if has(question::LINE_END) => match operand {
            0 => line_end(hay, at),
            1 => crlf_end(hay, at),
            _ => separated_end(hay, at),
        },
        question::CHAR_BOUNDARY => !is_inside_char(hay, at),
        question::AHEAD..question::BEHIND if has(question::AHEAD) || has(question::AHEAD + 1) => {
            sets.one(operand, hay, at).is_some() == (kind == question::AHEAD)
        }
        question::BEHIND..question::CODE if has(question::BEHIND) || has(question::BEHIND + 1) => {
            sets.ends_at(operand, hay, at) == (kind == question::BEHIND)
        }
        question::CODE if has(question::CODE) => {
            answers.looks.is_some_and(|looks| looks(operand, hay, at, slots, &mut Work::new(input.origin, None)))
        }
        question::WORD_ASCII if has(question::WORD_ASCII) => word_ascii_small(hay, at, operand as u16),
        _ if !has(question::WORD_UNICODE) => false,
        _ if peek(hay, at.wrapping_sub(1)) | peek(hay, at) < 0x80 => word_ascii_small(hay, at, kind as u16),
        _ => sets.tables.get(operand).is_some_and(|word| word_unicode_small(hay, at, kind as u16, word)),
    }
}
