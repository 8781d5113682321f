//! The engines, and what generated code calls. Nothing here can panic in a release build, so matching links no
//! formatting code. Start with `search`, which ties the rest together.

pub mod alphabet;
pub mod assert;
pub mod backref;
pub mod budget;
pub mod char_sets;
pub mod class;
pub mod closure;
pub mod cursor;
pub mod dfa;
pub mod dfa_search;
pub mod failure_memo;
pub mod input;
pub mod interpreter;
pub mod look_around;
#[cfg(feature = "alloc")]
pub mod memo;
#[cfg(feature = "alloc")]
pub mod memo_search;
pub mod nfa;
pub mod pikevm;
pub mod prefilter;
pub mod search;
pub mod select;
pub mod slots;
pub mod stack;
pub mod trie;
