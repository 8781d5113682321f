//! A *leading repeat* is a repeat of one class that is the first thing read. After a failed attempt, the search can
//! resume at its end.
//!
//! For `\w+;` on "abc def;", the attempt at 0 reads "abc" and fails. An attempt at 1 or 2 could only end the repeat at offsets
//! that were just tried, and what follows does not depend on where it began. So the search goes on at 3, and is linear.

use super::follow::Follows;
use super::program::{Choice, Run, Seq, Step, SubKind};
use crate::analysis::Pattern;
use crate::charset::ByteSet;
use crate::options::Options;

pub fn mark(mut program: Seq, pattern: &Pattern, options: &Options) -> Seq {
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
    match program.steps.iter_mut().find(reads) {
        Some(Step::Run(run)) if covers_starts(run) => run.is_leading = true,
        Some(Step::Choice(choice)) => mark_branches(choice, &covers_starts),
        _ => {}
    }
    program
}

/// As in `.*a|.*b`, where every branch starts with the same run.
fn mark_branches(choice: &mut Choice, covers_starts: &dyn Fn(&Run) -> bool) {
    let firsts = choice.branches.iter_mut().map(|branch| {
        match branch.seq.steps.iter_mut().find(|step| !matches!(step, Step::Save(_))) {
            Some(Step::Run(run)) if run.max.is_none() && covers_starts(run) => Some(run),
            _ => None,
        }
    });
    let runs: Vec<&mut Run> = firsts.collect::<Option<_>>().unwrap_or_default();
    if runs.windows(2).all(|two| (&two[0].set, two[0].min) == (&two[1].set, two[1].min)) {
        runs.into_iter().for_each(|run| run.is_leading = true);
    }
}
