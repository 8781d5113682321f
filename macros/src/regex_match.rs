//! `regex_match!`: a chain of `match`es, one for each arm.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, Token};

use crate::pattern::Pattern;
use crate::{expand, options};

struct Arm {
    pattern: Pattern,
    /// Empty, or `if …`.
    guard: TokenStream,
    body: TokenStream,
}

pub fn expand(input: ParseStream) -> syn::Result<TokenStream> {
    let (runtime, mut options) = expand::preamble(input)?;
    let text: Group = input.parse()?;
    let rest: TokenStream = input.parse()?;
    let read = |input: ParseStream| {
        options::parse(input, &mut options, &mut |_, _| Ok(false))?;
        let content;
        let braces = syn::braced!(content in input);
        input.parse::<Option<Token![,]>>()?;
        arms(&content, braces.span.close())
    };
    let (arms, mut chain) = read.parse2(quote!(, #rest))?;
    if options.is_limited() {
        return Err(Error::new(
            Span::call_site(),
            "`regex_match!` has no way to report that a limit was reached\nhelp: use `regex!` with the limit, and its `groups` method",
        ));
    }
    let (haystack, groups) = (Ident::new("haystack", Span::mixed_site()), Ident::new("groups", Span::mixed_site()));
    let private = quote!(#runtime::__private);
    let compiled =
        arms.iter().map(|arm| expand::regex(&runtime, &arm.pattern, &options)).collect::<syn::Result<Vec<_>>>()?;
    for (Arm { pattern, guard, body }, expand::Expansion { tokens, fields }) in arms.iter().zip(compiled).rev() {
        let names: Vec<Ident> = fields.iter().map(|field| Ident::new_raw(&field.identifier, pattern.span)).collect();
        let allow = fields
            .iter()
            .any(|field| field.identifier.contains(char::is_uppercase) || field.identifier.contains("__"))
            .then(|| quote!(#[allow(non_snake_case)]));
        chain = quote!(match (#tokens).groups(#haystack).map(|#groups| (#(#groups.#names,)*)) {
            #allow
            #private::Some((#(#names,)*)) #guard => {
                #(let _ = #names;)*
                #body
            }
            _ => #chain,
        });
    }
    let text = text.stream();
    let text = if options.bytes { quote!(&#text[..]) } else { quote!(#private::str_of(&#text)) };
    Ok(quote!(match #text { #haystack => #chain }))
}

/// The arms with patterns, and the body of the `_` arm.
fn arms(input: ParseStream, end: Span) -> syn::Result<(Vec<Arm>, TokenStream)> {
    let mut arms = Vec::new();
    while !input.is_empty() {
        let pattern = if input.parse::<Option<Token![_]>>()?.is_some() { None } else { Some(input.parse()?) };
        let mut guard = TokenStream::new();
        if pattern.is_some() && input.peek(Token![if]) {
            while !input.is_empty() && !input.peek(Token![=>]) {
                guard.extend([input.parse::<TokenTree>()?]);
            }
        }
        input.parse::<Token![=>]>()?;
        let body = body(input)?;
        match pattern {
            Some(pattern) => arms.push(Arm { pattern, guard, body }),
            None if input.is_empty() => return Ok((arms, body)),
            None => return Err(input.error("this arm can never be reached: `_` must come last")),
        }
    }
    Err(Error::new(end, "`regex_match!` needs a last arm for text that no pattern matches\nhelp: add `_ => …`"))
}

/// An arm's expression. It ends where the next arm starts, which spares parsing it, and users the
/// build time of all of `syn`.
fn body(input: ParseStream) -> syn::Result<TokenStream> {
    let starts_arm = |input: ParseStream| {
        let ahead = input.fork();
        let has_pattern =
            ahead.parse::<Option<Token![_]>>().is_ok_and(|found| found.is_some()) || ahead.parse::<Pattern>().is_ok();
        input.is_empty() || (has_pattern && (ahead.peek(Token![=>]) || ahead.peek(Token![if])))
    };
    let mut body = TokenStream::new();
    while !input.is_empty() {
        let token: TokenTree = input.parse()?;
        if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ',') && starts_arm(input) {
            break;
        }
        if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '=' && punct.spacing() == Spacing::Joint)
            && input.peek(Token![>])
        {
            return Err(Error::new(
                token.span(),
                "expected a pattern literal before this `=>`, after a `,` that ends the arm before",
            ));
        }
        let is_block = matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        body.extend([token]);
        if is_block && starts_arm(input) {
            break;
        }
    }
    if body.is_empty() { Err(input.error("expected an expression after `=>`")) } else { Ok(body) }
}
