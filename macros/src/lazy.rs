//! The macros of `regex_kiln::lazy`. Each is a method call on what `regex!` gives.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use regex_kiln_compiler::{Groups, Warning, compile_with};
use syn::parse::ParseStream;
use syn::{Error, Ident, LitStr, Token};

use crate::expand::{local, normalised};
use crate::options::Settings;
use crate::pattern::Pattern;
use crate::regex_replace;

/// A literal with its flags, compiled.
struct Literal {
    settings: Settings,
    regex: TokenStream,
    groups: Groups,
    span: Span,
}

/// After the preamble comes the macro's name without `bytes_`, and then the user's arguments.
pub fn expand(input: ParseStream) -> syn::Result<TokenStream> {
    let (common, name) = (Settings::preamble(input)?, input.parse::<Ident>()?.to_string());
    if name == "regex_switch" {
        return switch(input, &common);
    }
    let (literal, runtime, private) = (Literal::parse(input, &common)?, &common.runtime, common.private());
    let (regex, limit) = (&literal.regex, usize::from(!name.ends_with("_all")));
    let alias = format_ident!("{}", if literal.settings.options.bytes { "BytesRegex" } else { "Regex" });
    let (alias, own) = (quote!(#runtime::lazy::#alias), format_ident!("__KILN_LAZY"));
    let value = quote!(#private::lazy_of::<#alias>(#regex));
    input.parse::<Token![,]>()?;
    let mut arguments: Vec<TokenStream> = Vec::new();
    while !input.is_empty() {
        let argument;
        syn::parenthesized!(argument in input);
        arguments.push(argument.parse()?);
    }
    let (found, text_type) = (local("found"), literal.settings.text_type());
    Ok(match (name.as_str(), &arguments[..]) {
        ("lazy_regex", []) => value,
        ("regex", []) => quote!({ static #own: #runtime::lazy::Lazy<#alias> = #value; &#own }),
        ("regex_is_match", [text]) => quote!((#regex).is_match(#text)),
        ("regex_find", [text]) => {
            let method = if literal.settings.options.bytes { quote!(as_bytes) } else { quote!(as_str) };
            quote!((#regex).find(#text).map(|#found| #found.#method()))
        }
        ("regex_captures", [text]) => {
            let each = (0..literal.groups.optional.len()).map(|group| literal.text_of(&[group]));
            let value = if each.len() == 1 { quote!(#(#each)*) } else { quote!((#(#each),*)) };
            quote!((#regex).captures(#text).map(|#found| #value))
        }
        ("regex_captures_iter", [text]) => quote!((#regex).captures_iter(#text)),
        ("regex_if", [text, then]) => literal.if_matched(text, then, &quote!(#private::None)),
        ("regex_remove" | "regex_remove_all", [text]) => {
            quote!(#private::removed::<_, #text_type>(#regex, #text, #limit))
        }
        ("regex_replace" | "regex_replace_all", [text, with]) if regex_replace::is_closure(with) => {
            let (haystack, certain) = (local("haystack"), vec![false; literal.groups.optional.len()]);
            let replacer = regex_replace::closure(with, &haystack, &certain, &literal.settings);
            quote!(match ::core::convert::identity::<&#text_type>(#text) {
                #haystack => (#regex).replacen(#haystack, #limit, #replacer)
            })
        }
        ("regex_replace" | "regex_replace_all", [text, with]) => quote!((#regex).replacen(#text, #limit, #with)),
        _ => return Err(Error::new(Span::call_site(), format!("`{name}!` has the wrong number of arguments"))),
    })
}

/// `(text) "pattern" => value, …`. A value ends where the next arm begins, since its comma may be left out.
fn switch(input: ParseStream, common: &Settings) -> syn::Result<TokenStream> {
    let text = input.parse::<Group>()?.stream();
    let is_at_arm = |input: ParseStream| input.is_empty() || (input.peek(LitStr) && input.peek2(Token![=>]));
    let mut arms = Vec::new();
    while !input.is_empty() {
        let (literal, mut then) = (Literal::parse(input, common)?, Vec::<TokenTree>::new());
        input.parse::<Token![=>]>()?;
        while !is_at_arm(input) {
            then.push(input.parse()?);
        }
        then.pop_if(|last| matches!(last, TokenTree::Punct(punct) if punct.as_char() == ','));
        arms.push((literal, quote!(#(#then)*)));
    }
    let private = common.private();
    Ok(arms.iter().rfold(quote!(#private::None), |rest, (literal, then)| literal.if_matched(&text, then, &rest)))
}

impl Literal {
    fn parse(input: ParseStream, common: &Settings) -> syn::Result<Literal> {
        let (literal, mut settings): (LitStr, Settings) = (input.parse()?, common.clone());
        for flag in literal.suffix().chars() {
            match flag {
                'B' => settings.options.bytes = true,
                'i' | 'm' | 's' | 'x' | 'U' if settings.options.flags.contains(flag) => {}
                'i' | 'm' | 's' | 'x' | 'U' => settings.options.flags.push(flag),
                _ => {
                    let help = "the flags are `i`, `m`, `s`, `x`, `U`, and `B` for bytes";
                    return Err(Error::new(literal.span(), format!("unknown flag `{flag}`\nhelp: {help}")));
                }
            }
        }
        let pattern = Pattern::new(literal.value(), quote!(#literal), literal.span());
        let mut output = compile_with(&pattern.text, &settings.options, &normalised);
        output.iter_mut().for_each(|output| output.warnings.retain(Warning::is_difference_from_regex));
        let expansion = settings.expansion(&pattern, output)?;
        Ok(Literal { regex: settings.value(&expansion.items), settings, groups: expansion.groups, span: pattern.span })
    }

    /// The text of whichever of `groups` is set in the local `found`, or else an empty one.
    fn text_of(&self, groups: &[usize]) -> TokenStream {
        let (private, found) = (self.settings.private(), local("found"));
        quote!(#private::text_or_empty(&#found, &[#(#groups),*]))
    }

    /// `Some(then)`, with the named groups in scope.
    fn if_matched(&self, text: &TokenStream, then: &TokenStream, otherwise: &TokenStream) -> TokenStream {
        let (private, regex, found) = (self.settings.private(), &self.regex, local("found"));
        let names = self.groups.named.iter().map(|group| Ident::new_raw(&group.identifier, self.span));
        let texts = self.groups.named.iter().map(|group| self.text_of(&group.groups));
        quote!(match (#regex).captures(#text) {
            #[allow(unreachable_code)]
            #private::Some(#found) => {
                #(#[allow(non_snake_case, unused_variables)] let #names = #texts;)*
                #private::Some(#then)
            }
            #private::None => #otherwise,
        })
    }
}
