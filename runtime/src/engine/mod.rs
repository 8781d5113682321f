//! What generated code calls. Nothing here can panic, so matching links no formatting code.

pub mod alphabet;
pub mod assert;
pub mod automata;
pub mod backref;
pub mod class;
pub mod cursor;
pub mod dfa;
pub mod doomed;
pub mod input;
pub mod interpreter;
pub mod lockstep;
#[cfg(feature = "alloc")]
pub mod memo;
pub mod nfa;
pub mod search;
pub mod sets;
pub mod slots;
pub mod stack;
pub mod starts;
pub mod text;
pub mod trie;
pub mod work;
