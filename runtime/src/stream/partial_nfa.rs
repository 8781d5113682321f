//! The `partial` matcher for a pattern with no DFA: a Pike VM without groups.
//!
//! An assertion can depend on bytes that have not come. The matcher then assumes that it holds, and marks the thread as
//! *provisional*. That keeps more threads alive, never fewer, so a match that is final and not provisional is right.
//!
//! Invariant: what is saved between calls are the threads as they stood before the first such assumption. An assertion
//! looks a bounded way ahead, so each byte is read a bounded number of times.

use core::marker::PhantomData;
use core::ops::RangeInclusive;

use super::partial::{Ending, NOWHERE, Position, Thread, Verdict};
use super::streamer::Streamed;
use crate::engine::char_sets::Symbol;
use crate::engine::closure::{Closure, Visit, Visitor};
use crate::engine::input::Input;
use crate::engine::nfa::{Nfa, State};
use crate::table::format::{look, nfa, state};
use crate::table::put;
use crate::text::{back_chars, peek};

/// What one run looks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The leftmost match. It stops where no match is under way, if that is before `idle_before`.
    Search { idle_before: usize },
    /// An offset that no attempt crosses. A match cuts off nothing.
    Gap,
    /// The preferred match from one state, for a look-around that sets groups.
    Preferred(usize),
    /// Any match from one state, for another look-around.
    Any(usize),
}

/// One run. It is compiled for each pattern, so that only what that pattern needs remains.
pub(super) struct NfaMatcher<'m, P> {
    pub pattern: PhantomData<P>,
    pub input: Input<'m>,
    pub ending: Ending,
    pub goal: Goal,
}

/// Takes threads through their epsilon closure and over one symbol.
struct Stepper<'s, P> {
    matcher: &'s NfaMatcher<'s, P>,
    at: usize,
    /// Nothing at the end of the text, or before a character that is not all there.
    symbol: Option<Symbol>,
    /// The thread being followed.
    thread: Thread,
    next: &'s mut [Thread],
    len: usize,
    has_assumed: bool,
}

/// The characters that `rest` is a proper beginning of.
fn unfinished(rest: &[u8]) -> Option<RangeInclusive<u32>> {
    let error = core::str::from_utf8(rest.get(..4).unwrap_or(rest)).err().filter(|_| rest.len() < 4)?;
    let (lead, tail) = rest.split_first().filter(|_| error.valid_up_to() == 0 && error.error_len().is_none())?;
    let known = tail
        .iter()
        .fold(u32::from(lead & 0x7F >> lead.leading_ones()), |bits, byte| bits << 6 | u32::from(byte & 0x3F));
    let missing = 6 * (lead.leading_ones() - rest.len() as u32);
    // `E0` and `F0` also begin overlong forms of shorter characters, which are not valid.
    let lowest = if *lead >= 0xF0 { 0x1_0000 } else { 0x800 * u32::from(*lead >= 0xE0) };
    Some((known << missing).max(lowest)..=((known + 1) << missing) - 1)
}

impl<P: Streamed> Visitor for Stepper<'_, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit(&mut self, _: usize, state: State) -> Visit {
        let (matcher, at, has_looks) = (self.matcher, self.at, P::STREAMER.has_looks);
        let (holds, visit) = match state.kind {
            state::BYTE | state::READ => {
                if self.symbol.map_or_else(|| matcher.may_read(state, at), |symbol| matcher.reads(state, symbol)) {
                    put(self.next, self.len, Thread { state: state.next as u16, ..self.thread });
                    self.len += 1;
                }
                return Visit::Stop;
            }
            state::MATCH | state::LEAVE if matcher.goal == Goal::Gap => return Visit::Stop,
            state::MATCH | state::LEAVE => return Visit::Finish,
            // The text that it would look back at may have gone, and nobody knows where the last match ended.
            kind if matcher.goal == Goal::Gap && (at < P::STREAMER.widest_look_back || P::STREAMER.has_origin) => {
                return Visit::Follow(if matches!(kind, state::LOOK..=state::LOOK_NEGATED) {
                    state.operand
                } else {
                    state.next
                });
            }
            state::LOOK..=state::LOOK_NEGATED if has_looks => {
                let goal = if state.kind == state::LOOK_WITH_GROUPS { Goal::Preferred } else { Goal::Any };
                let matches = matcher.body_matches(goal(state.next), Some(at));
                (matches.map(|matches| matches != (state.kind == state::LOOK_NEGATED)), Visit::Follow(state.operand))
            }
            // The rest of this branch of a look-behind runs from another offset.
            state::BACK_BYTES | state::BACK_CHARS if has_looks => {
                let goal = if let Goal::Preferred(_) = matcher.goal { Goal::Preferred } else { Goal::Any };
                let start = match state.kind {
                    state::BACK_BYTES => at.checked_sub(state.operand),
                    _ => back_chars(matcher.input.hay, at, state.operand),
                };
                (matcher.body_matches(goal(state.next), start), Visit::Finish)
            }
            _ if P::STREAMER.has_assertions => (matcher.holds(state, at), Visit::Follow(state.next)),
            _ => return Visit::Stop,
        };
        if holds.is_none() {
            (self.thread.is_provisional, self.has_assumed) = (true, true);
        }
        if holds == Some(false) { Visit::Stop } else { visit }
    }

    fn checkpoint(&self) -> u16 {
        (NfaMatcher::<P>::MAY_ASSUME && self.thread.is_provisional).into()
    }

    fn restore(&mut self, checkpoint: u16) {
        self.thread.is_provisional = NfaMatcher::<P>::MAY_ASSUME && checkpoint != 0;
    }
}

impl<P: Streamed> NfaMatcher<'_, P> {
    const NFA: &'static Nfa = P::STREAMER.nfa;
    const MAY_ASSUME: bool = P::STREAMER.has_assertions || P::STREAMER.has_looks;

    /// Reads on from `saved` and `saved_threads`, and leaves them at the last offset before any assumption.
    #[inline(never)]
    pub fn run(&self, saved: &mut Position, saved_threads: &mut [Thread]) -> Verdict {
        let ([now, next], mut scratch) = (&mut [P::NO_THREADS; 2], P::NO_SCRATCH);
        let (mut now, mut next) = (now.as_mut(), next.as_mut());
        let mut closure = Closure::new(Self::NFA, &mut scratch.as_mut());
        let (hay, mut own, mut is_sure) = (self.input.hay, *saved, true);
        let (mut first, is_search) = match self.goal {
            Goal::Preferred(state) | Goal::Any(state) if P::STREAMER.has_looks => (Some(state), false),
            _ => (Some(Self::NFA.header(nfa::START)), true),
        };
        // Whether the last match was that of a provisional thread.
        let mut is_doubtful = false;
        copy(now, saved_threads, own.threads);
        loop {
            let reads_chars = P::STREAMER.has_non_ascii && Self::NFA.header(nfa::READS_CHARS) != 0;
            let read =
                Symbol::at(hay, own.at, reads_chars).filter(|_| !reads_chars || self.unfinished(own.at).is_none());
            let (at, symbol) = (own.at, read.map(|(symbol, _)| symbol));
            let mut stepper =
                Stepper { matcher: self, at, symbol, thread: Thread::NONE, next, len: 0, has_assumed: false };
            let (mut found, mut end, mut index, count) = (own.found(), own.end, 0, usize::from(own.threads));
            closure.clear();
            while index <= count {
                stepper.thread = match (now.get(index).filter(|_| index < count), first) {
                    (Some(&thread), _) => {
                        Thread { is_provisional: Self::MAY_ASSUME && thread.is_provisional, ..thread }
                    }
                    (None, Some(state)) if found == NOWHERE && !is_doubtful => {
                        Thread { state: state as u16, start: at, ..Thread::NONE }
                    }
                    (None, _) => break,
                };
                index += 1;
                if closure.explore(Self::NFA, stepper.thread.state.into(), &mut stepper) {
                    (found, is_doubtful) = (stepper.thread.start, Self::MAY_ASSUME && stepper.thread.is_provisional);
                    (end, index) = (at, index.max(count));
                }
            }
            first = first.filter(|_| is_search);
            // A look-around starts afresh each time, so it saves nothing.
            if is_search && is_sure && (stepper.has_assumed || read.is_none()) {
                (*saved, is_sure) = (own, false);
                copy(saved_threads, now, own.threads);
            }
            (own.threads, own.end) = (stepper.len as u16, end);
            own.set_found(found);
            core::mem::swap(&mut now, &mut next);
            let is_settled = own.threads == 0 || (!is_search && matches!(self.goal, Goal::Any(_)));
            match read {
                // The next byte may be the rest of a character whose start has gone.
                None if self.goal == Goal::Gap && self.ending == Ending::Open => return Verdict::Open,
                _ if is_settled && (self.goal == Goal::Gap || (found != NOWHERE && !is_doubtful)) => {
                    *saved = own;
                    saved.at = at + 1;
                    return if found == NOWHERE { Verdict::Fails } else { Verdict::Match };
                }
                _ if own.threads == 0 && (found != NOWHERE || is_doubtful) => return Verdict::Open,
                _ if own.threads == 0 && !is_search => return Verdict::Fails,
                None => return Verdict::Open,
                Some((_, end)) => own.at = end,
            }
            let wants_idle = matches!(self.goal, Goal::Search { idle_before } if own.at < idle_before);
            if P::STREAMER.fast_path.is_some() && wants_idle && is_sure && own.threads == 0 {
                *saved = own;
                return Verdict::Idle;
            }
        }
    }

    fn unfinished(&self, at: usize) -> Option<RangeInclusive<u32>> {
        let can_be = P::STREAMER.has_non_ascii && self.ending == Ending::Open && peek(self.input.hay, at) >= 0xC2;
        if can_be { unfinished(self.input.hay.get(at..)?) } else { None }
    }

    /// The mask tells the optimiser that a pattern of bytes needs no code for characters.
    fn reads(&self, state: State, Symbol(symbol): Symbol) -> bool {
        Self::NFA.reads(state, Symbol(if P::STREAMER.has_non_ascii { symbol } else { symbol & 0xFF }))
    }

    /// Whether a state that reads could take what is coming at `at`, where that is not all there.
    fn may_read(&self, state: State, at: usize) -> bool {
        self.unfinished(at).map_or(self.ending == Ending::Open, |chars| {
            state.kind != state::BYTE && Self::NFA.look_matcher.sets.meets(state.operand, *chars.start(), *chars.end())
        })
    }

    /// Whether a look-around's body matches from `at`, if that is known yet.
    #[inline(never)]
    fn body_matches(&self, goal: Goal, at: Option<usize>) -> Option<bool> {
        let Some(at) = at else { return Some(false) };
        match (NfaMatcher { goal, ..*self }).run(&mut Position::new(at), &mut []) {
            Verdict::Match => Some(true),
            Verdict::Fails => Some(false),
            Verdict::Open | Verdict::Idle => None,
        }
    }

    /// Whether an assertion holds, if no later byte can change that.
    fn holds(&self, state: State, at: usize) -> Option<bool> {
        let (hay, is_unfinished) = (self.input.hay, self.unfinished(at).is_some());
        let is_open = match state.kind {
            _ if self.ending == Ending::Closed => false,
            look::TEXT_START | look::ORIGIN | look::BEHIND..look::CODE => false,
            look::LINE_START => at == hay.len() && state.operand == 1 && peek(hay, at.wrapping_sub(1)) == b'\r',
            _ if at == hay.len() => true,
            look::LINE_END => is_unfinished && state.operand == 2,
            look::AHEAD..look::BEHIND => is_unfinished && self.may_read(state, at),
            kind => is_unfinished && kind >= look::WORD_UNICODE,
        };
        (!is_open).then(|| Self::NFA.look_matcher.holds(state.look_around(), &self.input, at, &mut []))
    }
}

/// Not in a form that becomes a call to `memcpy`, which is large in firmware.
fn copy(to: &mut [Thread], from: &[Thread], len: u16) {
    (0..len.into()).for_each(|index| put(to, index, from.get(index).copied().unwrap_or(Thread::NONE)));
}
