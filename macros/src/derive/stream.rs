//! What `#[regex(stream)]` adds to `#[derive(FromRegex)]`.

use proc_macro2::TokenStream;
use quote::quote;
use regex_kiln_compiler::compile_stream;
use syn::{Data, DeriveInput, GenericParam};

use super::Arm;
use super::fields::Shape;
use crate::expand::{gather, local, normalised, rules_items};
use crate::options::Settings;

pub(super) fn expand(input: &DeriveInput, arms: &[Arm], common: &Settings) -> syn::Result<TokenStream> {
    let rules: Vec<_> = arms.iter().map(|arm| (arm.rule.pattern.text.as_str(), &arm.rule.settings.options)).collect();
    let mut output = compile_stream(&rules, &common.options, &normalised);
    // `from_regex` has given them.
    output.iter_mut().for_each(|output| output.warnings.clear());
    let groups = output.as_ref().map(|output| output.groups.clone()).unwrap_or_default();
    let items = rules_items(output, |rule| (&arms[rule].rule.pattern, &arms[rule].rule.settings))?;

    // A value borrows from the buffer, so it is not a `Self`, whose lifetimes only serve to name the stream's type.
    let name = &input.ident;
    let values = gather(arms.iter().zip(&groups).map(|(Arm { shape, rule }, groups)| {
        let variant = matches!(input.data, Data::Enum(_)).then_some(shape.name).into_iter();
        Shape { path: quote!(#name #(::#variant)*), ..shape.clone() }.value(groups, rule)
    }))?;
    let bounds: TokenStream = values.iter().map(|value| value.bounds.clone()).collect();
    let value = super::by_rule(values.into_iter().map(|value| value.expression).enumerate().collect(), common);
    let arguments = input.generics.params.iter().map(|parameter| match parameter {
        GenericParam::Lifetime(_) => quote!('__text),
        GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. }) => {
            quote!(#ident)
        }
    });
    let (visibility, private) = (&input.vis, common.private());
    let (impl_generics, type_generics, _) = input.generics.split_for_impl();
    let predicates = super::predicates(input);
    let (rule, text, slots, buffer) = (local("rule"), local("text"), local("slots"), local("buffer"));
    Ok(quote! {
        #private::module! { __kiln_stream #items }
        impl #impl_generics #private::Streamable for #name #type_generics where #predicates {
            type Matcher = __kiln_stream::Rules;
        }
        impl #impl_generics #private::StreamValue for #name #type_generics where #predicates #bounds {
            type Value<'__text> = #name<#(#arguments),*>;
            #[inline]
            fn build<'__text, __E: #private::Failure>(#rule: ::core::primitive::usize, #text: &'__text [::core::primitive::u8], #slots: &[::core::primitive::usize])
                -> #private::Result<<Self as #private::StreamValue>::Value<'__text>, __E>
            {
                #value
            }
        }
        impl #impl_generics #name #type_generics where #predicates {
            /// Starts a search for these patterns in bytes that arrive in pieces. The buffer holds what is still undecided.
            #visibility const fn stream<__Buffer: ::core::convert::AsMut<[::core::primitive::u8]>>(#buffer: __Buffer)
                -> #private::Stream<'static, Self, __Buffer>
            {
                #private::new_stream(#buffer)
            }
        }
    })
}
