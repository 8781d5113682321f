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

use crate::table::format::dfa::MOST_FAILING;
use crate::table::format::nfa::MOST_LOOPING;

/// Reading up to this far past a match is a constant for each match, and not worth remembering.
pub(super) const SHORT_OVERRUN: usize = 32;

#[derive(Clone)]
pub(super) struct FailureMemo {
    /// The furthest offset to which a failing thread has been followed. From there on the memo is of no use.
    pub until: usize,
    pub states: Failing,
}

/// The failing states of the pattern's automaton.
#[derive(Clone)]
pub(super) enum Failing {
    Nothing,
    Dfa(DfaStates<MOST_FAILING>),
    Nfa(NfaStates),
}

/// Up to `N` states of a DFA at one offset. The compiler has shown that there cannot be more.
#[derive(Clone, Copy)]
pub struct DfaStates<const N: usize> {
    pub(super) at: usize,
    pub(super) len: usize,
    pub(super) states: [u16; N],
}

impl<const N: usize> DfaStates<N> {
    /// Knows nothing.
    pub const NONE: Self = DfaStates { at: usize::MAX, len: 0, states: [0; N] };

    #[inline]
    pub(super) fn has(&self, state: usize) -> bool {
        self.states.get(..self.len).unwrap_or_default().iter().any(|&known| usize::from(known) == state)
    }

    #[inline]
    pub(super) fn add(&mut self, state: usize) {
        if state != super::dfa::STOPPED && !self.has(state) && self.len < N {
            self.states[self.len] = state as u16;
            self.len = self.len.wrapping_add(1);
        }
    }
}

#[derive(Clone)]
pub(super) struct NfaStates {
    pub at: usize,
    /// A bit for each state that can lead into a loop. The others die within a bounded distance anyway.
    pub states: [u8; MOST_LOOPING / 8],
}
