//! Hidden groups that tell a derive where the items of its lists are.
//!
//! A match keeps only the last text of a group. So a repeat with a list's group in it gets a group around it, and another around its
//! body, with which `strategy::iterations` can go through it again.

use super::ast::{Ast, Direction, Greed, Kind, Parsed};
use crate::error::Error;

/// A place where the groups of lists stand.
#[derive(Clone, Debug)]
pub enum Occurrence {
    /// Outside any repeat, as the first item under Raku's `%` does. A later place would overwrite the group, but not its `copy`.
    Once {
        list: usize,
        copy: usize,
    },
    Repeat(Repeat),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    /// The groups around it and around its body.
    pub all: usize,
    pub last: usize,
    pub body: Ast,
    pub min: usize,
    pub max: Option<usize>,
    pub greed: Greed,
}

struct Marker<'m> {
    /// The groups of each list.
    lists: &'m [Vec<usize>],
    names: &'m mut Vec<Option<String>>,
    occurrences: &'m mut Vec<Occurrence>,
}

pub fn mark(parsed: &mut Parsed, lists: &[Vec<usize>]) -> Result<(), Error> {
    let Parsed { ast, names, occurrences, .. } = parsed;
    if lists.is_empty() { Ok(()) } else { Marker { lists, names, occurrences }.visit(ast, &[]) }
}

fn loops(kind: &Kind) -> bool {
    matches!(kind, Kind::Repeat { max: None | Some(2..), .. })
}

impl Marker<'_> {
    fn has_items(&self, ast: &Ast) -> bool {
        ast.groups().iter().any(|group| self.lists.iter().any(|list| list.contains(group)))
    }

    /// Puts a new group around `ast`.
    fn wrap(&mut self, ast: &mut Ast) -> usize {
        let inner = Ast { kind: std::mem::replace(&mut ast.kind, Kind::EMPTY), span: ast.span };
        ast.kind = Kind::group(Some(self.names.len()), inner);
        self.names.push(None);
        self.names.len() - 1
    }

    /// The lists in `open` have a group around `ast`.
    fn visit(&mut self, ast: &mut Ast, open: &[usize]) -> Result<(), Error> {
        let (span, is_loop) = (ast.span, loops(&ast.kind));
        if !self.has_items(ast) {
            return Ok(());
        }
        if ast.look_mut().is_some_and(|look| look.direction != Direction::Ahead) {
            return Err(Error::new(span, "a list cannot take its items from a look-behind"));
        }
        match &mut ast.kind {
            Kind::Repeat { body, min, max, greed, .. } if is_loop => {
                let mut inner = None;
                body.walk(&mut |ast| inner = inner.or((loops(&ast.kind) && self.has_items(ast)).then_some(ast.span)));
                if let Some(span) = inner {
                    let help =
                        "make the inner list a field of a nested type, or give its text to `#[regex(split = …)]`";
                    return Err(
                        Error::new(span, "a list cannot take its items from one repeat inside another").help(help)
                    );
                }
                let (own, min, max, greed) = ((**body).clone(), *min, *max, *greed);
                let (last, all) = (self.wrap(body), self.wrap(ast));
                self.occurrences.push(Occurrence::Repeat(Repeat { all, last, body: own, min, max, greed }));
                Ok(())
            }
            Kind::Group { index: Some(group), body } => {
                let list = self.lists.iter().position(|list| list.contains(group)).filter(|list| !open.contains(list));
                self.visit(body, &[open, list.as_slice()].concat())?;
                let once = list.map(|list| Occurrence::Once { list, copy: self.wrap(ast) });
                self.occurrences.extend(once);
                Ok(())
            }
            _ => ast.children_mut().into_iter().try_for_each(|child| self.visit(child, open)),
        }
    }
}
