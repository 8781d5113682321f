//! Reading the options after a pattern.

use regex_kiln_compiler::{Engine, Options, nearest};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Ident, LitInt, Token};

const NAMES: [&str; 4] = ["linear", "optimize", "max_steps", "max_stack"];
const ALL: &str = "the options are `linear`, `optimize = size` or `speed`, `max_steps = N` and `max_stack = BYTES`";

/// Reads `, option` until the input ends or braces come. `extra` may claim a name for the caller.
pub fn parse(
    input: ParseStream,
    options: &mut Options,
    extra: &mut dyn FnMut(&str, ParseStream) -> syn::Result<bool>,
) -> syn::Result<()> {
    let mut seen = Vec::new();
    while !input.is_empty() {
        input.parse::<Token![,]>().map_err(|error| {
            Error::new(error.span(), "expected `,` and an option\nhelp: join the pieces of a pattern with `concat!`")
        })?;
        if input.is_empty() || input.peek(syn::token::Brace) {
            break;
        }
        let span = input.span();
        let name = Ident::parse_any(input)
            .map_err(|_| {
                Error::new(span, format!("expected an option\nhelp: {ALL}; flags go in the pattern, as in `(?i)`"))
            })?
            .to_string();
        if seen.contains(&name) {
            return Err(Error::new(span, format!("the option `{name}` is given twice")));
        }
        match name.as_str() {
            "linear" => options.linear = true,
            "optimize" => {
                options.small =
                    word(input, &[("size", true), ("speed", false)], "write `optimize = size` or `optimize = speed`")?
            }
            "max_steps" => options.max_steps = Some(number(input, &name)?),
            "max_stack" => options.max_stack = Some(number(input, &name)?),
            // For this project's tests.
            "__engine" => {
                let engines = [
                    ("direct", Engine::Direct),
                    ("dfa", Engine::Dfa),
                    ("nfa", Engine::Nfa),
                    ("backtrack", Engine::Backtrack),
                    ("stack", Engine::Stack),
                    ("memo", Engine::Memo),
                    ("handover", Engine::Handover),
                    ("attempts", Engine::Attempts),
                ];
                options.engine = Some(word(input, &engines, "unknown engine")?);
            }
            _ if extra(&name, input)? => {}
            _ => return Err(Error::new(span, format!("unknown option `{name}`\nhelp: {}", hint(&name)))),
        }
        seen.push(name);
    }
    Ok(())
}

fn hint(name: &str) -> String {
    let flags = match name {
        "case_insensitive" | "ignore_case" => "i",
        "multi_line" | "multiline" => "m",
        "dot_matches_new_line" | "dotall" => "s",
        "ignore_whitespace" | "verbose" => "x",
        _ if name.chars().all(|letter| "imsxuUR".contains(letter)) => name,
        "size" | "speed" => return format!("did you mean `optimize = {name}`?"),
        _ => {
            return nearest(name, NAMES)
                .map_or(ALL.into(), |known| format!("did you mean `{known}`? Otherwise, {ALL}"));
        }
    };
    format!("flags go in the pattern: start it with `(?{flags})`")
}

/// `= word`.
fn word<T: Copy>(input: ParseStream, words: &[(&str, T)], help: &str) -> syn::Result<T> {
    let word = input
        .parse::<Token![=]>()
        .and_then(|_| input.parse::<Ident>())
        .map_err(|error| Error::new(error.span(), help))?;
    words
        .iter()
        .find(|known| word == known.0)
        .map(|known| known.1)
        .ok_or_else(|| Error::new(word.span(), format!("unknown value `{word}`\nhelp: {help}")))
}

/// `= 4096`, or a product such as `= 4 * 1024`.
fn number(input: ParseStream, name: &str) -> syn::Result<u64> {
    let explain = |span| {
        Error::new(
            span,
            format!("`{name}` takes a positive whole number that fits in 64 bits\nhelp: write `{name} = 4096`"),
        )
    };
    input.parse::<Token![=]>().map_err(|error| explain(error.span()))?;
    let mut product: u64 = 1;
    loop {
        let span = input.span();
        let factor = input.parse::<LitInt>().and_then(|literal| literal.base10_parse()).ok();
        product = factor
            .and_then(|factor| product.checked_mul(factor))
            .filter(|&product| product > 0)
            .ok_or_else(|| explain(span))?;
        if input.parse::<Option<Token![*]>>()?.is_none() {
            return Ok(product);
        }
    }
}
