//! The lexer of a small language with indentation, nested comments and strings: `cargo run --example language [FILE]`.

use std::collections::VecDeque;
use std::process::ExitCode;

use regex_kiln::callback::{FilterResult, Skip};
use regex_kiln::{Lex, LexError, Lexer};
use regex_kiln_examples::{input, say};

#[derive(Debug)]
enum Fault {
    Unexpected,
    UnclosedString,
    UnclosedComment,
    UnknownEscape,
    UnevenIndent,
}

impl From<LexError> for Fault {
    fn from(_: LexError) -> Fault {
        Fault::Unexpected
    }
}

#[derive(Default)]
struct State {
    line_ends: usize,
    /// The widths of the open blocks.
    indents: Vec<usize>,
    /// One line end can close several blocks, while a callback gives one token.
    closed: usize,
}

#[derive(Lex, Clone, Debug, PartialEq)]
#[regex(skip = " +", extras = State, error = Fault)]
enum Token<'a> {
    #[token("while", ignore(ascii_case))]
    While,
    #[regex(r"[a-zA-Z_]\w*")]
    Name(&'a str),
    #[regex("[0-9]+")]
    #[regex("0x([0-9a-f]+)", radix = 16)]
    Number(u32),
    #[token("\"", string)]
    Text(String),
    #[regex("[<>=]=?|[-+*/():]")]
    Symbol(&'a str),
    #[token("/*", comment)]
    #[regex(r"(?:\r?\n *)+", line_end)]
    Newline,
    #[regex(manual)]
    Indent,
    #[regex(manual)]
    Dedent,
}

fn string<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Result<String, Fault> {
    let (mut text, mut chars) = (String::new(), lexer.remainder().lines().next().unwrap_or("").chars());
    let mut next = || chars.next().inspect(|char| lexer.bump(char.len_utf8())).ok_or(Fault::UnclosedString);
    loop {
        text.push(match next()? {
            '"' => return Ok(text),
            '\\' => match next()? {
                'n' => '\n',
                own @ ('"' | '\\') => own,
                _ => return Err(Fault::UnknownEscape),
            },
            char => char,
        });
    }
}

fn comment<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Result<Skip, Fault> {
    let mut depth = 1;
    for mark in regex_kiln::regex!(r"/\*|\*/").find_iter(lexer.remainder()) {
        depth += if mark.as_str() == "/*" { 1 } else { -1 };
        if depth == 0 {
            lexer.bump(mark.end());
            lexer.extras.line_ends += lexer.slice().matches('\n').count();
            return Ok(Skip);
        }
    }
    Err(Fault::UnclosedComment)
}

fn line_end<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> FilterResult<Token<'a>, Fault> {
    let (text, state) = (lexer.slice(), &mut lexer.extras);
    let width = text.len() - text.trim_end_matches(' ').len();
    state.line_ends += text.matches('\n').count();
    state.closed = state.indents.iter().filter(|&&open| open > width).count();
    state.indents.truncate(state.indents.len() - state.closed);
    match state.indents.last().copied().unwrap_or(0) {
        open if open == width => FilterResult::Emit(Token::Newline),
        _ if state.closed > 0 => FilterResult::Error(Fault::UnevenIndent),
        _ => {
            state.indents.push(width);
            FilterResult::Emit(Token::Indent)
        }
    }
}

fn main() -> ExitCode {
    let text = input(include_str!("../samples/program.txt"));
    let (mut lexer, mut waiting) = (Token::lexer(&text), VecDeque::new());
    while let Some(token) = waiting.pop_front().map(Ok).or_else(|| lexer.next()) {
        waiting.extend(vec![Token::Dedent; std::mem::take(&mut lexer.extras.closed)]);
        let line = 1 + lexer.extras.line_ends;
        match token {
            Ok(token) => say!("{line}: {token:?}"),
            Err(fault) => {
                eprintln!("line {line}: {fault:?} at {:?}", lexer.slice());
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
