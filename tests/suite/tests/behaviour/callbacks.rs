//! Callbacks, extras, errors, priorities and case in lexers.

use std::marker::PhantomData;

use regex_kiln::callback::{Filter, FilterResult, Skip};
use regex_kiln::{Lex, LexError, Lexer, Tokens};

#[derive(Debug, PartialEq)]
enum Fault {
    Lexer(std::ops::Range<usize>),
    Own,
}

impl From<LexError> for Fault {
    fn from(error: LexError) -> Fault {
        Fault::Lexer(error.span())
    }
}

/// It has no `Default`.
#[derive(Clone)]
struct Count(usize);

fn to_bang<'a>(lexer: &mut Lexer<'a, Token<'a, '_>>) -> Option<&'a str> {
    lexer.bump(lexer.remainder().find('!')?);
    Some(lexer.slice())
}

#[derive(Lex, Debug, PartialEq)]
#[regex(extras = Count, error = Fault)]
enum Token<'a, 'arena> {
    #[token("a", |lexer| lexer.extras.0)]
    #[token("b", |_| "7".parse().ok())]
    #[token("c", |_| Err(Fault::Own))]
    #[token("d", |_| Filter::Skip)]
    #[token("e", callback = |_| FilterResult::<usize, Fault>::Emit(5), priority = 2)]
    Number(usize),
    #[token("f", |_| true)]
    #[token("g", |_| false)]
    #[token("h", |lexer| { lexer.extras.0 += 1; Skip })]
    #[token("i", |_| Ok::<_, Fault>(Skip))]
    #[token("j", |_| Token::Made(PhantomData))]
    #[token("k", |_| ())]
    Unit,
    #[regex("(l)", to_bang)]
    Rest { text: &'a str },
    #[regex(manual)]
    Made(PhantomData<&'arena ()>),
}

#[test]
fn each_kind_of_result() {
    use Token::*;
    let (text, rejected) = (String::from("habcdefgijklxy!l"), |at| Err(Fault::Lexer(at..at + 1)));
    let tokens: Vec<Result<Token<'_, 'static>, Fault>> = Token::lexer_with_extras(&text, Count(2)).collect();
    let numbers = [Ok(Number(3)), Ok(Number(7)), Err(Fault::Own), Ok(Number(5))];
    let others =
        [Ok(Unit), rejected(7), Ok(Made(PhantomData)), Ok(Unit), Ok(Rest { text: "lxy" }), rejected(14), rejected(15)];
    assert_eq!(tokens, numbers.into_iter().chain(others).collect::<Vec<_>>());
}

#[test]
fn extras_go_with_a_clone_and_a_morph() {
    #[derive(Lex, Debug, PartialEq)]
    #[regex(extras = Count)]
    enum Other {
        #[regex(".", |lexer| lexer.extras.0)]
        Seen(usize),
    }
    let mut lexer = Token::lexer_with_extras("hfz", Count(0));
    lexer.next();
    assert_eq!(lexer.clone().morph::<Other>().next(), Some(Ok(Other::Seen(1))));
}

#[derive(Lex, Debug, PartialEq)]
#[regex(skip = " |//.*")]
enum Plain {
    #[regex("///.*", priority = 1)]
    Doc,
    #[token("ask", ignore(ascii_case))]
    Ascii,
    #[token("sék", ignore(case))]
    Any,
    #[regex("[0-9]", |lexer| lexer.slice() != "0")]
    Digit,
}

#[test]
fn a_priority_beats_a_skip_rule_and_case_can_be_ignored() {
    use Plain::*;
    assert!(Plain::lexer("AsK ſÉ\u{212A} /// end").eq([Ok(Ascii), Ok(Any), Ok(Doc)]));
    assert!(Plain::lexer("aſk").all(|token| token.is_err()));
    let error = Plain::lexer("0").next().unwrap().unwrap_err();
    assert_eq!((error.field(), error.to_string().as_str()), (None, "the token at 0..1 is not valid"));
}

#[test]
fn generic_code_over_tokens_collects_clones_morphs_and_sends() {
    fn all<'h, T: Tokens<'h>, U: Tokens<'h, Text = T::Text>>(lexer: Lexer<'h, T>) -> Result<Vec<U>, LexError> {
        fn sent<S: Send>(value: S) -> S {
            value
        }
        sent(lexer.clone()).morph().collect()
    }
    assert_eq!(all::<_, Plain>(Plain::lexer("1")), Ok(vec![Plain::Digit]));
}

#[test]
fn flags_reach_every_rule() {
    #[derive(Lex, Debug, PartialEq)]
    #[regex(syntax = ecmascript, flags = "i")]
    enum Script {
        #[token("é+")]
        Word,
    }
    assert!(Script::lexer("É+").eq([Ok(Script::Word)]));
    assert!(regex_kiln::regex!("(?&k)iln", flags = "i", define(k = "k")).is_match("KILN"));
}

#[test]
fn an_error_in_bytes_ends_where_a_rule_matches_inside_its_character() {
    #[derive(Lex, Debug, PartialEq)]
    #[regex(bytes)]
    enum Frame {
        #[token(b"\xA9\x01")]
        Start,
    }
    let spans =
        |text: &[u8]| Frame::lexer(text).spanned().map(|(token, span)| (token.is_ok(), span)).collect::<Vec<_>>();
    assert_eq!(spans(b"\xC3\xA9\x01"), [(false, 0..1), (true, 1..3)]);
    assert_eq!(spans(b"\xC3\xA9\x02"), [(false, 0..2), (false, 2..3)]);
    for text in [&b"\xE0\x9F\x80"[..], b"\xED\xA0\x80", b"\xF0\x8F\x80\x80", b"\xF4\x90\x80\x80", b"\xE1\x80"] {
        assert_eq!(spans(text).len(), text.len(), "{text:?} is no character");
    }
}

#[test]
fn a_callback_may_replace_the_lexer_and_skip() {
    #[derive(Lex, Debug, PartialEq)]
    enum Token<'a> {
        #[regex("[a-z]+|[0-9]+")]
        Word(&'a str),
        #[token("#", |lexer| { *lexer = Token::lexer("7glaze"); regex_kiln::callback::Skip })]
        #[allow(dead_code)]
        Include,
    }
    assert!(Token::lexer("kiln#unread").eq(["kiln", "7", "glaze"].map(|word| Ok(Token::Word(word)))));
}
