//! The references of a replacement template, checked against a pattern's groups.

use crate::error::{Error, Span};
use crate::format::template::reference;
use crate::output::Groups;
use crate::suggest::nearest;

/// Refuses a reference to no group, which would write nothing. The error's span is in `template`.
pub fn check_template(template: &str, groups: &Groups) -> Result<(), Error> {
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
    Ok(())
}
