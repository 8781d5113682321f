//! From the groups of a match to a struct or a variant.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use regex_kiln_compiler::{Groups, nearest};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Field, Fields, GenericArgument, Ident, PathArguments, Type};

use super::attribute;
use crate::expand::{gather, local};
use crate::options::Settings;

/// A struct or a variant.
#[derive(Clone)]
pub struct Shape<'i> {
    pub path: TokenStream,
    pub name: &'i Ident,
    pub fields: &'i Fields,
}

/// Where a field's text comes from.
struct Source {
    /// Whichever of these is set.
    groups: Vec<usize>,
    is_optional: bool,
    /// What a message calls the group.
    label: String,
}

impl Shape<'_> {
    /// The expression for a value. It reads the locals `text` and `slots`, and its `?` gives the name of a field.
    pub fn value(&self, groups: &Groups, settings: &Settings) -> syn::Result<TokenStream> {
        let count = groups.optional.len() - 1;
        if matches!(self.fields, Fields::Unnamed(_)) && self.fields.len() != count {
            let message = format!(
                "the fields take the groups in order, but there are {} fields and {count} groups",
                self.fields.len()
            );
            return Err(Error::new(
                self.name.span(),
                message + "\nhelp: a group that no field needs is written `(?:…)`",
            ));
        }
        self.build(settings, |field, place| source(field, place, groups))
    }

    /// The same, where the only field takes the whole match.
    pub fn value_of_whole(&self, settings: &Settings) -> syn::Result<TokenStream> {
        self.build(settings, |_, _| Ok(Source { groups: vec![0], is_optional: false, label: String::new() }))
    }

    fn build(
        &self,
        settings: &Settings,
        source: impl Fn(&Field, usize) -> syn::Result<Source>,
    ) -> syn::Result<TokenStream> {
        let each =
            self.fields.iter().enumerate().map(|(place, field)| value(field, place, source(field, place)?, settings));
        let (path, values) = (&self.path, gather(each)?);
        Ok(match self.fields {
            Fields::Named(_) => quote!(#path { #(#values,)* }),
            Fields::Unnamed(_) => quote!(#path(#(#values,)*)),
            Fields::Unit => quote!(#path),
        })
    }
}

fn span_of(field: &Field) -> Span {
    field.ident.as_ref().map_or_else(|| field.ty.span(), Ident::span)
}

fn name_of(field: &Field, place: usize) -> String {
    field.ident.as_ref().map_or(place.to_string(), |ident| ident.unraw().to_string())
}

fn source(field: &Field, place: usize, groups: &Groups) -> syn::Result<Source> {
    let name = name_of(field, place);
    match groups.named.iter().find(|group| group.identifier == name) {
        Some(group) => {
            Ok(Source { groups: group.groups.clone(), is_optional: group.optional, label: format!("`{}`", group.name) })
        }
        None if field.ident.is_none() => Ok(Source {
            groups: vec![place + 1],
            is_optional: groups.optional[place + 1],
            label: (place + 1).to_string(),
        }),
        None => {
            let help = nearest(&name, groups.named.iter().map(|group| group.identifier.as_str()))
                .map_or(format!("name one with `(?<{name}>…)`"), |known| format!("did you mean `{known}`?"));
            Err(Error::new(span_of(field), format!("the pattern has no group named `{name}`\nhelp: {help}")))
        }
    }
}

/// The value for the field at `place`, with its name if it has one.
fn value(field: &Field, place: usize, source: Source, settings: &Settings) -> syn::Result<TokenStream> {
    let (parser, inner) = (attribute::parser(&field.attrs)?, option_of(&field.ty));
    let Source { groups, is_optional, label } = source;
    if is_optional && inner.is_none() {
        let message = format!("the group {label} can be unset in a match, so this field must be an `Option`");
        return Err(Error::new(span_of(field), message + "\nhelp: wrap its type in `Option<…>`"));
    }
    let (ty, name, private) = (inner.unwrap_or(&field.ty), name_of(field, place), settings.private());
    let convert = |text: TokenStream| {
        let view = quote_spanned!(ty.span()=> #private::View::view(#text, #name)?);
        match &parser {
            // For a `str`, the argument's type is known, so a closure need not spell it out.
            Some(parser) if !settings.options.bytes => quote!(#private::parse_with(#text, #parser, #name)?),
            Some(parser) => quote!(#private::parse_with(#view, #parser, #name)?),
            None if is_reference(ty) => view,
            None => quote_spanned!(ty.span()=> #private::parse_field::<#ty>(#view, #name)?),
        }
    };
    let (haystack, slots, found) = (local("text"), local("slots"), local("found"));
    let text = quote!(#private::text_of(#haystack, #slots, &[#(#groups),*]));
    let value = if inner.is_some() {
        let value = convert(quote!(#found));
        quote!(match #text { #private::Some(#found) => #private::Some(#value), #private::None => #private::None })
    } else {
        convert(quote!(#text.unwrap_or_default()))
    };
    let label = field.ident.as_ref().map(|ident| quote!(#ident:));
    Ok(quote!(#label #value))
}

/// The type whose `FromStr` this field uses, if any.
pub fn parsed_type(field: &Field) -> Option<&Type> {
    let ty = option_of(&field.ty).unwrap_or(&field.ty);
    (!is_reference(ty) && attribute::named("regex", &field.attrs).next().is_none()).then_some(ty)
}

/// Without the brackets that `macro_rules` or the user put around it.
fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

fn is_reference(ty: &Type) -> bool {
    matches!(bare(ty), Type::Reference(_))
}

/// The `T` of `Option<T>`.
fn option_of(ty: &Type) -> Option<&Type> {
    let Type::Path(path) = bare(ty) else { return None };
    let last = path.path.segments.last().filter(|segment| segment.ident == "Option")?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}
