//! The tree that the parser builds. Flags are already applied, and classes are already sets.

use crate::collections::CollectVec;
use std::rc::Rc;

use crate::charset::CharSet;
pub use crate::charset::fold::Fold;
use crate::error::Span;

#[derive(Clone, Debug)]
pub struct Ast {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Set(CharSet),
    /// A class with strings in it, longest first. Each string is a set for each of its characters.
    Strings(Rc<[Vec<CharSet>]>),
    Assert(Assertion),
    /// `\Z`.
    EndBeforeNewline,
    /// `\R`, with the characters that are a line break alone.
    LineBreak(CharSet),
    /// `\K`.
    Keep,
    Group {
        index: Option<usize>,
        body: Box<Ast>,
    },
    Atomic(Box<Ast>),
    Concat(Vec<Ast>),
    Alt(Vec<Ast>),
    /// Raku's `|` between branches with calls. It becomes an `Alt` once those are written out.
    Longest(Vec<Ast>),
    Repeat {
        body: Box<Ast>,
        min: usize,
        max: Option<usize>,
        greed: Greed,
        iterations: Iterations,
    },
    Look(Look),
    Backref {
        group: GroupRef,
        fold: Fold,
        if_unset: IfUnset,
    },
    Conditional {
        condition: Condition,
        yes: Box<Ast>,
        no: Box<Ast>,
    },
    /// Groups that are only there to be called. This and the next are gone once `calls` has run.
    Define(Box<Ast>),
    Call(GroupRef),
    /// A call that is not written out, of one of `Parsed::routines`.
    Recurse(Routine),
    /// Unsets these groups.
    Clear(Vec<usize>),
}

/// A test of an offset that needs at most a character on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assertion {
    TextStart,
    TextEnd,
    /// Where the search began.
    Origin,
    LineStart(LineEnds),
    LineEnd(LineEnds),
    Word {
        kind: Word,
        unicode: bool,
    },
    /// Not inside a character. It has no syntax.
    CharBoundary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Boundary,
    NotBoundary,
    Start,
    End,
    StartHalf,
    EndHalf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

/// How a loop's iterations relate to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Iterations {
    /// A group keeps its text from an earlier iteration, and an iteration may read nothing.
    Keeping,
    /// Each starts with its groups unset, and one beyond the minimum fails if it reads nothing.
    Fresh,
}

/// What a reference does if its group is unset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfUnset {
    Fails,
    MatchesEmpty,
}

/// What ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnds {
    Lf,
    /// `\n`, `\r`, or the two as one.
    Crlf,
    /// `\n`, `\r`, U+2028 and U+2029, each by itself.
    Separators,
}

impl LineEnds {
    pub fn set(self) -> CharSet {
        CharSet::chars(&[(10, 10), (13, 13), (0x2028, 0x2029)][..=self as usize])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Ahead,
    /// Each branch ends where the assertion stands.
    Behind,
    /// `(?<{n}=…)`: each branch starts behind, and ends anywhere.
    Rewind,
}

/// A look-around. Each branch first steps back, then matches forwards. `lookbehind` works out the steps.
#[derive(Clone, Debug)]
pub struct Look {
    pub direction: Direction,
    pub negated: bool,
    pub branches: Vec<(Vec<Back>, Ast)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Back {
    Bytes(usize),
    Chars(usize),
}

#[derive(Clone, Debug)]
pub enum GroupRef {
    Number(usize),
    Name(String),
}

#[derive(Clone, Debug)]
pub enum Condition {
    Group(GroupRef, Span),
    Look(Look, Span),
}

/// A routine's number, and how it starts.
#[derive(Clone, Debug)]
pub struct Routine {
    pub index: usize,
    pub first_set: FirstSet,
}

/// How the matches of some part begin.
#[derive(Clone, Debug, Default)]
pub struct FirstSet {
    /// Whether one may be empty.
    pub is_nullable: bool,
    /// What those that are not start with, if that is known.
    pub first: Option<CharSet>,
}

/// The parser's result.
#[derive(Debug)]
pub struct Parsed {
    pub ast: Ast,
    /// The name of each group, starting with the whole match.
    pub names: Vec<Option<String>>,
    /// So many are in the result. The others belong to pieces.
    pub visible: usize,
    pub routines: Vec<Ast>,
    pub warning: Option<crate::warning::Warning>,
    /// Where the groups of `Options::lists` stand, in the order of the text.
    pub occurrences: Vec<super::lists::Occurrence>,
}

impl Parsed {
    /// Another pattern with the same groups.
    pub fn with_ast(&self, ast: Ast) -> Parsed {
        Parsed {
            ast,
            names: self.names.clone(),
            visible: self.visible,
            routines: Vec::new(),
            warning: None,
            occurrences: Vec::new(),
        }
    }
}

impl Kind {
    pub const EMPTY: Kind = Kind::Concat(Vec::new());

    pub fn group(index: Option<usize>, body: Ast) -> Kind {
        Kind::Group { index, body: Box::new(body) }
    }

    /// A repeat with `Iterations::Keeping`.
    pub fn repeat(body: Ast, min: usize, max: Option<usize>, greed: Greed) -> Kind {
        Kind::Repeat { body: Box::new(body), min, max, greed, iterations: Iterations::Keeping }
    }

    pub fn look(direction: Direction, negated: bool, branches: Vec<Ast>) -> Kind {
        Kind::Look(Look::new(direction, negated, branches))
    }
}

impl Look {
    pub fn new(direction: Direction, negated: bool, branches: Vec<Ast>) -> Look {
        let branches = if direction == Direction::Behind { branches } else { vec![Ast::alternation(branches)] };
        Look { direction, negated, branches: branches.into_iter().map(|branch| (Vec::new(), branch)).collect_vec() }
    }
}

impl Ast {
    /// One branch stands for itself.
    pub fn alternation(mut branches: Vec<Ast>) -> Ast {
        if branches.len() == 1 {
            return branches.remove(0);
        }
        let span = Span { start: branches[0].span.start, end: branches[branches.len() - 1].span.end };
        Ast { kind: Kind::Alt(branches), span }
    }
}
