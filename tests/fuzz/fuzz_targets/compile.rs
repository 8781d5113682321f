//! The whole compiler never panics, hangs or runs out of memory. Text after each NUL is a piece.
#![no_main]

mod options;

use regex_kiln_compiler::{Piece, compile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((mut options, text)) = options::split(data) else { return };
    let mut parts = text.split('\0');
    let pattern = parts.next().unwrap_or_default();
    options.pieces = parts.zip('a'..='z').map(|(text, name)| Piece { name: name.into(), text: text.into() }).collect();
    match compile(pattern, &options) {
        Ok(output) => drop(output.without_heap.map(|error| error.render(pattern))),
        Err(error) => drop(error.render(pattern)),
    }
});
