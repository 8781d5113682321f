//! Table-driven DFAs: one forwards to find where a match ends, one backwards to find its start.

use core::ops::Range;

use super::alphabet::Alphabet;
use super::automata::Finder;
use super::cursor::Cursor;
use super::doomed::{DfaStates, Doomed, NfaStates, SHORT_OVERRUN};
use super::input::{Input, Progress, Span};
use super::sets::{Answers, Question};
use super::starts::Seek;
use super::text::{peek, window};
use super::work::Work;
use crate::table::entry;
use crate::table::format::dfa::{BUSY, EDGE, HEADER, IDLE, MATCHING, PLAIN, START};
use crate::table::format::leaps::STOP;

const DEAD: usize = 0;

/// One automaton.
pub struct Dfa {
    /// The header and the rows.
    pub table: &'static [u8],
    /// For four steps at once. It may be empty.
    pub leaps: &'static [u8],
    /// The classes.
    pub alphabet: &'static Alphabet,
    /// For its questions.
    pub answers: &'static Answers,
}

/// The ways to find a match with DFAs. The compiler's `plan::Dfas` says when each applies.
#[allow(missing_docs)]
pub enum Dfas {
    Anchored(Dfa),
    FixedLength { forward: Dfa, len: usize },
    BothWays { forward: Dfa, reverse: Dfa, min_len: usize },
    FromEnd(Dfa),
    EachStart { attempt: Dfa, passes: usize },
}

impl Finder for Dfas {
    fn find(&self, input: Input, starts: Option<&dyn Seek>, cursor: &mut Cursor) -> Progress {
        let span = match self {
            Dfas::Anchored(dfa) => dfa.find_end(&input, None, cursor).map(|end| Span { start: input.from, end }),
            _ if input.anchored => return Progress::Paused(input.from),
            Dfas::FixedLength { forward, len } => {
                forward.find_end(&input, starts, cursor).map(|end| Span { start: end - len, end })
            }
            Dfas::BothWays { forward, reverse, min_len } => forward.find_end(&input, starts, cursor).and_then(|end| {
                // The shortest match has no room to start any later.
                if end - input.from == *min_len {
                    Some(Span { start: input.from, end })
                } else {
                    reverse.back_from(&input, end)
                }
            }),
            Dfas::FromEnd(reverse) => reverse.back_from(&input, input.hay.len()),
            Dfas::EachStart { attempt, passes } => return attempt.try_each_start(input, *passes, starts, cursor),
        };
        span.map_or(Progress::NoMatch, Progress::Match)
    }
}

/// What a pass forwards has come to.
struct Reading {
    /// The last place where it matched.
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
    /// Answers questions until `state` is dead or a real one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle(&self, at: usize, mut state: usize) -> usize {
        while state < self.matching && state != DEAD {
            let question = Question { kind: entry(self.rows, state), operand: entry(self.rows, state + 1) };
            state = entry(self.rows, state + 3 - usize::from(self.dfa.answers.ask(question, self.input, at, &mut [])));
        }
        state
    }

    /// Goes on over ASCII for as long as the states stay in `band`, in a loop that has nothing else to do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn glide<const BACKWARDS: bool>(&self, mut state: usize, at: usize, band: Range<usize>) -> (usize, usize) {
        let (rows, classes) = (self.rows.as_chunks().0, self.dfa.alphabet.bytes);
        let mut stops = |&byte: &u8| {
            let next = rows.get(state + entry(classes, byte.into())).map(|next| usize::from(u16::from_le_bytes(*next)));
            next.filter(|next| byte < 0x80 && band.contains(next)).map(|next| state = next).is_none()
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
        let state = self.settle(at, entry(self.rows, state + self.edge));
        state != DEAD && state < self.plain
    }

    /// The doomed states, moved on to `at` or to just past it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&self, mut doomed: DfaStates, at: usize) -> DfaStates {
        while doomed.at < at && !doomed.is_empty() {
            let (class, end) = self.dfa.alphabet.after(self.input.hay, doomed.at, peek(self.input.hay, doomed.at));
            for state in core::mem::replace(&mut doomed, DfaStates::none(end)).iter() {
                doomed.add(self.settle(end, entry(self.rows, state + class)));
            }
        }
        doomed
    }

    /// Goes on from a plain `state`, four ASCII bytes at a time, for as long as the states stay plain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leap<const BACKWARDS: bool>(&self, state: usize, mut at: usize) -> (usize, usize) {
        let Some((classes, rows)) = self.dfa.leaps.split_first_chunk::<128>() else { return (state, at) };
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

    /// Reads from `at` until no preferred match can follow. `doomed` is left at the end of the match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn forwards<const LEAPS: bool>(
        &self,
        mut at: usize,
        starts: Option<&dyn Seek>,
        cursor: &mut Cursor,
        mut doomed: Option<&mut DfaStates>,
    ) -> Reading {
        let (hay, mut state) = (self.input.hay, self.start);
        let ordinary = if starts.is_some() { self.busy } else { self.plain };
        let mut reading = Reading { end: None, state: DEAD, stop: at };
        let mut leap_from = at;
        let mut ahead = doomed.as_deref().copied().unwrap_or_default();
        loop {
            if state < ordinary {
                if let (Some(starts), true) = (starts, state == self.idle) {
                    let Some(next) = starts.seek(hay, at, cursor) else { break };
                    at = next;
                }
                state = self.settle(at, state);
                if state == DEAD {
                    break;
                }
                if state < self.plain {
                    if doomed.is_none() {
                        (state, at) = self.glide::<false>(state, at, self.matching..self.plain);
                    }
                    (reading.end, reading.state) = (Some(at), state);
                }
            } else if doomed.is_none() && !LEAPS {
                (state, at) = self.glide::<false>(state, at, ordinary..usize::MAX);
            }
            if let (Some(doomed), Some(end)) = (&mut doomed, reading.end) {
                ahead = self.advance(ahead, at);
                if end == at {
                    **doomed = ahead;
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
            if LEAPS && at >= leap_from && state >= self.plain {
                (state, at) = self.leap::<false>(state, at);
                // What stopped it is in the next four bytes, and wide text tends to go on.
                leap_from = at + if peek(hay, at + 3) < 0x80 { 4 } else { 16 };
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
        let mut leap_below = if self.dfa.leaps.is_empty() { 0 } else { usize::MAX };
        while at >= floor {
            if at < leap_below && state >= self.plain {
                (state, at) = self.leap::<true>(state, at);
                leap_below = at.saturating_sub(if peek(hay, at.wrapping_sub(4)) < 0x80 { 4 } else { 16 });
            } else if self.dfa.leaps.is_empty() && state >= self.plain {
                (state, at) = self.glide::<true>(state, at, self.plain..usize::MAX);
            }
            if state < self.plain {
                state = self.settle(at, state);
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
    fn find_end(&self, input: &Input, starts: Option<&dyn Seek>, cursor: &mut Cursor) -> Option<usize> {
        let from = starts.map_or(Some(input.from), |starts| starts.seek(input.hay, input.from, cursor))?;
        let input = &Input { from, ..*input };
        let mut doomed = if let Doomed::Dfa(known) = cursor.doomed { known } else { DfaStates::default() };
        let reading = if doomed.is_empty() {
            self.read(input, starts, cursor)
        } else {
            self.read_with(&mut doomed, input, starts, cursor)
        };
        let end = reading.end?;
        if reading.stop - end > SHORT_OVERRUN {
            cursor.doomed_until = cursor.doomed_until.max(reading.stop);
            doomed.at = if doomed.is_empty() { end } else { doomed.at };
            if doomed.at != end || !doomed.add(reading.state) {
                cursor.doomed = Doomed::Nfa(NfaStates::EMPTY);
                return Some(end);
            }
        }
        cursor.doomed = Doomed::Dfa(doomed);
        Some(end)
    }

    #[inline(never)]
    fn read(&self, input: &Input, starts: Option<&dyn Seek>, cursor: &mut Cursor) -> Reading {
        if starts.is_none() && !self.leaps.is_empty() {
            self.reader(input).forwards::<true>(input.from, None, cursor, None)
        } else {
            self.reader(input).forwards::<false>(input.from, starts, cursor, None)
        }
    }

    #[inline(never)]
    fn read_with(
        &self,
        doomed: &mut DfaStates,
        input: &Input,
        starts: Option<&dyn Seek>,
        cursor: &mut Cursor,
    ) -> Reading {
        self.reader(input).forwards::<false>(input.from, starts, cursor, Some(doomed))
    }

    #[inline(never)]
    pub(crate) fn back_from(&self, input: &Input, end: usize) -> Option<Span> {
        self.reader(input).backwards(end)
    }

    /// For a DFA that tries only one start. It pauses if it reads the text more than `passes` times over.
    #[inline(never)]
    fn try_each_start(&self, input: Input, passes: usize, starts: Option<&dyn Seek>, cursor: &mut Cursor) -> Progress {
        let (hay, mut at) = (input.hay, input.from);
        let mut work = Work::new(at, None);
        work.allow(0, passes, at);
        let (reader, mut furthest) = (self.reader(&input), at);
        loop {
            let Some(start) = starts.map_or(Some(at), |starts| starts.seek(hay, at, cursor)) else {
                return Progress::NoMatch;
            };
            let reading = reader.forwards::<false>(start, None, cursor, None);
            furthest = furthest.max(reading.stop);
            if let Some(end) = reading.end {
                // What is doomed here belongs to many attempts. If there is much of it, the NFA takes over.
                if furthest - end > SHORT_OVERRUN * passes + (end - input.from) {
                    (cursor.doomed, cursor.doomed_until) = (Doomed::Nfa(NfaStates::EMPTY), furthest);
                }
                return Progress::Match(Span { start, end });
            }
            if work.outruns(reading.stop - start, reading.stop) {
                return Progress::Paused(start);
            }
            let Some(&byte) = hay.get(start) else { return Progress::NoMatch };
            at = self.alphabet.after(hay, start, byte).1;
        }
    }
}
