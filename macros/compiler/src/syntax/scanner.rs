//! What every parser needs: moving through the text, numbering groups, and the limits on both.

use std::ops::DerefMut;

use super::ast::{Ast, Kind};
use super::class_set::ClassSet;
use crate::charset::CharSet;
use crate::charset::fold::Fold;
use crate::error::{Error, Span};
use crate::limits;
use crate::options::Options;

/// A parser dereferences to its scanner.
pub struct Scanner<'t> {
    /// It ends with the pattern or the piece that is being read.
    pub text: &'t str,
    pub at: usize,
    pub options: &'t Options,
    /// The name of each group so far, starting with the whole match.
    pub names: Vec<Option<String>>,
    /// Open groups and classes.
    pub depth: usize,
    /// The deepest level under the last item parsed. Quantifiers wrap it, so they add to this.
    pub deepest: usize,
    /// Counts towards `limits::CLASS_DATA`.
    pub class_data: usize,
    /// Something that is legal but cannot be what the user meant.
    pub warning: Option<crate::warning::Warning>,
}

/// Runs `parse` one level deeper, for the group or class that opens at `start`.
pub fn nested<'t, P: DerefMut<Target = Scanner<'t>>, T>(
    parser: &mut P,
    start: usize,
    parse: impl FnOnce(&mut P) -> Result<T, Error>,
) -> Result<T, Error> {
    parser.depth += 1;
    parser.deepest = parser.deepest.max(parser.depth);
    limits::NESTING.check(parser.depth, Some(Span { start, end: start + 1 }))?;
    let result = parse(parser);
    parser.depth -= 1;
    result
}

/// Lets a parser with a field `scanner` use its methods and fields.
macro_rules! scans {
    ($parser:ident) => {
        impl<'t> std::ops::Deref for $parser<'_, 't> {
            type Target = $crate::syntax::scanner::Scanner<'t>;

            fn deref(&self) -> &Self::Target {
                self.scanner
            }
        }

        impl std::ops::DerefMut for $parser<'_, '_> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                self.scanner
            }
        }
    };
}
pub(super) use scans;

impl<'t> Scanner<'t> {
    /// Refuses a closing bracket that is left over at the end. `escaped` spells it as a literal.
    pub fn check_end(&self, escaped: fn(char) -> String) -> Result<(), Error> {
        let Some(char) = self.peek() else { return Ok(()) };
        Err(Error::new(self.next_span(), format!("this `{char}` closes no group")).help(escaped(char)))
    }

    /// The error for the count from `start`, whose numbers are the wrong way round.
    pub fn backwards_count(&self, start: usize) -> Error {
        self.error(start, "this count's minimum is above its maximum")
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        let bytes = self.text.as_bytes();
        if self.at < bytes.len() && bytes[self.at] < 128 {
            Some(bytes[self.at] as char)
        } else {
            self.rest().chars().next()
        }
    }

    pub fn bump(&mut self) -> Option<char> {
        let char = self.peek()?;
        self.at += char.len_utf8();
        Some(char)
    }

    /// Moves past `prefix` if it comes next.
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.at += prefix.len();
        }
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|char| !wanted(char)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span { start, end: self.at }
    }

    pub fn next_span(&self) -> Span {
        Span { start: self.at, end: self.at + self.peek().map_or(0, char::len_utf8) }
    }

    /// A node for the text from `start` to here.
    pub fn node(&self, start: usize, kind: Kind) -> Ast {
        Ast { kind, span: self.span_from(start) }
    }

    /// An error at the text from `start` to here.
    pub fn error(&self, start: usize, message: impl Into<String>) -> Error {
        Error::new(self.span_from(start), message)
    }

    /// The number of the group that opens at `start`.
    pub fn open_group(&mut self, start: usize, name: Option<String>) -> Result<usize, Error> {
        limits::GROUPS.check(self.names.len(), Some(self.span_from(start)))?;
        self.names.push(name);
        Ok(self.names.len() - 1)
    }

    /// Moves past the `close` of the group that opens at `start`.
    pub fn close_group(&mut self, start: usize, close: &str) -> Result<(), Error> {
        let help = match close {
            ")" => r"add a `)`, or write `\(` to match a parenthesis".into(),
            _ => format!("add a `{close}`"),
        };
        if self.eat(close) {
            Ok(())
        } else {
            Err(Error::new(Span { start, end: start + 1 }, "unclosed group").help(help))
        }
    }

    /// The count that these digits spell. They stand from `start` to here.
    pub fn count_of(&self, digits: &str, start: usize) -> Result<usize, Error> {
        let count = digits.parse().unwrap_or(usize::MAX);
        limits::REPEAT_COUNT.check(count, Some(self.span_from(start))).map(|()| count)
    }

    /// Counts the work of handling `class`, which ends here.
    pub fn charge(&mut self, class: &ClassSet, start: usize) -> Result<(), Error> {
        self.class_data += class.weight();
        limits::CLASS_DATA.check(self.class_data, Some(self.span_from(start)))
    }

    /// `fold.apply`, for a set that may be large enough to count towards the limit.
    pub fn folded_class(&mut self, set: CharSet, fold: Fold, start: usize) -> Result<CharSet, Error> {
        if fold != Fold::None {
            self.class_data += 30 * set.non_ascii.count().min(100);
            limits::CLASS_DATA.check(self.class_data, Some(self.span_from(start)))?;
        }
        Ok(fold.apply(set))
    }

    /// The class of `strings`, which were written from `start` to here.
    pub fn strings_class(&mut self, strings: Vec<Vec<u32>>, fold: Fold, start: usize) -> Result<ClassSet, Error> {
        let mut class = ClassSet::of_strings(strings, fold);
        class.chars = self.folded_class(class.chars, fold, start)?;
        self.charge(&class, start).map(|()| class)
    }

    /// What `class` leaves out of `all`.
    pub fn negate(&mut self, class: ClassSet, all: CharSet, start: usize) -> Result<ClassSet, Error> {
        if class.may_hold_strings {
            return Err(self
                .error(start, "cannot negate what may hold strings: every other string, of any length, would match")
                .help(r"to match one character where none of them starts, write `(?!\p{RGI_Emoji}).`"));
        }
        self.charge(&class, start)?;
        Ok(all.minus(&class.chars).into())
    }
}
