//! Every engine against the references, on the patterns that `build.rs` made.
#![deny(warnings, clippy::pedantic)] // The expansions must be silent too.

use regex_kiln_differential::Compiled::{Bytes, Text};
use regex_kiln_differential::sets::{Set, SetCase};
use regex_kiln_differential::streams::streamed;
use regex_kiln_differential::{Case, Dialect, Limited};

static CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

static SETS: &[SetCase] = include!(concat!(env!("OUT_DIR"), "/sets.rs"));

#[test]
fn sets_agree_with_their_rules() {
    let faults: Vec<String> = SETS.iter().zip(0..).filter_map(|(set, seed)| set.check(CASES, seed).err()).collect();
    assert!(faults.is_empty(), "{} sets disagree:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn all_engines_agree_with_the_references() {
    let results: Vec<_> = CASES.iter().zip(0..).map(|(case, seed)| case.check(seed)).collect();
    let faults: Vec<&str> = results.iter().filter_map(|result| Some(result.as_ref().err()?.as_str())).collect();
    assert!(faults.is_empty(), "{} patterns disagree:\n{}", faults.len(), faults.join("\n"));
    println!(
        "checked {} patterns, {} against another engine",
        results.len(),
        results.iter().filter(|result| **result == Ok(true)).count()
    );
}
