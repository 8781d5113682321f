//! The program that generated code follows: steps, each marked with whether it can be retried.

use crate::collections::CollectVec;
use std::rc::Rc;

use crate::analysis::StringSet;
use crate::analysis::node::Content;
use crate::automata::dfa::Dfa;
use crate::automata::trie::Trie;
use crate::charset::{ByteSet, CharSet};
use crate::prefilter::Probe;
use crate::syntax::ast::{Assertion, Back, Fold};

/// What it takes to run some steps, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// Plain code, never retried. If it fails, the caller can put its slots back as they were.
    Inline,
    /// Never retried, but it assumes that its slots start unset, so it cannot be in a loop.
    Once,
    /// Retried a bounded number of levels deep, which nested code can do.
    Retry,
    /// Needs the backtracker's stack.
    Stack,
}

/// The most retryable steps in a row that nested code takes on, since each can be a call deeper.
const MOST_RETRIES: usize = 120;

#[derive(Debug)]
pub struct Seq {
    pub steps: Vec<Step>,
    pub shape: Shape,
    /// The slots that it may write, in order.
    pub slots: Vec<usize>,
    /// Its steps, with those inside them.
    pub size: usize,
    retries: usize,
}

#[derive(Debug)]
pub enum Step {
    Literal(Vec<u8>),
    Run(Run),
    Number(Number),
    Strings {
        set: Rc<StringSet>,
        trie: Rc<Trie>,
        possessive: bool,
    },
    Assert(Assertion),
    Back(Back),
    Save(usize),
    /// The bounds of a group that is read from inside itself, which must see the last whole iteration.
    Open(usize),
    Close(usize),
    Backref {
        group: usize,
        fold: Fold,
        /// The most bytes that it compares.
        max: Option<usize>,
    },
    IsSet {
        group: usize,
        content: Content,
        wanted: bool,
    },
    /// Unsets these slots.
    Clear(Vec<usize>),
    /// Runs a routine, and can come back to its choices.
    Call(usize),
    /// The last step of a program with calls. It ends the match, and holds what they run.
    Routines(Vec<Seq>),
    Choice(Choice),
    Repeat(Repeat),
    Part(Box<Part>),
    /// Matched on its own, and only in the first way that works.
    Sub {
        kind: SubKind,
        body: Seq,
        shape: Shape,
    },
    /// Fails if this mark was last passed at this offset. See "Loops that can match nothing" in
    /// `docs/architecture.md`.
    Visit(usize),
    /// Moves a mark to this offset.
    Pass(usize),
    /// Forgets the marks in a range.
    Forget(usize, usize),
}

/// A repeat of one class.
#[derive(Debug)]
pub struct Run {
    pub set: CharSet,
    pub min: usize,
    pub max: Option<usize>,
    pub retry: Retry,
    /// It is the first thing read, so a failed attempt also fails at each start inside it. See `leading_repeat`.
    pub is_leading: bool,
}

impl Run {
    pub fn new(set: CharSet, min: usize, max: Option<usize>, retry: Retry) -> Run {
        Run { set, min, max, retry, is_leading: false }
    }
}

/// Decimal digits. If they are a group, their value goes in the slot for its end. See `numbers`.
#[derive(Debug)]
pub struct Number {
    pub group: Option<usize>,
    /// A byte that has to stand before it.
    pub before: Option<u8>,
    /// Bit `n` is set if it can have `n` digits, and the top bit stands for all higher counts. With none, a group is unset.
    pub counts: i32,
}

#[derive(Debug)]
pub enum Retry {
    /// It takes all that it can, and keeps it.
    Never,
    /// It gives back, to the offsets that have one of these bytes next.
    Shorter(ByteSet),
    /// It takes more, and need not stop before these members.
    Longer(CharSet),
}

#[derive(Debug)]
pub struct Choice {
    pub branches: Vec<Branch>,
    /// Once a branch has matched, no other can lead to a match.
    pub possessive: bool,
    /// The next character rules out all branches but one.
    pub disjoint: bool,
    /// With a bucket for each branch. Without any, all branches are tried.
    pub dispatch: Vec<Probe>,
}

#[derive(Debug)]
pub struct Branch {
    pub seq: Seq,
    /// The next byte, if this branch is to lead to a match.
    pub guard: ByteSet,
}

#[derive(Debug)]
pub struct Repeat {
    pub body: Seq,
    pub min: usize,
    pub max: Option<usize>,
    pub greedy: bool,
    /// It takes every iteration that it can, and keeps them.
    pub possessive: bool,
    /// The next byte, if another iteration is to lead to a match.
    pub again: ByteSet,
    /// The next byte, if leaving is to.
    pub leave: ByteSet,
    /// Bytes that are each a whole iteration with no alternative, so that a run of them can be skipped.
    pub plain: ByteSet,
}

/// Steps that run as bytecode, inside code. See `part`.
#[derive(Debug)]
pub struct Part {
    pub program: Seq,
    /// Code that, if it matches, has found the first way to match `program`.
    pub first: Option<Seq>,
    pub test: Option<OutlineTest>,
    /// Nothing after it can fail, so only its first way counts.
    pub is_last: bool,
}

/// A DFA that reaches a match within `max` bytes wherever a part matches.
#[derive(Debug)]
pub struct OutlineTest {
    pub dfa: Dfa,
    pub max: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SubKind {
    Atomic,
    Look,
    NegatedLook,
}

impl Step {
    pub fn shape(&self) -> Shape {
        match self {
            Step::Run(Run { retry: Retry::Shorter(_) | Retry::Longer(_), .. })
            | Step::Strings { possessive: false, .. } => Shape::Retry,
            Step::Open(_)
            | Step::Close(_)
            | Step::Visit(_)
            | Step::Pass(_)
            | Step::Forget(..)
            | Step::Call(_)
            | Step::Routines(_)
            | Step::Repeat(Repeat { possessive: false, .. }) => Shape::Stack,
            Step::Choice(choice) => choice
                .branches
                .iter()
                .fold(if choice.possessive { Shape::Inline } else { Shape::Retry }, |shape, branch| {
                    shape.max(branch.seq.shape)
                }),
            Step::Sub { shape, .. } => *shape,
            Step::Part(part) => {
                if part.is_last {
                    Shape::Once
                } else {
                    Shape::Retry
                }
            }
            _ => Shape::Inline,
        }
    }

    pub fn children(&self) -> Vec<&Seq> {
        match self {
            Step::Choice(choice) => choice.branches.iter().map(|branch| &branch.seq).collect_vec(),
            Step::Repeat(Repeat { body, .. }) | Step::Sub { body, .. } => vec![body],
            Step::Routines(routines) => routines.iter().collect_vec(),
            Step::Part(part) => part.first.iter().collect_vec(),
            _ => Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        1 + self.children().iter().map(|seq| seq.size).sum::<usize>()
    }
}

/// The slots that `steps` may write, in order.
pub fn slots_of(steps: &[Step]) -> Vec<usize> {
    let mut slots = Vec::new();
    for step in steps {
        match step {
            Step::Save(slot) => slots.push(*slot),
            // The routine gives all others back, but not what `\K` writes.
            Step::Call(_) => slots.push(0),
            Step::Part(part) => slots.extend_from_slice(&part.program.slots),
            Step::Clear(cleared) => slots.extend_from_slice(cleared),
            Step::Close(group) | Step::Number(Number { group: Some(group), .. }) => {
                slots.extend([2 * group, 2 * group + 1])
            }
            _ => step.children().iter().for_each(|seq| slots.extend_from_slice(&seq.slots)),
        }
    }
    slots.sort_unstable();
    slots.dedup();
    slots
}

impl Seq {
    /// The index of a run after which a failed attempt resumes, however long it is.
    pub fn leading_repeat(&self) -> Option<usize> {
        self.steps.iter().position(|step| matches!(step, Step::Run(Run { is_leading: true, max: None, .. })))
    }

    /// Its runs of varying length, each of which is at least one loop in code.
    pub fn loops(&self) -> usize {
        let of_step = |step: &Step| match step {
            Step::Run(run) => usize::from(run.max.is_none_or(|max| max > run.min + 1)),
            _ => step.children().into_iter().map(Seq::loops).sum(),
        };
        self.steps.iter().map(of_step).sum()
    }

    /// Whether `test` holds for any of its parts.
    pub fn has_part(&self, test: &dyn Fn(&Part) -> bool) -> bool {
        let has = |step: &Step| {
            matches!(step, Step::Part(part) if test(part)) || step.children().iter().any(|seq| seq.has_part(test))
        };
        self.steps.iter().any(has)
    }

    pub fn new(steps: Vec<Step>) -> Seq {
        let retries = steps
            .iter()
            .map(|step| {
                usize::from(step.shape() == Shape::Retry)
                    + step.children().iter().map(|seq| seq.retries).max().unwrap_or(0)
            })
            .sum();
        let shape = if retries > MOST_RETRIES {
            Shape::Stack
        } else {
            steps.iter().map(Step::shape).max().unwrap_or(Shape::Inline)
        };
        Seq { shape, slots: slots_of(&steps), size: steps.iter().map(Step::size).sum(), retries, steps }
    }
}

/// The most frames that the backtracker can hold for `seq`, if there is a bound.
pub fn most_frames(seq: &Seq) -> Option<usize> {
    seq.steps.iter().try_fold(0_usize, |frames, step| {
        let inner = || step.children().into_iter().try_fold(0, |most, seq| Some(most_frames(seq)?.max(most)));
        let undo = || slots_of(std::slice::from_ref(step)).len();
        // A choice takes a frame, and another to note its failure.
        frames.checked_add(match step {
            _ if step.shape() == Shape::Inline => undo(),
            Step::Repeat(repeat) => (inner()? + 3).checked_mul(repeat.max?)?.checked_add(1)?,
            Step::Sub { .. } => inner()? + 1 + undo(),
            Step::Forget(from, to) => to - from,
            Step::Call(_) => return None,
            Step::Part(_) => 2 + undo(),
            _ => inner()? + 2,
        })
    })
}

/// The ways on that the backtracker has to keep track of. It is one function, and the time that the
/// optimiser takes for it grows much faster than this number.
pub fn choice_points(seq: &Seq, on_stack: bool) -> usize {
    let on_stack = on_stack || seq.shape == Shape::Stack;
    let of_step = |step: &Step| {
        let on_stack = on_stack && step.shape() != Shape::Inline;
        let children = step.children();
        usize::from(on_stack) * children.len().max(1)
            + children.iter().map(|seq| choice_points(seq, on_stack)).sum::<usize>()
    };
    seq.steps.iter().map(of_step).sum()
}
