//! A greedy run first gives back to the last copy of a literal that comes later in the pattern.
//!
//! In `\[(.*/.*)\]`, each `/` that the first run gives back to starts another scan for the `]`. But all that the pattern reads between
//! the first run and the `]` is in that run's class, so the `]` starts no later than the run's longest end. One scan back finds the
//! last. Without one the attempt fails, and no end after it is tried. Only ends that would fail are left out, so no answer changes.

use super::program::{Retry, Run, Step, SubKind};
use crate::charset::CharSet;

/// How many steps after a run are looked at.
const HORIZON: usize = 24;

pub fn mark(steps: &mut [Step]) {
    for index in 0..steps.len() {
        if let [Step::Run(run @ Run { retry: Retry::Shorter(_), max: None, .. }), rest @ ..] = &mut steps[index..] {
            run.required = last_literal(&run.set, rest).unwrap_or_default();
        }
    }
}

/// The last literal that only members of `class` lead to, if another unbounded run comes before it.
fn last_literal(class: &CharSet, rest: &[Step]) -> Option<Vec<u8>> {
    let within = rest.iter().take(HORIZON).take_while(|step| reads_only(step, class)).count();
    let run = rest[..within].iter().position(|step| matches!(step, Step::Run(Run { max: None, .. })))?;
    rest.iter().take(within + 1).skip(run).rev().find_map(|step| match step {
        // The run must be able to end where it starts, which a continuation byte would not show.
        Step::Literal(bytes) if bytes.len() <= 32 && !(0x80..0xC0).contains(&bytes[0]) => Some(bytes.clone()),
        _ => None,
    })
}

/// Whether `step` moves only forwards, and only over members of `class`.
fn reads_only(step: &Step, class: &CharSet) -> bool {
    match step {
        Step::Save(_) | Step::Assert(_) | Step::Sub { kind: SubKind::Look | SubKind::NegatedLook, .. } => true,
        Step::Literal(bytes) => bytes.iter().all(|&byte| byte.is_ascii() && class.ascii >> byte & 1 != 0),
        Step::Run(run) => !run.set.mixes_with(class) && run.set.minus(class).is_empty(),
        Step::Choice(_) | Step::Repeat(_) => {
            step.children().iter().flat_map(|seq| &seq.steps).all(|step| reads_only(step, class))
        }
        _ => false,
    }
}
