//! States from which the rest of the text leads to no match.
//!
//! An automaton reads past the end of its match until every preferred thread has died. Those threads
//! were doomed. The next search takes them along and drops any thread that meets one, which cannot
//! change its answer: the same state at the same place has the same future. So each state is explored
//! at most once at each place, however many searches there are.

use crate::table::format::nfa::MOST_ENDLESS;

/// Reading up to this far past a match is a constant for each match, and not worth remembering.
pub(super) const SHORT_OVERRUN: usize = 32;

/// The doomed states of whichever automaton searched last.
pub(super) enum Doomed {
    Nothing,
    Dfa(DfaStates),
    /// This also keeps a DFA that has run out of room from searching.
    Nfa(NfaStates),
}

#[derive(Clone, Copy, Default)]
pub(super) struct DfaStates {
    pub at: usize,
    /// The unused ones are zero, the dead state, and come last.
    pub states: [u16; 8],
}

impl DfaStates {
    pub fn is_empty(&self) -> bool {
        self.states[0] == 0
    }

    /// Adds a state, and says whether there was room.
    #[inline]
    pub fn add(&mut self, state: usize) -> bool {
        let place = self.states.iter_mut().find(|known| **known == 0 || usize::from(**known) == state);
        place.map(|place| *place = state as u16).is_some()
    }
}

pub(super) struct NfaStates {
    pub at: usize,
    /// A bit for each state that can lead into a loop. The others die soon anyway.
    pub states: [u8; MOST_ENDLESS / 8],
}

impl NfaStates {
    pub const EMPTY: NfaStates = NfaStates { at: 0, states: [0; MOST_ENDLESS / 8] };
}
