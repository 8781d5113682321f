//! The NMEA sentence again, with `captures` called from `main` and its result kept whole.
#![no_std]
#![no_main]

use core::hint::black_box;

#[cortex_m_rt::entry]
fn main() -> ! {
    let sentence = regex_kiln::bytes::regex!(
        r"(?-u)^\$G[PN]GGA,(\d{6})(?:\.\d+)?,(\d{4}\.\d+),([NS]),(\d{5}\.\d+),([EW]),(\d),(\d{2}),[^*]*\*([0-9A-F]{2})$",
        optimize = size
    );
    let line = black_box(&b"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47"[..]);
    let satellites = black_box(sentence.captures(line)).and_then(|groups| groups.get(7));
    firmware::exit(satellites.is_some_and(|group| group.range() == (39..41)))
}
