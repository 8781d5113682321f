//! Finds amounts of money with a look-behind: `cargo run --example prices [FILE]`.

use regex_kiln::regex;
use regex_kiln_examples::{input, say};

fn main() {
    let text = input(include_str!("../samples/order.txt"));
    // The currency has to be there, but is not part of the match.
    let amount = regex!(r"(?<=[$€£]|USD |EUR |GBP )\d+(?:[.,]\d+)*");
    for (number, line) in (1..).zip(text.lines()) {
        for found in amount.find_iter(line) {
            say!("{number:>4}: {:<10} {}", found.as_str(), line.trim());
        }
    }
}
