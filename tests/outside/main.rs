//! A user's program. `run` builds it outside the checkout, with the crate renamed or re-exported as `kiln`.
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
    #[derive(kiln::FromRegex)]
    #[regex(r"(?<word>\w+)")]
    struct Word<'a> {
        word: &'a str,
    }
    assert_eq!(Word::from_regex(" hi").map(|found| found.word), Ok("hi"));
    assert_eq!(EMOJI.find("go 🇳🇴!").map(|found| found.as_str()), Some("🇳🇴"));
    assert_eq!(Price::from_regex("7 for $35").map(|price| price.dollars), Ok(35));
    assert_eq!(regex_match!("id 42", { r"(?<id>\d+)" => id, _ => "" }), "42");
    println!("ok");
}
