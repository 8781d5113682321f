//! `lone_anchor`, `hidden_space` and `implicit_unicode`.

use super::{Mistake, Warning};
use crate::error::{Error, Span};
use crate::options::{Options, Syntax};
use crate::syntax::ast::{Assertion, Ast, Kind};

const INVISIBLE: [char; 6] = ['\u{A0}', '\u{2007}', '\u{202F}', '\u{200B}', '\u{2060}', '\u{FEFF}'];

/// The macros keep a `hidden_space` only if it lies in a file.
pub fn check(root: &Ast, text: &str, options: &Options, warnings: &mut Vec<Warning>) {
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
            let code = u32::from(char);
let error = Error::new(span, format!("this is U+{code:04X}, which cannot be told from a space or from nothing"));
            warnings.push(Mistake::HiddenSpace.at(error.help("delete it, or write it as an escape if it is meant")));
        } else if matches!(spelt, " " | "\t") && is_last && !before.rsplit('\n').next().is_some_and(|line| line.trim().is_empty()) {
            let error = Error::new(ast.span, "this line ends in white space, which the text has to have too");
            warnings.push(Mistake::HiddenSpace.at(error.help("delete it, or write `[ ]` if it is meant")));
        }
        let has_escape = || spelt.split(r"\\").any(|part| part.split('\\').skip(1).any(|escape| escape.starts_with(['w', 'd', 's', 'b', 'W', 'D', 'S', 'B', '<', '>'])));
        if wants_unicode_check && is_unicode && has_escape() && !spelt.contains(r"\p") {
            wants_unicode_check = false;
            let help = format!("for ASCII, write `(?-u:{spelt})` or start the pattern with `(?-u)`; to keep Unicode, start it with `(?u)`");
            let error = Error::new(ast.span, "this is Unicode, so it links a table in spite of `optimize = size`");
            warnings.push(Mistake::ImplicitUnicode.at(error.help(help)));
        }
    });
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
    let (mut start, mut end) = (None, None);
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
        let spelt = text.get(word.first()?.span.start..word.last()?.span.end)?;
        if !word.iter().all(|item| matches!(&item.kind, Kind::Set(set) if set.count() <= 3))
            || !spelt.contains(char::is_alphanumeric)
        {
            return None;
        }
    }
    let spelt = |span: Option<Span>| span.and_then(|span| text.get(span.start..span.end)).unwrap_or_default();
    let (open, close) = if options.syntax == Syntax::Raku { ("[", "]") } else { ("(?:", ")") };
    let words = text.get(start.map_or(ast.span.start, |own| own.end)..end.map_or(ast.span.end, |own| own.start))?;
    let help = format!("write `{}{open}{words}{close}{}`", spelt(start), spelt(end));
    Some(Mistake::LoneAnchor.at(Error::new(start.or(end)?, "this anchor holds only for its own branch").help(help)))
}
