//! The partial matcher, for a text that may go on. It tells when a match is *final*: no later byte can change it.
//!
//! It runs the attempts from all offsets side by side, as *threads* in order of priority. A match is final once every thread
//! that is preferred to it has died. For `\d+` on "12", the thread that reads another digit is still alive, so the match
//! waits. After "12," it is dead, and "12" is final.
//!
//! A thread is a state of the pattern's DFA, so there are seldom more than two. `partial_nfa` serves a pattern that has none.

use crate::engine::dfa::{Dfa, STOPPED};
use crate::table::format::dfa::END;
use crate::table::put;

/// In place of the start of an attempt. It is above all offsets, so that the earliest start is a plain minimum.
pub(super) const NOWHERE: usize = usize::MAX;

/// An attempt, or for an NFA one of its states.
#[derive(Clone, Copy)]
pub struct Thread {
    pub(super) state: u16,
    /// Whether it has passed an assertion that later bytes could still refute.
    pub(super) is_provisional: bool,
    /// Where its attempt began, or `NOWHERE` if it is *lost*: it has outgrown the buffer, and has been given up.
    pub(super) start: usize,
}

impl Thread {
    /// Fills an array.
    pub const NONE: Thread = Thread { state: 0, is_provisional: false, start: 0 };
}

/// How far a search has come. Its threads are kept beside it.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub at: usize,
    /// The complement of `found()`. A new stream is then all zeros, and takes no flash in a `static`.
    not_found: usize,
    pub threads: u16,
    /// Whether a match that ends beside a lost thread is lost too.
    pub loses_matches: bool,
}

impl Position {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(at: usize) -> Position {
        Position { at, not_found: !NOWHERE, threads: 0, loses_matches: false }
    }

    /// The start of the preferred match so far, or `NOWHERE`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn found(&self) -> usize {
        !self.not_found
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_found(&mut self, start: usize) {
        self.not_found = !start;
    }

    /// Whether `loses_matches` applies to these threads. Lost ones come first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_losing(&self, threads: &[Thread]) -> bool {
        cfg!(feature = "std")
            && self.loses_matches
            && self.threads > 0
            && threads.first().is_some_and(|first| first.start == NOWHERE)
    }
}

/// What the text so far says.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    /// The match is that of the attempt from here, whatever follows.
    Match(usize),
    /// Only lost threads, which may never end, hold back the match from here. It needs a search of its own.
    HeldByLost(usize),
    /// A look-around's body cannot match.
    Fails,
    /// More text is needed.
    Open,
    /// No match is under way, and the caller has asked to hear of that.
    Idle,
}

/// What `run` does with a `byte` after `hay`, if at most one attempt is alive after it and decides nothing. Otherwise it does
/// nothing, and says so. That is nearly every byte of a line protocol, and it spares them the loop over threads.
///
/// `run` has to have read all of `hay`, and no match may be empty.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn step_alone(dfa: &Dfa, hay: &[u8], byte: u8, position: &mut Position, threads: &mut [Thread]) -> bool {
    let (class, has_room, [first, ..]) = (dfa.class(byte), threads.len() > 1, threads) else { return false };
    let (state, start) = match position.threads {
        0 => (dfa.start(hay, hay.len()), hay.len()),
        1 if !has_room || dfa.start(hay, hay.len()) == STOPPED => (first.state.into(), first.start),
        _ => return false,
    };
    let target = if state == STOPPED { STOPPED } else { dfa.edge(state, class) };
    if target >= dfa.first_state.into() && !dfa.is_final(target) {
        (first.state, first.start, position.threads) = (target as u16, start, 1);
    } else if target != STOPPED || position.threads > 0 {
        return false;
    }
    position.at = hay.len() + 1;
    true
}

/// Reads `hay` from `position`, and if it `is_whole` also its end. It stops where no match is under way, before `idle_before`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run(
    dfa: &Dfa,
    hay: &[u8],
    is_whole: bool,
    may_be_empty: bool,
    idle_before: usize,
    position: &mut Position,
    threads: &mut [Thread],
) -> Verdict {
    loop {
        let (at, count) = (position.at, usize::from(position.threads).min(threads.len()));
        let mut found = position.found();
        let oldest = threads.iter().take(count).position(|thread| thread.start != NOWHERE);
        let decided = |start, has_lost| if has_lost { Verdict::HeldByLost(start) } else { Verdict::Match(start) };
        if found != NOWHERE && oldest.is_none() {
            return decided(found, count > 0);
        }
        let is_losing = position.is_losing(threads);
        let class = match hay.get(at) {
            Some(&byte) => dfa.class(byte),
            None if is_whole && at == hay.len() => END,
            None => {
                // The oldest attempt may not need the next byte.
                let (state, start) = match oldest.and_then(|oldest| threads.get(oldest)) {
                    Some(thread) => (thread.state.into(), thread.start),
                    None if dfa.can_be_empty && at == hay.len() => (dfa.start(hay, at), at),
                    None => return Verdict::Open,
                };
                let lost = threads.get(..oldest.unwrap_or(count)).unwrap_or_default();
                let is_cut_off = start < at && lost.iter().any(|thread| dfa.is_final(thread.state.into()));
                return if dfa.is_final(state) && !is_losing && !is_cut_off {
                    decided(start, !lost.is_empty())
                } else {
                    Verdict::Open
                };
            }
        };
        let (mut kept, mut index) = (0, 0);
        while index <= count {
            let (state, mut start) = match threads.get(index) {
                Some(thread) if index < count => (thread.state.into(), thread.start),
                // The threads have room for all attempts that can be alive at once. So with none left, a new one could only be empty.
                _ if found == NOWHERE && (kept < threads.len() || may_be_empty) => (dfa.start(hay, at), at),
                _ => break,
            };
            index += 1;
            if state == STOPPED {
                continue;
            }
            let step = dfa.step(state, class);
            if step.accepts {
                // The match of a lost attempt is not reported, but it still rules out the attempts that began inside it.
                start = if is_losing { NOWHERE } else { start };
                (found, index) = (start, index.max(count));
            }
            // Of two attempts in one state, the later can only do what the earlier does.
            if step.state != STOPPED && !threads.iter().take(kept).any(|thread| usize::from(thread.state) == step.state)
            {
                put(threads, kept, Thread { state: step.state as u16, is_provisional: false, start });
                kept += 1;
            }
        }
        (position.at, position.threads) = (at + 1, kept as u16);
        position.set_found(found);
        if position.at < idle_before && kept == 0 && found == NOWHERE {
            return Verdict::Idle;
        }
    }
}
