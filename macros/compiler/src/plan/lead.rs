//! Runs that are the first thing read. If what follows one fails wherever it can end, a later start
//! inside the run could only end it at places that were just tried.

use super::follow::Follows;
use super::program::{Choice, Run, Seq, Step, SubKind};
use crate::analysis::Pattern;
use crate::options::Options;
use crate::set::ByteSet;

pub fn mark(mut program: Seq, pattern: &Pattern, options: &Options) -> Seq {
    // With a later start a group holds other text, which a reference may accept.
    if pattern.has_references() {
        return program;
    }
    // Inside a character the run is empty, and that is not a place where it has ended before.
    let splits_chars =
        options.bytes && !(Follows::default().first(&pattern.root).bytes() & ByteSet::CONTINUATION).is_empty();
    let covers_starts = |run: &Run| !splits_chars || run.min > 0 || run.set.wide.is_empty();
    let reads = |step: &&mut Step| {
        !matches!(step, Step::Save(_) | Step::Assert(_) | Step::Sub { kind: SubKind::Look | SubKind::NegatedLook, .. })
    };
    match program.steps.iter_mut().find(reads) {
        Some(Step::Run(run)) if covers_starts(run) => run.leads = true,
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
        runs.into_iter().for_each(|run| run.leads = true);
    }
}
