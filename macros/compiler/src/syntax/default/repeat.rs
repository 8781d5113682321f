//! Quantifiers.

use super::Parser;
use crate::error::Error;
use crate::limits;
use crate::syntax::ast::{Ast, Greed, Kind};

const LITERAL_BRACE: &str = r"write `\{` to match a brace; a count looks like `{3}`, `{3,}` or `{3,5}`";

impl Parser<'_, '_> {
    /// The quantifier that comes next, applied to `body`.
    pub(super) fn repeat(&mut self, body: Option<Ast>) -> Result<Ast, Error> {
        let start = self.at;
        let symbol = self.bump().unwrap_or_default();
        let Some(body) = body else {
            let help = match symbol {
                '{' => LITERAL_BRACE.into(),
                '*' => r"write `.*` for any text, or `\*` to match an asterisk".into(),
                _ => format!(r"write `\{symbol}` to match it literally"),
            };
            return Err(Error::new(self.span_from(start), format!("`{symbol}` has nothing to repeat")).help(help));
        };
        let (min, max) = match symbol {
            '*' => (0, None),
            '+' => (1, None),
            '?' => (0, Some(1)),
            _ => self.counts(start)?,
        };
        let is_exact_count = symbol == '{' && !self.text[start..self.at].contains(',');
        let greed = match self.modifier(symbol)? {
            Some('+') => Greed::Possessive,
            lazy if lazy.is_some() == self.flags.swap_greed => Greed::Greedy,
            _ => Greed::Lazy,
        };
        if greed == Greed::Possessive && is_exact_count && self.warning.is_none() {
            let help = "for one or more of the repeat, as in the `regex` crate, write `(?:x{n})+`; to keep this meaning, write `(?>x{n})`";
            let error = self.error(start, "this `+` makes the count possessive, and does not repeat it");
            self.warning = Some(crate::warning::Warning::inheriting(None, error.help(help)));
        }
        // A quantifier on a group shares the group's level.
        if matches!(body.kind, Kind::Repeat { .. }) {
            self.deepest += 1;
            limits::NESTING.check(self.deepest, Some(self.span_from(start)))?;
        }
        Ok(Ast { span: self.span_from(body.span.start), kind: Kind::repeat(body, min, max, greed) })
    }

    /// The `?` or `+` that changes the quantifier before it.
    fn modifier(&mut self, symbol: char) -> Result<Option<char>, Error> {
        let end = self.at;
        self.skip_space();
        let spaced = self.at;
        self.skip_ignored()?;
        while self.eat(r"\E") || self.eat(r"\Q\E") {
            self.skip_ignored()?;
        }
        // Across white space alone the `regex` crate has its own rule. PCRE2's holds across what only it has.
        let is_near = |char| self.at == end || self.at > spaced || (symbol, char) == ('{', '?');
        let modifier = self.peek().filter(|&char| matches!(char, '?' | '+') && is_near(char));
        self.at = if modifier.is_some() { self.at + 1 } else { end };
        Ok(modifier)
    }

    /// What stands between the braces, and the closing one.
    fn counts(&mut self, start: usize) -> Result<(usize, Option<usize>), Error> {
        let brace = self.span_from(start);
        let min = self.count()?;
        let max = if self.eat(",") { self.count()? } else { min };
        match (min, max, self.eat("}")) {
            (None, Some(max), true) => Ok((0, Some(max))),
            (None, ..) | (.., false) => {
                Err(Error::new(brace, "this `{` does not start a valid count").help(LITERAL_BRACE))
            }
            (Some(min), Some(max), _) if min > max => {
                Err(self.backwards_count(start).help(format!("write `{{{max},{min}}}`")))
            }
            (Some(min), max, _) => Ok((min, max)),
        }
    }

    /// A number, if there is one, with any white space around it.
    pub(super) fn count(&mut self) -> Result<Option<usize>, Error> {
        self.take_while(char::is_whitespace);
        let start = self.at;
        let digits = self.take_spaced(|char| char.is_ascii_digit());
        let count = (!digits.is_empty()).then(|| self.count_of(&digits, start)).transpose();
        self.take_while(char::is_whitespace);
        count
    }
}
