//! What a `#[derive(FromRegex)]` implements if it only matches whole texts: `Parsable`, and with `from_str` also `FromStr`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{DeriveInput, Error, Type};

use super::types;
use crate::expand::local;
use crate::options::Settings;

/// Refuses the options that the type cannot keep. `is_whole` tells whether all its patterns match only whole texts.
pub(super) fn check(input: &DeriveInput, common: &Settings, is_whole: bool) -> syn::Result<()> {
    if let (Some(span), Some(lifetime)) = (common.from_str, input.generics.lifetimes().next()) {
        let message =
            format!("`FromStr` cannot give a type that borrows from the text, as `{}` would", lifetime.lifetime);
        return Err(Error::new(
            span,
            message + "\nhelp: write `whole` and call `parse_whole`, or let the fields own their text",
        ));
    }
    match common.expecting.as_ref().filter(|_| !is_whole) {
        Some(words) => Err(Error::new(
            words.span(),
            "`expecting` is for the errors of `parse_whole`\nhelp: add the option `whole`",
        )),
        None => Ok(()),
    }
}

pub(super) fn expand(input: &DeriveInput, common: &Settings, bounds: &TokenStream, nested: &[&Type]) -> TokenStream {
    let (name, private, text, text_type) = (&input.ident, common.private(), local("text"), common.text_type());
    let ((impl_generics, type_generics, _), predicates) = (input.generics.split_for_impl(), super::predicates(input));
    let (parameters, lifetimes) = (super::parameters(input), input.generics.lifetimes().map(|own| &own.lifetime));
    let from_str = common.from_str.filter(|_| input.generics.lifetimes().count() == 0).map(|_| {
        let as_bytes = common.options.bytes.then(|| quote!(.as_bytes()));
        quote! {
            impl #impl_generics #private::DerivedFromStr for #name #type_generics where #predicates {}
            impl #impl_generics ::core::str::FromStr for #name #type_generics where #predicates #bounds {
                type Err = #private::ParseError;
                #[inline]
                fn from_str(#text: &::core::primitive::str) -> #private::Result<Self, #private::ParseError> {
                    Self::__kiln_parse(#text #as_bytes)
                }
            }
        }
    });
    let nesting = nesting(input, common, nested);
    quote! {
        impl<'__text: #(#lifetimes)+*, #parameters #private::Parsable<'__text, #text_type> for #name #type_generics
        where #predicates #bounds
        {
            #[inline]
            fn parse_whole(#text: &'__text #text_type) -> #private::Result<Self, #private::ParseError> { Self::__kiln_parse(#text) }
            #[inline]
            fn __parse<__E: #private::Failure>(#text: &'__text #text_type) -> #private::Result<Self, __E> { Self::__kiln_parse(#text) }
        }
        #from_str
        #nesting
    }
}

/// Types that hold each other would recurse on the text. No one derive can see that, but rustc finds a cycle in these constants.
fn nesting(input: &DeriveInput, common: &Settings, nested: &[&Type]) -> Option<TokenStream> {
    if nested.is_empty() || input.generics.params.len() > input.generics.lifetimes().count() {
        return None;
    }
    let (name, private) = (&input.ident, common.private());
    let elided = input.generics.lifetimes().map(|_| quote!('_));
    let own = quote!(#name<#(#elided),*>);
    let nested = nested.iter().map(|ty| types::with_lifetimes_elided(ty).unwrap_or_else(|| ty.to_token_stream()));
    let (impl_generics, type_generics, _) = input.generics.split_for_impl();
    let predicates = super::predicates(input);
    Some(quote! {
        impl #impl_generics #private::Nesting for #name #type_generics where #predicates {
            const TYPE_MUST_NOT_CONTAIN_ITSELF: ::core::primitive::usize = {
                use #private::Flat as _;
                <#private::Typed<(), false>>::DEPTH #(| <#private::Typed<#nested, false>>::DEPTH)*
            };
        }
        const _: ::core::primitive::usize = <#private::Typed<#own, false>>::DEPTH;
    })
}
