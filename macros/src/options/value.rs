//! The values that follow an option's name.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Error, Ident, LitInt, Token};

use super::names;

/// `= word`.
pub fn word<T: Copy>(input: ParseStream, words: &[(&str, T)], help: &str) -> syn::Result<T> {
    let word = input
        .parse::<Token![=]>()
        .and_then(|_| input.parse::<Ident>())
        .map_err(|error| Error::new(error.span(), help))?;
    words
        .iter()
        .find(|known| word == known.0)
        .map(|known| known.1)
        .ok_or_else(|| Error::new(word.span(), format!("unknown value `{word}`\nhelp: {help}")))
}

/// `= 4096`, or a product such as `= 4 * 1024`.
pub fn number(input: ParseStream, name: &str) -> syn::Result<u64> {
    let explain = |span| {
        Error::new(
            span,
            format!("`{name}` takes a positive whole number that fits in 64 bits\nhelp: write `{name} = 4096`"),
        )
    };
    input.parse::<Token![=]>().map_err(|error| explain(error.span()))?;
    let mut product: u64 = 1;
    loop {
        let span = input.span();
        let factor = input.parse::<LitInt>().and_then(|literal| literal.base10_parse()).ok();
        product = factor
            .and_then(|factor| product.checked_mul(factor))
            .filter(|&product| product > 0)
            .ok_or_else(|| explain(span))?;
        if input.parse::<Option<Token![*]>>()?.is_none() {
            return Ok(product);
        }
    }
}

/// `= 16`, within `range`.
pub fn within(input: ParseStream, name: &str, range: std::ops::RangeInclusive<u64>) -> syn::Result<u64> {
    let explain =
        |span| Error::new(span, format!("`{name}` takes a whole number from {} to {}", range.start(), range.end()));
    let literal: LitInt =
        input.parse::<Token![=]>().and_then(|_| input.parse()).map_err(|error| explain(error.span()))?;
    literal.base10_parse().ok().filter(|value| range.contains(value)).ok_or_else(|| explain(literal.span()))
}

/// `(word, …)`.
pub fn words(input: ParseStream, help: &str) -> syn::Result<Vec<Ident>> {
    let read = || {
        let content;
        syn::parenthesized!(content in input);
        content.parse_terminated(<Ident as syn::parse::Parse>::parse, Token![,])
    };
    let span = input.span();
    read().ok().filter(|words| !words.is_empty()).map(Vec::from_iter).ok_or_else(|| Error::new(span, help))
}

/// `= code`.
pub fn assigned(input: ParseStream, help: &str) -> syn::Result<TokenStream> {
    let equals = input.parse::<Token![=]>().map_err(|error| Error::new(error.span(), help))?;
    Some(code(input)?).filter(|code| !code.is_empty()).ok_or_else(|| Error::new(equals.span, help))
}

/// An expression or a type. It ends at a comma, unless that may be between generic arguments and no option follows it. That spares
/// parsing it, and users the build time of all of `syn`.
pub fn code(input: ParseStream) -> syn::Result<TokenStream> {
    let (mut code, mut open, mut before) = (TokenStream::new(), 0usize, ' ');
    let ends = |open| {
        let ahead = input.fork();
        let is_option =
            |name: Ident| names::is_known(&name.to_string()) && !ahead.peek(Token![>]) && !ahead.peek(Token![::]);
        ahead.parse::<Token![,]>().is_ok() && (open == 0 || ahead.is_empty() || ahead.parse().is_ok_and(is_option))
    };
    while !input.is_empty() && !ends(open) {
        let token: TokenTree = input.parse()?;
        let symbol = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
        match std::mem::replace(&mut before, symbol) {
            _ if symbol == '<' => open += 1,
            '-' => {}
            _ => open = open.saturating_sub((symbol == '>').into()),
        }
        code.extend([token]);
    }
    Ok(code)
}
