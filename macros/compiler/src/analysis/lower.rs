//! From the parser's tree to nodes. Conditionals, `\R` and `\Z` become simpler constructs.

use std::rc::Rc;

use super::alternation::alternation;
use super::node::{Kind, Look, Node};
use super::{Construct, Group, Pattern, StringSet};
use crate::error::{Error, Span};
use crate::limits;
use crate::set::Set;
use crate::suggest::nearest;
use crate::syntax::ast::{self, Assertion, Ast, Back, Condition, Direction, Greed, GroupRef, Parsed};

/// A backreference takes on its group's lengths only up to this many bytes. No limit counts them, and
/// groups that repeat each other would multiply them past any integer.
const LONGEST_COPY: usize = 64;

struct Lowering {
    pattern: Pattern,
    bytes: bool,
    open: Vec<usize>,
    /// Bounds on the length of each group that has closed.
    closed: Vec<Option<(usize, Option<usize>)>>,
    references: usize,
    /// Sets of strings already built, so that each is in the output once.
    string_sets: Vec<(Rc<[Vec<Set>]>, Node)>,
}

pub fn lower(parsed: &Parsed, bytes: bool) -> Result<Pattern, Error> {
    let groups = parsed.names.iter().map(|name| Group { name: name.clone(), ..Group::default() }).collect();
    let pattern = Pattern {
        root: Node::empty(),
        groups,
        static_len: None,
        irregular: None,
        superlinear: None,
        tests_origin: false,
        keeps: 0,
        has_early_reference: false,
    };
    let mut lowering = Lowering {
        pattern,
        bytes,
        open: Vec::new(),
        closed: vec![None; parsed.names.len()],
        references: 0,
        string_sets: Vec::new(),
    };
    lowering.pattern.root = lowering.node(&parsed.ast)?;
    Ok(lowering.pattern)
}

fn char(char: char) -> Node {
    Node::set(Set::char(char.into()))
}

impl Lowering {
    fn node(&mut self, ast: &Ast) -> Result<Node, Error> {
        let node = match &ast.kind {
            ast::Kind::Set(set) => return Ok(Node::set(set.clone())),
            ast::Kind::Strings(strings) => self.strings(strings),
            ast::Kind::Assert(assertion) => Node::new(Kind::Assert(*assertion)),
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
            ast::Kind::Concat(items) => Node::concat(self.nodes(items)?),
            ast::Kind::Alt(branches) => alternation(self.nodes(branches)?),
            ast::Kind::Repeat { body, min, max, greed } => self.repeat(body, *min, *max, *greed, ast.span)?,
            ast::Kind::Look(look) => Node::new(Kind::Look(Rc::new(self.look(look, ast.span)?))),
            ast::Kind::Backref { group, fold } => {
                let group = self.resolve(group, ast.span, "a backreference")?;
                Node::new(Kind::Backref { group, fold: *fold, held: self.closed[group].unwrap_or((0, None)) })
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
        self.closed[group] = Some((body.min.min(LONGEST_COPY), body.max.filter(|&max| max <= LONGEST_COPY)));
        Ok(Node::new(Kind::Capture { group, body }))
    }

    fn strings(&mut self, strings: &Rc<[Vec<Set>]>) -> Node {
        if let Some((_, node)) =
            self.string_sets.iter().find(|known| Rc::ptr_eq(&known.0, strings) || known.0 == *strings)
        {
            return node.clone();
        }
        let node = StringSet::class(strings);
        self.string_sets.push((strings.clone(), node.clone()));
        node
    }

    fn repeat(
        &mut self,
        body: &Ast,
        mut min: usize,
        mut max: Option<usize>,
        greed: Greed,
        span: Span,
    ) -> Result<Node, Error> {
        let references = self.references;
        let body = self.node(body)?;
        // A second turn over nothing can only differ from the first if it reads groups.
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
                let group = self.resolve(group, *span, "a condition on a group")?;
                [true, false].map(|wanted| Kind::IsSet { group, wanted })
            }
            Condition::Look(look, span) => {
                let look = self.look(look, *span)?;
                limits::CODE_STEPS.check(look.branches.iter().map(|(_, body)| count_nodes(body)).sum(), Some(*span))?;
                [Look { negated: look.negated, ..look.clone() }, Look { negated: !look.negated, ..look }]
                    .map(|look| Kind::Look(Rc::new(look)))
            }
        };
        let [holds, fails] = tests.map(Node::new);
        let branches = vec![Node::concat(vec![holds, self.node(yes)?]), Node::concat(vec![fails, self.node(no)?])];
        Ok(Node::new(Kind::Alt { branches, exclusive: true }))
    }

    fn resolve(&mut self, reference: &GroupRef, span: Span, what: &'static str) -> Result<usize, Error> {
        let groups = &mut self.pattern.groups;
        let index = match reference {
            GroupRef::Number(number) if *number < groups.len() => *number,
            GroupRef::Number(_) => {
                let help = match groups.len() - 1 {
                    0 => {
                        r"the pattern has no capture groups; write a character code in hexadecimal, as in `\x1B`".into()
                    }
                    last => format!("the last group of the pattern is number {last}"),
                };
                return Err(Error::new(span, "there is no group with this number").help(help));
            }
            GroupRef::Name(name) => {
                groups.iter().position(|group| group.name.as_ref() == Some(name)).ok_or_else(|| {
                    let help = nearest(name, groups.iter().filter_map(|group| group.name.as_deref()))
                        .map(|known| format!("did you mean `{known}`?"));
                    Error { help, ..Error::new(span, format!("there is no group named `{name}`")) }
                })?
            }
        };
        groups[index].referenced = true;
        groups[index].self_referenced |= self.open.contains(&index);
        self.pattern.has_early_reference |= self.closed[index].is_none();
        self.references += 1;
        self.is_superlinear(span, what);
        Ok(index)
    }
}

/// A condition is stored twice, so nested ones double at each level. This counts every copy.
fn count_nodes(node: &Node) -> usize {
    let mut count = 1;
    node.for_each_child(&mut |child| count += count_nodes(child));
    count
}

/// `(?=\n?\z)`.
fn end_before_newline() -> Node {
    let newline = Node::repeat(char('\n'), 0, Some(1), Greed::Greedy);
    Node::look_ahead(Node::concat(vec![newline, Node::new(Kind::Assert(Assertion::TextEnd))]), false)
}

/// `\r\n?+` or another member of `set`: the pair is never split.
fn line_break(set: &Set) -> Node {
    let pair = Node::concat(vec![char('\r'), Node::repeat(char('\n'), 0, Some(1), Greed::Possessive)]);
    Node::alt(vec![pair, Node::set(set.minus(&Set::char(13)))])
}
