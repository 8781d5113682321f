//! A user's program. `run` builds it outside the checkout, with the dependency renamed to `kiln`.
#![forbid(unsafe_code)]
#![deny(warnings)]

use kiln::{FromRegex, Regex, regex, regex_match};

static EMOJI: &Regex = regex!(r"\p{RGI_Emoji}");

#[derive(FromRegex)]
#[regex(r"(?<=\$)(?<dollars>\d+)")]
struct Price {
    dollars: u32,
}

fn main() {
    assert_eq!(EMOJI.find("go 🇳🇴!").map(|found| found.as_str()), Some("🇳🇴"));
    assert_eq!(Price::from_regex("7 for $35").map(|price| price.dollars), Ok(35));
    assert_eq!(regex_match!("id 42", { r"(?<id>\d+)" => id, _ => "" }), "42");
    println!("ok");
}
