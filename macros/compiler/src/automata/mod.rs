//! Nodes to tables: the NFA, its alphabet, DFAs, and tries.
//!
//! Assertions and look-arounds are not expanded into states. An automaton asks for them by number,
//! and generated code answers, so they work alike forwards, backwards and in both engines.

pub mod alphabet;
pub mod dfa;
pub mod nfa;
pub mod trie;

use std::rc::Rc;

use crate::analysis::node::{Kind, Node};

/// The assertions that the automata of one pattern ask about. Each is an `Assert` or a `Look`.
#[derive(Debug, Default)]
pub struct Questions(pub Vec<Node>);

impl Questions {
    fn number(&mut self, node: &Node) -> usize {
        let is_same = |known: &Node| match (&known.kind, &node.kind) {
            (Kind::Assert(a), Kind::Assert(b)) => a == b,
            (Kind::Look(a), Kind::Look(b)) => {
                Rc::ptr_eq(a, b)
                    || (a.single_set().is_some()
                        && (a.single_set(), a.direction, a.negated) == (b.single_set(), b.direction, b.negated))
            }
            _ => false,
        };
        // Repeats ask again for a recent one. Looking no further back keeps this linear.
        let recent = self.0.iter().rev().take(64).position(is_same);
        recent.map(|distance| self.0.len() - 1 - distance).unwrap_or_else(|| {
            self.0.push(node.clone());
            self.0.len() - 1
        })
    }
}

/// Appends `value` as `width` little-endian bytes, the form of every table in the runtime.
pub fn push_number(table: &mut Vec<u8>, value: usize, width: usize) {
    table.extend_from_slice(&(value as u64).to_le_bytes()[..width]);
}
