use regex_kiln::{FromRegex, regex, regex_match};

#[derive(FromRegex)]
#[regex(r"(?<name>\w+)=(?<value>\d+)?")]
struct Misspelt<'a> {
    nmae: &'a str,
}

#[derive(FromRegex)]
#[regex(r"(?<name>\w+)=(?<value>\d+)?")]
struct NotOptional {
    value: u8,
}

#[derive(FromRegex)]
#[regex(r"(?<value>\d+")]
struct BadPattern {
    value: u8,
}

#[derive(FromRegex)]
struct NoPattern {
    value: u8,
}

#[derive(FromRegex)]
#[regex("a")]
enum NotAStruct {}

fn main() {
    let _ = BadPattern::from_regex("1").map(|parsed| parsed.value);
    let _ = regex!(r"(?<year>\d+)").groups("1").unwrap().yaer;
    regex_match!("a", { "a" => 1 });
    regex_match!("a", { "(" => 1, _ => 2 });
    regex_match!("a", { _ => 1, "a" => 2 });
    regex_match!("a", { "a" => 1 "b" => 2, _ => 3 });
}
