//! `regex_match!`: a chain of `match`es, one for each arm.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::quote;
use regex_kiln_compiler::Field;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Ident, Meta, Token};

use crate::arms::{Arms, Written};
use crate::expand::{Expansion, gather, local};
use crate::options::{self, Settings};
use crate::pattern::Pattern;

struct Arm {
    attributes: Vec<Attribute>,
    /// None for `_`.
    patterns: Vec<Pattern>,
    /// Empty, or `if …`.
    guard: TokenStream,
    body: TokenStream,
}

pub fn expand(input: ParseStream) -> syn::Result<TokenStream> {
    let mut settings = Settings::preamble(input)?;
    let text: Group = input.parse()?;
    let rest: TokenStream = input.parse()?;
    let read = |input: ParseStream| {
        options::parse(input, &mut settings, options::Place::Rules)?;
        let content;
        let braces = syn::braced!(content in input);
        input.parse::<Option<Token![,]>>()?;
        arms(&content, braces.span.close())
    };
    let (mut arms, Arm { attributes, body, .. }) = read.parse2(quote!(, #rest))?;
    settings.check_unlimited("`regex_match!`", Span::call_site())?;
    if settings.options.stream {
        let message = "`regex_match!` cannot search a stream\nhelp: use `bytes::regex_set!` or `#[derive(FromRegex)]` with `stream`";
        return Err(Error::new(Span::call_site(), message));
    }
    // An arm under `#[cfg]` whose file or variable is missing fails the build only where it is compiled.
    for arm in arms.iter_mut().filter(|arm| !arm.conditions().is_empty()) {
        if let Err(error) = gather(arm.patterns.iter().map(Pattern::check)) {
            let error = error.to_compile_error();
            (arm.guard, arm.body) = (TokenStream::new(), quote!({ #error }));
            arm.patterns = vec![syn::parse_quote!("")];
        }
    }

    let mut written = Vec::new();
    for (arm, number) in arms.iter().zip(1..) {
        let name = (arm.guard.is_empty() && arm.conditions().is_empty()).then(|| format!("arm {number}"));
        written.extend(arm.patterns.iter().map(|pattern| Written { pattern, settings: &settings, name: name.clone() }));
    }
    let (compiled, filter) = Arms::compile(&written, &settings);
    let mut compiled = gather(compiled)?;
    let mut chain = quote!(#(#attributes)* _ => #body,);
    for arm in arms.iter().rev() {
        let first = compiled.len() - arm.patterns.len();
        let (found, taken) = arm.expand(&compiled.split_off(first), first, &filter, &settings);
        chain = quote!(_ => match #found { #taken #chain },);
    }

    let (runtime, text, haystack) = (&settings.runtime, text.stream(), local("haystack"));
    let chain = filter.around(&haystack, quote!(match () { #chain }), &settings)?;
    let text = if settings.options.bytes { quote!(&#text[..]) } else { quote!(#runtime::__private::str_of(&#text)) };
    Ok(quote!(match #text { #haystack => #chain }))
}

impl Arm {
    /// The predicates of its `#[cfg]` attributes.
    fn conditions(&self) -> Vec<&TokenStream> {
        let predicates = self.attributes.iter().filter_map(|attribute| match &attribute.meta {
            Meta::List(list) if list.path.is_ident("cfg") => Some(&list.tokens),
            _ => None,
        });
        predicates.collect()
    }

    /// The expression that searches, and the arm for its result. `first` is the number of its first pattern.
    fn expand(
        &self,
        compiled: &[Expansion],
        first: usize,
        filter: &Arms,
        settings: &Settings,
    ) -> (TokenStream, TokenStream) {
        let Arm { attributes, patterns, guard, body } = self;
        let (private, haystack, groups) = (settings.private(), local("haystack"), local("groups"));
        let mut names: Vec<&str> =
            compiled.iter().flat_map(|own| &own.groups.named).map(|field| field.identifier.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        let searches = compiled.iter().enumerate().map(|(index, own)| {
            let values = names.iter().map(|&name| {
                let is_certain =
                    |fields: &[Field]| fields.iter().any(|field| field.identifier == name && !field.optional);
                let ident = Ident::new_raw(name, Span::call_site());
                match own.groups.named.iter().find(|field| field.identifier == name) {
                    None => quote!(#private::None),
                    Some(field) if field.optional || compiled.iter().all(|other| is_certain(&other.groups.named)) => {
                        quote!(#groups.#ident)
                    }
                    Some(_) => quote!(#private::Some(#groups.#ident)),
                }
            });
            let regex = settings.value(&own.items);
            let search = if names.is_empty() && filter.is_decided(first + index) {
                quote!({ let _ = #regex; #private::Some(()) })
            } else {
                quote!((#regex).groups(#haystack).map(|#groups| (#(#values,)*)))
            };
            filter.gated(first + index, search, settings)
        });

        let allow = names
            .iter()
            .any(|name| name.contains(char::is_uppercase) || name.contains("__"))
            .then(|| quote!(#[allow(non_snake_case)]));
        // Of a `concat!`, a name is in scope for whoever wrote the literal that has it, and for whoever wrote the first.
        let of_first: Vec<Ident> = names.iter().map(|name| Ident::new_raw(name, patterns[0].span)).collect();
        let of_writer = |name: &&str| Ident::new_raw(name, patterns[0].later_span_of(name).unwrap_or(patterns[0].span));
        let idents: Vec<Ident> = names.iter().map(of_writer).collect();
        let is_apart = names.iter().any(|name| patterns[0].later_span_of(name).is_some());
        let in_scope = |code: TokenStream| {
            let code = quote!(match (#(#of_first,)*) { _ => #code });
            if is_apart { quote!(match (#(#idents,)*) { #allow (#(#of_first,)*) => #code }) } else { code }
        };
        let guard = match guard.clone().into_iter().skip(1).collect::<TokenStream>() {
            test if is_apart
                && !test.is_empty()
                && !test.clone().into_iter().any(|token| token.to_string() == "let") =>
            {
                let test = in_scope(test);
                quote!(if #test)
            }
            _ => guard.clone(),
        };
        let body = in_scope(body.clone());
        let bound = quote!(#private::Some((#(#idents,)*)));
        // As in Rust's own `|`, a guard that fails is tried again with the next alternative.
        let (mut found, bound) = if guard.is_empty() {
            (searches.reduce(|earlier, later| quote!(#earlier.or_else(|| #later))).unwrap_or_default(), bound)
        } else {
            let each = (0..compiled.len()).map(|index| std::iter::repeat_n(quote!(_,), index).collect::<TokenStream>());
            (quote!((#(#searches,)*)), quote!(#((#each #bound, ..))|*))
        };
        let conditions = self.conditions();
        if !conditions.is_empty() {
            found = quote!(match () { #[cfg(all(#(#conditions),*))] () => #found, #[cfg(not(all(#(#conditions),*)))] () => () });
        }
        // The inner `match` uses each name, and leaves the body where its own braces are welcome.
        (found, quote!(#(#attributes)* #allow #bound #guard => #body,))
    }
}

/// An arm up to its guard.
fn head(input: ParseStream) -> syn::Result<Arm> {
    let attributes = input.call(Attribute::parse_outer)?;
    let mut patterns = Vec::new();
    if input.parse::<Option<Token![_]>>()?.is_none() {
        input.parse::<Option<Token![|]>>()?;
        patterns.push(input.parse()?);
        while input.parse::<Option<Token![|]>>()?.is_some() {
            patterns.push(input.parse()?);
        }
    }
    Ok(Arm { attributes, patterns, guard: TokenStream::new(), body: TokenStream::new() })
}

/// The arms with patterns, and the `_` arm.
fn arms(input: ParseStream, end: Span) -> syn::Result<(Vec<Arm>, Arm)> {
    let mut arms = Vec::new();
    while !input.is_empty() {
        let mut arm = head(input)?;
        if !arm.patterns.is_empty() && input.peek(Token![if]) {
            while !input.is_empty() && !input.peek(Token![=>]) {
                arm.guard.extend([input.parse::<TokenTree>()?]);
            }
        }
        input.parse::<Token![=>]>()?;
        arm.body = body(input)?;
        match (arm.patterns.is_empty(), input.is_empty()) {
            (false, _) => arms.push(arm),
            (true, true) => return Ok((arms, arm)),
            (true, false) => return Err(input.error("this arm can never be reached: `_` must come last")),
        }
    }
    Err(Error::new(end, "`regex_match!` needs a last arm for text that no pattern matches\nhelp: add `_ => …`"))
}

/// An arm's expression. It ends where the next arm starts, which spares parsing it, and users the
/// build time of all of `syn`.
fn body(input: ParseStream) -> syn::Result<TokenStream> {
    let starts_arm = |input: ParseStream| {
        let ahead = input.fork();
        let has_pattern = head(&ahead).is_ok();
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
