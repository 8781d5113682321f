//! From the groups of a match to a struct or a variant.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use regex_kiln_compiler::{FieldKind, GroupText, Groups, nearest};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Field, Fields, Ident, Type};

use super::attribute::{self, Rule};
use super::types;
use crate::expand::{gather, local};
use crate::options::{Conversion, Method, Settings};

/// A struct or a variant.
#[derive(Clone)]
pub struct Shape<'i> {
    pub path: TokenStream,
    pub name: &'i Ident,
    pub fields: &'i Fields,
}

/// How a shape is made from a match.
#[derive(Default)]
pub struct Value {
    /// It reads the locals `text` and `slots`, and its `?` gives the name of a field.
    pub expression: TokenStream,
    /// Items.
    pub warnings: TokenStream,
    /// For each field, `(name, &[groups]),`.
    pub sources: TokenStream,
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
    /// Each field takes the group of its name or place.
    pub fn value(&self, groups: &Groups, rule: &Rule) -> syn::Result<Value> {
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
        self.build(groups, rule, |field, place| source(field, place, groups, &rule.settings))
    }

    /// The only field takes the whole match.
    pub fn value_of_whole(&self, groups: &Groups, rule: &Rule) -> syn::Result<Value> {
        self.build(groups, rule, |_, _| Ok(Source { groups: vec![0], is_optional: false, label: String::new() }))
    }

    /// The shape with these values in its fields.
    pub fn with(&self, values: &[TokenStream]) -> TokenStream {
        let (path, names) = (&self.path, self.fields.iter().map(|field| &field.ident));
        match self.fields {
            Fields::Named(_) => quote!(#path { #(#names: #values,)* }),
            Fields::Unnamed(_) => quote!(#path(#(#values,)*)),
            Fields::Unit => quote!(#path),
        }
    }

    /// The types whose `FromStr` it uses under `rule`.
    pub fn parsed_types(&self, rule: &Rule) -> Vec<&Type> {
        let is_parsed = |field: &&Field| conversion(field, &rule.settings).is_ok_and(|own| own.method.is_none());
        let all = self.fields.iter().filter(is_parsed).map(|field| types::option_of(&field.ty).unwrap_or(&field.ty));
        all.filter(|ty| !types::is_reference(ty)).collect()
    }

    fn build(
        &self,
        groups: &Groups,
        rule: &Rule,
        source: impl Fn(&Field, usize) -> syn::Result<Source>,
    ) -> syn::Result<Value> {
        let (Rule { pattern, settings }, mut all) = (rule, Value::default());
        if let Some(span) = settings.conversion.span.filter(|_| self.fields.len() != 1) {
            return Err(Error::new(
                span,
                "on a rule, this option is for a lone field\nhelp: put it on the field that it is for",
            ));
        }
        let values = gather(self.fields.iter().enumerate().map(|(place, field)| {
            let (conversion, source) = (conversion(field, settings)?, source(field, place)?);
            let text = source
                .groups
                .iter()
                .filter_map(|&group| groups.texts.get(group).cloned())
                .reduce(GroupText::or)
                .unwrap_or_default();
            let (name, numbers) = (name_of(field, place), &source.groups);
            let target = Target {
                ty: types::option_of(&field.ty).unwrap_or(&field.ty),
                name: &name,
                text: &text,
                conversion,
                settings,
            };
            let label = format!("the field `{name}` of `{}`", self.name);
            let warnings = text.check(&label, target.kind(), target.conversion.none.as_deref());
            all.warnings.extend(warnings.iter().map(|warning| settings.warning(pattern, warning)));
            all.sources.extend(quote!((#name, &[#(#numbers),*]),));
            target.value(field, &source)
        }))?;
        Ok(Value { expression: self.with(&values), ..all })
    }
}

/// The options of the rule override those of the field.
fn conversion(field: &Field, settings: &Settings) -> syn::Result<Conversion> {
    let (own, rule) = (attribute::conversion(&field.attrs)?, settings.conversion.clone());
    Ok(Conversion { method: rule.method.or(own.method), none: rule.none.or(own.none), span: rule.span.or(own.span) })
}

fn span_of(field: &Field) -> Span {
    field.ident.as_ref().map_or_else(|| field.ty.span(), Ident::span)
}

fn name_of(field: &Field, place: usize) -> String {
    field.ident.as_ref().map_or(place.to_string(), |ident| ident.unraw().to_string())
}

fn source(field: &Field, place: usize, groups: &Groups, settings: &Settings) -> syn::Result<Source> {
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
            let piece = settings.options.pieces.iter().find(|piece| piece.text.contains(&format!("<{name}>")));
            let help = match (piece, nearest(&name, groups.named.iter().map(|group| group.identifier.as_str()))) {
                (Some(piece), _) => format!(
                    "a group inside a piece captures nothing; put it around a call, as in `(?<{name}>(?&{}))`",
                    piece.name
                ),
                (None, Some(known)) => format!("did you mean `{known}`?"),
                (None, None) => format!("name one with `(?<{name}>…)`"),
            };
            Err(Error::new(span_of(field), format!("the pattern has no group named `{name}`\nhelp: {help}")))
        }
    }
}

/// One field, and what its group can hold.
struct Target<'a> {
    /// Without any `Option`.
    ty: &'a Type,
    name: &'a str,
    text: &'a GroupText,
    conversion: Conversion,
    settings: &'a Settings,
}

impl Target<'_> {
    fn kind(&self) -> FieldKind {
        let word = types::word(self.ty);
        let integer = |radix, has_point| FieldKind::Integer { is_signed: !word.starts_with('u'), radix, has_point };
        match (&self.conversion.method, word.as_str()) {
            (Some(Method::Function(_)), _) => FieldKind::Other,
            (Some(Method::Radix(radix)), _) => integer(u32::from(*radix), false),
            (Some(Method::Decimals(_)), _) => integer(10, true),
            _ if types::is_integer(self.ty) => integer(10, false),
            (_, "f32" | "f64") => FieldKind::Float,
            (_, "bool") => FieldKind::Bool,
            (_, "char") => FieldKind::Char,
            _ if types::is_byte_slice(self.ty) => FieldKind::Bytes,
            _ => FieldKind::Other,
        }
    }

    fn value(&self, field: &Field, Source { groups, is_optional, label }: &Source) -> syn::Result<TokenStream> {
        let (private, haystack, slots, found) =
            (self.settings.private(), local("text"), local("slots"), local("found"));
        let mut text = quote!(#private::text_of(#haystack, #slots, &[#(#groups),*]));
        let mut certain = quote!(#text.unwrap_or_default());
        if let (true, [group]) = (self.settings.options.small, &groups[..]) {
            let (start, end) = (2 * group, 2 * group + 1);
            let (start, end) = (quote!(#private::get(#slots, #start)), quote!(#private::get(#slots, #end)));
            certain = quote!(#private::shared_part(#haystack, #start, #end));
            text = quote!((#end != #private::UNSET).then(|| #certain));
        }
        if types::option_of(&field.ty).is_some() {
            let guard =
                self.conversion.none.as_ref().map(|none| quote!(if #private::bytes_of(#found) != #none.as_bytes()));
            let value = self.convert(quote!(#found));
            return Ok(
                quote!(match #text { #private::Some(#found) #guard => #private::Some(#value), _ => #private::None }),
            );
        }
        let cause = match self.conversion.none {
            _ if *is_optional => format!("the group {label} can be unset in a match"),
            Some(_) => "`none` names a text that means `None`".into(),
            None => return Ok(self.convert(certain)),
        };
        Err(Error::new(
            span_of(field),
            cause + ", so this field must be an `Option`\nhelp: wrap its type in `Option<…>`",
        ))
    }

    fn convert(&self, text: TokenStream) -> TokenStream {
        let (Target { ty, name, .. }, private, options) = (self, self.settings.private(), &self.settings.options);
        let (may_be_unicode, may_have_sign) = (!self.text.is_ascii(), self.text.may_have_sign());
        let field =
            quote!(#private::Field { name: #name, may_be_unicode: #may_be_unicode, may_have_sign: #may_have_sign });
        let view = quote_spanned!(ty.span()=> #private::View::view(#text, #field)?);
        let integer = |radix: u8, decimals: TokenStream| {
            quote_spanned! {ty.span()=>
                <#ty as #private::Integer>::read::<#radix>(#private::bytes_of(#text), #private::#decimals, #field)?
            }
        };
        let unknown = types::with_lifetimes_elided(ty)
            .or_else(|| (types::is_integer(ty) && (options.bytes || options.small)).then(|| ty.to_token_stream()));
        match (&self.conversion.method, unknown) {
            (Some(Method::Function(function)), _) => {
                // For a `str`, the argument's type is known, so a closure need not spell it out.
                let (argument, span) = (if options.bytes { view } else { text }, function.span());
                quote_spanned!(span=> #private::parse_with(#argument, #function, #name)?)
            }
            (Some(Method::Radix(radix)), _) => integer(*radix, quote!(None)),
            (Some(Method::Decimals(decimals)), _) => integer(10, quote!(Some(#decimals))),
            _ if types::is_reference(ty) => view,
            _ if self.kind() == FieldKind::Bool
                && self.text.is_one_of(&["0", "1"], self.conversion.none.as_deref()) =>
            {
                quote!((#private::bytes_of(#text) == b"1"))
            }
            (None, Some(unknown)) => quote_spanned!(ty.span()=> <#private::Typed<#unknown>>::NEW.read(#text, #field)?),
            (None, None) => quote_spanned!(ty.span()=> #private::parse_field::<#ty>(#view, #name)?),
        }
    }
}
