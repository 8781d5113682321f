//! A pattern whose code would backtrack without bound, so it becomes a DFA.
#![no_std]
#![no_main]

use core::hint::black_box;

#[inline(never)]
fn is_match(text: &str) -> bool {
    regex_kiln::regex!(r"^(?:[a-z]+ ?)*$", optimize = size).is_match(text)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    firmware::exit(
        is_match(black_box("some plain words")) && !is_match(black_box("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!")),
    )
}
