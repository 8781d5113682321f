//! What the text of each group can be, for the derives: `field_cannot_parse`, `partial_field` and `implicit_unicode`.

use super::spelling::is_unicode_implicit;
use super::{Mistake, Warning};
use crate::charset::{ByteSet, CharSet};
use crate::collections::CollectVec;
use crate::error::{Error, Span};
use crate::options::Options;
use crate::output::{Before, GroupText};
use crate::syntax::ast::{Ast, Kind, Parsed};

/// A class with more ASCII members than the digits and the letters spells nothing out: it takes whatever is there.
const CATCH_ALL: u32 = 62;
/// The most texts of a group that are listed.
const MOST_TEXTS: usize = 8;
const DIGITS: ByteSet = ByteSet::range(b'0', b'9');

/// How a field is made from its text.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum FieldKind {
    Integer { is_signed: bool, radix: u32, has_point: bool },
    Float,
    Bool,
    Char,
    Bytes,
    Other,
}

/// For each group, starting with the whole match.
pub fn texts(parsed: &Parsed, text: &str, options: &Options) -> Vec<GroupText> {
    let mut all = vec![GroupText::default(); parsed.names.len()];
    all[0] = GroupText::of(&parsed.ast);
    visit(&parsed.ast, false, Before::Other, &mut all);
    let is_implicit = options.bytes && is_unicode_implicit(text, options);
    all.iter_mut().for_each(|group| group.implicit_unicode = group.implicit_unicode.filter(|_| is_implicit));
    all
}

fn visit(ast: &Ast, is_repeated: bool, mut before: Before, all: &mut [GroupText]) {
    match &ast.kind {
        Kind::Group { index: Some(index), body } => {
            let own = GroupText {
                span: Some(ast.span),
                is_repeated,
                has_iterations: is_repeated,
                before,
                ..GroupText::of(body)
            };
            // A branch reset gives one number to several groups.
            all[*index] = if all[*index].span.is_some() { all[*index].clone().or(own) } else { own };
            visit(body, is_repeated, Before::Other, all);
        }
        Kind::Concat(items) => {
            // A hyphen after a word or a field is a separator.
            let mut is_after_word = false;
            for item in items {
                visit(item, is_repeated, before, all);
                let (own, is_captured) = (GroupText::of(item), !item.groups().is_empty());
                before = match () {
                    _ if is_captured || own.bytes.is_empty() => Before::Other,
                    _ if own.bytes.is_within(bytes(b"+-"))
                        && own.bytes.has(b'-')
                        && !is_after_word
                        && (own.fewest == 0 || own.bytes.has(b'+')) =>
                    {
                        Before::OptionalSign
                    }
                    _ if before == Before::OptionalSign && own.bytes == bytes(b"0") && own.most == 1 => {
                        Before::SignAndZero
                    }
                    _ if before == Before::SignAndZero && own.bytes.is_within(bytes(b"xXoObB")) => {
                        Before::SignAndPrefix
                    }
                    _ if before == Before::OptionalSign
                        && own.is_one_of(&["0x", "0X", "0o", "0O", "0b", "0B", ""], None) =>
                    {
                        Before::SignAndPrefix
                    }
                    _ if (own.bytes & !ByteSet::NON_ASCII).is_within(DIGITS) && !(own.bytes & DIGITS).is_empty() => {
                        Before::Digits
                    }
                    _ if own.bytes == bytes(b".") && matches!(before, Before::Digits | Before::SignAndZero) => {
                        Before::DigitsAndPoint
                    }
                    _ => Before::Other,
                };
                is_after_word = is_captured || !(own.bytes & ByteSet::WORD).is_empty();
            }
        }
        Kind::Repeat { body, max, .. } => visit(body, is_repeated || max.is_none_or(|max| max > 1), before, all),
        _ => ast.children().into_iter().for_each(|child| visit(child, is_repeated, before, all)),
    }
}

fn bytes(members: &[u8]) -> ByteSet {
    members.iter().fold(ByteSet::EMPTY, |all, &byte| all | ByteSet::one(byte))
}

/// Those of its letters that a number can be spelt with, as in `[xX]`, `[-+.0-9eE]` or `[0-9a-fx]`, unless it has others too.
fn number_letters(set: &CharSet) -> ByteSet {
    let letters = set.single_bytes() & (ByteSet::range(b'a', b'z') | ByteSet::range(b'A', b'Z'));
    match () {
        _ if letters.is_within(bytes(b"xXoObB")) || letters.is_within(bytes(b"eE")) => letters,
        _ if letters.is_within(bytes(b"abcdefABCDEFxX")) => letters & bytes(b"xX"),
        _ => ByteSet::EMPTY,
    }
}

impl GroupText {
    fn of(ast: &Ast) -> GroupText {
        let empty = GroupText { texts: Some(vec![String::new()]), ..GroupText::default() };
        let own = match &ast.kind {
            Kind::Set(set) => GroupText::of_set(set, ast.span),
            Kind::Group { body, .. } | Kind::Atomic(body) => GroupText::of(body),
            Kind::Concat(items) => items.iter().map(GroupText::of).fold(empty, GroupText::then),
            Kind::Alt(branches) => branches.iter().map(GroupText::of).reduce(GroupText::or).unwrap_or(empty),
            Kind::Repeat { body, min: 0, max: Some(1), .. } => GroupText::of(body).or(empty),
            Kind::Repeat { body, min, max, .. } => {
                let own = GroupText::of(body);
                let texts = own.texts.clone().filter(|_| (*min, *max) == (1, Some(1)));
                GroupText {
                    texts,
                    fewest: own.fewest.saturating_mul(*min),
                    most: own.most.saturating_mul(max.unwrap_or(usize::MAX)),
                    ..own
                }
            }
            Kind::Assert(_) | Kind::Look(_) | Kind::EndBeforeNewline | Kind::Clear(_) => empty,
            _ => GroupText { bytes: ByteSet::ALL, has_catch_all: true, most: usize::MAX, ..GroupText::default() },
        };
        GroupText { span: Some(ast.span), ..own }
    }

    fn of_set(set: &CharSet, span: Span) -> GroupText {
        let texts = (set.is_ascii() && set.count() <= MOST_TEXTS)
            .then(|| set.single_bytes().iter().map(|byte| char::from(byte).into()).collect_vec());
        let (has_catch_all, implicit_unicode) =
            (set.ascii.count_ones() > CATCH_ALL, set.non_ascii.is_all().then_some(span));
        GroupText {
            bytes: set.all_bytes(),
            spelt: number_letters(set),
            texts,
            has_catch_all,
            fewest: 1,
            most: 1,
            implicit_unicode,
            ..GroupText::default()
        }
    }

    fn then(self, next: GroupText) -> GroupText {
        let product = |(heads, tails): (&Vec<String>, &Vec<String>)| {
            heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}"))).collect_vec()
        };
        let texts = self.texts.as_ref().zip(next.texts.as_ref()).map(product).filter(|texts| texts.len() <= MOST_TEXTS);
        GroupText {
            texts,
            fewest: self.fewest.saturating_add(next.fewest),
            most: self.most.saturating_add(next.most),
            words: [(&self, &next), (&next, &self)]
                .iter()
                .filter(|pair| pair.1.most == 0)
                .flat_map(|pair| pair.0.words.clone())
                .collect_vec(),
            ..self.or(next)
        }
    }

    /// What either of two groups can hold.
    pub fn or(self, other: GroupText) -> GroupText {
        let words = |own: &GroupText| own.texts.clone().unwrap_or_else(|| own.words.clone());
        GroupText {
            bytes: self.bytes | other.bytes,
            spelt: self.spelt | other.spelt,
            words: [words(&self), words(&other)].concat(),
            texts: self
                .texts
                .zip(other.texts)
                .map(|(one, other)| [one, other].concat())
                .filter(|texts| texts.len() <= MOST_TEXTS),
            has_iterations: self.has_iterations || other.has_iterations,
            has_catch_all: self.has_catch_all || other.has_catch_all,
            fewest: self.fewest.min(other.fewest),
            most: self.most.max(other.most),
            implicit_unicode: self.implicit_unicode.or(other.implicit_unicode),
            ..self
        }
    }

    /// Whether it is only ever ASCII.
    pub fn is_ascii(&self) -> bool {
        (self.bytes & ByteSet::NON_ASCII).is_empty()
    }

    /// Whether it can have a `+` or a `-`.
    pub fn may_have_sign(&self) -> bool {
        self.bytes.has(b'+') || self.bytes.has(b'-')
    }

    /// Whether it has nothing but digits of this radix.
    pub fn has_only_digits(&self, radix: u32) -> bool {
        self.bytes.iter().all(|byte| char::from(byte).is_digit(radix))
    }

    /// Whether it has any `spelt_letters`.
    pub fn has_letter(&self, radix: u32, has_point: bool) -> bool {
        !self.spelt_letters(radix, has_point).is_empty()
    }

    /// What a piece of `split` can hold, which is any part of this.
    pub fn of_pieces(&self) -> GroupText {
        GroupText { bytes: self.bytes, spelt: self.spelt, has_catch_all: true, most: self.most, ..GroupText::default() }
    }

    /// The letters of a prefix for this `radix`, or with `has_point` of an exponent, if the group spells them out. A class that merely
    /// has them among others does not.
    fn spelt_letters(&self, radix: u32, has_point: bool) -> ByteSet {
        let letters: &[u8] = match radix {
            _ if has_point => b"eE",
            2 => b"bB",
            8 => b"oO",
            16 => b"xX",
            _ => b"",
        };
        self.spelt & bytes(letters)
    }

    /// Whether it is always one of `texts`, or else `none`.
    pub fn is_one_of(&self, texts: &[&str], none: Option<&str>) -> bool {
        self.texts
            .as_ref()
            .is_some_and(|own| own.iter().all(|text| texts.contains(&text.as_str()) || none == Some(text)))
    }

    /// The warnings for a field that is made from this, and that a message calls `field`.
    pub fn check(&self, field: &str, kind: FieldKind, none: Option<&str>) -> Vec<Warning> {
        let at = |message: String, help: &str| Error { span: self.span, ..Error::of_whole(message).help(help) };
        let mut warnings = Vec::new();
        if let Some((what, help)) = self.unparsable(kind, none) {
            warnings.push(
                Mistake::FieldCannotParse.at(at(format!("this can match {what}, which {field} never takes"), &help)),
            );
        }
        let (is_signed, has_point) = match kind {
            FieldKind::Integer { is_signed, has_point, .. } => (is_signed, has_point),
            _ => (kind == FieldKind::Float, kind == FieldKind::Float),
        };
        let lacks_whole_part = self.before == Before::DigitsAndPoint
            || (matches!(self.before, Before::Digits | Before::SignAndZero) && self.bytes.has(b'.'));
        let part = match () {
            _ if self.is_repeated => Some((
                "only the last iteration of its group",
                "put the repeat inside the group, or make the field a list",
            )),
            _ if is_signed && self.before == Before::OptionalSign => Some(("the number without its sign", WIDEN)),
            _ if has_point && lacks_whole_part => Some(("the number without its whole part", WIDEN)),
            _ => None,
        };
        warnings.extend(part.map(|(what, help)| Mistake::PartialField.at(at(format!("{field} gets {what}"), help))));
        if is_signed && !self.is_repeated && self.before == Before::SignAndPrefix {
            let help = "put the sign and the prefix in the group too: `radix` reads both";
            warnings.push(Mistake::PartialField.recent(at(format!("{field} gets the number without its sign"), help)));
        }
        if let (FieldKind::Bytes, Some(span)) = (kind, self.implicit_unicode) {
            let error =
                Error::new(span, format!("{field} holds any bytes, but this only matches those that are UTF-8"));
            warnings.push(
                Mistake::ImplicitUnicode
                    .at(error.help("start the pattern with `(?-u)` for any byte, or with `(?u)` to keep this")),
            );
        }
        warnings
    }

    /// What it spells out that a field of this kind refuses, and the help for that.
    fn unparsable(&self, kind: FieldKind, none: Option<&str>) -> Option<(String, String)> {
        const NARROW: &str = "narrow the group, change the type, or convert the text with `#[regex(parse = function)]`";
        let taken = match kind {
            FieldKind::Bytes | FieldKind::Other => return None,
            FieldKind::Char
                if self.fewest > 1
                    || (self.most > 1 && !self.has_catch_all && none.is_none_or(|none| none.len() < self.most)) =>
            {
                return Some(("several characters".into(), NARROW.into()));
            }
            _ if self.has_catch_all => return None,
            FieldKind::Char => ByteSet::ALL,
            FieldKind::Bool if self.is_one_of(&["0", "1"], none) || self.is_one_of(&["true", "false"], none) => {
                return None;
            }
            FieldKind::Bool if self.texts.is_some() => {
                return Some(("a text other than `true` and `false`, or `0` and `1`".into(), NARROW.into()));
            }
            FieldKind::Bool => bytes(b"truefals"),
            FieldKind::Float => DIGITS | bytes(b"+-.eEinfatyINFATY"),
            FieldKind::Integer { is_signed, radix, has_point } => {
                let digits: Vec<u8> = (0..128).filter(|&byte| char::from(byte).is_digit(radix)).collect_vec();
                let letters = self.spelt_letters(radix, has_point);
                let has_minus = is_signed || (has_point && !letters.is_empty());
                bytes(&digits)
                    | letters
                    | bytes(&b"+-"[..1 + usize::from(has_minus)])
                    | bytes(&b"."[..has_point.into()])
            }
        };
        let refused = self.bytes & !ByteSet::NON_ASCII & !taken & !bytes(none.unwrap_or_default().as_bytes());
        let is_placeholder =
            |word: &&String| refused.is_within(bytes(word.as_bytes())) && !word.contains(char::is_numeric);
        if let Some(word) = self.words.iter().find(is_placeholder).filter(|_| !refused.is_empty() && none.is_none()) {
            let help =
                format!("if that stands for no value, make the field an `Option` with `#[regex(none = {word:?})]`");
            return Some((format!("{refused:?}"), help));
        }
        let is_hexadecimal = [b"abcdef", b"ABCDEF"].iter().any(|letters| bytes(*letters).is_within(refused));
        let help = match kind {
            _ if refused.is_empty() => {
                let help = "make the group read something, or give an `Option` field `#[regex(none = \"\")]`";
                return (self.fewest == 0 && none != Some("")).then(|| ("nothing at all".into(), help.into()));
            }
            FieldKind::Integer { has_point: false, .. }
                if is_hexadecimal && refused.is_within(bytes(b"abcdefABCDEF")) =>
            {
                "for hexadecimal digits, write `#[regex(radix = 16)]`"
            }
            FieldKind::Integer { .. } if refused == bytes(b"-") => "give it a signed type",
            FieldKind::Integer { radix: 10, .. } if refused == bytes(b".") => {
                "give it a float type, or write `#[regex(decimals = 2)]` for hundredths"
            }
            _ => NARROW,
        };
        Some((format!("{refused:?}"), help.into()))
    }
}

const WIDEN: &str =
    "put the whole number in the group; in a lexer, a lone field takes the token if every group is written `(?:…)`";
