//! The procedural macros of `regex-kiln`: they read tokens, call the compiler, and write tokens.
//! Use them through that crate.
#![forbid(unsafe_code)]

mod arms;
mod crate_path;
mod derive;
mod expand;
mod file;
mod lazy;
mod manual;
mod options;
mod pattern;
mod regex_match;
mod regex_replace;
mod regex_set;
mod static_regex;
mod warnings;

use proc_macro::TokenStream;
use syn::parse::{ParseStream, Parser};

/// Runs `expand`, and reports its error as an expression, whose type then causes no other error.
fn expression(input: TokenStream, expand: fn(ParseStream) -> syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expand
        .parse(input)
        .unwrap_or_else(|error| {
            let error = error.to_compile_error();
            quote::quote!({ #error })
        })
        .into()
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex(input: TokenStream) -> TokenStream {
    expression(input, |input| {
        let mut settings = options::Settings::preamble(input)?;
        let pattern: pattern::Pattern = input.parse()?;
        options::parse(input, &mut settings, options::Place::Macro)?;
        Ok(settings.value(&settings.regex(&pattern)?.items))
    })
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex_set(input: TokenStream) -> TokenStream {
    expression(input, regex_set::expand)
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_static_regex(input: TokenStream) -> TokenStream {
    static_regex::expand.parse(input).unwrap_or_else(|error| error.to_compile_error()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex_match(input: TokenStream) -> TokenStream {
    expression(input, regex_match::expand)
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex_replace(input: TokenStream) -> TokenStream {
    expression(input, regex_replace::expand)
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_lazy(input: TokenStream) -> TokenStream {
    expression(input, lazy::expand)
}

#[proc_macro_derive(FromRegex, attributes(regex))]
pub fn derive_from_regex(input: TokenStream) -> TokenStream {
    derive::from_regex::expand(&syn::parse_macro_input!(input)).into()
}

#[proc_macro_derive(Lex, attributes(regex, token))]
pub fn derive_lex(input: TokenStream) -> TokenStream {
    derive::lex::expand(&syn::parse_macro_input!(input)).into()
}

/// The constants that describe the compiler's tables, for the runtime.
#[doc(hidden)]
#[proc_macro]
pub fn table_formats(_: TokenStream) -> TokenStream {
    regex_kiln_compiler::TABLE_FORMATS.parse().unwrap_or_default()
}

/// The text of a page of the runtime's manual.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(path: TokenStream) -> TokenStream {
    let page = manual::page(&syn::parse_macro_input!(path as syn::LitStr).value());
    quote::quote!(#page).into()
}
