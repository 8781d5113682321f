//! Reading the options after a pattern.

pub mod levels;
mod names;
mod value;

use std::cmp::Reverse;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use regex_kiln_compiler::{Engine, Options, Piece, Rank, Syntax, check_flags};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Ident, LitStr, Token};

use self::levels::{Level, Levels};
pub use self::names::Place;
use self::value::{assigned, number, within, word, words};
use crate::pattern::Pattern;

/// The compiler's options, and what the macros know beside them.
#[derive(Clone, Default)]
pub struct Settings {
    pub options: Options,
    /// Where each of the options' pieces was written.
    pub pieces: Vec<Pattern>,
    /// Where the flags were.
    pub flags: Option<Pattern>,
    /// The path to the runtime. Only a derive may have none yet, and takes `crate = path`.
    pub runtime: Option<TokenStream>,
    pub levels: Levels,
    pub conversion: Conversion,
    /// Where a derive has that option.
    pub from_str: Option<Span>,
    /// Its words for a mismatch.
    pub expecting: Option<TokenStream>,
    /// Whether they are those of a lexer, or of one of its rules.
    pub is_lexer: bool,
    /// A lexer's `skip` rules.
    pub skips: Vec<Pattern>,
    /// The type of its extras.
    pub extras: Option<TokenStream>,
    /// The type of its errors.
    pub error_type: Option<TokenStream>,
    /// That of one of its rules.
    pub callback: Option<TokenStream>,
}

/// How a field is made from its text.
#[derive(Clone, Default)]
pub struct Conversion {
    /// Without one, the field's type decides.
    pub method: Option<Method>,
    /// The text that means `None`.
    pub none: Option<String>,
    /// What separates the items of a list.
    pub split: Option<Pattern>,
    /// The value without a text. With no tokens, it is the type's `Default`.
    pub default: Option<TokenStream>,
    pub is_flag: bool,
    /// Of the last of those options.
    pub span: Option<Span>,
}

#[derive(Clone)]
pub enum Method {
    Function(TokenStream),
    Radix(u8),
    Decimals(u8),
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

    /// Refuses `whole` if this `is_stream`.
    pub fn check_not_whole(&self, is_stream: bool, span: Span) -> syn::Result<()> {
        let message = "a stream has no whole text for `whole` to match\nhelp: for whole lines, write `(?m)^…\\n`";
        if self.options.whole && is_stream { Err(Error::new(span, message)) } else { Ok(()) }
    }

    /// Reads what follows the option `name`, which `place` takes.
    fn read(&mut self, name: &Ident, input: ParseStream, place: Place) -> syn::Result<()> {
        let (options, span, name) = (&mut self.options, name.span(), name.to_string());
        let equals = |help: &str| input.parse::<Token![=]>().map_err(|error| Error::new(error.span(), help));
        match name.as_str() {
            "bytes" => options.bytes = true,
            "check" => options.check = true,
            "whole" => options.whole = true,
            "from_str" => (options.whole, self.from_str) = (true, Some(span)),
            "expecting" => {
                let help = "write `expecting = \"a date such as 2026-12-31\"`";
                let words = equals(help)
                    .and_then(|_| input.parse::<LitStr>().map_err(|error| Error::new(error.span(), help)))?;
                self.expecting = Some(words.to_token_stream());
            }
            "linear" => options.linear = true,
            "stream" if options.bytes || matches!(place, Place::Struct | Place::Enum) => {
                (options.bytes, options.stream) = (true, true)
            }
            "stream" => {
                return Err(Error::new(
                    span,
                    "a stream holds bytes, which may be cut inside a character\nhelp: use `bytes::regex!`",
                ));
            }
            "define" => self.define(input)?,
            "syntax" => {
                let syntaxes =
                    [("default", Syntax::Default), ("ecmascript", Syntax::Ecmascript), ("raku", Syntax::Raku)];
                options.syntax = word(input, &syntaxes, "write `syntax = ecmascript` or `syntax = raku`")?;
            }
            "flags" => {
                equals("write `flags = \"iu\"`")?;
                options.flags = self.flags.insert(input.parse()?).text.clone();
            }
            "look_behind" => {
                options.uniform_look_behind = word(input, &[("uniform", true)], "write `look_behind = uniform`")?
            }
            "crate" => {
                input.parse::<Token![=]>()?;
                let path: syn::Path =
                    if input.peek(LitStr) { input.parse::<LitStr>()?.parse()? } else { input.parse()? };
                self.runtime = Some(path.to_token_stream());
            }
            "optimize" => {
                options.small =
                    word(input, &[("size", true), ("speed", false)], "write `optimize = size` or `optimize = speed`")?
            }
            "max_steps" => options.max_steps = Some(number(input, &name)?),
            "max_stack" => options.max_stack = Some(number(input, &name)?),
            "allow" | "deny" => {
                let names = words(input, &format!("write `{name}(odd_range)` or `{name}(all)`"))?;
                self.levels.set(&names, if name == "allow" { Level::Allow } else { Level::Deny })?;
            }
            "skip" => self.skips.push(equals("write `skip = r\"…\"`").and_then(|_| input.parse())?),
            "extras" => self.extras = Some(assigned(input, "write `extras = Type`")?),
            "error" => self.error_type = Some(assigned(input, "write `error = Type`")?),
            "callback" => self.callback = Some(assigned(input, "write `callback = function`")?),
            "priority" => options.rank = Rank::Priority(Reverse(within(input, &name, 0..=u64::MAX)?)),
            "ignore" => {
                let help = "write `ignore(case)` or `ignore(ascii_case)`";
                options.ignored_case = match &words(input, help)?[..] {
                    [word] if word == "case" => Some(regex_kiln_compiler::Case::Any),
                    [word] if word == "ascii_case" => Some(regex_kiln_compiler::Case::Ascii),
                    _ => return Err(Error::new(span, help)),
                };
            }
            "parse" | "radix" | "decimals" | "none" | "split" | "default" | "flag" => {
                self.conversion.read(&name, span, input)?
            }
            _ => options.engine = Some(word(input, &Engine::ALL, "unknown engine")?),
        }
        Ok(())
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

impl Conversion {
    /// These options, and where it lacks one, that of `other`.
    pub fn or(self, other: Conversion) -> Conversion {
        Conversion {
            method: self.method.or(other.method),
            none: self.none.or(other.none),
            split: self.split.or(other.split),
            default: self.default.or(other.default),
            is_flag: self.is_flag || other.is_flag,
            span: self.span.or(other.span),
        }
    }

    fn read(&mut self, name: &str, span: Span, input: ParseStream) -> syn::Result<()> {
        self.span = Some(span);
        let equals = |help: &str| input.parse::<Token![=]>().map_err(|error| Error::new(error.span(), help));
        match name {
            "parse" => self.set_method(Method::Function(assigned(input, "write `parse = function`")?), span)?,
            "radix" => self.set_method(Method::Radix(within(input, name, 2..=36)? as u8), span)?,
            "decimals" => self.set_method(Method::Decimals(within(input, name, 0..=38)? as u8), span)?,
            "split" => self.split = Some(equals("write `split = \",\"`").and_then(|_| input.parse())?),
            "default" if input.peek(Token![=]) => self.default = Some(assigned(input, "write `default = expression`")?),
            "default" => self.default = Some(TokenStream::new()),
            "flag" => self.is_flag = true,
            _ => {
                let text = input.parse::<Token![=]>().and_then(|_| input.parse::<LitStr>()).map(|text| text.value());
                self.none = Some(text.map_err(|error| Error::new(error.span(), "write `none = \"-\"`"))?);
            }
        }
        Ok(())
    }

    fn set_method(&mut self, method: Method, span: Span) -> syn::Result<()> {
        match self.method.replace(method) {
            Some(_) => Err(Error::new(span, "a field takes only one of `parse`, `radix` and `decimals`")),
            None => Ok(()),
        }
    }
}

/// Reads `, option` until the input ends, or braces or a `;` come.
pub fn parse(input: ParseStream, settings: &mut Settings, place: Place) -> syn::Result<()> {
    settings.is_lexer = matches!(place, Place::Lexer | Place::LexerRule | Place::Token);
    let mut seen = Vec::new();
    settings.levels.begin_list();
    while !input.is_empty() && !input.peek(Token![;]) {
        input.parse::<Token![,]>().map_err(|error| {
            Error::new(error.span(), "expected `,` and an option\nhelp: join the pieces of a pattern with `concat!`")
        })?;
        if input.is_empty() || input.peek(syn::token::Brace) || input.peek(Token![;]) {
            break;
        }
        let span = input.span();
        let is_callback = matches!(place, Place::LexerRule | Place::Token) && !starts_option(input);
        let expected = |_| {
            Error::new(
                span,
                format!("expected an option\nhelp: {}; flags go in the pattern, as in `(?i)`", place.list()),
            )
        };
        let ident =
            if is_callback { Ident::new("callback", span) } else { Ident::parse_any(input).map_err(expected)? };
        let name = ident.to_string();
        if let Some(message) = place.refusal(&name) {
            return Err(Error::new(span, message));
        }
        if seen.contains(&name) && !["skip", "allow", "deny"].contains(&name.as_str()) {
            return Err(Error::new(span, format!("the option `{name}` is given twice")));
        }
        if is_callback {
            settings.callback = Some(value::code(input)?).filter(|code| !code.is_empty());
        } else {
            settings.read(&ident, input, place)?;
        }
        settings.check_not_whole(settings.options.stream, span)?;
        seen.push(name);
    }
    if place == Place::LexerRule
        && settings.options.ignored_case.is_some()
        && settings.options.syntax != Syntax::Default
    {
        return Err(input.error(
            "`ignore` is for a `#[token]` and for the default syntax\nhelp: write `flags = \"i\"`, or in Raku `:i`",
        ));
    }
    let flags = settings.flags.as_ref().filter(|_| seen.iter().any(|name| name == "flags"));
    flags.map_or(Ok(()), |flags| flags.check().and(check_flags(&settings.options).map_err(|error| flags.error(&error))))
}

/// On a lexer's rule, anything else is a callback.
fn starts_option(input: ParseStream) -> bool {
    let ahead = input.fork();
    let is_option =
        |name: Ident| ahead.peek(Token![=]) || (names::is_no_callback(&name.to_string()) && !ahead.peek(Token![::]));
    input.peek(syn::Lit) || input.peek(Token![,]) || Ident::parse_any(&ahead).is_ok_and(is_option)
}
