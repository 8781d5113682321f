//! Checks the tree as a whole, rewrites it in fewer constructs, and gathers facts about it.

mod alternation;
mod facts;
mod javascript_loops;
mod lower;
pub mod node;
mod strings;

use crate::collections::CollectVec;
pub use facts::{Edge, always_set, anchored};
pub use strings::StringSet;

use node::{Kind, Node};

use crate::charset::CharSet;
use crate::error::{Error, Span};
use crate::options::Options;
use crate::output::GroupText;
use crate::syntax::ast::{Ast, Back, Parsed};
use crate::warning::Warning;

#[derive(Debug)]
pub struct Pattern {
    pub root: Node,
    /// What `Kind::Call` runs.
    pub routines: Vec<Node>,
    /// Starting with the whole match.
    pub groups: Vec<Group>,
    /// So many are in the result. The others belong to pieces, or stand for a shared name.
    pub visible: usize,
    /// How many groups are set in a match, if that is always the same.
    pub static_len: Option<usize>,
    /// The first construct that an automaton cannot run.
    pub irregular: Option<Construct>,
    /// The first that not even the memoised backtracker runs in linear time.
    pub superlinear: Option<Construct>,
    /// Whether it has `\G`.
    pub tests_origin: bool,
    /// How many times `\K` occurs.
    pub keeps: usize,
    /// Whether a reference can be reached before its group has closed.
    pub has_early_reference: bool,
    /// Whether one match can set a group, and then set or unset it in another part of the pattern.
    pub rewrites_groups: bool,
    /// These three are for `check::read` to fill in.
    pub warnings: Vec<Warning>,
    pub texts: Vec<GroupText>,
    pub ast: Option<Ast>,
}

/// A part of the pattern, for a message.
#[derive(Clone, Copy, Debug)]
pub struct Construct {
    pub span: Span,
    pub name: &'static str,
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
    /// The alternation of some patterns that automata can run, without their groups and `\K`.
    pub fn any_of(patterns: &[Pattern]) -> Pattern {
        fn plain(node: &Node) -> Node {
            match &node.kind {
                Kind::Keep | Kind::Clear(_) => Node::empty(),
                Kind::Capture { body, .. } => plain(body),
                _ => node.map_children(&mut plain),
            }
        }
        let branches: Vec<Node> = patterns.iter().map(|pattern| plain(&pattern.root)).collect_vec();
        let root = if branches.is_empty() { Node::set(CharSet::EMPTY) } else { alternation::alternation(branches) };
        let tests_origin = patterns.iter().any(|pattern| pattern.tests_origin);
        Pattern { root, tests_origin, ..Pattern::empty(vec![Group::default()], 1) }
    }

    fn empty(groups: Vec<Group>, visible: usize) -> Pattern {
        Pattern {
            root: Node::empty(),
            routines: Vec::new(),
            groups,
            visible,
            static_len: None,
            irregular: None,
            superlinear: None,
            tests_origin: false,
            keeps: 0,
            has_early_reference: false,
            rewrites_groups: false,
            warnings: Vec::new(),
            texts: Vec::new(),
            ast: None,
        }
    }

    /// Whether every match touches that edge of the text.
    pub fn is_anchored(&self, edge: Edge) -> bool {
        facts::anchored(&self.root, edge)
    }

    /// Whether `test` holds for any node, those of routines included.
    pub fn any(&self, test: &dyn Fn(&Node) -> bool) -> bool {
        self.root.any(test) || self.routines.iter().any(|routine| routine.any(test))
    }

    /// Whether `\G` can be tested after something has been read. Then what one search has learnt is no use to the next.
    pub fn tests_origin_late(&self) -> bool {
        self.tests_origin && facts::tests_origin_late(&self.root)
    }

    /// Whether every match sets one of these groups.
    pub fn always_sets_one(&self, groups: &[usize]) -> bool {
        facts::always_set_as(&self.root, &|group| groups.contains(&group).into()).contains(&1)
    }

    /// The slots that a search for groups writes.
    pub fn slots(&self) -> usize {
        if self.root.writes || self.reads_slots() { 2 * self.groups.len() } else { 0 }
    }

    /// Whether even a search for the whole match needs them.
    pub fn reads_slots(&self) -> bool {
        self.has_references() || self.keeps > 0
    }

    /// Whether its code has a number that a 16-bit target could not add to an offset.
    pub fn needs_wide_usize(&self) -> bool {
        self.any(&|node| {
            let mut largest = node.max.unwrap_or(node.min);
            match &node.kind {
                Kind::Repeat { min, max, .. } => largest = largest.max(max.unwrap_or(*min)),
                Kind::Look(look) => {
                    let steps = look.branches.iter().flat_map(|(back, _)| back);
                    largest = steps.fold(largest, |most, (Back::Bytes(count) | Back::Chars(count))| most.max(*count));
                }
                _ => {}
            }
            largest > i16::MAX as usize
        })
    }

    /// Whether what matches can depend on groups.
    pub fn has_references(&self) -> bool {
        self.groups.iter().any(|group| group.referenced)
    }
}

/// Parses and analyses a pattern.
pub fn read(text: &str, options: &Options) -> Result<Pattern, Error> {
    analyse(&crate::syntax::parse(text, options)?, options)
}

pub fn analyse(parsed: &Parsed, options: &Options) -> Result<Pattern, Error> {
    let mut pattern = lower::lower(parsed, options.bytes)?;
    if let (true, Some(Construct { span, name })) = (options.linear, pattern.superlinear) {
        return Err(Error::new(span, format!("`linear` was asked for, but {name} does not guarantee a linear search"))
            .help("rewrite it, or drop `linear` and bound the search with `max_steps = N`"));
    }
    for group in facts::always_set(&pattern.root).into_iter().chain([0]) {
        pattern.groups[group].always_set = true;
    }
    pattern.rewrites_groups = facts::rewrites_groups(&pattern.root);
    let is_countable =
        !pattern.rewrites_groups && pattern.groups[pattern.visible..].iter().all(|group| group.name.is_some());
    let always = pattern.groups[..pattern.visible].iter().all(|group| group.always_set).then_some(pattern.visible);
    pattern.static_len =
        if is_countable { facts::groups_set(&pattern.root, pattern.visible).map(|count| count + 1) } else { always };
    Ok(pattern)
}
