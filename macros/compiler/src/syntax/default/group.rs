//! Everything that starts with `(`.

use super::Parser;
use crate::error::{Error, Span};
use crate::syntax::ast::{Ast, Back, Condition, Direction, GroupRef, Kind, Look};
use crate::syntax::scanner::nested;

impl Parser<'_, '_> {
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
        if after_sign.starts_with(|char: char| char.is_ascii_digit()) || self.eat("&") || self.eat("P>") {
            return self.call(start, ')').map(Some);
        }
        if self.rest().starts_with('C') {
            return Err(self.unsupported(
                start,
                "a callout",
                "match the parts one after the other with `match_at`, and run your code between",
            ));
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
            Kind::Atomic(Box::new(Ast::alternation(self.body(start)?)))
        } else if self.eat("(") {
            self.conditional(start)?
        } else if self.eat("|") {
            Kind::group(None, Ast::alternation(self.enclosed(start, Self::reset_branches)?))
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

    /// The branches of the group that opens at `start`, and its `)`. Flags set inside end there.
    fn body(&mut self, start: usize) -> Result<Vec<Ast>, Error> {
        self.enclosed(start, Self::branches)
    }

    fn enclosed(&mut self, start: usize, parse: fn(&mut Self) -> Result<Vec<Ast>, Error>) -> Result<Vec<Ast>, Error> {
        let flags = self.flags;
        let branches = nested(self, start, parse)?;
        self.flags = flags;
        self.close_group(start, ")").map(|()| branches)
    }

    /// Branches that each number their groups from the same start.
    fn reset_branches(&mut self) -> Result<Vec<Ast>, Error> {
        let (first, mut last, mut branches) = (self.last_group, self.last_group, Vec::new());
        let alternation = self.at;
        while branches.is_empty() || self.eat("|") {
            self.last_group = first;
            branches.push(self.branch(alternation)?);
            last = last.max(self.last_group);
        }
        self.last_group = last;
        Ok(branches)
    }

    fn capture(&mut self, start: usize, name: Option<(String, Span)>) -> Result<Kind, Error> {
        self.last_group += 1;
        let index = if self.last_group < self.names.len() { self.last_group } else { self.open_group(start, None)? };
        if let Some((name, span)) = name {
            self.shared_names.add(&name, span)?;
            if let Some(earlier) = self.names[index].replace(name.clone()).filter(|earlier| *earlier != name) {
                return Err(Error::new(span, format!("another branch has named this group `{earlier}`"))
                    .help("the groups that share a number in `(?|…)` share their name"));
            }
        }
        Ok(Kind::group(Some(index), Ast::alternation(self.body(start)?)))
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
        let mut look = Look::new(direction, negated, self.body(start)?);
        look.branches[0].0 = back;
        Ok(Some(look))
    }

    /// After `(?(`.
    fn conditional(&mut self, start: usize) -> Result<Kind, Error> {
        let inner = self.at - 1;
        if self.eat("DEFINE)") {
            return match <[Ast; 1]>::try_from(self.body(start)?) {
                Ok([body]) => Ok(Kind::Define(Box::new(body))),
                Err(_) => Err(self
                    .error(start, "`(?(DEFINE)…)` has only one branch")
                    .help("write its groups one after the other")),
            };
        }
        let condition = if self.eat("?") {
            let Some(look) = nested(self, inner, |parser| parser.look(inner))? else {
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
            if !is_group && name.trim_end_matches(|char: char| char.is_ascii_digit()) == "R" {
                return Err(self.unsupported(
                    start,
                    "a test of recursion",
                    "give the inner levels a group of their own, and call that",
                ));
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
            let seen = &self.scanner.text[first..self.at];
            let Some(letter) = self.bump() else { return self.close_group(start, ")").map(|()| None) };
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
        let body = Box::new(Ast::alternation(self.body(start)?));
        self.flags = outer;
        Ok(Some(Kind::Group { index: None, body }))
    }
}
