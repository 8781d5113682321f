//! How the text of a group becomes a field.

use regex_kiln::{FromRegex, Lex};

macro_rules! as_in_std {
    ($($type:ident),*) => {$({
        #[derive(FromRegex)]
        #[regex("(?s-u)^(.*)$", bytes, optimize = size)]
        struct Decimal($type);
        #[derive(FromRegex)]
        #[regex("(?s)^(.*)$", radix = 16)]
        struct Hex($type);

        let (min, max) = ($type::MIN.to_string(), $type::MAX.to_string());
        let next = |text: &str| format!("{}{}", &text[..text.len() - 1], text.as_bytes()[text.len() - 1] - b'0' + 1);
        let edges = [next(&min), next(&max), format!("+0{max}"), format!("{max}0"), format!("{:x}", $type::MAX), format!("1{:x}", $type::MAX), min, max];
        for text in ["", "+", "-", "-0", "+-1", "1_0", " 1", "1.", "٣", "fF", "-80", "g"].into_iter().chain(edges.iter().map(String::as_str)) {
            assert_eq!(Decimal::from_regex(text.as_bytes()).ok().map(|own| own.0), text.parse::<$type>().ok(), "{text}");
            assert_eq!(Hex::from_regex(text).ok().map(|own| own.0), $type::from_str_radix(text, 16).ok(), "{text}");
        }
    })*};
}

#[test]
fn integers_are_read_as_the_standard_library_reads_them() {
    as_in_std!(u8, i8, u16, i16, u32, i32, u64, i64, u128, i128, usize, isize);
}

#[test]
fn decimals_scale_and_drop_further_digits() {
    #[derive(FromRegex)]
    #[regex("^(.*)$")]
    struct Hundredths(#[regex(decimals = 2)] i16);

    let read = |text| Hundredths::from_regex(text).ok().map(|own| own.0);
    assert_eq!(
        ["1", "1.", ".5", "-0.059", "327.679", "-327.68"].map(read),
        [100, 100, 50, -5, 32767, -32768].map(Some)
    );
    assert_eq!(["", ".", "-.", "1.2.3", "1.234x", "327.68", "1e1"].map(read), [None; 7]);
}

#[test]
fn none_combines_with_the_others_and_a_bit_is_a_bool() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex("^([0-9A-F]*),(-|[01]),([01]),(true|false)$")]
    struct Row(#[regex(radix = 16, none = "")] Option<u8>, #[regex(none = "-")] Option<bool>, bool, bool);

    assert_eq!(Row::from_regex("10,1,0,true"), Ok(Row(Some(16), Some(true), false, true)));
    assert_eq!(Row::from_regex(",-,1,false"), Ok(Row(None, None, true, false)));
}

#[test]
fn an_alias_borrows_and_a_type_with_a_lifetime_is_still_parsed() {
    type Text<'a> = &'a str;
    #[derive(Debug, PartialEq)]
    struct Owned<'a>(std::borrow::Cow<'a, str>);
    impl std::str::FromStr for Owned<'_> {
        type Err = ();
        fn from_str(text: &str) -> Result<Self, ()> {
            Ok(Owned(text.to_owned().into()))
        }
    }
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(stream)]
    enum Reply<'a> {
        #[regex("([a-z]+)=([a-z]+);")]
        Value(Text<'a>, Owned<'a>),
    }
    let mut stream = Reply::stream([0; 16]);
    assert_eq!(stream.pull(&mut &b"a=b;"[..]).unwrap().unwrap().value(), Ok(Reply::Value("a", Owned("b".into()))));
}

#[test]
fn each_rule_of_a_variant_converts_in_its_own_way() {
    fn length<A, B>(text: &str) -> Result<u32, std::num::TryFromIntError> {
        (text.len() + size_of::<(A, B)>()).try_into()
    }
    #[derive(Lex, Debug, PartialEq)]
    #[regex(skip = " ")]
    enum Token {
        #[regex("[0-9]+")]
        #[regex("0x([0-9a-f]+)", radix = 16)]
        #[regex(r"\|+", parse = length::<(), u8>, linear)]
        Int(u32),
    }
    assert!(Token::lexer("10 0x10 ||").eq([10, 16, 3].map(|value| Ok(Token::Int(value)))));
}

#[test]
fn a_shared_name_in_a_loop_is_the_group_that_took_part_last() {
    let echo = regex_kiln::regex!(r"^(?:(?<n>x)|(?<n>y))+=\k<n>$");
    let name = |text| echo.captures(text).map(|found| found.name("n").unwrap().as_str());
    assert_eq!(["xy=y", "yx=x", "xy=x"].map(name), [Some("y"), Some("x"), None]);

    #[derive(FromRegex)]
    #[regex(r"^(?:(?<n>[0-9]*);|x(?<n>[0-9]*))+$", optimize = size, allow(partial_field))]
    struct Last<'a> {
        n: &'a str,
    }
    assert_eq!(["x7;", "7;x"].map(|text| Last::from_regex(text).unwrap().n), ["", ""]);
}

#[test]
fn a_prefix_or_an_exponent_is_read_where_the_group_spells_it() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(whole, deny(all))]
    enum Number {
        #[regex("h(-?0[xX][0-9a-f]+)", radix = 16)]
        Hexadecimal(i16),
        #[regex("b(0b[01]+)", radix = 2)]
        Binary(u8),
        #[regex(r"e(-?[0-9.]+(?:[eE]-?[0-9]+)?)", decimals = 2)]
        Hundredths(i32),
        #[regex("any(.*)", radix = 16)]
        Any(u8),
    }
    let texts = ["h-0x8000", "h0X8000", "b0b101", "e1.25E2", "e-15e-2", "e9e-99999999999", "e1e8", "any0x1"];
    let (hundredths, lowest) = (|value| Some(Number::Hundredths(value)), Some(Number::Hexadecimal(i16::MIN)));
    let wanted =
        [lowest, None, Some(Number::Binary(5)), hundredths(12_500), hundredths(-15), hundredths(0), None, None];
    assert_eq!(texts.map(|text| Number::from_regex(text).ok()), wanted);
}

#[test]
fn a_bool_is_known_under_any_name() {
    type Switch = bool;
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex("([01]),([01]),(true|false)")]
    struct Switches(Switch, core::primitive::bool, Switch);
    assert_eq!(Switches::from_regex("1,0,true"), Ok(Switches(true, false, true)));
}

#[deny(single_use_lifetimes)]
#[allow(dead_code)] // It only has to build.
mod a_stream_trips_no_lint {
    #[derive(regex_kiln::FromRegex)]
    #[regex("(?-u)>(.*)\n", stream)]
    struct Quoted<'a>(&'a [u8]);
}
