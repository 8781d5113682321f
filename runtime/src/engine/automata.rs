//! A search by automata alone: DFAs find where the match lies, if the pattern has them, and the Pike VM does the rest.

use core::panic::RefUnwindSafe;

use super::cursor::Cursor;
use super::failure_memo::Failing;
use super::input::{Input, Outcome, Progress, Span};
use super::nfa::Nfa;
use super::prefilter::Seek;
use super::search::{Handover, LinearEngine};
use crate::table::format::nfa::DEPENDS_ON_ORIGIN;

/// The automata of one pattern.
pub struct Automata {
    /// It can run every search.
    pub nfa: &'static Nfa,
    /// Behind a pointer, so that a program with no DFA links no code for one.
    pub dfas: Option<&'static dyn Finder>,
    /// The pattern's prefilter, if it is worth calling.
    pub prefilter: Option<&'static dyn Seek>,
}

/// A way to find where a match lies.
pub trait Finder: Sync + RefUnwindSafe {
    /// The leftmost match, or the offset from which the Pike VM has to go on.
    fn find(&self, input: Input, prefilter: Option<&dyn Seek>, cursor: &mut Cursor) -> Progress;
}

impl LinearEngine for Automata {
    #[inline(never)]
    fn search(&self, input: Input, terms: &mut Handover, cursor: &mut Cursor, slots: &mut [usize]) -> Progress {
        if input.from >= cursor.failures.until || self.nfa.header(DEPENDS_ON_ORIGIN) != 0 {
            cursor.failures.states = Failing::Nothing;
        }
        let (mut progress, mut pause) = (Progress::Paused(input.from), terms.pause);
        if let Some(dfas) = self.dfas.filter(|_| cursor.failures.suits_dfa()) {
            (progress, pause) = (dfas.find(input, self.prefilter, cursor), usize::MAX);
        }
        let mut end = None;
        let start = match progress {
            // At the start of the text there is one search and one start, so a pass for the bounds is no use.
            Progress::Paused(0) if input.anchored && !slots.is_empty() => 0,
            _ => {
                if let Progress::Paused(from) = progress {
                    progress = self.nfa.find(Input { from, ..input }, pause, self.prefilter, cursor);
                }
                let (Some(span), false) = (progress.span(), slots.is_empty()) else { return progress };
                end = Some(span.end);
                span.start
            }
        };
        let end = self.nfa.fill(input.only_at(start), end, slots);
        Progress::Done(end.map_or(Outcome::NoMatch, |end| Outcome::Match(Span { start, end })))
    }
}
