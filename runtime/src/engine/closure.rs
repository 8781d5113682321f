//! The epsilon closure: the states that an NFA reaches without reading, in order of priority.
//!
//! It is a depth-first search with an explicit stack. Each state is entered once for each offset of the text, by the
//! path of highest priority. That bounds the work, and it is also what ends a loop whose body matches nothing.

use super::nfa::{Nfa, State};
use crate::table::format::{nfa, state};
use crate::table::{put, take};

/// What becomes of a path at a state.
pub(crate) enum Visit {
    /// It goes on to this state.
    Follow(usize),
    /// It ends.
    Stop,
    /// It ends, and so do all paths of lower priority.
    Finish,
}

/// What an engine does at each state other than a split.
pub(crate) trait Visitor {
    fn visit(&mut self, index: usize, state: State) -> Visit;
    /// What `restore` needs to undo the visits from here on.
    fn checkpoint(&self) -> u16;
    fn restore(&mut self, checkpoint: u16);
}

/// The working memory of the search.
pub(crate) struct Closure<'m> {
    /// A bit for each state that has been entered at this offset.
    seen: &'m mut [u16],
    /// The second way out of each split on the path, with the visitor's checkpoint there.
    stack: &'m mut [[u16; 2]],
}

impl<'m> Closure<'m> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(nfa: &Nfa, memory: &mut &'m mut [u16]) -> Self {
        let seen = take(memory, nfa.len().div_ceil(16));
        Closure { seen, stack: take(memory, 2 * nfa.header(nfa::SPLITS)).as_chunks_mut().0 }
    }

    /// Moves on to another offset, where no state has been entered yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn clear(&mut self) {
        self.seen.fill(0);
    }

    /// Shows `visitor` each new state that `index` leads to. Says whether it asked to `Finish`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn explore(&mut self, nfa: &Nfa, mut index: usize, visitor: &mut impl Visitor) -> bool {
        let mut depth = 0_usize;
        loop {
            debug_assert!(index < nfa.len());
            let (state, bit) = (nfa.state(index), 1 << (index % 16));
            let is_new =
                self.seen.get_mut(index / 16).is_some_and(|seen| core::mem::replace(seen, *seen | bit) & bit == 0);
            let visit = match state.kind {
                _ if !is_new => Visit::Stop,
                state::SPLIT => {
                    put(self.stack, depth, [state.operand as u16, visitor.checkpoint()]);
                    depth += 1;
                    Visit::Follow(state.next)
                }
                _ => visitor.visit(index, state),
            };
            index = match visit {
                Visit::Follow(next) => next,
                Visit::Finish => return true,
                Visit::Stop => {
                    depth = depth.wrapping_sub(1);
                    let Some(&[other, checkpoint]) = self.stack.get(depth) else { return false };
                    visitor.restore(checkpoint);
                    other.into()
                }
            };
        }
    }
}
