//! Everything that starts with `(`.

use super::ast::{Ast, Back, Condition, Direction, GroupRef, Kind, Look};
use super::{Parser, alternation, lookbehind};
use crate::error::{Error, Span};
use crate::limits;

impl Parser<'_> {
    /// After the `(` at `start`. A change of flags gives nothing.
    pub(super) fn group(&mut self, start: usize) -> Result<Option<Kind>, Error> {
        self.skip_space();
        if self.rest().starts_with('*')
            && self.rest()[1..].starts_with(|char: char| char.is_ascii_alphabetic() || char == ':')
        {
            return Err(self.unsupported(
                start,
                "a verb such as `(*SKIP)`",
                "an atomic group `(?>…)` or a look-around can often do the same",
            ));
        }
        if !self.eat("?") {
            return self.capture(start, None).map(Some);
        }
        if let Some(look) = self.look(start)? {
            return Ok(Some(Kind::Look(look)));
        }
        let after_sign = self.rest().trim_start_matches(['+', '-']);
        if after_sign.starts_with(|char: char| char.is_ascii_digit())
            || self.rest().starts_with('&')
            || self.rest().starts_with("P>")
        {
            return Err(self.recursion(start));
        }
        Ok(Some(if self.eat("P<") || self.eat("<") {
            let name = self.name('>')?;
            self.capture(start, Some(name))?
        } else if self.eat("'") {
            let name = self.name('\'')?;
            self.capture(start, Some(name))?
        } else if self.eat("P=") {
            let (name, _) = self.name(')')?;
            self.backref(GroupRef::Name(name))
        } else if self.eat(">") {
            Kind::Atomic(Box::new(alternation(self.body(start)?)))
        } else if self.eat("(") {
            self.conditional(start)?
        } else if self.eat("|") {
            return Err(Error::new(self.span_from(start), "branch reset `(?|…)` is not supported")
                .help("give each branch groups of its own, and take the one that is set"));
        } else {
            return self.flag_group(start);
        }))
    }

    /// Names a construct that runs from `start` to the next `)`.
    fn unsupported(&mut self, start: usize, what: &str, help: &str) -> Error {
        self.take_while(|char| char != ')');
        self.eat(")");
        Error::new(self.span_from(start), format!("{what} is not supported")).help(help)
    }

    fn recursion(&mut self, start: usize) -> Error {
        self.unsupported(
            start,
            "recursion (a subroutine call)",
            "share a piece of a pattern with `concat!`; nesting of any depth needs a parser",
        )
    }

    /// The branches of the group that opens at `start`, and its `)`. Flags set inside end there.
    fn body(&mut self, start: usize) -> Result<Vec<Ast>, Error> {
        let flags = self.flags;
        let branches = self.nested(start, Self::branches)?;
        self.flags = flags;
        if !self.eat(")") {
            return Err(unclosed(start));
        }
        Ok(branches)
    }

    fn capture(&mut self, start: usize, name: Option<(String, Span)>) -> Result<Kind, Error> {
        let index = self.names.len();
        limits::GROUPS.check(index, Some(self.span_from(start)))?;
        if let Some((name, span)) = &name {
            if self.names.iter().flatten().any(|earlier| earlier == name) {
                return Err(Error::new(*span, format!("there is already a group named `{name}`")));
            }
        }
        self.names.push(name.map(|(name, _)| name));
        Ok(Kind::Group { index: Some(index), body: Box::new(alternation(self.body(start)?)) })
    }

    /// A group's name, and the `close` after it.
    pub(super) fn name(&mut self, close: char) -> Result<(String, Span), Error> {
        let start = self.at;
        if self.peek().is_some_and(|char| char == '_' || char.is_alphabetic()) {
            self.take_while(|char| char.is_alphanumeric() || "_.[]".contains(char));
        }
        let span = self.span_from(start);
        let message = match self.peek() {
            Some(char) if char == close && start < self.at => {
                self.bump();
                return Ok((self.text[start..span.end].into(), span));
            }
            Some(char) if char == close => "this group name is empty".into(),
            Some(char) => format!("`{char}` cannot stand here in a group name"),
            None => format!("this group name has no closing `{close}`"),
        };
        Err(Error::new(self.next_span(), message)
            .help("a name starts with a letter or `_`, and goes on with letters, digits, `_`, `.`, `[` and `]`"))
    }

    /// After `(?`: a look-around, if one opens here.
    fn look(&mut self, start: usize) -> Result<Option<Look>, Error> {
        let mut back = Vec::new();
        let direction = if self.eat("<{") {
            match (self.count()?, self.eat("}"), self.peek()) {
                (Some(count), true, Some('=' | '!')) => {
                    back.push(if self.flags.unicode { Back::Chars(count) } else { Back::Bytes(count) })
                }
                _ => {
                    return Err(Error::new(self.span_from(start), "this look-behind has no valid distance")
                        .help("write `(?<{3}=…)` or `(?<{3}!…)`"));
                }
            }
            Direction::Rewind
        } else if self.rest().starts_with("<=") || self.rest().starts_with("<!") {
            self.bump();
            Direction::Behind
        } else if self.rest().starts_with(['=', '!']) {
            Direction::Ahead
        } else {
            return Ok(None);
        };
        let negated = self.bump() == Some('!');
        self.looks += 1;
        let bodies = self.body(start)?;
        self.looks -= 1;
        let branches = match direction {
            Direction::Behind => lookbehind::measure(self.text, bodies, negated)?,
            _ => vec![(back, alternation(bodies))],
        };
        Ok(Some(Look { direction, negated, branches }))
    }

    /// After `(?(`.
    fn conditional(&mut self, start: usize) -> Result<Kind, Error> {
        let inner = self.at - 1;
        let condition = if self.eat("?") {
            let Some(look) = self.nested(inner, |parser| parser.look(inner))? else {
                return Err(self.bad_condition(inner));
            };
            Condition::Look(look, self.span_from(inner))
        } else {
            let group = self.condition_group(inner)?;
            Condition::Group(group, self.span_from(inner))
        };
        let mut branches = self.body(start)?.into_iter();
        let mut next = || {
            Box::new(branches.next().unwrap_or(Ast { kind: Kind::Concat(Vec::new()), span: self.span_from(self.at) }))
        };
        let (yes, no) = (next(), next());
        if let Some(third) = branches.next() {
            return Err(Error::new(
                Span { start: third.span.start - 1, ..third.span },
                "a conditional has at most two branches",
            )
            .help("put the alternatives in a group: `(?(1)a|(?:b|c))`"));
        }
        Ok(Kind::Conditional { condition, yes, no })
    }

    fn condition_group(&mut self, start: usize) -> Result<GroupRef, Error> {
        let group = if let Some(number) = self.group_number(start)? {
            GroupRef::Number(number)
        } else if self.eat("<") {
            GroupRef::Name(self.name('>')?.0)
        } else if self.eat("'") {
            GroupRef::Name(self.name('\'')?.0)
        } else {
            let name = self.take_while(|char| char.is_alphanumeric() || char == '_');
            let is_group = self.names.iter().flatten().any(|known| known == name);
            if !is_group && (name == "DEFINE" || name.trim_end_matches(|char: char| char.is_ascii_digit()) == "R") {
                return Err(self.recursion(start));
            }
            if name.is_empty() {
                return Err(self.bad_condition(start));
            }
            GroupRef::Name(name.into())
        };
        if self.eat(")") { Ok(group) } else { Err(self.bad_condition(start)) }
    }

    fn bad_condition(&self, start: usize) -> Error {
        Error::new(Span { start, ..self.next_span() }, "this is not a condition")
            .help("write `(?(1)…)`, `(?(<name>)…)` or a look-around, as in `(?(?=x)…)`")
    }

    /// After `(?`: `flags)` or `flags:…)`.
    fn flag_group(&mut self, start: usize) -> Result<Option<Kind>, Error> {
        let outer = self.flags;
        let first = self.at;
        let mut value = true;
        loop {
            let span = self.next_span();
            let seen = &self.text[first..self.at];
            let letter = self.bump().ok_or_else(|| unclosed(start))?;
            match letter {
                ':' | ')' if seen.ends_with('-') => {
                    return Err(Error::new(self.span_from(span.start - 1), "no flag follows this `-`"));
                }
                ')' if seen.is_empty() => return Err(Error::new(self.span_from(start), "`(?)` sets no flags")),
                ')' => return Ok(None),
                ':' => break,
                _ if seen.contains(letter) => {
                    return Err(Error::new(span, format!("`{letter}` stands twice in these flags")));
                }
                '-' => value = false,
                _ => {
                    let help = if letter == 'g' {
                        "there is no `g` flag: use `find_iter` or `replace_all`"
                    } else {
                        "the flags are `i`, `m`, `s`, `x`, `u`, `U` and `R`"
                    };
                    *self
                        .flags
                        .by_letter(letter)
                        .ok_or_else(|| Error::new(span, format!("unknown flag `{letter}`")).help(help))? = value;
                }
            }
        }
        let body = Box::new(alternation(self.body(start)?));
        self.flags = outer;
        Ok(Some(Kind::Group { index: None, body }))
    }
}

fn unclosed(start: usize) -> Error {
    Error::new(Span { start, end: start + 1 }, "unclosed group")
        .help(r"add a `)`, or write `\(` to match a parenthesis")
}
