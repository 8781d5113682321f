//! The bytecode interpreter: a backtracker for code that seldom runs, since bytecode costs far less to build.
//!
//! It is the backtracking virtual machine of Cox's "Regular Expression Matching: the Virtual Machine Approach", with one
//! instruction for a whole repeat of a class, and splits that look at the next byte first. `format::op` lists the
//! instructions. `(\d+)5` is `SAVE 2; RUN \d; SHORTER before 5; SAVE 3; LITERAL 5; MATCH`.
//!
//! Invariant: the stack holds the choices that are still open, newest on top, and above each of them the old values of
//! the slots written since. It counts its steps as generated code does, so the same budget keeps it linear.

use super::budget::{NO, OUT_OF_STEPS, Work};
use super::cursor::Cursor;
use super::input::{Input, Outcome};
use super::look_around::{LookAround, LookMatcher};
use super::prefilter::Confirm;
use super::search::{Interpret, Searcher};
use super::slots::{UNSET, get, set, unset};
use super::stack::Ring;
use crate::table::format::op::{self, ANY, CHARS, LEADING, NEGATED};
use crate::table::{bit, entry};
use crate::text::{back_chars, is_inside_char, peek};

/// In a frame, in place of an instruction: put a slot back.
const UNDO: usize = usize::MAX;

/// After so many steps, `may_match` says that it may.
const CONFIRM_STEPS: usize = 256;

type Frames = Ring<{ op::FRAMES }>;

/// Which of the ways to match is wanted, in order of priority.
#[derive(Clone, Copy)]
pub struct Way {
    /// So many come before it.
    pub skip: usize,
    /// Those that end here do not count.
    pub tried: usize,
}

const FIRST: Way = Way { skip: 0, tried: NO };

/// One pattern's instructions.
pub struct Bytecode {
    /// Eight bytes each.
    pub instructions: &'static [u8],
    /// Their classes and assertions.
    pub look_matcher: &'static LookMatcher,
}

#[derive(Clone, Copy)]
struct Instruction(&'static [u8; 8]);

impl Instruction {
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

#[cfg_attr(not(debug_assertions), inline(always))]
fn push<const N: usize>(frames: &mut Option<Ring<N>>, frame: [usize; 3]) {
    frames.get_or_insert_with(|| Ring::NEW).push(frame);
}

impl Interpret for Bytecode {
    fn search(&self, searcher: &Searcher, input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Outcome {
        let mut frames: Option<Frames> = None;
        searcher.attempts(input, cursor, slots, |_, at, slots, work| {
            let end = self.run(0, &input, at, slots, work, &mut frames, FIRST);
            if end == NO {
                unset(slots);
            }
            end
        })
    }
}

impl Confirm for Bytecode {
    fn may_match(&self, hay: &[u8], at: usize) -> bool {
        self.look(0, &Input::new(hay, at), at, &mut Work::new(at, Some(CONFIRM_STEPS))) != NO
    }
}

impl Bytecode {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn instruction(&self, index: usize) -> Instruction {
        debug_assert!(index < self.instructions.len() / 8, "there is no such instruction");
        Instruction(self.instructions.as_chunks().0.get(index).unwrap_or(&[0; 8]))
    }

    /// Whether the byte at `at` is in a set, where NUL also stands for the end of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits(&self, set: usize, hay: &[u8], at: usize) -> bool {
        bit(self.look_matcher.sets.record(set), peek(hay, at).into())
    }

    /// The end of up to `left` members from `at`. It lowers `left` by their number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(&self, set: usize, hay: &[u8], mut at: usize, left: &mut usize) -> usize {
        let record = self.look_matcher.sets.record(set);
        while *left > 0 && at < hay.len() {
            at = match hay[at] {
                byte if bit(record, byte.into()) => at + 1,
                ..0x80 => break,
                _ => match self.look_matcher.sets.one(set, hay, at) {
                    Some(end) => end,
                    None => break,
                },
            };
            *left -= 1;
        }
        at
    }

    #[inline(never)]
    fn look(&self, first: usize, input: &Input, at: usize, work: &mut Work) -> usize {
        self.run(first, input, at, &mut [], work, &mut None::<Frames>, FIRST)
    }

    /// For a part of a pattern inside generated code: the end of one `way` to match at `at`. It starts afresh each time, so the
    /// caller keeps no stack, and the budget pays for that.
    #[inline(never)]
    pub fn way(&self, hay: &[u8], at: usize, slots: &mut [usize], work: &mut Work, way: Way) -> usize {
        self.run(0, &Input::new(hay, work.origin), at, slots, work, &mut None::<Ring<{ op::PART_FRAMES }>>, way)
    }

    /// One attempt, which ends as those of generated code do. Most never leave a choice open, so the first that does makes the `frames`.
    #[allow(clippy::too_many_arguments)]
    fn run<const N: usize>(
        &self,
        mut next: usize,
        input: &Input,
        mut at: usize,
        slots: &mut [usize],
        work: &mut Work,
        frames: &mut Option<Ring<N>>,
        mut way: Way,
    ) -> usize {
        frames.iter_mut().for_each(|frames| frames.cut(0));
        // `bound` is what a run needs to try again, and `is_retry` whether this instruction comes from a frame.
        let (hay, mut bound, mut is_retry) = (input.hay, 0, false);
        loop {
            let (index, instruction) = (next, self.instruction(next));
            let [a, b, c] = instruction.operands();
            next += 1;
            let holds = match instruction.0[0] {
                op::MATCH if at == way.tried => false,
                op::MATCH if way.skip == 0 => return at,
                op::MATCH => {
                    way.skip -= 1;
                    false
                }
                op::LITERAL => {
                    let literal = instruction.0[2..].iter().take(instruction.0[1].into());
                    let from = at;
                    at += literal.len();
                    hay.get(from..at).is_some_and(|text| text.iter().zip(literal).all(|(a, b)| a == b))
                }
                op::RUN => {
                    let (from, mut missing) = (at, b);
                    bound = self.skip(a, hay, at, &mut missing);
                    at = if missing == 0 { self.skip(a, hay, bound, &mut (count(c) - b)) } else { bound };
                    if instruction.has(LEADING) {
                        work.resume = at;
                    }
                    work.scanned(from, at);
                    missing == 0
                }
                op::SHORTER => {
                    let from = at;
                    let fits = |at| self.admits(a, hay, at) && !(instruction.has(CHARS) && is_inside_char(hay, at));
                    let end =
                        if !is_retry && self.admits(a, hay, at) { Some(at) } else { (bound..at).rfind(|&at| fits(at)) };
                    at = end.unwrap_or(bound);
                    work.scanned(at, from);
                    if at > bound {
                        push(frames, [index, at, bound]);
                    }
                    end.is_some()
                }
                op::LONGER => {
                    // The frame of a split can lead here too, but its bound is zero.
                    let is_retry = is_retry && bound > 0;
                    let (from, mut one) = (at, usize::from(is_retry));
                    bound = if is_retry { bound - 1 } else { count(c) };
                    at = self.skip(a, hay, at, &mut one);
                    if one == 0 {
                        at = self.skip(b, hay, at, &mut bound);
                    } else if instruction.has(LEADING) {
                        work.resume = at;
                    }
                    if one == 0 && bound > 0 {
                        push(frames, [index, at, bound]);
                    }
                    work.scanned(from, at);
                    one == 0
                }
                op::SPLIT => {
                    if !self.admits(a, hay, at) {
                        next = b;
                    } else if self.admits(c, hay, at) {
                        push(frames, [b, at, 0]);
                    }
                    true
                }
                op::JUMP => {
                    next = a;
                    work.scanned(at, at);
                    true
                }
                op::SAVE => {
                    if !slots.is_empty() && frames.as_ref().is_some_and(|frames| frames.height() > 0) {
                        push(frames, [UNDO, get(slots, a), a]);
                    }
                    set(slots, a, if instruction.has(NEGATED) { UNSET } else { at });
                    true
                }
                op::ASSERT => self.look_matcher.holds(LookAround { kind: a, operand: b }, input, at, &mut []),
                op::LOOK => match self.look(core::mem::replace(&mut next, a), input, at, work) {
                    OUT_OF_STEPS => return OUT_OF_STEPS,
                    end => (end == NO) == instruction.has(NEGATED),
                },
                _ => {
                    let start = if instruction.has(CHARS) { back_chars(hay, at, a) } else { at.checked_sub(a) };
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
                match frames.as_mut().map_or(Err(NO), Ring::pop) {
                    Ok([UNDO, old, slot]) => set(slots, slot, old),
                    Ok(frame) => break frame,
                    Err(end) => return end,
                }
            };
            is_retry = true;
        }
    }
}
