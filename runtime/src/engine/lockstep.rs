//! The lock-step NFA: every way to match advances together, so the text is read once a pass.
//!
//! A thread carries only a window of the slots, which bounds memory. Priorities do not depend on
//! slots, so passes with different windows all follow the same match.

use super::cursor::Cursor;
use super::doomed::{Doomed, NfaStates, SHORT_OVERRUN};
use super::input::{Input, Progress, Span};
use super::nfa::Nfa;
use super::sets::Symbol;
use super::slots::{UNSET, get};
use super::starts::Seek;
use super::work::Work;
use crate::table::format::{nfa, question, state};
use crate::table::{bit, put, take};

/// Slot 1 would hold the end, which no thread needs, so it holds where the attempt began.
const ATTEMPT: usize = 1;
/// On the stack in place of a state: put a slot back.
const RESTORE: u16 = u16::MAX;

/// Threads in order of priority.
struct Threads<'m> {
    states: &'m mut [u16],
    slots: &'m mut [usize],
    len: usize,
    /// So many at the front are known to be doomed. They only keep others out of their states.
    ghosts: usize,
}

/// One pass over the text.
struct Pass<'m> {
    nfa: &'m Nfa,
    input: Input<'m>,
    /// The first slot of the window.
    base: usize,
    /// The window of the thread being followed.
    window: &'m mut [usize],
    /// A bit for each state.
    seen: &'m mut [u16],
    stack: &'m mut [u16],
    restores: &'m mut [[usize; 2]],
    /// Where look-arounds write their groups.
    scratch: &'m mut [usize],
}

/// Which match a pass looks for.
#[derive(Default)]
struct Goal<'c> {
    /// Stop at the first match that ends at or after this, not at the preferred one.
    first_end_from: Option<usize>,
    /// From here on, stop where no match is under way.
    pause: Option<usize>,
    starts: Option<&'c dyn Seek>,
    /// With this, the pass uses and renews what is known to be doomed.
    cursor: Option<&'c mut Cursor>,
}

/// Not in a form that becomes a call to `memcpy`, which is slow for a few words and large in firmware.
fn copy(to: &mut [usize], from: &[usize]) {
    (0..to.len()).for_each(|index| to[index] = get(from, index));
}

impl Pass<'_> {
    /// Marks a state, and says whether it is new at this place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, state: usize) -> bool {
        debug_assert!(state < self.nfa.len());
        let Some(seen) = self.seen.get_mut(state / 16) else { return false };
        core::mem::replace(seen, *seen | 1 << (state % 16)) >> (state % 16) & 1 == 0
    }

    /// Adds a thread for each state that `index` leads to without reading.
    fn follow(&mut self, mut index: usize, at: usize, threads: &mut Threads) {
        let (mut depth, mut saved) = (0, 0);
        loop {
            while self.enter(index) {
                let state = self.nfa.state(index);
                match state.kind {
                    ..=state::MATCH => {
                        put(threads.states, threads.len, index as u16);
                        debug_assert!((threads.len + 1) * self.window.len() <= threads.slots.len());
                        let from = threads.len * self.window.len();
                        copy(threads.slots.get_mut(from..from + self.window.len()).unwrap_or_default(), self.window);
                        threads.len += 1;
                        break;
                    }
                    state::SPLIT => {
                        put(self.stack, depth, state.operand as u16);
                        depth += 1;
                    }
                    state::SAVE..=state::ADOPT => {
                        let place = state.operand.wrapping_sub(self.base);
                        if let Some(slot) = self.window.get_mut(place) {
                            let value = match (state.kind, get(self.scratch, state.operand)) {
                                (state::SAVE, _) => at,
                                (state::CLEAR, _) => UNSET,
                                (_, UNSET) => *slot,
                                (_, written) => written,
                            };
                            put(self.stack, depth, RESTORE);
                            put(self.restores, saved, [place, core::mem::replace(slot, value)]);
                            (depth, saved) = (depth + 1, saved + 1);
                        }
                    }
                    question::FIRST.. => {
                        self.scratch.fill(UNSET);
                        if !self.nfa.answers.ask(state.question(), &self.input, at, self.scratch) {
                            break;
                        }
                    }
                    _ => {}
                }
                index = state.next;
            }
            index = loop {
                depth = depth.wrapping_sub(1);
                match self.stack.get(depth) {
                    None => return,
                    Some(&RESTORE) => saved -= 1,
                    Some(&waiting) => break waiting.into(),
                }
                if let Some(&[place, value]) = self.restores.get(saved) {
                    put(self.window, place, value);
                }
            };
        }
    }

    /// Records that the first `count` of `threads` are doomed at `at`.
    fn remember(&self, goal: &mut Goal, threads: &Threads, count: usize, at: usize) {
        let Some(cursor) = &mut goal.cursor else { return };
        cursor.doomed = Doomed::Nfa(NfaStates { at, states: [0; _] });
        let Doomed::Nfa(doomed) = &mut cursor.doomed else { return };
        for state in threads.states.iter().take(count).map(|&state| usize::from(state)) {
            if let (Some(bits), true) = (doomed.states.get_mut(state / 8), state < self.nfa.header(nfa::ENDLESS)) {
                *bits |= 1 << (state % 8);
            }
        }
    }

    /// Starts `threads` with the doomed states, and gives the place where they stand.
    fn recall(&mut self, goal: &Goal, threads: &mut Threads) -> usize {
        match goal.cursor.as_ref().map(|cursor| &cursor.doomed) {
            Some(Doomed::Nfa(doomed)) if doomed.at <= self.input.from => {
                for state in (0..self.nfa.header(nfa::ENDLESS)).filter(|&state| bit(&doomed.states, state)) {
                    self.follow(state, doomed.at, threads);
                }
                threads.ghosts = threads.len;
                doomed.at
            }
            _ => self.input.from,
        }
    }

    /// The match's end, with its window of slots in `out`. Its start is right if the window holds `ATTEMPT` first.
    fn run<'t>(&mut self, goal: &mut Goal, [mut now, mut next]: [Threads<'t>; 2], out: &mut [usize]) -> Progress {
        let (hay, whole_chars) = (self.input.hay, self.nfa.header(nfa::READS_CHARS) != 0);
        let mut at = self.recall(goal, &mut now);
        // The next place where an attempt begins.
        let mut start = Some(self.input.from);
        let (mut found, mut ghosts_wait) = (Progress::NoMatch, false);
        loop {
            if now.len == now.ghosts {
                let Some(mut wanted) = start else { return found };
                if wanted <= at && !self.input.anchored {
                    if goal.pause.is_some_and(|pause| at >= pause) {
                        self.remember(goal, &now, now.ghosts, at);
                        return Progress::Paused(at);
                    }
                    if let (Some(starts), Some(cursor)) = (goal.starts, &mut goal.cursor) {
                        let Some(next) = starts.seek(hay, at, cursor) else { return found };
                        (wanted, start) = (next, Some(next));
                    }
                }
                let splits_char = at < wanted && Symbol::at(hay, at, whole_chars).is_none_or(|(_, end)| end > wanted);
                if splits_char {
                    // The ghosts cannot stop there, so they wait for a later search.
                    ghosts_wait = now.ghosts > 0;
                    self.remember(goal, &now, now.ghosts, at);
                }
                if splits_char || (now.ghosts == 0 && at < wanted) {
                    (at, now.len, now.ghosts) = (wanted, 0, 0);
                    self.seen.fill(0);
                }
            }
            if start.is_some_and(|start| start <= at) {
                self.window.fill(UNSET);
                super::slots::set(self.window, ATTEMPT.wrapping_sub(self.base), at);
                self.follow(self.nfa.header(nfa::START), at, &mut now);
                start = start.filter(|_| !self.input.anchored);
            }
            let symbol = Symbol::at(hay, at, whole_chars);
            self.seen.fill(0);
            for (place, &index) in now.states.iter().enumerate().take(now.len) {
                let slots = now.slots.get(place * self.window.len()..).unwrap_or_default();
                let state = self.nfa.state(index.into());
                if state.kind == state::MATCH {
                    copy(out, slots);
                    (found, start) = (Progress::Match(Span { start: get(out, 0), end: at }), None);
                    if goal.first_end_from.is_some_and(|from| at >= from) {
                        return found;
                    }
                    // If this match stands, the threads that are preferred to it will all have died.
                    if place > 0 || !ghosts_wait {
                        self.remember(goal, &now, place, at);
                    }
                    break;
                }
                if let Some((_, end)) = symbol.filter(|&(symbol, _)| self.nfa.reads(state, symbol)) {
                    copy(self.window, slots);
                    self.follow(state.next, end, &mut next);
                }
                if place < now.ghosts {
                    next.ghosts = next.len;
                }
            }
            let Some((_, end)) = symbol else { return found };
            at = end;
            if let (Progress::Match(span), Some(cursor)) = (found, &mut goal.cursor) {
                if at - span.end > SHORT_OVERRUN {
                    cursor.doomed_until = cursor.doomed_until.max(at);
                }
            }
            core::mem::swap(&mut now, &mut next);
            (next.len, next.ghosts) = (0, 0);
        }
    }
}

impl Nfa {
    /// A pass for the slots from `base` on, as many as `out` holds.
    fn pass(&self, input: Input, goal: &mut Goal, base: usize, out: &mut [usize]) -> Progress {
        let mut progress = Progress::NoMatch;
        (self.memory)(&mut |mut shorts, mut words| {
            let (threads, window) = (self.header(nfa::THREADS), out.len());
            let mut list = || Threads {
                states: take(&mut shorts, threads),
                slots: take(&mut words, threads * window),
                len: 0,
                ghosts: 0,
            };
            let lists = [list(), list()];
            let mut pass = Pass {
                nfa: self,
                input,
                base,
                window: take(&mut words, window),
                seen: take(&mut shorts, self.len().div_ceil(16)),
                stack: take(&mut shorts, self.header(nfa::DEPTH)),
                restores: take(&mut words, 2 * self.header(nfa::SAVES)).as_chunks_mut().0,
                scratch: take(&mut words, self.header(nfa::SCRATCH)),
            };
            progress = pass.run(goal, lists, out);
        });
        progress
    }

    /// The leftmost match, unless it pauses at or after `pause`.
    pub(super) fn find(
        &self,
        input: Input,
        pause: Option<usize>,
        starts: Option<&dyn Seek>,
        cursor: &mut Cursor,
    ) -> Progress {
        self.pass(input, &mut Goal { first_end_from: None, pause, starts, cursor: Some(cursor) }, ATTEMPT, &mut [0])
    }

    /// The end of the anchored match, with its groups in `slots`. Where the `end` is known, nothing after it is read.
    pub(super) fn fill(&self, input: Input, mut end: Option<usize>, slots: &mut [usize]) -> Option<usize> {
        let mut base = 0;
        loop {
            let limit = slots.len().min(base + self.header(nfa::WINDOW));
            let out = slots.get_mut(base..limit).unwrap_or_default();
            let Progress::Match(span) =
                self.pass(input, &mut Goal { first_end_from: end, ..Goal::default() }, base, out)
            else {
                return None;
            };
            (base, end) = (limit, Some(span.end));
            if limit == slots.len() {
                return end;
            }
        }
    }

    /// Whether it matches at `at`, as the branch of a look-around.
    pub fn holds(&self, hay: &[u8], at: usize, slots: &mut [usize], work: &Work) -> bool {
        self.fill(Input::new(hay, work.origin).only_at(at), None, slots).is_some()
    }

    /// The first place where any match ends.
    pub(crate) fn earliest_end(&self, input: Input) -> Option<usize> {
        match self.pass(input, &mut Goal { first_end_from: Some(0), ..Goal::default() }, 0, &mut []) {
            Progress::Match(span) => Some(span.end),
            _ => None,
        }
    }
}
