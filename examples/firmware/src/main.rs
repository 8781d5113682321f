//! Parses a GPS receiver's sentences and a modem's replies, with no allocator, and reports through
//! semihosting. It fails if an answer is wrong.
#![no_std]
#![no_main]

use core::fmt::{self, Write};
use core::hint::black_box;

use cortex_m_semihosting::hprintln;
use firmware::stack;
use regex_kiln::{FromRegex, LimitExceeded, regex, regex_match};

#[derive(FromRegex, Debug, PartialEq)]
#[regex(r"(?-u)^\$G[PN]GGA,(?<time>\d{6})(?:\.\d+)?,(?<latitude>\d{4}\.\d+),(?<north>[NS]),\d{5}\.\d+,[EW],\d,(?<satellites>\d{2}),[ -)+-~]*\*[0-9A-F]{2}$", optimize = size)]
struct Fix<'a> {
    time: u32,
    latitude: &'a str,
    north: char,
    satellites: u8,
}

#[derive(Debug, PartialEq)]
enum Reply<'a> {
    Ok,
    Signal(u8),
    Operator(&'a str),
    Unknown,
}

fn reply(line: &str) -> Reply<'_> {
    regex_match!(line, optimize = size, {
        r"^OK$" => Reply::Ok,
        // A look-behind.
        r"(?<=^\+CSQ: )(?<rssi>[0-9]+)," => rssi.parse().map_or(Reply::Unknown, Reply::Signal),
        // A backreference: the name ends with the quote that it began with.
        r#"^\+COPS: [0-9],[0-9],(["'])(?<name>.*?)\1"# => Reply::Operator(name),
        _ => Reply::Unknown,
    })
}

/// A string of fixed capacity.
struct Buffer {
    bytes: [u8; 32],
    len: usize,
}

impl Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.bytes.get_mut(self.len..self.len + text.len()).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.len += text.len();
        Ok(())
    }
}

fn hide_pin(command: &str) -> Result<Buffer, fmt::Error> {
    let mut out = Buffer { bytes: [0; 32], len: 0 };
    regex!(r"(CPIN=)[0-9]{4}", optimize = size).replace_all_to(command, "${1}****", &mut out)?;
    Ok(out)
}

/// This pattern's backtracking has no bound, so without a heap it needs `max_stack`.
fn repeats_a_field(line: &str) -> Result<bool, LimitExceeded> {
    regex!(r"^(?:([a-z]+),?)+,\1$", optimize = size, max_stack = 512).is_match(line)
}

/// Runs `parse` on `line`, and prints the answer and the most stack that it took.
fn check<'a, T: PartialEq + fmt::Debug>(line: &'a str, parse: fn(&'a str) -> T, wanted: T) -> bool {
    let (got, bytes) = stack::measure(|| black_box(parse)(black_box(line)));
    hprintln!("{} {:?} -> {:?} ({} B of stack)", if got == wanted { "ok  " } else { "FAIL" }, line, got, bytes);
    got == wanted
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let fix = Fix { time: 123_519, latitude: "4807.038", north: 'N', satellites: 8 };
    let results = [
        check(
            "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47",
            |line| Fix::from_regex(line).ok(),
            Some(fix),
        ),
        check("$GPGGA,123519,,,,,0,00,,,M,,M,,*6B", |line| Fix::from_regex(line).ok(), None),
        check("OK", reply, Reply::Ok),
        check("+CSQ: 17,99", reply, Reply::Signal(17)),
        check("+COPS: 0,0,\"Bob's Télécom\",7", reply, Reply::Operator("Bob's Télécom")),
        check("AT+CSQ: 17,99", reply, Reply::Unknown),
        check("AT+CPIN=1234", |line| hide_pin(line).map(|out| out.bytes[..out.len] == *b"AT+CPIN=****"), Ok(true)),
        check("AT+CPIN=1234;+CPIN=5678;+CPIN=9012", |line| hide_pin(line).is_err(), true),
        check("a,b,b", repeats_a_field, Ok(true)),
        check("a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t,t", repeats_a_field, Err(LimitExceeded)),
    ];
    hprintln!("{}", regex!(r"(?<=^\+CSQ: )(?<rssi>[0-9]+),", optimize = size).explain());
    firmware::exit(results.iter().all(|&passed| passed))
}
