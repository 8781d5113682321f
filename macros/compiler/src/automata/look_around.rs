//! Look-around assertions are not expanded into states. An NFA has one state that names the assertion, which the runtime tests
//! against the text. `dfa::closure` says how a DFA decides it instead.

use std::rc::Rc;

use crate::analysis::node::{Kind, Node};
use crate::charset::CharSet;
use crate::syntax::ast::{Assertion, Direction};

/// The look-around assertions of one pattern's automata, by number. Each is an `Assert` or a `Look`.
#[derive(Debug, Default)]
pub struct LookArounds(Vec<Node>);

/// The runtime tests all but the last kind by itself.
#[derive(Clone, Copy)]
pub enum LookAround<'n> {
    Assert(Assertion),
    Ahead { set: &'n CharSet, negated: bool },
    Behind { set: &'n CharSet, negated: bool },
    Code(&'n Node),
}

impl LookAround<'_> {
    pub fn of(node: &Node) -> LookAround<'_> {
        match &node.kind {
            Kind::Assert(assertion) => LookAround::Assert(*assertion),
            Kind::Look(look) => match (look.single_set(), look.direction) {
                (Some(set), Direction::Ahead) => LookAround::Ahead { set, negated: look.negated },
                (Some(set), _) => LookAround::Behind { set, negated: look.negated },
                (None, _) => LookAround::Code(node),
            },
            _ => LookAround::Code(node),
        }
    }
}

impl LookArounds {
    pub fn get(&self, number: usize) -> LookAround<'_> {
        LookAround::of(&self.0[number])
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn number(&mut self, node: &Node) -> usize {
        let is_same = |known: &Node| match (&known.kind, &node.kind) {
            (Kind::Assert(a), Kind::Assert(b)) => a == b,
            (Kind::Look(a), Kind::Look(b)) => {
                Rc::ptr_eq(a, b)
                    || (a.single_set().is_some()
                        && (a.single_set(), a.direction, a.negated) == (b.single_set(), b.direction, b.negated))
            }
            _ => false,
        };
        // Repeats come back to a recent one. Looking no further back keeps this linear.
        let recent = self.0.iter().rev().take(64).position(is_same);
        recent.map(|distance| self.0.len() - 1 - distance).unwrap_or_else(|| {
            self.0.push(node.clone());
            self.0.len() - 1
        })
    }
}
