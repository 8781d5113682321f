//! The names in `\p{…}`: properties of characters, and the emoji properties of strings.

use crate::charset::CharSet;
use crate::charset::unicode::{self, VALUED, Value};
use crate::collections::CollectVec;
use crate::error::{Error, Span, first_chars};
use crate::suggest::{loose, nearest};

/// A line for each property: its name, then its strings, with spaces between.
const EMOJI: &str = include_str!("../../data/emoji.txt");
const ALL_EMOJI: &str = "RGI_Emoji";

pub enum Property {
    Chars(CharSet),
    Strings(Vec<Vec<u32>>),
}

/// Which names are known, and how they may be spelt.
#[derive(Clone, Copy, PartialEq)]
pub enum Naming {
    /// All, and as Unicode's loose matching has it.
    Loose,
    /// Only those of ECMAScript, and only letter for letter.
    Exact,
}

/// The name and the strings of each property of strings except `RGI_Emoji`, which is their union.
fn emoji_properties() -> impl Iterator<Item = (&'static str, &'static str)> {
    EMOJI.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '))
}

impl Naming {
    /// A test for the names that `written` is a way to spell.
    fn spelling_of(self, written: &str) -> impl Fn(&str) -> bool + '_ {
        let has_prefix = written.get(..2).is_some_and(|prefix| prefix.eq_ignore_ascii_case("is"));
        let key: String = loose(&written[if has_prefix { 2 } else { 0 }..]).chars().filter(char::is_ascii).collect();
        let starts_alike =
            move |name: &str, key: &str| name.as_bytes()[0].to_ascii_lowercase() == key.bytes().next().unwrap_or(0);
        move |name| if self == Naming::Exact { name == written } else { starts_alike(name, &key) && loose(name) == key }
    }

    fn valued(self) -> &'static [(&'static str, &'static str)] {
        &VALUED[..if self == Naming::Exact { 3 } else { VALUED.len() }]
    }

    /// The values that need no property's name before them.
    fn alone(self) -> impl Iterator<Item = Value> {
        ["gc", "binary", "contributory", "sc"]
            .into_iter()
            .take(if self == Naming::Exact { 2 } else { 4 })
            .flat_map(unicode::values)
    }

    fn kind(self, name: &str) -> Option<&'static str> {
        let is_it = self.spelling_of(name);
        self.valued().iter().find(|(short, long)| is_it(short) || is_it(long)).map(|(kind, _)| *kind)
    }

    fn split(self, query: &str) -> Option<(&str, &str)> {
        query.split_once(|char| char == '=' || (char == ':' && self == Naming::Loose))
    }

    fn find(self, query: &str) -> Option<Property> {
        if let Some((name, value)) = self.split(query) {
            let (kind, is_it) = (self.kind(name)?, self.spelling_of(value));
            let is_extra = |value: &Value| {
                kind == "gc"
                    && self == Naming::Loose
                    && value.names().any(|name| ["Any", "ASCII", "Assigned"].contains(&name))
            };
            let mut values = unicode::values(kind).chain(unicode::values("binary").filter(is_extra));
            return values.find(|value| value.names().any(&is_it)).map(|value| Property::Chars(value.set()));
        }
        let is_it = self.spelling_of(query);
        if let Some(value) = self.alone().find(|value| value.names().any(&is_it)) {
            return Some(Property::Chars(value.set()));
        }
        let lines = emoji_properties().filter(|(name, _)| is_it(ALL_EMOJI) || is_it(name));
        let strings: Vec<Vec<u32>> = lines
            .flat_map(|(_, strings)| strings.split(' '))
            .map(|string| string.chars().map(u32::from).collect_vec())
            .collect_vec();
        (!strings.is_empty()).then_some(Property::Strings(strings))
    }

    /// The property, or what is wrong with `query` and the nearest name that works.
    pub fn look_up(self, query: &str, span: Span) -> Result<Property, Error> {
        if let Some(property) = self.find(query) {
            return Ok(property);
        }
        let names = |kind| unicode::values(kind).flat_map(Value::names);
        let (message, suggestion) = match self.split(query).map(|(name, value)| (name, value, self.kind(name))) {
            Some((name, value, Some(kind))) => (
                format!("the Unicode property `{name}` has no value `{}`", first_chars(value)),
                nearest(value, names(kind)).map(|value| format!("{name}={value}")),
            ),
            Some((name, value, None)) => {
                let known = nearest(name, self.valued().iter().flat_map(|(short, long)| [*long, *short]));
                let spelt = |name| Some(format!("{name}={}", nearest(value, names(self.kind(name)?)).unwrap_or(value)));
                (format!("unknown Unicode property `{}`", first_chars(name)), known.and_then(spelt))
            }
            None => {
                let alone = self.alone().flat_map(Value::names).chain(emoji_properties().map(|(name, _)| name));
                let known = nearest(query, alone.chain([ALL_EMOJI]).chain(names("sc")));
                let spelt = |name: &str| if self.find(name).is_some() { name.into() } else { format!("Script={name}") };
                (format!("unknown Unicode property `{}`", first_chars(query)), known.map(spelt))
            }
        };
        Err(Error::new(span, message).help(match suggestion {
            _ if query.starts_with('^') => r"write `\P{…}` to negate a property".into(),
            Some(name) => format!(r"did you mean `\p{{{name}}}`?"),
            None => r"examples are `\p{Letter}`, `\p{Script=Greek}` and `\p{RGI_Emoji}`".into(),
        }))
    }
}

#[cfg(test)]
mod tests {
    use regex_syntax::hir::{Class, HirKind};

    use super::*;
    use crate::charset::fold::Fold;

    fn reference(class: &str) -> Option<CharSet> {
        // Two more members, since a class of one or of none comes out in another form.
        let hir = regex_syntax::parse(&format!(r"[{class}\x00\x02]")).ok()?;
        let HirKind::Class(Class::Unicode(class)) = hir.kind() else { return None };
        Some(CharSet::chars(&class.iter().map(|range| (range.start().into(), range.end().into())).collect::<Vec<_>>()))
    }

    #[test]
    fn every_name_means_what_it_does_in_regex_syntax() {
        let kinds = VALUED.iter().flat_map(|&(kind, long)| [(kind, format!("{long}=")), (kind, format!("{kind}:is "))]);
        let mut compared = 0;
        for (kind, prefix) in kinds.chain(["gc", "sc", "binary", "contributory"].map(|kind| (kind, String::new()))) {
            for query in unicode::values(kind).flat_map(Value::names).map(|name| prefix.clone() + &name.to_uppercase())
            {
                let Some(Property::Chars(set)) = Naming::Loose.find(&query) else { panic!("{query}") };
                if let Some(wanted) = reference(&format!(r"\p{{{query}}}")) {
                    assert_eq!(set.union(&CharSet::chars(&[(0, 0), (2, 2)])), wanted, "{query}");
                    compared += 1;
                }
            }
        }
        assert!(compared > 2000, "{compared}");
    }

    #[test]
    fn escapes_and_folding_agree_with_regex_syntax() {
        let padded = |set: CharSet| Some(set.union(&CharSet::chars(&[(0, 0), (2, 2)])));
        for letter in ['w', 'd', 's'] {
            assert_eq!(padded(unicode::escape(letter)), reference(&format!(r"\{letter}")));
            // The parsers skip folding for these.
            assert_eq!(Fold::Unicode.apply(unicode::escape(letter)), unicode::escape(letter));
        }
        let cased = unicode::named("binary", "Changes_When_Casemapped").union(&unicode::named("binary", "Cased"));
        for char in
            (0..128).chain(cased.non_ascii.ranges().flat_map(|(low, high)| low..=high)).filter_map(char::from_u32)
        {
            let mut class =
                regex_syntax::hir::ClassUnicode::new([regex_syntax::hir::ClassUnicodeRange::new(char, char)]);
            class.case_fold_simple();
            let wanted: Vec<(u32, u32)> =
                class.iter().map(|range| (range.start().into(), range.end().into())).collect();
            assert_eq!(Fold::Unicode.apply(CharSet::char(char.into())), CharSet::chars(&wanted), "{char}");
        }
    }
}
