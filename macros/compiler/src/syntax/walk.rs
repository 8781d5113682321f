//! Going through the tree.

use super::ast::{Ast, Condition, Kind, Look};
use crate::collections::CollectVec;
use crate::error::Error;
use crate::limits;

/// The body of `children` and of `children_mut`.
macro_rules! children {
    ($kind:expr, $iter:ident) => {
        match $kind {
            Kind::Group { body, .. } | Kind::Atomic(body) | Kind::Repeat { body, .. } | Kind::Define(body) => {
                vec![body]
            }
            Kind::Concat(items) | Kind::Alt(items) | Kind::Longest(items) => items.$iter().collect_vec(),
            Kind::Look(look) => look.branches.$iter().map(|(_, body)| body).collect_vec(),
            Kind::Conditional { condition: Condition::Group(..), yes, no } => vec![yes, no],
            Kind::Conditional { condition: Condition::Look(look, _), yes, no } => {
                let mut all: Vec<_> = look.branches.$iter().map(|(_, body)| body).collect_vec();
                all.push(yes);
                all.push(no);
                all
            }
            _ => Vec::new(),
        }
    };
}

impl Ast {
    pub fn children(&self) -> Vec<&Ast> {
        children!(&self.kind, iter)
    }

    pub fn children_mut(&mut self) -> Vec<&mut Ast> {
        children!(&mut self.kind, iter_mut)
    }

    /// Calls `visit` for this node and each inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Ast)) {
        visit(self);
        self.children().into_iter().for_each(|child| child.walk(visit));
    }

    /// The same to change them, up to the first error.
    pub fn walk_mut<E>(&mut self, visit: &mut dyn FnMut(&mut Ast) -> Result<(), E>) -> Result<(), E> {
        visit(self)?;
        self.children_mut().into_iter().try_for_each(|child| child.walk_mut(visit))
    }

    /// The first node, this or one inside it, whose kind passes `test`.
    pub fn find(&self, test: &dyn Fn(&Kind) -> bool) -> Option<&Ast> {
        if test(&self.kind) { Some(self) } else { self.children().into_iter().find_map(|child| child.find(test)) }
    }

    /// A clone for a second place in the tree. Nested ones double at each level, so they have a limit.
    pub fn copy(&self) -> Result<Ast, Error> {
        let mut nodes = 0;
        self.walk(&mut |_| nodes += 1);
        limits::COPIED.check(nodes, Some(self.span)).map(|()| self.clone())
    }

    /// The numbers of the groups in it.
    pub fn groups(&self) -> Vec<usize> {
        let mut groups = Vec::new();
        self.walk(&mut |ast| groups.extend(if let Kind::Group { index, .. } = ast.kind { index } else { None }));
        groups
    }

    /// The look-around that it is, or that it has as its condition.
    pub fn look_mut(&mut self) -> Option<&mut Look> {
        match &mut self.kind {
            Kind::Look(look) | Kind::Conditional { condition: Condition::Look(look, _), .. } => Some(look),
            _ => None,
        }
    }
}
