//! Quantifiers.

use super::Parser;
use super::ast::{Ast, Greed, Kind};
use crate::error::Error;
use crate::limits;

const LITERAL_BRACE: &str = r"write `\{` to match a brace; a count looks like `{3}`, `{3,}` or `{3,5}`";

impl Parser<'_> {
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
        let greed = if self.eat("+") {
            Greed::Possessive
        } else {
            let end = self.at;
            if symbol == '{' {
                self.skip_space();
            }
            let lazy = self.eat("?");
            if !lazy {
                self.at = end;
            }
            if lazy == self.flags.swap_greed { Greed::Greedy } else { Greed::Lazy }
        };
        // A quantifier on a group shares the group's level.
        if matches!(body.kind, Kind::Repeat { .. }) {
            self.deepest += 1;
            limits::NESTING.check(self.deepest, Some(self.span_from(start)))?;
        }
        Ok(Ast { span: self.span_from(body.span.start), kind: Kind::Repeat { body: Box::new(body), min, max, greed } })
    }

    /// What stands between the braces, and the closing one.
    fn counts(&mut self, start: usize) -> Result<(usize, Option<usize>), Error> {
        let brace = self.span_from(start);
        let min = self.count()?;
        let max = if self.eat(",") { self.count()? } else { min };
        match (min, max, self.eat("}")) {
            (None, Some(max), true) => {
                Err(Error::new(self.span_from(start), "this count has no minimum").help(format!("write `{{0,{max}}}`")))
            }
            (None, ..) | (.., false) => {
                Err(Error::new(brace, "this `{` does not start a valid count").help(LITERAL_BRACE))
            }
            (Some(min), Some(max), _) if min > max => {
                Err(Error::new(self.span_from(start), "this count's minimum is above its maximum")
                    .help(format!("write `{{{max},{min}}}`")))
            }
            (Some(min), max, _) => Ok((min, max)),
        }
    }

    /// A number, if there is one, with any white space around it.
    pub(super) fn count(&mut self) -> Result<Option<usize>, Error> {
        self.take_while(char::is_whitespace);
        let start = self.at;
        let digits = self.take_spaced(|char| char.is_ascii_digit());
        let span = self.span_from(start);
        self.take_while(char::is_whitespace);
        if digits.is_empty() {
            return Ok(None);
        }
        let count = digits.parse().unwrap_or(usize::MAX);
        limits::REPEAT_COUNT.check(count, Some(span))?;
        Ok(Some(count))
    }
}
