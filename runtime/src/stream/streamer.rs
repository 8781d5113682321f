//! The link between a stream and what is generated for its pattern.

use crate::engine::nfa::Nfa;
use crate::pattern::Compiled;

/// What a pattern needs for a stream.
pub struct Streamer {
    /// For the watcher.
    pub nfa: &'static Nfa,
    /// Whether it has a look-around of several characters.
    pub has_looks: bool,
    /// Whether it has an assertion, or a look-around of one character.
    pub has_questions: bool,
    /// Whether it has to know about characters beyond ASCII.
    pub has_wide: bool,
    /// The most bytes before its start that an attempt looks at.
    pub behind: usize,
    /// Absent with `optimize = size`.
    pub hurry: Option<Hurry>,
}

/// The ways to tell that what the ordinary search finds is final. The compiler's `plan::stream` says why they hold.
pub struct Hurry {
    /// Given a floor and the end of the text, the first start from which an attempt could reach that end.
    pub frontier: fn(&[u8], usize, usize) -> usize,
    /// If a match is also final once so many bytes follow it.
    pub margin: Option<usize>,
    /// Passes over bytes that no match starts with.
    pub skip: fn(&[u8], usize) -> usize,
}

/// What the macro implements for a pattern with the option `stream`.
pub trait Streamed: Compiled<Text = [u8]> {
    /// An array with room for the most threads, and also for the stack and the marks of one step.
    type Threads: AsMut<[[usize; 2]]> + Send + Sync;
    /// Its first value.
    const NO_THREADS: Self::Threads;
    /// The rest.
    const STREAMER: &'static Streamer;
}
