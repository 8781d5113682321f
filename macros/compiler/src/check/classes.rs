//! `odd_range` and `class_for_group`. The tree has only what a class holds, so they read how it was spelt.

use super::{Mistake, Warning};
use crate::charset::ByteSet;
use crate::error::{Error, Span};
use crate::options::{Options, Syntax};
use crate::syntax::ast::{Ast, Kind};

/// A class that lacks no more than so many printable characters is meant to be all but those.
const FEW_HOLES: u32 = 12;
/// The runs of punctuation between the digits and the letters.
const PUNCTUATION: [[u8; 2]; 5] = [*b" /", *b"!/", *b":@", *b"[`", *b"{~"];
const POSIX_NAMES: &str = "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";

/// A character or an escape, and its offset.
type Token<'t> = (usize, &'t str);

pub fn check(root: &Ast, text: &str, options: &Options, warnings: &mut Vec<Warning>) {
    let (open, close, dash) = if options.syntax == Syntax::Raku { ('<', "]>", "..") } else { ('[', "]", "-") };
    root.walk(&mut |ast| {
        let (Kind::Set(set), Some(spelt)) = (&ast.kind, text.get(ast.span.start..ast.span.end)) else { return };
        let Some((_, inner)) =
            spelt.strip_suffix(close).and_then(|own| own.split_once('[')).filter(|_| spelt.starts_with(open))
        else {
            return;
        };
        let inner = inner.strip_prefix('^').unwrap_or(inner);
        let tokens = tokens(inner, ast.span.end - close.len() - inner.len(), dash);
        if let Some(help) =
            meant_as_group(inner, &tokens).filter(|_| options.syntax != Syntax::Raku || inner.contains('|'))
        {
            let error = Error::new(ast.span, "a class matches one of the characters in it, whatever they spell");
            warnings.push(Mistake::ClassForGroup.at(error.help(help)));
        }
        let holes =
            ByteSet::range(b' ', b'~').low & if spelt[1..].starts_with(['^', '-']) { set.ascii } else { !set.ascii };
        if holes.count_ones() > FEW_HOLES && !inner.contains(r"\Q") {
            warnings.extend(odd_ranges(&tokens, dash));
        }
    });
}

fn tokens<'t>(mut inner: &'t str, mut at: usize, dash: &str) -> Vec<Token<'t>> {
    let mut tokens = Vec::new();
    while let Some(first) = inner.chars().next() {
        let digits = |most: usize| inner[2..].bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
        let len = match inner.as_bytes() {
            [b'\\', b'p' | b'P' | b'x' | b'u' | b'U' | b'q', b'{', ..] => {
                inner.find('}').map_or(inner.len(), |end| end + 1)
            }
            [b'\\', b'x', ..] => 2 + digits(2),
            [b'\\', b'u', ..] => 2 + digits(4),
            [b'\\', b'U', ..] => 2 + digits(8),
            [b'\\', b'0'..=b'7', ..] => 2 + digits(2),
            [b'\\', b'p' | b'P' | b'c', b'A'..=b'z', ..] => 3,
            [b'\\', _, ..] => 1 + inner[1..].chars().next().map_or(0, char::len_utf8),
            _ if inner.starts_with(dash) => dash.len(),
            _ => first.len_utf8(),
        };
        // White space stands for nothing in Raku.
        tokens.extend((dash == "-" || !first.is_whitespace()).then(|| (at, &inner[..len])));
        (inner, at) = (&inner[len..], at + len);
    }
    tokens
}

fn odd_ranges(tokens: &[Token], dash: &str) -> Vec<Warning> {
    let (mut rest, mut ranges, mut has_hyphen) = (tokens, Vec::new(), false);
    while let [(start, low), later @ ..] = rest {
        rest = match later {
            [(_, between), (last, high), later @ ..]
                if *between == dash && ![low, high].iter().any(|end| ["-", "[", "]"].contains(end)) =>
            {
                ranges.extend(if let ([low], [high]) = (low.as_bytes(), high.as_bytes()) {
                    Some((Span { start: *start, end: last + 1 }, *low, *high))
                } else {
                    None
                });
                later
            }
            _ => {
                has_hyphen |= ["-", r"\-"].contains(low);
                later
            }
        };
    }
    let warning = |(span, low, high): (Span, u8, u8)| {
        let count = |kind: fn(&u8) -> bool| (low..=high).filter(kind).count();
        let kinds = [u8::is_ascii_digit, u8::is_ascii_uppercase, u8::is_ascii_lowercase]
            .map(count)
            .into_iter()
            .filter(|&count| count > 0)
            .count();
        let inner: Vec<u8> = (low..high).skip(1).filter(|&byte| byte != b'-').collect();
        let is_rows = (low % 16 == 0 || low == b'!') && (high % 16 == 15 || high == b'~');
        let is_odd = match kinds {
            _ if is_rows || low < b'!' || PUNCTUATION.contains(&[low, high]) => false,
            // It holds the hyphen that was meant, so nothing shows that it is a range.
            0 => (low..high).contains(&b'-') && !inner.is_empty() && !has_hyphen,
            _ => kinds > 1 || !inner.iter().all(u8::is_ascii_alphanumeric),
        };
        let (low, high) = (char::from(low), char::from(high));
        let help = match (low, high) {
            ('A'..='Z', 'a'..='z') => format!("write `{low}{dash}Za{dash}{high}` for the letters"),
            _ if dash == "-" => {
                format!(r"write `{low}\-{high}` for these three characters, or escape an end to keep the range")
            }
            _ => "write a range for each kind of character".into(),
        };
        let is_meant =
            |byte: &u8| byte.is_ascii_alphanumeric() && low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric();
        let extra: String = inner.iter().filter(|byte| !is_meant(byte)).map(|&byte| char::from(byte)).collect();
        is_odd.then(|| {
            Mistake::OddRange
                .at(Error::new(span, format!("this range also takes in the characters {extra}")).help(help))
        })
    };
    ranges.into_iter().filter_map(warning).collect()
}

/// The help for a class that is spelt as something else.
fn meant_as_group(inner: &str, tokens: &[Token]) -> Option<String> {
    let name = inner.strip_prefix(':').and_then(|inner| inner.strip_suffix(':'));
    if name.is_some_and(|name| POSIX_NAMES.split(' ').any(|known| known == name)) {
        return Some(format!("a named class goes inside another pair of brackets: `[[{inner}]]`"));
    }
    if let Some((low, high)) =
        inner.split_once('-').filter(|(low, high)| [low, high].iter().all(|end| end.parse::<u32>().is_ok()))
    {
        // `[0-35]` is fine. What gives away `[0-255]` and `[1-12]` is a digit that adds nothing.
        let (range, mut others) =
            (low.chars().last()?..=high.chars().next()?, [&low[..low.len() - 1], &high[1..]].concat());
        let is_pointless = !others.is_empty() && range.start() == range.end();
        let repeats = std::iter::from_fn(|| others.pop().map(|digit| range.contains(&digit) || others.contains(digit)))
            .any(|repeats| repeats);
        return (is_pointless || repeats).then(|| {
            "a range is of characters, not of numbers: match the digits, and compare the number in Rust".into()
        });
    }
    let (body, has_brackets) = match tokens {
        [(_, "("), body @ .., (_, ")")] => (body, true),
        _ => (tokens, false),
    };
    let is_word = |word: &[Token]| {
        let is_inner_dash = |index: usize| word[index].1 == "-" && index > 0 && index + 1 < word.len();
        !word.is_empty()
            && (0..word.len()).all(|index| {
                word[index].1.trim_start_matches('\\').starts_with(char::is_alphanumeric) || is_inner_dash(index)
            })
    };
    let words: Vec<&[Token]> = body.split(|token| token.1 == "|").collect();
    let is_plain_word = body.len() > 1 && body.iter().all(|token| token.1.starts_with(char::is_alphanumeric));
    match () {
        _ if !words.iter().all(|word| is_word(word)) => None,
        _ if words.len() == 1 => (has_brackets && is_plain_word).then(|| {
            format!(
                "write `(?:{0})` for that text, or `(?!{0}).` for a character where it does not start",
                &inner[1..inner.len() - 1]
            )
        }),
        _ if words
            .iter()
            .any(|word| word.len() > 1 && word.iter().all(|token| token.1.starts_with(char::is_alphabetic))) =>
        {
            Some(format!("write `(?:{})` for one of these words", inner.trim_matches(['(', ')'])))
        }
        _ => Some(format!(
            "this one also has `|`: write `{}` in it, or `\\|` if the bar is meant",
            inner.replace('|', "")
        )),
    }
}
