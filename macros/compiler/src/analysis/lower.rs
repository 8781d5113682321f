//! From the parser's tree to nodes. Conditionals, `\R` and `\Z` become simpler constructs.

use crate::collections::CollectVec;
use std::rc::Rc;

use super::alternation::alternation;
use super::node::{Content, Count, Kind, Look, Node};
use super::{Construct, Group, Pattern, StringSet, facts, javascript_loops};
use crate::charset::CharSet;
use crate::error::{Error, Span};
use crate::limits;
use crate::syntax::ast::{
    self, Assertion, Ast, Back, Condition, Direction, Greed, GroupRef, IfUnset, Iterations, Parsed,
};

/// A backreference takes on its group's lengths only up to this many bytes. No limit counts them, and
/// groups that repeat each other would multiply them past any integer.
const LONGEST_COPY: usize = 64;

struct Lowering {
    pattern: Pattern,
    bytes: bool,
    open: Vec<usize>,
    /// Bounds on the length of each group that has closed.
    closed: Vec<Option<(usize, Option<usize>)>>,
    /// How often each group stands in the pattern. With a branch reset, the bodies differ.
    copies: Vec<usize>,
    /// The groups that are certainly set at this point.
    certain: Vec<usize>,
    references: usize,
    /// Sets of strings already built, so that each is in the output once.
    string_sets: Vec<(Rc<[Vec<CharSet>]>, Node)>,
}

pub fn lower(parsed: &Parsed, bytes: bool) -> Result<Pattern, Error> {
    let groups = parsed.names.iter().map(|name| Group { name: name.clone(), ..Group::default() }).collect_vec();
    let pattern = Pattern::empty(groups, parsed.visible);
    let mut copies = vec![0; parsed.names.len()];
    [&parsed.ast].into_iter().chain(&parsed.routines).flat_map(Ast::groups).for_each(|group| copies[group] += 1);
    let mut lowering = Lowering {
        copies,
        certain: Vec::new(),
        pattern,
        bytes,
        open: Vec::new(),
        closed: vec![None; parsed.names.len()],
        references: 0,
        string_sets: Vec::new(),
    };
    lowering.pattern.root = lowering.node(&parsed.ast)?;
    lowering.pattern.routines = lowering.nodes(&parsed.routines)?;
    if !parsed.routines.is_empty() {
        // A routine can read a group from inside it, by way of a call.
        lowering.pattern.groups.iter_mut().for_each(|group| group.self_referenced = group.referenced);
    }
    Ok(lowering.pattern)
}

fn char(char: char) -> Node {
    Node::set(CharSet::char(char.into()))
}

impl Lowering {
    fn node(&mut self, ast: &Ast) -> Result<Node, Error> {
        let node = match &ast.kind {
            ast::Kind::Set(set) => return Ok(Node::set(set.clone())),
            ast::Kind::Strings(strings) => self.strings(strings),
            ast::Kind::Assert(assertion) => {
                self.pattern.tests_origin |= *assertion == Assertion::Origin;
                Node::new(Kind::Assert(*assertion))
            }
            ast::Kind::EndBeforeNewline => end_before_newline(),
            ast::Kind::LineBreak(set) => line_break(set),
            ast::Kind::Keep => {
                self.pattern.keeps += 1;
                Node::new(Kind::Keep)
            }
            ast::Kind::Group { index: None, body } => self.node(body)?,
            ast::Kind::Group { index: Some(group), body } => self.capture(*group, body)?,
            ast::Kind::Atomic(body) => {
                let body = self.node(body)?;
                self.atomic(body, ast.span, "an atomic group")
            }
            ast::Kind::Concat(items) => self.sequence(items)?,
            ast::Kind::Alt(branches) => alternation(self.nodes(branches)?),
            ast::Kind::Repeat { body, min, max, greed, iterations: Iterations::Fresh } => {
                javascript_loops::rewrite(self.node(body)?, *min, *max, *greed, ast.span)?
            }
            ast::Kind::Repeat { body, min, max, greed, iterations: Iterations::Keeping } => {
                self.repeat(body, Count { min: *min, max: *max, greed: *greed }, ast.span)?
            }
            ast::Kind::Look(look) => {
                let references = self.references;
                let node = Node::new(Kind::Look(Rc::new(self.look(look, ast.span)?)));
                // A negative look-around only holds where its body has failed, so its groups can only be seen from inside.
                if look.negated && references == self.references { node.without_groups() } else { node }
            }
            ast::Kind::Backref { group, fold, if_unset } => {
                let group = self.read(group, ast.span, "a backreference");
                let held = self.closed[group].unwrap_or((0, None));
                Node::new(if *if_unset == IfUnset::Fails || self.certain.contains(&group) {
                    Kind::Backref { group, fold: *fold, held }
                } else {
                    Kind::Alt { branches: Node::backreference_or_nothing(group, *fold, held), exclusive: true }
                })
            }
            ast::Kind::Clear(groups) => Node::new(Kind::Clear(groups.clone())),
            ast::Kind::Recurse(routine) => {
                self.is_superlinear(ast.span, "recursion");
                self.references += 1;
                Node::new(Kind::Call(routine.clone()))
            }
            ast::Kind::Call(_) | ast::Kind::Define(_) | ast::Kind::Longest(_) => {
                unreachable!("calls have been written out")
            }
            ast::Kind::Conditional { condition, yes, no } => self.conditional(condition, yes, no)?,
        };
        limits::EXPANDED_SIZE.check(node.size, Some(ast.span))?;
        Ok(node)
    }

    fn nodes(&mut self, asts: &[Ast]) -> Result<Vec<Node>, Error> {
        let mut nodes = Vec::with_capacity(asts.len());
        for ast in asts {
            nodes.push(self.node(ast)?);
        }
        Ok(nodes)
    }

    fn sequence(&mut self, asts: &[Ast]) -> Result<Node, Error> {
        let (outer, mut items) = (self.certain.len(), Vec::with_capacity(asts.len()));
        for ast in asts {
            let item = self.node(ast)?;
            self.certain.extend(facts::always_set(&item));
            let narrowed = items.last().and_then(|look| narrowed(look, &item));
            items.truncate(items.len() - usize::from(narrowed.is_some()));
            items.push(narrowed.unwrap_or(item));
        }
        self.certain.truncate(outer);
        Ok(Node::concat(items))
    }

    fn needs_backtracking(&mut self, span: Span, name: &'static str) {
        self.pattern.irregular.get_or_insert(Construct { span, name });
    }

    fn is_superlinear(&mut self, span: Span, name: &'static str) {
        self.needs_backtracking(span, name);
        self.pattern.superlinear.get_or_insert(Construct { span, name });
    }

    fn capture(&mut self, group: usize, body: &Ast) -> Result<Node, Error> {
        self.open.push(group);
        let body = Box::new(self.node(body)?);
        self.open.pop();
        let lengths = (body.min.min(LONGEST_COPY), body.max.filter(|&max| max <= LONGEST_COPY));
        self.closed[group] = Some(if self.copies[group] == 1 { lengths } else { (0, None) });
        Ok(Node::new(Kind::Capture { group, body }))
    }

    fn strings(&mut self, strings: &Rc<[Vec<CharSet>]>) -> Node {
        if let Some((_, node)) =
            self.string_sets.iter().find(|known| Rc::ptr_eq(&known.0, strings) || known.0 == *strings)
        {
            return node.clone();
        }
        let node = StringSet::class(strings);
        self.string_sets.push((strings.clone(), node.clone()));
        node
    }

    fn repeat(&mut self, body: &Ast, Count { mut min, mut max, greed }: Count, span: Span) -> Result<Node, Error> {
        let references = self.references;
        let body = self.node(body)?;
        // A second iteration over nothing can only differ from the first if it reads groups.
        if body.max == Some(0) && references == self.references {
            (min, max) = (min.min(1), Some(max.unwrap_or(1).min(1)));
        }
        Ok(if greed == Greed::Possessive {
            self.atomic(
                Node::repeat(body, min, max, Greed::Greedy),
                span,
                "a possessive quantifier on more than one class",
            )
        } else {
            Node::repeat(body, min, max, greed)
        })
    }

    fn atomic(&mut self, body: Node, span: Span, what: &'static str) -> Node {
        match body.kind {
            Kind::Repeat { body: set, min, max, greed } if matches!(set.kind, Kind::Set(_)) => {
                Node::repeat(*set, min, if greed == Greed::Lazy { Some(min) } else { max }, Greed::Possessive)
            }
            _ if body.items().iter().all(|item| matches!(item.kind, Kind::Set(_) | Kind::Assert(_))) => body,
            _ => {
                self.needs_backtracking(span, what);
                Node::new(Kind::Atomic(Box::new(body)))
            }
        }
    }

    fn look(&mut self, look: &ast::Look, span: Span) -> Result<Look, Error> {
        let mut branches = Vec::new();
        for (back, body) in &look.branches {
            let mut body = self.node(body)?;
            let mut back = back.clone();
            if body.max.is_none() {
                self.needs_backtracking(span, "a look-ahead of unbounded length");
                if body.writes && !look.negated {
                    self.is_superlinear(span, "a group inside a look-ahead of unbounded length");
                }
            }
            if look.direction == Direction::Behind && body.is_fixed() {
                back = vec![Back::Bytes(body.min)];
            } else if !self.bytes && matches!(back[..], [.., Back::Bytes(_)]) && look.direction == Direction::Rewind {
                body = Node::concat(vec![Node::new(Kind::Assert(Assertion::CharBoundary)), body]);
            }
            branches.push((back, body));
        }
        Ok(Look { direction: look.direction, negated: look.negated, branches })
    }

    /// `(?(test)yes|no)` is `test yes | not-test no`.
    fn conditional(&mut self, condition: &Condition, yes: &Ast, no: &Ast) -> Result<Node, Error> {
        let tests = match condition {
            Condition::Group(group, span) => {
                let group = self.read(group, *span, "a condition on a group");
                [true, false].map(|wanted| Kind::IsSet { group, content: Content::Any, wanted })
            }
            Condition::Look(look, span) => {
                let look = self.look(look, *span)?;
                // A condition is stored twice, so nested ones double at each level.
                limits::CODE_STEPS.check(look.branches.iter().map(|(_, body)| body.count()).sum(), Some(*span))?;
                [Look { negated: look.negated, ..look.clone() }, Look { negated: !look.negated, ..look }]
                    .map(|look| Kind::Look(Rc::new(look)))
            }
        };
        let [holds, fails] = tests.map(Node::new);
        let branches = vec![Node::concat(vec![holds, self.node(yes)?]), Node::concat(vec![fails, self.node(no)?])];
        Ok(Node::new(Kind::Alt { branches, exclusive: true }))
    }

    /// Notes that the pattern reads a group, and gives its number.
    fn read(&mut self, reference: &GroupRef, span: Span, what: &'static str) -> usize {
        let (groups, index) = (&mut self.pattern.groups, reference.number());
        groups[index].referenced = true;
        groups[index].self_referenced |= self.open.contains(&index);
        self.pattern.has_early_reference |= self.closed[index].is_none();
        self.references += 1;
        self.is_superlinear(span, what);
        index
    }
}

/// `(?![0-9])\w` as one class. Both test the same character.
fn narrowed(look: &Node, next: &Node) -> Option<Node> {
    let (Kind::Look(look), Kind::Set(set)) = (&look.kind, &next.kind) else { return None };
    let others = look
        .single_set()
        .filter(|others| look.negated && look.direction == Direction::Ahead && !others.mixes_with(set))?;
    Some(set.minus(others)).filter(|rest| !rest.is_empty()).map(Node::set)
}

/// `(?=\n?\z)`.
fn end_before_newline() -> Node {
    let newline = Node::repeat(char('\n'), 0, Some(1), Greed::Greedy);
    Node::look_ahead(Node::concat(vec![newline, Node::new(Kind::Assert(Assertion::TextEnd))]), false)
}

/// `\r\n?+` or another member of `set`: the pair is never split.
fn line_break(set: &CharSet) -> Node {
    let pair = Node::concat(vec![char('\r'), Node::repeat(char('\n'), 0, Some(1), Greed::Possessive)]);
    Node::alt(vec![pair, Node::set(set.minus(&CharSet::char(13)))])
}
