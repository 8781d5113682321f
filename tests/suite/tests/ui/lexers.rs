#![deny(deprecated)]

use regex_kiln::Lex;

#[derive(Lex)]
#[regex(skip = r"\s*")]
enum BadRules {
    #[regex("(a")]
    Unclosed,
    #[token("")]
    Empty,
}

#[derive(Lex)]
enum BadAttributes {
    NoRule,
    #[token(a)]
    Callback,
    #[regex("b", priority = high, max_depth = 3)]
    Priority,
    #[regex("c", skip = " ")]
    Skip,
    #[token(b"d")]
    Bytes,
}

#[derive(Lex)]
enum BadFields<'a> {
    #[regex(r"(\d)(\d)")]
    TooFew(u8),
    #[regex("a(b)?")]
    NotOptional(&'a str),
    #[regex("c")]
    NotParse(#[regex(with = parse)] u8),
}

#[derive(Lex)]
#[regex(max_steps = 100)]
enum Limited {
    #[regex(r"(a+)\1")]
    Twice,
}

#[derive(Lex)]
enum Beaten {
    #[regex(r"\w+")]
    Name,
    #[regex("if|else")]
    Keyword,
    #[regex(r"[0-9]+")]
    Number,
    #[regex(r"[0-9]+\.")]
    Ordinal,
}

#[derive(Lex)]
struct NoEnum;

fn main() {
    let _ = BadRules::lexer("").count();
}
