//! Sorts a modem's replies with a set of twenty rules.
#![no_std]
#![no_main]

use core::hint::black_box;

#[inline(never)]
fn sort(line: &[u8]) -> Option<usize> {
    let replies = regex_kiln::bytes::regex_set!(
        [
            r"^OK$",
            r"^ERROR$",
            r"^RING$",
            r"^BUSY$",
            r"^NO (?:CARRIER|ANSWER|DIALTONE)$",
            r"^CONNECT(?: [0-9]+)?$",
            r"^> $",
            r"^\+CM[ES] ERROR: ([0-9]+)",
            r"^\+CSQ: ([0-9]+),([0-9]+)",
            r"^\+CREG: ([0-2]),([0-5])",
            r"^\+CGATT: ([01])",
            r"^\+CPIN: (READY|SIM PIN|SIM PUK)",
            r#"(?-u)^\+COPS: [0-4],[0-2],"([^"]*)""#,
            r#"^\+CMTI: "(SM|ME)",([0-9]+)"#,
            r#"^\+CLIP: "(\+?[0-9]+)""#,
            r"^\+CBC: [0-2],([0-9]+),([0-9]+)",
            r"^\+CMGS: ([0-9]+)",
            r"^\+IPD,([0-9]+):",
            r"^SEND (?:OK|FAIL)$",
            r"POWER DOWN$",
        ],
        optimize = size
    );
    replies.first(line)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let wanted: [(&[u8], _); 6] = [
        (b"OK", Some(0)),
        (b"+CSQ: 17,99", Some(8)),
        (b"+COPS: 0,0,\"Kiln\"", Some(12)),
        (b"SEND OK", Some(18)),
        (b"NORMAL POWER DOWN", Some(19)),
        (b"+CSQ: ?", None),
    ];
    firmware::exit(black_box(&wanted).iter().all(|&(line, rule)| sort(line) == rule))
}
