//! Everything that starts with `\`.

use std::ops::RangeInclusive;

use super::Parser;
use crate::charset::{ByteSet, CharSet, unicode};
use crate::error::{Error, Span};
use crate::syntax::ast::{Assertion, Direction, Kind, LineEnds, Word};
use crate::syntax::class_set::ClassSet;
use crate::syntax::property::{Naming, Property};

const LEADS: RangeInclusive<u32> = 0xD800..=0xDBFF;
const TRAILS: RangeInclusive<u32> = 0xDC00..=0xDFFF;

/// The error for a lone surrogate without the flag `u`.
pub fn half_of_a_character(span: Span) -> Error {
    Error::new(span, "this is half of a character, and the text is read in whole ones")
        .help(r"add the flag `u`, and write a code point as in `\u{1F600}`")
}

/// What an escape stands for, inside or outside a class.
pub enum Item {
    Char(u32),
    /// Already folded.
    Class(ClassSet),
}

/// Where an escape stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Within {
    Pattern,
    Class,
}

impl Parser<'_, '_> {
    /// After the `\` at `start`, outside a class.
    pub(super) fn escape(&mut self, start: usize) -> Result<Kind, Error> {
        let digits = if self.rest().starts_with('0') { "" } else { self.take_while(|char| char.is_ascii_digit()) };
        match digits.parse() {
            Ok(group) if group <= self.census.groups => return self.reference(start, &[group], false),
            _ if !digits.is_empty() && self.flags.unicode => {
                return Err(self.error(start, "there is no group with this number"));
            }
            _ => self.at = start + 1,
        }
        if self.eat("b") || self.eat("B") {
            return Ok(self.word_boundary(start));
        }
        if (self.flags.unicode || self.census.has_names) && self.eat("k") {
            return self.named_reference(start);
        }
        Ok(match self.item(start, Within::Pattern)? {
            Item::Char(char) => Kind::Set(self.flags.fold().apply(CharSet::char(char))),
            Item::Class(class) => class.into_kind(self.flags.fold()),
        })
    }

    /// With `i` and `u`, that is also the Kelvin sign and the long s.
    fn word(&self) -> CharSet {
        self.flags.fold().apply(CharSet::raw(ByteSet::WORD))
    }

    fn word_boundary(&self, start: usize) -> Kind {
        let (is_boundary, word) = (self.text[..self.at].ends_with('b'), self.word());
        if word.is_ascii() {
            return Kind::Assert(Assertion::Word {
                kind: if is_boundary { Word::Boundary } else { Word::NotBoundary },
                unicode: false,
            });
        }
        let side = |direction, is_word: bool| {
            self.node(start, Kind::look(direction, !is_word, vec![self.node(start, Kind::Set(word.clone()))]))
        };
        let between = |before| {
            self.node(
                start,
                Kind::Concat(vec![side(Direction::Behind, before), side(Direction::Ahead, before != is_boundary)]),
            )
        };
        Kind::Alt(vec![between(false), between(true)])
    }

    /// After the `\` at `start`.
    pub(super) fn item(&mut self, start: usize, within: Within) -> Result<Item, Error> {
        let (is_strict, in_class) = (self.flags.unicode, within == Within::Class);
        let Some(letter) = self.bump() else {
            return Err(self
                .error(start, "the pattern ends in the middle of an escape")
                .help(r"write `\\` to match a backslash"));
        };
        let is_control = |char: char| {
            char.is_ascii_alphabetic() || (in_class && !is_strict && (char.is_ascii_digit() || char == '_'))
        };
        let code = match letter {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => return Ok(Item::Class(self.class_escape(letter).into())),
            'p' | 'P' if is_strict => return self.property(start, letter == 'P').map(Item::Class),
            'b' => Some(8),
            't' => Some(9),
            'n' => Some(10),
            'v' => Some(11),
            'f' => Some(12),
            'r' => Some(13),
            'c' if self.peek().is_some_and(is_control) => self.bump().map(|char| u32::from(char) % 32),
            // The backslash stands for itself, and the `c` is read again.
            'c' if !is_strict => {
                self.at -= 1;
                Some(u32::from('\\'))
            }
            '0' if !self.peek().is_some_and(|char| char.is_ascii_digit()) => Some(0),
            '0'..='7' if !is_strict => self.octal(),
            'x' => self.hex(2),
            'u' => self.unicode_escape(is_strict),
            _ => None,
        };
        let may_be_escaped = match (is_strict, self.flags.sets) {
            (false, _) => letter != 'k' || !self.census.has_names,
            _ if r"^$\.*+?()[]{}|/".contains(letter) => true,
            (true, false) => in_class && letter == '-',
            (true, true) => in_class && "&-!#%,:;<=>@`~".contains(letter),
        };
        match code.or(may_be_escaped.then_some(letter.into())) {
            // A class decides for itself, once it has all its members.
            Some(0xD800..=0xDFFF) if !is_strict && !in_class => Err(half_of_a_character(self.span_from(start))),
            Some(code) => Ok(Item::Char(code)),
            None => Err(self.error(start, format!(r"`\{letter}` is not a valid escape here in JavaScript")).help(
                match letter {
                    'x' | 'u' => r"write `\x7F`, `\u007F` or `\u{7F}`".into(),
                    _ => format!("write `{letter}` alone to match it"),
                },
            )),
        }
    }

    fn class_escape(&self, letter: char) -> CharSet {
        let set = match letter.to_ascii_lowercase() {
            'd' => CharSet::raw(ByteSet::range(b'0', b'9')),
            'w' => self.word(),
            _ => CharSet::chars(&[(9, 13), (0xFEFF, 0xFEFF)])
                .union(&unicode::named("gc", "Zs"))
                .union(&LineEnds::Separators.set()),
        };
        if letter.is_ascii_uppercase() { CharSet::all(true).minus(&set) } else { set }
    }

    /// After the first digit: as many as stay within a byte.
    fn octal(&mut self) -> Option<u32> {
        self.at -= 1;
        let most = if self.rest().starts_with(['0', '1', '2', '3']) { 3 } else { 2 };
        let digits = &self.rest()[..self.rest().chars().take(most).take_while(|char| char.is_digit(8)).count()];
        self.at += digits.len();
        u32::from_str_radix(digits, 8).ok()
    }

    /// Exactly `count` digits, or nothing.
    fn hex(&mut self, count: usize) -> Option<u32> {
        let digits = self.rest().get(..count).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        self.at += count;
        u32::from_str_radix(digits, 16).ok()
    }

    /// After `\u`. Two escapes that make a surrogate pair are one character.
    pub(super) fn unicode_escape(&mut self, takes_braces: bool) -> Option<u32> {
        if takes_braces && self.eat("{") {
            let code = u32::from_str_radix(self.take_while(|char| char.is_ascii_hexdigit()), 16).ok();
            return code.filter(|&code| code <= 0x10_FFFF && self.eat("}"));
        }
        let (lead, end) = (self.hex(4)?, self.at);
        if LEADS.contains(&lead) && self.eat(r"\u") {
            if let Some(trail) = self.hex(4).filter(|trail| TRAILS.contains(trail)) {
                return Some(0x1_0000 + ((lead - LEADS.start()) << 10) + (trail - TRAILS.start()));
            }
        }
        self.at = end;
        Some(lead)
    }

    /// After `\p` or `\P`.
    fn property(&mut self, start: usize, negated: bool) -> Result<ClassSet, Error> {
        let query = if self.eat("{") { self.take_while(|char| char != '}') } else { "" };
        if query.is_empty() || !self.eat("}") {
            return Err(self
                .error(start, "this property has no name, or no closing `}`")
                .help(r"write `\p{L}` or `\p{Script=Greek}`"));
        }
        let (fold, all) = (self.flags.fold(), CharSet::all(true));
        let class = match Naming::Exact.look_up(query, self.span_from(start))? {
            Property::Strings(strings) if self.flags.sets => self.strings_class(strings, fold, start)?,
            Property::Strings(_) => {
                return Err(self
                    .error(start, "a property of strings needs the flag `v`")
                    .help("write `v` in place of `u`"));
            }
            // With `u` a property is negated before it is folded, and with `v` after.
            Property::Chars(set) if negated && !self.flags.sets => {
                return self.folded_class(all.minus(&set), fold, start).map(ClassSet::from);
            }
            Property::Chars(set) => self.folded_class(set, fold, start)?.into(),
        };
        if negated { self.negate(class, all, start) } else { Ok(class) }
    }
}
