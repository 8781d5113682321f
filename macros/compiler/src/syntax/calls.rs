//! Calls of groups and pieces. Each is written out in place, so that later passes see an ordinary pattern.
//! Only one that is recursive, or has to give back the groups that it reads, becomes a routine.
//!
//! A call sets no group for what comes after it. So a copy's groups do not capture, unless the copy reads them.

use super::ast::{Ast, Condition, FirstSet, GroupRef, IfUnset, Kind, Parsed, Routine};
use super::first_set;
use super::references::Resolved;
use crate::collections::{Map, Set};
use crate::error::{Error, Span};
use crate::limits;

/// Where a node is being written.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Pattern,
    /// A copy in which no group of the pattern is read.
    Copy,
    Routine,
}

struct Writer<'a> {
    /// The bodies of the groups with each number, of which a branch reset makes several. A call runs the first.
    copies: Map<usize, Vec<&'a Ast>>,
    may_be_empty: Map<usize, bool>,
    /// The groups that some reference reads.
    read: Set<usize>,
    visible: usize,
    /// The groups of pieces that are kept, in the order of their new numbers.
    hidden: Vec<usize>,
    /// The group of each routine.
    routines: Vec<usize>,
    callees: Map<usize, Vec<usize>>,
    is_routine: Map<usize, bool>,
    /// `None` while it is being worked out.
    first_sets: Map<usize, Option<FirstSet>>,
    written: usize,
    depth: usize,
}

pub fn write_out(Resolved { mut parts, mut names }: Resolved, visible: usize) -> Result<Parsed, Error> {
    names.truncate(visible);
    if parts[0].find(&|kind| matches!(kind, Kind::Call(_) | Kind::Define(_))).is_none() {
        let Kind::Group { body, .. } = parts.swap_remove(0).kind else { unreachable!("a part is a group") };
        return Ok(Parsed { ast: *body, names, visible, routines: Vec::new(), warning: None, occurrences: Vec::new() });
    }
    let (mut copies, mut read) = (Map::<_, Vec<_>>::default(), Set::default());
    for part in &parts {
        part.walk(&mut |ast| match &ast.kind {
            Kind::Group { index: Some(index), body } => copies.or_insert(*index, Default::default()).push(&**body),
            kind => _ = kind.reference().map(|group| read.insert(group.number())),
        });
    }
    let (may_be_empty, hidden, routines, callees, is_routine, first_sets) = Default::default();
    let mut writer = Writer {
        copies,
        may_be_empty,
        read,
        visible,
        hidden,
        routines,
        callees,
        is_routine,
        first_sets,
        written: 0,
        depth: 0,
    };
    let (ast, mut routines) = (writer.copy(0, Context::Pattern)?, Vec::new());
    while let Some(&group) = writer.routines.get(routines.len()) {
        routines.push(writer.copy(group, Context::Routine)?);
    }
    names.resize(visible + writer.hidden.len(), None);
    limits::GROUPS.check(names.len() - 1, None)?;
    Ok(Parsed { ast, names, visible, routines, warning: None, occurrences: Vec::new() })
}

impl Writer<'_> {
    fn copy(&mut self, group: usize, context: Context) -> Result<Ast, Error> {
        let mut ast = self.copies[&group][0].clone();
        self.rewrite(&mut ast, context).map(|()| ast)
    }

    /// The number that a group has in the end.
    fn renumbered(&mut self, group: usize) -> usize {
        if group >= self.visible && !self.hidden.contains(&group) {
            self.hidden.push(group);
        }
        self.hidden.iter().position(|&known| known == group).map_or(group, |index| self.visible + index)
    }

    fn rewrite(&mut self, ast: &mut Ast, context: Context) -> Result<(), Error> {
        self.written += usize::from(context != Context::Pattern);
        self.deeper(ast.span)?;
        match &mut ast.kind {
            Kind::Define(_) => ast.kind = Kind::EMPTY,
            Kind::Group { index: index @ Some(_), .. } => {
                let captures = |&group: &usize| {
                    context == Context::Pattern
                        || (self.read.contains(&group) && (context == Context::Routine || group >= self.visible))
                };
                *index = index.filter(captures).map(|group| self.renumbered(group));
            }
            Kind::Backref { group, .. } | Kind::Conditional { condition: Condition::Group(group, _), .. } => {
                *group = GroupRef::Number(self.renumbered(group.number()))
            }
            _ => {}
        }
        if let Kind::Call(group) = &ast.kind {
            // The limits blame the outermost call, which the user has in view.
            let blame = |error: Error| Error {
                span: if context == Context::Pattern && error.help.is_none() { Some(ast.span) } else { error.span },
                ..error
            };
            ast.kind = self.call(group.number(), ast.span).map_err(blame)?;
        } else {
            ast.children_mut().into_iter().try_for_each(|child| self.rewrite(child, context))?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn deeper(&mut self, span: Span) -> Result<(), Error> {
        self.depth += 1;
        limits::CALL_DEPTH.check(self.depth, Some(span))?;
        limits::WRITTEN_OUT.check(self.written, Some(span))
    }

    fn call(&mut self, group: usize, span: Span) -> Result<Kind, Error> {
        if self.is_routine(group)? {
            if !self.routines.contains(&group) {
                self.routines.push(group);
            }
            let index = self.routines.iter().position(|&known| known == group).unwrap_or(0);
            return Ok(Kind::Recurse(Routine { index, first_set: self.first_set(group, span)? }));
        }
        let mut items = vec![self.copy(group, Context::Copy)?];
        // What an earlier call of a piece has left must not be seen.
        let own = if self.hidden.is_empty() { Vec::new() } else { items[0].groups() };
        items.splice(..0, (!own.is_empty()).then_some(Ast { kind: Kind::Clear(own), span }));
        Ok(Kind::Concat(items))
    }

    fn callees(&mut self, group: usize) -> &[usize] {
        self.callees.or_insert_with(group, |_| {
            let mut callees = Vec::new();
            self.copies[&group][0].walk(&mut |ast| {
                callees.extend(if let Kind::Call(callee) = &ast.kind { Some(callee.number()) } else { None })
            });
            callees
        })
    }

    fn is_routine(&mut self, group: usize) -> Result<bool, Error> {
        if let Some(&known) = self.is_routine.get(&group) {
            return Ok(known);
        }
        let (mut reached, mut open) = (Set::default(), vec![group]);
        while let Some(caller) = open.pop() {
            let callees = self.callees(caller).to_vec();
            self.written += callees.len() / 16;
            limits::WRITTEN_OUT.check(self.written, None)?;
            open.extend(callees.into_iter().filter(|&callee| reached.insert(callee)));
        }
        let body = self.copies[&group][0];
        let holds_read = body
            .groups()
            .iter()
            .any(|&inner| self.read.contains(&inner) && (inner < self.visible || self.is_within_piece(group)));
        let may_read = || body.find(&|kind| kind.reference().is_some() || matches!(kind, Kind::Call(_))).is_some();
        let is_routine = reached.contains(&group) || (holds_read && (group >= self.visible || may_read()));
        self.is_routine.insert(group, is_routine);
        Ok(is_routine)
    }

    /// Whether this is a group inside a piece, whose own groups the rest of the piece can read.
    fn is_within_piece(&self, group: usize) -> bool {
        (self.visible..group).filter_map(|outer| self.copies.get(&outer)).any(|own| own[0].groups().contains(&group))
    }

    /// Whether a backreference or a call may match the empty string. Where that depends on itself, it may.
    fn may_read_nothing(&mut self, ast: &Ast) -> bool {
        let (Kind::Backref { group, if_unset: IfUnset::Fails, .. } | Kind::Call(group)) = &ast.kind else {
            return true;
        };
        let group = group.number();
        if let Some(&known) = self.may_be_empty.get(&group) {
            return known;
        }
        self.may_be_empty.insert(group, true);
        self.depth += 1;
        let may_be_empty = self.depth > limits::CALL_DEPTH.max
            || self.copies[&group].clone().into_iter().any(|body| {
                let inner = &mut |inner: &Ast| Ok(FirstSet { is_nullable: self.may_read_nothing(inner), first: None });
                first_set::of(body, inner).ok().is_none_or(|first_set| first_set.is_nullable)
            });
        self.depth -= 1;
        self.may_be_empty.insert(group, may_be_empty);
        may_be_empty
    }

    /// How a group begins. That is where recursion without reading shows.
    fn first_set(&mut self, group: usize, span: Span) -> Result<FirstSet, Error> {
        match self.first_sets.get(&group) {
            Some(Some(first_set)) => return Ok(first_set.clone()),
            Some(None) => {
                return Err(Error::new(
                    span,
                    "this recursion can call itself again without reading anything, so it would never end",
                )
                .help(
                    "let the group read something first; `x(?:,x)*` does the work of a rule that starts with itself",
                ));
            }
            None => self.first_sets.insert(group, None),
        };
        self.deeper(span)?;
        let first_set = first_set::of(self.copies[&group][0], &mut |call| match &call.kind {
            Kind::Call(callee) => self.first_set(callee.number(), call.span),
            _ => Ok(FirstSet { is_nullable: self.may_read_nothing(call), first: None }),
        })?;
        self.depth -= 1;
        self.first_sets.insert(group, Some(first_set.clone()));
        Ok(first_set)
    }
}
