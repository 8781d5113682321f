//! Reading the options after a pattern.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use regex_kiln_compiler::{Engine, Options, Piece, Syntax, check_flags, nearest, refuse_flags};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Ident, LitInt, Token};

use crate::pattern::Pattern;

const NAMES: [&str; 9] =
    ["linear", "optimize", "max_steps", "max_stack", "syntax", "flags", "look_behind", "define", "stream"];
const ALL: &str = "the options are `linear`, `optimize`, `max_steps`, `max_stack`, `syntax`, `flags`, `look_behind`, `define` and `stream`";

/// The compiler's options, and what the macros know beside them.
#[derive(Clone, Default)]
pub struct Settings {
    pub options: Options,
    /// Where each of the options' pieces was written.
    pub pieces: Vec<Pattern>,
    /// The path to the runtime. Only a derive may have none yet, and takes `crate = path`.
    pub runtime: Option<TokenStream>,
    /// A lexer's `skip` rules.
    pub skips: Vec<Pattern>,
}

/// Where options are written.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// A macro that takes one pattern, or arms.
    Macro,
    Set,
    /// The struct or the enum of `FromRegex`.
    Type,
    /// The enum of `Lex`.
    Lexer,
    Variant,
}

impl Settings {
    /// Reads what the runtime's macros put first: `[$crate] str` or `[$crate] bytes`.
    pub fn preamble(input: ParseStream) -> syn::Result<Settings> {
        let runtime;
        syn::bracketed!(runtime in input);
        let options = Options { bytes: input.parse::<Ident>()? == "bytes", ..Options::default() };
        Ok(Settings { options, runtime: Some(runtime.parse()?), ..Settings::default() })
    }

    /// Refuses `max_steps` and `max_stack`.
    pub fn check_unlimited(&self, what: &str, span: Span) -> syn::Result<()> {
        let help = "use `regex!` with the limit, and its `groups` method";
        let message = format!("{what} has no way to report that a limit was reached\nhelp: {help}");
        if self.options.is_limited() { Err(Error::new(span, message)) } else { Ok(()) }
    }

    /// `(name = pattern, …)`.
    fn define(&mut self, input: ParseStream) -> syn::Result<()> {
        let content;
        syn::parenthesized!(content in input);
        while !content.is_empty() {
            let malformed = |error: Error| {
                Error::new(error.span(), "expected a piece\nhelp: write `define(name = r\"…\", other = r\"…\")`")
            };
            let name = Ident::parse_any(&content).map_err(malformed)?.unraw();
            content.parse::<Token![=]>().map_err(malformed)?;
            if self.options.pieces.iter().any(|piece| name == piece.name) {
                return Err(Error::new(name.span(), format!("there is already a piece named `{name}`")));
            }
            let pattern: Pattern = content.parse()?;
            self.options.pieces.push(Piece { name: name.to_string(), text: pattern.text.clone() });
            self.pieces.push(pattern);
            if !content.is_empty() {
                content.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }
}

/// Reads `, option` until the input ends, or braces or a `;` come.
pub fn parse(input: ParseStream, settings: &mut Settings, place: Place) -> syn::Result<()> {
    let is_derive = !matches!(place, Place::Macro | Place::Set);
    let mut flags = None;
    let mut seen = Vec::new();
    while !input.is_empty() && !input.peek(Token![;]) {
        input.parse::<Token![,]>().map_err(|error| {
            Error::new(error.span(), "expected `,` and an option\nhelp: join the pieces of a pattern with `concat!`")
        })?;
        if input.is_empty() || input.peek(syn::token::Brace) || input.peek(Token![;]) {
            break;
        }
        let span = input.span();
        let name = Ident::parse_any(input)
            .map_err(|_| {
                Error::new(span, format!("expected an option\nhelp: {ALL}; flags go in the pattern, as in `(?i)`"))
            })?
            .to_string();
        if seen.contains(&name) && name != "skip" {
            return Err(Error::new(span, format!("the option `{name}` is given twice")));
        }
        let options = &mut settings.options;
        match name.as_str() {
            "bytes" | "stream" | "skip" if place == Place::Variant => {
                return Err(Error::new(
                    span,
                    format!("`{name}` goes on the enum\nhelp: write `#[regex({name}…)]` above it"),
                ));
            }
            "bytes" if is_derive => options.bytes = true,
            "skip" if place == Place::Lexer => {
                input.parse::<Token![=]>().map_err(|error| Error::new(error.span(), "write `skip = r\"…\"`"))?;
                settings.skips.push(input.parse()?);
            }
            "stream" if place == Place::Lexer => {
                return Err(Error::new(span, "a lexer needs the whole text\nhelp: `FromRegex` takes `stream`"));
            }
            "stream" if place == Place::Type => (options.bytes, options.stream) = (true, true),
            "stream" if !options.bytes => {
                return Err(Error::new(
                    span,
                    "a stream holds bytes, which may be cut inside a character\nhelp: use `bytes::regex!`",
                ));
            }
            "stream" => options.stream = true,
            "define" => settings.define(input)?,
            "syntax" => {
                let syntaxes =
                    [("default", Syntax::Default), ("ecmascript", Syntax::Ecmascript), ("raku", Syntax::Raku)];
                options.syntax = word(input, &syntaxes, "write `syntax = ecmascript` or `syntax = raku`")?;
            }
            "flags" => {
                input.parse::<Token![=]>().map_err(|error| Error::new(error.span(), "write `flags = \"iu\"`"))?;
                options.flags = flags.insert(input.parse::<Pattern>()?).text.clone();
            }
            "look_behind" => {
                options.uniform_look_behind = word(input, &[("uniform", true)], "write `look_behind = uniform`")?
            }
            "crate" if is_derive => {
                input.parse::<Token![=]>()?;
                let path: syn::Path =
                    if input.peek(syn::LitStr) { input.parse::<syn::LitStr>()?.parse()? } else { input.parse()? };
                settings.runtime = Some(path.to_token_stream());
            }
            "linear" => options.linear = true,
            "optimize" => {
                options.small =
                    word(input, &[("size", true), ("speed", false)], "write `optimize = size` or `optimize = speed`")?
            }
            "max_steps" => options.max_steps = Some(number(input, &name)?),
            "max_stack" => options.max_stack = Some(number(input, &name)?),
            // For this project's tests.
            "__engine" => options.engine = Some(word(input, &Engine::ALL, "unknown engine")?),
            _ => return Err(Error::new(span, format!("unknown option `{name}`\nhelp: {}", hint(&name)))),
        }
        seen.push(name);
    }
    // One pattern has room for its own flags. A file of rules has none that would hold for all of them.
    let check =
        if place == Place::Set || settings.options.syntax == Syntax::Ecmascript { check_flags } else { refuse_flags };
    flags.map_or(Ok(()), |flags| flags.check().and(check(&settings.options).map_err(|error| flags.error(&error))))
}

fn hint(name: &str) -> String {
    let flags = match name {
        "case_insensitive" | "ignore_case" => "i",
        "multi_line" | "multiline" => "m",
        "dot_matches_new_line" | "dotall" => "s",
        "ignore_whitespace" | "verbose" => "x",
        _ if name.chars().all(|letter| "imsxuUR".contains(letter)) => name,
        "priority" => {
            return "the longest match wins, then a `#[token]`, and then the rule that is written first".into();
        }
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
