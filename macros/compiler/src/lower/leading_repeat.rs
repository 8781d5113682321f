//! A *leading repeat* is a repeat of one class that is the first thing read. After a failed attempt, the search can
//! resume at its end.
//!
//! For `\w+;` on "abc def;", the attempt at 0 reads "abc" and fails. An attempt at 1 or 2 could only end the repeat at offsets
//! that were just tried, and what follows does not depend on where it began. So the search goes on at 3, and is linear.
//!
//! Where only some branches start with a repeat, as in `.*;|a`, the same holds for each of those alone. Such a branch remembers the
//! end of the run on which it last failed, from one search to the next, and is not tried again before it.

use super::follow::Follows;
use super::program::{Branch, Choice, Run, Seq, Step, SubKind};
use crate::analysis::{Edge, Pattern};
use crate::charset::ByteSet;
use crate::options::Options;

/// The length of the runtime's `Work::fails_until`.
const MEMOS: usize = 2;

/// Only a pattern that `is_alone` can remember failures, since the rules of a set share one `Work`.
pub fn mark(mut program: Seq, pattern: &Pattern, options: &Options, is_alone: bool) -> Seq {
    // With a later start a group holds other text, which a reference may accept.
    if pattern.has_references() {
        return program;
    }
    // Inside a character the run is empty, and that is not an offset where it has ended before.
    let splits_chars =
        options.bytes && !(Follows::default().first(&pattern.root).bytes() & ByteSet::CONTINUATION).is_empty();
    let covers_starts = |run: &Run| !splits_chars || run.min > 0 || run.set.non_ascii.is_empty();
    let reads = |step: &&mut Step| {
        !matches!(step, Step::Save(_) | Step::Assert(_) | Step::Sub { kind: SubKind::Look | SubKind::NegatedLook, .. })
    };
    let is_last =
        program.steps.iter_mut().filter(|step| !matches!(step, Step::Save(_))).skip_while(|step| !reads(step)).count()
            == 1;
    match program.steps.iter_mut().find(reads) {
        Some(Step::Run(run)) if covers_starts(run) => run.is_leading = true,
        Some(Step::Choice(choice)) => {
            // What follows `\G` can fail in one search and match in the next.
            let can_remember = is_alone && !options.small && !pattern.tests_origin && pattern.routines.is_empty();
            if can_remember && !pattern.is_anchored(Edge::Start) {
                give_memos(choice, &covers_starts, is_last);
            }
        }
        _ => {}
    }
    program
}

/// To the first few branches that start with an unbounded run and can fail after it.
fn give_memos(choice: &mut Choice, covers_starts: &dyn Fn(&Run) -> bool, is_last: bool) {
    let goes_on = !is_last && !choice.possessive;
    let wants_one = |branch: &&mut Branch| {
        let can_fail = |step: &Step| !matches!(step, Step::Save(_) | Step::Run(Run { min: 0, .. }));
        branch.first_run().is_some_and(|run| run.max.is_none() && covers_starts(run))
            && (goes_on
                || branch.seq.steps.iter().skip_while(|step| matches!(step, Step::Save(_))).skip(1).any(can_fail))
    };
    choice.branches.iter_mut().filter(wants_one).zip(0..MEMOS).for_each(|(branch, memo)| branch.memo = Some(memo));
}
