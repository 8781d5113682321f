//! A backtracker that runs a table, for the rules of a large set: a table costs far less to build than code.

use super::cursor::Cursor;
use super::input::{Input, Outcome};
use super::search::{Interpret, Searcher};
use super::sets::{Answers, Question};
use super::slots::{UNSET, get, set};
use super::stack::Ring;
use super::text::{back_chars, is_inside_char, peek, round_up};
use super::work::{NO, OUT_OF_STACK, OUT_OF_STEPS, Work};
use crate::table::format::row::{self, ANY, LEADS, NEGATED, WIDE};
use crate::table::{bit, entry};
use crate::vector::Filter;

/// In a frame, in place of a row: put a slot back.
const UNDO: usize = usize::MAX;

type Frames = Ring<32>;

/// One pattern's rows, and where its parts begin. The compiler's `plan::Table` describes them.
#[allow(missing_docs)]
pub struct Rows {
    pub table: &'static [u8],
    pub answers: &'static Answers,
    /// The pattern's first row. If that is not zero, row zero is the lead-in.
    pub start: u16,
    pub filter: Option<&'static Filter>,
    /// The rows of the head's stretches and of the tail, or zero if the filter is for the start.
    pub head: u16,
    pub tail: u16,
    pub head_min: u16,
}

#[derive(Clone, Copy)]
struct Row(&'static [u8; 8]);

impl Row {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has(self, flag: u8) -> bool {
        self.0[1] & flag != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operands(self) -> [usize; 3] {
        [entry(self.0, 1), entry(self.0, 2), entry(self.0, 3)]
    }
}

fn count(operand: usize) -> usize {
    if operand == ANY { usize::MAX } else { operand }
}

/// The attempts of one search.
struct Walker<'w> {
    rows: &'w Rows,
    input: Input<'w>,
    frames: Frames,
    /// For the filter.
    cursor: Cursor,
    /// The places before this lie within reach of a landmark.
    open_until: usize,
}

impl Interpret for Rows {
    fn search(&self, searcher: &Searcher, input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Outcome {
        let mut walker = Walker { rows: self, input, frames: Frames::NEW, cursor: Cursor::new(), open_until: 0 };
        let (is_anchored, whole_chars) = (input.anchored || searcher.starts.is_anchored(), searcher.starts.whole_chars);
        searcher.attempts(input, cursor, slots, |hay, at, slots, work| {
            if self.start != 0 {
                return walker.after_lead_in(slots, work);
            }
            let start = if is_anchored { at } else { walker.next_start(at, work) };
            if start == at {
                return walker.attempt(0, at, slots, work);
            }
            if let OUT_OF_STACK | OUT_OF_STEPS = start {
                return start;
            }
            work.resume = if whole_chars && start != NO { round_up(hay, start) } else { start.min(hay.len() + 1) };
            NO
        })
    }
}

impl Walker<'_> {
    fn attempt(&mut self, row: usize, at: usize, slots: &mut [usize], work: &mut Work) -> usize {
        self.frames.cut(0);
        let end = self.rows.walk(row, &self.input, at, slots, work, &mut self.frames);
        if end == NO {
            slots.fill(UNSET);
        }
        end
    }

    /// The first place from `at` where a match could start, or how the attempt ends. A match holds a
    /// landmark at which the tail matches, and starts no earlier than the head leads back from the first.
    fn next_start(&mut self, at: usize, work: &mut Work) -> usize {
        let (rows, hay) = (self.rows, self.input.hay);
        let (Some(filter), true) = (rows.filter, at >= self.open_until) else { return at };
        let mut from = at + usize::from(rows.head_min);
        let mut start = loop {
            let Some(found) = self.cursor.candidate(filter, hay, from) else { return NO };
            if rows.tail == 0 {
                return found;
            }
            match self.attempt(rows.tail.into(), found, &mut [], work) {
                NO => from = found + 1,
                stopped @ OUT_OF_STACK.. => return stopped,
                _ => break found,
            }
        };
        self.open_until = start - usize::from(rows.head_min) + 1;
        for stretch in usize::from(rows.head)..rows.tail.into() {
            let [bytes, most, _] = rows.row(stretch).operands();
            let floor = at.max(start.saturating_sub(count(most)));
            while start > floor && rows.admits(bytes, hay, start - 1) {
                start -= 1;
            }
        }
        start
    }

    /// `^.*?rest` prefers the first place that the run reaches and where the rest matches, as a search does.
    fn after_lead_in(&mut self, slots: &mut [usize], work: &mut Work) -> usize {
        let (rows, hay) = (self.rows, self.input.hay);
        let [set, _, most] = rows.row(0).operands();
        let (mut at, mut left) = (0, count(most));
        loop {
            let start = self.next_start(at, work);
            if start >= OUT_OF_STACK {
                return start;
            }
            if start <= at {
                let end = self.attempt(rows.start.into(), at, slots, work);
                if end != NO {
                    return end;
                }
            }
            let goal = start.max(at + 1);
            while at < goal {
                let (Some(next), 1..) = (rows.answers.sets.one(set, hay, at), left) else { return NO };
                (at, left) = (next, left - 1);
            }
        }
    }
}

impl Rows {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn row(&self, index: usize) -> Row {
        debug_assert!(index < self.table.len() / 8, "there is no such row");
        Row(self.table.as_chunks().0.get(index).unwrap_or(&[0; 8]))
    }

    /// Whether the byte at `at` is in a set, where NUL also stands for the end of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits(&self, set: usize, hay: &[u8], at: usize) -> bool {
        bit(self.answers.sets.record(set), peek(hay, at).into())
    }

    /// The end of up to `left` members from `at`. It lowers `left` by their number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(&self, set: usize, hay: &[u8], mut at: usize, left: &mut usize) -> usize {
        let record = self.answers.sets.record(set);
        while *left > 0 && at < hay.len() {
            at = match hay[at] {
                byte if bit(record, byte.into()) => at + 1,
                ..0x80 => break,
                _ => match self.answers.sets.one(set, hay, at) {
                    Some(end) => end,
                    None => break,
                },
            };
            *left -= 1;
        }
        at
    }

    #[inline(never)]
    fn look(&self, row: usize, input: &Input, at: usize, work: &mut Work) -> usize {
        self.walk(row, input, at, &mut [], work, &mut { Frames::NEW })
    }

    /// One attempt, which ends as those of generated code do.
    fn walk(
        &self,
        mut next: usize,
        input: &Input,
        mut at: usize,
        slots: &mut [usize],
        work: &mut Work,
        frames: &mut Frames,
    ) -> usize {
        // `bound` is what a run needs to try again, and `is_retry` whether this row comes from a frame.
        let (hay, mut bound, mut is_retry) = (input.hay, 0, false);
        loop {
            let (index, row) = (next, self.row(next));
            let [a, b, c] = row.operands();
            next += 1;
            let holds = match row.0[0] {
                row::MATCH => return at,
                row::LITERAL => {
                    let literal = row.0[2..].iter().take(row.0[1].into());
                    let from = at;
                    at += literal.len();
                    hay.get(from..at).is_some_and(|text| text.iter().zip(literal).all(|(a, b)| a == b))
                }
                row::RUN => {
                    let (from, mut missing) = (at, b);
                    bound = self.skip(a, hay, at, &mut missing);
                    at = if missing == 0 { self.skip(a, hay, bound, &mut (count(c) - b)) } else { bound };
                    if row.has(LEADS) {
                        work.resume = at;
                    }
                    work.scanned(from, at);
                    missing == 0
                }
                row::SHORTER => {
                    let from = at;
                    let fits = |at| self.admits(a, hay, at) && !(row.has(WIDE) && is_inside_char(hay, at));
                    let end =
                        if !is_retry && self.admits(a, hay, at) { Some(at) } else { (bound..at).rfind(|&at| fits(at)) };
                    at = end.unwrap_or(bound);
                    work.scanned(at, from);
                    if at > bound {
                        frames.push([index, at, bound]);
                    }
                    end.is_some()
                }
                row::LONGER => {
                    // The frame of a fork can lead here too, but its bound is zero.
                    let is_retry = is_retry && bound > 0;
                    let (from, mut one) = (at, usize::from(is_retry));
                    bound = if is_retry { bound - 1 } else { count(c) };
                    at = self.skip(a, hay, at, &mut one);
                    if one == 0 {
                        at = self.skip(b, hay, at, &mut bound);
                    } else if row.has(LEADS) {
                        work.resume = at;
                    }
                    if one == 0 && bound > 0 {
                        frames.push([index, at, bound]);
                    }
                    work.scanned(from, at);
                    one == 0
                }
                row::FORK => {
                    if !self.admits(a, hay, at) {
                        next = b;
                    } else if self.admits(c, hay, at) {
                        frames.push([b, at, 0]);
                    }
                    true
                }
                row::SWITCH => {
                    next = entry(self.table, 4 * next + usize::from(peek(hay, at)));
                    next != 0
                }
                row::JUMP => {
                    next = a;
                    work.scanned(at, at);
                    true
                }
                row::SAVE => {
                    if !slots.is_empty() && frames.height() > 0 {
                        frames.push([UNDO, get(slots, a), a]);
                    }
                    set(slots, a, if row.has(NEGATED) { UNSET } else { at });
                    true
                }
                row::ASK => self.answers.ask(Question { kind: a, operand: b }, input, at, &mut []),
                row::LOOK => match self.look(core::mem::replace(&mut next, a), input, at, work) {
                    stopped @ (OUT_OF_STACK | OUT_OF_STEPS) => return stopped,
                    end => (end == NO) == row.has(NEGATED),
                },
                _ => {
                    let start = if row.has(WIDE) { back_chars(hay, at, a) } else { at.checked_sub(a) };
                    start.map(|start| at = start).is_some()
                }
            };
            is_retry = false;
            if holds {
                continue;
            }
            if work.outruns(1, at.min(hay.len())) {
                return OUT_OF_STEPS;
            }
            [next, at, bound] = loop {
                match frames.pop() {
                    Ok([UNDO, old, slot]) => set(slots, slot, old),
                    Ok(frame) => break frame,
                    Err(end) => return end,
                }
            };
            is_retry = true;
        }
    }
}
