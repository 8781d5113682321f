//! `odd_range` and `class_for_group`. The tree has only what a class holds, so they read how it was spelt.

use super::{Mistake, Warning};
use crate::charset::ByteSet;
use crate::collections::CollectVec;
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
        let (is_negated, inner) = (spelt[1..].starts_with(['^', '-']), inner.strip_prefix('^').unwrap_or(inner));
        let tokens = tokens(inner, ast.span.end - close.len() - inner.len(), dash);
        if let Some(meant) = meant(inner, &tokens).filter(|_| options.syntax != Syntax::Raku || inner.contains('|')) {
            warnings.push(Mistake::ClassForGroup.at(meant.error(ast.span, is_negated, options.syntax)));
        }
        let holes = ByteSet::range(b' ', b'~').low & if is_negated { set.ascii } else { !set.ascii };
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
    let (mut rest, mut ranges, mut singles, mut has_hyphen) = (tokens, Vec::new(), ByteSet::EMPTY, false);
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
                singles |= match low.as_bytes() {
                    br"\w" | br"\d" => ByteSet::WORD,
                    [byte] | [b'\\', byte] => ByteSet::one(*byte),
                    _ => ByteSet::EMPTY,
                };
                later
            }
        };
    }
    let is_in_code_order = ranges.len() >= 3 && ranges.is_sorted_by_key(|range| range.1);
    let warning = |&(span, low, high): &(Span, u8, u8)| {
        let others = ranges.iter().filter(|other| other.0 != span);
        let others = others.fold(singles, |all, other| all | ByteSet::range(other.1, other.2));
        // Standards list their characters by code, each once, as in `[!#-'*+\-/-9=?A-Z^-~]`.
        let is_by_code = !(low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric())
            && (others & ByteSet::range(low, high)).is_empty()
            && (has_hyphen || high == b'~' || is_in_code_order);
        let count = |kind: fn(&u8) -> bool| (low..=high).filter(kind).count();
        let kinds = [u8::is_ascii_digit, u8::is_ascii_uppercase, u8::is_ascii_lowercase]
            .map(count)
            .into_iter()
            .filter(|&count| count > 0)
            .count();
        let inner: Vec<u8> = (low..high).skip(1).filter(|&byte| byte != b'-').collect_vec();
        let is_rows = (low % 16 == 0 || low == b'!') && (high % 16 == 15 || high == b'~');
        let is_odd = match kinds {
            _ if is_rows || low < b'!' || PUNCTUATION.contains(&[low, high]) => false,
            // It holds the hyphen that was meant, so nothing shows that it is a range.
            0 => (low..high).contains(&b'-') && !inner.is_empty() && !has_hyphen,
            _ => !is_by_code && (kinds > 1 || !inner.iter().all(u8::is_ascii_alphanumeric)),
        };
        let (low, high) = (char::from(low), char::from(high));
        let is_meant =
            |byte: &u8| byte.is_ascii_alphanumeric() && low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric();
        let extra: String = inner.iter().filter(|byte| !is_meant(byte)).map(|&byte| char::from(byte)).collect();
        let error = Error::new(span, format!("this range also takes in the characters {extra}"));
        let error = match (low, high) {
            ('A', 'b'..='z') => {
                error.rewrite(span, format!("A{dash}{}a{dash}{high}", high.to_ascii_uppercase()), "for the letters")
            }
            _ if dash == "-" && !(low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric()) => {
                error.help("a hyphen between two characters makes a range: escape it if it is meant as itself")
            }
            _ => error.help("write a range for each kind of character"),
        };
        is_odd.then(|| Mistake::OddRange.at(error))
    };
    ranges.iter().filter_map(warning).collect_vec()
}

/// What a class is spelt as.
enum Meant<'t> {
    NamedClass(&'t str),
    Numbers,
    /// One word, or several with bars between them.
    Words(&'t str),
    /// Single characters with bars between them, less those.
    Members(String),
    /// Words and ranges, so that neither a group nor a class is sure to be right.
    Mixture,
}

impl Meant<'_> {
    fn error(self, span: Span, is_negated: bool, syntax: Syntax) -> Error {
        let error = Error::new(span, "a class matches one of the characters in it, whatever they spell");
        let caret = if is_negated { "^" } else { "" };
        match self {
            Meant::NamedClass(name) if syntax == Syntax::Default => error.rewrite(
                span,
                format!("[{caret}[{name}]]"),
                "with the named class inside another pair of brackets",
            ),
            Meant::NamedClass(_) => error.help("this syntax has no named classes, so list the characters"),
            Meant::Numbers => {
                error.help("a range is of characters, not of numbers: match the digits, and compare the number in Rust")
            }
            Meant::Words(_) if is_negated => {
                error.help("a negated class cannot rule out a word: that takes a negative look-ahead")
            }
            Meant::Words(words) if syntax != Syntax::Raku => error.rewrite(
                span,
                format!("(?:{words})"),
                if words.contains('|') { "for one of these words" } else { "for that text" },
            ),
            Meant::Members(members) if syntax != Syntax::Raku => {
                error.rewrite(span, format!("[{caret}{members}]"), "without the bars, or escape one if it is meant")
            }
            _ => error.help("a bar in a class is one of its characters: alternatives go in a group"),
        }
    }
}

fn meant<'t>(inner: &'t str, tokens: &[Token]) -> Option<Meant<'t>> {
    let name = inner.strip_prefix(':').and_then(|inner| inner.strip_suffix(':'));
    if name.is_some_and(|name| POSIX_NAMES.split(' ').any(|known| known == name)) {
        return Some(Meant::NamedClass(inner));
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
        return (is_pointless || repeats).then_some(Meant::Numbers);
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
    let words: Vec<&[Token]> = body.split(|token| token.1 == "|").collect_vec();
    let is_plain_word = body.len() > 1 && body.iter().all(|token| token.1.starts_with(char::is_alphanumeric));
    let text = if has_brackets { &inner[1..inner.len() - 1] } else { inner };
    let is_range = |word: &[Token]| matches!(word, [_] | [_, (_, "-"), _]);
    let is_text = |word: &[Token]| word.iter().all(|token| token.1.starts_with(char::is_alphanumeric));
    match () {
        _ if !words.iter().all(|word| is_word(word)) => None,
        _ if words.len() == 1 => (has_brackets && is_plain_word).then_some(Meant::Words(text)),
        _ if words.iter().all(|word| is_range(word)) => Some(Meant::Members(text.replace('|', ""))),
        _ if words.iter().all(|word| is_text(word)) => Some(Meant::Words(text)),
        _ => Some(Meant::Mixture),
    }
}
