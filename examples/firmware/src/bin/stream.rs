//! NMEA sentences a byte at a time, among noise, in a buffer of 96 bytes.
#![no_std]
#![no_main]

use core::hint::black_box;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut stream = firmware::sentence!(stream).stream([0; 96]);
    let (mut satellites, mut overflows) = (0, 0);
    for mut byte in black_box(firmware::RECEIVED).chunks(1) {
        while let Some(next) = stream.pull(&mut byte) {
            match next.map(|found| found.captures().get(7)) {
                Ok(Some(count)) => {
                    satellites =
                        count.as_bytes().iter().fold(satellites, |all, digit| 10 * all + u32::from(digit - b'0'));
                }
                _ => overflows += 1,
            }
        }
    }
    firmware::exit(satellites == 811 && overflows == 1)
}
