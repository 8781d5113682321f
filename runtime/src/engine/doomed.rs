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
    /// A bit for each state that can lead into a loop. The others die soon anyway.
    pub states: [u8; MOST_ENDLESS / 8],
}

impl NfaStates {
    pub const EMPTY: NfaStates = NfaStates { at: 0, states: [0; MOST_ENDLESS / 8] };
}
