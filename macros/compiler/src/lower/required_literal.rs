//! A run moves straight to the ends that a later literal allows. Only ends that would fail are left out, so no answer changes.
//!
//! A greedy run first gives back to the last copy of the literal.
//!
//! In `\[(.*/.*)\]`, each `/` that the first run gives back to starts another scan for the `]`. But all that the pattern reads between
//! the first run and the `]` is in that run's class, so the `]` starts no later than the run's longest end. One scan back finds the
//! last. Without one the attempt fails, and no end after it is tried.
//!
//! A lazy run scans for the rarest byte of the literal after it. `.*? \{` would stop at every space, but it cannot end more than one
//! byte before the next `{`.

use super::program::{RareByte, Retry, Run, Step, SubKind};
use crate::charset::CharSet;
use crate::prefilter::byte_frequency;

/// How many steps after a run are looked at.
const HORIZON: usize = 24;
/// Each copy of a rare byte that leads nowhere costs as many more tries as its distance.
const FARTHEST_RARE_BYTE: usize = 3;

pub fn mark(steps: &mut [Step]) {
    for index in 0..steps.len() {
        if let [Step::Run(run @ Run { retry: Retry::Shorter(_), max: None, .. }), rest @ ..] = &mut steps[index..] {
            run.required = last_literal(&run.set, rest).unwrap_or_default();
        }
        if let [Step::Run(run @ Run { retry: Retry::Longer(_), .. }), rest @ ..] = &mut steps[index..] {
            // Stepping back from the rare byte has to tell where characters begin.
            run.rare = rare_byte(rest).filter(|_| run.set.bytes == 0 || run.set.non_ascii.is_empty());
        }
    }
}

/// The rarest of the first few bytes of the literal that `rest` starts with, if it is far rarer than the first.
fn rare_byte(rest: &[Step]) -> Option<RareByte> {
    let Step::Literal(bytes) = rest.iter().find(|step| !matches!(step, Step::Save(_)))? else { return None };
    let ascii = bytes.iter().take(FARTHEST_RARE_BYTE + 1).take_while(|byte| byte.is_ascii());
    let (distance, &byte) = ascii.enumerate().min_by(|a, b| byte_frequency(*a.1).total_cmp(&byte_frequency(*b.1)))?;
    (4.0 * byte_frequency(byte) < byte_frequency(bytes[0])).then_some(RareByte { byte, distance })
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
