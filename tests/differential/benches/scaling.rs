//! Whether ten times the text costs about ten times the time, to go through all matches of patterns that
//! `explain` calls linear: some known to be hard, and the random ones. Each text repeats a near miss.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use regex_kiln::{Regex, regex};
use regex_kiln_differential::Compiled::{self, Bytes, Text};
use regex_kiln_differential::streams::streamed;
use regex_kiln_differential::{Case, Dialect, Limited};

static CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// Each with a unit of text that defeats a backtracker, or the pattern's shortcut.
static HARD: [(&Regex, &str); 29] = [
    (regex!(r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#), r#"a,"b","#),
    (regex!(r"(?=.*kiln)\w+"), "wet clay 7 "),
    (regex!(r"<!--.*?-->|<"), "<!--"),
    (regex!(r"[A-Z].*;|[A-Z]"), "A"),
    (regex!(r"\w(?!.*;)"), "ab "),
    (regex!(r"(?>\w+ )+;|\w"), "ab "),
    (regex!(r"(\w+)(?: .*!)?"), "ab "),
    (regex!(r"/\*(?s:.*?)\*/|/"), "/* "),
    (regex!(r"(?:a|ab|b)*a[ab]{30}c|a"), "aab"),
    (regex!(r"\d+(?=(?:,\d+)*$)"), "12,"),
    (regex!(r"(?=(?:a(?=.*z)|b)*c)\w"), "ab"),
    (regex!(r"\G(?:a.*;|a)"), "a"),
    (regex!(r"(a*)*b"), "a"),
    (regex!(r".*.*=.*;"), "x="),
    (regex!(r"^(?:\w+\s?)*$x"), "ab "),
    (regex!(r"(?:a|ab|b)*a[ab]{30}c"), "aab"),
    (regex!(r"[ab]*a[ab]{40}c"), "ab"),
    (regex!(r"a(?:\s*.+\s*){0,8}b|b(?:\s*.+\s*){0,8}!"), "a a a\n"),
    (regex!(r"a.{0,20}c[^!]*!"), "ac"),
    (regex!(r"x[^!]*!|y(?:a|aa)*b|z[ab]*a[ab]{30}c"), FAR_AND_NEAR),
    (regex!(r"\s+$x"), " "),
    (regex!(r"[a-z]+\d*y$"), "y1"),
    (regex!(r"\d[a-z]+ing!"), "ing"),
    (regex!(r"\w+@\w+\.com"), "a@"),
    (regex!(r"\w+ing\d|\w+ed\d"), "inged"),
    (regex!(r"aaaaaaaaaaaaaaaab"), "a"),
    (regex!(r"(\p{Lu}\p{Ll}*)+ x"), "Жук"),
    (regex!(r"<!--(?:(?!-->).)*-->"), "<!--"),
    (regex!(r"(?<=a)(?:\p{RGI_Emoji}|a)+!"), "a👍🏽"),
];

/// An attempt that reads to the end, one that needs the NFA, and easy ones in which the NFA hands back.
const FAR_AND_NEAR: &str = concat!(
    "x yaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
    "-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa",
    "-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa",
    "-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa-yaa",
);

const SMALL: usize = 20_000;
/// Halfway between linear and quadratic.
const WORST_ALLOWED: f64 = 32.0;

/// Seconds to go through the matches, with and without groups, at best.
fn time(compiled: Compiled, unit: &str, len: usize, rounds: usize) -> f64 {
    let text = unit.repeat(len / unit.len());
    let once = |_| {
        let start = Instant::now();
        black_box(match compiled {
            Text(regex) => (regex.find_iter(&text).count(), regex.captures_iter(&text).count()),
            Bytes(regex) => (regex.find_iter(text.as_bytes()).count(), regex.captures_iter(text.as_bytes()).count()),
        });
        start.elapsed().as_secs_f64()
    };
    (0..rounds).map(once).fold(f64::MAX, f64::min)
}

/// How much longer ten times the text takes, unless the search ends too early to tell.
fn growth(compiled: Compiled, unit: &str) -> Option<f64> {
    let measure = |len, rounds| {
        let large = time(compiled, unit, 10 * len, rounds);
        (large > 20e-6).then(|| (large / time(compiled, unit, len, rounds), large))
    };
    // A short, quick look clears most. The others get a careful one, past where the code hands over.
    let (ratio, seconds) = measure(SMALL / 10, 1)?;
    let (len, rounds) = if seconds < 0.02 { (SMALL, 3) } else { (SMALL / 2, 1) };
    if ratio < 13.0 { Some(ratio) } else { measure(len, rounds).map(|(ratio, _)| ratio) }
}

fn main() -> ExitCode {
    let mut trials: Vec<(Compiled, String)> = HARD.iter().map(|&(regex, unit)| (Text(regex), unit.into())).collect();
    for case in CASES {
        for sample in case.samples {
            let ends = sample.char_indices().map(|(at, char)| at + char.len_utf8());
            let ends = ends.clone().take(2).chain(ends.rev().take(2));
            trials.extend(ends.map(|end| (case.variants[0].1, sample[..end].into())));
        }
    }
    let mut ratios = Vec::new();
    for (index, (compiled, unit)) in trials.iter().enumerate() {
        let (pattern, explanation) = match compiled {
            Text(regex) => (regex.as_str(), regex.explain()),
            Bytes(regex) => (regex.as_str(), regex.explain()),
        };
        let is_linear = explanation.contains("even for all matches");
        let Some(ratio) = is_linear.then(|| growth(*compiled, unit)).flatten() else { continue };
        if index < HARD.len() {
            println!("{ratio:6.1}  {pattern}");
        }
        ratios.push((ratio, pattern, unit));
    }
    ratios.sort_by(|a, b| b.0.total_cmp(&a.0));
    println!(
        "{} searches; ten times the text takes {:.1} times as long at the median",
        ratios.len(),
        ratios[ratios.len() / 2].0
    );
    for (ratio, pattern, unit) in ratios.iter().take(5) {
        println!("{ratio:6.1}  {pattern:?} on repeats of {unit:?}");
    }
    if ratios[0].0 < WORST_ALLOWED { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
