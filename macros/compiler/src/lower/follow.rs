//! First and follow sets, as in an LL(1) parser: which characters can come next at each point of a pattern.
//!
//! They decide which choices never have to be revisited. In `\d+,` only a comma can follow the repeat, and a digit that it
//! gave back would not be one.
//!
//! Invariant: a set may hold too much, never too little.

use crate::analysis::node::{Kind, Look, Node};
use crate::charset::{ByteSet, CharSet, unicode};
use crate::collections::Map;
use crate::syntax::ast::{Assertion, Direction, FirstSet, Fold, Greed, Routine, Word};

/// What can stand at an offset, or more.
#[derive(Clone, Debug, Default)]
pub struct First {
    pub set: CharSet,
    /// A byte that starts no valid character.
    invalid: bool,
    /// The end of the text.
    end: bool,
}

impl First {
    fn of(set: CharSet) -> First {
        First { set, invalid: false, end: false }
    }

    pub fn union(&self, other: &First) -> First {
        First { set: self.set.union(&other.set), invalid: self.invalid || other.invalid, end: self.end || other.end }
    }

    pub fn admits(&self, set: &CharSet) -> bool {
        self.set.overlaps(set) || (self.invalid && set.bytes != 0)
    }

    pub fn overlaps(&self, other: &First) -> bool {
        self.admits(&other.set) || (other.invalid && (self.invalid || self.set.bytes != 0)) || (self.end && other.end)
    }

    /// The next byte, with the end of the text as NUL.
    pub fn bytes(&self) -> ByteSet {
        let extra = |wanted, bytes| if wanted { bytes } else { ByteSet::EMPTY };
        self.set.first_bytes() | extra(self.invalid, ByteSet::NON_ASCII) | extra(self.end, ByteSet::EDGE)
    }

    /// The members of `set` that cannot stand here.
    pub fn excluded_from(&self, set: &CharSet) -> CharSet {
        let rest = set.minus(&self.set);
        if set.mixes_with(&self.set) || (self.invalid && set.bytes != 0) {
            CharSet { ascii: rest.ascii, ..CharSet::EMPTY }
        } else {
            rest
        }
    }
}

/// What is known about the rest of the pattern, at one point in it.
#[derive(Clone, Debug)]
pub struct Follow {
    /// Where the rest can match.
    pub first: First,
    /// The rest matches everywhere, so nothing before it is ever retried.
    pub always: bool,
    /// The rest needs a word boundary here. The flag says whether a Unicode one.
    boundary: Option<bool>,
    /// If it is known to be less than `first`: the characters that the rest may need to read itself. Where it matches before any
    /// other character, it also matches after it. `\d*,` needs only the comma.
    needs: Option<First>,
}

impl Follow {
    /// The end of the pattern, or of a part that is matched on its own.
    pub fn end() -> Follow {
        Follow {
            first: First { set: CharSet::all(true), invalid: true, end: true },
            always: true,
            boundary: None,
            needs: None,
        }
    }

    fn of(first: First) -> Follow {
        Follow { first, always: false, boundary: None, needs: None }
    }

    /// The same, after a test that may fail.
    pub fn fallible(&self) -> Follow {
        Follow { first: self.first.clone(), always: false, boundary: self.boundary, needs: None }
    }

    /// Either may be what comes next, and both will be tried.
    pub fn or(&self, other: &Follow) -> Follow {
        Follow {
            first: self.first.union(&other.first),
            always: self.always || other.always,
            boundary: self.boundary.filter(|_| self.boundary == other.boundary),
            needs: (self.needs.is_some() || other.needs.is_some()).then(|| self.needs().union(other.needs())),
        }
    }

    fn needs(&self) -> &First {
        self.needs.as_ref().unwrap_or(&self.first)
    }

    /// Whether the rest can do without any member of `set` that comes first. If it then fails at the end of a run of `set`, it also
    /// fails all through the run, as `\.?\d*,` does after `\d+`.
    pub fn does_without(&self, set: &CharSet) -> bool {
        !self.needs().admits(set) && !self.first.set.mixes_with(set)
    }

    /// Whether the rest fails between any two members of `set`.
    pub fn fails_inside(&self, set: &CharSet) -> bool {
        self.boundary.is_some_and(|unicode| {
            let word = unicode::word(unicode);
            !word.overlaps(set) || set.minus(&word).is_empty()
        })
    }
}

/// Works out follows from right to left.
#[derive(Default)]
pub struct Follows {
    /// What the text of a referenced group starts with, if it cannot be empty.
    groups: Map<usize, Option<First>>,
}

impl Follows {
    pub fn learn_groups(&mut self, node: &Node, is_referenced: &dyn Fn(usize) -> bool) {
        node.for_each_child(&mut |child| {
            if child.writes {
                self.learn_groups(child, is_referenced)
            }
        });
        if let Kind::Capture { group, body } = &node.kind {
            // An assertion inside may depend on text beyond the group, which a copy does not bring along.
            let is_plain = || {
                !body.is_nullable()
                    && !body.any(&|node| matches!(node.kind, Kind::Look(_) | Kind::Assert(_) | Kind::Backref { .. }))
            };
            if is_referenced(*group) {
                // A group can stand in several places.
                let own = is_plain().then(|| self.first(body));
                let known = self.groups.or_insert_with(*group, |_| own.clone());
                *known = known.as_ref().zip(own).map(|(known, own)| known.union(&own));
            }
        }
    }

    /// Where `node` can match, whatever comes after it.
    pub fn first(&self, node: &Node) -> First {
        self.before(node, &Follow::end()).first
    }

    /// The follow just before `node`, given the one after it.
    pub fn before(&self, node: &Node, after: &Follow) -> Follow {
        match &node.kind {
            Kind::Set(set) => Follow::of(First::of(set.clone())),
            Kind::Strings(strings) => Follow::of(First::of(strings.first.clone())),
            Kind::Assert(assertion) => before_assertion(*assertion, after),
            Kind::Look(look) => self.before_look(look, after),
            Kind::Keep | Kind::Clear(_) => after.clone(),
            Kind::Call(Routine { first_set: FirstSet { is_nullable, first: Some(first) }, .. }) => {
                let own = Follow::of(First::of(first.clone()));
                if *is_nullable { own.or(&after.fallible()) } else { own }
            }
            Kind::IsSet { .. } => after.fallible(),
            Kind::Capture { body, .. } => self.before(body, after),
            Kind::Concat(items) => {
                // What follows the first item that must read something makes no difference.
                let relevant = items.iter().position(|item| !item.is_nullable()).map_or(items.len(), |index| index + 1);
                items[..relevant].iter().rfold(after.clone(), |after, item| self.before(item, &after))
            }
            Kind::Alt { branches, .. } => branches
                .iter()
                .map(|branch| self.before(branch, after))
                .reduce(|a, b| a.or(&b))
                .unwrap_or_else(|| after.clone()),
            Kind::Repeat { body, min: 0, max, greed } => {
                let follow = self.before(body, &after.fallible()).or(after);
                match (&body.kind, max, greed) {
                    (_, _, Greed::Possessive) => Follow { needs: None, ..follow },
                    // What such a repeat can read, it can as well start after.
                    (Kind::Set(_), None, _) => Follow { needs: Some(after.needs().clone()), ..follow },
                    _ => follow,
                }
            }
            Kind::Repeat { body, .. } | Kind::Atomic(body) => Follow { needs: None, ..self.before(body, after) },
            Kind::Backref { group, fold: Fold::None, .. } => {
                self.groups.get(group).cloned().flatten().map_or_else(|| Follow::end().fallible(), Follow::of)
            }
            Kind::Backref { .. } | Kind::Call(_) => Follow::end().fallible(),
        }
    }

    fn before_look(&self, look: &Look, after: &Follow) -> Follow {
        let mut follow = after.fallible();
        match (look.direction, look.negated, look.single_set()) {
            (Direction::Ahead, true, Some(set)) => follow.first.set = follow.first.set.minus(set),
            (Direction::Ahead, false, _) => {
                let own = self.first(&look.branches[0].1);
                if own.bytes().count() < follow.first.bytes().count() {
                    follow.first = own;
                }
            }
            _ => {}
        }
        follow
    }
}

fn before_assertion(assertion: Assertion, after: &Follow) -> Follow {
    let or_end = |set| Follow::of(First { end: true, ..First::of(set) });
    match assertion {
        Assertion::TextEnd => or_end(CharSet::EMPTY),
        Assertion::LineEnd(ends) => or_end(ends.set()),
        Assertion::Word { kind: Word::Boundary | Word::Start | Word::End, unicode } => {
            Follow { boundary: Some(unicode), ..after.fallible() }
        }
        Assertion::Word { kind: Word::EndHalf, unicode } => {
            let mut follow = after.fallible();
            follow.first.set = follow.first.set.minus(&unicode::word(unicode));
            follow
        }
        _ => after.fallible(),
    }
}

/// The bytes before which `node` can match, with NUL for the end of the text.
pub fn first_bytes(node: &Node) -> ByteSet {
    Follows::default().first(node).bytes()
}

/// Whether all ways to match `node` end at one offset.
pub fn has_one_end(mut node: &Node) -> bool {
    while let Kind::Capture { body, .. } = &node.kind {
        node = body;
    }
    let ends_in_delimiter = match node.items() {
        [rest @ .., Node { kind: Kind::Set(last), .. }] => {
            rest.iter().all(|item| (item.bytes() & last.first_bytes()).is_empty())
        }
        _ => false,
    };
    node.is_fixed() || ends_in_delimiter || matches!(node.kind, Kind::Backref { .. })
}
