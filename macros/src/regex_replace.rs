//! `regex_replace!` and `regex_replace_all!`.

use proc_macro2::{Group, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use regex_kiln_compiler::{Groups, check_template};
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Error, Ident, LitByteStr, LitInt};

use crate::expand::local;
use crate::options::{self, Place, Settings};
use crate::pattern::Pattern;

pub fn expand(input: ParseStream) -> syn::Result<TokenStream> {
    let mut settings = Settings::preamble(input)?;
    let (limit, text, replacement): (LitInt, Group, Group) = (input.parse()?, input.parse()?, input.parse()?);
    let pattern: Pattern = input.parse()?;
    options::parse(input, &mut settings, Place::Replacement)?;
    settings.check_unlimited("this macro", Span::call_site())?;
    let mut expansion = settings.regex(&pattern)?;

    let (private, haystack, text, replacement) =
        (settings.private(), local("haystack"), text.stream(), replacement.stream());
    let mut check = |mut template: Pattern| {
        template.noun = "template";
        let warning = check_template(&template.text, &expansion.groups)
            .map_err(|error| Error::new_spanned(&template.tokens, error.render_as("template", &template.text)))?;
        expansion.items.extend(warning.map(|warning| settings.warning(&template, &warning)));
        syn::Result::Ok(())
    };
    let replacer = if let Ok(template) = syn::parse2::<LitByteStr>(replacement.clone()) {
        check(Pattern::new(String::from_utf8_lossy(&template.value()).into(), quote!(#template), template.span()))?;
        quote!(#template)
    } else if let Ok(template) = syn::parse2::<Pattern>(replacement.clone()) {
        template.check().and_then(|()| check(template.clone()))?;
        let (tracked, template) = (
            settings.value(
                &template
                    .tracked
                    .into_iter()
                    .chain(quote!(
                        pub const REGEX: () = ();
                    ))
                    .collect(),
            ),
            template.text,
        );
        let as_bytes = settings.options.bytes.then(|| quote!(.as_bytes()));
        quote!({ #tracked; #template #as_bytes })
    } else {
        closure(&replacement, &haystack, &expansion.groups, &settings)
    };
    let text = if settings.options.bytes { quote!(&(#text)[..]) } else { quote!(#private::str_of(&#text)) };
    let regex = settings.value(&expansion.items);
    let no_heap =
        "this macro gives a `Cow`, so it needs the feature `alloc`\nhelp: the method `replace_all_to` needs no heap";
    Ok(quote!(#private::if_heap!(
        { match #text { #haystack => (#regex).replacen(#haystack, #limit, #replacer) } } else { ::core::compile_error!(#no_heap) }
    )))
}

/// A `Replacer` that calls `function` with the whole match and each group.
fn closure(function: &TokenStream, haystack: &Ident, groups: &Groups, settings: &Settings) -> TokenStream {
    let (runtime, private) = (&settings.runtime, settings.private());
    let (text, captures) = match settings.options.bytes {
        true => (quote!([::core::primitive::u8]), quote!(#runtime::bytes::Captures)),
        false => (quote!(::core::primitive::str), quote!(#runtime::Captures)),
    };
    let (own, found, typed) = (local("function"), local("found"), format_ident!("__kiln_typed"));
    let types = groups
        .optional
        .iter()
        .map(|&optional| if optional { quote!(#private::Option<&'h #text>) } else { quote!(&'h #text) });
    let arguments = groups.optional.iter().enumerate().map(|(group, &optional)| {
        let unwrap = (!optional).then(|| quote!(.unwrap_or_default()));
        quote!(#private::text_of(#haystack, #private::slots_of(#found), &[#group]) #unwrap)
    });
    let call = quote_spanned!(function.span()=> #typed(#haystack, #function));
    quote!({
        fn #typed<'h, __T, __F: ::core::ops::FnMut(#(#types),*) -> __T>(_: &'h #text, #own: __F) -> __F { #own }
        let mut #own = #call;
        move |#found: &#captures<'_>| #own(#(#arguments),*)
    })
}
