//! `regex_replace!` and `regex_replace_all!`.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use regex_kiln_compiler::check_template;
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
        closure(&replacement, &haystack, &expansion.groups.optional, &settings)
    };
    let text = if settings.options.bytes { quote!(&(#text)[..]) } else { quote!(#private::str_of(&#text)) };
    let regex = settings.value(&expansion.items);
    let no_heap =
        "this macro gives a `Cow`, so it needs the feature `alloc`\nhelp: the method `replace_all_to` needs no heap";
    Ok(quote!(#private::if_heap!(
        { match #text { #haystack => (#regex).replacen(#haystack, #limit, #replacer) } } else { ::core::compile_error!(#no_heap) }
    )))
}

/// Whether the expression is written as a closure.
pub fn is_closure(expression: &TokenStream) -> bool {
    match expression.clone().into_iter().next() {
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::None && is_closure(&group.stream()),
        first => first.is_some_and(|first| ["|", "move", "for"].contains(&first.to_string().as_str())),
    }
}

/// A `Replacer` that calls `function` with the whole match and each group, as an `Option` if it is `optional`.
pub fn closure(function: &TokenStream, haystack: &Ident, optional: &[bool], settings: &Settings) -> TokenStream {
    let (runtime, private, text) = (&settings.runtime, settings.private(), settings.text_type());
    let captures = if settings.options.bytes { quote!(#runtime::bytes::Captures) } else { quote!(#runtime::Captures) };
    let (own, found) = (local("function"), local("found"));
    let types =
        optional.iter().map(|&optional| if optional { quote!(#private::Option<&'h #text>) } else { quote!(&'h #text) });
    let arguments = optional.iter().enumerate().map(|(group, &optional)| {
        let unwrap = (!optional).then(|| quote!(.unwrap_or_default()));
        quote!(#private::text_of(#haystack, #private::slots_of(#found), &[#group]) #unwrap)
    });
    let signature = quote!(::core::ops::FnMut(#(#types),*) -> __T);
    let (mut bound, mut explanation) = (signature.clone(), TokenStream::new());
    // A closure is a function for certain, and rustc has the best words for a wrong count of arguments.
    if !is_closure(function) {
        explanation = quote! {
            #[diagnostic::on_unimplemented(
                message = "`{Self}` cannot be the replacement of this macro",
                label = "expected a literal, or a function of the match and each of its groups",
                note = "only a literal template can be checked; for one that is made at run time, write `regex!(…).replace_all(text, template)`"
            )]
            trait __KilnReplacement<'h, __T>: #bound {}
            #[diagnostic::do_not_recommend]
            impl<'h, __T, __F: #bound> __KilnReplacement<'h, __T> for __F {}
        };
        bound = quote!(__KilnReplacement<'h, __T>);
    }
    let call = quote_spanned!(function.span()=> __kiln_replacement(#haystack, #function));
    quote!({
        #explanation
        fn __kiln_replacement<'h, __T, __F: #bound>(_: &'h #text, #own: __F) -> impl #signature { #own }
        let mut #own = #call;
        move |#found: &#captures<'_>| #own(#(#arguments),*)
    })
}
