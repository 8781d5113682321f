//! The references of a replacement template, checked against a pattern's groups.

use crate::error::{Error, Span};
use crate::format::template::reference;
use crate::output::Groups;
use crate::suggest::nearest;
use crate::warning::{Mistake, Warning};

/// Refuses a reference to no group, which would write nothing. The error's span is in `template`.
pub fn check_template(template: &str, groups: &Groups) -> Result<Option<Warning>, Error> {
    let names = || groups.named.iter().map(|field| field.name.as_str());
    let exists = |name: &str| {
        name.parse().map_or_else(|_| names().any(|known| known == name), |number: usize| number < groups.optional.len())
    };
    let mut at = 0;
    while let Some(start) = template[at..].find('$').map(|distance| at + distance) {
        let rest = &template[start + 1..];
        let Some((name, len)) = reference(rest.as_bytes()) else {
            if rest.starts_with('{') {
                let error = Error::new(Span { start, end: start + 2 }, "this reference has no closing `}`");
                return Err(error.help("add it, or write `$$` for a dollar sign"));
            }
            at = start + 1 + usize::from(rest.starts_with('$'));
            continue;
        };
        at = start + 1 + len;
        if exists(name) {
            continue;
        }
        let shorter = (1..name.len()).rev().filter_map(|len| name.split_at_checked(len)).find(|(head, _)| exists(head));
        // A name that is only misspelt is likelier than one that runs into a letter.
        let near = nearest(name, names()).filter(|_| name.parse::<usize>().is_err());
        let help = match (
            shorter.filter(|(_, tail)| !rest.starts_with('{') && (near.is_none() || tail.starts_with('_'))),
            near,
        ) {
            (Some((head, tail)), _) => {
                format!("a name without braces is as long as it can be, so write `${{{head}}}{tail}`")
            }
            (None, Some(known)) => format!("did you mean `${{{known}}}`?"),
            (None, None) => format!("its last group is `${}`; write `$$` for a dollar sign", groups.optional.len() - 1),
        };
        let error = Error::new(
            Span { start, end: at },
            format!("the pattern has no group for `{}`, so it would write nothing", &template[start..at]),
        );
        return Err(error.help(help));
    }
    Ok(foreign_reference(template, &exists))
}

/// The first reference to a group in the spelling of another tool, which is plain text here.
fn foreign_reference(template: &str, exists: &dyn Fn(&str) -> bool) -> Option<Warning> {
    let mut at = 0;
    while let Some(start) = template.get(at..)?.find(['$', '\\']).map(|distance| at + distance) {
        let rest = &template[start..];
        let bracketed = |open: usize| rest.find('>').map(|close| (&rest[open..close], close + 1));
        let reference = match rest.as_bytes() {
            [b'$', b'&', ..] => Some(("0", 2)),
            [b'$', b'<', ..] => bracketed(2),
            [b'\\', b'g', b'<', ..] => bracketed(3),
            [b'\\', b'1'..=b'9', ..] => {
                let len = 1 + rest[1..].bytes().take_while(u8::is_ascii_digit).count();
                Some((&rest[1..len], len))
            }
            _ => None,
        };
        if let Some((name, len)) = reference.filter(|(name, _)| exists(name)) {
            let span = Span { start, end: start + len };
            let error = Error::new(span, "this is written as it stands, and not as the text of a group");
            return Some(Mistake::ForeignReference.recent(error.rewrite(
                span,
                format!("${{{name}}}"),
                "for the group",
            )));
        }
        at = start + if rest.starts_with("$$") || rest.starts_with(r"\\") { 2 } else { 1 };
    }
    None
}
