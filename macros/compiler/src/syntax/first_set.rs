//! How a part of the tree begins: its first set, and whether it can be empty.

use super::ast::{Ast, Condition, FirstSet, Kind, Look};
use crate::charset::CharSet;
use crate::error::Error;

/// Gives the first_set of the call or the backreference that it is shown.
pub type Calls<'c> = dyn FnMut(&Ast) -> Result<FirstSet, Error> + 'c;

impl FirstSet {
    pub const UNKNOWN: FirstSet = FirstSet { is_nullable: true, first: None };
    const NOTHING: FirstSet = FirstSet { is_nullable: true, first: Some(CharSet::EMPTY) };

    fn or(self, other: FirstSet) -> FirstSet {
        let first = self.first.zip(other.first).map(|(own, other)| own.union(&other));
        FirstSet { is_nullable: self.is_nullable || other.is_nullable, first }
    }
}

/// `calls` is shown exactly those that can be reached without reading.
pub fn of(ast: &Ast, calls: &mut Calls) -> Result<FirstSet, Error> {
    let reads = |set: &CharSet| FirstSet { is_nullable: false, first: Some(set.clone()) };
    let looks =
        |look: &Look, calls: &mut Calls| look.branches.iter().try_for_each(|(_, body)| of(body, calls).map(drop));
    Ok(match &ast.kind {
        Kind::Set(set) | Kind::LineBreak(set) => reads(set),
        Kind::Strings(strings) => strings.iter().fold(reads(&CharSet::EMPTY), |first_set, string| {
            first_set.or(string.first().map_or(FirstSet::NOTHING, reads))
        }),
        Kind::Assert(_)
        | Kind::EndBeforeNewline
        | Kind::Keep
        | Kind::Define(_)
        | Kind::Clear(_)
        | Kind::Repeat { max: Some(0), .. } => FirstSet::NOTHING,
        Kind::Look(look) => looks(look, calls).map(|()| FirstSet::NOTHING)?,
        Kind::Group { body, .. } | Kind::Atomic(body) | Kind::Repeat { body, min: 1.., .. } => of(body, calls)?,
        Kind::Repeat { body, .. } => of(body, calls)?.or(FirstSet::NOTHING),
        Kind::Concat(items) => {
            let mut first_set = FirstSet::NOTHING;
            for item in items {
                first_set = FirstSet { is_nullable: false, ..first_set }.or(of(item, calls)?);
                if !first_set.is_nullable {
                    break;
                }
            }
            first_set
        }
        Kind::Alt(branches) | Kind::Longest(branches) => branches
            .iter()
            .try_fold(reads(&CharSet::EMPTY), |first_set, branch| Ok(first_set.or(of(branch, calls)?)))?,
        Kind::Conditional { condition, yes, no } => {
            if let Condition::Look(look, _) = condition {
                looks(look, calls)?;
            }
            of(yes, calls)?.or(of(no, calls)?)
        }
        Kind::Call(_) | Kind::Recurse(_) | Kind::Backref { .. } => calls(ast)?,
    })
}
