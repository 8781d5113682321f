//! The interpreter of a tagged DFA's table. `format::dfa` lists the instructions, and the compiler's `automata::dfa` explains
//! the automaton.
//!
//! `(\d+)x` is: a `RANGE` of digits; `SAVE 2`; a `ROW` in which a digit leads back to it and `x` leads on; `SAVE 3`; `ANY`;
//! `ACCEPT`; `STOP`.
//!
//! All tables share this code. The flags of a `Dfa` are constants, so the optimiser drops the parts that no table of a
//! program needs.

use super::alphabet::NonAsciiClasses;
use super::budget::NO;
use super::slots::{UNSET, get, set};
use super::text::{byte_at, peek, up_to};
use crate::table::format::dfa::{ACCEPT, ANY, DENSE, END, FROM_OFFSET, JUMP, MOVE, RANGE, ROW, SAVE, STOP};

/// In place of a state: the attempt is over.
pub(crate) const STOPPED: usize = 0;

/// One automaton.
pub struct Dfa {
    /// The instructions.
    pub table: &'static [u8],
    /// The first state at the start of the text, and with no `context` anywhere.
    pub start: u16,
    /// Unless it is zero, a row that gives the first state for the symbol before the attempt.
    pub context: u16,
    /// Whether targets have two bytes.
    pub is_wide: bool,
    /// Whether the table has `DENSE`.
    pub has_dense_rows: bool,
    /// Whether it has `SAVE` or `MOVE`.
    pub has_saves: bool,
    /// Whether it has `MOVE`.
    pub has_moves: bool,
    /// Whether a first state accepts whatever comes next.
    pub can_be_empty: bool,
    /// Present if it reads whole characters.
    pub non_ascii: Option<&'static NonAsciiClasses>,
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

/// Where an edge leads.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub state: usize,
    pub accepts: bool,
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
        self.exit(self.context.into(), symbol.into())
    }

    /// A whole attempt at `at`. The registers arrive unset. After a match the first of them are its slots.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt(&self, hay: &[u8], at: usize, registers: &mut [usize]) -> Reading {
        let mut reading = Reading::new(self.start(hay, at), at);
        self.read(hay, usize::MAX, &mut reading, registers);
        reading
    }

    /// The rule that matches at the start of the text. Its slots are then the first of the registers.
    #[inline]
    pub fn first_rule(&self, hay: &[u8], registers: &mut [usize]) -> Option<usize> {
        super::slots::unset(registers);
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

    /// The target that starts `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn target(&self, bytes: &[u8]) -> usize {
        match bytes {
            [low, high, ..] if self.is_wide => u16::from_le_bytes([*low, *high]) as usize,
            [only, ..] if !self.is_wide => *only as usize,
            _ => STOPPED,
        }
    }

    /// Where `symbol` leads from `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn exit(&self, state: usize, symbol: usize) -> usize {
        let [code, rest @ ..] = from(self.table, state) else { return STOPPED };
        let (code, mut rest, width) = (*code, rest, 1 + self.is_wide as usize);
        if code < ROW {
            return if symbol == code as usize { state + 1 } else { STOPPED };
        }
        if code < DENSE {
            let mut ranges = code - ROW;
            while let (1.., Some(([low, span, target @ ..], later))) = (ranges, rest.split_at_checked(2 + width)) {
                if symbol.wrapping_sub(*low as usize) <= *span as usize {
                    return self.target(target);
                }
                (ranges, rest) = (ranges - 1, later);
            }
            return self.target(rest);
        }
        let (RANGE | DENSE, [low, span, targets @ ..]) = (code, rest) else { return state + 1 };
        let (index, span) = (symbol.wrapping_sub(*low as usize), *span as usize);
        match code {
            DENSE if self.has_dense_rows => {
                self.target(from(targets, width * if index <= span { index } else { span + 1 }))
            }
            _ if index <= span => state + 3,
            _ => STOPPED,
        }
    }

    /// Reads on until the attempt stops, or has come to `limit`. Above the length of the text, that lets it read the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read(&self, hay: &[u8], limit: usize, reading: &mut Reading, registers: &mut [usize]) {
        let _from = reading.at;
        self.interpret(hay, limit, reading, registers);
        crate::steps::step!(1 + reading.at - _from);
    }

    #[inline]
    const fn interpret(&self, hay: &[u8], limit: usize, reading: &mut Reading, registers: &mut [usize]) {
        let (table, text) = (self.table, up_to(hay, limit));
        // `at` is where the last symbol stood, and `next` where the next one does.
        let (mut state, mut at, mut next) = (reading.state, reading.at, reading.at);
        loop {
            let code = if state < table.len() { table[state] } else { STOP };
            if code < SAVE {
                at = next;
                let symbol = if at < text.len() {
                    let symbol;
                    (symbol, next) = match (text[at], self.non_ascii) {
                        (0x80.., Some(classes)) => classes.after(hay, at),
                        (byte, _) => (byte, at + 1),
                    };
                    symbol as usize
                } else if at < limit {
                    END
                } else {
                    break;
                };
                state = self.exit(state, symbol);
            } else if code < ACCEPT && self.has_saves {
                set(registers, (code - SAVE) as usize, at);
                state += 1;
            } else if code < MOVE {
                let low = byte_at(table, state + 1);
                (reading.rule, reading.end) = (u16::from_le_bytes([low, code.wrapping_sub(ACCEPT)]) as usize, at);
                state += 2;
            } else if code == JUMP {
                state = self.target(from(table, state + 1));
            } else if let (MOVE, true, [_, to, source, ..]) = (code, self.has_moves, from(table, state)) {
                let value = if *source == FROM_OFFSET { at } else { get(registers, *source as usize) };
                set(registers, *to as usize, value);
                state += 3;
            } else {
                state = STOPPED;
                break;
            }
        }
        (reading.state, reading.at) = (state, at);
    }

    /// `start`, for a DFA that reads bytes and whose caller also needs `step`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_state(&self, hay: &[u8], at: usize) -> usize {
        if self.context == 0 || at == 0 {
            self.start.into()
        } else {
            self.step(self.context.into(), peek(hay, at - 1).into()).state
        }
    }

    /// Takes one edge, with no registers.
    #[inline]
    pub(crate) fn step(&self, state: usize, symbol: usize) -> Step {
        crate::steps::step!();
        let mut step = Step { state: self.exit(state, symbol), accepts: false };
        loop {
            step.state = match self.table.get(step.state).copied().unwrap_or(STOP) {
                ..SAVE => return step,
                SAVE..ACCEPT => step.state + 1,
                ACCEPT..MOVE => {
                    step.accepts = true;
                    step.state + 2
                }
                MOVE if self.has_moves => step.state + 3,
                JUMP => self.target(from(self.table, step.state + 1)),
                _ => return Step { state: STOPPED, ..step },
            };
        }
    }

    /// Whether `state` accepts and stops whatever comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_final(&self, state: usize) -> bool {
        self.table.get(state) == Some(&ANY)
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

#[cfg_attr(not(debug_assertions), inline(always))]
const fn from(bytes: &[u8], start: usize) -> &[u8] {
    match bytes.split_at_checked(start) {
        Some((_, rest)) => rest,
        None => &[],
    }
}
