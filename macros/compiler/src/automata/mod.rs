//! Nodes to automata: the NFA, DFAs with their alphabet, and tries. `encode` turns them into tables.

pub mod alphabet;
pub mod dfa;
pub mod encode;
pub mod look_around;
pub mod nfa;
pub mod stride;
pub mod trie;
mod utf8;
