//! A small subset of Raku's regexes, matched on code points.

mod atom;
mod class;
mod longest;

pub use longest::order_branches;

use super::ast::{Ast, Greed, Kind};
use super::scanner::{Scanner, scans};
use crate::charset::fold::Fold;
use crate::error::{Error, Span};

/// The adverbs, which last to the end of their group.
#[derive(Clone, Copy)]
struct Adverbs {
    fold: Fold,
    ratchet: bool,
}

/// The groups that `$0` and `$<name>` can mean. Each `(…)` has its own.
#[derive(Default)]
struct Scope {
    /// For each of Raku's numbers, its group in each branch so far.
    numbered: Vec<Vec<usize>>,
    /// The number of the next `(…)`.
    next: usize,
    named: Vec<usize>,
}

struct Parser<'s, 't> {
    scanner: &'s mut Scanner<'t>,
    adverbs: Adverbs,
    scope: Scope,
    open_assertions: usize,
}

scans!(Parser);

pub fn parse(scanner: &mut Scanner) -> Result<Ast, Error> {
    let mut parser = Parser {
        scanner,
        adverbs: Adverbs { fold: Fold::None, ratchet: false },
        scope: Scope::default(),
        open_assertions: 0,
    };
    let ast = Ast::alternation(parser.branches()?);
    parser.check_end(|char| format!("write `'{char}'` to match it")).map(|()| ast)
}

impl Parser<'_, '_> {
    fn unsupported(&self, start: usize, what: &str) -> Error {
        self.error(start, format!("{what} is outside the supported subset of Raku"))
    }

    /// Moves past white space and comments.
    fn skip_space(&mut self) {
        self.take_while(char::is_whitespace);
        while !self.rest().starts_with("#`") && self.eat("#") {
            self.take_while(|char| char != '\n');
            self.take_while(char::is_whitespace);
        }
    }

    /// The branches up to a closing bracket or the end, in the order in which they are tried.
    fn branches(&mut self) -> Result<Vec<Ast>, Error> {
        let (adverbs, first, mut last) = (self.adverbs, self.scope.next, self.scope.next);
        let (mut branches, mut rivals) = (Vec::new(), Vec::new());
        self.adverbs_here()?;
        let _ = self.eat("||") || self.eat("|");
        loop {
            self.scope.next = first;
            rivals.push(self.sequence()?);
            last = last.max(self.scope.next);
            let is_ordered = self.eat("||");
            if !is_ordered && self.eat("|") {
                continue;
            }
            branches.append(&mut longest::branches(std::mem::take(&mut rivals))?);
            if !is_ordered {
                break;
            }
        }
        if self.adverbs.ratchet && branches.len() > 1 {
            let all = Ast::alternation(branches);
            branches = vec![Ast { span: all.span, kind: Kind::Atomic(Box::new(all)) }];
        }
        (self.adverbs, self.scope.next) = (adverbs, last);
        Ok(branches)
    }

    fn sequence(&mut self) -> Result<Ast, Error> {
        let (start, mut items) = (self.at, Vec::new());
        self.adverbs_here()?;
        while self.peek().is_some_and(|char| !"|)]>".contains(char))
            || self.rest().starts_with(">>") && !self.closes_assertions()
        {
            items.push(self.quantified()?);
            self.adverbs_here()?;
        }
        if items.is_empty() {
            return Err(Error::new(
                Span { start, ..self.next_span() },
                "Raku does not allow an empty pattern or branch",
            )
            .help("write `''` to match nothing"));
        }
        Ok(self.node(start, Kind::Concat(items)))
    }

    /// Whether the `>>` that comes next ends two assertions, and is no word boundary.
    fn closes_assertions(&self) -> bool {
        self.open_assertions > 0 && !self.text[..self.at].ends_with(char::is_whitespace)
    }

    /// Moves past white space and any adverbs, and puts those in force.
    fn adverbs_here(&mut self) -> Result<(), Error> {
        self.skip_space();
        while self.peek() == Some(':') {
            let start = self.at;
            self.bump();
            let is_on = !self.eat("!");
            match self.take_while(char::is_alphanumeric) {
                "i" | "ignorecase" if self.peek() != Some('(') => {
                    self.adverbs.fold = if is_on { Fold::Unicode } else { Fold::None }
                }
                "r" | "ratchet" if self.peek() != Some('(') => self.adverbs.ratchet = is_on,
                name => {
                    return Err(self
                        .unsupported(start, &format!("the adverb `:{name}`"))
                        .help("there are `:i` and `:r`, and `:!i` and `:!r`"));
                }
            }
            self.skip_space();
        }
        Ok(())
    }

    /// An atom, with its quantifier and its separator.
    fn quantified(&mut self) -> Result<Ast, Error> {
        let start = self.at;
        let atom = self.atom()?;
        self.quantify(start, atom)
    }

    fn quantify(&mut self, start: usize, atom: Ast) -> Result<Ast, Error> {
        self.skip_space();
        let Some(symbol) = ["**", "*", "+", "?"].into_iter().find(|symbol| self.eat(symbol)) else {
            let is_ratchet = self
                .rest()
                .strip_prefix(':')
                .is_some_and(|after| !after.starts_with(|char: char| char.is_alphabetic() || ":!".contains(char)));
            return Ok(if is_ratchet && self.eat(":") { self.node(start, Kind::Atomic(Box::new(atom))) } else { atom });
        };
        let greed = match [":?", "?", ":!", "!", ":"].into_iter().find(|symbol| self.eat(symbol)) {
            Some(":?" | "?") => Greed::Lazy,
            Some(":") => Greed::Possessive,
            None if self.adverbs.ratchet => Greed::Possessive,
            _ => Greed::Greedy,
        };
        let (min, max) = match symbol {
            "*" => (0, None),
            "+" => (1, None),
            "?" => (0, Some(1)),
            _ => self.range()?,
        };
        self.skip_space();
        if !self.eat("%") {
            return Ok(self.node(start, Kind::repeat(atom, min, max, greed)));
        }
        let may_trail = self.eat("%");
        self.skip_space();
        let separator = super::scanner::nested(self, start, Self::quantified)?;
        let (node, loop_greed) =
            (|kind| self.node(start, kind), if greed == Greed::Lazy { greed } else { Greed::Greedy });
        let later = Kind::repeat(
            node(Kind::Concat(vec![separator.copy()?, atom.copy()?])),
            min.saturating_sub(1),
            max.map(|max| max.saturating_sub(1)),
            loop_greed,
        );
        let list = node(Kind::repeat(
            node(Kind::Concat(vec![atom, node(later)])),
            min.min(1),
            Some(max.unwrap_or(1).min(1)),
            loop_greed,
        ));
        let mut items = vec![if greed == Greed::Possessive { node(Kind::Atomic(Box::new(list))) } else { list }];
        items.extend(may_trail.then(|| {
            node(Kind::repeat(
                separator,
                0,
                Some(1),
                if self.adverbs.ratchet { Greed::Possessive } else { Greed::Greedy },
            ))
        }));
        Ok(node(Kind::Concat(items)))
    }

    /// After `**`: `2`, `2..4` or `2..*`.
    fn range(&mut self) -> Result<(usize, Option<usize>), Error> {
        self.skip_space();
        let start = self.at;
        let number = |parser: &mut Self| match parser.take_while(|char| char.is_ascii_digit()) {
            "" => Err(Error::new(parser.next_span(), "expected a count after `**`")
                .help("write `** 2`, `** 2..4` or `** 2..*`; code is not supported")),
            digits => parser.count_of(digits, start),
        };
        let min = number(self)?;
        if !self.eat("..") {
            return Ok((min, Some(min)));
        }
        let max = if self.eat("*") { None } else { Some(number(self)?) };
        if max.is_some_and(|max| max < min) { Err(self.backwards_count(start)) } else { Ok((min, max)) }
    }
}
