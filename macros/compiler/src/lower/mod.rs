//! Nodes to the *steps* that a backtracker follows, as generated code or as bytecode.

pub mod bytecode;
pub mod follow;
pub mod leading_repeat;
pub mod nodes;
pub mod part;
pub mod program;
mod repeat;
mod required_literal;
