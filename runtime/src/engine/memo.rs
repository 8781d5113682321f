//! The memoised backtracker: the fallback for atomic groups and for look-aheads of any length.
//!
//! It backtracks over an NFA, like RE2's `BitState`. What can follow from a state at an offset depends on nothing else,
//! so it records the outcome of each such pair that it reaches by reading, and never explores one twice. The records
//! last across attempts and searches, so all matches together take O(states × text).
//!
//! A bit for each pair is not enough here. In `(?>a*)ab|c` on "aaab", the path from offset 0 reads three `a`, leaves
//! the atomic group and fails. An attempt at offset 1 reaches the same pair. It must not just backtrack, which would
//! give an `a` back inside the group: it must fail the whole group, as the first path did. So a failure is recorded with
//! the number of enclosing atomic groups that the failing path had left. Inside a look-around, reaching the end of the
//! body is recorded too.
//!
//! The pairs on the path of a match get no record. They lie no later than its end, and the next search's lie after it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::input::{Input, Outcome, Span};
use super::nfa::Nfa;
use super::slots::{UNSET, set};
use crate::table::format::{look, nfa, state};
use crate::table::put;
use crate::text::back_chars;

// The record of a state at an offset is one byte.
const UNKNOWN: u8 = 0;
/// It fails. Higher values add `Failure::atomic_groups`.
const FAILS: u8 = 1;
/// It reaches the end of the look-around that it is in.
const HOLDS: u8 = u8::MAX;

/// A path has failed.
#[derive(Clone, Copy)]
struct Failure {
    /// So many of the innermost open atomic groups fail with it: their other choices are not tried.
    atomic_groups: usize,
}

const PLAIN_FAILURE: Failure = Failure { atomic_groups: 0 };

/// Where a path stands.
#[derive(Clone, Copy)]
struct Point {
    state: usize,
    at: usize,
    /// Numbers the epsilon closures: the parts of the path that read nothing. Within one, a state is entered only once,
    /// as in the Pike VM, so that loops which match nothing end alike in both.
    closure: usize,
}

#[derive(Clone, Copy)]
enum Frame {
    /// The other way out of a split.
    Choice(Point),
    /// The path reached this pair by reading. Its outcome is recorded when the frame goes.
    Reached { state: usize, at: usize },
    /// What a slot held.
    Slot { slot: usize, old: usize },
    /// The state that opened an atomic group or a look-around, and the index of the frame of the one around it.
    Entered { point: Point, outer: usize },
    /// The atomic group with this frame has been left.
    Left { entered: usize },
}

/// A split, and the closure in which it had last been entered before.
struct EarlierEntry {
    state: usize,
    closure: usize,
}

/// What is known about one text.
#[derive(Default)]
pub(super) struct Memo {
    /// For each state, a record for each offset from `base` to the furthest that it was reached at.
    records: Vec<Vec<u8>>,
    base: usize,
    stack: Vec<Frame>,
    /// The frame of the innermost open group.
    open: usize,
    /// For each split, the closure in which it was last entered.
    entered: Vec<usize>,
    /// Undoes `entered`.
    log: Vec<EarlierEntry>,
    closures: usize,
}

/// A `Memo` once the text has proved hard. Until then, even dropping it compiles to nothing.
pub(super) struct LazyMemo(ManuallyDrop<Option<Box<Memo>>>);

impl LazyMemo {
    pub const EMPTY: LazyMemo = LazyMemo(ManuallyDrop::new(None));

    /// The records for this search. Those that depend on `\G` hold only for searches from the same origin.
    pub fn get(&mut self, nfa: &Nfa, input: &Input) -> &mut Memo {
        let depends_on_origin = nfa.header(nfa::DEPENDS_ON_ORIGIN) != 0;
        self.0.take_if(|memo| depends_on_origin && memo.base != input.origin);
        self.0.get_or_insert_with(|| {
            let (records, entered) = (alloc::vec![Vec::new(); nfa.len()], alloc::vec![0; nfa.len()]);
            let base = if depends_on_origin { input.origin } else { input.from };
            Box::new(Memo { records, entered, base, ..Memo::default() })
        })
    }
}

/// A copy starts empty, since the records can be as long as the text.
impl Clone for LazyMemo {
    fn clone(&self) -> Self {
        LazyMemo::EMPTY
    }
}

impl Drop for LazyMemo {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Box<Memo>) {}
        if let Some(memo) = self.0.take() {
            free(memo);
        }
    }
}

impl Memo {
    fn recorded(&self, state: usize, at: usize) -> u8 {
        self.records.get(state).and_then(|row| row.get(at.wrapping_sub(self.base))).copied().unwrap_or(UNKNOWN)
    }

    fn record(&mut self, state: usize, at: usize, outcome: u8) {
        if let (Some(row), Some(index)) = (self.records.get_mut(state), at.checked_sub(self.base)) {
            row.resize(row.len().max(index + 1), UNKNOWN);
            put(row, index, outcome);
        }
    }

    fn new_closure(&mut self) -> usize {
        self.closures += 1;
        self.closures
    }

    /// Forgets which splits were entered in the closures after this one.
    fn rewind(&mut self, closure: usize) {
        while let Some(earlier) = self.log.pop_if(|earlier| self.entered.get(earlier.state) > Some(&closure)) {
            put(&mut self.entered, earlier.state, earlier.closure);
        }
    }

    pub fn attempt(&mut self, nfa: &Nfa, input: &Input, steps_left: &mut usize, slots: &mut [usize]) -> Outcome {
        self.rewind(0);
        self.stack.clear();
        self.closures = 1;
        slots.fill(UNSET);
        let mut point = Point { state: nfa.header(nfa::START), at: input.from, closure: 1 };
        loop {
            match nfa.state(point.state).kind {
                state::MATCH => return Outcome::Match(Span { start: input.from, end: point.at }),
                state::SPLIT if *steps_left == 0 => return Outcome::GaveUp,
                state::SPLIT if *steps_left != usize::MAX => *steps_left -= 1,
                _ => {}
            }
            let next =
                self.step(nfa, input, point, slots).map_or_else(|failure| self.backtrack(nfa, failure, slots), Some);
            let Some(next) = next else { return Outcome::NoMatch };
            point = next;
        }
    }

    /// The next point of the path.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, nfa: &Nfa, input: &Input, point: Point, slots: &mut [usize]) -> Result<Point, Failure> {
        let (state, hay, at) = (nfa.state(point.state), input.hay, point.at);
        let mut next = Point { state: state.next, ..point };
        match state.kind {
            state::BYTE | state::READ => {
                next.at = match state.kind {
                    state::BYTE => hay.get(at).filter(|&&byte| usize::from(byte) == state.operand).map(|_| at + 1),
                    _ => nfa.look_matcher.sets.one(state.operand, hay, at),
                }
                .ok_or(PLAIN_FAILURE)?;
                next.closure = self.new_closure();
                // A state that reads next has no choice, so it needs no record.
                if nfa.state(next.state).kind > state::MATCH {
                    match self.recorded(next.state, next.at) {
                        UNKNOWN => self.stack.push(Frame::Reached { state: next.state, at: next.at }),
                        HOLDS => return self.leave_look_around(nfa, slots),
                        fails => return Err(Failure { atomic_groups: (fails - FAILS).into() }),
                    }
                }
            }
            state::SPLIT => {
                let entered = self.entered.get_mut(point.state).filter(|entered| **entered != point.closure);
                let closure = core::mem::replace(entered.ok_or(PLAIN_FAILURE)?, point.closure);
                self.log.push(EarlierEntry { state: point.state, closure });
                self.stack.push(Frame::Choice(Point { state: state.operand, ..point }));
            }
            state::SAVE | state::CLEAR => {
                if let Some(slot) = slots.get_mut(state.operand) {
                    let old = core::mem::replace(slot, if state.kind == state::SAVE { at } else { UNSET });
                    self.stack.push(Frame::Slot { slot: state.operand, old });
                }
            }
            state::ATOMIC..=state::LOOK_NEGATED => {
                let outer = core::mem::replace(&mut self.open, self.stack.len());
                self.stack.push(Frame::Entered { point, outer });
                next.closure = self.new_closure();
            }
            state::LEAVE => match self.stack.get(self.open) {
                Some(&Frame::Entered { point: entry, outer }) if nfa.state(entry.state).kind == state::ATOMIC => {
                    self.stack.push(Frame::Left { entered: core::mem::replace(&mut self.open, outer) });
                    next.closure = if entry.at == at { entry.closure } else { point.closure };
                }
                _ => return self.leave_look_around(nfa, slots),
            },
            state::BACK_BYTES => next.at = at.checked_sub(state.operand).ok_or(PLAIN_FAILURE)?,
            state::BACK_CHARS => next.at = back_chars(hay, at, state.operand).ok_or(PLAIN_FAILURE)?,
            look::FIRST.. if !nfa.look_matcher.holds(state.look_around(), input, at, &mut []) => {
                return Err(PLAIN_FAILURE);
            }
            _ => {}
        }
        Ok(next)
    }

    /// The body of the innermost open look-around has matched. Its choices are dropped, and its groups stay.
    fn leave_look_around(&mut self, nfa: &Nfa, slots: &mut [usize]) -> Result<Point, Failure> {
        let (frame, point, look) = loop {
            let Some(&Frame::Entered { point, outer }) = self.stack.get(self.open) else { return Err(PLAIN_FAILURE) };
            let frame = core::mem::replace(&mut self.open, outer);
            if nfa.state(point.state).kind != state::ATOMIC {
                break (frame, point, nfa.state(point.state));
            }
        };
        // Groups have to be found again each time, so a path that sets them cannot be skipped.
        let can_skip = look.kind != state::LOOK_WITH_GROUPS || slots.is_empty();
        let mut kept = frame;
        for index in frame..self.stack.len() {
            match self.stack.get(index).copied() {
                Some(Frame::Reached { state, at }) if can_skip => self.record(state, at, HOLDS),
                Some(undo @ Frame::Slot { .. }) => {
                    put(&mut self.stack, kept, undo);
                    kept += 1;
                }
                _ => {}
            }
        }
        self.stack.truncate(kept);
        self.rewind(point.closure);
        if look.kind == state::LOOK_NEGATED { Err(PLAIN_FAILURE) } else { Ok(Point { state: look.operand, ..point }) }
    }

    /// The next choice to try, recording the failure of each pair on the way back to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn backtrack(&mut self, nfa: &Nfa, failure: Failure, slots: &mut [usize]) -> Option<Point> {
        // The atomic groups that the frames now on top are inside of, and whose choices are therefore skipped.
        let mut skipped = failure.atomic_groups;
        let point = loop {
            match self.stack.pop()? {
                Frame::Choice(point) if skipped == 0 => break point,
                Frame::Reached { state, at } if skipped < usize::from(HOLDS - FAILS) => {
                    self.record(state, at, FAILS + skipped as u8)
                }
                Frame::Choice(_) | Frame::Reached { .. } => {}
                Frame::Slot { slot, old } => set(slots, slot, old),
                Frame::Left { entered } => (self.open, skipped) = (entered, skipped + 1),
                Frame::Entered { point, outer } => {
                    (self.open, skipped) = (outer, skipped.saturating_sub(1));
                    let state = nfa.state(point.state);
                    if state.kind == state::LOOK_NEGATED {
                        break Point { state: state.operand, ..point };
                    }
                }
            }
        };
        self.rewind(point.closure);
        Some(point)
    }
}
