//! A list, and types inside types, each beside the same parser in winnow and in plain code with `split`.

use regex_kiln::FromRegex;
use winnow::ascii::{dec_uint, digit1};
use winnow::combinator::{alt, preceded, repeat, separated, separated_pair, terminated};
use winnow::prelude::*;
use winnow::token::take_while;

use crate::{mix, race};

type Parsed<T> = Result<T, winnow::error::EmptyError>;

pub fn all() {
    list();
    nested();
}

/// A line of /proc/stat.
fn list() {
    #[derive(FromRegex)]
    #[regex(r"(?<name>[a-z]+[0-9]*)(?: (?<times>[0-9]+))+", whole)]
    struct Counters<'a> {
        name: &'a str,
        times: Vec<u64>,
    }
    fn sum(Counters { name, times }: Counters) -> u64 {
        times.iter().fold(name.len() as u64, |sum, &time| mix([sum, time]))
    }
    fn counters<'a>(input: &mut &'a str) -> Parsed<Counters<'a>> {
        let name = (take_while(1.., 'a'..='z'), take_while(0.., '0'..='9')).take();
        (name, repeat(1.., preceded(' ', dec_uint::<_, u64, _>)))
            .map(|(name, times)| Counters { name, times })
            .parse_next(input)
    }
    race(
        "list",
        |r| (0..4 + r.below(7)).fold(format!("cpu{}", r.below(64)), |line, _| format!("{line} {}", r.number(9))),
        |line| Counters::from_regex(line).ok().map(sum),
        &[
            ("winnow", |line| counters.parse(line).ok().map(sum)),
            ("split", |line| {
                let mut words = line.split(' ');
                let name = words.next().filter(|name| name.starts_with(|first: char| first.is_ascii_lowercase()))?;
                Some(sum(Counters { name, times: words.map(|word| word.parse().ok()).collect::<Option<_>>()? }))
            }),
        ],
    );
}

fn nested() {
    #[derive(FromRegex)]
    #[regex(r"Firing ([0-9]+): (.*)", whole)]
    struct Firing(u32, #[regex(split = "; ")] Vec<Shelf>);
    #[derive(FromRegex)]
    #[regex(r"(.*)", whole)]
    struct Shelf(#[regex(split = ", ")] Vec<Load>);
    #[derive(FromRegex)]
    #[regex(whole)]
    enum Load {
        #[regex("([0-9]+) mugs")]
        Mugs(u16),
        #[regex("([0-9]+) plates")]
        Plates(u16),
        #[regex("([0-9]+) bowls")]
        Bowls(u16),
    }
    fn sum(Firing(id, shelves): Firing) -> u64 {
        shelves.iter().flat_map(|shelf| &shelf.0).fold(id.into(), |sum, load| match *load {
            Load::Mugs(count) => mix([sum, count.into()]),
            Load::Plates(count) => mix([sum, 1, count.into()]),
            Load::Bowls(count) => mix([sum, 2, count.into()]),
        })
    }
    fn firing(input: &mut &str) -> Parsed<Firing> {
        let kind = alt((
            "mugs".value(Load::Mugs as fn(u16) -> Load),
            "plates".value(Load::Plates as _),
            "bowls".value(Load::Bowls as _),
        ));
        let load = separated_pair(dec_uint, ' ', kind).map(|(count, kind)| kind(count));
        let id = preceded("Firing ", terminated(digit1.parse_to(), ": "));
        (id, separated(1.., separated(1.., load, ", ").map(Shelf), "; "))
            .map(|(id, shelves)| Firing(id, shelves))
            .parse_next(input)
    }
    race(
        "nested",
        |r| {
            let (id, count) = (r.number(5), 1 + r.below(4));
            let mut shelf = |_| {
                let loads =
                    (0..1 + r.below(3)).map(|_| format!("{} {}", r.number(3), r.pick(&["mugs", "plates", "bowls"])));
                loads.collect::<Vec<_>>().join(", ")
            };
            format!("Firing {id}: {}", (0..count).map(&mut shelf).collect::<Vec<_>>().join("; "))
        },
        |line| Firing::from_regex(line).ok().map(sum),
        &[
            ("winnow", |line| firing.parse(line).ok().map(sum)),
            ("split", |line| {
                let load = |text: &str| match text.trim_start_matches(' ').split_once(' ')? {
                    (count, "mugs") => count.parse().ok().map(Load::Mugs),
                    (count, "plates") => count.parse().ok().map(Load::Plates),
                    (count, "bowls") => count.parse().ok().map(Load::Bowls),
                    _ => None,
                };
                let (id, shelves) = line.strip_prefix("Firing ")?.split_once(':')?;
                let shelves =
                    shelves.split(';').map(|shelf| shelf.split(',').map(load).collect::<Option<_>>().map(Shelf));
                Some(sum(Firing(id.parse().ok()?, shelves.collect::<Option<_>>()?)))
            }),
        ],
    );
}
