//! The set compiler never panics, hangs or runs out of memory. Each line is a rule.
#![no_main]

mod options;

use regex_kiln_compiler::{Arm, Options, compile_arms, compile_set};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((options, text)) = options::split(data) else { return };
    let (rules, options) =
        (text.lines().collect::<Vec<_>>(), Options { max_steps: None, max_stack: None, stream: false, ..options });
    let arms: Vec<Arm> = rules.iter().map(|&text| Arm { text, options: &options, name: Some(String::new()) }).collect();
    drop(compile_arms(&arms, &options, &str::to_owned));
    for remark in compile_set(&rules, &options).err().unwrap_or_default() {
        drop(remark.error.render(remark.rule.map_or("", |rule| rules[rule])));
    }
});
