//! Runs that are the first thing read. If what follows one fails wherever it can end, a later start
//! inside the run could only end it at places that were just tried.

use super::follow::Follows;
use super::program::{Choice, Lead, Run, Seq, Step, SubKind};
use super::shortcut::frequency;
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
        Some(Step::Run(run)) if covers_starts(run) => run.lead = Lead::Pattern,
        Some(Step::Choice(choice)) => mark_branches(choice, &covers_starts),
        _ => {}
    }
    program
}

fn mark_branches(choice: &mut Choice, covers_starts: &dyn Fn(&Run) -> bool) {
    let count = choice.branches.len();
    let firsts = choice.branches.iter_mut().filter_map(|branch| {
        let mut steps = branch.seq.steps.iter_mut().filter(|step| !matches!(step, Step::Save(_)));
        match steps.next() {
            Some(Step::Run(run)) if run.max.is_none() && covers_starts(run) => Some((run, steps.next().is_some())),
            _ => None,
        }
    });
    let mut runs: Vec<(&mut Run, bool)> = firsts.collect();
    // As in `.*a|.*b`.
    if runs.len() == count && runs.windows(2).all(|two| (&two[0].0.set, two[0].0.min) == (&two[1].0.set, two[1].0.min))
    {
        return runs.iter_mut().for_each(|(run, _)| run.lead = Lead::Pattern);
    }
    // There is room to remember one branch, so it is the one whose run is likely to be longest.
    let share = |run: &Run| frequency(run.set.single_bytes());
    let may_fail = runs.into_iter().filter_map(|(run, has_more)| has_more.then_some(run));
    if let Some(run) = may_fail.max_by(|a, b| share(a).total_cmp(&share(b))) {
        run.lead = Lead::Branch;
    }
}
