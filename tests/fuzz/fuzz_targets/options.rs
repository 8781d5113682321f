//! The options that an input's first two bytes pick, and the text after them.

use regex_kiln_compiler::{Engine, Options, Syntax};

pub fn split(data: &[u8]) -> Option<(Options, &str)> {
    let ([bits, more], text) = data.split_first_chunk()?;
    // `KILN_SYNTAX` keeps a run to one parser.
    let chosen = std::env::var("KILN_SYNTAX").ok().and_then(|number| number.parse().ok()).unwrap_or(more % 4);
    let syntax = [Syntax::Default, Syntax::Ecmascript, Syntax::Raku, Syntax::Default][usize::from(chosen % 4)];
    let options = Options {
        bytes: bits & 1 != 0,
        small: bits & 6 == 6,
        linear: bits & 24 == 24,
        max_steps: (bits & 96 == 32).then_some(99),
        max_stack: (bits & 96 == 64).then_some(99),
        stream: bits & 97 == 97,
        uniform_look_behind: bits & 128 != 0,
        engine: (more & 4 != 0).then_some(Engine::Bytecode),
        flags: if syntax == Syntax::Ecmascript {
            ["", "i", "u", "iu", "v", "iv", "ms", "msv"][usize::from(more >> 5)].into()
        } else if syntax == Syntax::Default {
            ["", "", "", "", "", "i", "-u", "xU"][usize::from(more >> 5)].into()
        } else {
            String::new()
        },
        syntax,
        check: more & 24 == 24,
        has_fields: more & 8 != 0,
        ..Options::default()
    };
    Some((options, std::str::from_utf8(text).ok()?))
}
