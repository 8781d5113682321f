use regex_kiln::{FromRegex, Lex};

#[derive(Lex)]
enum WrongType {
    #[regex("[0-9]+", |lexer| lexer.slice())]
    Number(u8),
}

#[derive(Lex)]
enum Tie {
    #[regex("[a-f]+", priority = 2)]
    Hex,
    #[regex("[d-z]+")]
    Name,
}

#[derive(Lex)]
#[regex(extra = u8)]
enum UnknownOption {}

#[derive(Lex)]
enum TwoFields {
    #[token("a", |_| (1, 2))]
    Pair(u8, u8),
}

#[derive(FromRegex)]
#[regex("(a)(b)")]
struct Conversions(#[regex(none = "a")] u8, #[regex(radix = 37)] u8);

#[derive(FromRegex)]
#[regex("(?&day)", define(day = "(?<number>[0-9]+)"))]
struct InPiece {
    number: u8,
}

fn plain(_: &str) -> u8 {
    0
}

#[derive(FromRegex)]
#[regex("(.)")]
struct NoResult(#[regex(parse = plain)] u8);

fn main() {}
