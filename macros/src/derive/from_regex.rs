//! `#[derive(FromRegex)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Data, DeriveInput, Error};

use super::attribute::{self, Rule};
use super::fields::Shape;
use crate::arms::Arms;
use crate::crate_path::Route;
use crate::expand::{gather, local};
use crate::options::{Place, Settings};

/// A struct or a variant, with its pattern.
pub struct Arm<'i> {
    pub shape: Shape<'i>,
    pub rule: Rule,
}

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut common = Settings::default();
    let mut arms = arms(input, &mut common);
    let given = arms.iter().flatten().find_map(|arm| arm.rule.settings.runtime.clone());
    let Route { path: runtime, items } = Route::find(given.or(common.runtime), "FromRegex");
    common.runtime = Some(runtime.clone());
    for Arm { rule: Rule { settings, .. }, .. } in arms.iter_mut().flatten() {
        (settings.runtime, settings.options.stream) = (Some(runtime.clone()), false);
    }

    // After an error the method still exists, so that its callers add no errors of their own.
    let parts = arms.and_then(|arms| {
        let body = body(&arms, &common)?;
        Ok((body, common.options.stream.then(|| super::stream::expand(input, &arms, &common)).transpose()?))
    });
    let (body, stream) = parts.unwrap_or_else(|error| (error.to_compile_error(), None));
    let (name, visibility, text, private) = (&input.ident, &input.vis, local("text"), common.private());
    let (lifetime, text_type, bounds) = (super::text_lifetime(input), super::text_type(&common), super::bounds(input));
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    quote! {
        const _: () = {
            #items
            #stream
            impl #impl_generics #name #type_generics #where_clause {
                /// Builds a value from the groups of the pattern's first match in `text`.
                ///
                /// # Errors
                ///
                /// If nothing matches, or a field does not parse.
                #visibility fn from_regex<#lifetime>(#text: &'__text #text_type)
                    -> #private::Result<Self, #runtime::FromRegexError>
                where #bounds
                {
                    #body
                    #private::Err(#runtime::FromRegexError::NoMatch)
                }
            }
        };
    }
}

/// It leaves in `common` the options for the whole type.
fn arms<'i>(input: &'i DeriveInput, common: &mut Settings) -> syn::Result<Vec<Arm<'i>>> {
    let arm = |shape: Shape<'i>, attributes: &[Attribute], settings: Settings, place: Place| {
        let noun = if place == Place::Type { "struct" } else { "variant" };
        let message = format!("`FromRegex` needs a pattern\nhelp: add `#[regex(r\"…\")]` to the {noun}");
        let attribute = attribute::only(attributes)?.ok_or_else(|| Error::new(shape.name.span(), message))?;
        Ok(Arm { shape, rule: attribute::rule(attribute, settings, place)? })
    };
    match &input.data {
        Data::Struct(data) => {
            let shape = Shape { path: quote!(Self), name: &input.ident, fields: &data.fields };
            let only: syn::Result<Arm> = arm(shape, &input.attrs, Settings::default(), Place::Type);
            only.inspect(|only| *common = only.rule.settings.clone()).map(|only| vec![only])
        }
        Data::Enum(data) => {
            if let Some(attribute) = attribute::only(&input.attrs)? {
                attribute::options_of_enum(attribute, common, Place::Type)?;
            }
            gather(data.variants.iter().map(|variant| {
                let name = &variant.ident;
                let shape = Shape { path: quote!(Self::#name), name, fields: &variant.fields };
                arm(shape, &variant.attrs, common.clone(), Place::Variant)
            }))
        }
        Data::Union(_) => Err(Error::new(input.ident.span(), "`FromRegex` needs a struct or an enum")),
    }
}

/// The statements that return the first shape whose pattern matches.
fn body(arms: &[Arm], common: &Settings) -> syn::Result<TokenStream> {
    let (text, slots, found, private) = (local("text"), local("slots"), local("found"), common.private());
    let (expansions, filter) = Arms::compile(arms.iter().map(|arm| (&arm.rule.pattern, &arm.rule.settings)));
    let attempts = arms.iter().zip(expansions).enumerate().map(|(index, (Arm { shape, rule }, expansion))| {
        let (expansion, settings) = (expansion?, &rule.settings);
        let (value, regex) = (shape.value(&expansion.groups, settings)?, settings.value(&expansion.items));
        let check_limit = settings.options.is_limited().then(|| quote!(?));
        let search = filter.gated(index, quote!((#regex).captures(#text)#check_limit), settings);
        Ok(quote! {
            if let #private::Some(#found) = &#search {
                let #slots = #private::slots_of(#found);
                return #private::with_fields(|| #private::Ok(#value));
            }
        })
    });
    let attempts = gather(attempts)?;
    let tried = filter.around(&text, quote!({ #(#attempts)* }), common)?;
    Ok(quote!(#tried;))
}
