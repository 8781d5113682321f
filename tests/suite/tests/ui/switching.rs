#![deny(deprecated)]
use regex_kiln::{Captures, lazy, regex_replace_all};

fn by_value(_: Captures) {}

fn main() {
    let template = "b";
    regex_replace_all!("a", "a", template);
    lazy::regex!("a"g);
    lazy::regex_is_match!("a{2}+", "a");
    lazy::regex_find!("a");
}
