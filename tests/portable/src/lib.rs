//! Every engine and macro, with `core` alone. `run` builds this for small targets.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings)]

use regex_kiln::{FromRegex, LimitedRegex, Regex, RegexSet, bytes, regex, regex_match, regex_set};

/// Direct code, a DFA, the NFA, a bounded backtracker, a trie and a vector filter.
pub static PATTERNS: [&Regex; 7] = [
    regex!(r"(?<=\$)\d+"),
    regex!(r"^(?:\w+\s?)*$"),
    regex!(r"(?:a|ab|b)*a[ab]{30}c"),
    regex!(r"(?i)(a|aa){1,9}\1b"),
    regex!(r"\p{RGI_Emoji}"),
    regex!(r"Wedgwood|Leach|Hamada"),
    regex!(r"(?u)\b(\w+) \1\b", optimize = size),
];

/// Raw bytes.
pub static FRAME: &bytes::Regex = bytes::regex!(r"(?-u)\x02([^\x03]*)\x03");

/// A backtracker on a fixed stack, with a step limit that does not fit in 32 bits.
pub static LIMITED: &LimitedRegex = regex!(r"(a|aa)+\1b", max_stack = 1024, max_steps = 10_000_000_000);

/// The same with no bound.
#[cfg(feature = "unbounded")]
pub static UNBOUNDED: &Regex = regex!(r"(a|aa)+\1b");

/// Its count does not fit in 16 bits.
#[cfg(feature = "large-count")]
pub static LARGE: &Regex = regex!("a{0,65540}");

/// A set, with rules as tables.
pub static SET: &RegexSet = regex_set!([r"kiln(\d+)", r"(?&two)x"], __engine = table, define(two = "a|b"));

/// A stream.
pub fn count(text: &[u8]) -> usize {
    let (mut stream, mut count) = (bytes::regex!(r"\w+(?=\r\n)", stream).stream([0; 32]), 0);
    stream.feed(text, |_, _| count += 1).map_or(0, |()| count)
}

/// The derive.
#[derive(FromRegex)]
#[regex(r"(?<name>\w+)=(?<value>\d+)")]
pub struct Setting<'a> {
    /// Borrowed.
    pub name: &'a str,
    /// Parsed.
    pub value: u16,
}

/// The match macro, and replacing without a heap.
pub fn answer(line: &str, out: &mut dyn core::fmt::Write) -> core::fmt::Result {
    regex_match!(line, {
        r"^ECHO (?<rest>.*)" => PATTERNS[0].replace_all_to(rest, "<$0>", &mut { out }),
        _ => out.write_str("ERROR"),
    })
}
