//! An NMEA sentence, with its eight groups.
#![no_std]
#![no_main]

use core::hint::black_box;

#[inline(never)]
fn group_bytes(line: &[u8]) -> Option<usize> {
    let sentence = regex_kiln::bytes::regex!(
        r"(?-u)^\$G[PN]GGA,(\d{6})(?:\.\d+)?,(\d{4}\.\d+),([NS]),(\d{5}\.\d+),([EW]),(\d),(\d{2}),[^*]*\*([0-9A-F]{2})$",
        optimize = size
    );
    Some(sentence.captures(line)?.iter().skip(1).flatten().map(|group| black_box(group.as_bytes()).len()).sum())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let line = black_box(&b"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47"[..]);
    firmware::exit(group_bytes(line) == Some(30) && group_bytes(black_box(b"$GPGGA,12")).is_none())
}
