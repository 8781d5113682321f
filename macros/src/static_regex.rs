//! `static_regex!`: a module for each pattern, so that its type has a name for the static to use.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Ident, Token, Visibility};

use crate::options::{self, Settings};
use crate::pattern::Pattern;

pub fn expand(input: ParseStream) -> syn::Result<TokenStream> {
    let common = Settings::preamble(input)?;
    let (runtime, mut out) = (&common.runtime, TokenStream::new());
    while !input.is_empty() {
        let malformed = |error: Error| {
            Error::new(error.span(), "expected a name and its pattern\nhelp: write `pub DATE = r\"…\";`")
        };
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse::<Visibility>()?);
        let name: Ident = input.parse().map_err(malformed)?;
        input.parse::<Token![=]>().map_err(malformed)?;
        let (pattern, mut settings) = (input.parse::<Pattern>()?, common.clone());
        options::parse(input, &mut settings, options::Place::Macro)?;
        input.parse::<Option<Token![;]>>()?;

        let spelt: String = name.unraw().to_string().bytes().map(|byte| format!("{byte:02x}")).collect();
        let (module, conditions) = (
            format_ident!("__regex_kiln_{spelt}"),
            attributes.iter().filter(|attribute| attribute.path().is_ident("cfg")),
        );
        out.extend(match settings.regex(&pattern) {
            Ok(expansion) => {
                let items = expansion.items;
                quote! {
                    #(#conditions)* mod #module { use #runtime::__private::*; #items }
                    #(#attributes)* #visibility static #name: &#module::Own = #module::REGEX;
                }
            }
            Err(error) => {
                // A stand-in, so that the name's uses add no errors of their own.
                let (error, stand_in) = (
                    error.to_compile_error(),
                    if settings.options.bytes { quote!(#runtime::bytes) } else { quote!(#runtime) },
                );
                quote!(#(#attributes)* #visibility static #name: &#stand_in::Regex = { #error };)
            }
        });
    }
    Ok(out)
}
