//! The derives, and what they share: reading `#[regex]`, and turning groups into fields.

mod attribute;
mod convert;
mod fields;
pub mod from_regex;
pub mod lex;
mod lexer_rules;
mod lists;
mod parsable;
mod plan;
mod stream;
mod types;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::DeriveInput;

use self::attribute::Rule;
use self::fields::Shape;
use crate::expand::local;
use crate::options::Settings;

/// A struct or a variant, with one of its patterns.
struct Arm<'i> {
    shape: Shape<'i>,
    rule: Rule,
}

/// The type's parameters as an `impl` declares them, without the opening bracket.
fn parameters(input: &DeriveInput) -> TokenStream {
    let all = input.generics.split_for_impl().0.to_token_stream();
    if all.is_empty() { quote!(>) } else { all.into_iter().skip(1).collect() }
}

/// Those of the type's `where`. The others always hold, and only keep the lint `single_use_lifetimes` quiet.
fn predicates(input: &DeriveInput) -> TokenStream {
    let own = input.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let lifetimes = input.generics.lifetimes().map(|parameter| &parameter.lifetime);
    quote!(#(#own,)* #(&#lifetimes (): ::core::marker::Sized,)*)
}

/// A `match` on the local `rule`, whose arms give `Ok` with each value. The last stands for all other numbers, so
/// that plain variants need no test for an error.
fn by_rule(mut values: Vec<(usize, TokenStream)>, settings: &Settings) -> TokenStream {
    let private = settings.private();
    let none = quote!(#private::Err(__E::mismatch(&[], &#private::Expected { words: #private::None, patterns: &[] })));
    let last = values.pop().map_or(none, |(_, value)| quote!(#private::Ok(#value)));
    let others = values.into_iter().map(|(number, value)| quote!(#number => #private::Ok(#value),));
    let rule = local("rule");
    quote!(match #rule { #(#others)* _ => #last, })
}
