//! The flags in force, and what they make the parser pass over.

use super::Parser;
use crate::charset::fold::Fold;
use crate::error::{Error, Span};

#[derive(Clone, Copy, PartialEq)]
pub struct Flags {
    pub ignore_case: bool,
    pub multi_line: bool,
    pub dot_all: bool,
    pub verbose: bool,
    pub unicode: bool,
    pub swap_greed: bool,
    pub crlf: bool,
}

impl Flags {
    pub const DEFAULT: Flags = Flags {
        ignore_case: false,
        multi_line: false,
        dot_all: false,
        verbose: false,
        unicode: true,
        swap_greed: false,
        crlf: false,
    };

    pub fn fold(self) -> Fold {
        match (self.ignore_case, self.unicode) {
            (false, _) => Fold::None,
            (true, false) => Fold::Ascii,
            (true, true) => Fold::Unicode,
        }
    }

    pub fn by_letter(&mut self, letter: char) -> Option<&mut bool> {
        Some(match letter {
            'i' => &mut self.ignore_case,
            'm' => &mut self.multi_line,
            's' => &mut self.dot_all,
            'x' => &mut self.verbose,
            'u' => &mut self.unicode,
            'U' => &mut self.swap_greed,
            'R' => &mut self.crlf,
            _ => return None,
        })
    }
}

impl Parser<'_, '_> {
    /// `take_while`, reading past what the `x` flag ignores.
    pub(super) fn take_spaced(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        self.skip_space();
        while self.peek().is_some_and(&wanted) {
            taken.extend(self.bump());
            self.skip_space();
        }
        taken
    }

    /// Moves past white space and `#` comments, under the `x` flag.
    pub(super) fn skip_space(&mut self) {
        while self.flags.verbose {
            self.take_while(char::is_whitespace);
            if !self.eat("#") {
                break;
            }
            self.take_while(|char| char != '\n');
        }
    }

    /// `skip_space`, and `(?#…)` comments.
    pub(super) fn skip_ignored(&mut self) -> Result<(), Error> {
        self.skip_space();
        while self.peek() == Some('(') && self.eat("(?#") {
            let opening = self.span_from(self.at - 3);
            self.take_while(|char| char != ')');
            if !self.eat(")") {
                return Err(Error::new(opening, "unclosed comment").help("end it with `)`"));
            }
            self.skip_space();
        }
        Ok(())
    }

    /// The characters after `\Q`, up to `\E` or the end.
    pub(super) fn quoted(&mut self) -> Vec<(char, Span)> {
        let mut chars = Vec::new();
        while !self.eat(r"\E") {
            let span = self.next_span();
            let Some(char) = self.bump() else { break };
            chars.push((char, span));
        }
        chars
    }
}
