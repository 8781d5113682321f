//! Nodes to automata: the NFA, the tagged DFA, and tries. `encode` turns an NFA into a table.

pub mod dfa;
pub mod encode;
pub mod look_around;
pub mod nfa;
pub mod trie;
mod utf8;
