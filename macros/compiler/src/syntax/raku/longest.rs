//! Raku's `|`, which prefers the longest branch, as an ordered alternation.

use crate::charset::CharSet;
use crate::error::{Error, Span};
use crate::sort;
use crate::syntax::ast::{Ast, FirstSet, Kind};
use crate::syntax::first_set;

/// The branches in the order in which they are tried. What a call matches is not known yet, so with one they
/// become a `Kind::Longest`.
pub fn branches(rivals: Vec<Ast>) -> Result<Vec<Ast>, Error> {
    if rivals.len() > 1 && rivals.iter().any(|rival| rival.find(&|kind| matches!(kind, Kind::Call(_))).is_some()) {
        let span = Span { start: rivals[0].span.start, end: rivals[rivals.len() - 1].span.end };
        return Ok(vec![Ast { kind: Kind::Longest(rivals), span }]);
    }
    longest_first(rivals)
}

/// Orders the branches of each `Kind::Longest`, once calls are written out.
pub fn order_branches(ast: &mut Ast) -> Result<(), Error> {
    ast.walk_mut(&mut |ast| {
        if let Kind::Longest(rivals) = &mut ast.kind {
            ast.kind = Kind::Alt(longest_first(std::mem::take(rivals))?);
        }
        Ok(())
    })
}

/// The length of `ast`, if it is a plain string.
fn plain_len(ast: &Ast) -> Option<usize> {
    match &ast.kind {
        Kind::Set(set) if set.count() <= 4 => Some(1),
        Kind::Concat(items) => items.iter().map(plain_len).sum(),
        Kind::Group { body, .. } => plain_len(body),
        _ => None,
    }
}

/// The branches of `|`, in an order that gives the longest: strings by length, and the others, which must have no rival.
fn longest_first(mut branches: Vec<Ast>) -> Result<Vec<Ast>, Error> {
    let (mut strings, mut others) = (CharSet::EMPTY, CharSet::EMPTY);
    for branch in branches.iter().filter(|_| branches.len() > 1) {
        let of_call = &mut |call: &Ast| {
            Ok(if let Kind::Recurse(routine) = &call.kind { routine.first_set.clone() } else { FirstSet::UNKNOWN })
        };
        let (first_set, is_plain) = (first_set::of(branch, of_call)?, plain_len(branch).is_some());
        match first_set.first.filter(|first| {
            !first.overlaps(&others) && (is_plain || !(first_set.is_nullable || first.overlaps(&strings)))
        }) {
            Some(first) if is_plain => strings = strings.union(&first),
            Some(first) => others = others.union(&first),
            None => {
                return Err(Error::new(
                    branch.span,
                    "`|` is only supported where the branches are plain strings or cannot start alike",
                )
                .help("write `||` to try the branches in order"));
            }
        }
    }
    let span = Span { start: branches[0].span.start, end: branches[branches.len() - 1].span.end };
    sort::by_key(&mut branches, |branch| std::cmp::Reverse(plain_len(branch).unwrap_or(usize::MAX)));
    // They no longer stand in the order of the text.
    branches.iter_mut().for_each(|branch| branch.span = span);
    Ok(branches)
}
