//! A backtracker that remembers, for atomic groups and look-aheads of any length on hard text.
//!
//! It runs an NFA's table. Each time it has read something it arrives at a state and a place, and what
//! follows from there depends on nothing else. So the outcome of each arrival is kept, across starts
//! and searches, and none is explored twice. The arrivals on the path of a match get no outcome, but they
//! lie no later than its end, and the next search's lie after it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::input::Input;
use super::nfa::Nfa;
use super::slots::{UNSET, set};
use super::text::back_chars;
use super::work::{NO, OUT_OF_STEPS, Work};
use crate::table::format::{nfa, question, state};

// The outcome of an arrival.
const UNKNOWN: u8 = 0;
/// It fails. One more for each atomic group that it leaves first, whose other ways are then closed.
const FAILS: u8 = 1;
/// It reaches the end of the look-around that it is in.
const HOLDS: u8 = u8::MAX;

/// Where a path stands.
#[derive(Clone, Copy)]
struct Point {
    state: usize,
    at: usize,
    /// Numbers the stretches in which nothing is read. In each, a state is entered once, as in lock step.
    stretch: usize,
}

#[derive(Clone, Copy)]
enum Frame {
    /// Another way on.
    Other(Point),
    Arrival {
        state: usize,
        at: usize,
    },
    Slot {
        slot: usize,
        old: usize,
    },
    /// The state that opened a group, and the index of the frame of the group around it.
    Entered {
        point: Point,
        outer: usize,
    },
    /// An atomic group has been left, by the index of its frame.
    Left(usize),
}

/// What is known about one text.
#[derive(Default)]
struct Memo {
    /// For each state, a byte for each place from `base` to the furthest arrival.
    outcomes: Vec<Vec<u8>>,
    base: usize,
    stack: Vec<Frame>,
    /// The frame of the innermost open group.
    open: usize,
    /// For each state, the stretch in which it was last entered.
    entered: Vec<usize>,
    /// What `entered` held before, by state.
    log: Vec<(usize, usize)>,
    stretches: usize,
}

/// A `Memo` once the text has proved hard. Until then, even dropping it compiles to nothing.
pub(super) struct Lazy(ManuallyDrop<Option<Box<Memo>>>);

impl Lazy {
    pub const NONE: Lazy = Lazy(ManuallyDrop::new(None));
}

impl Drop for Lazy {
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

/// One attempt, which ends as those of generated code do.
#[inline(never)]
pub(super) fn attempt(nfa: &Nfa, input: Input, memo: &mut Lazy, slots: &mut [usize], work: &mut Work) -> usize {
    let memo = &mut *memo.0;
    if nfa.header(nfa::FORGETS) != 0 {
        *memo = memo.take().filter(|memo| memo.base == input.origin);
    }
    let memo = memo.get_or_insert_with(|| {
        let (outcomes, entered) = (alloc::vec![Vec::new(); nfa.len()], alloc::vec![0; nfa.len()]);
        let base = if nfa.header(nfa::FORGETS) == 0 { input.from } else { input.origin };
        Box::new(Memo { outcomes, entered, base, ..Memo::default() })
    });
    memo.rewind(0);
    memo.stack.clear();
    memo.stretches = 1;
    slots.fill(UNSET);
    memo.run(nfa, &input, slots, work)
}

impl Memo {
    fn outcome(&self, state: usize, at: usize) -> u8 {
        self.outcomes.get(state).and_then(|row| row.get(at.wrapping_sub(self.base))).copied().unwrap_or(UNKNOWN)
    }

    fn record(&mut self, state: usize, at: usize, outcome: u8) {
        if let (Some(row), Some(place)) = (self.outcomes.get_mut(state), at.checked_sub(self.base)) {
            row.resize(row.len().max(place + 1), UNKNOWN);
            crate::table::put(row, place, outcome);
        }
    }

    fn new_stretch(&mut self) -> usize {
        self.stretches += 1;
        self.stretches
    }

    /// Forgets which states were entered in the stretches after this one.
    fn rewind(&mut self, stretch: usize) {
        while let Some((state, old)) = self.log.pop_if(|(state, _)| self.entered.get(*state) > Some(&stretch)) {
            set(&mut self.entered, state, old);
        }
    }

    fn run(&mut self, nfa: &Nfa, input: &Input, slots: &mut [usize], work: &mut Work) -> usize {
        let mut point = Point { state: nfa.header(nfa::START), at: input.from, stretch: 1 };
        loop {
            let state = nfa.state(point.state);
            if state.kind == state::MATCH {
                return point.at;
            }
            if state.kind == state::SPLIT && work.exceeds_limit(1) {
                return OUT_OF_STEPS;
            }
            let Some(next) =
                self.step(nfa, input, point, slots).or_else(|closed| self.back(nfa, closed, slots).ok_or(())).ok()
            else {
                return NO;
            };
            point = next;
        }
    }

    /// The next point of the path. If it fails, the number of open atomic groups that fail with it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, nfa: &Nfa, input: &Input, point: Point, slots: &mut [usize]) -> Result<Point, usize> {
        let (state, hay, at) = (nfa.state(point.state), input.hay, point.at);
        let mut next = Point { state: state.next, ..point };
        match state.kind {
            state::BYTE | state::READ => {
                next.at = match state.kind {
                    state::BYTE => hay.get(at).filter(|&&byte| usize::from(byte) == state.operand).map(|_| at + 1),
                    _ => nfa.answers.sets.one(state.operand, hay, at),
                }
                .ok_or(0_usize)?;
                next.stretch = self.new_stretch();
                if nfa.state(next.state).kind > state::MATCH {
                    match self.outcome(next.state, next.at) {
                        UNKNOWN => self.stack.push(Frame::Arrival { state: next.state, at: next.at }),
                        HOLDS => return self.leave_look(nfa, slots),
                        fails => return Err(usize::from(fails - FAILS)),
                    }
                }
            }
            state::SPLIT => {
                let entered = self.entered.get_mut(point.state).filter(|entered| **entered != point.stretch);
                self.log.push((point.state, core::mem::replace(entered.ok_or(0_usize)?, point.stretch)));
                self.stack.push(Frame::Other(Point { state: state.operand, ..point }));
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
                next.stretch = self.new_stretch();
            }
            state::LEAVE => match self.stack.get(self.open) {
                Some(&Frame::Entered { point: entry, outer }) if nfa.state(entry.state).kind == state::ATOMIC => {
                    self.stack.push(Frame::Left(core::mem::replace(&mut self.open, outer)));
                    next.stretch = if entry.at == at { entry.stretch } else { point.stretch };
                }
                _ => return self.leave_look(nfa, slots),
            },
            state::BACK_BYTES => next.at = at.checked_sub(state.operand).ok_or(0_usize)?,
            state::BACK_CHARS => next.at = back_chars(hay, at, state.operand).ok_or(0_usize)?,
            question::FIRST.. if !nfa.answers.ask(state.question(), input, at, &mut []) => return Err(0),
            _ => {}
        }
        Ok(next)
    }

    /// The body of the innermost open look-around has matched.
    fn leave_look(&mut self, nfa: &Nfa, slots: &mut [usize]) -> Result<Point, usize> {
        let (frame, point, look) = loop {
            let Some(&Frame::Entered { point, outer }) = self.stack.get(self.open) else { return Err(0) };
            let frame = core::mem::replace(&mut self.open, outer);
            if nfa.state(point.state).kind != state::ATOMIC {
                break (frame, point, nfa.state(point.state));
            }
        };
        // Groups have to be found again each time, so that path cannot be skipped.
        let can_skip = look.kind != state::LOOK_WITH_GROUPS || slots.is_empty();
        let mut kept = frame;
        for index in frame..self.stack.len() {
            match self.stack.get(index).copied() {
                Some(Frame::Arrival { state, at }) if can_skip => self.record(state, at, HOLDS),
                Some(undo @ Frame::Slot { .. }) => {
                    crate::table::put(&mut self.stack, kept, undo);
                    kept += 1;
                }
                _ => {}
            }
        }
        self.stack.truncate(kept);
        self.rewind(point.stretch);
        if look.kind == state::LOOK_NEGATED { Err(0) } else { Ok(Point { state: look.operand, ..point }) }
    }

    /// The next way to try, outside the `closed` innermost groups.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn back(&mut self, nfa: &Nfa, mut closed: usize, slots: &mut [usize]) -> Option<Point> {
        let point = loop {
            match self.stack.pop()? {
                Frame::Other(point) if closed == 0 => break point,
                Frame::Other(_) => {}
                Frame::Arrival { state, at } if closed < usize::from(HOLDS - FAILS) => {
                    self.record(state, at, FAILS + closed as u8)
                }
                Frame::Arrival { .. } => {}
                Frame::Slot { slot, old } => set(slots, slot, old),
                Frame::Left(frame) => (self.open, closed) = (frame, closed + 1),
                Frame::Entered { point, outer } => {
                    (self.open, closed) = (outer, closed.saturating_sub(1));
                    let state = nfa.state(point.state);
                    if state.kind == state::LOOK_NEGATED {
                        break Point { state: state.operand, ..point };
                    }
                }
            }
        };
        self.rewind(point.stretch);
        Some(point)
    }
}
