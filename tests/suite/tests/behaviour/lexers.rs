//! `#[derive(Lex)]`, and the other users of a selector.

use regex_kiln::{FromRegex, Lex, Lexer, regex_match};

fn hex(digits: &str) -> Result<u64, std::num::ParseIntError> {
    u64::from_str_radix(digits, 16)
}

#[derive(Lex, Debug, PartialEq)]
#[regex(skip = r"\s+", skip = "//.*")]
enum Token<'a> {
    #[token("let")]
    #[token("var")]
    Let,
    #[regex(r"[a-z]\w*")]
    Name(&'a str),
    #[regex(r"(?<from>\d+)\.\.(?<to>\d+)?")]
    Range { from: u8, to: Option<u8> },
    #[regex(r"0x([0-9a-f]+)")]
    Hex(#[regex(parse = hex)] u64),
    #[regex(r##"r(#*)"((?s:.*?))"\1"##)]
    Raw(&'a str, &'a str),
    #[regex(r"(?<=\.)\d+")]
    Index { number: usize },
    #[token(".")]
    Dot,
    #[token("<")]
    #[token("<<=")]
    Operator(&'a str),
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    Token::lexer(text).map(Result::unwrap).collect()
}

#[test]
fn the_longest_match_wins_and_then_a_token() {
    use Token::*;
    assert_eq!(
        tokens("let letter var le // let\n<<<="),
        [Let, Name("letter"), Let, Name("le"), Operator("<"), Operator("<<=")]
    );
}

#[test]
fn rules_have_groups_look_behind_lazy_repeats_and_backreferences() {
    use Token::*;
    assert_eq!(tokens("1..2 3.. 0xff"), [Range { from: 1, to: Some(2) }, Range { from: 3, to: None }, Hex(255)]);
    assert_eq!(tokens(r##"r#"a"b"# r"" r"##), [Raw("#", "a\"b"), Raw("", ""), Name("r")]);
    assert_eq!(tokens("t.10"), [Name("t"), Dot, Index { number: 10 }]);
}

#[test]
fn an_error_covers_a_character_or_a_token() {
    let all: Vec<_> =
        Token::lexer("é 1..300 a").map(|token| token.map_err(|error| (error.span(), error.field()))).collect();
    assert_eq!(all, [Err((0..2, None)), Err((3..9, Some("to"))), Ok(Token::Name("a"))]);
}

#[test]
fn a_lexer_can_be_cloned_and_ends_with_an_empty_span() {
    let mut lexer: Lexer<Token> = Token::lexer("a b ");
    lexer.next();
    assert_eq!((lexer.clone().next(), lexer.slice()), (Some(Ok(Token::Name("b"))), "a"));
    assert_eq!((lexer.by_ref().count(), lexer.span(), lexer.remainder()), (1, 4..4, ""));
}

#[test]
#[should_panic(expected = "inside a character")]
fn bump_keeps_to_characters() {
    Token::lexer("é").bump(1);
}

#[test]
fn bytes_generics_and_options() {
    #[derive(Lex, Debug, PartialEq)]
    #[regex(bytes, optimize = size, define(digit = "[0-9]"))]
    enum Frame<'a, N> {
        #[token(b"\xFF\0")]
        Start,
        #[regex(r"=\K(?&digit)+")]
        Number(N),
        #[regex(r"(?-u)<([^>]*)>")]
        Text(&'a str),
        #[regex("at", syntax = ecmascript, flags = "i")]
        Command(&'a [u8]),
    }
    let all: Vec<_> =
        Frame::lexer(b"\xFF\0=12<a><\xFF>\xFEaT").spanned().map(|(token, span)| (token.ok(), span)).collect();
    let wanted =
        [Some(Frame::Start), Some(Frame::Number(12)), Some(Frame::Text("a")), None, None, Some(Frame::Command(b"aT"))];
    assert!(all.into_iter().eq(wanted.into_iter().zip([0..2, 3..5, 5..8, 8..11, 11..12, 12..14])));
}

#[test]
fn many_anchored_arms_keep_their_order_and_guards() {
    let sort = |line: &str| {
        regex_match!(line, {
            r"^a$" => 0, r"^ab\b" => 1, r"^ac\b" => 2, "z" => 3,
            r"^b(?<n>\d)" if n != "0" => 4,
            #[cfg(any())] r"^b" => 5,
            r"^b0" | r"^c" => 6, r"^\w" => 7, r"^-" => 8,
            _ => 9,
        })
    };
    assert_eq!(["a", "ab", "ac z", "b1z", "b1", "b0", "c", "abc", "-", "+"].map(sort), [0, 1, 2, 3, 4, 6, 6, 7, 8, 9]);
}

#[test]
fn many_variants_keep_their_order() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[rustfmt::skip]
    enum Line {
        #[regex("^A$")] A, #[regex("^B$")] B, #[regex("^C$")] C, #[regex("^D$")] D, #[regex("!")] Loud,
        #[regex("^E")] E, #[regex("^F")] F, #[regex("^G")] G,
        #[regex("^#(.+)")] Colour(#[regex(parse = hex)] u64),
    }
    let lines = ["B", "E!", "Ex", "#10", "Bx"].map(|line| Line::from_regex(line).ok());
    assert_eq!(lines, [Some(Line::B), Some(Line::Loud), Some(Line::E), Some(Line::Colour(16)), None]);
    assert_eq!(Line::from_regex("#x").unwrap_err().field(), Some("0"));
}

#[test]
fn a_byte_string_is_a_rule_of_bytes() {
    #[derive(Lex, Debug, PartialEq)]
    #[regex(bytes)]
    enum Token {
        #[regex(b"\xFE+")]
        Fill,
        #[regex(b"'[^']'")]
        Byte,
    }
    assert!(Token::lexer(b"\xFE\xFE'\xC3'").eq([Ok(Token::Fill), Ok(Token::Byte)]));
}
