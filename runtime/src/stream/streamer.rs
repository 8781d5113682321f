//! The link between a stream and what is generated for its pattern.

use crate::engine::nfa::Nfa;
use crate::pattern::Compiled;

/// What a pattern needs for a stream.
pub struct Streamer {
    /// For the partial matcher.
    pub nfa: &'static Nfa,
    /// Whether it has a look-around of several characters.
    pub has_looks: bool,
    /// Whether it has an assertion, or a look-around of one character.
    pub has_assertions: bool,
    /// Whether it has to know about characters beyond ASCII.
    pub has_non_ascii: bool,
    /// The most bytes before its start that an attempt looks at.
    pub behind: usize,
    /// Absent with `optimize = size`.
    pub fast_path: Option<FastPath>,
}

/// The ways to tell that what the ordinary search finds is final. The compiler's `plan::stream` says why they hold.
pub struct FastPath {
    /// Given a floor and the end of the text, the first start from which an attempt could reach that end.
    pub frontier: fn(&[u8], usize, usize) -> usize,
    /// If a match is also final once so many bytes follow it.
    pub margin: Option<usize>,
    /// Passes over bytes that no match starts with.
    pub skip: fn(&[u8], usize) -> usize,
}

/// A thread of the partial matcher.
#[derive(Clone, Copy)]
pub struct Thread {
    pub(super) state: u16,
    /// Whether it has passed an assertion that later bytes could still refute.
    pub(super) is_provisional: bool,
    /// Where its attempt began.
    pub(super) start: usize,
}

impl Thread {
    /// Fills an array.
    pub const NONE: Thread = Thread { state: 0, is_provisional: false, start: 0 };
}

/// What the macro implements for a pattern with the option `stream`.
pub trait Streamed: Compiled<Text = [u8]> {
    /// An array with room for the most threads.
    type Threads: AsMut<[Thread]> + Send + Sync;
    /// Its first value.
    const NO_THREADS: Self::Threads;
    /// An array for the epsilon closure.
    type Scratch: AsMut<[u16]>;
    /// Its first value.
    const NO_SCRATCH: Self::Scratch;
    /// The rest.
    const STREAMER: &'static Streamer;
}
