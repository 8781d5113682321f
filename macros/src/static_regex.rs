//! `static_regex!`: a module for each pattern, so that its type has a name for the static to use.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use regex_kiln_compiler::PATTERN_TYPE;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Ident, Token, Visibility};

use crate::options::{self, Place, Settings};
use crate::pattern::Pattern;
use crate::regex_set::Set;

pub fn expand(input: ParseStream) -> syn::Result<TokenStream> {
    let (common, mut out) = (Settings::preamble(input)?, TokenStream::new());
    while !input.is_empty() {
        out.extend(declaration(input, common.clone())?);
    }
    Ok(out)
}

/// `pub NAME: Type = pattern, options;`, in which the type may be left out.
fn declaration(input: ParseStream, mut settings: Settings) -> syn::Result<TokenStream> {
    let malformed =
        |error: Error| Error::new(error.span(), "expected a name and its pattern\nhelp: write `pub DATE = r\"…\";`");
    let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse::<Visibility>()?);
    let name: Ident = input.parse().map_err(malformed)?;
    let type_name =
        input.parse::<Option<Token![:]>>()?.map(|_| input.parse::<Ident>().map_err(malformed)).transpose()?;
    input.parse::<Token![=]>().map_err(malformed)?;
    let is_set = input.peek(syn::token::Bracket);
    let items = if is_set {
        Set::parse(input, &mut settings)?.items(&settings)
    } else {
        let pattern: Pattern = input.parse()?;
        options::parse(input, &mut settings, Place::Macro)?;
        settings.regex(&pattern).map(|expansion| expansion.items)
    };
    input.parse::<Option<Token![;]>>()?;

    let spelt: String = name.unraw().to_string().bytes().map(|byte| format!("{byte:02x}")).collect();
    let (module, runtime) = (format_ident!("__regex_kiln_{spelt}"), &settings.runtime);
    let conditions: Vec<_> = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg")).collect();
    let items = match items {
        Ok(items) => items,
        Err(error) => {
            // A stand-in, so that the name's uses add no errors of their own.
            let (error, kind) = (error.to_compile_error(), if is_set { quote!(RegexSet) } else { quote!(Regex) });
            let stand_in = if settings.options.bytes { quote!(#runtime::bytes) } else { quote!(#runtime) };
            return Ok(quote!(#(#attributes)* #visibility static #name: &#stand_in::#kind = { #error };));
        }
    };
    let alias = match type_name {
        Some(alias) if is_set && !settings.options.stream => {
            return Err(Error::new(alias.span(), "only a set with the option `stream` has a type to name"));
        }
        Some(alias) => {
            let (own, about) =
                (format_ident!("{PATTERN_TYPE}"), format!("The `P` of `{name}`, for `Regex<P>` or `Stream<P, _>`."));
            let own = if is_set { quote!(stream::Rules) } else { quote!(#own) };
            quote!(#(#conditions)* #[doc = #about] #visibility type #alias = #module::#own;)
        }
        None => TokenStream::new(),
    };
    Ok(quote! {
        #(#conditions)*
        mod #module { use #runtime::__private::*; #items }
        #alias
        #(#attributes)*
        #visibility static #name: &#module::Own = #module::REGEX;
    })
}
