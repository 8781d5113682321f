//! The derives, and what they share: reading `#[regex]`, and turning groups into fields.

mod attribute;
mod fields;
pub mod from_regex;
pub mod lex;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Field, Ident};

use crate::options::Settings;

/// The bounds that the type's parameters need, for its fields to be parsed.
fn bounds(input: &DeriveInput) -> TokenStream {
    let all: Vec<&Field> = match &input.data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(_) => Vec::new(),
    };
    let types = all.into_iter().filter_map(fields::parsed_type);
    let generic = types
        .filter(|ty| input.generics.type_params().any(|parameter| mentions(ty.to_token_stream(), &parameter.ident)));
    quote!(#(#generic: ::core::str::FromStr,)*)
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

/// The declaration of `'__text`, which outlives all of the type's lifetimes.
fn text_lifetime(input: &DeriveInput) -> TokenStream {
    let lifetimes = input.generics.lifetimes().map(|parameter| &parameter.lifetime);
    quote!('__text: #(#lifetimes)+*)
}

fn text_type(settings: &Settings) -> TokenStream {
    if settings.options.bytes { quote!([::core::primitive::u8]) } else { quote!(::core::primitive::str) }
}
