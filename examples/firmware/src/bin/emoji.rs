//! Every emoji.
#![no_std]
#![no_main]

use core::hint::black_box;

#[inline(never)]
fn find(text: &str) -> Option<core::ops::Range<usize>> {
    regex_kiln::regex!(r"\p{RGI_Emoji}", optimize = size).find(text).map(|found| found.range())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    firmware::exit(find(black_box("1 👩🏽\u{200D}🚀!")) == Some(2..17) && find(black_box("© #1")).is_none())
}
