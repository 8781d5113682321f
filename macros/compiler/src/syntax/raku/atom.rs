//! Single items: literals, groups, references and assertions.

use super::class::word;
use super::{Parser, Scope};
use crate::charset::{CharSet, unicode};
use crate::collections::CollectVec;
use crate::error::Error;
use crate::syntax::ast::{Assertion, Ast, Direction, GroupRef, IfUnset, Kind};
use crate::syntax::scanner::nested;

impl Parser<'_, '_> {
    pub(super) fn atom(&mut self) -> Result<Ast, Error> {
        let start = self.at;
        if let Some(kind) = self.anchor() {
            return Ok(self.node(start, kind));
        }
        let kind = match self.bump().unwrap_or_default() {
            '.' => Kind::Set(CharSet::all(true)),
            '[' => Kind::group(None, Ast::alternation(self.body(start, "]")?)),
            '(' => self.capture(start, None)?,
            '$' if self.peek().is_some_and(|char| char.is_alphanumeric() || "<_*".contains(char)) => {
                self.variable(start)?
            }
            '$' => Kind::Assert(Assertion::TextEnd),
            quote @ ('\'' | '"') => self.quoted(start, quote)?,
            '<' => self.angled(start)?,
            '\\' if self.eat("n") => Kind::LineBreak(unicode::vertical_space()),
            '\\' => Kind::Set(self.escape(start)?),
            '{' => return Err(self.unsupported(start, "a block of code").help("a count is written `** 2`")),
            '&' | '~' => return Err(self.unsupported(start, &format!("the operator `{}`", &self.text[start..self.at]))),
            '*' | '+' | '?' | '%' => return Err(self.error(start, "this quantifier has nothing to repeat")),
            char if char.is_alphanumeric() || char == '_' => {
                Kind::Set(self.adverbs.fold.apply(CharSet::char(char.into())))
            }
            '\0' => return Err(self.error(start, "expected an atom")),
            char => {
                return Err(self
                    .error(start, format!("in Raku, `{char}` has to be quoted"))
                    .help(format!("write `'{char}'` or `\\{char}`")));
            }
        };
        Ok(self.node(start, kind))
    }

    fn body(&mut self, start: usize, close: &str) -> Result<Vec<Ast>, Error> {
        let branches = nested(self, start, Self::branches)?;
        self.close_group(start, close).map(|()| branches)
    }

    /// One of the assertions that are a fixed piece of text.
    fn anchor(&mut self) -> Option<Kind> {
        let start = self.at;
        let symbols = ["^^", "^", "$$", "<<", "«", ">>", "»", "<?wb>", "<!wb>", "<("];
        let symbol = symbols.into_iter().find(|symbol| self.eat(symbol))?;
        let node = |kind| self.node(start, kind);
        let side =
            |direction, set: CharSet, holds: bool| node(Kind::look(direction, !holds, vec![node(Kind::Set(set))]));
        let (before, after) =
            (|set, holds| side(Direction::Behind, set, holds), |set, holds| side(Direction::Ahead, set, holds));
        let words = |left, right| Kind::Concat(vec![before(word(), left), after(word(), right)]);
        let (newline, all) = (unicode::vertical_space, CharSet::all(true));
        let outside_crlf = || node(Kind::Alt(vec![before(CharSet::char(13), false), after(CharSet::char(10), false)]));
        // A final line end starts no line, so neither does one end after it.
        Some(match symbol {
            "^" => Kind::Assert(Assertion::TextStart),
            "^^" => Kind::Alt(vec![
                node(Kind::Assert(Assertion::TextStart)),
                node(Kind::Concat(vec![before(newline(), true), after(all, true), outside_crlf()])),
            ]),
            "$$" => Kind::Alt(vec![
                node(Kind::Concat(vec![after(newline(), true), outside_crlf()])),
                node(Kind::Concat(vec![node(Kind::Assert(Assertion::TextEnd)), before(newline(), false)])),
            ]),
            "<<" | "«" => words(false, true),
            ">>" | "»" => words(true, false),
            "<?wb>" => Kind::Alt(vec![node(words(false, true)), node(words(true, false))]),
            "<!wb>" => Kind::Alt(vec![node(words(true, true)), node(words(false, false))]),
            _ => Kind::Keep,
        })
    }

    /// After the `(` at `start`.
    fn capture(&mut self, start: usize, name: Option<String>) -> Result<Kind, Error> {
        let is_named = name.is_some();
        let index = self.open_group(start, name)?;
        let outer = std::mem::take(&mut self.scope);
        let body = Ast::alternation(self.body(start, ")")?);
        self.scope = outer;
        let Scope { numbered, next, named } = &mut self.scope;
        if is_named {
            named.push(index);
        } else {
            numbered.resize(numbered.len().max(*next + 1), Vec::new());
            numbered[std::mem::replace(next, *next + 1)].push(index);
        }
        Ok(Kind::group(Some(index), body))
    }

    /// After `$`: a reference, or `<name>=` and what it names.
    fn variable(&mut self, start: usize) -> Result<Kind, Error> {
        let groups = if self.eat("<") {
            let name = self.take_while(|char| char.is_alphanumeric() || "_-".contains(char));
            if !name.starts_with(|char: char| char.is_alphabetic() || char == '_') || !self.eat(">") {
                return Err(self.error(start, "expected a name and `>`").help("write `$<name>`"));
            }
            self.skip_space();
            if self.eat("=") {
                return nested(self, start, |parser| parser.alias(start, name));
            }
            self.scope.named.iter().copied().filter(|&group| self.names[group].as_deref() == Some(name)).collect_vec()
        } else if let Ok(number) = self.take_while(char::is_alphanumeric).parse::<usize>() {
            self.scope.numbered.get(number).cloned().unwrap_or_default()
        } else {
            return Err(self
                .unsupported(start, "a variable")
                .help("name a piece with `define(…)`, and call it as `<name>`"));
        };
        if groups.is_empty() {
            return Err(self
                .error(start, "no such group has closed before this")
                .help("inside `(…)`, only the groups within it count, from `$0`"));
        }
        let reads =
            |group| Kind::Backref { group: GroupRef::Number(group), fold: self.adverbs.fold, if_unset: IfUnset::Fails };
        Ok(Kind::Alt(groups.into_iter().map(|group| self.node(start, reads(group))).collect_vec()))
    }

    /// After `$<name>=`. It names a `(…)`, and makes a group of anything else with its quantifier.
    fn alias(&mut self, start: usize, name: &str) -> Result<Kind, Error> {
        if self.names.iter().flatten().any(|known| known == name) {
            return Err(self.error(start, format!("there is already a group named `{name}`")));
        }
        self.skip_space();
        if self.eat("(") {
            return self.capture(start, Some(name.into()));
        }
        let index = self.open_group(start, Some(name.into()))?;
        let body = self.quantified()?;
        self.scope.named.push(index);
        Ok(Kind::group(Some(index), body))
    }

    /// After the opening quote.
    fn quoted(&mut self, start: usize, quote: char) -> Result<Kind, Error> {
        let mut items = Vec::new();
        loop {
            let at = self.at;
            let char = match self.bump() {
                None => return Err(self.error(start, "unclosed quotes").help(format!("add a `{quote}`"))),
                Some(char) if char == quote => return Ok(Kind::Concat(items)),
                Some('\\') if quote == '"' => self.escaped_char(at)?,
                Some('\\') if self.eat("'") => '\''.into(),
                Some('\\') if self.eat("\\") => '\\'.into(),
                Some('$' | '{') if quote == '"' => {
                    return Err(self
                        .unsupported(at, "interpolation")
                        .help("use single quotes, or put a `\\` before it"));
                }
                Some(char) => char.into(),
            };
            items.push(self.node(at, Kind::Set(self.adverbs.fold.apply(CharSet::char(char)))));
        }
    }

    /// After the `<` at `start`: a look-around, a piece or a class.
    fn angled(&mut self, start: usize) -> Result<Kind, Error> {
        let sign = self.peek().filter(|char| "?!.".contains(*char));
        self.at += usize::from(sign.is_some());
        let (after_sign, negated) = (self.at, sign == Some('!'));
        let name = self.take_while(|char| char.is_alphanumeric() || char == '_');
        if let ("before" | "after", true) = (name, self.peek().is_some_and(char::is_whitespace)) {
            self.open_assertions += 1;
            let outer = std::mem::take(&mut self.scope);
            let branches = self.body(start, ">")?;
            (self.scope, self.open_assertions) = (outer, self.open_assertions - 1);
            return Ok(Kind::look(
                if name == "before" { Direction::Ahead } else { Direction::Behind },
                negated,
                branches,
            ));
        }
        let kind = if self.options.pieces.iter().any(|piece| piece.name == name) && self.eat(">") {
            Kind::Call(GroupRef::Name(name.into()))
        } else {
            self.at = after_sign;
            Kind::Set(self.class(start)?)
        };
        Ok(if matches!(sign, Some('?' | '!')) {
            Kind::look(Direction::Ahead, negated, vec![self.node(start, kind)])
        } else {
            kind
        })
    }
}
