//! Whole texts, nested types, lists and `ParseError`.

use std::borrow::Cow;
use std::error::Error;
use std::net::{AddrParseError, Ipv4Addr};

use regex_kiln::{FromRegex, FromRegexError, Lex, Parsable, ParseError, regex, regex_match, regex_set};

#[derive(FromRegex, Debug, PartialEq)]
#[regex(r"(?<name>\w+) via (?:(?<hops>[^ ]+)(?: |$))+", from_str)]
struct Route {
    name: String,
    hops: Vec<Hop>,
}

#[derive(FromRegex, Debug, PartialEq)]
#[regex(whole)]
enum Hop {
    #[regex("local")]
    Local,
    #[regex(r"(?<host>[0-9.]+):(?<ports>.*)")]
    Remote {
        host: Ipv4Addr,
        #[regex(split = r"\+")]
        ports: Vec<u16>,
    },
}

fn message<T: for<'t> Parsable<'t> + std::fmt::Debug>(text: &str) -> String {
    T::parse_whole(text).unwrap_err().to_string()
}

#[test]
fn whole_is_an_anchor_at_each_end() {
    assert_eq!(all!("a|ab", "ab", whole), ["ab"]);
    assert!(!regex!("(?m)a$", whole).is_match("a\n") && regex!("(?x) a # note", whole).is_match("a"));
    assert_eq!(regex_set!(["a", "a+"], whole).first("aa"), Some(1));
    assert_eq!(regex_match!("aa", whole, { "a" => 1, "a+" => 2, _ => 0 }), 2);
    assert_eq!(regex!("a", whole).as_str(), "a");
}

#[test]
fn types_nest_and_an_error_has_the_path() {
    let remote = Hop::Remote { host: Ipv4Addr::LOCALHOST, ports: vec![80, 443] };
    assert_eq!(
        "web via local 127.0.0.1:80+443".parse(),
        Ok(Route { name: "web".into(), hops: vec![Hop::Local, remote] })
    );

    let text = "wéb via local 10.0.0.1:80+70000";
    let error = text.parse::<Route>().unwrap_err();
    assert_eq!(error.to_string(), "hops[1].ports[1]: `70000` at byte 27: number too large to fit in target type");
    assert_eq!((&text[error.span()], error.field()), ("70000", Some("ports")));
    assert_eq!(Route::from_regex(text), Err(FromRegexError::InvalidField { field: "hops" }));
    assert!("a via 1.2:3".parse::<Route>().unwrap_err().source().unwrap().is::<AddrParseError>());
    assert_eq!(message::<Route>("a via locus"), "hops[0]: `us` at byte 9: expected `al`");
    assert_eq!(message::<Route>("a via x"), "hops[0]: `x` at byte 6: expected a digit, `.` or `local`");
    assert_eq!(message::<Route>("a vi"), "it ends at byte 4: expected `a `");
    assert_eq!(error.clone(), error);
    assert_ne!(Err(error), "wéb via local 10.0.0.1:80+70001".parse::<Route>());
}

#[test]
fn a_type_with_its_own_from_str_keeps_it() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex("^([0-9])$")]
    struct Inner(u8);
    impl std::str::FromStr for Inner {
        type Err = ();
        fn from_str(text: &str) -> Result<Inner, ()> {
            Ok(Inner(text.len() as u8))
        }
    }
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex("<(.*)>")]
    struct Outer<T>(T);
    assert_eq!(Outer::from_regex("<7>"), Ok(Outer(Inner(1))));
    // Anchors alone give `Parsable`, but build nothing to place a mismatch.
    assert_eq!(Inner::parse_whole("7x").unwrap_err().span(), 0..2);
}

#[test]
fn nested_types_borrow_and_read_bytes() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(r"(?-u)([a-z]+)=(.*)", whole, bytes)]
    struct Pair<'a>(&'a str, &'a [u8]);
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(r"(?-u)\?(.*)", whole, bytes, optimize = size)]
    struct Query<'a>(#[regex(split = "&")] Vec<Pair<'a>>);
    assert_eq!(Query::parse_whole(b"?a=\xFF&b="), Ok(Query(vec![Pair("a", b"\xFF"), Pair("b", b"")])));
    assert_eq!(Query::parse_whole(b"?"), Ok(Query(vec![])));
    let error = Query::parse_whole(b"?a=&\xFF\x1B").unwrap_err();
    assert_eq!(error.to_string(), r"field 0[1]: `\xff\u{1b}` at byte 4: expected a lower-case letter");
}

#[test]
fn defaults_flags_and_texts() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(r"(?<is_hidden>\.)?(?<name>\w+)(?::(?<port>[0-9]+|-))? (?<note>.*)", whole)]
    struct Entry<'a> {
        #[regex(flag)]
        is_hidden: bool,
        name: Box<str>,
        #[regex(default = 40 + 40, none = "-")]
        port: u16,
        note: Cow<'a, str>,
        #[regex(default)]
        uses: u32,
    }
    let entry = |is_hidden, port| Ok(Entry { is_hidden, name: "a".into(), port, note: "n".into(), uses: 0 });
    assert_eq!([".a:1 n", "a n", "a:- n"].map(Entry::from_regex), [entry(true, 1), entry(false, 80), entry(false, 80)]);
    assert!(matches!(Entry::from_regex("a n").unwrap().note, Cow::Borrowed(_)));

    #[derive(FromRegex, Debug, PartialEq)]
    #[regex("[A-Z]{3}", from_str, expecting = "a currency {such} as \"EUR\"")]
    struct Currency(String);
    assert_eq!("EUR".parse(), Ok(Currency("EUR".into())));
    assert_eq!(message::<Currency>("Eur"), "`ur` at byte 1: expected a currency {such} as \"EUR\"");
}

#[test]
fn every_kind_of_list() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(r"(?:([0-9a-f]+)/([0-9]+|-)?;)*+(?:\[(.*)\])?", whole)]
    struct Lists(
        #[regex(radix = 16)] heapless::Vec<u8, 2>,
        #[regex(none = "-")] [Option<u8>; 3],
        #[regex(split = " *, *", parse = |text| text.parse::<u8>().map(|n| n + 1))] Option<[u8; 2]>,
    );
    let lists = |ids: &[u8], levels, last| Ok(Lists(heapless::Vec::from_slice(ids).unwrap(), levels, last));
    assert_eq!(Lists::parse_whole(""), lists(&[], [None; 3], None));
    assert_eq!(Lists::parse_whole("a/-;1f/7;[1 , 2]"), lists(&[10, 31], [None, Some(7), None], Some([2, 3])));
    assert_eq!(message::<Lists>("1/;2/;3/;"), "field 0: `1/;2/;3/;` at byte 0: expected at most 2 items, but found 3");
    assert_eq!(message::<Lists>("[1]"), "field 2: `1` at byte 1: expected 2 items, but found 1");
    assert_eq!(message::<Lists>("[1,]"), "field 2[1]: nothing at byte 3: cannot parse integer from empty string");
}

#[test]
fn a_first_item_may_stand_before_the_repeat() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(r"[$<all>=<[0..9]>+]+ % ', '", whole, syntax = raku)]
    struct Numbers {
        all: Vec<u8>,
    }
    assert_eq!(["1", "1, 2, 3"].map(|text| Numbers::parse_whole(text).unwrap().all), [vec![1], vec![1, 2, 3]]);
}

#[test]
fn lexers_and_streams_take_the_same_fields() {
    #[derive(Lex, Debug, PartialEq)]
    #[regex(skip = " ")]
    enum Token {
        #[regex(r"\[(?:([0-9]+),?)*\](!)?")]
        Row(Vec<u8>, #[regex(flag)] bool),
    }
    assert!(Token::lexer("[1,22]! []").eq([Ok(Token::Row(vec![1, 22], true)), Ok(Token::Row(vec![], false))]));

    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(r"(?-u)L(?:,(\d+))+\n", stream, optimize = size)]
    struct Levels([Option<u8>; 3]);
    let mut stream = Levels::stream([0; 16]);
    assert_eq!(stream.pull(&mut &b"?L,4,56\n"[..]).unwrap().unwrap().value(), Ok(Levels([Some(4), Some(56), None])));
}

/// In quadratic time this would not end.
#[test]
fn a_million_items_and_a_message_that_does_not_grow() {
    #[derive(FromRegex, Debug)]
    #[regex(r"(?:([^,;]+),?)+;(.*)", whole)]
    struct Long(Vec<u8>, #[regex(split = ",")] Vec<u8>);
    let items = "17,".repeat(999_999) + "4";
    let long = Long::parse_whole(&format!("{items};{items}")).unwrap();
    assert_eq!((long.0.len(), long.0 == long.1, long.1.last()), (1_000_000, true, Some(&4)));

    let errors: [ParseError; 3] =
        [format!("{items}{};", "9".repeat(100_000)), format!("1;{items},x"), format!(",{items}")]
            .map(|text| Long::parse_whole(&text).unwrap_err());
    assert!(errors[1].to_string().starts_with("field 1[1000000]: `x`"));
    assert!(errors.iter().all(|error| error.to_string().len() < 150 && format!("{error:?}").len() < 400), "{errors:?}");
}
