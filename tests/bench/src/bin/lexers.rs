//! Lexers beside logos, on generated text.

#[path = "../generate.rs"]
#[allow(dead_code)]
mod generate;

use std::hint::black_box;
use std::time::Instant;

use logos::Logos;
use regex_kiln::{Lex, RegexSet, regex_set};

/// Gives a sum over the tokens' numbers and ends.
type Way<'w> = &'w dyn Fn(&str) -> usize;

fn row(name: &str, kind: &str, derives: [Way; 2], set: &RegexSet) {
    let text = generate::text(kind, 0).unwrap_or_default();
    let by_offset = |text: &str| {
        let (mut at, mut sum) = (0, 0);
        while let Some((rule, found)) = set.match_at(text, at) {
            at = found.end();
            sum += if rule > 0 { rule - 1 + at } else { 0 };
        }
        sum
    };
    let iterated = |text: &str| {
        set.find_iter(text).filter(|(rule, _)| *rule > 0).map(|(rule, found)| rule - 1 + found.end()).sum()
    };
    let ways: [Way; 4] = [derives[0], derives[1], &by_offset, &iterated];
    assert_eq!(ways.map(|way| way(&text)), [ways[0](&text); 4], "{name}: the lexers disagree");
    let mut best = [f64::MAX; 4];
    for _ in 0..40 {
        for (way, best) in ways.iter().zip(&mut best) {
            let start = Instant::now();
            black_box(way(black_box(&text)));
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    let [_, derive, match_at, find_iter] = best.map(|time| best[0] / time);
    println!("{name:8} {:10.0} {derive:8.2} {match_at:8.2} {find_iter:9.2}", text.len() as f64 / best[0] / 1e6);
}

/// Races one lexer. Its rules are in an order in which the first that matches is also the longest.
macro_rules! race {
    ($name:literal, $kind:literal, skip = $skip:literal; $($variant:ident = $rule:literal $priority:literal,)*) => {{
        #[derive(Logos)]
        #[logos(skip($skip, priority = 99))]
        enum Theirs { $(#[regex($rule, priority = $priority, allow_greedy = true)] $variant,)* }
        #[derive(Lex)]
        #[regex(skip = $skip)]
        enum Ours { $(#[regex($rule)] $variant,)* }
        let theirs = |text: &str| Theirs::lexer(text).spanned().map(|(token, span)| token.unwrap() as usize + span.end).sum();
        let ours = |text: &str| Ours::lexer(text).spanned().map(|(token, span)| token.unwrap() as usize + span.end).sum();
        row($name, $kind, [&theirs, &ours], regex_set!([$skip, $($rule),*]));
    }};
}

fn main() {
    println!("         logos MB/s   derive match_at find_iter   (shares of logos's speed)");
    race! { "markup", "html", skip = r"[ \t\r\n]+";
        Comment = r"<!--[^>]*-->" 9,
        Close = r"</[a-z][a-z0-9]*>" 8,
        Open = r"<[a-z][a-z0-9]*" 7,
        Value = r#""[^"\n]*""# 6,
        Entity = r"&[a-z]+;" 5,
        Word = r"[A-Za-z0-9][A-Za-z0-9_-]*" 4,
        Other = r"[\s\S]" 1,
    }
    race! { "words", "prose", skip = r"\s+";
        Address = r"[a-z]+@[a-z]+\.[a-z]+" 9,
        Date = r"[0-9]{4}-[0-9]{2}-[0-9]{2}" 8,
        Number = r"\$?[0-9]+(?:\.[0-9]+)?" 7,
        Word = r"\p{L}+(?:'\p{L}+)?" 6,
        Other = r"[\s\S]" 1,
    }
}
