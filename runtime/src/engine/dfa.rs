//! Table-driven DFAs: one forwards to find where a match ends, one backwards to find its start.

use super::alphabet::Alphabet;
use super::automata::Finder;
use super::cursor::Cursor;
use super::doomed::{DfaStates, Doomed, NfaStates, SHORT_OVERRUN};
use super::input::{Input, Progress, Span};
use super::sets::{Answers, Question};
use super::starts::Seek;
use super::text::peek;
use super::work::Work;
use crate::table::format::dfa::{BUSY, EDGE, HEADER, IDLE, MATCHING, PLAIN, START};
use crate::table::{after, entry};

const DEAD: usize = 0;

/// One automaton.
pub struct Dfa {
    /// The header and the rows.
    pub table: &'static [u8],
    /// The classes.
    pub alphabet: &'static Alphabet,
    /// For its questions.
    pub answers: Answers,
}

/// The ways to find a match with DFAs. The compiler's `plan::Dfas` says when each applies.
#[allow(missing_docs)]
pub enum Dfas {
    Anchored(Dfa),
    FixedLength { forward: Dfa, len: usize },
    BothWays { forward: Dfa, reverse: Dfa },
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
            Dfas::BothWays { forward, reverse } => {
                forward.find_end(&input, starts, cursor).and_then(|end| reverse.back_from(&input, end))
            }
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

impl Dfa {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn header(&self, field: usize) -> usize {
        entry(self.table, field)
    }

    /// Answers questions until `state` is dead or a real one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle(&self, input: &Input, at: usize, mut state: usize) -> usize {
        let rows = after(self.table, HEADER);
        while state != DEAD && state < self.header(MATCHING) {
            let question = Question { kind: entry(rows, state), operand: entry(rows, state + 1) };
            state = entry(rows, state + 3 - usize::from(self.answers.ask(question, input, at, &mut [])));
        }
        state
    }

    /// Whether `state` matches at `at`, which is the edge of the text.
    fn matches_at_edge(&self, input: &Input, at: usize, state: usize) -> bool {
        let state = self.settle(input, at, entry(after(self.table, HEADER), state + self.header(EDGE)));
        state != DEAD && state < self.header(PLAIN)
    }

    /// The end of the leftmost match.
    #[inline(never)]
    fn find_end(&self, input: &Input, starts: Option<&dyn Seek>, cursor: &mut Cursor) -> Option<usize> {
        let from = starts.map_or(Some(input.from), |starts| starts.seek(input.hay, input.from, cursor))?;
        let mut doomed = DfaStates::default();
        let reading = match cursor.doomed {
            Doomed::Dfa(known) => {
                doomed = known;
                let reading = self.forwards(input, from, starts, cursor, Some(&mut doomed));
                cursor.doomed = if doomed.is_empty() { Doomed::Nothing } else { Doomed::Dfa(doomed) };
                reading
            }
            _ => self.forwards(input, from, starts, cursor, None),
        };
        let end = reading.end?;
        if reading.stop - end > SHORT_OVERRUN {
            cursor.doomed_until = cursor.doomed_until.max(reading.stop);
            doomed.at = if doomed.is_empty() { end } else { doomed.at };
            let has_room = doomed.at == end && doomed.add(reading.state);
            cursor.doomed = if has_room { Doomed::Dfa(doomed) } else { Doomed::Nfa(NfaStates::EMPTY) };
        }
        Some(end)
    }

    /// Moves the doomed states on to `at`, or to just past it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&self, input: &Input, doomed: &mut DfaStates, at: usize) {
        while doomed.at < at && !doomed.is_empty() {
            let (class, end) = self.alphabet.after(input.hay, doomed.at, peek(input.hay, doomed.at));
            let before = core::mem::replace(doomed, DfaStates { at: end, states: [0; 8] });
            for state in before.states.into_iter().take_while(|&state| state != 0) {
                doomed.add(self.settle(input, end, entry(after(self.table, HEADER), usize::from(state) + class)));
            }
        }
    }

    /// Reads from `at` until no preferred match can follow. `doomed` is left at the end of the match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn forwards(
        &self,
        input: &Input,
        mut at: usize,
        starts: Option<&dyn Seek>,
        cursor: &mut Cursor,
        mut doomed: Option<&mut DfaStates>,
    ) -> Reading {
        let (hay, rows) = (input.hay, after(self.table, HEADER));
        let (idle, plain, mut state) = (self.header(IDLE), self.header(PLAIN), self.header(START));
        let ordinary = if starts.is_some() { self.header(BUSY) } else { plain };
        let mut reading = Reading { end: None, state: DEAD, stop: at };
        let mut ahead = doomed.as_deref().copied().unwrap_or_default();
        loop {
            if state < ordinary {
                if let (Some(starts), true) = (starts, state == idle) {
                    let Some(next) = starts.seek(hay, at, cursor) else { break };
                    at = next;
                }
                state = self.settle(input, at, state);
                if state == DEAD {
                    break;
                }
                if state < plain {
                    (reading.end, reading.state) = (Some(at), state);
                }
            }
            if let (Some(doomed), Some(end)) = (&mut doomed, reading.end) {
                self.advance(input, &mut ahead, at);
                if end == at {
                    **doomed = ahead;
                }
                if ahead.at == at && ahead.states.contains(&(state as u16)) {
                    break;
                }
            }
            if at >= hay.len() {
                if self.matches_at_edge(input, at, state) {
                    reading.end = Some(at);
                }
                break;
            }
            let class;
            (class, at) = self.alphabet.after(hay, at, hay[at]);
            state = entry(rows, state + class);
        }
        Reading { stop: at, ..reading }
    }

    /// For a DFA that tries only one start. It pauses if it reads the text more than `passes` times over.
    #[inline(never)]
    fn try_each_start(&self, input: Input, passes: usize, starts: Option<&dyn Seek>, cursor: &mut Cursor) -> Progress {
        let (hay, mut at) = (input.hay, input.from);
        let mut work = Work::new(at, None);
        work.allow(0, passes, at);
        let mut furthest = at;
        loop {
            let Some(start) = starts.map_or(Some(at), |starts| starts.seek(hay, at, cursor)) else {
                return Progress::NoMatch;
            };
            let reading = self.forwards(&input, start, None, cursor, None);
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

    /// For a reverse DFA: the longest match that ends at `end`, and starts no lower than the input allows.
    #[inline(never)]
    pub(crate) fn back_from(&self, input: &Input, end: usize) -> Option<Span> {
        let (rows, plain) = (after(self.table, HEADER), self.header(PLAIN));
        let (mut at, mut state, mut found) = (end, self.header(START), None);
        while at >= input.from {
            if state < plain {
                state = self.settle(input, at, state);
                if state == DEAD {
                    break;
                }
                if state < plain {
                    found = Some(at);
                }
            }
            if at == input.from {
                if at == 0 && self.matches_at_edge(input, at, state) {
                    found = Some(at);
                }
                break;
            }
            let class;
            (class, at) = self.alphabet.before(input.hay, at, peek(input.hay, at - 1));
            state = entry(rows, state + class);
        }
        found.map(|start| Span { start, end })
    }
}
