//! A search by automata alone: a DFA where there is one, and the NFA for the rest and for groups.

use core::panic::RefUnwindSafe;

use super::cursor::Cursor;
use super::doomed::Doomed;
use super::input::{Input, Progress, Span};
use super::nfa::Nfa;
use super::starts::Seek;
use crate::table::format::nfa::FORGETS;

/// The automata of one pattern.
pub struct Automata {
    /// It can run every search.
    pub nfa: &'static Nfa,
    /// Behind a pointer, so that a program with no DFA links no code for one.
    pub dfas: Option<&'static dyn Finder>,
    /// The pattern's shortcut, if it is worth calling.
    pub starts: Option<&'static dyn Seek>,
}

/// A way to find where a match lies.
pub trait Finder: Sync + RefUnwindSafe {
    /// The leftmost match, or the place from which the NFA has to go on.
    fn find(&self, input: Input, starts: Option<&dyn Seek>, cursor: &mut Cursor) -> Progress;
}

/// `Automata` behind a pointer, so that only a program with such a pattern links their code.
pub trait Fallback: Sync + RefUnwindSafe {
    /// The leftmost match. The NFA pauses once it is past `pause` with no match under way.
    fn search(&self, input: Input, pause: Option<usize>, cursor: &mut Cursor, slots: &mut [usize]) -> Progress;
}

impl Fallback for Automata {
    #[inline(never)]
    fn search(&self, input: Input, mut pause: Option<usize>, cursor: &mut Cursor, slots: &mut [usize]) -> Progress {
        if input.from >= cursor.doomed_until || self.nfa.header(FORGETS) != 0 {
            cursor.doomed = Doomed::Nothing;
        }
        let mut progress = Progress::Paused(input.from);
        if let (Some(dfas), Doomed::Nothing | Doomed::Dfa(_)) = (self.dfas, &cursor.doomed) {
            (progress, pause) = (dfas.find(input, self.starts, cursor), None);
        }
        let mut end = None;
        let start = match progress {
            // At the start of the text there is one search and one start, so a pass for the bounds is no use.
            Progress::Paused(0) if input.anchored && !slots.is_empty() => 0,
            _ => {
                if let Progress::Paused(from) = progress {
                    progress = self.nfa.find(Input { from, ..input }, pause, self.starts, cursor);
                }
                let (Progress::Match(span), false) = (progress, slots.is_empty()) else { return progress };
                end = Some(span.end);
                span.start
            }
        };
        self.nfa
            .fill(input.only_at(start), end, slots)
            .map_or(Progress::NoMatch, |end| Progress::Match(Span { start, end }))
    }
}
