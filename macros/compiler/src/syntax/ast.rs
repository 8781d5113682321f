//! The tree that the parser builds. Flags are already applied, and classes are already sets.

use std::rc::Rc;

use crate::error::Span;
use crate::set::Set;

#[derive(Clone, Debug)]
pub struct Ast {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Set(Set),
    /// A class with strings in it, longest first. Each string is a set for each of its characters.
    Strings(Rc<[Vec<Set>]>),
    Assert(Assertion),
    /// `\Z`.
    EndBeforeNewline,
    /// `\R`, with the characters that are a line break alone.
    LineBreak(Set),
    /// `\K`.
    Keep,
    Group {
        index: Option<usize>,
        body: Box<Ast>,
    },
    Atomic(Box<Ast>),
    Concat(Vec<Ast>),
    Alt(Vec<Ast>),
    Repeat {
        body: Box<Ast>,
        min: usize,
        max: Option<usize>,
        greed: Greed,
    },
    Look(Look),
    Backref {
        group: GroupRef,
        fold: Fold,
    },
    Conditional {
        condition: Condition,
        yes: Box<Ast>,
        no: Box<Ast>,
    },
}

/// A test of a place that needs at most a character on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assertion {
    TextStart,
    TextEnd,
    LineStart {
        crlf: bool,
    },
    LineEnd {
        crlf: bool,
    },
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    None,
    Ascii,
    Unicode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Ahead,
    /// Each branch ends where the assertion stands.
    Behind,
    /// `(?<{n}=…)`: each branch starts behind, and ends anywhere.
    Rewind,
}

/// A look-around. Each branch first steps back, then matches forwards.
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

/// The parser's result.
#[derive(Debug)]
pub struct Parsed {
    pub ast: Ast,
    /// The name of each group, starting with the whole match.
    pub names: Vec<Option<String>>,
    pub warning: Option<crate::error::Error>,
}
