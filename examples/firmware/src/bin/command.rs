//! Lexes the lines of a command shell.
#![no_std]
#![no_main]

use core::hint::black_box;

#[derive(regex_kiln::Lex, PartialEq)]
#[regex(bytes, optimize = size, skip = "[ \t\r\n]+")]
enum Token<'a> {
    #[token("get")]
    Get,
    #[token("set")]
    Set,
    #[token("=")]
    Equals,
    #[regex("[a-z][a-z0-9_]*")]
    Name(&'a [u8]),
    #[regex("-?[0-9]+")]
    Number(i16),
    #[regex(r#"(?-u)"([^"]*)""#)]
    Text(&'a [u8]),
}

#[inline(never)]
fn lexes_as(line: &[u8], wanted: &[Option<Token>]) -> bool {
    let mut lexer = Token::lexer(line);
    wanted.iter().all(|wanted| lexer.next().is_some_and(|token| token.ok() == *wanted)) && lexer.next().is_none()
}

#[cortex_m_rt::entry]
fn main() -> ! {
    use Token::*;
    let set = [Some(Set), Some(Name(b"setpoint")), Some(Equals), Some(Number(-40))];
    let get = [Some(Get), Some(Text(b"cone 6")), None, None];
    firmware::exit(
        lexes_as(black_box(b"set setpoint=-40\r\n"), &set) && lexes_as(black_box(b"get \"cone 6\" 99999 ?"), &get),
    )
}
