//! Checks the tree as a whole, rewrites it in fewer constructs, and gathers facts about it.

mod alternation;
mod facts;
mod lower;
pub mod node;
mod strings;

pub use facts::Edge;
pub use strings::StringSet;

use node::Node;

use crate::error::{Error, Span};
use crate::options::Options;
use crate::syntax::ast::Parsed;

#[derive(Debug)]
pub struct Pattern {
    pub root: Node,
    /// Starting with the whole match.
    pub groups: Vec<Group>,
    /// How many groups are set in a match, if that is always the same.
    pub static_len: Option<usize>,
    /// The first construct that an automaton cannot run, and its name.
    pub irregular: Option<(Span, &'static str)>,
    /// How many times `\K` occurs.
    pub keeps: usize,
    /// Whether a reference can be reached before its group has closed.
    pub has_early_reference: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Group {
    pub name: Option<String>,
    pub always_set: bool,
    /// A backreference or condition reads it.
    pub referenced: bool,
    /// It is read from inside itself.
    pub self_referenced: bool,
}

impl Pattern {
    /// Whether every match touches that edge of the text.
    pub fn is_anchored(&self, edge: Edge) -> bool {
        facts::anchored(&self.root, edge)
    }

    /// Whether what matches can depend on groups.
    pub fn has_references(&self) -> bool {
        self.groups.iter().any(|group| group.referenced)
    }
}

pub fn analyse(parsed: &Parsed, options: &Options) -> Result<Pattern, Error> {
    let mut pattern = lower::lower(parsed, options.bytes)?;
    if let (true, Some((span, what))) = (options.linear, pattern.irregular) {
        return Err(Error::new(span, format!("`linear` was asked for, but {what} does not guarantee a linear search"))
            .help("rewrite it, or drop `linear` and bound the search with `max_steps = N`"));
    }
    for group in facts::always_set(&pattern.root).into_iter().chain([0]) {
        pattern.groups[group].always_set = true;
    }
    pattern.static_len = facts::groups_set(&pattern.root).map(|count| count + 1);
    Ok(pattern)
}
