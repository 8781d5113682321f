//! The default syntax: that of the `regex` crate, with PCRE2's additions.

mod class;
mod escape;
mod flags;
mod group;
mod pasted;
mod repeat;

pub use flags::Flags;
pub use pasted::pasted_from_javascript;

use super::ast::{Assertion, Ast, Kind, LineEnds};
use super::scanner::{Scanner, scans};
use super::shared_names::{Branch, SharedNames};
use crate::charset::{ByteSet, CharSet};
use crate::error::{Error, Span};
use crate::warning::Warning;

struct Parser<'s, 't> {
    scanner: &'s mut Scanner<'t>,
    flags: Flags,
    /// The number of the last group opened. A branch reset takes it back.
    last_group: usize,
    /// Whether a class is between `\Q` and `\E`.
    is_quoting: bool,
    shared_names: SharedNames,
    /// The first classes that took much work, by their text, since they tend to come again.
    large_classes: Vec<(&'t str, Flags, Kind)>,
}

scans!(Parser);

pub fn parse(scanner: &mut Scanner) -> Result<Ast, Error> {
    let (text, start) = (scanner.rest(), scanner.at);
    let mut parser = Parser {
        flags: Flags::first(scanner.options)?,
        scanner,
        last_group: 0,
        is_quoting: false,
        shared_names: SharedNames::default(),
        large_classes: Vec::new(),
    };
    let ast = parser.whole().map_err(|error| match pasted_from_javascript(text) {
        Some(hint) if error.help.is_none() => error.help(hint),
        _ => error,
    })?;
    if let (Some(message), 0) = (pasted::warning(text, &ast), start) {
        scanner.warning.get_or_insert(Warning::inheriting(None, Error::of_whole(message)));
    }
    Ok(ast)
}

impl Parser<'_, '_> {
    fn whole(&mut self) -> Result<Ast, Error> {
        let branches = self.branches()?;
        self.check_end(|_| r"write `\)` to match a parenthesis".into())?;
        Ok(Ast::alternation(branches))
    }

    /// At least one branch, up to a `)` or the end.
    fn branches(&mut self) -> Result<Vec<Ast>, Error> {
        let (alternation, mut branches) = (self.at, Vec::new());
        while branches.is_empty() || self.eat("|") {
            branches.push(self.branch(alternation)?);
        }
        Ok(branches)
    }

    /// One branch of the alternation that starts at this offset.
    fn branch(&mut self, alternation: usize) -> Result<Ast, Error> {
        let start = self.at;
        self.shared_names.open.push(Branch { alternation, start });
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
                        repeatable = true;
                        self.deepest = self.depth;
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
        self.shared_names.open.pop();
        Ok(Ast { kind: Kind::Concat(items), span: self.span_from(start) })
    }

    /// Adds one item, or none for a change of flags.
    fn atom(&mut self, items: &mut Vec<Ast>) -> Result<(), Error> {
        let start = self.at;
        let (multi_line, ends) = (self.flags.multi_line, if self.flags.crlf { LineEnds::Crlf } else { LineEnds::Lf });
        let kind = match self.bump() {
            Some('(') => self.group(start)?,
            Some('[') => Some(self.remembered(start, Self::class)?),
            Some('\\') => Some(self.remembered(start, Self::escape)?),
            Some('.') => Some(self.dot(start)?),
            Some('^') => Some(Kind::Assert(if multi_line { Assertion::LineStart(ends) } else { Assertion::TextStart })),
            Some('$') => Some(Kind::Assert(if multi_line { Assertion::LineEnd(ends) } else { Assertion::TextEnd })),
            Some(char) => Some(Kind::Set(self.folded(CharSet::char(char.into())))),
            None => None,
        };
        if let Some(kind) = kind {
            items.push(Ast { kind, span: self.span_from(start) });
        }
        Ok(())
    }

    /// Runs `parse` on what starts at `start`, unless it is a large class that was seen before.
    fn remembered(&mut self, start: usize, parse: fn(&mut Self, usize) -> Result<Kind, Error>) -> Result<Kind, Error> {
        let rest = &self.scanner.text[start..];
        if let Some((text, _, kind)) =
            self.large_classes.iter().find(|known| known.1 == self.flags && rest.starts_with(known.0))
        {
            self.scanner.at = start + text.len();
            return Ok(kind.clone());
        }
        let work = self.class_data;
        let kind = parse(self, start)?;
        if self.class_data - work > 200
            && matches!(kind, Kind::Set(_) | Kind::Strings(_))
            && self.large_classes.len() < 16
        {
            let text = &rest[..self.at - start];
            self.large_classes.push((text, self.flags, kind.clone()));
        }
        Ok(kind)
    }

    fn literal(&self, char: char, span: Span, items: &mut Vec<Ast>) {
        items.push(Ast { kind: Kind::Set(self.folded(CharSet::char(char.into()))), span });
    }

    fn dot(&self, start: usize) -> Result<Kind, Error> {
        let newlines = match (self.flags.dot_all, self.flags.crlf) {
            (true, _) => ByteSet::EMPTY,
            (false, false) => ByteSet::one(b'\n'),
            (false, true) => ByteSet::one(b'\n') | ByteSet::one(b'\r'),
        };
        self.checked(CharSet::all(self.flags.unicode).minus(&CharSet::raw(newlines)), start)
    }

    /// `set` as the `i` flag has it.
    fn folded(&self, set: CharSet) -> CharSet {
        self.flags.fold().apply(set)
    }

    /// Refuses a set that could split a character of a `str`.
    fn checked(&self, set: CharSet, start: usize) -> Result<Kind, Error> {
        if set.bytes != 0 && !self.options.bytes {
            return Err(Error::new(
                self.span_from(start),
                "under `(?-u)` this can match bytes that are not valid UTF-8",
            )
            .help("use `bytes::regex!` to search `&[u8]`, or turn Unicode back on here with `(?u:…)`"));
        }
        Ok(Kind::Set(set))
    }
}
