//! Assertions and look-arounds are not expanded into states. An automaton asks a question about its
//! place, so they work alike forwards, backwards and in every engine.

use std::rc::Rc;

use crate::analysis::node::{Kind, Node};
use crate::set::Set;
use crate::syntax::ast::{Assertion, Direction};

/// The questions of one pattern's automata, by number. Each is an `Assert` or a `Look`.
#[derive(Debug, Default)]
pub struct Questions(Vec<Node>);

/// The runtime answers all but the last kind by itself.
#[derive(Clone, Copy)]
pub enum Question<'n> {
    Assert(Assertion),
    Ahead { set: &'n Set, negated: bool },
    Behind { set: &'n Set, negated: bool },
    Code(&'n Node),
}

impl Question<'_> {
    pub fn of(node: &Node) -> Question<'_> {
        match &node.kind {
            Kind::Assert(assertion) => Question::Assert(*assertion),
            Kind::Look(look) => match (look.single_set(), look.direction) {
                (Some(set), Direction::Ahead) => Question::Ahead { set, negated: look.negated },
                (Some(set), _) => Question::Behind { set, negated: look.negated },
                (None, _) => Question::Code(node),
            },
            _ => Question::Code(node),
        }
    }
}

impl Questions {
    pub fn get(&self, number: usize) -> Question<'_> {
        Question::of(&self.0[number])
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
        // Repeats ask again for a recent one. Looking no further back keeps this linear.
        let recent = self.0.iter().rev().take(64).position(is_same);
        recent.map(|distance| self.0.len() - 1 - distance).unwrap_or_else(|| {
            self.0.push(node.clone());
            self.0.len() - 1
        })
    }
}
