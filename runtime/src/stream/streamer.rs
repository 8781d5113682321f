//! The link between a stream and what is generated for its pattern.

use crate::engine::cursor::Cursor;
use crate::engine::input::Input;
use crate::engine::nfa::Nfa;
use crate::engine::search::{Primary, Searcher};
use crate::engine::select::Selected;
use crate::engine::slots::{UNSET, get};
use crate::groups::{Array, Layout};
use crate::pattern::{Compiled, search};

/// What a pattern needs for a stream.
pub struct Streamer {
    /// For the partial matcher.
    pub nfa: &'static Nfa,
    /// Whether it has a look-around of several characters.
    pub has_looks: bool,
    /// Whether it has an assertion, or a look-around of one character.
    pub has_assertions: bool,
    /// Whether it has `\G`.
    pub has_origin: bool,
    /// Whether it has to know about characters beyond ASCII.
    pub has_non_ascii: bool,
    /// The most bytes before its start that an attempt looks at.
    pub behind: usize,
    /// The fewest bytes in a match.
    pub min_len: usize,
    /// Absent with `optimize = size`.
    pub fast_path: Option<FastPath>,
}

/// The ways to tell that what the ordinary search finds is final. The compiler's `plan::stream` says why they hold.
pub struct FastPath {
    /// Given a floor and the end of the text, the first start from which an attempt could reach that end.
    pub frontier: fn(&[u8], usize, usize) -> usize,
    /// If a match is also final once so many bytes follow it.
    pub margin: Option<usize>,
    /// Whether no match is final before the byte after it has come.
    pub waits: bool,
    /// Passes over bytes that no match starts with.
    pub skip: fn(&[u8], usize) -> usize,
    /// With a margin of zero: whether the text from an offset has a byte that a match can end with.
    pub may_end: Option<fn(&[u8], usize) -> bool>,
}

/// In place of the start of an attempt. It is above all offsets, so that the earliest start is a plain minimum.
pub(super) const NOWHERE: usize = usize::MAX;

/// A thread of the partial matcher.
#[derive(Clone, Copy)]
pub struct Thread {
    pub(super) state: u16,
    /// Whether it has passed an assertion that later bytes could still refute.
    pub(super) is_provisional: bool,

    /// Where its attempt began, or `NOWHERE` if that has been given up.
    pub(super) start: usize,
}

impl Thread {
    /// Fills an array.
    pub const NONE: Thread = Thread { state: 0, is_provisional: false, start: 0 };
}

/// What the macro implements for the option `stream`: for one pattern, or for several rules.
pub trait Streamed: 'static {
    /// An array with room for the most threads.
    type Threads: AsMut<[Thread]> + Send + Sync;
    /// Its first value.
    const NO_THREADS: Self::Threads;
    /// An array for the epsilon closure.
    type Scratch: AsMut<[u16]>;
    /// Its first value.
    const NO_SCRATCH: Self::Scratch;
    /// An array with room for the slots of any rule.
    type Bounds: Array;
    /// Its first value. Zeros take no flash.
    const NO_SLOTS: Self::Bounds;
    /// The groups of each rule.
    const LAYOUTS: &'static [&'static Layout];
    /// What `Stream::explain` returns.
    const EXPLANATION: &'static str;
    /// The rest.
    const STREAMER: &'static Streamer;

    /// The ordinary search. The `slots` hold those of the last match, and it leaves there those of the groups.
    fn search(input: Input, cursor: &mut Cursor, slots: &mut [usize]) -> Option<RuleMatch>;
}

/// What the ordinary search has found.
#[derive(Clone, Copy)]
pub struct RuleMatch {
    pub(super) rule: usize,
    /// Where its attempt began.
    pub(super) attempt: usize,
    /// That, or where `\K` has moved it to.
    pub(super) start: usize,
    pub(super) end: usize,
}

fn kept(slots: &[usize], attempt: usize) -> usize {
    if get(slots, 0) == UNSET { attempt } else { get(slots, 0) }
}

/// `Streamed::search` for one pattern.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn search_alone<P: Compiled>(
    pattern: &P,
    input: Input,
    cursor: &mut Cursor,
    slots: &mut [usize],
) -> Option<RuleMatch> {
    let (program, searcher) = (P::PROGRAM, &P::PROGRAM.searcher);
    // Code that sets every group in each match, and reads none, needs no clean slots. That spares firmware a `memset`.
    let sets_all = program.layout.static_len == Some(slots.len() / 2) && !program.reads_slots;
    if cfg!(debug_assertions) || !sets_all || !matches!((searcher.primary, searcher.fallback), (Primary::Code(_), None))
    {
        slots.fill(UNSET);
    }
    let span = search(pattern, input, cursor, slots.get_mut(..program.slots).unwrap_or_default()).span()?;
    let start = if program.reads_slots { kept(slots, span.start) } else { span.start };
    Some(RuleMatch { rule: 0, attempt: span.start, start, end: span.end })
}

/// `Streamed::search` for several rules. `any` searches for them as one alternation. Without it, each offset is tried.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn search_rules(
    any: Option<&Searcher>,
    select: impl Fn(&[u8], usize, usize, &mut [Cursor], &mut [usize]) -> Selected,
    input: Input,
    cursor: &mut Cursor,
    slots: &mut [usize],
) -> Option<RuleMatch> {
    let first = match any {
        Some(any) if !input.anchored => any.search(input, cursor, &mut []).span()?.start,
        _ => input.from,
    };
    slots.fill(UNSET);
    (first..input.hay.len() + 1).find_map(|attempt| {
        let found = select(input.hay, attempt, input.origin, &mut [], slots);
        (!found.is_none()).then_some(RuleMatch {
            rule: found.rule,
            attempt,
            start: kept(slots, attempt),
            end: found.end,
        })
    })
}
