//! JavaScript's syntax: ES2025 with Annex B, read in code points.

mod class;
mod escape;
mod flags;
mod group;

pub use flags::Flags;

use super::ast::{Assertion, Ast, Direction, Greed, Iterations, Kind, LineEnds};
use super::scanner::{Scanner, scans};
use super::shared_names::{Branch, SharedNames};
use crate::charset::CharSet;
use crate::error::{Error, Span};

struct Parser<'s, 't> {
    scanner: &'s mut Scanner<'t>,
    flags: Flags,
    /// The groups of the whole pattern, which decide what `\2` and `\k` are.
    census: group::Census,
    shared_names: SharedNames,
    closed: Vec<usize>,
    /// The names in references, which may be those of later groups.
    wanted_names: Vec<(String, Span)>,
    /// Whether a browser reads this part from right to left.
    is_backwards: bool,
    /// The number of the first group in the outermost open look-behind.
    look_behind_from: Option<usize>,
}

scans!(Parser);

pub fn parse(scanner: &mut Scanner) -> Result<Ast, Error> {
    let flags = Flags::read(&scanner.options.flags)?;
    let census = group::Census::of(scanner.rest(), flags);
    let (shared_names, closed, wanted_names) = (SharedNames::default(), Vec::new(), Vec::new());
    let mut parser = Parser {
        scanner,
        flags,
        census,
        shared_names,
        closed,
        wanted_names,
        is_backwards: false,
        look_behind_from: None,
    };
    let ast = Ast::alternation(parser.branches()?);
    parser.check_end(|_| r"write `\)` to match a parenthesis".into())?;
    parser.check_names().map(|()| ast)
}

impl Parser<'_, '_> {
    /// At least one branch, up to a `)` or the end.
    fn branches(&mut self) -> Result<Vec<Ast>, Error> {
        let (alternation, mut branches) = (self.at, Vec::new());
        while branches.is_empty() || self.eat("|") {
            let (start, mut items) = (self.at, Vec::new());
            self.shared_names.open.push(Branch { alternation, start });
            while !matches!(self.peek(), None | Some('|' | ')')) {
                items.push(self.term()?);
            }
            self.shared_names.open.pop();
            branches.push(self.node(start, Kind::Concat(items)));
        }
        Ok(branches)
    }

    fn term(&mut self) -> Result<Ast, Error> {
        let start = self.at;
        if self.counts()?.is_some() {
            return Err(self
                .error(start, "this quantifier has nothing to repeat")
                .help("put a `\\` before it to match it literally"));
        }
        let ends = LineEnds::Separators;
        let kind = match self.bump().unwrap_or_default() {
            '^' => Kind::Assert(if self.flags.multi_line { Assertion::LineStart(ends) } else { Assertion::TextStart }),
            '$' => Kind::Assert(if self.flags.multi_line { Assertion::LineEnd(ends) } else { Assertion::TextEnd }),
            '.' => Kind::Set(CharSet::all(true).minus(&if self.flags.dot_all { CharSet::EMPTY } else { ends.set() })),
            '(' => self.group(start)?,
            '[' => self.class(start)?.into_kind(self.flags.fold()),
            '\\' => self.escape(start)?,
            char @ ('{' | '}' | ']') if self.flags.unicode => {
                return Err(self
                    .error(start, format!("with the flag `u` or `v`, `{char}` cannot stand alone"))
                    .help(format!(r"write `\{char}`")));
            }
            char => Kind::Set(self.flags.fold().apply(CharSet::char(char.into()))),
        };
        let can_repeat = match &kind {
            Kind::Look(look) => look.direction == Direction::Ahead && !self.flags.unicode,
            Kind::Assert(_) => false,
            _ => ![r"\b", r"\B"].contains(&&self.text[start..self.at]),
        };
        let atom = self.node(start, kind);
        let Some((min, max)) = (if can_repeat { self.counts()? } else { None }) else { return Ok(atom) };
        let greed = if self.eat("?") { Greed::Lazy } else { Greed::Greedy };
        let kind = self.repeat(atom, min, max, greed)?;
        Ok(self.node(start, kind))
    }

    fn repeat(&self, body: Ast, min: usize, max: Option<usize>, greed: Greed) -> Result<Kind, Error> {
        let fresh =
            |body, min, max| Kind::Repeat { body: Box::new(body), min, max, greed, iterations: Iterations::Fresh };
        if !self.is_backwards || min < 2 || max != Some(min) || body.groups().is_empty() {
            return Ok(fresh(body, min, max));
        }
        // Read backwards, the last iteration is the leftmost, so that one has the groups.
        let mut others = body.copy()?;
        let Ok(()) = others.walk_mut(&mut |ast| {
            if let Kind::Group { index, .. } = &mut ast.kind {
                *index = None;
            }
            Ok::<(), std::convert::Infallible>(())
        });
        let others = Ast { span: body.span, kind: fresh(others, min - 1, Some(min - 1)) };
        Ok(Kind::Concat(vec![body, others]))
    }

    /// The least and the most iterations, if a quantifier comes next.
    fn counts(&mut self) -> Result<Option<(usize, Option<usize>)>, Error> {
        let start = self.at;
        match self.bump() {
            Some('*') => return Ok(Some((0, None))),
            Some('+') => return Ok(Some((1, None))),
            Some('?') => return Ok(Some((0, Some(1)))),
            Some('{') => {
                let min = self.take_while(|char| char.is_ascii_digit());
                let max = if self.eat(",") { self.take_while(|char| char.is_ascii_digit()) } else { min };
                if !min.is_empty() && self.eat("}") {
                    let (min, max) =
                        (self.count_of(min, start)?, (!max.is_empty()).then(|| self.count_of(max, start)).transpose()?);
                    if let Some(max) = max.filter(|&max| max < min) {
                        return Err(self.backwards_count(start).help(format!("write `{{{max},{min}}}`")));
                    }
                    return Ok(Some((min, max)));
                }
            }
            _ => {}
        }
        self.at = start;
        Ok(None)
    }
}
