use regex_kiln::{FromRegex, FromRegexError};

#[derive(FromRegex, Debug, PartialEq)]
#[regex(r"^(?<type>\w+)=(?<value>\S+)(?: (?<unit>\pL+))?(?: #(?<count>\d+))?(?<ignored>!)?$")]
struct Reading<'a> {
    r#type: &'a str,
    value: f32,
    unit: Option<&'a str>,
    count: std::option::Option<u8>,
}

#[test]
fn fields_borrow_or_parse() {
    assert_eq!(
        Reading::from_regex("t=1.5 C #3"),
        Ok(Reading { r#type: "t", value: 1.5, unit: Some("C"), count: Some(3) })
    );
    assert_eq!(Reading::from_regex("t=2"), Ok(Reading { r#type: "t", value: 2.0, unit: None, count: None }));
}

#[test]
fn the_error_names_the_field() {
    assert_eq!(Reading::from_regex("t"), Err(FromRegexError::NoMatch));
    assert_eq!(Reading::from_regex("t=warm"), Err(FromRegexError::InvalidField { field: "value" }));
    assert_eq!(Reading::from_regex("t=1 #300").unwrap_err().to_string(), "the text for field `count` does not parse");
}

#[test]
fn generics_options_and_owned_text() {
    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(concat!(r"(?<text>\w+)", r"=(?<found>\d+)"), linear, optimize = size, allow(implicit_unicode), crate = ::regex_kiln)]
    struct Setting<T: Copy> {
        text: String,
        found: Option<T>,
    }
    let setting = Setting::<u8>::from_regex(&String::from("a=1"));
    assert_eq!(setting, Ok(Setting { text: "a".into(), found: Some(1) }));

    #[derive(FromRegex, Debug, PartialEq)]
    #[regex(r"^(?<a>a|aa)+\1b", max_steps = 100, allow(partial_field))]
    struct Risky<'a> {
        a: &'a str,
    }
    assert_eq!(Risky::from_regex(&"a".repeat(50)), Err(FromRegexError::LimitExceeded));
}
