//! The Pike VM: an NFA simulation with groups. See Cox, "Regular Expression Matching: the Virtual Machine Approach".
//!
//! All threads advance together, one character at a time, and each carries its own slots. Invariant: the threads are in
//! order of priority, and no two are in one state. A pass therefore takes O(states) for each character. When a thread
//! matches, those after it are dropped and those before it go on, since they may still give a preferred match.
//!
//! For `ab*|ac` on "abc": after "a" the threads are [read b, match, read c]. The match at 1 is noted and cuts off the
//! third. After "b" they are [read b, match], so the match at 2 replaces it. "c" ends the last thread: the answer is 0..2.
//!
//! Two things are added to that. To bound memory, a thread carries only a *window* of the slots; priorities do not
//! depend on slots, so passes with different windows follow the same match. And the states of the `failure_memo` run
//! as threads at the front of the list, where they keep other threads out of states that are known to fail.

use super::budget::Work;
use super::char_sets::Symbol;
use super::closure::{Closure, Visit, Visitor};
use super::cursor::Cursor;
use super::failure_memo::{Failing, NfaStates, SHORT_OVERRUN};
use super::input::{Input, Outcome, Progress, Span};
use super::nfa::{Nfa, State};
use super::prefilter::Seek;
use super::search::{Handover, LinearEngine};
use super::slots::{UNSET, get, set};
use crate::table::format::{look, nfa, state};
use crate::table::{bit, put, take};

/// Slot 1 would hold the end, which no thread needs, so it holds where the attempt began.
const ATTEMPT: usize = 1;

/// Threads in order of priority.
struct Threads<'m> {
    states: &'m mut [u16],
    slots: &'m mut [usize],
    len: usize,
    /// So many at the front come from the failure memo.
    failing: usize,
}

/// The slots of the path that the epsilon closure is following.
struct Path<'m> {
    /// The first slot of the window.
    base: usize,
    window: &'m mut [usize],
    /// For each write on the path, the index in the window and what it held.
    undo: &'m mut [[usize; 2]],
    /// Where a look-around writes its groups.
    scratch: &'m mut [usize],
}

/// Adds a thread for each state of an epsilon closure that reads or matches.
struct Spawner<'s, 'm, 't> {
    nfa: &'s Nfa,
    input: &'s Input<'s>,
    at: usize,
    path: &'s mut Path<'m>,
    writes: usize,
    threads: &'s mut Threads<'t>,
}

/// One pass over the text.
struct Pass<'m> {
    nfa: &'m Nfa,
    input: Input<'m>,
    closure: Closure<'m>,
    path: Path<'m>,
}

/// Which match a pass looks for.
#[derive(Default)]
struct Goal<'c> {
    /// Stop at the first match that ends at or after this, not at the preferred one.
    first_end_from: Option<usize>,
    /// From here on, stop where no match is under way.
    pause: Option<usize>,
    prefilter: Option<&'c dyn Seek>,
    /// With this, the pass uses and renews the failure memo.
    cursor: Option<&'c mut Cursor>,
}

/// Not in a form that becomes a call to `memcpy`, which is slow for a few words and large in firmware.
fn copy(to: &mut [usize], from: &[usize]) {
    debug_assert!(to.len() <= from.len());
    (0..to.len()).for_each(|index| to[index] = get(from, index));
}

impl Visitor for Spawner<'_, '_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit(&mut self, index: usize, state: State) -> Visit {
        let (path, threads) = (&mut *self.path, &mut *self.threads);
        match state.kind {
            ..=state::MATCH => {
                put(threads.states, threads.len, index as u16);
                let mut free = threads.slots.get_mut(threads.len * path.window.len()..).unwrap_or_default();
                copy(take(&mut free, path.window.len()), path.window);
                threads.len += 1;
                return Visit::Stop;
            }
            state::SAVE..=state::ADOPT => {
                let index = state.operand.wrapping_sub(path.base);
                if let Some(slot) = path.window.get_mut(index) {
                    let value = match (state.kind, get(path.scratch, state.operand)) {
                        (state::SAVE, _) => self.at,
                        (state::CLEAR, _) => UNSET,
                        (_, UNSET) => *slot,
                        (_, written) => written,
                    };
                    put(path.undo, self.writes, [index, core::mem::replace(slot, value)]);
                    self.writes += 1;
                }
            }
            kind => {
                debug_assert!(kind >= look::FIRST, "a state that only the memoised backtracker runs");
                path.scratch.fill(UNSET);
                if !self.nfa.look_matcher.holds(state.look_around(), self.input, self.at, path.scratch) {
                    return Visit::Stop;
                }
            }
        }
        Visit::Follow(state.next)
    }

    fn checkpoint(&self) -> u16 {
        self.writes as u16
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn restore(&mut self, checkpoint: u16) {
        while self.writes > checkpoint.into() {
            self.writes -= 1;
            if let Some(&[index, old]) = self.path.undo.get(self.writes) {
                put(self.path.window, index, old);
            }
        }
    }
}

impl Pass<'_> {
    /// Adds the threads that `state` leads to at `at`, with the slots now in the path's window.
    fn spawn(&mut self, state: usize, at: usize, threads: &mut Threads) {
        let mut spawner = Spawner { nfa: self.nfa, input: &self.input, at, path: &mut self.path, writes: 0, threads };
        self.closure.explore(self.nfa, state, &mut spawner);
    }

    /// Records in the failure memo that the first `count` of `threads` fail from `at`.
    fn remember(&self, goal: &mut Goal, threads: &Threads, count: usize, at: usize) {
        let Some(cursor) = &mut goal.cursor else { return };
        cursor.failures.states = Failing::Nfa(NfaStates { at, states: [0; _] });
        let Failing::Nfa(failing) = &mut cursor.failures.states else { return };
        for state in threads.states.iter().take(count).map(|&state| usize::from(state)) {
            if let (Some(bits), true) = (failing.states.get_mut(state / 8), state < self.nfa.header(nfa::LOOPING)) {
                *bits |= 1 << (state % 8);
            }
        }
    }

    /// Starts `threads` with the states of the failure memo, and gives the offset where they stand.
    fn recall(&mut self, goal: &Goal, threads: &mut Threads) -> usize {
        match goal.cursor.as_ref().map(|cursor| &cursor.failures.states) {
            Some(Failing::Nfa(failing)) if failing.at <= self.input.from => {
                for state in (0..self.nfa.header(nfa::LOOPING)).filter(|&state| bit(&failing.states, state)) {
                    self.spawn(state, failing.at, threads);
                }
                threads.failing = threads.len;
                failing.at
            }
            _ => self.input.from,
        }
    }

    /// The match's end, with its window of slots in `out`. Its start is right if the window holds `ATTEMPT` first.
    fn run<'t>(&mut self, goal: &mut Goal, [mut now, mut next]: [Threads<'t>; 2], out: &mut [usize]) -> Progress {
        let (hay, whole_chars) = (self.input.hay, self.nfa.header(nfa::READS_CHARS) != 0);
        let mut at = self.recall(goal, &mut now);
        // The next offset where an attempt begins.
        let mut start = Some(self.input.from);
        let (mut found, mut memo_is_parked) = (Outcome::NoMatch, false);
        loop {
            if now.len == now.failing {
                let Some(mut wanted) = start else { return Progress::Done(found) };
                if wanted <= at && !self.input.anchored {
                    if goal.pause.is_some_and(|pause| at >= pause) {
                        self.remember(goal, &now, now.failing, at);
                        return Progress::Paused(at);
                    }
                    if let (Some(prefilter), Some(cursor)) = (goal.prefilter, &mut goal.cursor) {
                        let Some(next) = prefilter.seek(hay, at, &mut cursor.prefilter) else {
                            return Progress::Done(found);
                        };
                        (wanted, start) = (next, Some(next));
                    }
                }
                // In bytes, an attempt can start inside a character. The memo's threads step over whole characters
                // and never stand at that offset, so they are put back in the memo for a later search.
                let splits_char = at < wanted && Symbol::at(hay, at, whole_chars).is_none_or(|(_, end)| end > wanted);
                if splits_char {
                    memo_is_parked = now.failing > 0;
                    self.remember(goal, &now, now.failing, at);
                }
                if splits_char || (now.failing == 0 && at < wanted) {
                    (at, now.len, now.failing) = (wanted, 0, 0);
                    self.closure.clear();
                }
            }
            if start.is_some_and(|start| start <= at) {
                self.path.window.fill(UNSET);
                set(self.path.window, ATTEMPT.wrapping_sub(self.path.base), at);
                self.spawn(self.nfa.header(nfa::START), at, &mut now);
                start = start.filter(|_| !self.input.anchored);
                // If the one attempt fails, so have all these threads. A match replaces this with the threads that are preferred to it.
                if self.input.anchored && !memo_is_parked {
                    self.remember(goal, &now, now.len, at);
                }
            }
            let symbol = Symbol::at(hay, at, whole_chars);
            self.closure.clear();
            for (rank, &index) in now.states.iter().enumerate().take(now.len) {
                let slots = now.slots.get(rank * self.path.window.len()..).unwrap_or_default();
                let state = self.nfa.state(index.into());
                if state.kind == state::MATCH {
                    debug_assert!(rank >= now.failing, "a state in the failure memo has matched");
                    copy(out, slots);
                    (found, start) = (Outcome::Match(Span { start: get(out, 0), end: at }), None);
                    if goal.first_end_from.is_some_and(|from| at >= from) {
                        return Progress::Done(found);
                    }
                    // If this match stands, the threads that are preferred to it will all have failed.
                    if rank > 0 || !memo_is_parked {
                        self.remember(goal, &now, rank, at);
                    }
                    break;
                }
                if let Some((_, end)) = symbol.filter(|&(symbol, _)| self.nfa.reads(state, symbol)) {
                    copy(self.path.window, slots);
                    self.spawn(state.next, end, &mut next);
                }
                if rank < now.failing {
                    next.failing = next.len;
                }
            }
            let Some((_, end)) = symbol else { return Progress::Done(found) };
            at = end;
            let next_search = found.span().map(|span| span.end).or(self.input.anchored.then_some(self.input.from));
            if let (Some(next_search), Some(cursor)) = (next_search, &mut goal.cursor) {
                if at > next_search + SHORT_OVERRUN {
                    cursor.failures.until = cursor.failures.until.max(at);
                }
            }
            core::mem::swap(&mut now, &mut next);
            (next.len, next.failing) = (0, 0);
        }
    }
}

/// The search of one pattern by its NFA.
pub struct PikeVm {
    /// The automaton.
    pub nfa: &'static Nfa,
    /// The pattern's prefilter, if it is worth calling.
    pub prefilter: Option<&'static dyn Seek>,
}

impl LinearEngine for PikeVm {
    /// One pass finds where the match lies, and more over just that find its groups.
    #[inline(never)]
    fn search(&self, input: Input, terms: &mut Handover, cursor: &mut Cursor, slots: &mut [usize]) -> Progress {
        if input.from >= cursor.failures.until || self.nfa.header(nfa::DEPENDS_ON_ORIGIN) != 0 {
            cursor.failures.states = Failing::Nothing;
        }
        // At the start of the text there is one search and one start, so a pass for the bounds is no use.
        let (start, end) = if input.from == 0 && input.anchored && !slots.is_empty() {
            (0, None)
        } else {
            let mut goal = Goal {
                first_end_from: None,
                pause: Some(terms.pause),
                prefilter: self.prefilter,
                cursor: Some(cursor),
            };
            let progress = self.nfa.pass(input, &mut goal, ATTEMPT, &mut [0]);
            let (Some(span), false) = (progress.span(), slots.is_empty()) else { return progress };
            (span.start, Some(span.end))
        };
        let end = self.nfa.fill(input.only_at(start), end, slots);
        Progress::Done(end.map_or(Outcome::NoMatch, |end| Outcome::Match(Span { start, end })))
    }
}

impl Nfa {
    /// A pass for the slots from `base` on, as many as `out` holds.
    fn pass(&self, input: Input, goal: &mut Goal, base: usize, out: &mut [usize]) -> Progress {
        let mut progress = Progress::Done(Outcome::NoMatch);
        (self.memory)(&mut |mut shorts, mut words| {
            let (threads, window) = (self.header(nfa::THREADS), out.len());
            let mut list = || Threads {
                states: take(&mut shorts, threads),
                slots: take(&mut words, threads * window),
                len: 0,
                failing: 0,
            };
            let lists = [list(), list()];
            let path = Path {
                base,
                window: take(&mut words, window),
                undo: take(&mut words, 2 * self.header(nfa::SAVES)).as_chunks_mut().0,
                scratch: take(&mut words, self.header(nfa::SCRATCH)),
            };
            progress = Pass { nfa: self, input, closure: Closure::new(self, &mut shorts), path }.run(goal, lists, out);
        });
        progress
    }

    /// The end of the anchored match, with its groups in `slots`. Where the `end` is known, nothing after it is read.
    fn fill(&self, input: Input, mut end: Option<usize>, slots: &mut [usize]) -> Option<usize> {
        let mut base = 0;
        loop {
            let limit = slots.len().min(base + self.header(nfa::WINDOW));
            let (mut goal, out) = (Goal { first_end_from: end, ..Goal::default() }, slots.get_mut(base..limit)?);
            (base, end) = (limit, Some(self.pass(input, &mut goal, base, out).span()?.end));
            if limit == slots.len() {
                return end;
            }
        }
    }

    /// Whether it matches at `at`, as the branch of a look-around.
    pub fn holds(&self, hay: &[u8], at: usize, slots: &mut [usize], work: &Work) -> bool {
        self.fill(Input::new(hay, work.origin).only_at(at), None, slots).is_some()
    }

    /// The first offset where any match ends.
    pub(crate) fn earliest_end(&self, input: Input) -> Option<usize> {
        Some(self.pass(input, &mut Goal { first_end_from: Some(0), ..Goal::default() }, 0, &mut []).span()?.end)
    }
}
