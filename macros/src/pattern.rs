//! Reading the pattern: a string literal, or `concat!` of literals.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use regex_kiln_compiler::pasted_from_javascript;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Lit, Macro, Token};

pub struct Pattern {
    pub text: String,
    /// What errors point at.
    pub tokens: TokenStream,
    /// Of the first literal. Names made from the pattern get this span, and so its hygiene.
    pub span: Span,
    /// Whether Rust has already taken out some backslashes.
    pub has_rust_escapes: bool,
}

const EXPECTED: &str = "the pattern must be a string literal, or `concat!` of literals";

impl Parse for Pattern {
    fn parse(input: ParseStream) -> syn::Result<Pattern> {
        if input.peek(Token![/]) {
            let tokens: TokenStream = input.step(|cursor| Ok((cursor.token_stream(), syn::buffer::Cursor::empty())))?;
            let text: String = tokens.clone().into_iter().map(|token| token.to_string()).collect();
            let hint = pasted_from_javascript(&text)
                .unwrap_or_else(|| "a pattern has no JavaScript slashes: write it as `r\"…\"`".into());
            return Err(syn::Error::new_spanned(tokens, format!("{EXPECTED}\nhelp: {hint}")));
        }
        let Piece { pattern, is_text } = input.parse()?;
        if !is_text {
            return Err(syn::Error::new_spanned(pattern.tokens, format!("{EXPECTED}\nhelp: write it as `r\"…\"`")));
        }
        Ok(pattern)
    }
}

/// A pattern, or any other argument of `concat!`.
struct Piece {
    pattern: Pattern,
    is_text: bool,
}

impl Parse for Piece {
    fn parse(input: ParseStream) -> syn::Result<Piece> {
        if input.peek(Lit) {
            return literal(&input.parse()?);
        }
        let span = input.span();
        let Ok(call) = input.parse::<Macro>() else {
            return Err(syn::Error::new(
                span,
                format!(
                    "{EXPECTED}\nhelp: it is compiled with your crate, so it cannot be a variable or a `const`; for a pattern known only at run time, use the `regex` crate"
                ),
            ));
        };
        let mut pattern =
            Pattern { text: String::new(), tokens: call.to_token_stream(), span, has_rust_escapes: false };
        match call.path.segments.last().map(|segment| segment.ident.to_string()).as_deref() {
            Some("concat") => {
                let pieces = call.parse_body_with(Punctuated::<Piece, Token![,]>::parse_terminated)?;
                pattern.span = pieces.first().map_or(span, |piece| piece.pattern.span);
                for Piece { pattern: piece, .. } in pieces {
                    pattern.text += &piece.text;
                    pattern.has_rust_escapes |= piece.has_rust_escapes;
                }
            }
            Some("stringify") => pattern.text = call.tokens.to_string(),
            _ => {
                return Err(syn::Error::new_spanned(
                    call,
                    format!(
                        "{EXPECTED}\nhelp: no other macro can be expanded in time; have yours call `regex!` with the literal instead"
                    ),
                ));
            }
        }
        Ok(Piece { pattern, is_text: true })
    }
}

fn literal(literal: &Lit) -> syn::Result<Piece> {
    let tokens = literal.to_token_stream();
    let error = |message: &str| Err(syn::Error::new(literal.span(), message));
    let text = match literal {
        Lit::Str(string) if !string.suffix().is_empty() => {
            return error("a pattern takes no suffix\nhelp: flags go inside, as in `r\"(?i)…\"`");
        }
        Lit::Str(string) => string.value(),
        // A string with an escape such as `\d`. rustc has said to make it raw, so go on as if it were.
        Lit::Verbatim(broken) if broken.to_string().starts_with('"') => broken.to_string().trim_matches('"').into(),
        Lit::Char(char) => char.value().into(),
        Lit::Int(number) => number.base10_digits().into(),
        Lit::Float(number) => number.base10_digits().into(),
        Lit::Bool(bool) => bool.value.to_string(),
        _ => return error(&format!("{EXPECTED}\nhelp: write it as `r\"…\"`, for `bytes::regex!` too")),
    };
    let is_escaped = |token: TokenTree| token.to_string().starts_with('"') && token.to_string().contains('\\');
    let pattern =
        Pattern { text, span: literal.span(), has_rust_escapes: tokens.clone().into_iter().any(is_escaped), tokens };
    Ok(Piece { pattern, is_text: matches!(literal, Lit::Str(_) | Lit::Verbatim(_)) })
}
