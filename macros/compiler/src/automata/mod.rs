//! Nodes to automata: the NFA, DFAs with their alphabet, and tries. `encode` turns them into tables.

pub mod alphabet;
pub mod dfa;
pub mod encode;
pub mod leaps;
pub mod nfa;
pub mod questions;
mod spelling;
pub mod trie;
