//! The set compiler never panics, hangs or runs out of memory. Each line is a rule.
#![no_main]

mod options;

use regex_kiln_compiler::{Options, compile_arms, compile_set};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((options, text)) = options::split(data) else { return };
    let (rules, options) =
        (text.lines().collect::<Vec<_>>(), Options { max_steps: None, max_stack: None, stream: false, ..options });
    drop(compile_arms(&rules.iter().map(|&rule| (rule, &options)).collect::<Vec<_>>(), &str::to_owned));
    for remark in compile_set(&rules, &options).err().unwrap_or_default() {
        drop(remark.error.render(remark.rule.map_or("", |rule| rules[rule])));
    }
});
