//! What a search is asked, and what it answers.

/// A text, and where to look in it.
#[derive(Clone, Copy)]
pub struct Input<'h> {
    pub(crate) hay: &'h [u8],
    /// Where the search began, which is what `\G` tests.
    pub(crate) origin: usize,
    /// The first offset to try.
    pub(crate) from: usize,
    /// Whether that is the only one.
    pub(crate) anchored: bool,
}

impl<'h> Input<'h> {
    /// For the first match at or after `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(hay: &'h [u8], from: usize) -> Self {
        Input { hay, origin: from, from, anchored: false }
    }

    /// The same search, for the match that starts at `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn only_at(self, from: usize) -> Self {
        Input { from, anchored: true, ..self }
    }
}

/// A part of the text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// How a search ended.
#[derive(Clone, Copy)]
pub enum Outcome {
    /// What the attempt read. `\K` makes the reported match start later.
    Match(Span),
    /// There is none.
    NoMatch,
    /// It reached `max_steps` or `max_stack`.
    GaveUp,
}

impl Outcome {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn span(self) -> Option<Span> {
        if let Outcome::Match(span) = self { Some(span) } else { None }
    }
}

/// How far an engine has taken a search that another can go on with.
#[derive(Clone, Copy)]
pub enum Progress {
    /// To its end.
    Done(Outcome),
    /// No match starts before this offset.
    Paused(usize),
}

impl Progress {
    pub(super) fn span(self) -> Option<Span> {
        if let Progress::Done(outcome) = self { outcome.span() } else { None }
    }
}
