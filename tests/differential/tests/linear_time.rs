//! Going through all matches takes a number of steps that is linear in the text. Each text repeats a near miss.
//!
//! `RUSTFLAGS="--cfg kiln_steps" cargo test -p regex-kiln-differential --test linear_time` runs this.
#![cfg(kiln_steps)]

use regex_kiln::__private::STEPS;
use regex_kiln::{Regex, RegexSet, bytes, regex, regex_set};
use regex_kiln_differential::Compiled::{Bytes, Text};
use regex_kiln_differential::streams::Run;
use regex_kiln_differential::{Case, Dialect};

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

/// How many times the steps grow when the text is four times as long: 4 if linear, and 16 if quadratic.
fn growth(text: impl Fn(usize) -> String, search: impl Fn(&str)) -> f64 {
    let steps = |len| {
        let (text, before) = (text(len), STEPS.get());
        search(&text);
        (STEPS.get() - before).max(1) as f64
    };
    steps(4 * SHORT) / steps(SHORT)
}

#[track_caller]
fn assert_linear(name: &str, unit: &str, search: impl Fn(&str)) {
    let growth = growth(|len| unit.repeat(len / unit.len()), search);
    assert!(growth < 6.0, "{name} on repeats of {unit:?}: four times the text takes {growth:.1} times the steps");
}

/// The patterns whose stream, with a small buffer, leaves its fast path for good somewhere between the usual two lengths.
const CHANGE_PATH_LATE: [&str; 2] = [r"[a-z]+\d*y$", r"\w+@\w+\.com"];

fn alone(regex: &Regex, unit: &str) {
    assert_linear(regex.as_str(), unit, |text| _ = (regex.find_iter(text).count(), regex.captures_iter(text).count()));
}

fn together(set: &RegexSet, unit: &str) {
    assert_linear(&format!("{set:?}"), unit, |text| _ = (set.matches(text), set.find_iter(text).count()));
}

/// With a buffer that holds the whole text, if `explain` promises linear time. It says whether it does.
fn in_a_large_buffer(name: &str, stream: &dyn Run, unit: &str) -> bool {
    let is_linear = stream.explain().contains("all bytes together take linear time");
    for chunk in [1, 512, usize::MAX].into_iter().filter(|_| is_linear) {
        assert_linear(&format!("a stream of {name} in chunks of {chunk}"), unit, |text| {
            stream.read(text.as_bytes(), chunk)
        });
    }
    is_linear
}

/// In single bytes and in large chunks. Where a match is decided late, each may read the buffer again, so that is small.
fn in_a_stream<P: bytes::Streaming>(regex: &bytes::Regex<P>, unit: &str) {
    in_a_large_buffer(regex.as_str(), regex, unit);
    // Both lengths have to be past the change. Quadratic growth would show there as well.
    let stretch = if CHANGE_PATH_LATE.contains(&regex.as_str()) { 4 } else { 1 };
    for chunk in [1, 4096] {
        assert_linear(&format!("a stream of {regex}"), unit, |text| {
            let mut stream = regex.stream([0; 128]);
            for mut rest in text.repeat(stretch).as_bytes().chunks(chunk) {
                while let Err(full) = stream.feed(rest, |_, _| ()) {
                    stream.reset();
                    rest = &rest[full.taken..];
                }
            }
            stream.finish(|_, _| ());
        });
        assert_linear(&format!("pulling {regex}"), unit, |text| {
            let mut stream = regex.stream([0; 128]);
            text.repeat(stretch)
                .as_bytes()
                .chunks(chunk)
                .for_each(|mut rest| while stream.pull(&mut rest).is_some() {});
        });
    }
}

macro_rules! alone_and_in_sets {
    ($($pattern:literal => $unit:expr,)*) => {$(
        alone(regex!($pattern), $unit);
        alone(regex!($pattern, optimize = size), $unit);
        together(regex_set!([$pattern, "~"], optimize = size), $unit);
        together(regex_set!([$pattern, "~"]), $unit);
        together(regex_set!(["~", $pattern], __engine = table), $unit);
    )*};
}

macro_rules! also_in_streams {
    ($($pattern:literal => $unit:expr,)*) => {$(
        alone_and_in_sets!($pattern => $unit,);
        in_a_stream(bytes::regex!($pattern, stream), $unit);
        in_a_stream(bytes::regex!($pattern, stream, optimize = size), $unit);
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
        r"<[^>\n]*>|\w+" => "<a ",
        r".*?\.(?:a|b.*)!$" => ".b",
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
        r"k(?>\S+;|!)?" => "kééééééééééééééé",
    }
}

/// The pattern reads far from each offset and fails, and the second rule takes one character.
macro_rules! in_lexers {
    ($($pattern:literal => $unit:expr,)*) => {$(
        in_lexers!(speed, $pattern, $unit);
        in_lexers!(size, $pattern, $unit);
        together(regex_set!([$pattern, "(?s)."]), $unit);
    )*};
    ($optimize:ident, $pattern:literal, $unit:expr) => {{
        #[derive(regex_kiln::Lex)]
        #[regex(optimize = $optimize)]
        enum Token {
            #[regex($pattern)]
            Far,
            #[regex("(?s).")]
            Near,
        }
        assert_linear(concat!("a lexer of ", $pattern), $unit, |text| _ = Token::lexer(text).count());
        // A clone does not copy the heap of the memoised backtracker, as the manual says.
        if regex!($pattern).explain().contains("class: regular") {
            assert_linear(concat!("clones of a lexer of ", $pattern), $unit, |text| {
                let mut lexer = Token::lexer(text);
                while lexer.next().is_some() {
                    lexer = lexer.clone();
                }
            });
        }
    }};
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
        r"a.*(?:;\w{100})+$" => "a",
        r"(\p{Lu}\p{Ll}*)+ x" => "Жук",
    }
}

#[test]
fn counts_on_both_sides_of_what_the_planner_models() {
    alone_and_in_sets! {
        r"^.{30,},[^;]*;\d" => ",",
        r"^.{300,},[^;]*;\d" => ",",
        r"^(.*?) u=([\w =]+) at (?:[0-9a-f]{1,4}:){1,7}(?:[a-z][a-z-]{0,62}\.){1,9}$" => " u=jürgen",
    }
    // Both texts have to be far longer than the count.
    for long in [regex!(r"^.{8192,},[^;]*;\d") as &Regex, regex!(r"^.{8192,},[^;]*;\d", optimize = size)] {
        assert!(growth(|len| ",".repeat(8192 + len), |text| _ = long.find_iter(text).count()) < 6.0);
    }
}

#[test]
fn a_long_walk_back_from_each_inner_literal() {
    alone_and_in_sets! {
        r"\(([^;)]+);end;" => "(a;end",
        r"\(([^)]+);end;\d" => "(a;end;",
    }
}

#[test]
fn a_set_of_many_rules_that_each_read_far() {
    together(regex_set!(["a(?:.*;)?", "b(?:.*;)?", "c(?:.*;)?", "d(?:.*;)?", "e(?:.*;)?", "f(?:.*;)?"]), "abcdef");
    together(regex_set!(["a(?:.*;)?", "b(?:.*;)?", "c(?:.*;)?", "d(?:.*;)?", "e(?:.*;)?"], optimize = size), "abcde");
}

#[test]
fn a_stream_whose_last_byte_decides_all_matches() {
    let (line, regex) = (|len| "<a ".repeat(len / 12) + "\n", bytes::regex!(r#"<[^>\n]*>|"[^"]*"|\w+"#, stream));
    let fed = growth(line, |text| _ = regex.stream([0; 64]).feed(text.as_bytes(), |_, _| ()));
    assert!(fed < 6.0, "one chunk through a small buffer grows {fed:.1} times");
}

#[test]
fn explain_owns_up_to_a_stream_that_reads_its_buffer_again() {
    let (line, regex) = (|len| "<a ".repeat(len / 12) + "\n", bytes::regex!(r"<[^>\n]*>|\w+", stream));
    let pulled = growth(line, |text| {
        let (mut stream, mut rest) = (regex.stream(vec![0; 65536]), text.as_bytes());
        while stream.pull(&mut rest).is_some() {}
    });
    assert!(pulled < 6.0 || regex.explain().contains("quadratic"), "a large buffer grows {pulled:.1} times");
}

#[test]
fn the_end_of_a_stream_of_a_set() {
    let set = bytes::regex_set!([r"(\w+)=(\w+);", r"OK\r\n"], stream, optimize = size);
    assert_linear("the end of a set's stream", "a", |text| {
        let mut stream = set.stream(vec![0; text.len() + 1]);
        stream.feed(text.as_bytes(), |_, _| ()).unwrap();
        stream.finish(|_, _| ());
    });
}

#[test]
fn nested_look_aheads_share_their_work() {
    let (nested, before) =
        (regex!(r"(?=.{0,9}(?=.{0,9}(?=.{0,9}(?=.{0,9}(?=.{0,9}(?=.{0,9}\d))))))a", linear), STEPS.get());
    assert!(!nested.is_match(&"a".repeat(100)));
    assert!(STEPS.get() - before < 1_000_000, "{} steps for 100 bytes", STEPS.get() - before);
}

#[test]
fn a_rule_that_tests_the_origin_is_not_searched_for_again() {
    let set = regex_set!([r"(?:\G|;)id=\d", r"\w+"]);
    assert!(growth(|len| "ab ".repeat(len / 3) + ";id=1", |text| _ = set.find_iter(text).count()) < 6.0);
}

#[test]
fn random_patterns_that_explain_calls_linear() {
    let (mut checked, mut streams) = (0, 0);
    for case in CASES {
        let sample = case.samples[0];
        let unit = &sample[..sample.char_indices().last().map_or(0, |(last, _)| last)];
        for &(variant, compiled) in case.variants.iter().filter(|(variant, _)| variant.starts_with("optimize")) {
            match compiled {
                _ if unit.is_empty() => continue,
                Text(regex) if regex.explain().contains("even for all matches") => alone(regex, unit),
                Bytes(regex) if regex.explain().contains("even for all matches") => {
                    assert_linear(regex.as_str(), unit, |text| _ = regex.captures_iter(text.as_bytes()).count());
                }
                _ => continue,
            }
            checked += usize::from(variant == "optimize = speed");
        }
        streams += usize::from(
            !unit.is_empty() && case.stream.is_some_and(|stream| in_a_large_buffer(case.reference, stream, unit)),
        );
    }
    assert!(
        checked >= CASES.len() / 3 && streams >= CASES.len() / 20,
        "only {checked} patterns and {streams} streams were checked"
    );
}

/// It has more states in its loop than a failure memo has room for, so a lexer with it is quadratic.
#[test]
fn explain_owns_up_to_a_very_large_count() {
    assert!(regex!(r"a.*(?:;\w{1100})+$").explain().contains("quadratic for all matches"));
}
