//! The parser never panics, can show each of its errors, and accepts what `regex-syntax` does.
#![no_main]

use regex_kiln_compiler::{Options, check_syntax};

libfuzzer_sys::fuzz_target!(|pattern: &str| {
    let bytes = pattern.len() % 2 == 1;
    if let Err(error) = check_syntax(pattern, &Options { bytes, ..Options::default() }) {
        let message = error.render(pattern);
        let is_valid = || regex_syntax::ParserBuilder::new().utf8(!bytes).build().parse(pattern).is_ok();
        assert!(message.contains(" limit of ") || !is_valid(), "{pattern:?}: {message}");
    }
});
