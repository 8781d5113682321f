//! The failure memo: automaton states from which the rest of the text leads to no match.
//!
//! It keeps all the searches of a text linear together, as in Reps, "Maximal-munch tokenization in linear time" (1998).
//! An automaton reads past the end of its match until every preferred thread has died. Without a memo, `a.*;|a` on
//! "aaaa…" would read to the end of the text for each of its matches.
//!
//! Invariant: a recorded state, at the recorded offset, has been seen to fail. So has every state that it leads to at a
//! later offset. Reps keeps a bit for each state at each offset. To need no heap, we keep only the states at one offset,
//! and the next search runs them forwards beside its own. A thread that meets one of them is dropped, which cannot
//! change the answer: the same state at the same offset has the same future. Each pair of a state and an offset is
//! thus explored at most once, however many searches there are.

use crate::table::format::nfa::MOST_LOOPING;

/// Reading up to this far past a match is a constant for each match, and not worth remembering.
pub(super) const SHORT_OVERRUN: usize = 32;

pub(super) struct FailureMemo {
    /// The furthest offset to which a failing thread has been followed. From there on the memo is of no use.
    pub until: usize,
    pub states: Failing,
}

/// The failing states of whichever automaton searched last.
pub(super) enum Failing {
    Nothing,
    Dfa(DfaStates),
    /// A DFA has more of them than it can record, so the Pike VM goes on.
    TooManyForDfa,
    Nfa(NfaStates),
}

impl FailureMemo {
    /// Whether a DFA can search without losing what is known.
    pub fn suits_dfa(&self) -> bool {
        matches!(self.states, Failing::Nothing | Failing::Dfa(_))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct DfaStates {
    pub at: usize,
    /// Up to eight, of 16 bits each, in a form that stays in registers. None is zero, the dead state.
    packed: u128,
}

impl DfaStates {
    pub fn none(at: usize) -> DfaStates {
        DfaStates { at, packed: 0 }
    }

    pub fn is_empty(self) -> bool {
        self.packed == 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        core::iter::from_fn(move || {
            let state = self.packed as u16;
            self.packed >>= 16;
            (state != 0).then_some(state.into())
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has(self, state: usize) -> bool {
        self.iter().any(|known| known == state)
    }

    /// Adds a state, and says whether there was room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add(&mut self, state: usize) -> bool {
        let (is_new, has_room) = (state != 0 && !self.has(state), self.packed >> 112 == 0);
        if is_new && has_room {
            self.packed = self.packed << 16 | state as u128;
        }
        !is_new || has_room
    }
}

pub(super) struct NfaStates {
    pub at: usize,
    /// A bit for each state that can lead into a loop. The others die within a bounded distance anyway.
    pub states: [u8; MOST_LOOPING / 8],
}
