//! Classes: `<[…]>`, the named ones, and those that start with `\`.

use super::Parser;
use crate::charset::{CharSet, unicode};
use crate::error::{Error, Span};
use crate::syntax::property::{Naming, Property};

fn alpha() -> CharSet {
    unicode::named("gc", "L").union(&CharSet::char('_'.into()))
}

pub fn word() -> CharSet {
    alpha().union(&unicode::escape('d'))
}

impl Parser<'_, '_> {
    /// After the `<` at `start`: terms joined by `+` and `-`, and the `>`.
    pub(super) fn class(&mut self, start: usize) -> Result<CharSet, Error> {
        let mut class = None;
        while class.is_none() || !self.eat(">") {
            let (is_removed, at) = (self.eat("-"), self.at);
            if !is_removed && !self.eat("+") && class.is_some() {
                return Err(Error::new(
                    Span { start: at, ..self.next_span() },
                    "expected `+`, `-` or the `>` that ends this class",
                ));
            }
            if at > start + 1 || self.at > at {
                self.skip_space();
            }
            let term = self.term(start)?;
            self.charge(&term.clone().into(), start)?;
            let so_far = class.unwrap_or_else(|| if is_removed { CharSet::all(true) } else { CharSet::EMPTY });
            class = Some(if is_removed { so_far.minus(&term) } else { so_far.union(&term) });
            self.skip_space();
        }
        Ok(class.unwrap_or_default())
    }

    fn term(&mut self, class_start: usize) -> Result<CharSet, Error> {
        let start = self.at;
        if self.eat("[") {
            return self.listed(start);
        }
        let (is_property, negated) = (self.eat(":"), self.eat("!"));
        let name = self.take_while(|char| char.is_alphanumeric() || char == '_');
        Ok(match name {
            _ if is_property => match Naming::Loose.look_up(name, self.span_from(start)) {
                Ok(Property::Chars(set)) if negated => CharSet::all(true).minus(&set),
                Ok(Property::Chars(set)) => set,
                _ => {
                    return Err(self
                        .error(start, format!("unknown Unicode property `{name}`"))
                        .help("examples are `<:Lu>` and `<:Greek>`"));
                }
            },
            "alpha" => alpha(),
            "digit" => unicode::escape('d'),
            "alnum" => word(),
            "upper" => unicode::named("gc", "Lu"),
            "lower" => unicode::named("gc", "Ll"),
            "space" => unicode::escape('s'),
            "xdigit" => unicode::named("binary", "AHex"),
            _ => {
                self.take_while(|char| char != '>');
                self.eat(">");
                let written = crate::error::first_chars(&self.text[class_start..self.at]);
                return Err(self
                    .unsupported(class_start, &format!("`{written}`"))
                    .help("the rules are `alpha`, `digit`, `alnum`, `upper`, `lower`, `space` and `xdigit`"));
            }
        })
    }

    /// After the `[` at `start`.
    fn listed(&mut self, start: usize) -> Result<CharSet, Error> {
        let (mut ranges, mut classes) = (Vec::new(), CharSet::EMPTY);
        loop {
            self.take_while(char::is_whitespace);
            let at = self.at;
            if self.eat("]") {
                return Ok(self
                    .scanner
                    .folded_class(CharSet::chars(&ranges), self.adverbs.fold, start)?
                    .union(&classes));
            }
            if self
                .rest()
                .strip_prefix('\\')
                .is_some_and(|after| after.starts_with(|char| "dDwWsShHvVnNTRFEXO".contains(char)))
            {
                self.bump();
                classes = classes.union(&self.escape(at)?);
                self.charge(&classes.clone().into(), at)?;
                continue;
            }
            let low = self.member(start)?;
            self.take_while(char::is_whitespace);
            if low == '-'.into() && self.at - at == 1 && !ranges.is_empty() && !self.rest().starts_with([']', '.']) {
                return Err(self
                    .error(at, "in Raku, `-` does not make a range")
                    .help(r"write `a..z`, or `\-` to match a hyphen"));
            }
            let high = if self.eat("..") { self.member(start)? } else { low };
            if high < low {
                return Err(self.error(at, "this range runs backwards"));
            }
            ranges.push((low, high));
        }
    }

    fn member(&mut self, class_start: usize) -> Result<u32, Error> {
        self.take_while(char::is_whitespace);
        let start = self.at;
        match self.bump() {
            Some('\\') => self.escaped_char(start),
            Some(char) => Ok(char.into()),
            None => {
                Err(Error::new(Span { start: class_start, end: class_start + 1 }, "unclosed class").help("add `]>`"))
            }
        }
    }

    /// After the `\` at `start`. A capital letter negates.
    pub(super) fn escape(&mut self, start: usize) -> Result<CharSet, Error> {
        let letter = self.peek().unwrap_or_default();
        let class = match letter.to_ascii_lowercase() {
            'd' => Some(unicode::escape('d')),
            's' => Some(unicode::escape('s')),
            'w' => Some(word()),
            'h' => Some(unicode::horizontal_space()),
            'v' | 'n' => Some(unicode::vertical_space()),
            _ => None,
        };
        self.at += usize::from(class.is_some());
        let set =
            class.map_or_else(|| self.code(start).map(|char| self.adverbs.fold.apply(CharSet::char(char))), Ok)?;
        Ok(if letter.is_ascii_uppercase() { CharSet::all(true).minus(&set) } else { set })
    }

    /// After the `\` at `start`, where only one character can stand.
    pub(super) fn escaped_char(&mut self, start: usize) -> Result<u32, Error> {
        if self.peek().is_some_and(|char| char.is_ascii_uppercase()) {
            self.bump();
            return Err(self.error(start, "a class cannot stand here, only one character"));
        }
        self.code(start)
    }

    /// The character that an escape names, in either case of its letter.
    fn code(&mut self, start: usize) -> Result<u32, Error> {
        let radix = match self.bump().map(|char| char.to_ascii_lowercase()) {
            Some('t') => return Ok(9),
            Some('n') => return Ok(10),
            Some('f') => return Ok(12),
            Some('r') => return Ok(13),
            Some('e') => return Ok(27),
            Some('0') => return Ok(0),
            Some('x') => 16,
            Some('o') => 8,
            Some(char) if !char.is_alphanumeric() => return Ok(char.into()),
            Some(_) => return Err(self.unsupported(start, &format!("`{}`", &self.text[start..self.at]))),
            None => return Err(self.error(start, "the pattern ends in the middle of an escape")),
        };
        let is_bracketed = self.eat("[");
        let code =
            u32::from_str_radix(self.take_while(|char| char.is_digit(radix)), radix).ok().and_then(char::from_u32);
        code.filter(|_| !is_bracketed || self.eat("]"))
            .map(u32::from)
            .ok_or_else(|| self.error(start, "this is not one Unicode character").help(r"write `\x21` or `\x[21]`"))
    }
}
