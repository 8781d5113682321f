//! Gives every group of the pattern and its pieces one number, and makes each reference and call use it.
//!
//! The pattern's groups keep their numbers. Each piece is a group after them, followed by its own.

use super::Part;
use super::ast::{Ast, Condition, GroupRef, Kind};
use crate::collections::CollectVec;
use crate::error::{Error, Span};
use crate::options::Options;
use crate::suggest::nearest;

pub struct Resolved {
    /// The pattern and then each piece, as a group.
    pub parts: Vec<Ast>,
    /// Only the pattern's groups keep theirs.
    pub names: Vec<Option<String>>,
}

fn named(name: &str, names: &[Option<String>]) -> Vec<usize> {
    (0..names.len()).filter(|&group| names[group].as_deref() == Some(name)).collect_vec()
}

/// A backreference to a name that several groups share, as `(?(1)\1|\2)`: it reads the first of them that is set, as in PCRE2.
fn spell_out_shared(ast: &mut Ast, names: &[Option<String>]) {
    let (Kind::Backref { group: GroupRef::Name(name), fold, if_unset }, span) = (&ast.kind, ast.span) else { return };
    let to =
        |group| Ast { kind: Kind::Backref { group: GroupRef::Number(group), fold: *fold, if_unset: *if_unset }, span };
    let groups = named(name, names);
    let Some((&last, earlier @ [_, ..])) = groups.split_last() else { return };
    *ast = earlier.iter().rfold(to(last), |no, &group| {
        let condition = Condition::Group(GroupRef::Number(group), span);
        Ast { kind: Kind::Conditional { condition, yes: Box::new(to(group)), no: Box::new(no) }, span }
    });
}

fn number(reference: &GroupRef, names: &[Option<String>], pieces: &[&str], span: Span) -> Result<usize, Error> {
    match reference {
        GroupRef::Number(number) if *number < names.len() => Ok(*number),
        GroupRef::Number(_) => {
            Err(Error::new(span, "there is no group with this number").help(match names.len() - 1 {
                0 => r"the pattern has no capture groups; write a character code in hexadecimal, as in `\x1B`".into(),
                last => format!("the last group of the pattern is number {last}"),
            }))
        }
        GroupRef::Name(name) if named(name, names).len() > 1 => {
            Err(Error::new(span, format!("several groups are named `{name}`"))
                .help("refer to one of them by its number"))
        }
        GroupRef::Name(name) => names.iter().position(|known| known.as_ref() == Some(name)).ok_or_else(|| {
            let known = nearest(name, names.iter().flatten().map(String::as_str).chain(pieces.iter().copied()));
            let what = if pieces.is_empty() { "group" } else { "group or piece" };
            Error {
                help: known.map(|known| format!("did you mean `{known}`?")),
                ..Error::new(span, format!("there is no {what} named `{name}`"))
            }
        }),
    }
}

pub fn resolve(parts: Vec<Part>, options: &Options) -> Result<Resolved, Error> {
    let pieces: Vec<&str> = options.pieces.iter().map(|piece| piece.name.as_str()).collect_vec();
    let bases: Vec<usize> =
        parts.iter().scan(0, |next, part| Some(std::mem::replace(next, *next + part.names.len()))).collect_vec();
    let mut resolved = Resolved { parts: Vec::new(), names: parts[0].names.clone() };
    for (Part { mut ast, names }, &base) in parts.into_iter().zip(&bases) {
        ast.walk_mut(&mut |ast| {
            spell_out_shared(ast, &names);
            Ok(())
        })?;
        ast.walk_mut(&mut |Ast { kind, span }| {
            match kind {
                Kind::Group { index: Some(index), .. } => *index += base,
                Kind::Backref { group, .. } => *group = GroupRef::Number(base + number(group, &names, &[], *span)?),
                Kind::Conditional { condition: Condition::Group(group, span), .. } => {
                    *group = GroupRef::Number(base + number(group, &names, &[], *span)?)
                }
                // A piece comes first, so that `(?<ip>(?&ip))` captures one.
                Kind::Call(group) => {
                    let piece = pieces.iter().position(|piece| matches!(group, GroupRef::Name(name) if name == piece));
                    *group = GroupRef::Number(match piece {
                        Some(piece) => bases[piece + 1],
                        None => base + number(group, &names, &pieces, *span)?,
                    });
                }
                _ => {}
            }
            Ok(())
        })?;
        resolved.names.resize(base + names.len(), None);
        resolved.parts.push(Ast { span: ast.span, kind: Kind::group(Some(base), ast) });
    }
    Ok(resolved)
}

impl GroupRef {
    /// Once `resolve` has run.
    pub fn number(&self) -> usize {
        if let GroupRef::Number(number) = self { *number } else { unreachable!("names have been resolved") }
    }
}

impl Kind {
    /// The group whose text or state this reads.
    pub fn reference(&self) -> Option<&GroupRef> {
        match self {
            Kind::Backref { group, .. } | Kind::Conditional { condition: Condition::Group(group, _), .. } => {
                Some(group)
            }
            _ => None,
        }
    }
}
