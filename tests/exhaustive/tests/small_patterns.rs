//! Every engine against the references, on the patterns that `build.rs` compiled.

use regex_kiln_exhaustive::{Case, Reference, check};

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

#[test]
fn all_engines_agree_with_the_references() {
    let report = check(CASES);
    let shown = &report.faults[..report.faults.len().min(40)];
    assert!(shown.is_empty(), "{} runs disagree:\n{}", report.faults.len(), shown.join("\n"));
    let comparisons: usize = report.comparisons.values().sum();
    println!(
        "checked {} patterns, {} against another engine, in {comparisons} comparisons",
        CASES.len(),
        report.referenced
    );
    assert!(!IS_SLICE || report.checked >= CASES.len() / 20, "`check` ran on only {} patterns", report.checked);
    // A range of numbered trees may well have none for some engine.
    for syntax in ["Default", "Ecmascript", "Raku"].into_iter().filter(|_| IS_SLICE) {
        for &engine in ENGINES {
            let count = report.comparisons.get(&(syntax, engine)).copied().unwrap_or(0);
            assert!(count >= CASES.len() / 16, "{syntax} on {engine} was compared on only {count} texts");
        }
    }
}
