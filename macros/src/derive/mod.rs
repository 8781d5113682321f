//! The derives, and what they share: reading `#[regex]`, and turning groups into fields.

mod attribute;
mod fields;
pub mod from_regex;
pub mod lex;
mod stream;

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

/// The arms of a `match` on the number of a rule, each giving `Ok` with its value. The last stands for all other numbers, so
/// that plain variants need no test for an error.
fn by_rule(mut values: Vec<(usize, TokenStream)>, settings: &Settings) -> TokenStream {
    let private = settings.private();
    let last = values.pop().map_or(quote!(#private::Err("")), |(_, value)| quote!(#private::Ok(#value)));
    let others = values.into_iter().map(|(number, value)| quote!(#number => #private::Ok(#value),));
    quote!(#(#others)* _ => #last,)
}

fn text_type(settings: &Settings) -> TokenStream {
    if settings.options.bytes { quote!([::core::primitive::u8]) } else { quote!(::core::primitive::str) }
}
