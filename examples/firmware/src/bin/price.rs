//! A look-behind and a look-ahead.
#![no_std]
#![no_main]

use core::hint::black_box;

#[inline(never)]
fn find(text: &str) -> Option<core::ops::Range<usize>> {
    regex_kiln::regex!(r"(?<=: )[0-9]+(?=€)", optimize = size).find(text).map(|found| found.range())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    firmware::exit(find(black_box("7€ a: 12$ b: 345€")) == Some(15..18) && find(black_box("a:12€")).is_none())
}
