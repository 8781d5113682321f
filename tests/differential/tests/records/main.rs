//! Random derives against a backtracker that records every iteration, followed by std's parsing.

mod history;
mod values;

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::Debug;

use history::Matcher;
use regex_kiln::{FromRegex, FromRegexError, Lex, LexError, Parsable, ParseError, Stream, StreamMatch, Streamable};
use regex_kiln_differential::random::Random;
use regex_syntax::hir::{Class, Hir, HirKind};
use values::{Fault, Field, Form, Reading};

#[allow(dead_code, clippy::type_complexity)] // Only `Debug` reads the fields.
static RECORDS: &[Record] = include!(concat!(env!("OUT_DIR"), "/records.rs"));

struct Record {
    /// The pattern and the fields of each variant.
    rules: &'static [(&'static str, &'static [Field])],
    options: &'static str,
    anchoring: Anchoring,
    parse: fn(&str) -> Outcome,
}

#[derive(PartialEq)]
enum Anchoring {
    None,
    Start,
    Whole,
}

struct Outcome {
    /// The value, or the field that is invalid, or nothing for no match.
    value: Result<String, Option<String>>,
    error: Option<ParseError>,
}

impl Outcome {
    fn of(result: Result<impl Debug, FromRegexError>) -> Outcome {
        let value = result.map(|value| format!("{value:?}")).map_err(|error| error.field().map(String::from));
        Outcome { value, error: None }
    }

    fn of_both<T: Debug>(plain: Result<T, FromRegexError>, whole: Result<T, ParseError>) -> Outcome {
        assert_eq!(format!("{:?}", plain.as_ref().ok()), format!("{:?}", whole.as_ref().ok()));
        Outcome { error: whole.err(), ..Outcome::of(plain) }
    }

    fn of_token(token: Option<Result<impl Debug, LexError>>) -> Outcome {
        let field = |error: LexError| error.field().map(String::from);
        Outcome {
            value: token.map_or(Err(None), |token| token.map(|own| format!("{own:?}")).map_err(field)),
            error: None,
        }
    }

    fn of_stream<P: Streamable>(
        mut stream: Stream<P, [u8; 1024]>,
        mut text: &[u8],
        value: fn(StreamMatch<P>) -> Outcome,
    ) -> Outcome {
        if let Some(found) = stream.pull(&mut text) {
            return value(found.unwrap());
        }
        stream.pull_end().map_or(Outcome { value: Err(None), error: None }, value)
    }
}

/// A text that mostly matches, with numbers at the limits of their fields.
fn sample(hir: &Hir, limits: &[Vec<String>], random: &mut Random, out: &mut String) {
    match hir.kind() {
        HirKind::Literal(literal) => out.push_str(str::from_utf8(&literal.0).unwrap()),
        HirKind::Class(Class::Unicode(class)) => {
            let has = |char: &char| class.iter().any(|range| (range.start()..=range.end()).contains(char));
            let among = if random.one_in(40) { "٣é９" } else { "0000112345678990af-+.xAZ " };
            let members: Vec<char> = among.chars().filter(has).collect();
            out.push(if members.is_empty() { class.ranges()[0].start() } else { random.pick(&members) });
        }
        HirKind::Capture(group) => {
            let (spellings, mut own) = (&limits[group.index as usize - 1], String::new());
            sample(&group.sub, limits, random, &mut own);
            let limit = spellings.get(random.below(3 * spellings.len() + 1));
            let fits = |text: &&String| Matcher::new(text).matches(&group.sub, 0, &|_, end| end == text.len());
            out.push_str(limit.filter(fits).unwrap_or(&own));
        }
        HirKind::Repetition(repeat) => {
            let reach = if repeat.sub.properties().maximum_len() > Some(4) {
                4
            } else {
                random.pick(&[2, 2, 3, 4, 10, 20, 60])
            };
            let reach = if repeat.sub.properties().explicit_captures_len() > 0 { 4 } else { reach };
            let count = (repeat.min + random.below(reach) as u32).min(repeat.max.unwrap_or(u32::MAX));
            (0..count).for_each(|_| sample(&repeat.sub, limits, random, out));
        }
        HirKind::Concat(items) => items.iter().for_each(|item| sample(item, limits, random, out)),
        HirKind::Alternation(branches) => sample(&branches[random.below(branches.len())], limits, random, out),
        _ => {}
    }
}

fn damaged(text: &str, random: &mut Random) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    let (at, other) =
        (random.below(chars.len() + 1), random.pick(&['/', ':', '0', ',', '٣', 'é', '\0', 'g', '.', '-']));
    match random.below(12) {
        0 => chars.truncate(at),
        1 => chars.insert(at, other),
        2 if at < chars.len() => chars[at] = other,
        3 if at < chars.len() => _ = chars.remove(at),
        _ => {}
    }
    chars.into_iter().collect()
}

enum Wanted {
    Value(String),
    Invalid(usize, Fault),
    /// With the length of the longest beginning that could still match.
    Mismatch(usize),
}

impl Record {
    /// Nothing, if the reference gives up.
    fn wanted(&self, patterns: &[Hir], text: &str) -> Option<Wanted> {
        let mut matcher = Matcher::new(text);
        for (variant, (hir, (_, fields))) in patterns.iter().zip(self.rules).enumerate() {
            let last = if self.anchoring == Anchoring::None { text.len() } else { 0 };
            let mut starts = (0..=last).filter(|&at| text.is_char_boundary(at));
            let is_match = starts
                .any(|at| matcher.matches(hir, at, &|_, end| self.anchoring != Anchoring::Whole || end == text.len()));
            if matcher.has_given_up() {
                return None;
            }
            if is_match {
                let values = fields.iter().enumerate().map(|(place, field)| {
                    let own = matcher.history.iter().filter(|entry| entry.0 as usize == place + 1);
                    field
                        .value(text, own.map(|entry| entry.1.clone()).collect())
                        .map_err(|fault| Wanted::Invalid(place, fault))
                });
                let value = |all: Vec<String>| Wanted::Value(format!("V{variant}({})", all.join(", ")));
                return Some(values.collect::<Result<_, _>>().map_or_else(|invalid| invalid, value));
            }
        }
        Some(Wanted::Mismatch(matcher.furthest))
    }

    /// Compares them, and gives the kind of the outcome.
    fn check(&self, text: &str, wanted: Wanted) -> &'static str {
        let Outcome { value, error } = (self.parse)(text);
        let about = format!(
            "{:?} ({}) on {text:?}: {error:?}",
            self.rules.iter().map(|rule| rule.0).collect::<Vec<_>>(),
            self.options
        );
        assert!(error.iter().all(|error| error.to_string().len() < 500), "{about}");
        match wanted {
            Wanted::Value(wanted) => {
                assert_eq!(value, Ok(wanted.clone()), "{about}");
                if wanted.contains('[') { "list" } else { "value" }
            }
            Wanted::Invalid(place, Fault { span, index, cause }) => {
                assert_eq!(value, Err(Some(place.to_string())), "{about}");
                let Some(error) = error else { return "invalid" };
                let path = format!("field {place}{}: ", index.map_or(String::new(), |index| format!("[{index}]")));
                let Some(span) = span else { return "wrong count" };
                assert!(error.span() == span && error.to_string().starts_with(&path), "{about}, not {path}{span:?}");
                assert!(cause.is_none() || error.source().map(ToString::to_string) == cause, "{about}, not {cause:?}");
                "placed field"
            }
            Wanted::Mismatch(at) => {
                assert_eq!(value, Err(None), "{about}");
                // A type that has no room for its automaton gives the whole text.
                let Some(span) = error.map(|error| error.span()).filter(|span| *span != (0..text.len())) else {
                    return "mismatch";
                };
                // Bytes can fit up to the middle of a character.
                let start = (0..=span.start).rfind(|&at| text.is_char_boundary(at) || !self.options.contains("bytes"));
                assert!(span.is_empty() && start == Some(at), "{about}, not {at}");
                "placed mismatch"
            }
        }
    }
}

#[test]
fn derives_agree_with_every_iteration_and_std() {
    let (mut random, mut kinds, mut lengths) = (Random(RECORDS.len() as u64), BTreeMap::new(), BTreeSet::new());
    for record in RECORDS {
        let patterns: Vec<Hir> = record.rules.iter().map(|rule| regex_syntax::parse(rule.0).unwrap()).collect();
        let limits: Vec<Vec<_>> = record.rules.iter().map(|rule| rule.1.iter().map(Field::limits).collect()).collect();
        for _ in 0..800 {
            let (rule, mut text) = (random.below(patterns.len()), String::new());
            sample(&patterns[rule], &limits[rule], &mut random, &mut text);
            let text = damaged(&text, &mut random);
            if let Some(wanted) = record.wanted(&patterns, &text).filter(|_| text.len() < 1000) {
                *kinds.entry(record.check(&text, wanted)).or_insert(0) += 1;
                lengths.insert(text.len());
            }
        }
    }
    println!("{kinds:?}");
    for kind in ["value", "list", "invalid", "wrong count", "placed field", "placed mismatch"] {
        assert!(kinds.get(kind) >= Some(&RECORDS.len()), "too few of {kind}: {kinds:?}");
    }
    assert!((0..=70).all(|length| lengths.contains(&length)));
    let items: BTreeSet<&str> =
        RECORDS.iter().flat_map(|own| own.rules).flat_map(|rule| rule.1).map(|field| field.item).collect();
    assert!(items.iter().filter(|item| item.starts_with(['u', 'i'])).count() == 12, "only {items:?}");
}
