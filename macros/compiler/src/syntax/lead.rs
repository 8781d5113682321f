//! How a part of the tree begins.

use super::ast::{Ast, Condition, Kind, Lead, Look};
use crate::error::Error;
use crate::set::Set;

/// Gives the lead of the call or the backreference that it is shown.
pub type Calls<'c> = dyn FnMut(&Ast) -> Result<Lead, Error> + 'c;

impl Lead {
    pub const UNKNOWN: Lead = Lead { is_nullable: true, first: None };
    const NOTHING: Lead = Lead { is_nullable: true, first: Some(Set::EMPTY) };

    fn or(self, other: Lead) -> Lead {
        let first = self.first.zip(other.first).map(|(own, other)| own.union(&other));
        Lead { is_nullable: self.is_nullable || other.is_nullable, first }
    }
}

/// `calls` is shown exactly those that can be reached without reading.
pub fn of(ast: &Ast, calls: &mut Calls) -> Result<Lead, Error> {
    let reads = |set: &Set| Lead { is_nullable: false, first: Some(set.clone()) };
    let looks =
        |look: &Look, calls: &mut Calls| look.branches.iter().try_for_each(|(_, body)| of(body, calls).map(drop));
    Ok(match &ast.kind {
        Kind::Set(set) | Kind::LineBreak(set) => reads(set),
        Kind::Strings(strings) => {
            strings.iter().fold(reads(&Set::EMPTY), |lead, string| lead.or(string.first().map_or(Lead::NOTHING, reads)))
        }
        Kind::Assert(_)
        | Kind::EndBeforeNewline
        | Kind::Keep
        | Kind::Define(_)
        | Kind::Clear(_)
        | Kind::Repeat { max: Some(0), .. } => Lead::NOTHING,
        Kind::Look(look) => looks(look, calls).map(|()| Lead::NOTHING)?,
        Kind::Group { body, .. } | Kind::Atomic(body) | Kind::Repeat { body, min: 1.., .. } => of(body, calls)?,
        Kind::Repeat { body, .. } => of(body, calls)?.or(Lead::NOTHING),
        Kind::Concat(items) => {
            let mut lead = Lead::NOTHING;
            for item in items {
                lead = Lead { is_nullable: false, ..lead }.or(of(item, calls)?);
                if !lead.is_nullable {
                    break;
                }
            }
            lead
        }
        Kind::Alt(branches) | Kind::Longest(branches) => {
            branches.iter().try_fold(reads(&Set::EMPTY), |lead, branch| Ok(lead.or(of(branch, calls)?)))?
        }
        Kind::Conditional { condition, yes, no } => {
            if let Condition::Look(look, _) = condition {
                looks(look, calls)?;
            }
            of(yes, calls)?.or(of(no, calls)?)
        }
        Kind::Call(_) | Kind::Recurse(_) | Kind::Backref { .. } => calls(ast)?,
    })
}
