//! Errors, and how they are shown.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

/// Byte offsets into the pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

/// One mistake in a pattern.
#[derive(Clone, Debug)]
pub struct Error {
    pub(crate) message: String,
    pub(crate) span: Option<Span>,
    pub(crate) help: Option<String>,
    pub(crate) rewrite: Option<Box<Rewrite>>,
}

/// A change that some help offers. It has to give a pattern that builds, gets no warning, and means what the author meant.
#[derive(Clone, Debug)]
pub(crate) struct Rewrite {
    span: Span,
    text: String,
}

/// How many characters of a long line are shown on each side of the mistake.
const CONTEXT: usize = 48;

impl Error {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Error {
        Error { message: message.into(), span: Some(span), help: None, rewrite: None }
    }

    /// For a mistake that is not at one place.
    pub fn of_whole(message: impl Into<String>) -> Error {
        Error { message: message.into(), span: None, help: None, rewrite: None }
    }

    /// With a line of help.
    pub fn help(self, help: impl Into<String>) -> Error {
        Error { help: Some(help.into()), ..self }
    }

    /// With help that says to write `text` in place of `span`, for a `purpose`.
    pub(crate) fn rewrite(self, span: Span, text: String, purpose: &str) -> Error {
        let help = format!("write `{text}` {purpose}");
        Error { rewrite: Some(Box::new(Rewrite { span, text })), ..self.help(help.trim_end()) }
    }

    /// For tests: `pattern` as its help would have it, if that offers a rewrite.
    pub fn rewritten(&self, pattern: &str) -> Option<String> {
        let Rewrite { span, text } = self.rewrite.as_deref()?;
        Some([pattern.get(..span.start)?, text, pattern.get(span.end..)?].concat())
    }

    /// Where the mistake begins, counted through the pattern and then each of its pieces.
    pub fn offset(&self) -> Option<usize> {
        self.span.map(|span| span.start)
    }

    /// The same error, for the `len` bytes from `start` of the text that it is about.
    pub fn within(&self, start: usize, len: usize) -> Error {
        let inside = |offset: usize| offset.saturating_sub(start).min(len);
        Error { span: self.span.map(|span| Span { start: inside(span.start), end: inside(span.end) }), ..self.clone() }
    }

    /// The message, the line of `pattern` with carets under the place, and any help.
    pub fn render(&self, pattern: &str) -> String {
        self.render_as("pattern", pattern)
    }

    /// The same for a text that is called by another `noun`.
    pub fn render_as(&self, noun: &str, pattern: &str) -> String {
        let mut out = visible(&self.message);
        // A place in a piece cannot be shown without that piece. See `within`.
        if let Some(Span { start, end }) = self.span.filter(|span| span.start <= pattern.len()) {
            let line_start = pattern[..start].rfind('\n').map_or(0, |newline| newline + 1);
            let line_end = pattern[start..].find('\n').map_or(pattern.len(), |newline| start + newline);
            let end = end.min(line_end);
            let before = visible(&last_chars(&pattern[line_start..start]));
            let place = visible(&first_chars(&pattern[start..end]));
            let after = visible(&first_chars(pattern[end..line_end].trim_end_matches('\r')));
            let label = if pattern.contains('\n') {
                format!("line {}:", pattern[..start].matches('\n').count() + 1)
            } else {
                format!("{noun}:")
            };
            let indent = " ".repeat(label.len() + 1 + before.width());
            let _ = write!(out, "\n{label} {before}{place}{after}\n{indent}{}", "^".repeat(place.width().max(1)));
        }
        if let Some(help) = &self.help {
            let _ = write!(out, "\nhelp: {}", visible(help));
        }
        out
    }
}

pub(crate) fn first_chars(text: &str) -> String {
    text.char_indices().nth(CONTEXT).map_or(text.into(), |(cut, _)| format!("{}...", &text[..cut]))
}

fn last_chars(text: &str) -> String {
    text.char_indices().nth_back(CONTEXT).map_or(text.into(), |(cut, _)| format!("...{}", &text[cut..]))
}

/// Without the characters that rustc or a terminal would draw at another width, or act on.
fn visible(text: &str) -> String {
    let mut out = String::new();
    for char in text.chars() {
        match char {
            '\t' => out.push_str("    "),
            '\u{200D}' => {}
            '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => out.extend(char.escape_unicode()),
            _ if char.is_control() => out.extend(char.escape_default()),
            _ => out.push(char),
        }
    }
    out
}
