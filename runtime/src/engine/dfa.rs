//! Table-driven DFAs: one forwards to find where a match ends, and one backwards from there to find its start.
//!
//! This is the scheme of Cox's "Regular Expression Matching in the Wild", with the tables built at compile time. A state
//! of the forward DFA stands for the Pike VM's list of threads, cut off after the first that matches. So the last matching
//! state before the dead state gives the end of the leftmost, preferred match.
//!
//! For `\d+px` on "a 12px", the forward DFA is idle for two bytes and matches at 6. The reverse DFA reads "xp21" from
//! there, and its last matching state gives the start, 2.
//!
//! Where the way on depends on an assertion, the DFA has a state that tests it, with an exit for each result.

use core::ops::Range;

use super::alphabet::Alphabet;
use super::automata::Finder;
use super::cursor::Cursor;
use super::failure_memo::{DfaStates, Failing, SHORT_OVERRUN};
use super::input::{Input, Outcome, Progress, Span};
use super::look_around::{LookAround, LookMatcher};
use super::prefilter::Seek;
use super::text::{peek, window};
use crate::table::entry;
use crate::table::format::dfa::{BUSY, EDGE, HEADER, IDLE, MATCHING, PLAIN, START};
use crate::table::format::stride::STOP;

const DEAD: usize = 0;

/// One automaton.
pub struct Dfa {
    /// The header and the rows.
    pub table: &'static [u8],
    /// The multi-byte stride: four steps in one look-up. It may be empty.
    pub stride: &'static [u8],
    /// The classes.
    pub alphabet: &'static Alphabet,
    /// For its look-around assertions.
    pub look_matcher: &'static LookMatcher,
}

/// An anchored DFA over bytes, with no assertions, that rules out a part of a pattern before the interpreter tries it.
pub struct Outline {
    /// As for a `Dfa`.
    pub table: &'static [u8],
    /// The classes.
    pub alphabet: &'static Alphabet,
}

impl Outline {
    /// Whether it reaches a match from `at`.
    #[inline]
    pub fn may_match(&self, hay: &[u8], at: usize) -> bool {
        let (rows, mut state) = (crate::table::after(self.table, HEADER), entry(self.table, START));
        for &byte in hay.get(at..).unwrap_or_default() {
            state = entry(rows, state + entry(self.alphabet.bytes, byte.into()));
            if state < entry(self.table, PLAIN) {
                return state != DEAD;
            }
        }
        false
    }
}

/// The DFAs of a pattern.
pub struct Dfas {
    /// How they are used.
    pub scheme: Scheme,
    /// The one that reads first.
    pub main: Dfa,
    /// For `Scheme::BothWays`.
    pub reverse: Option<&'static Dfa>,
}

/// The ways to find a match with DFAs. The compiler's `Scheme` says when each applies.
#[allow(missing_docs)]
pub enum Scheme {
    Anchored,
    FixedLength(usize),
    FromEnd,
    BothWays(usize),
    EachStart(usize),
}

impl Finder for Dfas {
    fn find(&self, input: Input, prefilter: Option<&dyn Seek>, cursor: &mut Cursor) -> Progress {
        let (main, from) = (&self.main, input.from);
        let span = match self.scheme {
            Scheme::Anchored => main.find_end(&input, None, cursor).map(|end| Span { start: from, end }),
            _ if input.anchored => return Progress::Paused(from),
            Scheme::FixedLength(len) => {
                main.find_end(&input, prefilter, cursor).map(|end| Span { start: end - len, end })
            }
            // The shortest match has no room to start any later.
            Scheme::BothWays(min_len) => main.find_end(&input, prefilter, cursor).and_then(|end| {
                if end - from == min_len {
                    Some(Span { start: from, end })
                } else {
                    self.reverse?.back_from(&input, end)
                }
            }),
            Scheme::FromEnd => main.back_from(&input, input.hay.len()),
            Scheme::EachStart(passes) => return main.try_each_start(input, passes, prefilter, cursor),
        };
        Progress::Done(span.map_or(Outcome::NoMatch, Outcome::Match))
    }
}

/// What a pass forwards has come to.
struct Reading {
    /// The last offset where it matched.
    end: Option<usize>,
    /// Its state there.
    state: usize,
    /// Where it stopped.
    stop: usize,
}

/// A DFA at work on one text, with its header read.
struct Reader<'r> {
    dfa: &'r Dfa,
    input: &'r Input<'r>,
    rows: &'r [u8],
    start: usize,
    edge: usize,
    matching: usize,
    plain: usize,
    idle: usize,
    busy: usize,
}

impl Reader<'_> {
    /// Tests assertions until `state` is dead or one that reads.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resolve(&self, at: usize, mut state: usize) -> usize {
        while state < self.matching && state != DEAD {
            let look = LookAround { kind: entry(self.rows, state), operand: entry(self.rows, state + 1) };
            state =
                entry(self.rows, state + 3 - usize::from(self.dfa.look_matcher.holds(look, self.input, at, &mut [])));
        }
        state
    }

    /// Goes on over ASCII for as long as the states stay in `states`, in a loop that has nothing else to do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_within<const BACKWARDS: bool>(&self, mut state: usize, at: usize, states: Range<usize>) -> (usize, usize) {
        let (rows, classes) = (self.rows.as_chunks().0, self.dfa.alphabet.bytes);
        let mut stops = |&byte: &u8| {
            let next = rows.get(state + entry(classes, byte.into())).map(|next| usize::from(u16::from_le_bytes(*next)));
            next.filter(|next| byte < 0x80 && states.contains(next)).map(|next| state = next).is_none()
        };
        let (hay, floor) = (self.input.hay, self.input.from);
        let end = if BACKWARDS {
            hay.get(floor..at).and_then(|text| text.iter().rposition(&mut stops)).map_or(floor, |last| floor + last + 1)
        } else {
            hay.get(at..).and_then(|text| text.iter().position(&mut stops)).map_or(hay.len(), |count| at + count)
        };
        (state, end)
    }

    /// Whether `state` matches at `at`, which is the edge of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches_at_edge(&self, at: usize, state: usize) -> bool {
        let state = self.resolve(at, entry(self.rows, state + self.edge));
        state != DEAD && state < self.plain
    }

    /// The states of the failure memo, moved on to `at` or to just past it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&self, mut failing: DfaStates, at: usize) -> DfaStates {
        while failing.at < at && !failing.is_empty() {
            let (class, end) = self.dfa.alphabet.after(self.input.hay, failing.at, peek(self.input.hay, failing.at));
            for state in core::mem::replace(&mut failing, DfaStates::none(end)).iter() {
                failing.add(self.resolve(end, entry(self.rows, state + class)));
            }
        }
        failing
    }

    /// Goes on from a plain `state`, four ASCII bytes at a time, for as long as the states stay plain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stride<const BACKWARDS: bool>(&self, state: usize, mut at: usize) -> (usize, usize) {
        let Some((classes, rows)) = self.dfa.stride.split_first_chunk::<128>() else { return (state, at) };
        let (rows, width) = (rows.as_chunks::<256>().0, self.edge + 1);
        let mut row = ((state - self.plain) as u32).checked_div(width as u32).unwrap_or(0) as usize;
        let (hay, floor) = (self.input.hay, self.input.from);
        let next =
            |at: usize| window::<4>(hay, if BACKWARDS { at.checked_sub(4).filter(|&from| from >= floor)? } else { at });
        while let Some(four) = next(at).filter(|four| u32::from_ne_bytes(**four) & 0x8080_8080 == 0) {
            let add = |column: u8, byte: &u8| column << 2 | classes[usize::from(byte % 128)];
            let column = if BACKWARDS { four.iter().rfold(0, add) } else { four.iter().fold(0, add) };
            match rows.get(row).map(|exits| exits[usize::from(column)]) {
                None | Some(STOP) => break,
                Some(next) => (row, at) = (next.into(), if BACKWARDS { at - 4 } else { at + 4 }),
            }
        }
        (self.plain + row * width, at)
    }

    /// Reads from `at` until no preferred match can follow. It stops early in a state of the failure memo, `failing`,
    /// which is left at the end of the match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn forwards<const STRIDE: bool>(
        &self,
        mut at: usize,
        prefilter: Option<&dyn Seek>,
        cursor: &mut Cursor,
        mut failing: Option<&mut DfaStates>,
    ) -> Reading {
        let (hay, mut state) = (self.input.hay, self.start);
        let ordinary = if prefilter.is_some() { self.busy } else { self.plain };
        let mut reading = Reading { end: None, state: DEAD, stop: at };
        let mut stride_from = at;
        let mut ahead = failing.as_deref().copied().unwrap_or_default();
        loop {
            if state < ordinary {
                if let (Some(prefilter), true) = (prefilter, state == self.idle) {
                    let Some(next) = prefilter.seek(hay, at, &mut cursor.prefilter) else { break };
                    at = next;
                }
                state = self.resolve(at, state);
                if state == DEAD {
                    break;
                }
                if state < self.plain {
                    if failing.is_none() {
                        (state, at) = self.run_within::<false>(state, at, self.matching..self.plain);
                    }
                    (reading.end, reading.state) = (Some(at), state);
                }
            } else if failing.is_none() && !STRIDE {
                (state, at) = self.run_within::<false>(state, at, ordinary..usize::MAX);
            }
            if let (Some(failing), Some(end)) = (&mut failing, reading.end) {
                ahead = self.advance(ahead, at);
                if end == at {
                    **failing = ahead;
                }
                if ahead.at == at && ahead.has(state) {
                    break;
                }
            }
            if at >= hay.len() {
                if self.matches_at_edge(at, state) {
                    reading.end = Some(at);
                }
                break;
            }
            if STRIDE && at >= stride_from && state >= self.plain {
                (state, at) = self.stride::<false>(state, at);
                // What stopped it is in the next four bytes, and non-ASCII text tends to go on.
                stride_from = at + if peek(hay, at + 3) < 0x80 { 4 } else { 16 };
                continue;
            }
            let class;
            (class, at) = self.dfa.alphabet.after(hay, at, hay[at]);
            state = entry(self.rows, state + class);
        }
        Reading { stop: at, ..reading }
    }

    /// For a reverse DFA: the longest match that ends at `end`, and starts no lower than the input allows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn backwards(&self, end: usize) -> Option<Span> {
        let (hay, floor) = (self.input.hay, self.input.from);
        let (mut at, mut state, mut found) = (end, self.start, None);
        let mut stride_below = if self.dfa.stride.is_empty() { 0 } else { usize::MAX };
        while at >= floor {
            if at < stride_below && state >= self.plain {
                (state, at) = self.stride::<true>(state, at);
                stride_below = at.saturating_sub(if peek(hay, at.wrapping_sub(4)) < 0x80 { 4 } else { 16 });
            } else if self.dfa.stride.is_empty() && state >= self.plain {
                (state, at) = self.run_within::<true>(state, at, self.plain..usize::MAX);
            }
            if state < self.plain {
                state = self.resolve(at, state);
                if state == DEAD {
                    break;
                }
                if state < self.plain {
                    found = Some(at);
                }
            }
            if at == floor {
                if at == 0 && self.matches_at_edge(at, state) {
                    found = Some(at);
                }
                break;
            }
            let class;
            (class, at) = self.dfa.alphabet.before(hay, at, peek(hay, at - 1));
            state = entry(self.rows, state + class);
        }
        found.map(|start| Span { start, end })
    }
}

impl Dfa {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reader<'r>(&'r self, input: &'r Input) -> Reader<'r> {
        let (header, rows) = self.table.split_first_chunk::<{ 2 * HEADER }>().unwrap_or((&[0; 2 * HEADER], &[]));
        let field = |field| entry(header, field);
        let (start, edge, idle) = (field(START), field(EDGE), field(IDLE));
        Reader {
            dfa: self,
            input,
            rows,
            start,
            edge,
            matching: field(MATCHING),
            plain: field(PLAIN),
            idle,
            busy: field(BUSY),
        }
    }

    /// The end of the leftmost match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_end(&self, input: &Input, prefilter: Option<&dyn Seek>, cursor: &mut Cursor) -> Option<usize> {
        let from = prefilter
            .map_or(Some(input.from), |prefilter| prefilter.seek(input.hay, input.from, &mut cursor.prefilter))?;
        let input = &Input { from, ..*input };
        let mut failing = if let Failing::Dfa(known) = cursor.failures.states { known } else { DfaStates::default() };
        let reading = if failing.is_empty() {
            self.read(input, prefilter, cursor)
        } else {
            self.read_with(&mut failing, input, prefilter, cursor)
        };
        let end = reading.end?;
        if reading.stop - end > SHORT_OVERRUN {
            cursor.failures.until = cursor.failures.until.max(reading.stop);
            failing.at = if failing.is_empty() { end } else { failing.at };
            if failing.at != end || !failing.add(reading.state) {
                cursor.failures.states = Failing::TooManyForDfa;
                return Some(end);
            }
        }
        cursor.failures.states = Failing::Dfa(failing);
        Some(end)
    }

    #[inline(never)]
    fn read(&self, input: &Input, prefilter: Option<&dyn Seek>, cursor: &mut Cursor) -> Reading {
        if prefilter.is_none() && !self.stride.is_empty() {
            self.reader(input).forwards::<true>(input.from, None, cursor, None)
        } else {
            self.reader(input).forwards::<false>(input.from, prefilter, cursor, None)
        }
    }

    #[inline(never)]
    fn read_with(
        &self,
        failing: &mut DfaStates,
        input: &Input,
        prefilter: Option<&dyn Seek>,
        cursor: &mut Cursor,
    ) -> Reading {
        self.reader(input).forwards::<false>(input.from, prefilter, cursor, Some(failing))
    }

    #[inline(never)]
    pub(crate) fn back_from(&self, input: &Input, end: usize) -> Option<Span> {
        self.reader(input).backwards(end)
    }

    /// For a DFA that tries only one start. It pauses if it reads the text more than `passes` times over.
    #[inline(never)]
    fn try_each_start(
        &self,
        input: Input,
        passes: usize,
        prefilter: Option<&dyn Seek>,
        cursor: &mut Cursor,
    ) -> Progress {
        let (hay, mut at) = (input.hay, input.from);
        let (reader, mut furthest, mut bytes_read) = (self.reader(&input), at, 0_usize);
        loop {
            let Some(start) = prefilter.map_or(Some(at), |prefilter| prefilter.seek(hay, at, &mut cursor.prefilter))
            else {
                return Progress::Done(Outcome::NoMatch);
            };
            let reading = reader.forwards::<false>(start, None, cursor, None);
            furthest = furthest.max(reading.stop);
            if let Some(end) = reading.end {
                // The failing states belong to many attempts, which the memo cannot hold. If they read far, the Pike VM goes on.
                if furthest - end > SHORT_OVERRUN * passes + (end - input.from) {
                    (cursor.failures.states, cursor.failures.until) = (Failing::TooManyForDfa, furthest);
                }
                return Progress::Done(Outcome::Match(Span { start, end }));
            }
            bytes_read = bytes_read.saturating_add(reading.stop - start);
            if bytes_read >= (furthest + 1 - input.from).saturating_mul(passes) {
                return Progress::Paused(start);
            }
            let Some(&byte) = hay.get(start) else { return Progress::Done(Outcome::NoMatch) };
            at = self.alphabet.after(hay, start, byte).1;
        }
    }
}
