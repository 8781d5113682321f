//! The interpreter of a tagged DFA's table. `format::dfa` describes the table, and the compiler's `automata::dfa` the automaton.
//!
//! Tables of one layout share a copy of this code, which has only the parts that the layout needs.

use super::alphabet::NonAsciiClasses;
use super::budget::NO;
use super::slots::{UNSET, get, set};
use crate::table::format::dfa::{ACCEPT, ACCEPT_HIGH, ADVANCE, DEFAULT, END, FROM_OFFSET, MOST_SAVED, STOP};
use crate::text::{byte_at, peek, up_to};

/// In place of a state: the attempt is over.
pub(crate) const STOPPED: usize = STOP;

/// One automaton.
pub struct Dfa {
    /// The actions, and then the rows.
    pub entries: &'static [u8],
    /// The class of each symbol from `lowest` on, and last that of all others.
    pub classes: &'static [u8],
    /// See `classes`.
    pub lowest: u8,
    /// The entries before this are actions.
    pub first_state: u16,
    /// The first state at the start of the text, and with no `context` anywhere.
    pub start: u16,
    /// Unless it is zero, a row that gives the first state for the symbol before the attempt.
    pub context: u16,
    /// Whether targets have two bytes.
    pub is_wide: bool,
    /// Whether the table has `MOVE` or `ACCEPT_HIGH`.
    pub has_operands: bool,
    /// Whether it writes to registers.
    pub has_saves: bool,
    /// Present if it reads whole characters.
    pub non_ascii: Option<&'static NonAsciiClasses>,
    /// The function `interpreter`, for its layout.
    pub interpreter: fn(&Dfa, &[u8], usize, &mut Reading, &mut [usize]),
}

/// `Dfa::read`. A `PLAIN` table reads bytes, and its actions have no operands.
#[inline]
pub fn interpreter<const WIDE: bool, const PLAIN: bool>(
    dfa: &Dfa,
    hay: &[u8],
    limit: usize,
    reading: &mut Reading,
    registers: &mut [usize],
) {
    let (has_operands, non_ascii) = if PLAIN { (false, None) } else { (dfa.has_operands, dfa.non_ascii) };
    Dfa { is_wide: WIDE, has_operands, non_ascii, ..*dfa }.interpret(hay, limit, reading, registers);
}

#[derive(Clone, Copy)]
struct Entry {
    code: u8,
    target: usize,
}

/// How far an attempt has come.
#[derive(Clone, Copy)]
pub struct Reading {
    pub(crate) state: usize,
    /// The offset of the next symbol, or once it has stopped, of the symbol that stopped it.
    pub(crate) at: usize,
    /// The rule of its last match.
    pub rule: usize,
    /// The end of that, or `NO`.
    pub end: usize,
}

impl Reading {
    /// In `state` at `at`, with no match yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn new(state: usize, at: usize) -> Reading {
        Reading { state, at, rule: 0, end: NO }
    }
}

impl Dfa {
    /// The first state of an attempt at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn start(&self, hay: &[u8], at: usize) -> usize {
        if self.context == 0 || at == 0 {
            return self.start.into();
        }
        let symbol = match (peek(hay, at - 1), self.non_ascii) {
            (0x80.., Some(classes)) => classes.before(hay, at),
            (byte, _) => byte,
        };
        self.edge(self.context.into(), self.class(symbol))
    }

    /// A whole attempt at `at`. The registers arrive unset. After a match the first of them are its slots.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt(&self, hay: &[u8], at: usize, registers: &mut [usize]) -> Reading {
        let mut reading = Reading::new(self.start(hay, at), at);
        self.read(hay, usize::MAX, &mut reading, registers);
        reading
    }

    /// The rule that matches at the start of the text. The registers arrive unset, and the first of them are then its slots.
    #[inline]
    pub fn first_rule(&self, hay: &[u8], registers: &mut [usize]) -> Option<usize> {
        let reading = self.attempt(hay, 0, registers);
        set(registers, 0, 0);
        set(registers, 1, reading.end);
        (reading.end != NO).then_some(reading.rule)
    }

    /// Whether an attempt at the start of the text accepts.
    #[inline]
    pub(crate) const fn accepts(&self, hay: &[u8]) -> Reading {
        let mut reading = Reading::new(self.start as usize, 0);
        self.interpret(hay, usize::MAX, &mut reading, &mut []);
        reading
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn entry(&self, index: usize) -> Option<Entry> {
        let (narrow, wide) = (self.entries.as_chunks::<2>().0, self.entries.as_chunks::<3>().0);
        if self.is_wide && index < wide.len() {
            Some(Entry { code: wide[index][0], target: u16::from_le_bytes([wide[index][1], wide[index][2]]) as usize })
        } else if !self.is_wide && index < narrow.len() {
            Some(Entry { code: narrow[index][0], target: narrow[index][1] as usize })
        } else {
            None
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn class(&self, symbol: u8) -> u8 {
        let (index, last) =
            ((symbol as usize).wrapping_sub(self.lowest as usize), self.classes.len().saturating_sub(1));
        byte_at(self.classes, if index < last { index } else { last })
    }

    /// The target of the edge of `state` for `class`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn edge(&self, state: usize, class: u8) -> usize {
        match self.entry(state.wrapping_add(class as usize)) {
            Some(Entry { code, target }) if code == class => target,
            _ => match self.entry(state) {
                Some(Entry { code: DEFAULT, target }) => target,
                _ => STOP,
            },
        }
    }

    /// Reads on until the attempt stops, or has come to `limit`. Above the length of the text, that lets it read the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read(&self, hay: &[u8], limit: usize, reading: &mut Reading, registers: &mut [usize]) {
        let _from = reading.at;
        (self.interpreter)(self, hay, limit, reading, registers);
        crate::steps::step!(1 + reading.at - _from);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn interpret(&self, hay: &[u8], limit: usize, reading: &mut Reading, registers: &mut [usize]) {
        let (text, mut own, mut next) = (up_to(hay, limit), *reading, reading.at);
        'attempt: while self.act(&mut own, next, registers) {
            // Most edges have no action, and they stay in this loop.
            let (mut state, mut at) = (own.state, next);
            loop {
                let class = if at < text.len() {
                    let (symbol, after) = match self.non_ascii {
                        Some(classes) if text[at] >= 0x80 => classes.after(hay, at),
                        _ => (text[at], at + 1),
                    };
                    next = after;
                    self.class(symbol)
                } else if limit <= hay.len() {
                    (own.state, own.at) = (state, at);
                    break 'attempt;
                } else {
                    END
                };
                state = self.edge(state, class);
                if state < self.first_state as usize {
                    break;
                }
                at = next;
            }
            (own.state, own.at) = (state, at);
        }
        *reading = own;
    }

    /// Runs any actions that stand in place of the reading's state, and says whether the attempt goes on. The symbol ends at `next`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn act(&self, reading: &mut Reading, next: usize, registers: &mut [usize]) -> bool {
        while reading.state < self.first_state as usize {
            let (false, Some(Entry { code, target }), at) =
                (reading.state == STOP, self.entry(reading.state), reading.at)
            else {
                return false;
            };
            if code < MOST_SAVED && self.has_saves {
                set(registers, code as usize, at);
            } else if code == ADVANCE {
                reading.at = next;
            } else if code < ADVANCE || !self.has_operands {
                (reading.rule, reading.end) = (code.wrapping_sub(ACCEPT) as usize, at);
            } else if let Some(Entry { code: first, target: second }) = self.entry(reading.state + 1) {
                match code {
                    ACCEPT_HIGH => (reading.rule, reading.end) = ((first as usize) << 8 | second, at),
                    _ if second == FROM_OFFSET as usize => set(registers, first as usize, at),
                    _ => set(registers, first as usize, get(registers, second)),
                }
            }
            reading.state = target;
        }
        true
    }

    /// Whether `state` is none, but actions that end with a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_final(&self, state: usize) -> bool {
        state != STOP && state < self.first_state.into()
    }

    /// One attempt as generated code makes it: the end of the match with its groups in `slots`, or `NO`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end<const REGISTERS: usize>(&self, hay: &[u8], at: usize, slots: &mut [usize]) -> usize {
        with_registers::<REGISTERS>(slots, |registers| self.attempt(hay, at, registers).end)
    }
}

/// Copies the first `SLOTS` registers of a DFA that is printed as code.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn keep_slots<const SLOTS: usize, const REGISTERS: usize>(slots: &mut [usize], registers: &[usize; REGISTERS]) {
    if let (Some(slots), Some(values)) = (slots.first_chunk_mut::<SLOTS>(), registers.first_chunk()) {
        *slots = *values;
    }
}

/// Lends `attempt` its registers, and after a match copies the first of them to `slots`. It gives the end, or `NO`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn with_registers<const REGISTERS: usize>(
    slots: &mut [usize],
    attempt: impl FnOnce(&mut [usize]) -> usize,
) -> usize {
    if slots.is_empty() {
        return attempt(&mut []);
    }
    let mut registers = [UNSET; REGISTERS];
    let end = attempt(&mut registers);
    if end != NO {
        slots.iter_mut().zip(registers).for_each(|(slot, value)| *slot = value);
    }
    end
}
