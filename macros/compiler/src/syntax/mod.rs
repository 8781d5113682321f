//! Pattern text to a tree with spans. The only pass that reads the text.

pub mod ast;
mod class;
mod class_set;
mod escape;
mod group;
mod javascript;
mod lookbehind;
mod property;
mod repeat;
mod scanner;

pub use javascript::pasted_from_javascript;

use ast::{Assertion, Ast, Kind, Parsed};
use scanner::Flags;

use crate::error::{Error, Span};
use crate::limits;
use crate::set::{ByteSet, Set, unicode};

struct Parser<'t> {
    text: &'t str,
    at: usize,
    flags: Flags,
    /// Whether a match may be any bytes, not only UTF-8.
    bytes: bool,
    names: Vec<Option<String>>,
    /// Open groups and classes.
    depth: usize,
    /// The deepest level under the last item parsed. Quantifiers wrap it, so they add to this.
    deepest: usize,
    /// Open look-arounds.
    looks: usize,
    /// Counts towards `limits::CLASS_DATA`.
    class_data: usize,
    /// The first classes that took much work, by their text, since they tend to come again.
    large_classes: Vec<(&'t str, Flags, Kind)>,
}

pub fn parse(text: &str, options: &crate::Options) -> Result<Parsed, Error> {
    limits::PATTERN_LENGTH.check(text.len(), None)?;
    let mut parser = Parser {
        text,
        at: 0,
        flags: Flags::DEFAULT,
        bytes: options.bytes,
        names: vec![None],
        depth: 0,
        deepest: 0,
        looks: 0,
        class_data: 0,
        large_classes: Vec::new(),
    };
    let ast = parser.whole().map_err(|error| match pasted_from_javascript(text) {
        Some(hint) if error.help.is_none() => error.help(hint),
        _ => error,
    })?;
    Ok(Parsed {
        warning: javascript::warning(text, &ast).map(|message| Error { message, span: None, help: None }),
        ast,
        names: parser.names,
    })
}

/// One branch stands for itself.
fn alternation(mut branches: Vec<Ast>) -> Ast {
    if branches.len() == 1 {
        return branches.remove(0);
    }
    let span = Span { start: branches[0].span.start, end: branches[branches.len() - 1].span.end };
    Ast { kind: Kind::Alt(branches), span }
}

impl Parser<'_> {
    fn whole(&mut self) -> Result<Ast, Error> {
        let branches = self.branches()?;
        if self.peek().is_some() {
            return Err(
                Error::new(self.next_span(), "this `)` closes no group").help(r"write `\)` to match a parenthesis")
            );
        }
        Ok(alternation(branches))
    }

    /// At least one branch, up to a `)` or the end.
    fn branches(&mut self) -> Result<Vec<Ast>, Error> {
        let mut branches = vec![self.branch()?];
        while self.eat("|") {
            branches.push(self.branch()?);
        }
        Ok(branches)
    }

    fn branch(&mut self) -> Result<Ast, Error> {
        let start = self.at;
        let mut items = Vec::new();
        let mut deepest = self.deepest;
        let mut repeatable = false;
        loop {
            self.skip_ignored()?;
            match self.peek() {
                None | Some('|' | ')') => break,
                Some('*' | '+' | '?' | '{') => {
                    let body = if repeatable { items.pop() } else { None };
                    items.push(self.repeat(body)?);
                }
                Some('\\') if self.eat(r"\E") => {}
                Some('\\') if self.eat(r"\Q") => {
                    for (char, span) in self.quoted() {
                        self.literal(char, span, &mut items);
                        (repeatable, self.deepest) = (true, self.depth);
                    }
                }
                Some(_) => {
                    self.deepest = self.depth;
                    let before = items.len();
                    self.atom(&mut items)?;
                    repeatable = items.len() > before;
                }
            }
            deepest = deepest.max(self.deepest);
        }
        self.deepest = deepest;
        Ok(Ast { kind: Kind::Concat(items), span: self.span_from(start) })
    }

    /// Adds one item, or none for a change of flags.
    fn atom(&mut self, items: &mut Vec<Ast>) -> Result<(), Error> {
        let start = self.at;
        let Flags { multi_line, crlf, .. } = self.flags;
        let kind = match self.bump() {
            Some('(') => self.group(start)?,
            Some('[') => Some(self.remembered(start, Self::class)?),
            Some('\\') => Some(self.remembered(start, Self::escape)?),
            Some('.') => Some(self.dot(start)?),
            Some('^') => {
                Some(Kind::Assert(if multi_line { Assertion::LineStart { crlf } } else { Assertion::TextStart }))
            }
            Some('$') => Some(Kind::Assert(if multi_line { Assertion::LineEnd { crlf } } else { Assertion::TextEnd })),
            Some(char) => Some(Kind::Set(self.folded(Set::char(char.into())))),
            None => None,
        };
        if let Some(kind) = kind {
            items.push(Ast { kind, span: self.span_from(start) });
        }
        Ok(())
    }

    /// Runs `parse` on what starts at `start`, unless it is a large class that was seen before.
    fn remembered(&mut self, start: usize, parse: fn(&mut Self, usize) -> Result<Kind, Error>) -> Result<Kind, Error> {
        let rest = &self.text[start..];
        if let Some((text, _, kind)) =
            self.large_classes.iter().find(|known| known.1 == self.flags && rest.starts_with(known.0))
        {
            self.at = start + text.len();
            return Ok(kind.clone());
        }
        let work = self.class_data;
        let kind = parse(self, start)?;
        if self.class_data - work > 200 && self.large_classes.len() < 16 {
            self.large_classes.push((&self.text[start..self.at], self.flags, kind.clone()));
        }
        Ok(kind)
    }

    fn literal(&self, char: char, span: Span, items: &mut Vec<Ast>) {
        items.push(Ast { kind: Kind::Set(self.folded(Set::char(char.into()))), span });
    }

    fn dot(&self, start: usize) -> Result<Kind, Error> {
        let newlines = match (self.flags.dot_all, self.flags.crlf) {
            (true, _) => ByteSet::EMPTY,
            (false, false) => ByteSet::one(b'\n'),
            (false, true) => ByteSet::one(b'\n') | ByteSet::one(b'\r'),
        };
        self.checked(Set::all(self.flags.unicode).minus(&Set::raw(newlines)), start)
    }

    /// `set` as the `i` flag has it.
    fn folded(&self, set: Set) -> Set {
        if self.flags.ignore_case { unicode::fold(&set, self.flags.unicode) } else { set }
    }

    /// Refuses a set that could split a character of a `str`.
    fn checked(&self, set: Set, start: usize) -> Result<Kind, Error> {
        if set.bytes != 0 && !self.bytes {
            return Err(Error::new(
                self.span_from(start),
                "under `(?-u)` this can match bytes that are not valid UTF-8",
            )
            .help("use `bytes::regex!` to search `&[u8]`, or turn Unicode back on here with `(?u:…)`"));
        }
        Ok(Kind::Set(set))
    }

    /// Runs `parse` one level deeper, for the group or class that opens at `start`.
    fn nested<T>(&mut self, start: usize, parse: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        limits::NESTING.check(self.depth, Some(Span { start, end: start + 1 }))?;
        let result = parse(self);
        self.depth -= 1;
        result
    }
}

/// TODO
pub fn check_flags(_: &crate::Options) -> Result<(), Error> {
    Ok(())
}
