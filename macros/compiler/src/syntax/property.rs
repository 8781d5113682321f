//! `\p{…}`: properties of characters, and the emoji properties of strings.

use super::Parser;
use super::class_set::ClassSet;
use crate::error::{Error, first_chars};
use crate::set::{Set, unicode};
use crate::suggest::{loose, nearest};

/// A line for each property: its name, then its strings, with spaces between.
const EMOJI: &str = include_str!("../../data/emoji.txt");
/// A line for each property: its names, `=`, and its values. The one without names has the binary properties.
const NAMES: &str = include_str!("../../data/property-names.txt");
const ALL_EMOJI: &str = "RGI_Emoji";

/// The name and the strings of each property of strings except `RGI_Emoji`, which is their union.
fn emoji_properties() -> impl Iterator<Item = (&'static str, &'static str)> {
    EMOJI.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '))
}

fn emoji_strings(name: &str) -> Option<Vec<Vec<u32>>> {
    let name = loose(name);
    if !name.contains("emoji") {
        return None;
    }
    let lines = emoji_properties().filter(|(property, _)| name == loose(ALL_EMOJI) || name == loose(property));
    let strings: Vec<Vec<u32>> = lines
        .flat_map(|(_, strings)| strings.split(' '))
        .map(|string| string.chars().map(u32::from).collect())
        .collect();
    (!strings.is_empty()).then_some(strings)
}

fn char_property(query: &str) -> Option<Set> {
    unicode::class(&format!(r"\p{{{query}}}"))
}

impl Parser<'_> {
    /// After `\p` or `\P`.
    pub(super) fn property(&mut self, start: usize, mut negated: bool) -> Result<ClassSet, Error> {
        self.skip_space();
        let braced = self.eat("{");
        let mut query = if braced { self.take_spaced(|char| char != '}') } else { self.bump().into_iter().collect() };
        if query.is_empty() || (braced && !self.eat("}")) {
            return Err(Error::new(self.span_from(start), "this property has no name, or no closing `}`")
                .help(r"write `\pL`, `\p{Greek}` or `\p{Script=Greek}`"));
        }
        if !self.flags.unicode {
            return Err(Error::new(self.span_from(start), "Unicode properties are not available under `(?-u)`")
                .help("turn Unicode on here with `(?u:…)`"));
        }
        if query.contains("!=") {
            query = query.replacen("!=", "=", 1);
            negated = !negated;
        }
        let class = if let Some(strings) = emoji_strings(&query) {
            self.strings_class(strings, start)?
        } else if let Some(set) = char_property(&query) {
            self.folded_class(set, start)?.into()
        } else {
            return Err(unknown(&query, Error::new(self.span_from(start), "")));
        };
        if negated { self.negate(class, start) } else { Ok(class) }
    }
}

/// Fills in `error` with what is wrong with `query`, and the nearest name that works.
fn unknown(query: &str, error: Error) -> Error {
    let lines = || NAMES.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('='));
    let (message, suggestion) = match query.split_once(['=', ':']) {
        Some((name, value)) => match lines()
            .find(|(names, _)| names.split(' ').any(|known| !known.is_empty() && loose(known) == loose(name)))
        {
            Some((_, values)) => (
                format!("the Unicode property `{name}` has no value `{}`", first_chars(value)),
                nearest(value, values.split(' ')).map(|value| format!("{name}={value}")),
            ),
            None => (
                format!("unknown Unicode property `{}`", first_chars(name)),
                nearest(name, lines().flat_map(|(names, _)| names.split(' '))).map(|name| format!("{name}={value}")),
            ),
        },
        None => {
            let alone = lines().filter(|(names, _)| {
                ["", "General_Category", "Script"].contains(&names.split(' ').next().unwrap_or(""))
            });
            let candidates = alone
                .flat_map(|(_, values)| values.split(' '))
                .chain(emoji_properties().map(|(name, _)| name))
                .chain([ALL_EMOJI]);
            (format!("unknown Unicode property `{}`", first_chars(query)), nearest(query, candidates).map(String::from))
        }
    };
    let help = match suggestion {
        _ if query.starts_with('^') => r"write `\P{…}` to negate a property".into(),
        Some(name) if emoji_strings(&name).is_none() && char_property(&name).is_none() => {
            format!("`{name}` is not in the Unicode data of `regex-syntax`")
        }
        Some(name) => format!(r"did you mean `\p{{{name}}}`?"),
        None => r"examples are `\p{Letter}`, `\p{Script=Greek}` and `\p{RGI_Emoji}`".into(),
    };
    Error { message, ..error }.help(help)
}
