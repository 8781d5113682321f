//! The lexer compiler never panics, hangs or runs out of memory. Each line is a rule, and the first is skipped.
#![no_main]

mod options;

use regex_kiln_compiler::{NamedRule, Options, compile_lexer};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((options, text)) = options::split(data) else { return };
    let options = &Options { max_steps: None, max_stack: None, stream: false, ..options };
    let rules: Vec<NamedRule> = text
        .lines()
        .map(|text| NamedRule { text, options, name: String::new(), wants_groups: text.len() % 2 == 0 })
        .collect();
    let output = compile_lexer(&rules, 0..rules.len().min(1), options, &str::to_owned);
    match output {
        Ok(output) => output.warnings.iter().for_each(|own| drop(own.warning.error.render(rules[own.rule].text))),
        Err(errors) => {
            errors.iter().for_each(|own| drop(own.error.render(own.rule.map_or("", |rule| rules[rule].text))))
        }
    }
});
