//! A small lexer: `cargo run --example lexer [FILE]`.

use std::process::ExitCode;

use regex_kiln::Lex;
use regex_kiln_examples::{input, say};

#[derive(Lex)]
#[regex(skip = r"\s+|#.*")]
enum Token<'a> {
    #[token("let")]
    #[token("if")]
    #[token("else")]
    #[token("while")]
    Keyword(&'a str),
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name(&'a str),
    #[regex(r"[0-9]+(?:\.[0-9]+)?(?!\w)")]
    Number(f64),
    #[regex(r#""((?:\\.|[^"\\\n])*)""#)]
    String(&'a str),
    #[regex(r"[<>=!]=|[-+*/<>=(){};,]")]
    Symbol(&'a str),
}

/// The line and the column of `offset`, both from 1.
fn position(text: &str, offset: usize) -> String {
    let before = &text[..offset];
    let line = before.rsplit('\n').next().unwrap_or(before);
    format!("line {}, column {}", 1 + before.matches('\n').count(), 1 + line.chars().count())
}

fn main() -> ExitCode {
    let text = input(include_str!("../samples/firing.txt"));
    for token in Token::lexer(&text) {
        match token {
            Ok(Token::Keyword(word)) => say!("keyword  {word}"),
            Ok(Token::Name(name)) => say!("name     {name}"),
            Ok(Token::Number(number)) => say!("number   {number}"),
            Ok(Token::String(content)) => say!("string   \"{content}\""),
            Ok(Token::Symbol(symbol)) => say!("symbol   {symbol}"),
            Err(error) => {
                eprintln!("{}: no token starts with {:?}", position(&text, error.span().start), &text[error.span()]);
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
