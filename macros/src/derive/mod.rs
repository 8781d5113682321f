//! The derives, and what they share: reading `#[regex]`, and turning groups into fields.

mod attribute;
mod fields;
pub mod from_regex;
pub mod lex;
mod lexer_rules;
mod stream;
mod types;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::DeriveInput;

use self::attribute::Rule;
use self::fields::Shape;
use crate::options::Settings;

/// A struct or a variant, with one of its patterns.
struct Arm<'i> {
    shape: Shape<'i>,
    rule: Rule,
}

/// The bounds that the type's parameters need, for its fields to be parsed.
fn bounds<'a>(input: &DeriveInput, arms: impl IntoIterator<Item = &'a Arm<'a>>) -> TokenStream {
    let generic = arms.into_iter().flat_map(|arm| arm.shape.parsed_types(&arm.rule)).filter(|ty| {
        input.generics.type_params().any(|parameter| types::mentions(ty.to_token_stream(), &parameter.ident))
    });
    quote!(#(#generic: ::core::str::FromStr,)*)
}

/// Those of the type's `where`. The others always hold, and only keep the lint `single_use_lifetimes` quiet.
fn predicates(input: &DeriveInput) -> TokenStream {
    let own = input.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let lifetimes = input.generics.lifetimes().map(|parameter| &parameter.lifetime);
    quote!(#(#own,)* #(&#lifetimes (): ::core::marker::Sized,)*)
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
