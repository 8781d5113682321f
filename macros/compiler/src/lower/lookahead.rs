//! Auto-possessification that looks several bytes ahead, as an LL(k) parser does. `nodes` looks at one character.
//!
//! In `(?:,\d\d,)?(?:,[A-F])?\*` both ways of the first choice start with a comma. But a text that starts with `,\d\d,` cannot also
//! start with `,[A-F]\*` or `\*`. So once that branch has matched, the choice is never needed again, and the line is read in one pass.
//!
//! Invariant: every text that some steps match starts with one of their `Prefix`es.

use super::program::{Run, Seq, Shape, Step, SubKind};
use crate::charset::ByteSet;
use crate::syntax::ast::Assertion;

/// The most bytes of a prefix, and the most prefixes that are followed further. They bound the time to build.
const LONGEST: usize = 8;
const MOST_PREFIXES: usize = 24;

/// What each of the first bytes can be. The empty set stands for the end of the text.
#[derive(Clone)]
struct Prefix {
    places: Vec<ByteSet>,
    /// Whether the next step reads the next place.
    is_open: bool,
}

impl Prefix {
    fn and(&self, place: ByteSet, is_open: bool) -> Prefix {
        Prefix { places: [&self.places[..], &[place]].concat(), is_open: is_open && self.places.len() + 1 < LONGEST }
    }

    /// Whether no text starts with both.
    fn excludes(&self, other: &Prefix) -> bool {
        self.places.iter().zip(&other.places).any(|(&own, &other)| own != other && (own & other).is_empty())
    }
}

/// Marks the choices and loops of `program` that can be shown never to be retried with success.
pub fn possessify(program: Seq) -> Seq {
    before(program, &[])
}

/// `rest` has the steps that follow `seq`, the nearest first.
fn before(seq: Seq, rest: &[&[Step]]) -> Seq {
    if seq.shape <= Shape::Once {
        return seq;
    }
    let mut steps = seq.steps;
    for index in (0..steps.len()).rev() {
        let (own, after) = steps.split_at_mut(index + 1);
        let rest = [&[&*after], rest].concat();
        let exclude = |taken: &Seq, instead: &[Step]| {
            let others = prefixes(&[&[instead], &rest[..]].concat());
            prefixes(&[&taken.steps]).iter().all(|own| others.iter().all(|other| own.excludes(other)))
        };
        match &mut own[index] {
            Step::Choice(choice) if !choice.possessive && choice.branches.len() <= MOST_PREFIXES => {
                for branch in &mut choice.branches {
                    branch.seq = before(std::mem::replace(&mut branch.seq, Seq::new(Vec::new())), &rest);
                }
                choice.possessive = choice.branches.iter().enumerate().all(|(index, branch)| {
                    let mut later = choice.branches[index + 1..].iter();
                    branch.seq.shape <= Shape::Once && later.all(|other| exclude(&branch.seq, &other.seq.steps))
                });
            }
            Step::Repeat(repeat) if !repeat.possessive && repeat.body.shape == Shape::Inline => {
                repeat.possessive = exclude(&repeat.body, &[]);
            }
            _ => {}
        }
    }
    Seq::new(steps)
}

fn prefixes(parts: &[&[Step]]) -> Vec<Prefix> {
    parts.iter().fold(vec![Prefix { places: Vec::new(), is_open: true }], |all, steps| extended(all, steps))
}

fn extended(mut all: Vec<Prefix>, steps: &[Step]) -> Vec<Prefix> {
    for step in steps {
        let (is_crowded, mut longer) = (all.len() > MOST_PREFIXES, Vec::new());
        if all.iter().all(|prefix| !prefix.is_open) {
            break;
        }
        for mut prefix in all {
            prefix.is_open &= !is_crowded;
            if prefix.is_open { extend(prefix, step, &mut longer) } else { longer.push(prefix) }
        }
        all = longer;
    }
    all
}

fn extend(mut prefix: Prefix, step: &Step, out: &mut Vec<Prefix>) {
    match step {
        Step::Assert(Assertion::TextEnd) => prefix = prefix.and(ByteSet::EMPTY, false),
        Step::Save(_) | Step::Assert(_) | Step::Sub { kind: SubKind::Look | SubKind::NegatedLook, .. } => {}
        Step::Literal(bytes) => {
            prefix = bytes
                .iter()
                .fold(prefix, |own, &byte| if own.is_open { own.and(ByteSet::one(byte), true) } else { own })
        }
        Step::Run(Run { set, min, max, .. }) => {
            for count in 0..max.unwrap_or(usize::MAX) {
                if !prefix.is_open {
                    break;
                }
                out.extend((count >= *min).then(|| prefix.clone()));
                out.extend((!set.non_ascii.is_empty()).then(|| prefix.and(ByteSet::NON_ASCII, false)));
                prefix = prefix.and(set.single_bytes(), true);
            }
        }
        Step::Choice(choice) => {
            return choice
                .branches
                .iter()
                .for_each(|branch| out.extend(extended(vec![prefix.clone()], &branch.seq.steps)));
        }
        _ => prefix.is_open = false,
    }
    out.push(prefix);
}
