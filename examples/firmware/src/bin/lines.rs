//! NMEA sentences from whole lines. It is what `stream` is measured against.
#![no_std]
#![no_main]

use core::hint::black_box;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut satellites = 0;
    for line in black_box(firmware::RECEIVED).split_inclusive(|&byte| byte == b'\n') {
        if let Some(count) = firmware::sentence!().captures(line).and_then(|found| found.get(7)) {
            satellites = count.as_bytes().iter().fold(satellites, |all, digit| 10 * all + u32::from(digit - b'0'));
        }
    }
    firmware::exit(satellites == 811)
}
