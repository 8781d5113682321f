//! With `optimize = size`, a group of decimal digits that a derive reads as an integer becomes one step, which adds them up as it goes.
//!
//! The step reads just what the steps that it replaces would, and is never retried, as they were not. Only the slot for the group's end
//! differs: it has the value. So that is only done where nothing but the field reads the slot.

use super::program::{Choice, Number, Retry, Run, Seq, Step};
use crate::charset::ByteSet;
use crate::collections::CollectVec;

const DIGITS: ByteSet = ByteSet::range(b'0', b'9');

/// Does so for those of the `wanted` groups that it can, and gives them.
pub fn fuse(program: &mut Seq, wanted: &[usize]) -> Vec<usize> {
    let (mut fused, wanted) =
        (Vec::new(), wanted.iter().copied().filter(|&group| saves(program, 2 * group) == 1).collect_vec());
    fuse_in(
        program,
        &|steps| group(steps).filter(|(own, _)| own.group.is_some_and(|own| wanted.contains(&own))),
        &mut fused,
    );
    // Once the function is linked, a call is smaller than the loop for any other digits.
    if !fused.is_empty() {
        fuse_in(program, &|steps| Some((digits(steps.first()?).filter(|own| own.counts as u32 > 3)?, 1)), &mut fused);
    }
    fused
}

fn saves(seq: &Seq, slot: usize) -> usize {
    let of_step = |step: &Step| match step {
        Step::Save(own) => usize::from(*own == slot),
        _ => step.children().into_iter().map(|child| saves(child, slot)).sum(),
    };
    seq.steps.iter().map(of_step).sum()
}

/// Finds a number at the start of some steps, and says how many it takes the place of.
type Finder<'f> = &'f dyn Fn(&[Step]) -> Option<(Number, usize)>;

fn fuse_in(seq: &mut Seq, find: Finder, fused: &mut Vec<usize>) {
    let mut index = 0;
    while index < seq.steps.len() {
        match (find(&seq.steps[index..]), &mut seq.steps[index]) {
            (Some((mut own, mut len)), _) => {
                if let [.., Step::Literal(bytes)] = &seq.steps[..index] {
                    if let [byte @ 1..=u8::MAX] = bytes[..] {
                        (own.before, index, len) = (Some(byte), index - 1, len + 1);
                    }
                }
                fused.extend(own.group);
                seq.steps.splice(index..index + len, [Step::Number(own)]);
            }
            (None, Step::Choice(choice)) => {
                choice.branches.iter_mut().for_each(|branch| fuse_in(&mut branch.seq, find, fused))
            }
            (None, Step::Repeat(repeat)) => fuse_in(&mut repeat.body, find, fused),
            (None, _) => {}
        }
        index += 1;
    }
}

/// A run of digits that is never retried.
fn digits(step: &Step) -> Option<Number> {
    let Step::Run(Run { set, min: min @ ..23, max: max @ (None | Some(..23)), retry: Retry::Never, is_leading: false }) =
        step
    else {
        return None;
    };
    let counts = (-1 << min) & max.map_or(-1, |max| !(-2 << max));
    (set.is_ascii() && set.single_bytes() == DIGITS).then_some(Number { group: None, before: None, counts })
}

/// A group around one or more digits, perhaps with a `?`.
fn group(steps: &[Step]) -> Option<(Number, usize)> {
    match steps {
        [Step::Save(start), run, Step::Save(end), ..] if start % 2 == 0 && *end == start + 1 => {
            Some((Number { group: Some(start / 2), ..digits(run).filter(|own| own.counts & 1 == 0)? }, 3))
        }
        // If no digit can follow, too few of them fail the match either way.
        [Step::Choice(Choice { branches, possessive: true, .. }), ..] => {
            let [some, none] = &branches[..] else { return None };
            let is_plain = some.seq.steps.len() == 3 && none.seq.steps.is_empty() && (none.guard & DIGITS).is_empty();
            let (own, _) = group(&some.seq.steps).filter(|&(_, len)| is_plain && len == 3)?;
            Some((Number { counts: own.counts | 1, ..own }, 1))
        }
        _ => None,
    }
}
