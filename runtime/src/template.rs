//! Replacement templates: `$1`, `$name`, `${name}` and `$$`.

use crate::captures::Captures;
use crate::groups::Slots;
use crate::haystack::Haystack;
use crate::table::format::template::reference;

/// Hands `write` the pieces of `template` with the groups filled in. A missing group is empty.
pub(crate) fn expand<H: Haystack + ?Sized, S: Slots + ?Sized, E>(
    captures: &Captures<'_, H, S>,
    template: &H,
    mut write: impl FnMut(&H) -> Result<(), E>,
) -> Result<(), E> {
    let bytes = template.raw();
    let after = |at: usize| bytes.get(at..).unwrap_or_default();
    let mut at = 0;
    while let Some(distance) = after(at).iter().position(|&byte| byte == b'$') {
        let dollar = at + distance;
        let rest = after(dollar + 1);
        if let Some((name, len)) = reference(rest) {
            write(template.part(at, dollar))?;
            if let Some(group) = name.parse().map_or_else(|_| captures.name(name), |index| captures.get(index)) {
                write(group.text())?;
            }
            at = dollar + 1 + len;
        } else {
            write(template.part(at, dollar + 1))?;
            at = dollar + 1 + usize::from(rest.first() == Some(&b'$'));
        }
    }
    write(template.part(at, bytes.len()))
}
