//! A backreference, with Unicode `\w` and `\b`.
#![no_std]
#![no_main]

use core::hint::black_box;

#[inline(never)]
fn is_match(text: &str) -> bool {
    regex_kiln::regex!(r"(?u)\b(\w+) \1\b", optimize = size).is_match(text)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    firmware::exit(is_match(black_box("un été été là")) && !is_match(black_box("été étéя")))
}
