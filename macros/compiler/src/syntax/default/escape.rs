//! Everything that starts with `\`.

use super::Parser;
use crate::charset::{ByteSet, CharSet, unicode};
use crate::error::Error;
use crate::syntax::ast::{Assertion, GroupRef, IfUnset, Kind, Word};
use crate::syntax::class_set::ClassSet;
use crate::syntax::grapheme;

/// An escape that means the same inside and outside a class.
pub(super) enum Item {
    Char(u32),
    /// `\x80` to `\xFF` under `(?-u)`.
    Byte(u8),
    /// Already folded.
    Class(ClassSet),
}

impl Parser<'_, '_> {
    /// After the `\` at `start`, outside a class.
    pub(super) fn escape(&mut self, start: usize) -> Result<Kind, Error> {
        let unicode = self.flags.unicode;
        let word = |kind| Kind::Assert(Assertion::Word { kind, unicode });
        Ok(match self.bump() {
            Some('A') => Kind::Assert(Assertion::TextStart),
            Some('z') => Kind::Assert(Assertion::TextEnd),
            Some('Z') => Kind::EndBeforeNewline,
            Some('b') => word(self.word_boundary(start)?),
            Some('B') => word(Word::NotBoundary),
            Some('<') => word(Word::Start),
            Some('>') => word(Word::End),
            Some('R') => Kind::LineBreak(self.listed(unicode::vertical_space())),
            Some('G') => Kind::Assert(Assertion::Origin),
            Some('X') if unicode => {
                self.class_data += grapheme::WEIGHT;
                crate::limits::CLASS_DATA.check(self.class_data, Some(self.span_from(start)))?;
                grapheme::cluster(self.span_from(start))
            }
            Some('N') if !self.rest().starts_with("{U+") => {
                self.checked(CharSet::all(unicode).minus(&CharSet::char(10)), start)?
            }
            Some('g') if matches!(self.peek(), Some('<' | '\'')) => {
                let close = if self.bump() == Some('<') { '>' } else { '\'' };
                self.call(start, close)?
            }
            Some('K') => Kind::Keep,
            Some(letter @ ('1'..='9' | 'g' | 'k')) => {
                let group = self.reference(letter, start)?;
                self.backref(group)
            }
            _ => {
                self.at = start + 1;
                match self.item(start)? {
                    Item::Char(char) => Kind::Set(self.folded(CharSet::char(char))),
                    Item::Byte(byte) => self.checked(CharSet::raw(ByteSet::one(byte)), start)?,
                    Item::Class(class) => self.finish_class(class, start)?,
                }
            }
        })
    }

    /// After the `\` at `start`.
    pub(super) fn item(&mut self, start: usize) -> Result<Item, Error> {
        let Some(letter) = self.bump() else {
            return Err(Error::new(self.span_from(start), "the pattern ends in the middle of an escape")
                .help(r"write `\\` to match a backslash"));
        };
        Ok(match letter {
            'a' => Item::Char(7),
            't' => Item::Char(9),
            'n' => Item::Char(10),
            'v' => Item::Char(11),
            'f' => Item::Char(12),
            'r' => Item::Char(13),
            'e' => Item::Char(27),
            '0' | 'o' => self.octal(start, letter == 'o')?,
            'c' => match self.bump() {
                Some(char @ ' '..='~') => Item::Char(u32::from(char.to_ascii_uppercase()) ^ 0x40),
                _ => {
                    return Err(self
                        .error(start, r"`\c` needs a printable ASCII character after it")
                        .help(r"`\cA` is U+0001"));
                }
            },
            'x' => self.hex(start, 2)?,
            'u' => self.hex(start, 4)?,
            'U' => self.hex(start, 8)?,
            'd' | 'D' | 's' | 'S' | 'w' | 'W' | 'h' | 'H' => Item::Class(self.perl_class(letter).into()),
            'p' | 'P' => Item::Class(self.property(start, letter == 'P')?),
            _ if letter.is_ascii() && !letter.is_ascii_alphanumeric() => Item::Char(letter.into()),
            _ => return Err(self.unknown_escape(letter, start)),
        })
    }

    fn unknown_escape(&self, letter: char, start: usize) -> Error {
        let (problem, help) = match letter {
            'X' if !self.flags.unicode => {
                ("is not available under `(?-u)`", "turn Unicode on here with `(?u:…)`".into())
            }
            'N' if self.rest().starts_with("{U+") => ("with a code point is not supported", r"write `\u{…}`".into()),
            'q' => ("can only stand inside a class", r"write `[\q{ab|c}]`".into()),
            'A' | 'z' | 'Z' | 'B' | 'G' | 'X' | 'N' | 'R' | 'K' | '1'..='9' | 'g' | 'k' => {
                ("cannot stand inside a class", "use an alternation `(?:…|…)` instead".into())
            }
            _ => (
                "is not a known escape",
                format!(r"write `{letter}` alone to match it, or `\\{letter}` to match a backslash too"),
            ),
        };
        Error::new(self.span_from(start), format!(r"`\{letter}` {problem}")).help(help)
    }

    /// The set; under `(?-u)`, its ASCII members.
    fn listed(&self, set: CharSet) -> CharSet {
        if self.flags.unicode { set } else { CharSet::raw(set.single_bytes()) }
    }

    fn perl_class(&self, letter: char) -> CharSet {
        let unicode = self.flags.unicode;
        let set = match letter.to_ascii_lowercase() {
            'h' => self.listed(unicode::horizontal_space()),
            'w' => unicode::word(unicode),
            'd' if !unicode => CharSet::raw(ByteSet::range(b'0', b'9')),
            's' if !unicode => CharSet::raw(ByteSet::range(9, 13) | ByteSet::one(b' ')),
            lower => unicode::escape(lower),
        };
        if letter.is_ascii_uppercase() { CharSet::all(unicode).minus(&set) } else { set }
    }

    /// After `\x`, `\u` or `\U`: `count` digits, or any number in braces.
    fn hex(&mut self, start: usize, count: usize) -> Result<Item, Error> {
        self.skip_space();
        let braced = self.eat("{");
        let mut digits = String::new();
        while braced || digits.len() < count {
            self.skip_space();
            if braced && !digits.is_empty() && self.eat("}") {
                break;
            }
            if !self.peek().is_some_and(|char| char.is_ascii_hexdigit()) {
                return Err(Error::new(self.next_span(), "expected a hexadecimal digit")
                    .help(format!("this escape takes {count} digits, or any number in braces")));
            }
            digits.extend(self.bump());
        }
        match u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32) {
            Some(char @ '\u{80}'..='\u{FF}') if !self.flags.unicode && !braced && count == 2 => {
                Ok(Item::Byte(char as u8))
            }
            Some(char) => Ok(Item::Char(char.into())),
            None => Err(Error::new(self.span_from(start), "this is not a Unicode character")
                .help(r"write a surrogate pair as one code point, as in `\u{1F600}`; the last is `\u{10FFFF}`")),
        }
    }

    /// After `\0`, up to two more digits. After `\o`, any number in braces.
    fn octal(&mut self, start: usize, braced: bool) -> Result<Item, Error> {
        let (is_open, first) = (braced && self.eat("{"), self.at);
        let digits = self.take_while(|char| char.is_digit(8));
        let digits = if braced { digits } else { &digits[..digits.len().min(2)] };
        self.at = first + digits.len();
        if braced && (!is_open || digits.is_empty() || !self.eat("}")) {
            return Err(self.error(start, r"`\o` needs octal digits in braces").help(r"write `\o{101}`"));
        }
        match u32::from_str_radix(&format!("0{digits}"), 8).ok().and_then(char::from_u32) {
            Some(char @ '\u{80}'..='\u{FF}') if !self.flags.unicode => Ok(Item::Byte(char as u8)),
            Some(char) => Ok(Item::Char(char.into())),
            None => Err(self.error(start, "this is not a Unicode character")),
        }
    }

    /// After `\b`: the name in braces, unless the braces are a count.
    fn word_boundary(&mut self, start: usize) -> Result<Word, Error> {
        let brace = self.at;
        let name = if self.eat("{") {
            self.take_spaced(|char| char.is_ascii_alphabetic() || char == '-')
        } else {
            String::new()
        };
        if name.is_empty() {
            self.at = brace;
            return Ok(Word::Boundary);
        }
        match (name.as_str(), self.eat("}")) {
            ("start", true) => Ok(Word::Start),
            ("end", true) => Ok(Word::End),
            ("start-half", true) => Ok(Word::StartHalf),
            ("end-half", true) => Ok(Word::EndHalf),
            _ => Err(Error::new(self.span_from(start), "unknown kind of word boundary")
                .help(r"there are `\b{start}`, `\b{end}`, `\b{start-half}` and `\b{end-half}`")),
        }
    }

    pub(super) fn backref(&self, group: GroupRef) -> Kind {
        Kind::Backref { group, fold: self.flags.fold(), if_unset: IfUnset::Fails }
    }

    /// The group that a call names, and the `close` after it.
    pub(super) fn call(&mut self, start: usize, close: char) -> Result<Kind, Error> {
        let number = if self.rest().starts_with(['0']) && self.rest()[1..].starts_with(close) {
            self.bump().map(|_| 0)
        } else {
            self.group_number(start)?
        };
        Ok(Kind::Call(match number {
            Some(number) if self.bump() == Some(close) => GroupRef::Number(number),
            Some(_) => return Err(self.error(start, format!("this call has no closing `{close}`"))),
            None => GroupRef::Name(self.name(close)?.0),
        }))
    }

    /// After a backslash and `letter`: the group that a backreference names.
    fn reference(&mut self, letter: char, start: usize) -> Result<GroupRef, Error> {
        if letter.is_ascii_digit() {
            self.at -= 1;
        }
        let braced = self.eat("{");
        let number = if letter == 'k' { None } else { self.group_number(start)? };
        match number {
            Some(number) if !braced || self.eat("}") => Ok(GroupRef::Number(number)),
            None if braced => Ok(GroupRef::Name(self.name('}')?.0)),
            None if self.eat("<") => Ok(GroupRef::Name(self.name('>')?.0)),
            None if self.eat("'") => Ok(GroupRef::Name(self.name('\'')?.0)),
            _ => Err(Error::new(self.span_from(start), "this backreference names no group")
                .help(r"write `\1`, `\g{1}`, `\g{-1}` or `\k<name>`")),
        }
    }

    /// A group's number, if one comes next. With a sign, it counts from the groups opened so far.
    pub(super) fn group_number(&mut self, start: usize) -> Result<Option<usize>, Error> {
        let sign = self.peek().filter(|char| matches!(char, '+' | '-'));
        if !self.rest()[usize::from(sign.is_some())..].starts_with(|char: char| char.is_ascii_digit()) {
            return Ok(None);
        }
        self.at += usize::from(sign.is_some());
        let number = self.take_while(|char| char.is_ascii_digit()).parse().unwrap_or(usize::MAX);
        let group = match sign {
            Some('+') => self.last_group.saturating_add(number),
            Some(_) => (self.last_group + 1).saturating_sub(number),
            None => number,
        };
        if number == 0 || group == 0 {
            return Err(Error::new(self.span_from(start), "there is no such group")
                .help("groups are numbered from 1, and -1 is the last one opened before this"));
        }
        Ok(Some(group))
    }
}
