//! Recognising `/pattern/flags`.

use crate::error::first_chars;
use crate::syntax::ast::{Assertion, Ast, Kind};

/// If `text` looks like a JavaScript literal, a hint with the same pattern as this crate takes it.
pub fn pasted_from_javascript(text: &str) -> Option<String> {
    let (body, flags) = text.strip_prefix('/')?.rsplit_once('/')?;
    if body.is_empty() || !flags.chars().all(|flag| "dgimsuvy".contains(flag)) {
        return None;
    }
    let inline: String = flags.chars().filter(|flag| "ims".contains(*flag)).collect();
    let inline = if inline.is_empty() { inline } else { format!("(?{inline})") };
    let global = if flags.contains('g') { "; for `g`, use `find_iter` or `replace_all`" } else { "" };
    let (body, kept) = (first_chars(body), flags.replace(['d', 'g', 'y'], ""));
    let option = if kept.is_empty() { kept } else { format!(", flags = {kept:?}") };
    Some(format!(
        "a pattern has no JavaScript slashes, and its flags go inside: write `r\"{inline}{body}\"`, or for JavaScript's own answers `r\"{body}\", syntax = ecmascript{option}`{global}"
    ))
}

/// Slashes are legal, as in a path. They get a warning only beside an anchor, where they cannot match.
pub fn warning(text: &str, ast: &Ast) -> Option<String> {
    let hint = pasted_from_javascript(text)?;
    let is_anchor = |item: &Ast| matches!(item.kind, Kind::Assert(Assertion::TextStart | Assertion::TextEnd));
    let last_slash = text.rfind('/')?;
    let Kind::Concat(items) = &ast.kind else { return None };
    let dead = items.iter().any(|item| is_anchor(item) && (item.span.start == 1 || item.span.end == last_slash));
    dead.then(|| format!("this pattern can never match: {hint}"))
}
