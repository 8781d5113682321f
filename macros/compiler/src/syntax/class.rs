//! Classes in brackets.

use std::collections::BTreeMap;

use super::Parser;
use super::ast::Kind;
use super::class_set::{ClassSet, Operator};
use super::escape::Item;
use crate::error::{Error, Span};
use crate::limits;
use crate::set::{ByteSet, Set};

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

impl Parser<'_> {
    /// After the `[` at `start`.
    pub(super) fn class(&mut self, start: usize) -> Result<Kind, Error> {
        let class = self.nested(start, |parser| parser.bracketed(start))?;
        self.finish_class(class, start)
    }

    pub(super) fn finish_class(&mut self, class: ClassSet, start: usize) -> Result<Kind, Error> {
        if class.strings.is_empty() {
            return self.checked(class.chars, start);
        }
        let mut sets = BTreeMap::new();
        let mut set_of = |&char: &u32| sets.entry(char).or_insert_with(|| self.folded(Set::char(char))).clone();
        let mut strings: Vec<Vec<Set>> =
            class.strings.iter().map(|string| string.iter().map(&mut set_of).collect()).collect();
        if !class.chars.is_empty() {
            strings.push(vec![class.chars]);
        }
        strings.sort_by_key(|string| usize::MAX - string.len());
        Ok(Kind::Strings(strings.into()))
    }

    /// Counts the work of handling `class`, which ends here.
    pub(super) fn charge(&mut self, class: &ClassSet, start: usize) -> Result<(), Error> {
        self.class_data += class.weight();
        limits::CLASS_DATA.check(self.class_data, Some(self.span_from(start)))
    }

    fn bracketed(&mut self, start: usize) -> Result<ClassSet, Error> {
        self.skip_space();
        let negated = self.eat("^");
        let mut union = Union::default();
        if !self.take_spaced(|char| char == '-').is_empty() {
            union.ranges.push((45, 45));
        } else if self.eat("]") {
            union.ranges.push((93, 93));
        }
        let mut left: Option<(ClassSet, Operator)> = None;
        loop {
            self.skip_space();
            let operator = match self.peek() {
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
            Set::chars(&ranges)
        } else {
            Set::raw(
                ranges.iter().fold(ByteSet::EMPTY, |set, &(low, high)| set | ByteSet::range(low as u8, high as u8)),
            )
        };
        let set = self.folded_class(set, start)?;
        if !set.wide.is_empty() {
            self.charge(&classes, start)?;
        }
        classes.add(set.into());
        Ok(classes)
    }

    /// `folded`, for a set that may be large enough to count towards the limit.
    pub(super) fn folded_class(&mut self, set: Set, start: usize) -> Result<Set, Error> {
        if self.flags.ignore_case {
            self.class_data += 30 * set.wide.count().min(100);
            limits::CLASS_DATA.check(self.class_data, Some(self.span_from(start)))?;
        }
        Ok(self.folded(set))
    }

    pub(super) fn negate(&mut self, class: ClassSet, start: usize) -> Result<ClassSet, Error> {
        if class.may_hold_strings {
            return Err(Error::new(
                self.span_from(start),
                "cannot negate what may hold strings: every other string, of any length, would match",
            )
            .help(r"to match one character where none of them starts, write `(?!\p{RGI_Emoji}).`"));
        }
        self.charge(&class, start)?;
        Ok(Set::all(self.flags.unicode).minus(&class.chars).into())
    }

    fn class_item(&mut self, union: &mut Union) -> Result<(), Error> {
        let start = self.at;
        let class = if let Some(class) = self.posix_class()? {
            class
        } else if self.eat("[") {
            self.nested(start, |parser| parser.bracketed(start))?
        } else if self.eat(r"\q") {
            self.class_strings(start)?
        } else if self.eat(r"\E") {
            return Ok(());
        } else if self.eat(r"\Q") {
            for (char, span) in self.quoted() {
                let char = self.endpoint(Item::Char(char.into()), span)?;
                union.ranges.push((char, char));
            }
            return Ok(());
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
        self.skip_space();
        let dash = self.at;
        let is_range = self.eat("-") && {
            self.skip_space();
            !matches!(self.peek(), None | Some(']' | '-'))
        };
        if !is_range {
            self.at = dash;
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
            Some('\\') => self.item(start),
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
        if self.eat("[:") {
            let negated = self.eat("^");
            let name = self.take_while(|char| char.is_ascii_lowercase());
            if let (Some((_, ends)), true) = (POSIX.iter().find(|known| known.0 == name), self.eat(":]")) {
                let set =
                    Set::raw(ends.chunks(2).fold(ByteSet::EMPTY, |set, ends| set | ByteSet::range(ends[0], ends[1])));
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
                return self.strings_class(strings, start);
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

    /// The class of `strings`, which were written from `start` to here.
    pub(super) fn strings_class(&mut self, strings: Vec<Vec<u32>>, start: usize) -> Result<ClassSet, Error> {
        if !self.flags.unicode && strings.iter().flatten().any(|&char| char > 127) {
            return Err(Error::new(self.span_from(start), r"under `(?-u)`, the strings of `\q{…}` must be ASCII")
                .help("use an alternation `(?:…|…)` instead"));
        }
        let mut class = ClassSet::default();
        let mut singles = Vec::new();
        let mut lowest = BTreeMap::new();
        for mut string in strings {
            if let [char] = string[..] {
                singles.push((char, char));
                continue;
            }
            if self.flags.ignore_case {
                for char in &mut string {
                    *char = *lowest.entry(*char).or_insert_with(|| {
                        let variants = self.folded(Set::char(*char));
                        if variants.ascii != 0 { variants.ascii.trailing_zeros() } else { variants.wide.bounds()[0] }
                    });
                }
            }
            class.strings.insert(string);
            class.may_hold_strings = true;
        }
        class.chars = self.folded_class(Set::chars(&singles), start)?;
        self.charge(&class, start)?;
        Ok(class)
    }
}
