//! The flags in force, and what they make the parser pass over.

use super::Parser;
use crate::charset::fold::Fold;
use crate::error::{Error, Span};
use crate::options::{Case, Options};

#[derive(Clone, Copy, PartialEq)]
pub struct Flags {
    pub ignore_case: bool,
    /// Whether `ignore_case` is only for ASCII letters.
    pub ascii_case: bool,
    pub multi_line: bool,
    pub dot_all: bool,
    pub verbose: bool,
    pub unicode: bool,
    pub swap_greed: bool,
    pub crlf: bool,
}

impl Flags {
    const DEFAULT: Flags = Flags {
        ignore_case: false,
        ascii_case: false,
        multi_line: false,
        dot_all: false,
        verbose: false,
        unicode: true,
        swap_greed: false,
        crlf: false,
    };

    /// The flags that `(?letters)` would leave in force. An error's span is in `letters`.
    pub fn read(letters: &str) -> Result<Flags, Error> {
        let (mut flags, mut value) = (Flags::DEFAULT, true);
        for (start, letter) in letters.char_indices() {
            let error = |message: String| Error::new(Span { start, end: start + letter.len_utf8() }, message);
            match flags.by_letter(letter) {
                _ if letters[..start].contains(letter) => {
                    return Err(error(format!("`{letter}` stands twice in these flags")));
                }
                Some(flag) => *flag = value,
                None if letter == '-' && start + 1 < letters.len() => value = false,
                None => {
                    return Err(error(format!("unknown flag `{letter}`"))
                        .help("the flags are `i`, `m`, `s`, `R`, `U`, `x` and `u`; those after a `-` are turned off"));
                }
            }
        }
        Ok(flags)
    }

    /// Those in force at the start of a pattern.
    pub fn first(options: &Options) -> Result<Flags, Error> {
        let flags = Flags::read(&options.flags)?;
        Ok(Flags {
            ignore_case: flags.ignore_case || options.ignored_case.is_some(),
            ascii_case: !flags.ignore_case && options.ignored_case == Some(Case::Ascii),
            ..flags
        })
    }

    pub fn fold(self) -> Fold {
        match (self.ignore_case, self.unicode && !self.ascii_case) {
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
