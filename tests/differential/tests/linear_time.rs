//! Going through all matches takes a number of steps that is linear in the text. Each text repeats a near miss.
//!
//! `RUSTFLAGS="--cfg kiln_steps" cargo test -p regex-kiln-differential --test linear_time` runs this.
#![cfg(kiln_steps)]

use regex_kiln::__private::STEPS;
use regex_kiln::{Regex, RegexSet, bytes, regex, regex_set};
use regex_kiln_differential::Compiled::{Bytes, Text};
use regex_kiln_differential::streams::streamed;
use regex_kiln_differential::{Case, Dialect, Limited};

static CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// An attempt that reads to the end, one that needs the NFA, and easy ones in which the NFA hands back.
const FAR_AND_NEAR: &str = concat!(
    "x yaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
    "-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa",
    "-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa",
    "-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa",
);

/// Long enough that the steps which code may take before it hands over no longer count.
const SHORT: usize = 12_000;

/// Up to so many steps for each byte count as the same. A search may go from its fast path to the Pike VM between the two lengths, while a
/// quadratic one takes thousands.
const CHEAP: usize = 40;

/// How many times the steps grow when the text is four times as long: 4 if linear, and 16 if quadratic.
fn growth(text: impl Fn(usize) -> String, search: impl Fn(&str)) -> f64 {
    let steps = |len| {
        let (text, before) = (text(len), STEPS.get());
        search(&text);
        ((STEPS.get() - before) as f64).max((CHEAP * text.len()) as f64)
    };
    steps(4 * SHORT) / steps(SHORT)
}

#[track_caller]
fn assert_linear(name: &str, unit: &str, search: impl Fn(&str)) {
    let growth = growth(|len| unit.repeat(len / unit.len()), search);
    assert!(growth < 6.0, "{name} on repeats of {unit:?}: four times the text takes {growth:.1} times the steps");
}

fn alone(regex: &Regex, unit: &str) {
    assert_linear(regex.as_str(), unit, |text| _ = (regex.find_iter(text).count(), regex.captures_iter(text).count()));
}

fn together(set: &RegexSet, unit: &str) {
    assert_linear(&format!("{set:?}"), unit, |text| _ = (set.matches(text), set.find_iter(text).count()));
}

/// In single bytes and in large chunks. Where a match is decided late, each may read the buffer again.
fn in_a_stream<P: bytes::Streaming>(regex: &bytes::Regex<P>, unit: &str) {
    for chunk in [1, 4096] {
        assert_linear(&format!("a stream of {regex}"), unit, |text| {
            let mut stream = regex.stream([0; 128]);
            for mut rest in text.as_bytes().chunks(chunk) {
                while let Err(full) = stream.feed(rest, |_, _| ()) {
                    stream.reset();
                    rest = &rest[full.taken..];
                }
            }
            stream.finish(|_, _| ());
        });
        assert_linear(&format!("pulling {regex}"), unit, |text| {
            let mut stream = regex.stream([0; 128]);
            text.as_bytes().chunks(chunk).for_each(|mut rest| while stream.pull(&mut rest).is_some() {});
        });
    }
}

macro_rules! alone_and_in_sets {
    ($($pattern:literal => $unit:expr,)*) => {$(
        alone(regex!($pattern), $unit);
        together(regex_set!([$pattern, "~"]), $unit);
        together(regex_set!(["~", $pattern], __engine = table), $unit);
    )*};
}

macro_rules! also_in_streams {
    ($($pattern:literal => $unit:expr,)*) => {$(
        alone_and_in_sets!($pattern => $unit,);
        in_a_stream(bytes::regex!($pattern, stream), $unit);
    )*};
}

#[test]
fn the_count_sees_a_quadratic_search() {
    let unguarded = regex!(r"a.*;|a", __engine = direct);
    assert!(growth(|len| "a".repeat(len / 10), |text| _ = unguarded.find_iter(text).count()) > 12.0);
}

#[test]
fn hard_patterns_with_automata() {
    also_in_streams! {
        r"<!--.*?-->|<" => "<!--",
        r"[A-Z].*;|[A-Z]" => "A",
        r"(\w+)(?: .*!)?" => "ab ",
        r"/\*(?s:.*?)\*/|/" => "/* ",
        r"(?:a|ab|b)*a[ab]{30}c|a" => "aab",
        r"\G(?:a.*;|a)" => "a",
        r"(a*)*b" => "a",
        r".*.*=.*;" => "x=",
        r"^(?:\w+\s?)*$x" => "ab ",
        r"(?:a|ab|b)*a[ab]{30}c" => "aab",
        r"[ab]*a[ab]{40}c" => "ab",
        r"a(?:\s*.+\s*){0,8}b|b(?:\s*.+\s*){0,8}!" => "a a a\n",
        r"a.{0,20}c[^!]*!" => "ac",
        r"x[^!]*!|y(?:a|aa)*b|z[ab]*a[ab]{30}c" => FAR_AND_NEAR,
        r"\s+$x" => " ",
        r"[a-z]+\d*y$" => "y1",
        r"\d[a-z]+ing!" => "ing",
        r"\w+@\w+\.com" => "a@",
        r"\w+ing\d|\w+ed\d" => "inged",
        r"aaaaaaaaaaaaaaaab" => "a",
        r"(\p{Lu}\p{Ll}*)+ x" => "Жук",
        r"<!--(?:(?!-->).)*-->" => "<!--",
        r"(?<=a)(?:\p{RGI_Emoji}|a)+!" => "a👍🏽",
        r"key\K(?:\w*;)?" => "key",
    }
}

#[test]
fn hard_patterns_with_atomic_groups_or_long_look_aheads() {
    alone_and_in_sets! {
        r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"# => r#"a,"b","#,
        r"(?=.*kiln)\w+" => "wet clay 7 ",
        r"\w(?!.*;)" => "ab ",
        r"(?>\w+ )+;|\w" => "ab ",
        r"\d+(?=(?:,\d+)*$)" => "12,",
        r"(?=(?:a(?=.*z)|b)*c)\w" => "ab",
    }
}

/// The pattern reads far from each offset and fails, and the second rule takes one character.
macro_rules! in_lexers {
    ($($pattern:literal => $unit:expr,)*) => {$({
        #[derive(regex_kiln::Lex)]
        enum Token {
            #[regex($pattern)]
            Far,
            #[regex("(?s).")]
            Near,
        }
        assert_linear(concat!("a lexer of ", $pattern), $unit, |text| _ = Token::lexer(text).count());
        together(regex_set!([$pattern, "(?s)."]), $unit);
    })*};
}

#[test]
fn lexers_with_a_rule_that_reads_far() {
    in_lexers! {
        r"a*b" => "a",
        r"\w+\d*;" => "a",
        r"a.*;|a" => "a",
        r"(?:a|ab)*c" => "aab",
        r"(?:ab)+c" => "ab",
        r#""(?:[^\\!]|\\.)*!"# => "\"a",
        r"/\*(?s:.*?)\*/" => "/* ",
        r"(?:a|ab|b)*a[ab]{30}c" => "aab",
        r"\w(?=.*;)" => "ab ",
        r"(?>\w+ )+;" => "ab ",
        r"\w+.*x$" => "x ",
        r".*^a" => "a",
        r"(\p{Lu}\p{Ll}*)+ x" => "Жук",
    }
}

#[test]
fn a_rule_that_tests_the_origin_is_not_searched_for_again() {
    let set = regex_set!([r"(?:\G|;)id=\d", r"\w+"]);
    assert!(growth(|len| "ab ".repeat(len / 3) + ";id=1", |text| _ = set.find_iter(text).count()) < 6.0);
}

#[test]
fn random_patterns_that_explain_calls_linear() {
    let mut checked = 0;
    for case in CASES {
        let sample = case.samples[0];
        let unit = &sample[..sample.char_indices().last().map_or(0, |(last, _)| last)];
        match case.variants[0].1 {
            _ if unit.is_empty() => continue,
            Text(regex) if regex.explain().contains("even for all matches") => alone(regex, unit),
            Bytes(regex) if regex.explain().contains("even for all matches") => {
                assert_linear(regex.as_str(), unit, |text| _ = regex.captures_iter(text.as_bytes()).count());
            }
            _ => continue,
        }
        checked += 1;
    }
    assert!(checked >= CASES.len() / 3, "only {checked} patterns were checked");
}
