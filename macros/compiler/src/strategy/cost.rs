//! Upper bounds on the work of backtracking code that remembers nothing, for a text of a given length.
//!
//! Each step's bounds follow from those of the steps after it. In `^\w+x`, the repeat reads up to n bytes and tries `x` at
//! each of n ends, for 2n steps. In `^\w+\w+x` it tries all of that at each of n ends, for about 2n².
//!
//! The bounds are plain numbers. Comparing them at a length far above the allowed constant tells
//! linear from quadratic, and checking a short text as well catches a huge constant.
//!
//! Invariant: a bound may be too high, never too low. Too high only gives a pattern a fallback that it does not need.

use crate::analysis::node::{Kind, Node};
use crate::collections::CollectVec;
use crate::lower::program::{Number, Retry, Run, Seq, Shape, Step, SubKind};
use crate::syntax::ast::Back;

/// The steps for each byte that still count as linear.
const CONSTANT: f64 = 256.0;
const SHORT_LENGTHS: [f64; 2] = [64.0, 8192.0];

/// Bounds for the rest of a program.
#[derive(Clone, Copy)]
struct Cost {
    /// The work to fail. Zero if it cannot.
    fail: f64,
    /// The work to end either way.
    total: f64,
    /// On success, the work beyond reading the match once.
    waste: f64,
    /// On success, how far it can have read past the end of the match.
    overrun: f64,
}

const ACCEPT: Cost = Cost { fail: 0.0, total: 0.0, waste: 0.0, overrun: 0.0 };

const UNBOUNDED: Cost =
    Cost { fail: f64::INFINITY, total: f64::INFINITY, waste: f64::INFINITY, overrun: f64::INFINITY };

impl Cost {
    /// `self`, matched once and never retried, and then `next`.
    fn then(self, next: Cost) -> Cost {
        let late_failure = if next.fail == 0.0 { 0.0 } else { self.total + next.fail };
        Cost {
            fail: self.fail.max(late_failure),
            total: self.total + next.total,
            waste: self.waste + next.waste,
            overrun: self.overrun.max(next.overrun),
        }
    }

    /// Work that ends in failure, if it fails at all.
    fn flat(work: f64) -> Cost {
        Cost { fail: work, total: work, ..ACCEPT }
    }
}

struct Model {
    len: f64,
    constant: f64,
}

impl Model {
    fn iterations(&self, max: Option<usize>) -> f64 {
        max.map_or(self.len, |max| self.len.min(max as f64))
    }

    fn seq(&self, steps: &[Step], next: Cost) -> Cost {
        steps.iter().rfold(next, |next, step| self.step(step, next))
    }

    /// `reach` work, and then `next` at each of `tries` offsets.
    fn retry(&self, min: f64, reach: f64, tries: f64, next: Cost) -> Cost {
        let exhaust = reach + tries * next.fail;
        Cost {
            fail: if next.fail == 0.0 { min } else { exhaust },
            total: exhaust + next.total,
            waste: exhaust + next.waste,
            overrun: next.overrun.max(reach + next.fail),
        }
    }

    fn step(&self, step: &Step, next: Cost) -> Cost {
        match step {
            Step::Save(_) | Step::Clear(_) => next,
            Step::Call(_) | Step::Routines(_) | Step::Part(_) => UNBOUNDED,
            Step::Literal(bytes) => Cost::flat(1.0 + self.iterations(Some(bytes.len() / 16))).then(next),
            Step::Run(Run { min, max, retry, .. }) => {
                let (min, reach) = (self.iterations(Some(*min)), self.iterations(*max));
                match retry {
                    Retry::Never => Cost { fail: min, total: reach, ..ACCEPT }.then(next),
                    Retry::Shorter(_) => self.retry(min, reach, reach - min + 1.0, next),
                    Retry::Longer(_) => {
                        Cost { overrun: next.overrun.max(next.fail), ..self.retry(min, reach, reach - min + 1.0, next) }
                    }
                }
            }
            Step::Strings { set, possessive, .. } => {
                let tries = if *possessive {
                    1.0
                } else {
                    set.states.iter().map(|state| f64::from(state.rank)).fold(1.0, f64::max)
                };
                let reach = set.max as f64 * tries;
                if *possessive {
                    Cost { waste: reach, overrun: reach, ..Cost::flat(reach) }.then(next)
                } else {
                    self.retry(reach, reach, tries, next)
                }
            }
            Step::Number(Number { counts: ..0, .. }) => Cost { fail: 1.0, total: self.len, ..ACCEPT }.then(next),
            Step::Backref { max, .. } => Cost::flat(1.0 + self.iterations(*max)).then(next),
            Step::Choice(choice) => {
                let inner = if choice.possessive { ACCEPT } else { next };
                let mut all = ACCEPT;
                let mut certain = false;
                for branch in &choice.branches {
                    let cost = self.seq(&branch.seq.steps, inner);
                    let before = if choice.disjoint { all.fail.min(1.0) } else { all.fail };
                    certain |= cost.fail == 0.0;
                    all = Cost {
                        fail: all.fail.max(before + cost.fail),
                        total: all.total.max(before + cost.total),
                        waste: all.waste.max(before + cost.waste),
                        overrun: all.overrun.max(before.max(cost.overrun)),
                    };
                }
                all.total = all.total.max(all.fail);
                if certain {
                    all.fail = 0.0;
                }
                if choice.possessive { all.then(next) } else { all }
            }
            Step::Repeat(repeat) if repeat.possessive => {
                let iteration = self.seq(&repeat.body.steps, ACCEPT);
                let iterations = repeat.max.map_or(self.len, |max| max as f64);
                let each_in_full = iterations * (iteration.total + 1.0);
                // Iterations that waste little pay for themselves with the text that they read.
                let (total, waste) = if repeat.max.is_none() && iteration.waste <= self.constant {
                    (each_in_full.min(self.len * (iteration.waste + 1.0)), iteration.waste)
                } else {
                    (each_in_full, iterations * (iteration.waste + 1.0))
                };
                let fail =
                    if repeat.min == 0 { 0.0 } else { (repeat.min - 1) as f64 * iteration.total + iteration.fail };
                Cost {
                    fail,
                    total: total + iteration.fail,
                    waste: waste + iteration.fail,
                    overrun: iteration.overrun.max(iteration.fail),
                }
                .then(next)
            }
            Step::Repeat(_) => UNBOUNDED,
            Step::Sub { body, .. } if body.shape == Shape::Stack => UNBOUNDED,
            Step::Sub { kind: SubKind::Atomic, body, .. } => self.seq(&body.steps, ACCEPT).then(next),
            Step::Sub { body, .. } => {
                let work = 1.0 + self.seq(&body.steps, ACCEPT).total;
                Cost { waste: work, overrun: work, ..Cost::flat(work) }.then(next)
            }
            Step::Back(Back::Chars(count)) => Cost::flat(1.0 + self.iterations(Some(*count))).then(next),
            _ => Cost::flat(1.0).then(next),
        }
    }

    fn search(&self, program: &Seq, anchored: bool) -> f64 {
        let whole = self.seq(&program.steps, ACCEPT);
        let for_each_start = match program.leading_repeat() {
            _ if anchored => 0.0,
            // The run is read once, however many starts it holds, and each of its ends is tried once.
            Some(repeat) => {
                1.0 + self.seq(&program.steps[..repeat], ACCEPT).total
                    + self.seq(&program.steps[repeat + 1..], ACCEPT).fail
            }
            None => whole.fail,
        };
        self.len * for_each_start + whole.total
    }
}

/// The lengths of text to try. A repeat only shows its cost on a text that is longer than its count, so they go on past the counts.
fn lengths(program: &Seq) -> Vec<f64> {
    fn largest_count(seq: &Seq) -> usize {
        let of_step = |step: &Step| match step {
            Step::Run(Run { min, max, .. }) => max.unwrap_or(*min),
            _ => step.children().into_iter().map(largest_count).max().unwrap_or(0),
        };
        seq.steps.iter().map(of_step).max().unwrap_or(0)
    }
    let last = 16.0 * largest_count(program) as f64;
    let longer =
        std::iter::successors(Some(4.0 * SHORT_LENGTHS[1]), |len| Some(4.0 * len)).take_while(|&len| len <= last);
    SHORT_LENGTHS.into_iter().chain(longer).chain([1e15]).collect_vec()
}

fn is_within(program: &Seq, anchored: bool, power: i32, lengths: &[f64]) -> bool {
    let constant = CONSTANT + program.size as f64;
    lengths.iter().all(|&len| Model { len, constant: CONSTANT }.search(program, anchored) <= constant * len.powi(power))
}

/// Whether a search takes at most a modest constant times the text's length to this `power`.
pub fn search_is_within(program: &Seq, anchored: bool, power: i32) -> bool {
    is_within(program, anchored, power, &lengths(program))
}

/// The same for the first power and a few kilobytes.
pub fn is_linear_on_short_texts(program: &Seq, anchored: bool) -> bool {
    is_within(program, anchored, 1, &SHORT_LENGTHS)
}

/// The most look-arounds that an automaton tests for one offset. It tests an inner one afresh at each offset that the outer reaches.
pub fn nested_tests(node: &Node) -> usize {
    let mut inner = 0_usize;
    node.for_each_child(&mut |child| {
        let offsets =
            if let Kind::Look(_) = node.kind { child.max.map_or(usize::MAX, |max| max - child.min + 1) } else { 1 };
        inner = inner.max(nested_tests(child).saturating_mul(offsets));
    });
    inner.max(matches!(&node.kind, Kind::Look(look) if look.single_set().is_none()).into())
}

/// Whether the model can bound the work at all. It cannot for a part that keeps a stack.
pub fn has_bound(program: &Seq) -> bool {
    Model { len: 2.0, constant: CONSTANT }.seq(&program.steps, ACCEPT).total.is_finite()
}

/// Whether a search that finds a match reads at most a constant past its end, so that the next can
/// afford to read that again.
pub fn overrun_is_bounded(program: &Seq, anchored: bool) -> bool {
    let model = Model { len: 1e15, constant: CONSTANT };
    let overrun = match program.leading_repeat().filter(|_| !anchored) {
        // A leading run gives its last possible match, so the next attempt inside it fails and resumes after it.
        Some(repeat) => {
            let rest = model.seq(&program.steps[repeat + 1..], ACCEPT);
            model.seq(&program.steps[..repeat], ACCEPT).overrun.max(rest.fail).max(rest.overrun)
        }
        None => model.seq(&program.steps, ACCEPT).overrun,
    };
    overrun < 1e9
}

/// Whether all searches of a text are linear together, if at most `overlap` attempts reach each byte.
pub fn is_linear_with_overlap(program: &Seq, overlap: usize) -> bool {
    let constant = CONSTANT + program.size as f64;
    let attempt = |len| Model { len, constant: CONSTANT }.seq(&program.steps, ACCEPT).total;
    lengths(program).iter().all(|&len| overlap as f64 * attempt(len) <= constant * len)
}

/// Whether a search takes no more steps for each byte than an NFA for a pattern of `size` would.
pub fn keeps_up_with_nfa(program: &Seq, anchored: bool, size: usize) -> bool {
    let constant = 8.0 * size as f64;
    [64.0, 1e15].iter().all(|&len| Model { len, constant }.search(program, anchored) <= constant * len)
}

/// Whether a failed attempt takes a bounded number of steps.
pub fn fails_quickly(program: &Seq) -> bool {
    Model { len: 1e15, constant: CONSTANT }.seq(&program.steps, ACCEPT).fail < 1e9
}

/// Whether one attempt takes a modest number of steps on any text.
pub fn is_constant(program: &Seq, size: usize) -> bool {
    Model { len: 1e15, constant: CONSTANT }.seq(&program.steps, ACCEPT).total <= CONSTANT + 8.0 * size as f64
}
