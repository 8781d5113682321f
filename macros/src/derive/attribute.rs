//! `#[regex(…)]` on a type, a variant or a field.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Ident, Token};

use crate::options::{self, Place, Settings};
use crate::pattern::Pattern;

/// A pattern with its options.
pub struct Rule {
    pub pattern: Pattern,
    pub settings: Settings,
}

pub fn named<'a>(name: &'static str, attributes: &'a [Attribute]) -> impl Iterator<Item = &'a Attribute> {
    attributes.iter().filter(move |attribute| attribute.path().is_ident(name))
}

/// The `#[regex]` among `attributes`, where there can be only one.
pub fn only(attributes: &[Attribute]) -> syn::Result<Option<&Attribute>> {
    let mut own = named("regex", attributes);
    match (own.next(), own.next()) {
        (_, Some(second)) => {
            Err(Error::new_spanned(second, "there can be only one `#[regex]` here\nhelp: join the patterns with `|`"))
        }
        (first, None) => Ok(first),
    }
}

/// `#[regex(pattern, options…)]`. The options add to `settings`.
pub fn rule(attribute: &Attribute, mut settings: Settings, place: Place) -> syn::Result<Rule> {
    attribute.parse_args_with(|input: ParseStream| {
        let pattern = input.parse()?;
        options::parse(input, &mut settings, place).map(|()| Rule { pattern, settings })
    })
}

/// Adds the options on an enum to `common`.
pub fn options_of_enum(attribute: &Attribute, common: &mut Settings, place: Place) -> syn::Result<()> {
    let starts_with_pattern =
        |input: ParseStream| Ok((input.parse::<Pattern>().is_ok(), input.parse::<TokenStream>()?).0);
    if attribute.parse_args_with(starts_with_pattern)? {
        let message = "an enum's patterns go on its variants\nhelp: only options for all of them go here";
        return Err(Error::new_spanned(attribute, message));
    }
    let list: TokenStream = attribute.parse_args()?;
    (|input: ParseStream| options::parse(input, common, place)).parse2(quote!(, #list))
}

/// The function in `#[regex(parse = function)]` on a field.
pub fn parser(attributes: &[Attribute]) -> syn::Result<Option<TokenStream>> {
    let Some(attribute) = only(attributes)? else { return Ok(None) };
    let function = attribute.parse_args_with(|input: ParseStream| {
        let is_parse = input.parse::<Ident>()? == "parse";
        input.parse::<Token![=]>()?;
        input.parse::<TokenStream>().map(|function| Some(function).filter(|function| is_parse && !function.is_empty()))
    });
    let message = "`#[regex]` goes on the struct or the variant; a field takes the group of its own name or place
help: on a field, only `#[regex(parse = function)]` is allowed";
    function.ok().flatten().map(Some).ok_or_else(|| Error::new_spanned(attribute, message))
}
