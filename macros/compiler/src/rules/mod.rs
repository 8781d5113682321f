//! Several patterns compiled together: sets, lexers, streams, and the arms of a match.

pub mod arms;
pub mod lexer;
pub mod literals;
pub mod select;
pub mod set;
pub mod stream;
