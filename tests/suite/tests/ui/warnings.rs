#![deny(warnings)]
#![allow(dead_code)]
use regex_kiln::{FromRegex, regex, regex_match, regex_replace_all};

#[derive(FromRegex)]
#[regex(r"^-?(?<whole>[0-9a-f]+)$", deny(all), allow(partial_field))]
struct Number {
    whole: i32,
}

fn main() {
    regex!("^[A-z]+$");
    regex!("<|<=", deny(dead_branch));
    regex!("a$b", allow(never_match));
    regex_match!("", deny(dead_rule), { "^AT" => 1, r"^AT\+CSQ" => 2, _ => 0 });
    regex_match!("", check, { "a" => 1, _ => 0 });
    regex!(r"(a)\1", check);
    regex_replace_all!(r"(?<domain>\w+)", "", "at ${domian}");
    regex_replace_all!(r"(\w+)", "", "$1_x");
    regex_replace_all!(r"(\w+)", "", "$1", max_steps = 9);
}
