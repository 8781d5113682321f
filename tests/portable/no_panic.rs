//! Each kind of matching that docs/firmware.md promises to link no panic. `run` looks through the symbols of this image.
#![no_std]
#![no_main]

use core::hint::black_box;

use regex_kiln::{FromRegex, Lex, Parsable, bytes, regex, regex_match};

#[derive(FromRegex)]
#[regex(flags = "-u", bytes, whole, optimize = size)]
#[allow(dead_code)]
enum Line<'a> {
    #[regex("OK")]
    Done,
    #[regex(r"T=(-?\d+(?:\.\d*)?),(\d+|-),([0-9A-F]{2})")]
    Reading(#[regex(decimals = 2)] i32, #[regex(none = "-")] Option<u64>, #[regex(radix = 16)] u8),
    #[regex(r"L(?:,(\d{1,3}))*;(.*)")]
    Lists([Option<u8>; 4], #[regex(split = ":")] [Name<'a>; 2]),
    #[regex(r"(\w+)(\d)=(!)?")]
    Retried(&'a str, u8, #[regex(flag)] bool),
}

#[derive(FromRegex)]
#[regex("[a-z]+", bytes, whole, optimize = size)]
#[allow(dead_code)]
struct Name<'a>(&'a [u8]);

#[derive(FromRegex)]
#[regex(stream, flags = "m-u", optimize = size)]
#[allow(dead_code)]
enum Reply {
    #[regex(r"^OK\r\n")]
    Done,
    #[regex(r"^\+CSQ: (\d+)\r\n")]
    Signal(u8),
}

#[derive(Lex)]
#[regex(bytes, optimize = size, skip = r"(?-u) +|\([^)]*\)")]
#[allow(dead_code)]
enum Word {
    #[regex("G([0-9]+)")]
    General(u16),
    #[token("%")]
    Percent,
}

#[derive(Lex)]
#[regex(optimize = size, skip = " +")]
#[allow(dead_code)]
enum Command<'a> {
    #[token("set")]
    Set,
    #[regex("[a-z]+")]
    Name(&'a str),
    #[regex("[0-9]+")]
    Number(u16),
}

fn keep<T>(value: T) {
    black_box(value);
}

#[no_mangle]
extern "C" fn _start() {
    let (text, raw) = black_box(("", &b""[..]));
    keep((Line::from_regex(raw), Line::parse_whole(raw)));
    Word::lexer(raw).for_each(keep);
    Command::lexer(text).for_each(keep);

    keep(regex!(r"(?<=: )[0-9]+(?=€)", optimize = size).find(text));
    keep(regex!(r"^(?:[a-z]+ ?)*$", optimize = size).is_match(text));
    keep(regex!(r"(?u)\b(?<word>\w+) \1\b", optimize = size).groups(text));
    regex!(r"a[ab]*c|b", optimize = size).find_iter(text).for_each(keep);
    keep(regex_match!(text, optimize = size, { "^on (?<what>.+)" => what, "off$" => "", _ => text }));
    keep(bytes::regex_set!(["^OK$", "ERROR: [0-9]+"], optimize = size).first(raw));

    let mut lines = Reply::stream([0; 32]);
    let mut anywhere = bytes::regex!(r"(?-u)\$(\d+)(?:,\d+)?\*|\d{4}", stream, optimize = size).stream([0; 32]);
    while black_box(true) {
        keep(lines.pull(&mut black_box(raw)).map(|next| next.map(|found| found.value())));
        keep(anywhere.pull(&mut black_box(raw)).map(|next| next.map(|found| (found.start(), found.as_bytes()))));
    }
    keep((lines.pull_end().is_some(), anywhere.pull_end().is_some()));
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
