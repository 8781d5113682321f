//! Every engine against the references, on the patterns that `build.rs` made.
#![deny(warnings, clippy::pedantic)] // The expansions must be silent too.

use regex_kiln_differential::Compiled::{Bytes, Text};
use regex_kiln_differential::lexers::{LexerCase, offsets};
use regex_kiln_differential::sets::{Set, SetCase};

use regex_kiln_differential::{Case, Dialect, Limited, Tally, pull};

static CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

static VARIANTS: &[&str] = include!(concat!(env!("OUT_DIR"), "/variants.rs"));

static SETS: &[SetCase] = include!(concat!(env!("OUT_DIR"), "/sets.rs"));

#[allow(deprecated, clippy::unicode_not_nfc)] // Some rules can never win, and a token may be the Kelvin sign.
static LEXERS: &[LexerCase] = include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

#[test]
fn lexers_agree_with_their_rules() {
    let compared: usize = LEXERS.iter().zip(0..).map(|(lexer, seed)| lexer.check(seed).unwrap()).sum();
    assert!(compared >= 20 * CASES.len(), "only {compared} tokens were compared");
}

#[test]
fn sets_agree_with_their_rules() {
    let faults: Vec<String> = SETS.iter().zip(0..).filter_map(|(set, seed)| set.check(CASES, seed).err()).collect();
    assert!(faults.is_empty(), "{} sets disagree:\n{}", faults.len(), faults.join("\n"));
    assert!(SETS.iter().filter(|set| set.stream.is_some()).count() >= CASES.len() / 50, "too few sets ran as streams");
    let interpreted: usize = SETS.iter().map(SetCase::interpreted_rules).sum();
    assert!(interpreted >= CASES.len() / 15, "only {interpreted} rules ran as bytecode");
}

#[test]
fn all_engines_agree_with_the_references() {
    let mut tally = Tally::new();
    let faults: Vec<String> =
        CASES.iter().zip(0..).filter_map(|(case, seed)| case.check(seed, &mut tally).err()).collect();
    assert!(faults.is_empty(), "{} patterns disagree:\n{}", faults.len(), faults.join("\n"));
    println!("checked {} patterns, in {} comparisons with another engine", CASES.len(), tally.values().sum::<usize>());
    let checked = CASES.iter().filter(|case| case.check.is_some()).count();
    assert!(checked >= CASES.len() / 6, "only {checked} patterns were compared with `check`");
    let has_reference = |dialect: Dialect| dialect != Dialect::Perl || cfg!(feature = "pcre2");
    for dialect in CASES.iter().take(3).map(|case| case.dialect).filter(|&dialect| has_reference(dialect)) {
        for &variant in VARIANTS {
            let count = tally.get(&(dialect, variant)).copied().unwrap_or(0);
            assert!(count >= CASES.len() / 15, "{dialect:?} with {variant} was compared on only {count} texts");
        }
    }
}
