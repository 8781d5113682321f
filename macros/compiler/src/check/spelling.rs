//! `lone_anchor`, `hidden_space` and `implicit_unicode`.

use super::{Mistake, Warning};
use crate::error::{Error, Span};
use crate::options::{Options, Syntax};
use crate::syntax::ast::{Assertion, Ast, Kind};

const INVISIBLE: [char; 6] = ['\u{A0}', '\u{2007}', '\u{202F}', '\u{200B}', '\u{2060}', '\u{FEFF}'];

/// `text` is the pattern's `own` and its pieces. The macros keep a `hidden_space` only if it lies in a file.
pub fn check(root: &Ast, own: &str, text: &str, options: &Options, warnings: &mut Vec<Warning>) {
    warnings.extend(lone_anchor(root, text, options));
    let mut wants_unicode_check = options.small && is_unicode_implicit(text, options);
    if !wants_unicode_check && text.is_ascii() && !text.lines().any(|line| line.ends_with([' ', '\t'])) {
        return;
    }
    root.walk(&mut |ast| {
        let (Some(before), Some(spelt)) = (text.get(..ast.span.start), text.get(ast.span.start..ast.span.end)) else {
            return;
        };
        let is_unicode = match &ast.kind {
            Kind::Set(set) => set.non_ascii.bounds().len() > 4,
            Kind::Assert(Assertion::Word { unicode, .. }) => *unicode,
            _ => return,
        };
        let is_last = text[ast.span.end..].chars().next().is_none_or(|next| matches!(next, '\r' | '\n'));
        if let Some((at, char)) = spelt.char_indices().find(|(_, char)| INVISIBLE.contains(char)) {
            let span = Span { start: ast.span.start + at, end: ast.span.start + at + char.len_utf8() };
            let message =
                format!("this is U+{:04X}, which cannot be told from a space or from nothing", u32::from(char));
            let error = Error::new(span, message);
            warnings.push(Mistake::HiddenSpace.at(error.help("delete it, or write it as an escape if it is meant")));
        } else if matches!(spelt, " " | "\t")
            && is_last
            && !before.rsplit('\n').next().is_some_and(|line| line.trim().is_empty())
        {
            let error = Error::new(ast.span, "this line ends in white space, which the text has to have too");
            warnings.push(Mistake::HiddenSpace.at(error.help("delete it, or write `[ ]` if it is meant")));
        }
        if wants_unicode_check && is_unicode && has_unicode_escape(spelt) {
            wants_unicode_check = false;
            warnings.push(Mistake::ImplicitUnicode.at(linked_table(ast.span, own, options)));
        }
    });
}

fn has_unicode_escape(spelt: &str) -> bool {
    let mut escapes = spelt.split(r"\\").flat_map(|part| part.split('\\').skip(1));
    escapes.any(|escape| escape.starts_with(['w', 'd', 's', 'b', 'W', 'D', 'S', 'B', '<', '>']))
        && !spelt.contains(r"\p")
}

/// In a `str`, `(?-u)` is refused for whatever could then match a part of a character, such as `\S` or `.`.
fn linked_table(span: Span, pattern: &str, options: &Options) -> Error {
    let error = Error::new(span, "this is Unicode, so it links a table in spite of `optimize = size`");
    let keep = "to keep Unicode, start the pattern with `(?u)`";
    if options.pieces.is_empty() && crate::syntax::parse(&format!("(?-u){pattern}"), options).is_ok() {
        error.rewrite(Span { start: 0, end: 0 }, "(?-u)".into(), &format!("at the start for ASCII; {keep}"))
    } else {
        error.help(format!(r"spell its classes in ASCII, as `[0-9]` for `\d` and `[[:^space:]]` for `\S`; {keep}"))
    }
}

/// Whether Unicode is on only because that is the default. The other syntaxes have no flag that would turn it off.
pub(super) fn is_unicode_implicit(text: &str, options: &Options) -> bool {
    let turns_on = |flags: &str| {
        flags.chars().take_while(|&letter| letter != 'P' && letter.is_ascii_alphabetic()).any(|letter| letter == 'u')
    };
    options.syntax == Syntax::Default && !turns_on(&options.flags) && !text.split("(?").skip(1).any(turns_on)
}

fn lone_anchor(mut ast: &Ast, text: &str, options: &Options) -> Option<Warning> {
    let branches = loop {
        ast = match &ast.kind {
            Kind::Alt(branches) if branches.len() >= 3 => break branches,
            Kind::Group { body, .. } => body,
            Kind::Concat(items) if items.len() == 1 => &items[0],
            _ => return None,
        };
    };
    let (mut start, mut end, mut words) = (None, None, None::<Span>);
    for (index, branch) in branches.iter().enumerate() {
        let Kind::Concat(items) = &branch.kind else { return None };
        let mut word = &items[..];
        if let (
            [first @ Ast { kind: Kind::Assert(Assertion::TextStart | Assertion::LineStart(_)), .. }, rest @ ..],
            0,
        ) = (word, index)
        {
            (start, word) = (Some(first.span), rest);
        }
        if let ([rest @ .., last @ Ast { kind: Kind::Assert(Assertion::TextEnd | Assertion::LineEnd(_)), .. }], true) =
            (word, index + 1 == branches.len())
        {
            (end, word) = (Some(last.span), rest);
        }
        let own = Span { start: word.first()?.span.start, end: word.last()?.span.end };
        let spelt = text.get(own.start..own.end)?;
        words.get_or_insert(own).end = own.end;
        if !word.iter().all(|item| matches!(&item.kind, Kind::Set(set) if set.count() <= 3))
            || !spelt.contains(char::is_alphanumeric)
        {
            return None;
        }
    }
    let spelt = |span: Option<Span>| span.and_then(|span| text.get(span.start..span.end)).unwrap_or_default();
    let (open, close) = if options.syntax == Syntax::Raku { ("[", "]") } else { ("(?:", ")") };
    let words = words.map(|own| Span { start: start.map_or(own.start, |anchor| anchor.end), ..own })?;
    let all = Span { start: start.unwrap_or(words).start, end: end.unwrap_or(words).end };
    let grouped = format!("{}{open}{}{close}{}", spelt(start), spelt(Some(words)), spelt(end));
    let error = Error::new(start.or(end)?, "this anchor holds only for its own branch");
    Some(Mistake::LoneAnchor.at(error.rewrite(all, grouped, "")))
}
