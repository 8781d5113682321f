//! `#[derive(FromRegex)]`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use regex_kiln_compiler::nearest;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Fields, GenericArgument, Ident, PathArguments, Type};

use crate::crate_path;
use crate::expand::{Expansion, gather, local};
use crate::options::{self, Settings};
use crate::pattern::Pattern;

/// A struct or a variant, with its pattern.
struct Shape<'i> {
    path: TokenStream,
    name: &'i Ident,
    fields: &'i Fields,
    pattern: Pattern,
    settings: Settings,
}

pub fn expand(input: &DeriveInput) -> TokenStream {
    let shapes = shapes(input);
    let given = shapes.iter().flatten().find_map(|shape| shape.settings.runtime.clone());
    let crate_path::Route { path: runtime, items } = given.map_or_else(crate_path::runtime, crate_path::Route::direct);
    let private = quote!(#runtime::__private);
    let attempts = shapes.and_then(|shapes| gather(shapes.into_iter().map(|shape| shape.attempt(&runtime))));
    // After an error the method still exists, so that its callers add no errors of their own.
    let attempts = attempts.map_or_else(|error| error.to_compile_error(), TokenStream::from_iter);
    let fields: Vec<&syn::Field> = match &input.data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(_) => Vec::new(),
    };
    let types = fields.iter().map(|field| option_of(&field.ty).unwrap_or(&field.ty));
    let lifetimes = input.generics.lifetimes().map(|parameter| &parameter.lifetime);
    let parsed = types.filter(|ty| {
        !is_reference(ty)
            && input.generics.type_params().any(|parameter| mentions(ty.to_token_stream(), &parameter.ident))
    });
    let (name, visibility, text) = (&input.ident, &input.vis, local("text"));
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    quote! { const _: () = {
        #items
        impl #impl_generics #name #type_generics #where_clause {
            /// Builds a value from the groups of the pattern's first match in `text`.
            ///
            /// # Errors
            ///
            /// If nothing matches, or a field does not parse.
            #visibility fn from_regex<'__text: #(#lifetimes)+*>(#text: &'__text ::core::primitive::str) -> #private::Result<Self, #runtime::FromRegexError>
            where
                #(#parsed: ::core::str::FromStr,)*
            {
                #attempts
                #private::Err(#runtime::FromRegexError::NoMatch)
            }
        }
    }; }
}

fn regex_attribute(attributes: &[Attribute]) -> syn::Result<Option<&Attribute>> {
    let mut own = attributes.iter().filter(|attribute| attribute.path().is_ident("regex"));
    match (own.next(), own.next()) {
        (_, Some(second)) => {
            Err(Error::new_spanned(second, "there can be only one `#[regex]` here\nhelp: join the patterns with `|`"))
        }
        (first, None) => Ok(first),
    }
}

fn shapes<'i>(input: &'i DeriveInput) -> syn::Result<Vec<Shape<'i>>> {
    let shape = |path, name: &'i Ident, fields, attributes, mut settings: Settings, place: &str| {
        let missing = || {
            Error::new(name.span(), format!("`FromRegex` needs a pattern\nhelp: add `#[regex(r\"…\")]` to the {place}"))
        };
        let pattern = regex_attribute(attributes)?.ok_or_else(missing)?.parse_args_with(|input: ParseStream| {
            let pattern = input.parse()?;
            options::parse(input, &mut settings).map(|()| pattern)
        })?;
        Ok(Shape { path, name, fields, pattern, settings })
    };
    match &input.data {
        Data::Struct(data) => {
            Ok(vec![shape(quote!(Self), &input.ident, &data.fields, &input.attrs, Settings::default(), "struct")?])
        }
        Data::Enum(data) => {
            let mut common = Settings::default();
            if let Some(attribute) = regex_attribute(&input.attrs)? {
                if attribute.parse_args_with(|input: ParseStream| {
                    Ok((input.parse::<Pattern>().is_ok(), input.parse::<TokenStream>()?).0)
                })? {
                    return Err(Error::new_spanned(
                        attribute,
                        "an enum's patterns go on its variants\nhelp: only options for all of them go here",
                    ));
                }
                let list: TokenStream = attribute.parse_args()?;
                (|input: ParseStream| options::parse(input, &mut common)).parse2(quote!(, #list))?;
            }
            gather(data.variants.iter().map(|variant| {
                let name = &variant.ident;
                shape(quote!(Self::#name), name, &variant.fields, &variant.attrs, common.clone(), "variant")
            }))
        }
        Data::Union(_) => Err(Error::new(input.ident.span(), "`FromRegex` needs a struct or an enum")),
    }
}

impl Shape<'_> {
    /// The statement that returns this shape if its pattern matches.
    fn attempt(mut self, runtime: &TokenStream) -> syn::Result<TokenStream> {
        self.settings.runtime = Some(runtime.clone());
        let expansion = self.settings.regex(&self.pattern)?;
        let groups = expansion.optional.len() - 1;
        if matches!(self.fields, Fields::Unnamed(_)) && self.fields.len() != groups {
            let message = format!(
                "the fields take the groups in order, but there are {} fields and {groups} groups",
                self.fields.len()
            );
            return Err(Error::new(
                self.name.span(),
                message + "\nhelp: a group that no field needs is written `(?:…)`",
            ));
        }
        let values =
            gather(self.fields.iter().enumerate().map(|(place, field)| value(field, place, &expansion, runtime)))?;
        let (path, regex, text, found) =
            (&self.path, self.settings.value(&expansion.items), local("text"), local("found"));
        let check_limit = self.settings.options.is_limited().then(|| quote!(?));
        let value = match self.fields {
            Fields::Named(_) => quote!(#path { #(#values,)* }),
            Fields::Unnamed(_) => quote!(#path(#(#values,)*)),
            Fields::Unit => quote!(#path),
        };
        Ok(quote! {
            if let #runtime::__private::Some(#found) = &(#regex).captures(#text)#check_limit {
                return #runtime::__private::Ok(#value);
            }
        })
    }
}

/// The value for the field at `place`, with its name if it has one.
fn value(field: &syn::Field, place: usize, expansion: &Expansion, runtime: &TokenStream) -> syn::Result<TokenStream> {
    if let Some(attribute) = regex_attribute(&field.attrs)? {
        return Err(Error::new_spanned(
            attribute,
            "`#[regex]` goes on the struct or the variant; a field takes the group of its own name or place",
        ));
    }
    let span: Span = field.ident.as_ref().map_or_else(|| field.ty.span(), Ident::span);
    let name = field.ident.as_ref().map_or(place.to_string(), |ident| ident.unraw().to_string());
    let (groups, is_optional, group) = match expansion.fields.iter().find(|group| group.identifier == name) {
        Some(group) => (group.groups.clone(), group.optional, format!("`{}`", group.name)),
        None if field.ident.is_none() => (vec![place + 1], expansion.optional[place + 1], (place + 1).to_string()),
        None => {
            let help = nearest(&name, expansion.fields.iter().map(|group| group.identifier.as_str()))
                .map_or(format!("name one with `(?<{name}>…)`"), |known| format!("did you mean `{known}`?"));
            return Err(Error::new(span, format!("the pattern has no group named `{name}`\nhelp: {help}")));
        }
    };
    let inner = option_of(&field.ty);
    if is_optional && inner.is_none() {
        let message = format!("the group {group} can be unset in a match, so this field must be an `Option`");
        return Err(Error::new(span, message + "\nhelp: wrap its type in `Option<…>`"));
    }
    let (ty, private, found) = (inner.unwrap_or(&field.ty), quote!(#runtime::__private), local("found"));
    let convert = |text: TokenStream| {
        if is_reference(ty) { text } else { quote_spanned!(ty.span()=> #private::parse_field::<#ty>(#text, #name)?) }
    };
    let text = quote!(#private::text_of(#found, &[#(#groups),*]));
    let value = if inner.is_some() {
        let value = convert(quote!(#found));
        quote!(match #text { #private::Some(#found) => #private::Some(#value), #private::None => #private::None })
    } else {
        convert(quote!(#text.unwrap_or_default()))
    };
    let label = field.ident.as_ref().map(|ident| quote!(#ident:));
    Ok(quote!(#label #value))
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

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        proc_macro2::TokenTree::Ident(ident) => ident == *name,
        proc_macro2::TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}
