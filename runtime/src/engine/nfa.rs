//! The lock-step NFA: every way to match advances together, so the text is read once a pass.
//!
//! A thread carries only a window of the slots, which bounds memory. Priorities do not depend on
//! slots, so passes with different windows all follow the same match.

use super::alphabet::Alphabet;
use super::filter::Cursor;
use super::slots::UNSET;
use super::work::OUT_OF_STEPS;
use super::{bit, short};

/// Tests assertion number `n` at a place, and writes the groups inside it to the slots if there are any.
pub type Looks = fn(usize, &[u8], usize, &mut [usize]) -> bool;

/// The first place, at or after the given one, where a match could start.
pub type Seek = fn(&[u8], usize, &mut Cursor) -> Option<usize>;

// A state is three 16-bit entries: one of these, an operand, and the next state.
/// Read a member of the set that the operand names.
const READ: usize = 0;
/// Try the next state, then the operand.
const SPLIT: usize = 1;
/// Write the place to a slot.
const SAVE: usize = 2;
/// Go on if an assertion holds.
const LOOK: usize = 3;
/// Take over a slot that the assertion just before has written.
const ADOPT: usize = 4;
const MATCH: usize = 5;

/// Slot 1 would hold the end, which no thread needs, so it holds where the attempt began.
const ORIGIN: usize = 1;
/// On the stack in place of a state: put a slot back.
const RESTORE: u16 = u16::MAX;

/// The automaton. `THREADS` states read or match, `SEEN` bytes hold a bit for each state, `DEPTH`
/// states can wait to be followed, `SAVES` of them write slots, and a thread has `WINDOW` slots.
pub struct Nfa<
    const THREADS: usize,
    const SEEN: usize,
    const DEPTH: usize,
    const SAVES: usize,
    const WINDOW: usize,
    const SCRATCH: usize,
>(pub Program);

/// The tables of an [`Nfa`].
pub struct Program {
    /// The classes.
    pub alphabet: &'static Alphabet,
    /// Answers the assertions.
    pub looks: Looks,
    /// The states.
    pub states: &'static [u8],
    /// Bit `set * classes + class` says whether a set holds a class.
    pub sets: &'static [u8],
    /// The number of classes.
    pub classes: usize,
    /// The first state.
    pub start: usize,
}

/// Threads in order of priority.
struct Threads<'m> {
    states: &'m mut [u16],
    slots: &'m mut [usize],
    len: usize,
}

/// One pass over the text.
struct Pass<'m> {
    program: &'m Program,
    hay: &'m [u8],
    /// The first slot of the window.
    base: usize,
    /// The window of the thread being followed.
    window: &'m mut [usize],
    seen: &'m mut [u8],
    stack: &'m mut [u16],
    restores: &'m mut [[usize; 2]],
    /// Where assertions write their groups.
    scratch: &'m mut [usize],
}

/// Which matches a pass looks for.
enum Goal<'c> {
    /// The preferred match that starts at the given place.
    Anchored,
    /// The preferred match that starts first. From `pause` on, it stops where no match is under way.
    Leftmost { pause: usize, seek: Option<Seek>, cursor: &'c mut Cursor },
    /// Whichever match ends first.
    Earliest,
}

fn put<T>(slice: &mut [T], index: usize, value: T) {
    if let Some(place) = slice.get_mut(index) {
        *place = value;
    }
}

fn copy(to: &mut [usize], from: &[usize]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
}

impl Pass<'_> {
    /// Adds a thread for each state that `state` leads to without reading.
    fn follow(&mut self, mut state: usize, at: usize, threads: &mut Threads) {
        let (mut depth, mut saved) = (0, 0);
        loop {
            while !bit(self.seen, state) {
                let Some(seen) = self.seen.get_mut(state / 8) else { break };
                *seen |= 1 << (state % 8);
                let operand = short(self.program.states, 3 * state + 1);
                match short(self.program.states, 3 * state) {
                    SPLIT => {
                        put(self.stack, depth, operand as u16);
                        depth += 1;
                    }
                    LOOK => {
                        self.scratch.fill(UNSET);
                        if !(self.program.looks)(operand, self.hay, at, self.scratch) {
                            break;
                        }
                    }
                    kind @ (SAVE | ADOPT) => {
                        let value = if kind == SAVE { at } else { self.scratch.get(operand).copied().unwrap_or(UNSET) };
                        let index = operand.wrapping_sub(self.base);
                        if let (Some(slot), true) = (self.window.get_mut(index), value != UNSET) {
                            put(self.stack, depth, RESTORE);
                            put(self.restores, saved, [index, core::mem::replace(slot, value)]);
                            (depth, saved) = (depth + 1, saved + 1);
                        }
                    }
                    _ => {
                        put(threads.states, threads.len, state as u16);
                        copy(threads.slots.get_mut(threads.len * self.window.len()..).unwrap_or_default(), self.window);
                        threads.len += 1;
                        break;
                    }
                }
                state = short(self.program.states, 3 * state + 2);
            }
            state = loop {
                depth = depth.wrapping_sub(1);
                match self.stack.get(depth) {
                    None => return,
                    Some(&RESTORE) => saved -= 1,
                    Some(&waiting) => break waiting.into(),
                }
                if let Some(&[index, value]) = self.restores.get(saved) {
                    put(self.window, index, value);
                }
            };
        }
    }

    /// The end of the match, with its window of slots in `out`.
    fn run<'t>(
        &mut self,
        mut at: usize,
        mut goal: Goal,
        [mut now, mut next]: [Threads<'t>; 2],
        out: &mut [usize],
    ) -> Option<usize> {
        let origin = at;
        let mut found = None;
        loop {
            if found.is_none() && (at == origin || !matches!(goal, Goal::Anchored)) {
                match &mut goal {
                    Goal::Leftmost { pause, .. } if now.len == 0 && at >= *pause => {
                        put(out, 0, at);
                        return Some(OUT_OF_STEPS);
                    }
                    Goal::Leftmost { seek: Some(seek), cursor, .. } if now.len == 0 => {
                        at = seek(self.hay, at, cursor)?;
                        self.seen.fill(0);
                    }
                    _ => {}
                }
                self.window.fill(UNSET);
                put(self.window, ORIGIN.wrapping_sub(self.base), at);
                self.follow(self.program.start, at, &mut now);
            } else if now.len == 0 {
                return found;
            }
            let symbol = self.hay.get(at).map(|&byte| self.program.alphabet.after(self.hay, at, byte));
            self.seen.fill(0);
            for (index, &state) in now.states.iter().enumerate().take(now.len) {
                let slots = now.slots.get(index * self.window.len()..).unwrap_or_default();
                let row = 3 * usize::from(state);
                match (short(self.program.states, row), symbol) {
                    (MATCH, _) if matches!(goal, Goal::Earliest) => return Some(at),
                    (MATCH, _) => {
                        found = Some(at);
                        copy(out, slots);
                        break;
                    }
                    (READ, Some((class, end)))
                        if bit(
                            self.program.sets,
                            short(self.program.states, row + 1) * self.program.classes + class,
                        ) =>
                    {
                        copy(self.window, slots);
                        self.follow(short(self.program.states, row + 2), end, &mut next);
                    }
                    _ => {}
                }
            }
            let Some((_, end)) = symbol else { return found };
            at = end;
            core::mem::swap(&mut now, &mut next);
            next.len = 0;
        }
    }
}

impl<
    const THREADS: usize,
    const SEEN: usize,
    const DEPTH: usize,
    const SAVES: usize,
    const WINDOW: usize,
    const SCRATCH: usize,
> Nfa<THREADS, SEEN, DEPTH, SAVES, WINDOW, SCRATCH>
{
    /// Owns all the memory. Never inlined, so that only a search that gets here has it on its stack.
    #[inline(never)]
    fn pass(&self, hay: &[u8], at: usize, goal: Goal, base: usize, out: &mut [usize]) -> Option<usize> {
        let (mut states, mut other_states) = ([0; THREADS], [0; THREADS]);
        let (mut slots, mut other_slots) = ([[0; WINDOW]; THREADS], [[0; WINDOW]; THREADS]);
        let lists = [
            Threads { states: &mut states, slots: slots.as_flattened_mut(), len: 0 },
            Threads { states: &mut other_states, slots: other_slots.as_flattened_mut(), len: 0 },
        ];
        let mut pass = Pass {
            program: &self.0,
            hay,
            base,
            window: &mut [0; WINDOW][..WINDOW.min(out.len())],
            seen: &mut [0; SEEN],
            stack: &mut [0; DEPTH],
            restores: &mut [[0; 2]; SAVES],
            scratch: &mut [0; SCRATCH],
        };
        pass.run(at, goal, lists, out)
    }

    /// The start and end of the leftmost match from `at`. If it comes to a place at or after `pause`
    /// before which no match starts, it gives that place and `OUT_OF_STEPS`.
    pub fn find(
        &self,
        hay: &[u8],
        at: usize,
        pause: usize,
        seek: Option<Seek>,
        cursor: &mut Cursor,
    ) -> Option<(usize, usize)> {
        let mut start = [at];
        let end = self.pass(hay, at, Goal::Leftmost { pause, seek, cursor }, ORIGIN, &mut start)?;
        Some((start[0], end))
    }

    /// The end of the match that starts at `at`. Writes its groups to `slots`, which may be empty.
    pub fn match_at(&self, hay: &[u8], at: usize, slots: &mut [usize]) -> Option<usize> {
        let mut base = 0;
        loop {
            let limit = slots.len().min(base + WINDOW);
            let end = self.pass(hay, at, Goal::Anchored, base, slots.get_mut(base..limit).unwrap_or_default())?;
            if limit == slots.len() {
                return Some(end);
            }
            base = limit;
        }
    }

    /// The first place where any match from `at` ends.
    pub fn earliest_end(&self, hay: &[u8], at: usize) -> Option<usize> {
        self.pass(hay, at, Goal::Earliest, 0, &mut [])
    }
}
