//! Small patterns as trees, numbered in order of size.

use regex_kiln_compiler::Syntax;

#[derive(Clone, Copy, PartialEq)]
pub enum Atom {
    A,
    B,
    Empty,
    EmptyGroup,
    Start,
    WordBoundary,
    Backreference,
    LookBehindWithGroup,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    Group,
    Atomic,
    Look { behind: bool, negated: bool },
    Repeat { min: usize, max: Option<usize>, greed: Greed },
}

pub enum Tree {
    Atom(Atom),
    Unary(Unary, Box<Tree>),
    Concat(Box<[Tree; 2]>),
    Alt(Box<[Tree; 2]>),
}

const ATOMS: [Atom; 8] = {
    use Atom::*;
    [A, B, Empty, EmptyGroup, Start, WordBoundary, Backreference, LookBehindWithGroup]
};

const UNARIES: [Unary; 18] = {
    use Greed::*;
    const fn repeat(min: usize, max: Option<usize>, greed: Greed) -> Unary {
        Unary::Repeat { min, max, greed }
    }
    [
        Unary::Group,
        Unary::Atomic,
        Unary::Look { behind: false, negated: false },
        Unary::Look { behind: false, negated: true },
        Unary::Look { behind: true, negated: false },
        Unary::Look { behind: true, negated: true },
        repeat(0, None, Greedy),
        repeat(1, None, Greedy),
        repeat(0, Some(1), Greedy),
        repeat(2, Some(2), Greedy),
        repeat(2, None, Greedy),
        repeat(0, Some(2), Greedy),
        repeat(0, None, Lazy),
        repeat(1, None, Lazy),
        repeat(0, Some(1), Lazy),
        repeat(1, Some(2), Lazy),
        repeat(0, None, Possessive),
        repeat(0, Some(1), Possessive),
    ]
};

/// The number of trees with exactly `size` nodes.
pub fn count(size: usize) -> usize {
    match size {
        0 => 0,
        1 => ATOMS.len(),
        _ => {
            UNARIES.len() * count(size - 1)
                + (1..size).map(|left| 2 * count(left) * count(size - 1 - left)).sum::<usize>()
        }
    }
}

impl Tree {
    /// Tree number `index` of those with `size` nodes.
    pub fn nth(size: usize, mut index: usize) -> Tree {
        if size == 1 {
            return Tree::Atom(ATOMS[index]);
        }
        for left in 1..size - 1 {
            let (lefts, right) = (count(left), size - 1 - left);
            let Some(later) = index.checked_sub(2 * lefts * count(right)) else {
                let both = Box::new([Tree::nth(left, index / 2 % lefts), Tree::nth(right, index / 2 / lefts)]);
                return if index.is_multiple_of(2) { Tree::Concat(both) } else { Tree::Alt(both) };
            };
            index = later;
        }
        Tree::Unary(UNARIES[index % UNARIES.len()], Box::new(Tree::nth(size - 1, index / UNARIES.len())))
    }

    /// A random tree of `size` nodes. Most numbered trees are chains of unary nodes, so this favours the others.
    pub fn random(size: usize, below: &mut dyn FnMut(usize) -> usize) -> Tree {
        if size == 1 {
            return Tree::Atom(ATOMS[below(ATOMS.len())]);
        }
        if size == 2 || below(2) == 0 {
            return Tree::Unary(UNARIES[below(UNARIES.len())], Box::new(Tree::random(size - 1, below)));
        }
        let left = 1 + below(size - 2);
        let both = Box::new([Tree::random(left, below), Tree::random(size - 1 - left, below)]);
        if below(2) == 0 { Tree::Concat(both) } else { Tree::Alt(both) }
    }

    /// The tree, after `(a)?` if it has `\1` and no group for it.
    pub fn with_group_for_reference(self) -> Tree {
        if !self.has_reference() || self.any(&Tree::is_group) {
            return self;
        }
        let group = Tree::Unary(Unary::Group, Box::new(Tree::Atom(Atom::A)));
        let optional = Unary::Repeat { min: 0, max: Some(1), greed: Greed::Greedy };
        Tree::Concat(Box::new([Tree::Unary(optional, Box::new(group)), self]))
    }

    fn any(&self, test: &dyn Fn(&Tree) -> bool) -> bool {
        test(self)
            || match self {
                Tree::Atom(_) => false,
                Tree::Unary(_, body) => body.any(test),
                Tree::Concat(both) | Tree::Alt(both) => both.iter().any(|tree| tree.any(test)),
            }
    }

    fn is_group(&self) -> bool {
        matches!(self, Tree::Atom(Atom::EmptyGroup | Atom::LookBehindWithGroup) | Tree::Unary(Unary::Group, _))
    }

    pub fn has_reference(&self) -> bool {
        self.any(&|tree| matches!(tree, Tree::Atom(Atom::Backreference)))
    }

    fn is_nullable(&self) -> bool {
        match self {
            Tree::Atom(atom) => !matches!(atom, Atom::A | Atom::B),
            Tree::Unary(Unary::Look { .. } | Unary::Repeat { min: 0, .. }, _) => true,
            Tree::Unary(_, body) => body.is_nullable(),
            Tree::Concat(both) => both.iter().all(Tree::is_nullable),
            Tree::Alt(both) => both.iter().any(Tree::is_nullable),
        }
    }

    /// Whether it has an unbounded loop whose body can match the empty string.
    pub fn has_nullable_loop(&self) -> bool {
        self.any(&|tree| matches!(tree, Tree::Unary(Unary::Repeat { max: None, .. }, body) if body.is_nullable()))
    }

    /// Whether the `regex` crate reads it with our meaning.
    pub fn is_in_regex_crate(&self) -> bool {
        !self.any(&|tree| match tree {
            Tree::Atom(atom) => matches!(atom, Atom::Backreference | Atom::LookBehindWithGroup),
            Tree::Unary(unary, _) => {
                !matches!(unary, Unary::Group | Unary::Repeat { greed: Greed::Greedy | Greed::Lazy, .. })
            }
            _ => false,
        })
    }

    /// The pattern, if `syntax` has all of its constructs.
    pub fn text(&self, syntax: Syntax) -> Option<String> {
        let (is_raku, is_javascript) = (syntax == Syntax::Raku, syntax == Syntax::Ecmascript);
        let pick = |usual: &'static str, raku: &'static str| if is_raku { raku } else { usual };
        let grouped = |tree: &Tree| Some(format!("{}{}{}", pick("(?:", "["), tree.text(syntax)?, pick(")", "]")));
        Some(match self {
            Tree::Atom(Atom::A) => "a".into(),
            Tree::Atom(Atom::B) => "b".into(),
            Tree::Atom(Atom::Empty) => pick("", "''").into(),
            Tree::Atom(Atom::EmptyGroup) => pick("()", "('')").into(),
            Tree::Atom(Atom::Start) => "^".into(),
            Tree::Atom(Atom::WordBoundary) => pick(r"\b", "<?wb>").into(),
            // Raku numbers the groups of each scope apart.
            Tree::Atom(Atom::Backreference) => (!is_raku).then_some(r"\1")?.into(),
            Tree::Atom(Atom::LookBehindWithGroup) => pick("(?<=(a))", "<?after (a)>").into(),
            Tree::Unary(Unary::Group, body) => format!("({})", body.text(syntax)?),
            Tree::Unary(Unary::Atomic | Unary::Repeat { greed: Greed::Possessive, .. }, _) if is_javascript => {
                return None;
            }
            Tree::Unary(Unary::Atomic, body) if is_raku => format!("{} **: 1", grouped(body)?),
            Tree::Unary(Unary::Atomic, body) => format!("(?>{})", body.text(syntax)?),
            &Tree::Unary(Unary::Look { behind, negated }, ref body) => {
                let (body, sign) = (body.text(syntax)?, if negated { "!" } else { pick("=", "?") });
                match (is_raku, behind) {
                    (true, true) => format!("<{sign}after {body} >"),
                    (true, false) => format!("<{sign}before {body} >"),
                    (false, true) => format!("(?<{sign}{body})"),
                    (false, false) => format!("(?{sign}{body})"),
                }
            }
            &Tree::Unary(Unary::Repeat { min, max, greed }, ref body) => {
                let (body, greed) = (grouped(body)?, ["", "?", pick("+", ":")][greed as usize]);
                let max = max.map_or(pick("", "*").into(), |max| max.to_string());
                if is_raku { format!("{body} **{greed} {min}..{max}") } else { format!("{body}{{{min},{max}}}{greed}") }
            }
            Tree::Concat(both) => {
                let item = |tree: &Tree| if let Tree::Alt(_) = tree { grouped(tree) } else { tree.text(syntax) };
                [item(&both[0])?, item(&both[1])?].join(pick("", " "))
            }
            Tree::Alt(both) => [both[0].text(syntax)?, both[1].text(syntax)?].join(pick("|", " || ")),
        })
    }
}
