//! The whole compiler never panics, hangs or runs out of memory. The first byte picks the options.
#![no_main]

use regex_kiln_compiler::{Options, compile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((bits, Ok(pattern))) = data.split_first().map(|(bits, rest)| (bits, std::str::from_utf8(rest))) else {
        return;
    };
    let options = Options {
        bytes: bits & 1 != 0,
        small: bits & 6 == 6,
        linear: bits & 24 == 24,
        max_steps: (bits & 32 != 0).then_some(99),
        max_stack: (bits & 64 != 0).then_some(99),
        engine: None,
    };
    match compile(pattern, &options) {
        Ok(output) => drop(output.without_heap.map(|error| error.render(pattern))),
        Err(error) => drop(error.render(pattern)),
    }
});
