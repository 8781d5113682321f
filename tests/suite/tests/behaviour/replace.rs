use std::borrow::Cow;
use std::fmt;

use regex_kiln::{Captures, NoExpand, Regex, Replacer, regex};

static PAIR: &Regex = regex!(r"(?<key>\w+)=(\w+)?");

#[test]
fn templates_follow_the_regex_crate() {
    let expand = |template: &str| PAIR.replace("k=v", template).into_owned();
    let templates = ["$2$key", "${2}x", "$2x", "$$2", "$9|$no", "$", "${key", "$-é", "${}", "$0"];
    assert_eq!(templates.map(expand), ["vk", "vx", "", "$2", "|", "$", "${key", "$-é", "", "k=v"]);
}

#[test]
fn limits_and_borrowing() {
    assert_eq!(PAIR.replace_all("a=1 b= c=3", "$2"), "1  3");
    assert_eq!(PAIR.replacen("a=1 b=2 c=3", 2, "_"), "_ _ c=3");
    assert!(matches!(PAIR.replace_all("nothing", "x"), Cow::Borrowed("nothing")));
    assert_eq!(regex!("x*").replace_all("éxa", "-"), "-é-a-");
    assert_eq!(regex!("(x*)").replace_all("éxa", "[$1]"), "[]é[x]a[]");
}

#[test]
fn closures_and_own_replacers() {
    struct Count(usize);
    impl Replacer for Count {
        fn replace_append(&mut self, _: &Captures<'_>, dst: &mut String) {
            self.0 += 1;
            *dst += &self.0.to_string();
        }
    }
    let mut count = Count(0);
    assert_eq!(regex!("a*").replace_all("ab", count.by_ref()), "1b2");
    assert_eq!(count.0, 2);
    assert_eq!(regex!(r"(\w)\w*").replace_all("ab cd", |captures: &Captures| captures[1].to_uppercase()), "A C");
    assert_eq!(PAIR.replace("a=1", NoExpand("$2")), "$2");
    assert_eq!(PAIR.replace("a=1", String::from("$2")), "1");
}

#[test]
fn replace_all_to_stops_at_a_full_buffer() {
    struct Short(String);
    impl fmt::Write for Short {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text;
            if self.0.len() > 5 { Err(fmt::Error) } else { Ok(()) }
        }
    }
    let mut out = Short(String::new());
    assert_eq!(PAIR.replace_all_to("ab=1 c=", |captures: &Captures| captures["key"].len(), &mut out), Ok(()));
    assert_eq!(out.0, "2 1");
    assert_eq!(PAIR.replace_all_to("a=1 b=2 c=3", "$2$2", &mut out), Err(fmt::Error));
}

#[test]
fn the_macros_take_a_template_or_a_closure_of_the_groups() {
    use regex_kiln::{bytes, regex_replace, regex_replace_all};

    let text = String::from("a=1 B");
    assert_eq!(regex_replace_all!("(?<key>[a-z])(=.)?", text, concat!("$$", "${key}$2"), flags = "i"), "$a=1 $B");
    assert_eq!(regex_replace!("(.)(=.)?", &text, |_, key, value| value.unwrap_or(key)), "=1 B");
    assert!(matches!(regex_replace_all!("z", &text, ""), std::borrow::Cow::Borrowed(_)));
    assert_eq!(*bytes::regex_replace_all!("(.)=", text.as_bytes(), |_, key| key.repeat(2),), *b"aa1 B");
}

#[test]
fn try_replace_all_stops_at_the_first_error() {
    let mut calls = 0;
    let result = regex_kiln::regex!("[0-9]+").try_replace_all("1 999 2", |found| {
        calls += 1;
        found[0].parse::<u8>().map(|number| number.to_string())
    });
    assert!(result.is_err() && calls == 2);
}

#[test]
fn split_inclusive_is_as_in_the_standard_library() {
    for text in ["", ",", "a", "a,", ",a,,b"] {
        assert!(regex_kiln::regex!(",").split_inclusive(text).eq(text.split_inclusive(',')), "{text:?}");
    }
}
