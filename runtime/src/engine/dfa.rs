//! Table-driven DFAs: one forwards to find where a match ends, one backwards to find its start.

use super::alphabet::Alphabet;
use super::filter::Cursor;
use super::nfa::{Looks, Seek};
use super::short;
use super::text::peek;
use super::work::{OUT_OF_STEPS, Work};

/// A state is the offset of its row in `table`. Zero is the dead state. After it come the
/// questions, rows of `[assertion, if it holds, if not]`, then the matching states, then the rest.
/// Those two have an entry for each class, and a last one for the edge of the text.
pub struct Dfa {
    /// The classes.
    pub alphabet: &'static Alphabet,
    /// Answers the questions.
    pub looks: Looks,
    /// The rows, in 16-bit entries.
    pub table: &'static [u8],
    /// The column for the edge of the text.
    pub edge: usize,
    /// The first state.
    pub start: usize,
    /// The state in which no match is under way.
    pub idle: usize,
    /// The first state that is not dead or a question.
    pub matching: usize,
    /// The first state that is not dead, a question or matching.
    pub plain: usize,
}

impl Dfa {
    /// Answers questions until `state` is a real one, and records it in `found` if it matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle(&self, hay: &[u8], at: usize, mut state: usize, found: &mut Option<usize>) -> usize {
        while state != 0 && state < self.matching {
            let holds = (self.looks)(short(self.table, state), hay, at, &mut []);
            state = short(self.table, state + 2 - usize::from(holds));
        }
        if state != 0 && state < self.plain {
            *found = Some(at);
        }
        state
    }

    /// The end of the leftmost match from `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_end(&self, hay: &[u8], mut at: usize, seek: Option<Seek>, cursor: &mut Cursor) -> Option<usize> {
        if let Some(seek) = seek {
            at = seek(hay, at, cursor)?;
        }
        self.forwards(hay, &mut at, seek, cursor)
    }

    /// The start and end of the leftmost match from `at`, for a DFA that tries only one start. If
    /// the attempts read the text more than `passes` times over, it gives the place before which no
    /// match starts and `OUT_OF_STEPS`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_by_attempts(
        &self,
        hay: &[u8],
        mut at: usize,
        passes: usize,
        seek: Seek,
        cursor: &mut Cursor,
    ) -> Option<(usize, usize)> {
        let mut work = Work::new(at, 0, passes);
        loop {
            at = seek(hay, at, cursor)?;
            let mut stop = at;
            if let Some(end) = self.forwards(hay, &mut stop, None, cursor) {
                return Some((at, end));
            }
            if work.outruns(stop - at, stop) {
                return Some((at, OUT_OF_STEPS));
            }
            at = self.alphabet.after(hay, at, *hay.get(at)?).1;
        }
    }

    /// The last place where it matched. Leaves `at` where it stopped reading.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn forwards(&self, hay: &[u8], at: &mut usize, seek: Option<Seek>, cursor: &mut Cursor) -> Option<usize> {
        let mut found = None;
        let mut state = self.start;
        loop {
            if state < self.plain {
                state = self.settle(hay, *at, state, &mut found);
                if state == 0 {
                    return found;
                }
            }
            if *at >= hay.len() {
                self.settle(hay, *at, short(self.table, state + self.edge), &mut found);
                return found;
            }
            let class;
            (class, *at) = self.alphabet.after(hay, *at, hay[*at]);
            state = short(self.table, state + class);
            if let (Some(seek), true) = (seek, state == self.idle) {
                let Some(next) = seek(hay, *at, cursor) else { return found };
                *at = next;
            }
        }
    }

    /// The lowest start, no lower than `floor`, of a match that ends at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_start(&self, hay: &[u8], floor: usize, mut at: usize) -> Option<usize> {
        let mut found = None;
        let mut state = self.start;
        loop {
            if state < self.plain {
                state = self.settle(hay, at, state, &mut found);
            }
            if state == 0 || at <= floor {
                if state != 0 && at == 0 {
                    self.settle(hay, at, short(self.table, state + self.edge), &mut found);
                }
                return found;
            }
            let class;
            (class, at) = self.alphabet.before(hay, at, peek(hay, at - 1));
            if at < floor {
                return found;
            }
            state = short(self.table, state + class);
        }
    }
}
