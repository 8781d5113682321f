//! With `optimize = size`, a group of decimal digits that a derive reads as an integer becomes one step, which adds them up as it goes.
//!
//! The step reads just what the steps that it replaces would, and is never retried, as they were not. Only the slot for the group's end
//! differs: it has the value. So that is only done where nothing but the field reads the slot.

use super::program::{Choice, Number, Retry, Run, Seq, Step};
use crate::charset::ByteSet;

const DIGITS: ByteSet = ByteSet::range(b'0', b'9');

/// Does so for those of the `wanted` groups that it can, and gives them.
pub fn fuse(program: &mut Seq, wanted: &[usize]) -> Vec<usize> {
    let (mut fused, wanted) =
        (Vec::new(), wanted.iter().copied().filter(|&group| saves(program, 2 * group) == 1).collect::<Vec<_>>());
    fuse_in(program, &wanted, &mut fused);
    fused
}

fn saves(seq: &Seq, slot: usize) -> usize {
    let of_step = |step: &Step| match step {
        Step::Save(own) => usize::from(*own == slot),
        _ => step.children().into_iter().map(|child| saves(child, slot)).sum(),
    };
    seq.steps.iter().map(of_step).sum()
}

fn fuse_in(seq: &mut Seq, wanted: &[usize], fused: &mut Vec<usize>) {
    let mut index = 0;
    while index < seq.steps.len() {
        let found = number(&seq.steps[index..]).map(|own| (own, 3)).or_else(|| Some((optional(&seq.steps[index])?, 1)));
        match (found.filter(|(own, _)| wanted.contains(&own.group)), &mut seq.steps[index]) {
            (Some((mut own, mut len)), _) => {
                if let [.., Step::Literal(bytes)] = &seq.steps[..index] {
                    if let [byte @ 1..=u8::MAX] = bytes[..] {
                        (own.before, index, len) = (Some(byte), index - 1, len + 1);
                    }
                }
                fused.push(own.group);
                seq.steps.splice(index..index + len, [Step::Number(own)]);
            }
            (None, Step::Choice(choice)) => {
                choice.branches.iter_mut().for_each(|branch| fuse_in(&mut branch.seq, wanted, fused))
            }
            (None, _) => {}
        }
        index += 1;
    }
}

/// The first three steps, if they are a group around one or more digits.
fn number(steps: &[Step]) -> Option<Number> {
    let [Step::Save(start), Step::Run(run), Step::Save(end), ..] = steps else { return None };
    let Run { set, min: min @ 1..31, max: max @ (None | Some(..31)), retry: Retry::Never, is_leading: false } = run
    else {
        return None;
    };
    let counts = (-1 << min) & max.map_or(-1, |max| !(-2 << max));
    (start % 2 == 0 && *end == start + 1 && set.is_ascii() && set.single_bytes() == DIGITS).then_some(Number {
        group: start / 2,
        before: None,
        counts,
    })
}

/// The same with a `?`. If no digit can follow, too few of them fail the match either way.
fn optional(step: &Step) -> Option<Number> {
    let Step::Choice(Choice { branches, possessive: true, .. }) = step else { return None };
    let [some, none] = &branches[..] else { return None };
    let is_plain = some.seq.steps.len() == 3 && none.seq.steps.is_empty() && (none.guard & DIGITS).is_empty();
    number(&some.seq.steps).filter(|_| is_plain).map(|own| Number { counts: own.counts | 1, ..own })
}
