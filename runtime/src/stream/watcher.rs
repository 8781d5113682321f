//! Tells when a match can no longer change: a lock-step NFA that knows that the text may go on.
//!
//! Where an answer depends on bytes that have not come, it assumes the best and marks the thread as
//! doubtful. A match is final once it is not doubtful and every preferred thread has died. The threads
//! are kept as they stood before the first doubt, so each byte is read only a bounded number of times.

use super::streamer::Streamed;
use crate::engine::input::Input;
use crate::engine::nfa::{Nfa, State};
use crate::engine::sets::Symbol;
use crate::engine::text::{back_chars, peek};
use crate::table::format::{nfa, question, state};
use crate::table::{put, take};

/// Twice its state, plus one if it is doubtful, and where its attempt began.
pub type Thread = [usize; 2];

/// The preferred match so far.
#[derive(Clone, Copy)]
pub struct Found {
    pub start: usize,
    is_doubtful: bool,
}

/// How far a search has come. Its threads are kept beside it, in order of priority.
#[derive(Clone, Copy)]
pub struct Watch {
    pub at: usize,
    pub threads: usize,
    pub found: Option<Found>,
}

/// What the text so far says.
#[derive(Clone, Copy)]
pub enum Verdict {
    /// The match is that of the attempt from here, whatever follows.
    Match(usize),
    /// A look-around's body cannot match.
    Fails,
    /// More text is needed.
    Open,
    /// No match is under way, and the caller has asked to hear of that.
    Idle,
}

/// What one run looks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The leftmost match. It stops where it is idle, if that is before `idle_before`.
    Search { idle_before: usize },
    /// The preferred match from one state, since it sets groups.
    Preferred(usize),
    /// Any match from one state.
    Any(usize),
}

/// One run. It is compiled for each pattern, so that only what that pattern needs remains.
pub struct Watcher<'w, P> {
    pub pattern: core::marker::PhantomData<P>,
    pub input: Input<'w>,
    pub goal: Goal,
}

/// The arrays of one step, and what it has met.
struct Step<'s> {
    at: usize,
    /// Nothing at the end of the text, or before a character that is not all there.
    symbol: Option<(Symbol, usize)>,
    seen: &'s mut [usize],
    stack: &'s mut [usize],
    next: &'s mut [Thread],
    len: usize,
    had_doubt: bool,
}

/// The lowest and the highest character that `rest` is a proper beginning of.
fn unfinished(rest: &[u8]) -> Option<[u32; 2]> {
    let error = core::str::from_utf8(rest.get(..4).unwrap_or(rest)).err().filter(|_| rest.len() < 4)?;
    let (lead, tail) = rest.split_first().filter(|_| error.valid_up_to() == 0 && error.error_len().is_none())?;
    let known = tail
        .iter()
        .fold(u32::from(lead & 0x7F >> lead.leading_ones()), |bits, byte| bits << 6 | u32::from(byte & 0x3F));
    let missing = 6 * (lead.leading_ones() - rest.len() as u32);
    // `E0` and `F0` also begin overlong forms of shorter characters, which are not valid.
    let lowest = if *lead >= 0xF0 {
        0x1_0000
    } else if *lead >= 0xE0 {
        0x800
    } else {
        0x80
    };
    Some([(known << missing).max(lowest), ((known + 1) << missing) - 1])
}

impl<P: Streamed> Watcher<'_, P> {
    const NFA: &'static Nfa = P::STREAMER.nfa;
    const LOOKS: bool = P::STREAMER.has_looks;

    /// Reads on from `watch`, and leaves it and `kept` at the last place before which nothing is in doubt.
    #[inline(never)]
    pub fn run(&self, watch: &mut Watch, kept: &mut [Thread]) -> Verdict {
        let [now, next, room] = &mut [P::NO_THREADS; 3];
        let (mut now, mut stack) = (now.as_mut(), room.as_mut().as_flattened_mut());
        let seen = take(&mut stack, Self::NFA.len().div_ceil(16));
        let mut step = Step { at: 0, symbol: None, seen, stack, next: next.as_mut(), len: 0, had_doubt: false };
        let (hay, mut own, mut is_sure) = (self.input.hay, *watch, true);
        let (mut first, is_search) = match self.goal {
            Goal::Preferred(state) | Goal::Any(state) if Self::LOOKS => (Some(state), false),
            _ => (Some(Self::NFA.header(nfa::START)), true),
        };
        copy(now, kept, own.threads);
        loop {
            let reads_chars = Self::NFA.header(nfa::READS_CHARS) != 0;
            step.symbol =
                Symbol::at(hay, own.at, reads_chars).filter(|_| !reads_chars || self.unfinished(own.at).is_none());
            (step.at, step.len, step.had_doubt) = (own.at, 0, false);
            step.seen.fill(0);
            let start = first.filter(|_| own.found.is_none()).map(|state| [2 * state, own.at]);
            first = first.filter(|_| is_search);
            let found =
                now.iter().take(own.threads).copied().chain(start).find_map(|thread| self.follow(thread, &mut step));
            if is_sure && (step.had_doubt || step.symbol.is_none()) {
                (*watch, is_sure) = (own, false);
                // A look-around starts afresh each time, so it keeps none.
                copy(kept, now, if is_search { own.threads } else { 0 });
            }
            (own.found, own.threads) = (found.or(own.found), step.len);
            core::mem::swap(&mut now, &mut step.next);
            let is_settled = own.threads == 0 || (Self::LOOKS && matches!(self.goal, Goal::Any(_)));
            match (own.found, step.symbol) {
                (Some(Found { start, is_doubtful: false }), _) if is_settled => return Verdict::Match(start),
                (None, _) if own.threads == 0 && !is_search => return Verdict::Fails,
                (Some(_), _) if own.threads == 0 => return Verdict::Open,
                (_, None) => return Verdict::Open,
                (_, Some((_, end))) => own.at = end,
            }
            if P::STREAMER.hurry.is_some()
                && is_sure
                && own.threads == 0
                && matches!(self.goal, Goal::Search { idle_before } if own.at < idle_before)
            {
                *watch = own;
                return Verdict::Idle;
            }
        }
    }

    fn unfinished(&self, at: usize) -> Option<[u32; 2]> {
        if P::STREAMER.has_wide && peek(self.input.hay, at) >= 0xC2 {
            unfinished(self.input.hay.get(at..)?)
        } else {
            None
        }
    }

    fn reads(state: State, Symbol(symbol): Symbol) -> bool {
        Self::NFA.reads(state, Symbol(if P::STREAMER.has_wide { symbol } else { symbol & 0xFF }))
    }

    /// Whether a state that reads could take what is coming at `at`, where that is not all there.
    fn may_read(&self, state: State, at: usize) -> bool {
        self.unfinished(at).is_none_or(|[low, high]| {
            state.kind != state::BYTE && Self::NFA.answers.sets.meets(state.operand, low, high)
        })
    }

    /// Takes one thread over the symbol in every way, up to a way that ends in a match.
    fn follow(&self, [mut code, start]: Thread, step: &mut Step) -> Option<Found> {
        let mut depth = 0_usize;
        loop {
            let (index, mut doubt) = (code / 2, code % 2);
            let state = Self::NFA.state(index);
            let is_new = step
                .seen
                .get_mut(index / 16)
                .is_some_and(|seen| core::mem::replace(seen, *seen | 1 << (index % 16)) >> (index % 16) & 1 == 0);
            let (mut next, mut ends) = (state.next, false);
            let answer = match state.kind {
                _ if !is_new => Some(false),
                state::BYTE | state::READ => {
                    if step
                        .symbol
                        .map_or_else(|| self.may_read(state, step.at), |(symbol, _)| Self::reads(state, symbol))
                    {
                        put(step.next, step.len, [2 * next + doubt, start]);
                        step.len += 1;
                    }
                    Some(false)
                }
                state::MATCH | state::LEAVE => return Some(Found { start, is_doubtful: doubt != 0 }),
                state::SPLIT => {
                    put(step.stack, depth, 2 * state.operand + doubt);
                    depth += 1;
                    Some(true)
                }
                state::LOOK..=state::LOOK_NEGATED if Self::LOOKS => {
                    let goal =
                        if state.kind == state::LOOK_WITH_GROUPS { Goal::Preferred(next) } else { Goal::Any(next) };
                    next = state.operand;
                    self.look(goal, Some(step.at)).map(|holds| holds != (state.kind == state::LOOK_NEGATED))
                }
                // The rest of this branch of a look-behind runs from another place.
                state::BACK_BYTES | state::BACK_CHARS if Self::LOOKS => {
                    let at = if state.kind == state::BACK_BYTES {
                        step.at.checked_sub(state.operand)
                    } else {
                        back_chars(self.input.hay, step.at, state.operand)
                    };
                    ends = true;
                    self.look(
                        if let Goal::Preferred(_) = self.goal { Goal::Preferred(next) } else { Goal::Any(next) },
                        at,
                    )
                }
                _ if P::STREAMER.has_questions => self.ask(state, step.at),
                _ => Some(false),
            };
            if answer.is_none() {
                (doubt, step.had_doubt) = (1, true);
            }
            code = match answer {
                Some(false) => {
                    depth = depth.checked_sub(1)?;
                    *step.stack.get(depth)?
                }
                _ if ends => return Some(Found { start, is_doubtful: doubt != 0 }),
                _ => 2 * next + doubt,
            };
        }
    }

    /// Whether a look-around's body matches, if that is known.
    #[inline(never)]
    fn look(&self, goal: Goal, at: Option<usize>) -> Option<bool> {
        let Some(at) = at else { return Some(false) };
        match (Watcher { goal, ..*self }).run(&mut Watch { at, threads: 0, found: None }, &mut []) {
            Verdict::Match(_) => Some(true),
            Verdict::Fails => Some(false),
            Verdict::Open | Verdict::Idle => None,
        }
    }

    /// The answer to a question, if no later byte can change it.
    fn ask(&self, state: State, at: usize) -> Option<bool> {
        let (hay, is_unfinished) = (self.input.hay, self.unfinished(at).is_some());
        let is_open = match state.kind {
            question::TEXT_START | question::ORIGIN | question::BEHIND..question::CODE => false,
            question::LINE_START => at == hay.len() && state.operand == 1 && peek(hay, at.wrapping_sub(1)) == b'\r',
            _ if at == hay.len() => true,
            question::LINE_END => is_unfinished && state.operand == 2,
            question::AHEAD..question::BEHIND => is_unfinished && self.may_read(state, at),
            kind => is_unfinished && kind >= question::WORD_UNICODE,
        };
        (!is_open).then(|| Self::NFA.answers.ask(state.question(), &self.input, at, &mut []))
    }
}

/// Not in a form that becomes a call to `memcpy`, which is large in firmware.
fn copy(to: &mut [Thread], from: &[Thread], len: usize) {
    (0..len).for_each(|index| put(to, index, from.get(index).copied().unwrap_or_default()));
}
