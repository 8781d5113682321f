//! `#[derive(FromRegex)]`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use regex_kiln_compiler::{Field, Options, nearest};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, GenericArgument, Ident, PathArguments, Token, Type};

use crate::pattern::Pattern;
use crate::{crate_path, expand, options};

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut runtime = None;
    let body = body(input, &mut runtime);
    let runtime = runtime.unwrap_or_else(crate_path::runtime);
    let private = quote!(#runtime::__private);
    // After an error the method still exists, so that its callers add no errors of their own.
    let body = body.unwrap_or_else(|error| {
        let error = error.to_compile_error();
        quote!(#error #private::Err(#runtime::FromRegexError::NoMatch))
    });
    let fields: Vec<&syn::Field> =
        if let Data::Struct(data) = &input.data { data.fields.iter().collect() } else { Vec::new() };
    let types = fields.iter().map(|field| option_of(&field.ty).unwrap_or(&field.ty));
    let lifetimes = input.generics.lifetimes().map(|parameter| &parameter.lifetime);
    let parsed = types.filter(|ty| {
        !is_reference(ty)
            && input.generics.type_params().any(|parameter| mentions(ty.to_token_stream(), &parameter.ident))
    });
    let (name, visibility, text) = (&input.ident, &input.vis, Ident::new("text", Span::mixed_site()));
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    quote! {
        impl #impl_generics #name #type_generics #where_clause {
            /// Builds a value from the named groups of the pattern's first match in `text`.
            ///
            /// # Errors
            ///
            /// If nothing matches, or a field does not parse.
            #visibility fn from_regex<'__text: #(#lifetimes)+*>(#text: &'__text ::core::primitive::str) -> #private::Result<Self, #runtime::FromRegexError>
            where
                #(#parsed: ::core::str::FromStr,)*
            {
                #body
            }
        }
    }
}

fn body(input: &DeriveInput, runtime: &mut Option<TokenStream>) -> syn::Result<TokenStream> {
    let mut attributes = input.attrs.iter().filter(|attribute| attribute.path().is_ident("regex"));
    let attribute = attributes.next().ok_or_else(|| {
        Error::new(input.ident.span(), "`FromRegex` needs a pattern\nhelp: add `#[regex(r\"…\")]` to the struct")
    })?;
    if let Some(second) = attributes.next() {
        return Err(Error::new_spanned(second, "a struct has only one pattern"));
    }
    let mut options = Options::default();
    let pattern = attribute.parse_args_with(|input: ParseStream| {
        let pattern: Pattern = input.parse()?;
        options::parse(input, &mut options, &mut |name, input| {
            if name == "crate" {
                input.parse::<Token![=]>()?;
                let path: syn::Path =
                    if input.peek(syn::LitStr) { input.parse::<syn::LitStr>()?.parse()? } else { input.parse()? };
                *runtime = Some(path.to_token_stream());
            }
            Ok(name == "crate")
        })?;
        Ok(pattern)
    })?;
    let fields = match &input.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => &data.fields,
        _ => {
            return Err(Error::new(
                input.ident.span(),
                "`FromRegex` needs a struct with named fields, one for each named group that it uses",
            ));
        }
    };
    let runtime = runtime.get_or_insert_with(crate_path::runtime);
    let expand::Expansion { tokens, fields: groups } = expand::regex(runtime, &pattern, &options)?;
    let (text, found) = (Ident::new("text", Span::mixed_site()), Ident::new("found", Span::mixed_site()));
    let (mut values, mut errors) = (Vec::new(), None::<Error>);
    for field in fields {
        match (value(field, &groups, &found, runtime), &mut errors) {
            (Ok(value), _) => values.push(value),
            (Err(error), Some(errors)) => errors.combine(error),
            (Err(error), None) => errors = Some(error),
        }
    }
    let check_limit = options.is_limited().then(|| quote!(?));
    errors.map_or(Ok(()), Err)?;
    Ok(quote! {
        let #found = (#tokens).groups(#text)#check_limit.ok_or(#runtime::FromRegexError::NoMatch)?;
        #runtime::__private::Ok(Self { #(#values,)* })
    })
}

/// `name: value`, from the struct of groups in `found`.
fn value(field: &syn::Field, groups: &[Field], found: &Ident, runtime: &TokenStream) -> syn::Result<TokenStream> {
    let ident = field.ident.as_ref().ok_or_else(|| Error::new_spanned(field, "this field has no name"))?;
    let name = ident.unraw().to_string();
    if let Some(attribute) = field.attrs.iter().find(|attribute| attribute.path().is_ident("regex")) {
        return Err(Error::new_spanned(
            attribute,
            "`#[regex]` goes on the struct; a field takes the group of its own name",
        ));
    }
    let group = groups.iter().find(|group| group.identifier == name).ok_or_else(|| {
        let help = nearest(&name, groups.iter().map(|group| group.identifier.as_str()))
            .map_or(format!("name one with `(?<{name}>…)`"), |known| format!("did you mean `{known}`?"));
        Error::new(ident.span(), format!("the pattern has no group named `{name}`\nhelp: {help}"))
    })?;
    let inner = option_of(&field.ty);
    if group.optional && inner.is_none() {
        return Err(Error::new(
            ident.span(),
            format!(
                "the group `{}` can be unset in a match, so this field must be an `Option`\nhelp: wrap its type in `Option<…>`",
                group.name
            ),
        ));
    }
    let ty = inner.unwrap_or(&field.ty);
    let (private, group_name) = (quote!(#runtime::__private), Ident::new_raw(&group.identifier, Span::call_site()));
    let convert = |text: TokenStream| {
        if is_reference(ty) { text } else { quote_spanned!(ty.span()=> #private::parse_field::<#ty>(#text, #name)?) }
    };
    let value = match (group.optional, inner) {
        (true, _) => {
            let value = convert(quote!(#found));
            quote!(match #found.#group_name { #private::Some(#found) => #private::Some(#value), #private::None => #private::None })
        }
        (false, Some(_)) => {
            let value = convert(quote!(#found.#group_name));
            quote!(#private::Some(#value))
        }
        (false, None) => convert(quote!(#found.#group_name)),
    };
    Ok(quote!(#ident: #value))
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
