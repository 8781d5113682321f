//! Nodes to the *steps* that a backtracker follows, as generated code or as bytecode.

pub mod bytecode;
pub mod follow;
pub mod leading_repeat;
mod lookahead;
mod nodes;
pub mod numbers;
mod part;
pub mod program;
mod repeat;

use std::rc::Rc;

use self::follow::{Follow, Follows};
use self::program::{Seq, Step};
use crate::analysis::{Pattern, StringSet};
use crate::automata::trie::Trie;
use crate::collections::Map;
use crate::options::Options;

/// Which patterns get parts.
#[derive(Clone, Copy, PartialEq)]
pub enum Parts {
    None,
    Large,
    /// For tests: every alternation and every loop that can be one.
    All,
}

/// Steps in reverse order.
type Reversed = Vec<Step>;

/// What the program may count on.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// An automaton stands behind it, so a hard part can have a small stack of its own.
    Guarded,
    /// It has to finish each attempt itself.
    Unaided,
    /// For tests: no choice is possessive, so all are on the backtracker's stack.
    Open,
}

/// Its methods are in `nodes`, `repeat` and `part`.
pub struct Lowering<'p> {
    pattern: &'p Pattern,
    pub parts: Parts,
    options: &'p Options,
    follows: Follows,
    style: Style,
    /// The marks given out.
    marks: usize,
    /// Nodes lowered, some more than once.
    work: usize,
    /// By the address of their strings, which the pattern keeps alive.
    tries: Map<*const StringSet, Rc<Trie>>,
}

/// Where a node stands.
#[derive(Clone, Copy)]
struct Context<'f> {
    follow: &'f Follow,
    /// On a path that reads nothing through the body of an unbounded loop.
    marked: bool,
}

impl<'f> Context<'f> {
    fn plain(follow: &'f Follow) -> Context<'f> {
        Context { follow, marked: false }
    }
}

fn finish(mut steps: Reversed) -> Seq {
    reverse(&mut steps);

    Seq::new(steps)
}

fn reverse(steps: &mut [Step]) {
    steps.reverse();
    for step in steps {
        if let Step::Literal(bytes) = step {
            bytes.reverse();
        }
    }
}
