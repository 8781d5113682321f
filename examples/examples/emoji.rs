//! Counts whole emoji, and prints the text without them: `cargo run --example emoji [FILE]`.

use std::collections::BTreeMap;

use regex_kiln::regex;
use regex_kiln_examples::{input, say};

fn main() {
    let text = input(include_str!("../samples/chat.txt"));
    // A flag, a keycap or a family with skin tones is one match.
    let emoji = regex!(r"\p{RGI_Emoji}");
    let mut counts = BTreeMap::new();
    for found in emoji.find_iter(&text) {
        *counts.entry(found.as_str()).or_insert(0) += 1;
    }
    for (emoji, count) in &counts {
        say!("{count:>4}  {emoji}  ({} code points)", emoji.chars().count());
    }
    say!("\n{}", emoji.replace_all(&text, "").trim_end());
}
