//! The link between a stream and what is generated for its pattern.

use super::partial::{NOWHERE, Thread};
use crate::engine::budget::NO;
use crate::engine::cursor::Cursor;
use crate::engine::dfa::Dfa;
use crate::engine::input::Input;
use crate::engine::nfa::Nfa;
use crate::engine::search::Searcher;
use crate::engine::select::Selected;
use crate::engine::slots::{UNSET, get, unset};
use crate::groups::{Array, Layout};
use crate::pattern::{Compiled, search};

/// What a pattern needs for a stream.
pub struct Streamer {
    /// For the partial matcher. It reads bytes.
    pub dfa: Option<&'static Dfa>,
    /// Without that, this serves it.
    pub nfa: &'static Nfa,
    /// Whether it has a look-around of several characters.
    pub has_looks: bool,
    /// Whether it has an assertion, or a look-around of one character.
    pub has_assertions: bool,
    /// Whether it has `\G`.
    pub has_origin: bool,
    /// Whether that is inside a look-behind.
    pub looks_back_at_origin: bool,
    /// Whether it has to know about characters beyond ASCII.
    pub has_non_ascii: bool,
    /// The most bytes before its start that an attempt looks at.
    pub behind: usize,
    /// The most bytes before its own offset that an assertion looks at.
    pub widest_look_back: usize,
    /// The fewest bytes in a match.
    pub min_len: usize,
    /// If each match is final with its last byte: whether the text from an offset has a byte that a match can end with.
    pub may_end: Option<fn(&[u8], usize) -> bool>,
    /// Absent with `optimize = size`.
    pub fast_path: Option<FastPath>,
}

/// The ways to tell that what the ordinary search finds is final. The compiler's `strategy::stream` says why they hold.
pub struct FastPath {
    /// Given a floor and the end of the text, the first start from which an attempt could reach that end.
    pub frontier: fn(&[u8], usize, usize) -> usize,
    /// If a match is also final once so many bytes follow it.
    pub margin: Option<usize>,
    /// Whether no match is final before the byte after it has come.
    pub waits: bool,
    /// Passes over bytes that no match starts with.
    pub skip: fn(&[u8], usize) -> usize,
}

/// What only some streams have to keep. Its offsets count from the start of the text at hand.
#[derive(Clone, Copy)]
pub struct Marks {
    /// Where the last match ended, or `usize::MAX` if that is before the text. `\G` holds there, and at zero before any match.
    pub(super) last_end: usize,
    pub(super) has_matched: bool,
    /// For the fast path: no match that is still to be reported ends before this.
    pub(super) quiet_until: usize,
    /// For the fast path: the end of the text when the ordinary search last ran.
    pub(super) paid_until: usize,
}

impl Marks {
    /// Those at the start of a text.
    pub const NEW: Marks = Marks { last_end: 0, has_matched: false, quiet_until: 0, paid_until: 0 };

    pub(super) fn drop_front(&mut self, count: usize) {
        self.last_end = self.last_end.checked_sub(count).filter(|_| self.last_end != NOWHERE).unwrap_or(NOWHERE);
        (self.quiet_until, self.paid_until) =
            (self.quiet_until.saturating_sub(count), self.paid_until.saturating_sub(count));
    }
}

/// What the macro implements for the option `stream`: for one pattern, or for several rules.
pub trait Streamed: 'static {
    /// An array with room for the most threads.
    type Threads: AsRef<[Thread]> + AsMut<[Thread]> + Send + Sync;
    /// Its first value.
    const NO_THREADS: Self::Threads;
    /// An array of one, if there is a fast path, `\G` or an empty match, and else of none.
    type Marks: AsRef<[Marks]> + AsMut<[Marks]> + Send + Sync;
    /// Its first value.
    const NO_MARKS: Self::Marks;
    /// An array with the cursors of `search`. Without any, that can only make one attempt, by the DFA.
    type Cursors: AsMut<[Cursor]>;
    /// Its first value.
    const NO_CURSORS: Self::Cursors;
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
    /// The partial matcher, and what the search can skip.
    const STREAMER: &'static Streamer;

    /// The ordinary search. The `slots` hold those of the last match, and it leaves there those of the groups.
    fn search(input: Input, cursors: &mut [Cursor], slots: &mut [usize]) -> Option<RuleMatch>;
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

impl RuleMatch {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(rule: usize, attempt: usize, end: usize, slots: &[usize]) -> RuleMatch {
        RuleMatch { rule, attempt, start: if get(slots, 0) == UNSET { attempt } else { get(slots, 0) }, end }
    }
}

/// `Streamed::search` for one pattern.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn search_alone<P: Compiled>(
    pattern: &P,
    input: Input,
    cursors: &mut [Cursor],
    slots: &mut [usize],
) -> Option<RuleMatch> {
    let (program, cursor) = (P::PROGRAM, cursors.first_mut()?);
    slots.fill(UNSET);
    let span = search(pattern, input, cursor, slots.get_mut(..program.slots).unwrap_or_default()).span()?;
    Some(RuleMatch::new(0, span.start, span.end, if program.reads_slots { slots } else { &[] }))
}

/// `Streamed::search` for several rules. `any` searches for them as one alternation. Without it, each offset is tried.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn search_rules(
    any: Option<&Searcher>,
    select: impl Fn(&[u8], usize, usize, &mut [Cursor], &mut [usize]) -> Selected,
    input: Input,
    cursors: &mut [Cursor],
    slots: &mut [usize],
) -> Option<RuleMatch> {
    let (cursor, of_rules) = cursors.split_first_mut()?;
    let first = match any {
        Some(any) if !input.anchored => any.search(input, cursor, &mut []).span()?.start,
        _ => input.from,
    };
    slots.fill(UNSET);
    (first..input.hay.len() + 1).find_map(|attempt| {
        let found = select(input.hay, attempt, input.origin, of_rules, slots);
        (!found.is_none()).then(|| RuleMatch::new(found.rule, attempt, found.end, slots))
    })
}

/// `Streamed::search` for the one attempt that the partial matcher has found, by the same table.
#[inline(never)]
pub fn attempt_by_table(dfa: &Dfa, input: Input, slots: &mut [usize]) -> Option<RuleMatch> {
    unset(slots);
    let reading = dfa.attempt(input.hay, input.from, slots);
    (reading.end != NO).then(|| RuleMatch::new(reading.rule, input.from, reading.end, slots))
}
