//! An NFA's table, which several engines run.

use super::char_sets::{CharSets, Symbol};
use super::look_around::{LookAround, LookMatcher};
use crate::table::format::{nfa, state};
use crate::table::{after, entry, number};

/// Lends arrays of the size that one NFA needs.
pub type Memory = fn(&mut dyn FnMut(&mut [u16], &mut [usize]));

/// A `Memory`. Never inlined, so that only a search that gets here has the arrays on its stack.
#[inline(never)]
pub fn memory<const SHORTS: usize, const WORDS: usize>(run: &mut dyn FnMut(&mut [u16], &mut [usize])) {
    run(&mut [0; SHORTS], &mut [0; WORDS]);
}

/// The automaton.
pub struct Nfa {
    /// The header and the states.
    pub table: &'static [u8],
    /// Its sets and its look-arounds.
    pub look_matcher: &'static LookMatcher,
    /// For the Pike VM.
    pub memory: Memory,
}

/// One state.
#[derive(Clone, Copy)]
pub(crate) struct State {
    pub kind: usize,
    pub operand: usize,
    pub next: usize,
}

impl State {
    pub fn look_around(self) -> LookAround {
        LookAround { kind: self.kind, operand: self.operand }
    }
}

impl Nfa {
    /// Stands in where no engine runs one.
    pub const NONE: &'static Nfa = &Nfa {
        table: &[],
        look_matcher: &LookMatcher {
            sets: &CharSets { records: &[], bounds: &[], tables: &[] },
            looks: None,
            test: |_, _, _, _, _| false,
        },
        memory: |_| (),
    };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn header(&self, field: usize) -> usize {
        entry(self.table, field)
    }

    /// The number of states.
    pub(crate) fn len(&self) -> usize {
        self.header(nfa::STATES)
    }

    #[inline]
    pub(crate) fn state(&self, index: usize) -> State {
        let rows = after(self.table, nfa::HEADER);
        if self.header(nfa::PACKED) == 0 {
            return State {
                kind: entry(rows, 3 * index),
                operand: entry(rows, 3 * index + 1),
                next: entry(rows, 3 * index + 2),
            };
        }
        const BITS: usize = nfa::PACKED_BITS;
        let row = number::<4>(rows, index) as u32;
        let [kind, operand, next] = [row << (2 * BITS) >> (2 * BITS), row << BITS >> (32 - BITS), row >> (32 - BITS)];
        State { kind: kind as usize, operand: operand as usize, next: next as usize }
    }

    /// Whether `state`, which is not `MATCH`, reads `symbol`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn reads(&self, state: State, symbol: Symbol) -> bool {
        if state.kind == state::BYTE {
            symbol.0 == state.operand as u32
        } else {
            self.look_matcher.sets.has(state.operand, symbol)
        }
    }
}
