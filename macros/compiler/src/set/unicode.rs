//! Unicode classes and case folding, from `regex-syntax`. Results are kept for the rest of the build.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::{ByteSet, Set};

thread_local! {
    static CLASSES: RefCell<HashMap<String, Option<Set>>> = RefCell::default();
    static FOLD_PAIRS: OnceCell<Vec<(u32, u32)>> = const { OnceCell::new() };
}

/// The class that `regex-syntax` makes of one escape, such as `\w` or `\p{Greek}`.
pub fn class(escape: &str) -> Option<Set> {
    if let Some(known) = CLASSES.with_borrow(|classes| classes.get(escape).cloned()) {
        return known;
    }
    let set = regex_syntax::parse(escape).ok().and_then(|hir| match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(Set::chars(&ranges(class))),
        // How it spells a class with no members, and one with a single member.
        HirKind::Class(Class::Bytes(_)) => Some(Set::EMPTY),
        HirKind::Literal(literal) => Some(Set::char(std::str::from_utf8(&literal.0).ok()?.chars().next()?.into())),
        _ => None,
    });
    CLASSES.with_borrow_mut(|classes| classes.insert(escape.into(), set.clone()));
    set
}

/// `\w`.
pub fn word(unicode: bool) -> Set {
    if unicode { class(r"\w").unwrap_or_default() } else { Set::raw(ByteSet::WORD) }
}

fn ranges(class: &ClassUnicode) -> Vec<(u32, u32)> {
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}

fn fold_char(char: u32) -> Vec<(u32, u32)> {
    let mut class = ClassUnicode::new(char::from_u32(char).map(|char| ClassUnicodeRange::new(char, char)));
    class.case_fold_simple();
    ranges(&class)
}

/// Each wide character with each other character that it equals under folding.
fn fold_pairs() -> Vec<(u32, u32)> {
    let cased = class(r"[\p{Cased}\p{Changes_When_Casemapped}]").unwrap_or_default();
    let chars = cased.wide.ranges().flat_map(|(low, high)| low..=high);
    chars
        .flat_map(|char| {
            fold_char(char)
                .into_iter()
                .flat_map(|(low, high)| low..=high)
                .filter(move |&other| other != char)
                .map(move |other| (char, other))
        })
        .collect()
}

/// `set` with everything that equals a member under simple case folding, or ASCII folding.
pub fn fold(set: &Set, unicode: bool) -> Set {
    let upper = ByteSet::range(b'A', b'Z').low;
    let letters = (set.ascii | set.ascii >> 32) & upper;
    let folded = Set { ascii: set.ascii | letters | letters << 32, ..set.clone() };
    // The only ASCII letters with wide partners: the Kelvin sign and the long s.
    let mut more: Vec<(u32, u32)> = Vec::new();
    for letter in [b'K', b'S'] {
        if unicode && letters >> letter & 1 != 0 {
            more.extend(fold_char(letter.into()));
        }
    }
    if !unicode || (more.is_empty() && set.wide.is_empty()) {
        return folded;
    }
    if set.wide.count() <= 100 {
        more.extend(set.wide.ranges().flat_map(|(low, high)| low..=high).flat_map(fold_char));
    } else {
        // `regex-syntax` would visit every member, which takes long in an unoptimised build.
        FOLD_PAIRS.with(|pairs| {
            more.extend(
                pairs
                    .get_or_init(fold_pairs)
                    .iter()
                    .filter(|pair| set.wide.has(pair.0) && !set.wide.has(pair.1))
                    .map(|pair| (pair.1, pair.1)),
            )
        });
    }
    folded.union(&Set::chars(&more))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_agrees_with_regex_syntax() {
        for escape in [
            r"\p{Lu}",
            r"\p{Ll}",
            r"\p{Greek}",
            r"\p{Mn}",
            r"[a-z]",
            r"[\x{100}-\x{2200}]",
            r"[K\x{17F}]",
            r"[\x{2000}-\x{10FFFF}]",
        ] {
            assert_eq!(Some(fold(&class(escape).unwrap(), true)), class(&format!("(?i){escape}")), "{escape}");
        }
    }

    /// The parser skips folding for these.
    #[test]
    fn perl_classes_are_closed_under_folding() {
        for escape in [r"\w", r"\d", r"\s"] {
            assert_eq!(class(escape), class(&format!("(?i)[{escape}]")), "{escape}");
        }
    }
}
