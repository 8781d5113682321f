//! Sorts lines by the first rule of a rules file that matches: `cargo run --example classify [FILE]`.

use regex_kiln::{RegexSet, regex_set};
use regex_kiln_examples::{input, say};

static RULES: &RegexSet = regex_set!(include_str!("../samples/rules.txt"));

fn main() {
    let text = input(include_str!("../samples/access.log"));
    // The last counts the lines that no rule matches.
    let mut counts = vec![0_usize; RULES.len() + 1];
    for line in text.lines() {
        counts[RULES.first(line).unwrap_or(RULES.len())] += 1;
    }
    for (count, rule) in counts.iter().zip(RULES.patterns().iter().chain(&["(none)"])) {
        say!("{count:>8}  {rule}");
    }
}
