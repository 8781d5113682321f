//! `#[regex(…)]` on a type, a variant or a field.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error};

use crate::options::{self, Conversion, Place, Settings};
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
    if attribute.parse_args_with(starts_with_pattern)? {
        let message = "an enum's patterns go on its variants\nhelp: only options for all of them go here";
        return Err(Error::new_spanned(attribute, message));
    }
    options_alone(attribute, common, place)
}

fn options_alone(attribute: &Attribute, settings: &mut Settings, place: Place) -> syn::Result<()> {
    let list: TokenStream = attribute.parse_args()?;
    (|input: ParseStream| options::parse(input, settings, place)).parse2(quote!(, #list))
}

fn starts_with_pattern(input: ParseStream) -> syn::Result<bool> {
    Ok((input.parse::<Pattern>().is_ok(), input.parse::<TokenStream>()?).0)
}

/// Whether this is `#[regex(manual)]`.
pub fn is_manual(attribute: &Attribute) -> bool {
    let read = |input: ParseStream| Ok((input.parse::<syn::Ident>()?, input.parse::<Option<syn::Token![,]>>()?).0);
    attribute.parse_args_with(read).is_ok_and(|word| word == "manual")
}

/// The options on a field.
pub fn conversion(attributes: &[Attribute]) -> syn::Result<Conversion> {
    let (Some(attribute), mut settings) = (only(attributes)?, Settings::default()) else {
        return Ok(Conversion::default());
    };
    if attribute.parse_args_with(starts_with_pattern).unwrap_or(true) {
        let message = "`#[regex]` goes on the struct or the variant; a field takes the group of its own name or place";
        return Err(Error::new_spanned(attribute, format!("{message}\nhelp: on a field, {}", Place::Field.list())));
    }
    options_alone(attribute, &mut settings, Place::Field).map(|()| settings.conversion)
}
