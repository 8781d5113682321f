//! Lists and errors, with a runtime that has no `alloc`.

use regex_kiln::{FromRegex, Parsable};

#[derive(FromRegex, Debug, PartialEq)]
#[regex(r"(?<ids>.*) at(?: (?<levels>[0-9]+))+", whole, optimize = size)]
struct Levels {
    #[regex(split = ",")]
    ids: heapless::Vec<Id, 2>,
    levels: [u8; 3],
}

#[derive(FromRegex, Debug, PartialEq)]
#[regex("#(?<number>[0-9]+)", whole, optimize = size)]
struct Id {
    number: u8,
}

#[test]
fn a_heapless_vec_and_an_array_are_filled() {
    let Levels { ids, levels } = Levels::parse_whole("#1,#2 at 3 4 5").unwrap();
    assert_eq!((&ids[..], levels), (&[Id { number: 1 }, Id { number: 2 }][..], [3, 4, 5]));
}

#[test]
fn an_error_keeps_the_span_and_the_innermost_field() {
    let fault = |text| Levels::parse_whole(text).map_err(|error| (error.span(), error.field())).err();
    assert_eq!(fault("#1,#256 at 3 4 5"), Some((4..7, Some("number"))));
    assert_eq!(fault("#1,#2,#3 at 3 4 5"), Some((0..8, Some("ids"))));
    assert_eq!(fault("#1 at 3 4"), Some((5..9, Some("levels"))));
    let message = Levels::parse_whole("#x at 1 2 3").unwrap_err().to_string();
    assert_eq!(message, "ids: at byte 1: the text does not fit the pattern");
}
