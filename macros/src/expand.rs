//! One pattern to one expression.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use regex_kiln_compiler::{Field, Options, compile};
use syn::parse::ParseStream;
use syn::{Error, Ident};

use crate::pattern::Pattern;

pub struct Expansion {
    /// A `&'static Regex<_>`.
    pub tokens: TokenStream,
    pub fields: Vec<Field>,
}

/// What the runtime's macros put first: `[$crate] str` or `[$crate] bytes`.
pub fn preamble(input: ParseStream) -> syn::Result<(TokenStream, Options)> {
    let runtime;
    syn::bracketed!(runtime in input);
    let bytes = input.parse::<Ident>()? == "bytes";
    Ok((runtime.parse()?, Options { bytes, ..Options::default() }))
}

pub fn regex(runtime: &TokenStream, pattern: &Pattern, options: &Options) -> syn::Result<Expansion> {
    let at_pattern = |message: String| Error::new_spanned(&pattern.tokens, message);
    let output = compile(&pattern.text, options).map_err(|error| {
        let note =
            "\nnote: this is not a raw string, so Rust has already taken out one level of backslashes; write `r\"…\"`";
        at_pattern(error.render(&pattern.text) + if pattern.has_rust_escapes { note } else { "" })
    })?;
    let source: TokenStream = output
        .source
        .parse()
        .map_err(|error| at_pattern(format!("regex-kiln wrote code that does not parse, which is a bug: {error}")))?;
    let needs_heap = output.without_heap.map(|error| {
        let error = at_pattern(error.render(&pattern.text)).to_compile_error();
        quote!(needs_heap! { #error })
    });
    // Stable Rust has no warnings for macros, apart from this.
    let warning = output.warning.map(|warning| {
        let usage = quote_spanned!(pattern.span=> pattern);
        quote!(#[deprecated(note = #warning)] fn pattern() {} const _: fn() = #usage;)
    });
    let tokens = quote!(#runtime::__private::in_module!(#needs_heap #warning #source));
    Ok(Expansion { tokens, fields: output.fields })
}
