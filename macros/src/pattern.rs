//! Reading a pattern: a string literal, `include_str!`, `env!`, or `concat!` of those.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use regex_kiln_compiler::{Error, pasted_from_javascript};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Lit, LitByteStr, Macro, Token};

use crate::file;

#[derive(Clone)]
pub struct Pattern {
    pub text: String,
    /// What errors point at.
    pub tokens: TokenStream,
    /// Of the first literal.
    pub span: Span,
    /// Where each later literal starts in the text, with its span.
    later: Vec<(usize, Span)>,
    /// What a message calls it.
    pub noun: &'static str,
    /// Whether it was written as a byte string.
    pub is_bytes: bool,
    /// Whether Rust has already taken out some backslashes.
    has_rust_escapes: bool,
    /// Whether it is one line of a file of rules.
    pub is_line: bool,
    files: Vec<Included>,
    /// Items that make cargo rebuild the crate when a file or a variable changes.
    pub tracked: TokenStream,
    /// Why a file or a variable could not be read. That is no error under a `#[cfg]` that is false.
    unreadable: Option<syn::Error>,
}

/// The part of a pattern that comes from a file.
#[derive(Clone)]
struct Included {
    start: usize,
    len: usize,
    /// As the user wrote it.
    path: String,
    /// The number of the line where the part begins.
    line: usize,
    tokens: TokenStream,
}

const EXPECTED: &str = "the pattern must be a string literal, or `concat!` of literals";
const SHARING: &str = "`include_str!` and `env!` work too; for a pattern known only at run time, use the `regex` crate
help: to build it from parts, name them: `regex!(r\"(?&octet)\\.(?&octet)\", define(octet = r\"\\d{1,3}\"))`
help: to share the parts across a crate: `macro_rules! net { ($p:literal) => { regex!($p, define(octet = r\"\\d{1,3}\")) } }`";

impl Pattern {
    pub fn new(text: String, tokens: TokenStream, span: Span) -> Pattern {
        Pattern {
            text,
            tokens,
            span,
            later: Vec::new(),
            noun: "pattern",
            is_bytes: false,
            has_rust_escapes: false,
            is_line: false,
            files: Vec::new(),
            tracked: TokenStream::new(),
            unreadable: None,
        }
    }

    /// The span of the literal that names this group, if that is not the first. A name has the hygiene of its span.
    pub fn later_span_of(&self, group: &str) -> Option<Span> {
        let at = [format!("<{group}>"), format!("'{group}'")].iter().find_map(|name| self.text.find(name))?;
        self.later.iter().rfind(|later| later.0 <= at).map(|later| later.1)
    }

    /// Replaces each character. Errors then no longer point into a file.
    pub fn respell(&mut self, spelling: impl Fn(char) -> String) {
        (self.text, self.files, self.has_rust_escapes) = (self.text.chars().map(spelling).collect(), Vec::new(), false);
    }

    /// Fails if a part of the text could not be read.
    pub fn check(&self) -> syn::Result<()> {
        self.unreadable.clone().map_or(Ok(()), Err)
    }

    fn file_of(&self, error: &Error) -> Option<&Included> {
        self.files.iter().rfind(|file| {
            error.offset().map_or(file.len == self.text.len(), |at| (file.start..=file.start + file.len).contains(&at))
        })
    }

    /// Whether `error` is about text from a file.
    pub fn is_in_file(&self, error: &Error) -> bool {
        self.file_of(error).is_some()
    }

    /// The error, pointing into the literal or the file that it is about.
    pub fn error(&self, error: &Error) -> syn::Error {
        let Some(file) = self.file_of(error) else {
            let note = "\nnote: this is not a raw string, so Rust has already taken out one level of backslashes; write `r\"…\"`";
            let message = error.render_as(self.noun, &self.text) + if self.has_rust_escapes { note } else { "" };
            return syn::Error::new_spanned(&self.tokens, message);
        };
        let (text, error) = (&self.text[file.start..][..file.len], error.within(file.start, file.len));
        let line = file.line + text[..error.offset().unwrap_or(0)].matches('\n').count();
        syn::Error::new_spanned(&file.tokens, format!("{}:{line}: {}", file.path, error.render(text)))
    }

    /// A pattern for each line that is not empty, if this is one whole file.
    pub fn lines(&self) -> Option<Vec<Pattern>> {
        let [file] = &self.files[..] else { return None };
        let line = |(text, line): (&str, usize)| Pattern {
            files: vec![Included { len: text.len(), line, ..file.clone() }],
            is_line: true,
            ..Pattern::new(text.into(), self.tokens.clone(), self.span)
        };
        (file.len == self.text.len())
            .then(|| self.text.lines().zip(1..).filter(|(text, _)| !text.is_empty()).map(line).collect())
    }

    fn append(&mut self, other: Pattern) {
        self.files.extend(other.files.into_iter().map(|file| Included { start: self.text.len() + file.start, ..file }));
        let own = (!self.text.is_empty()).then_some((0, other.span));
        self.later.extend(own.into_iter().chain(other.later).map(|(start, span)| (self.text.len() + start, span)));
        self.text += &other.text;
        self.has_rust_escapes |= other.has_rust_escapes;
        self.tracked.extend(other.tracked);
        self.unreadable = self.unreadable.take().or(other.unreadable);
    }
}

impl Parse for Pattern {
    fn parse(input: ParseStream) -> syn::Result<Pattern> {
        if input.peek(Token![/]) {
            let tokens: TokenStream = input.step(|cursor| Ok((cursor.token_stream(), syn::buffer::Cursor::empty())))?;
            let text: String = tokens.clone().into_iter().map(|token| token.to_string()).collect();
            let hint = pasted_from_javascript(&text)
                .unwrap_or_else(|| "a pattern has no JavaScript slashes: write it as `r\"…\"`".into());
            return Err(syn::Error::new_spanned(tokens, format!("{EXPECTED}\nhelp: {hint}")));
        }
        if let Some(literal) = input.parse::<Option<LitByteStr>>()? {
            return Ok(of_bytes(&literal));
        }
        let Piece { pattern, is_text } = input.parse()?;
        if !is_text {
            return Err(syn::Error::new_spanned(pattern.tokens, format!("{EXPECTED}\nhelp: write it as `r\"…\"`")));
        }
        Ok(pattern)
    }
}

/// A pattern, or any other argument of `concat!`.
struct Piece {
    pattern: Pattern,
    is_text: bool,
}

impl Parse for Piece {
    fn parse(input: ParseStream) -> syn::Result<Piece> {
        if input.peek(Lit) {
            return literal(&input.parse()?);
        }
        let span = input.span();
        let Ok(call) = input.parse::<Macro>() else {
            let why = "it is compiled with your crate, so it cannot be a variable or a `const`";
            return Err(syn::Error::new(span, format!("{EXPECTED}\nhelp: {why}. {SHARING}")));
        };
        let mut pattern = Pattern::new(String::new(), call.to_token_stream(), span);
        let arguments = || call.parse_body_with(Punctuated::<Piece, Token![,]>::parse_terminated);
        let first = || {
            arguments()?
                .into_iter()
                .next()
                .map(|piece| piece.pattern)
                .ok_or_else(|| syn::Error::new_spanned(&call, "this macro needs an argument"))
        };
        match call.path.segments.last().map(|segment| segment.ident.to_string()).as_deref() {
            Some("concat") => {
                let pieces = arguments()?;
                pattern.span = pieces.first().map_or(span, |piece| piece.pattern.span);
                pieces.into_iter().for_each(|piece| pattern.append(piece.pattern));
            }
            Some("stringify") => pattern.text = call.tokens.to_string(),
            Some("include_str") => pattern.unreadable = pattern.include(first()?).err(),
            Some("env") => pattern.unreadable = pattern.variable(first()?).err(),
            _ => {
                return Err(syn::Error::new_spanned(
                    call,
                    format!("{EXPECTED}\nhelp: this macro cannot be expanded in time. {SHARING}"),
                ));
            }
        }
        Ok(Piece { pattern, is_text: true })
    }
}

impl Pattern {
    /// Takes the text of the file that the argument names.
    fn include(&mut self, argument: Pattern) -> syn::Result<()> {
        argument.check()?;
        let Pattern { text: path, tracked, span, .. } = argument;
        let file = file::read(&path, span)
            .map_err(|cause| syn::Error::new_spanned(&self.tokens, format!("cannot read `{path}`: {cause}")))?;
        // rustc starts from the file of the outermost macro call, which stable Rust does not show to a macro.
        let (full, other_file) = (
            file.path.to_string_lossy(),
            "`include_str!` was read beside the macro that holds it, but rustc reads another file beside the macro's call; \
             start the path with `env!(\"CARGO_MANIFEST_DIR\")`",
        );
        self.tracked = quote! {
            #tracked
            const _: () = ::core::assert!(self::same_bytes(::core::include_bytes!(#full), ::core::include_bytes!(#path)), #other_file);
        };
        self.text = file.text;
        self.files = vec![Included { start: 0, len: self.text.len(), path, line: 1, tokens: self.tokens.clone() }];
        Ok(())
    }

    /// Takes the value of the environment variable that the argument names.
    fn variable(&mut self, argument: Pattern) -> syn::Result<()> {
        argument.check()?;
        let name = argument.text;
        self.text = std::env::var(&name).map_err(|cause| {
            syn::Error::new_spanned(&self.tokens, format!("cannot read `{name}` at compile time: {cause}"))
        })?;
        self.tracked = quote!(
            const _: &str = ::core::env!(#name);
        );
        Ok(())
    }
}

/// As in logos, a byte string is a pattern of bytes: Unicode is off.
fn of_bytes(literal: &LitByteStr) -> Pattern {
    let (mut text, mut is_escaped) = (String::from("(?-u)"), false);
    for byte in literal.value() {
        match byte {
            0x80.. => text += &format!(r"\x{byte:02X}")[is_escaped.into()..],
            _ => text.push(byte.into()),
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    Pattern { is_bytes: true, ..Pattern::new(text, literal.to_token_stream(), literal.span()) }
}

fn literal(literal: &Lit) -> syn::Result<Piece> {
    let tokens = literal.to_token_stream();
    let error = |message: &str| Err(syn::Error::new(literal.span(), message));
    let text = match literal {
        Lit::Str(string) if !string.suffix().is_empty() => {
            return error("a pattern takes no suffix\nhelp: flags go inside, as in `r\"(?i)…\"`");
        }
        Lit::Str(string) => string.value(),
        // A string with an escape such as `\d`. rustc has said to make it raw, so go on as if it were.
        Lit::Verbatim(broken) if broken.to_string().starts_with('"') => broken.to_string().trim_matches('"').into(),
        Lit::Char(char) => char.value().into(),
        Lit::Int(number) => number.base10_digits().into(),
        // `concat!` keeps a float's spelling, apart from its suffix and underscores.
        Lit::Float(number) => number.to_string().trim_end_matches(number.suffix()).replace('_', ""),
        Lit::Bool(bool) => bool.value.to_string(),
        _ => return error(&format!("{EXPECTED}\nhelp: write it as `r\"…\"`")),
    };
    let is_escaped = |token: TokenTree| token.to_string().starts_with('"') && token.to_string().contains('\\');
    let has_rust_escapes = tokens.clone().into_iter().any(is_escaped);
    let pattern = Pattern { has_rust_escapes, ..Pattern::new(text, tokens, literal.span()) };
    Ok(Piece { pattern, is_text: matches!(literal, Lit::Str(_) | Lit::Verbatim(_)) })
}
