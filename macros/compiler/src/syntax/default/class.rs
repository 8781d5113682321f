//! Classes in brackets.

use super::Parser;
use super::escape::Item;
use crate::charset::{ByteSet, CharSet};
use crate::error::{Error, Span};
use crate::limits;
use crate::options::Piece;
use crate::syntax::ast::Kind;
use crate::syntax::class_set::{ClassSet, Operator};
use crate::syntax::property::{Naming, Property};
use crate::syntax::scanner::nested;
use crate::warning::{Mistake, Warning};

/// Each name with the ends of its ranges.
const POSIX: [(&str, &[u8]); 14] = [
    ("alnum", b"09AZaz"),
    ("alpha", b"AZaz"),
    ("ascii", b"\0\x7F"),
    ("blank", b"\t\t  "),
    ("cntrl", b"\0\x1F\x7F\x7F"),
    ("digit", b"09"),
    ("graph", b"!~"),
    ("lower", b"az"),
    ("print", b" ~"),
    ("punct", b"!/:@[`{~"),
    ("space", b"\t\r  "),
    ("upper", b"AZ"),
    ("word", b"09AZ__az"),
    ("xdigit", b"09AFaf"),
];

/// The items between two operators. Plain ranges are gathered, and made a set at once.
#[derive(Default)]
struct Union {
    ranges: Vec<(u32, u32)>,
    classes: ClassSet,
}

impl Parser<'_, '_> {
    /// After the `[` at `start`.
    pub(super) fn class(&mut self, start: usize) -> Result<Kind, Error> {
        let class = nested(self, start, |parser| parser.bracketed(start))?;
        let calls = |piece: &&Piece| self.text[start..self.at].contains(&format!("(?&{})", piece.name));
        if let (Some(Piece { name, .. }), None) = (self.options.pieces.iter().find(calls), &self.warning) {
            let message = format!("in a class, `(?&{name})` is not a call but the characters that spell it");
            let help = format!("for a character where the piece does not match, write `(?!(?&{name})).`");
            self.warning =
                Some(Warning::inheriting(Some(Mistake::ClassForGroup), self.error(start, message).help(help)));
        }
        self.finish_class(class, start)
    }

    pub(super) fn finish_class(&mut self, class: ClassSet, start: usize) -> Result<Kind, Error> {
        match class.into_kind(self.flags.fold()) {
            Kind::Set(set) => self.checked(set, start),
            strings => Ok(strings),
        }
    }

    /// Moves past what stands for nothing in a class: white space under `x`, `\Q` and `\E`.
    fn skip_marks(&mut self) {
        loop {
            if !self.is_quoting {
                self.skip_space();
            }
            if self.eat(r"\E") {
                self.is_quoting = false;
            } else if !self.is_quoting && self.eat(r"\Q") {
                self.is_quoting = true;
            } else {
                return;
            }
        }
    }

    /// Moves past `symbol` if it comes next and is not quoted.
    fn eat_symbol(&mut self, symbol: &str) -> bool {
        self.skip_marks();
        !self.is_quoting && self.eat(symbol)
    }

    fn bracketed(&mut self, start: usize) -> Result<ClassSet, Error> {
        let negated = self.eat_symbol("^");
        let mut union = Union::default();
        while self.eat_symbol("-") {
            union.ranges.push((45, 45));
        }
        if union.ranges.is_empty() && self.eat_symbol("]") {
            union.ranges.push((93, 93));
        }
        let mut left: Option<(ClassSet, Operator)> = None;
        loop {
            self.skip_marks();
            let operator = match self.peek().map(|char| if self.is_quoting { 'Q' } else { char }) {
                None => {
                    return Err(Error::new(Span { start, end: start + 1 }, "unclosed class")
                        .help(r"add a `]`, or write `\[` to match a bracket"));
                }
                Some(']') => None,
                Some('&') if self.eat("&&") => Some(Operator::Intersection),
                Some('-') if self.eat("--") => Some(Operator::Difference),
                Some('~') if self.eat("~~") => Some(Operator::SymmetricDifference),
                Some(_) => {
                    self.class_item(&mut union)?;
                    continue;
                }
            };
            let mut class = self.close(std::mem::take(&mut union), start)?;
            if let Some((left, operator)) = left {
                self.charge(&left, start)?;
                class = left.apply(operator, &class);
            }
            let Some(operator) = operator else {
                self.bump();
                return if negated { self.negate(class, start) } else { Ok(class) };
            };
            left = Some((class, operator));
        }
    }

    fn close(&mut self, Union { ranges, mut classes }: Union, start: usize) -> Result<ClassSet, Error> {
        let set = if self.flags.unicode {
            CharSet::chars(&ranges)
        } else {
            CharSet::raw(
                ranges.iter().fold(ByteSet::EMPTY, |set, &(low, high)| set | ByteSet::range(low as u8, high as u8)),
            )
        };
        let set = self.scanner.folded_class(set, self.flags.fold(), start)?;
        if !set.non_ascii.is_empty() {
            self.charge(&classes, start)?;
        }
        classes.add(set.into());
        Ok(classes)
    }

    pub(super) fn negate(&mut self, class: ClassSet, start: usize) -> Result<ClassSet, Error> {
        self.scanner.negate(class, CharSet::all(self.flags.unicode), start)
    }

    fn class_item(&mut self, union: &mut Union) -> Result<(), Error> {
        let start = self.at;
        let class = if let Some(class) = self.posix_class()? {
            class
        } else if self.eat_symbol("[") {
            nested(self, start, |parser| parser.bracketed(start))?
        } else if self.eat_symbol(r"\q") {
            self.class_strings(start)?
        } else {
            match self.range(union)? {
                Some(class) => class,
                None => return Ok(()),
            }
        };
        // Adding a class to nothing costs nothing, so `[\w-]` can be used any number of times.
        if union.classes.weight() > 0 {
            self.charge(&union.classes, start)?;
            self.charge(&class, start)?;
        }
        union.classes.add(class);
        Ok(())
    }

    /// Adds a character or a range to `union`, or returns the class that an escape stands for.
    fn range(&mut self, union: &mut Union) -> Result<Option<ClassSet>, Error> {
        let start = self.at;
        let first = self.single()?;
        let first_span = self.span_from(start);
        self.skip_marks();
        let (dash, was_quoting) = (self.at, self.is_quoting);
        let is_range = self.eat_symbol("-") && {
            self.skip_marks();
            self.peek().is_some_and(|char| self.is_quoting || !matches!(char, ']' | '-'))
        };
        if !is_range {
            (self.scanner.at, self.is_quoting) = (dash, was_quoting);
            if let Item::Class(class) = first {
                return Ok(Some(class));
            }
        }
        let low = self.endpoint(first, first_span)?;
        let high = if is_range {
            let second_start = self.at;
            let second = self.single()?;
            self.endpoint(second, self.span_from(second_start))?
        } else {
            low
        };
        if low > high {
            return Err(Error::new(self.span_from(start), "this range runs backwards")
                .help(r"swap its ends, or write `\-` to match a hyphen"));
        }
        union.ranges.push((low, high));
        Ok(None)
    }

    fn single(&mut self) -> Result<Item, Error> {
        let start = self.at;
        match self.bump() {
            Some('\\') if !self.is_quoting && self.eat("b") => Ok(Item::Char(8)),
            Some('\\') if !self.is_quoting => self.item(start),
            char => Ok(Item::Char(char.unwrap_or_default().into())),
        }
    }

    /// The code point of `item`, or under `(?-u)` its byte.
    fn endpoint(&self, item: Item, span: Span) -> Result<u32, Error> {
        match item {
            Item::Char(128..) if !self.flags.unicode => {
                Err(Error::new(span, "under `(?-u)` a class holds bytes, and this character is several")
                    .help("turn Unicode on for this class with `(?u:…)`"))
            }
            Item::Char(char) => Ok(char),
            Item::Byte(byte) => Ok(byte.into()),
            Item::Class(_) => {
                Err(Error::new(span, "a class cannot stand here, only one character")
                    .help(r"write `\-` to match a hyphen"))
            }
        }
    }

    /// `[:alpha:]` or `[:^alpha:]`. With any other name, that is a nested class.
    fn posix_class(&mut self) -> Result<Option<ClassSet>, Error> {
        let start = self.at;
        if self.eat_symbol("[:") {
            let negated = self.eat("^");
            let name = self.take_while(|char| char.is_ascii_lowercase());
            if let (Some((_, ends)), true) = (POSIX.iter().find(|known| known.0 == name), self.eat(":]")) {
                let set = CharSet::raw(
                    ends.chunks(2).fold(ByteSet::EMPTY, |set, ends| set | ByteSet::range(ends[0], ends[1])),
                );
                let class = self.folded(set).into();
                return if negated { self.negate(class, start).map(Some) } else { Ok(Some(class)) };
            }
        }
        self.at = start;
        Ok(None)
    }

    /// After `\q`: `{ab|c}`.
    fn class_strings(&mut self, start: usize) -> Result<ClassSet, Error> {
        let malformed = |span| Error::new(span, r"`\q` needs strings in braces").help(r"write `[\q{ab|c}]`");
        if !self.eat("{") {
            return Err(malformed(self.span_from(start)));
        }
        let mut strings = vec![Vec::new()];
        loop {
            self.skip_space();
            let at = self.at;
            if self.eat("}") {
                if !self.flags.unicode && strings.iter().flatten().any(|&char| char > 127) {
                    return Err(self
                        .error(start, r"under `(?-u)`, the strings of `\q{…}` must be ASCII")
                        .help("use an alternation `(?:…|…)` instead"));
                }
                return self.scanner.strings_class(strings, self.flags.fold(), start);
            } else if self.eat("|") {
                strings.push(Vec::new());
            } else if let (Some(string), Some(_)) = (strings.last_mut(), self.peek()) {
                let item = self.single()?;
                string.push(self.endpoint(item, self.span_from(at))?);
                limits::STRING_LENGTH.check(string.len(), Some(self.span_from(start)))?;
            } else {
                return Err(malformed(self.span_from(start)));
            }
        }
    }

    /// After `\p` or `\P`.
    pub(super) fn property(&mut self, start: usize, mut negated: bool) -> Result<ClassSet, Error> {
        self.skip_space();
        let braced = self.eat("{");
        let mut query = if braced { self.take_spaced(|char| char != '}') } else { self.bump().into_iter().collect() };
        if query.is_empty() || (braced && !self.eat("}")) {
            return Err(self
                .error(start, "this property has no name, or no closing `}`")
                .help(r"write `\pL`, `\p{Greek}` or `\p{Script=Greek}`"));
        }
        if !self.flags.unicode {
            return Err(self
                .error(start, "Unicode properties are not available under `(?-u)`")
                .help("turn Unicode on here with `(?u:…)`"));
        }
        if query.contains("!=") {
            query = query.replacen("!=", "=", 1);
            negated = !negated;
        }
        let class = match Naming::Loose.look_up(&query, self.span_from(start))? {
            Property::Strings(strings) => self.scanner.strings_class(strings, self.flags.fold(), start)?,
            Property::Chars(set) => self.scanner.folded_class(set, self.flags.fold(), start)?.into(),
        };
        if negated { self.negate(class, start) } else { Ok(class) }
    }
}
