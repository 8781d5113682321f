//! A short text that a pattern is likely to match, and a rough matcher for it. They only choose which proofs to try, so a wrong
//! answer here can cost time or a warning, but never make a false one.

use std::ptr;

use crate::automata::encode::accepted_sides;
use crate::charset::{ByteSet, CharSet};
use crate::syntax::ast::{Assertion, Ast, Direction, Kind};

/// A bit for each offset of a sample.
pub type Offsets = u128;

/// Characters, or raw bytes.
pub struct Sample(Vec<u32>);

/// What an alternation does about one of its branches.
#[derive(Clone, Copy)]
pub enum Focus<'a> {
    None,
    Only(&'a Ast),
    Without(&'a Ast),
}

/// Which member of each class a sample takes.
#[derive(Clone, Copy)]
pub enum Pick {
    Low,
    High,
}

impl Sample {
    /// A text for `ast` that goes through each node of `path`, and otherwise takes the shortest way.
    pub fn of(ast: &Ast, path: &[&Ast], pick: Pick) -> Option<Sample> {
        let mut sample = Sample(Vec::new());
        sample.extend(ast, path, pick).map(|()| sample)
    }

    fn extend(&mut self, ast: &Ast, path: &[&Ast], pick: Pick) -> Option<()> {
        let is_on_path = |ast: &Ast| path.iter().any(|&own| ptr::eq(own, ast));
        match &ast.kind {
            Kind::Set(set) => self.0.push(member(set, pick)?),
            Kind::Concat(items) => items.iter().try_for_each(|item| self.extend(item, path, pick))?,
            Kind::Group { body, .. } | Kind::Atomic(body) => self.extend(body, path, pick)?,
            Kind::Alt(branches) => {
                let usual = if let Pick::Low = pick { branches.first() } else { branches.last() };
                self.extend(branches.iter().find(|branch| is_on_path(branch)).or(usual)?, path, pick)?
            }
            Kind::Repeat { body, min, .. } => (0..(*min).clamp(is_on_path(body).into(), Offsets::BITS as usize))
                .try_for_each(|_| self.extend(body, path, pick))?,
            Kind::Assert(_) | Kind::Look(_) | Kind::Keep | Kind::Clear(_) | Kind::EndBeforeNewline => {}
            _ => return None,
        }
        (self.0.len() < Offsets::BITS as usize - 1).then_some(())
    }

    pub fn first(&self) -> Option<u32> {
        self.0.first().copied()
    }

    /// The offset of its end.
    pub fn end(&self) -> Offsets {
        1 << self.0.len()
    }

    /// All its offsets.
    pub fn anywhere(&self) -> Offsets {
        2 * self.end() - 1
    }

    /// The ends of the matches of `ast` from `starts`.
    pub fn ends(&self, ast: &Ast, starts: Offsets, focus: Focus) -> Offsets {
        if starts == 0 {
            return 0;
        }
        let keep = |test: &dyn Fn(usize) -> bool| {
            let (mut kept, mut rest) = (0, starts);
            while rest != 0 {
                kept |= Offsets::from(test(rest.trailing_zeros() as usize)) << rest.trailing_zeros();
                rest &= rest - 1;
            }
            kept
        };
        match &ast.kind {
            Kind::Set(set) => keep(&|at| self.0.get(at).is_some_and(|&char| has(set, char))) << 1,
            Kind::Concat(items) => {
                let next = |starts, item| Some(self.ends(item, starts, focus)).filter(|&ends| ends != 0);
                items.iter().try_fold(starts, next).unwrap_or(0)
            }
            Kind::Group { body, .. } | Kind::Atomic(body) => self.ends(body, starts, focus),
            Kind::Alt(branches) => match focus {
                Focus::Only(only) if branches.as_ptr_range().contains(&ptr::from_ref(only)) => {
                    self.ends(only, starts, focus)
                }
                _ => {
                    let others =
                        branches.iter().filter(|&own| !matches!(focus, Focus::Without(left) if ptr::eq(own, left)));
                    others.fold(0, |ends, branch| ends | self.ends(branch, starts, focus))
                }
            },
            // Nested loops would multiply, and seldom tell more than one iteration of the outer one does.
            Kind::Repeat { body, min, max, .. } => {
                let is_nested = body.find(&|kind| matches!(kind, Kind::Repeat { .. })).is_some();
                let most =
                    max.unwrap_or(usize::MAX).min(if is_nested { (*min).clamp(1, 8) } else { Offsets::BITS as usize });
                let (mut ends, mut fresh) = (if *min == 0 { starts } else { 0 }, starts);
                for count in 1..=most {
                    fresh = self.ends(body, fresh, focus) & !ends;
                    ends |= if count >= *min { fresh } else { 0 };
                    if fresh == 0 {
                        break;
                    }
                }
                ends
            }
            Kind::Assert(assertion) => keep(&|at| self.holds(*assertion, at)),
            Kind::EndBeforeNewline => starts & self.end(),
            Kind::Look(look) => keep(&|at| {
                let matches = |(_, body): &(_, Ast)| match look.direction {
                    Direction::Ahead => self.ends(body, 1 << at, focus) != 0,
                    Direction::Behind | Direction::Rewind => self.ends(body, self.anywhere(), focus) >> at & 1 != 0,
                };
                // One inside another would be tried at each offset of each.
                look.branches.iter().any(|own| own.1.find(&|kind| matches!(kind, Kind::Look(_))).is_some())
                    || look.branches.iter().any(matches) != look.negated
            }),
            _ => starts,
        }
    }

    fn holds(&self, assertion: Assertion, at: usize) -> bool {
        let (before, after) = (at.checked_sub(1).map(|last| self.0[last]), self.0.get(at).copied());
        let is_word =
            |side: Option<u32>| side.and_then(char::from_u32).is_some_and(|char| char.is_alphanumeric() || char == '_');
        match assertion {
            Assertion::TextStart | Assertion::Origin => before.is_none(),
            Assertion::TextEnd => after.is_none(),
            Assertion::LineStart(ends) => before.is_none_or(|char| has(&ends.set(), char)),
            Assertion::LineEnd(ends) => after.is_none_or(|char| has(&ends.set(), char)),
            Assertion::Word { kind, .. } => {
                accepted_sides(kind) >> (3 * u8::from(is_word(before)) + u8::from(is_word(after))) & 1 != 0
            }
            Assertion::CharBoundary => true,
        }
    }
}

fn member(set: &CharSet, pick: Pick) -> Option<u32> {
    let printable = set.ascii & ByteSet::range(b' ', b'~').low;
    match (if printable == 0 { set.ascii } else { printable }, pick) {
        (0, _) => set.non_ascii.first_from(0).or((set.bytes != 0).then(|| 128 + set.bytes.trailing_zeros())),
        (ascii, Pick::Low) => Some(ascii.trailing_zeros()),
        (ascii, Pick::High) => Some(ascii.ilog2()),
    }
}

pub fn has(set: &CharSet, char: u32) -> bool {
    match char {
        ..128 => set.ascii >> char & 1 != 0,
        _ => set.non_ascii.has(char) || (char < 256 && set.bytes >> (char - 128) & 1 != 0),
    }
}
