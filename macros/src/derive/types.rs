//! What can be told of a type from its spelling.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericArgument, Generics, Ident, PathArguments, Type};

/// Without the brackets that `macro_rules` or the user put around it.
fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

pub fn is_reference(ty: &Type) -> bool {
    matches!(bare(ty), Type::Reference(_))
}

/// The first argument, if the type is a path that ends in `name`.
fn argument_of<'t>(ty: &'t Type, name: &str) -> Option<&'t Type> {
    let Type::Path(path) = bare(ty) else { return None };
    let last = path.path.segments.last().filter(|segment| segment.ident == name)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}

/// The `T` of `Option<T>`.
pub fn option_of(ty: &Type) -> Option<&Type> {
    argument_of(ty, "Option")
}

/// What holds the items of a list.
#[derive(Clone, Copy)]
pub enum Container<'t> {
    /// This type, which has `Default` and `push`: std's, or heapless's.
    Vec(&'t Type),
    Array,
}

/// That, and the type of the items, if this is spelt as a list.
pub fn list_of(ty: &Type) -> Option<(Container<'_>, &Type)> {
    match bare(ty) {
        Type::Array(array) => Some((Container::Array, &array.elem)),
        _ => Some((Container::Vec(ty), argument_of(ty, "Vec")?)),
    }
}

/// Whether it is `Self` or the type `name`, or a `Box` of that.
pub fn names(ty: &Type, name: &Ident) -> bool {
    let Type::Path(path) = bare(ty) else { return false };
    let is_own =
        |first: &syn::PathSegment| path.path.segments.len() == 1 && (first.ident == *name || first.ident == "Self");
    path.path.segments.first().is_some_and(is_own) || argument_of(ty, "Box").is_some_and(|inner| names(inner, name))
}

/// Whether it has one of the type parameters.
pub fn is_generic(ty: &Type, generics: &Generics) -> bool {
    generics.type_params().any(|parameter| mentions(ty.to_token_stream(), &parameter.ident))
}

pub fn has_lifetime(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Punct(punct) => punct.as_char() == '\'',
        TokenTree::Group(group) => has_lifetime(group.stream()),
        _ => false,
    })
}

/// Whether only a value of just this type can fill a field of it. That is not so for a reference or a `Box<dyn Trait>`.
pub fn is_never_coerced_to(ty: &Type) -> bool {
    matches!(bare(ty), Type::Path(path) if path.path.segments.iter().all(|segment| segment.arguments.is_none()))
}

/// Its name, if that is one word.
pub fn word(ty: &Type) -> String {
    if let Type::Path(path) = bare(ty) {
        path.path.get_ident().map(Ident::to_string).unwrap_or_default()
    } else {
        String::new()
    }
}

pub fn is_integer(ty: &Type) -> bool {
    word(ty).strip_prefix(['u', 'i']).is_some_and(|bits| ["8", "16", "32", "64", "128", "size"].contains(&bits))
}

pub fn is_byte_slice(ty: &Type) -> bool {
    matches!(bare(ty), Type::Reference(reference) if matches!(bare(&reference.elem), Type::Slice(_)))
}

/// Whether `tokens` have this word, or a lifetime of this name.
pub fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

/// With `'_` for each lifetime but `'static`. Nothing, if it has none.
pub fn with_lifetimes_elided(ty: &Type) -> Option<TokenStream> {
    fn elide(tokens: TokenStream, count: &mut usize) -> TokenStream {
        let mut is_lifetime = false;
        let each = tokens.into_iter().map(|token| {
            let is_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
            match (std::mem::replace(&mut is_lifetime, is_quote), token) {
                (true, TokenTree::Ident(name)) if name != "static" => {
                    *count += 1;
                    Ident::new("_", name.span()).into()
                }
                (_, TokenTree::Group(group)) => Group::new(group.delimiter(), elide(group.stream(), count)).into(),
                (_, token) => token,
            }
        });
        each.collect()
    }
    // `for<'a>` cannot be elided.
    let (mut count, is_bound) = (0, mentions(ty.to_token_stream(), &Ident::new("for", proc_macro2::Span::call_site())));
    Some(elide(ty.to_token_stream(), &mut count)).filter(|_| count > 0 && !is_bound)
}
