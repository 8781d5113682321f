//! Patterns to the items of a module, with their errors and warnings in the right places.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;
use regex_kiln_compiler::{Error, Groups, Output, Remark, RulesOutput, Syntax, compile_with};
use syn::Ident;

use crate::options::Settings;
use crate::pattern::Pattern;

pub struct Expansion {
    pub items: TokenStream,
    /// Those of the items that give warnings, and track files and variables.
    pub remarks: TokenStream,
    pub groups: Groups,
    /// See `Output`.
    pub is_whole: bool,
    pub is_nullable: bool,
}

/// A local name. No hygiene hides it from a user's `const` or `static`, so it is also unusual.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__kiln_{name}"), Span::mixed_site())
}

/// All errors, or else all values.
pub fn gather<T>(results: impl IntoIterator<Item = syn::Result<T>>) -> syn::Result<Vec<T>> {
    let (mut values, mut errors) = (Vec::new(), None::<syn::Error>);
    for result in results {
        match (result, &mut errors) {
            (Ok(value), _) => values.push(value),
            (Err(error), Some(errors)) => errors.combine(error),
            (Err(error), None) => errors = Some(error),
        }
    }
    errors.map_or(Ok(values), Err)
}

pub fn tokens(source: &str) -> syn::Result<TokenStream> {
    let bug = |error| {
        syn::Error::new(
            Span::call_site(),
            format!("regex-kiln wrote code that does not parse, which is a bug: {error}"),
        )
    };
    source.parse::<proc_macro::TokenStream>().map(TokenStream::from).map_err(bug)
}

/// Puts `struct Groups` and its fields at the pattern, which is where an editor's go-to-definition then leads. Tokens
/// that are parsed from text have no offsets of their own, and rust-analyzer fails on a field that is made of them.
fn locate_groups(items: TokenStream, pattern: Span) -> TokenStream {
    let span = Span::call_site().located_at(pattern);
    let at_pattern = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    let mut items: Vec<TokenTree> = items.into_iter().collect();
    let starts_it = |pair: &[TokenTree]| matches!(pair, [TokenTree::Ident(keyword), TokenTree::Ident(name)] if keyword == "struct" && name == "Groups");
    let start = items.windows(2).position(starts_it).unwrap_or(items.len());
    for token in &mut items[start..] {
        if let TokenTree::Group(fields) = token {
            *token = at_pattern(
                Group::new(fields.delimiter(), fields.stream().into_iter().map(at_pattern).collect()).into(),
            );
            break;
        }
        token.set_span(span);
    }
    items.into_iter().collect()
}

impl Settings {
    /// The pattern or the piece that `error` is about, and the error within that.
    pub fn locate<'p>(&'p self, pattern: &'p Pattern, error: &Error) -> (&'p Pattern, Error) {
        let mut start = pattern.text.len() + 1;
        for piece in &self.pieces {
            if error.offset().is_some_and(|at| (start..=start + piece.text.len()).contains(&at)) {
                return (piece, error.within(start, piece.text.len()));
            }
            start += piece.text.len() + 1;
        }
        (pattern, error.within(0, pattern.text.len()))
    }

    /// The error, pointing there.
    pub fn error(&self, pattern: &Pattern, error: &Error) -> syn::Error {
        let (part, error) = self.locate(pattern, error);
        part.error(&error)
    }

    /// An item that fails the build if the runtime has no heap.
    pub fn needs_heap(&self, pattern: &Pattern, error: &Error) -> TokenStream {
        let error = self.error(pattern, error).to_compile_error();
        quote!(self::if_heap! { {} else { #error } })
    }

    /// The items that track the files and variables of the pieces and the flags.
    pub fn tracked(&self) -> TokenStream {
        self.pieces.iter().chain(&self.flags).map(|piece| piece.tracked.clone()).collect()
    }

    /// The expression for the `REGEX` among `items`.
    pub fn value(&self, items: &TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::__private::in_module!(#items))
    }

    /// The path to what generated code needs.
    pub fn private(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::__private)
    }

    /// `str` or `[u8]`.
    pub fn text_type(&self) -> TokenStream {
        if self.options.bytes { quote!([::core::primitive::u8]) } else { quote!(::core::primitive::str) }
    }

    /// Fails if a part of `pattern` or of a piece could not be read, or is a byte string where none can be.
    pub fn check(&self, pattern: &Pattern) -> syn::Result<()> {
        let check = |own: &Pattern| {
            if own.is_bytes && !(self.options.bytes && self.options.syntax == Syntax::Default) {
                let help = "it needs the default syntax, and a macro of `regex_kiln::bytes` or a derive with `bytes`";
                return Err(syn::Error::new(own.span, format!("a byte string is a pattern for bytes\nhelp: {help}")));
            }
            own.check()
        };
        gather([pattern].into_iter().chain(&self.pieces).map(check)).map(drop)
    }

    pub fn regex(&self, pattern: &Pattern) -> syn::Result<Expansion> {
        self.expansion(pattern, compile_with(&pattern.text, &self.options, &normalised))
    }

    /// The items for what the compiler has made of `pattern`.
    pub fn expansion(&self, pattern: &Pattern, output: Result<Output, Error>) -> syn::Result<Expansion> {
        self.check(pattern)?;
        let output = output.map_err(|error| self.error(pattern, &error))?;
        let mut remarks = self.tracked();
        remarks.extend(pattern.tracked.clone());
        remarks.extend(output.warnings.iter().map(|warning| self.warning(pattern, warning)));
        let mut items = remarks.clone();
        items.extend(output.without_heap.map(|error| self.needs_heap(pattern, &error)));
        items.extend(locate_groups(tokens(&output.source)?, pattern.span));
        Ok(Expansion {
            items,
            remarks,
            groups: output.groups,
            is_whole: output.is_whole,
            is_nullable: output.is_nullable,
        })
    }
}

/// rustc takes two spellings of a name for one if they are the same once normalised.
pub fn normalised(name: &str) -> String {
    proc_macro::Ident::new(name, proc_macro::Span::call_site()).to_string()
}

/// The items for what the compiler has made of several rules. `rule` gives each by its number.
pub fn rules_items<'r>(
    output: Result<RulesOutput, Vec<Remark>>,
    rule: impl Fn(usize) -> (&'r Pattern, &'r Settings),
) -> syn::Result<TokenStream> {
    let output = match output {
        Ok(output) => output,
        Err(remarks) => {
            let error = |remark: &Remark| match remark.rule.map(&rule) {
                Some((pattern, settings)) => settings.error(pattern, &remark.error),
                None => syn::Error::new(Span::call_site(), remark.error.render("")),
            };
            let mut errors: Vec<syn::Error> = remarks.iter().map(error).collect();
            // Every rule reports a bad piece.
            errors.dedup_by_key(|error| format!("{error} {:?}", error.span()));
            return gather(errors.into_iter().map(Err::<TokenStream, _>)).map(TokenStream::from_iter);
        }
    };
    let mut items = TokenStream::new();
    for remark in &output.without_heap {
        let (pattern, settings) = rule(remark.rule.unwrap_or(0));
        items.extend(settings.needs_heap(pattern, &remark.error));
    }
    for own in &output.warnings {
        let (pattern, settings) = rule(own.rule);
        items.extend(settings.warning(pattern, &own.warning));
    }
    items.extend(tokens(&output.source)?);
    Ok(items)
}
