//! Groups can share a name if they stand in different branches of one alternation.

use std::convert::Infallible;

use super::Part;
use super::ast::{Ast, GroupRef, Kind};
use crate::error::{Error, Span};
use crate::sort;

/// Where a branch starts, and where the first of its alternation does.
#[derive(Clone, Copy)]
pub struct Branch {
    pub alternation: usize,
    pub start: usize,
}

#[derive(Default)]
pub struct SharedNames {
    /// The branches that the parser is in, from the outermost.
    pub open: Vec<Branch>,
    /// Each name so far, with the branches that hold it.
    seen: Vec<(String, Vec<Branch>)>,
}

impl SharedNames {
    /// Notes the name of a group in the open branches, unless one match could set it twice.
    pub fn add(&mut self, name: &str, span: Span) -> Result<(), Error> {
        let is_apart = |theirs: &[Branch]| {
            theirs
                .iter()
                .zip(&self.open)
                .any(|(theirs, ours)| theirs.alternation == ours.alternation && theirs.start != ours.start)
        };
        if self.seen.iter().any(|(known, branches)| known == name && !is_apart(branches)) {
            let help =
                format!("rename one; for a list in a derive, write the group once, as in `(?:(?<{name}>…)(?:,|$))+`");
            return Err(Error::new(span, format!("there is already a group named `{name}`")).help(help));
        }
        self.seen.push((name.into(), self.open.clone()));
        Ok(())
    }
}

/// In a loop, several groups of one name can be set, and the name means the one that took part last. So each is wrapped in one more
/// group, which has the same name and number in all of them, and which references to the name read.
pub(super) fn track_in_loops(Part { ast, names }: &mut Part) {
    let len = names.len();
    let is_shared =
        |group: &usize| names[*group].is_some() && names.iter().filter(|name| **name == names[*group]).count() > 1;
    let mut tracked = Vec::new();
    if (0..len).any(|group| is_shared(&group)) {
        ast.walk(&mut |ast| {
            if let Kind::Repeat { body, max: None | Some(2..), .. } = &ast.kind {
                tracked.extend(body.groups().into_iter().filter(is_shared).map(|group| names[group].clone()));
            }
        });
    }
    sort::by(&mut tracked, Ord::cmp);
    tracked.dedup();
    // The new numbers must not make a bad reference good.
    let is_bad = |kind: &Kind| {
        let target = if let Kind::Call(group) = kind { Some(group) } else { kind.reference() };
        matches!(target, Some(GroupRef::Number(number)) if *number >= len)
    };
    if tracked.is_empty() || ast.find(&is_bad).is_some() {
        return;
    }
    let tracker = |name: Option<&str>| Some(len + tracked.iter().position(|known| known.as_deref() == name)?);
    let mut is_wrapped = false;
    let Ok(()) = ast.walk_mut(&mut |ast| {
        match &mut ast.kind {
            Kind::Group { index: Some(group), .. } if !std::mem::take(&mut is_wrapped) => {
                if let Some(number) = tracker(names[*group].as_deref()) {
                    let inner = Ast { kind: std::mem::replace(&mut ast.kind, Kind::EMPTY), span: ast.span };
                    (ast.kind, is_wrapped) = (Kind::group(Some(number), inner), true);
                }
            }
            Kind::Backref { group, .. } => {
                if let Some(number) = if let GroupRef::Name(name) = group { tracker(Some(name)) } else { None } {
                    *group = GroupRef::Number(number);
                }
            }
            _ => {}
        }
        Ok::<(), Infallible>(())
    });
    names.append(&mut tracked);
}
