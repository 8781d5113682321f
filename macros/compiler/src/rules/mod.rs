//! Several patterns compiled together: sets, lexers, streams, and the arms of a match.

pub mod arms;
pub mod lexer;
pub mod lists;
pub mod set;
pub mod stream;
