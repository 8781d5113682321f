//! A small lexer built on `match_at`: `cargo run --example lexer [FILE]`.

use std::process::ExitCode;

use regex_kiln::{Regex, regex};
use regex_kiln_examples::{input, say};

/// The first rule that matches wins. Those without a name are skipped.
static RULES: [(Option<&str>, &Regex); 6] = [
    (None, regex!(r"\s+|#.*")),
    (Some("keyword"), regex!(r"(?:let|if|else|while)\b")),
    (Some("name"), regex!(r"[\p{XID_Start}_]\p{XID_Continue}*")),
    (Some("number"), regex!(r"\d+(?:\.\d+)?(?!\w)")),
    (Some("string"), regex!(r#""(?:\\.|[^"\\\n])*""#)),
    (Some("symbol"), regex!(r"[<>=!]=|[-+*/<>=(){};,]")),
];

fn main() -> ExitCode {
    let text = input(include_str!("../samples/firing.txt"));
    let mut at = 0;
    while let Some(next) = text[at..].chars().next() {
        let Some((kind, token)) = RULES.iter().find_map(|(kind, rule)| Some((kind, rule.match_at(&text, at)?))) else {
            eprintln!("line {}: no token starts with {next:?}", 1 + text[..at].matches('\n').count());
            return ExitCode::FAILURE;
        };
        if let Some(kind) = kind {
            say!("{kind:<8} {}", token.as_str());
        }
        at = token.end();
    }
    ExitCode::SUCCESS
}
