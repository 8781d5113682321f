//! Alternatives in direct code, tried in order or through a dispatch table.

use super::Generator;
use super::site::{Next, Site, Slots, open};
use crate::charset::table::bit_table;
use crate::collections::CollectVec;
use crate::lower::program::{Branch, Choice};
use crate::prefilter::Probe;
use crate::strategy::tuning::is_outlined;

/// What the code of each branch needs to know.
#[derive(Clone, Copy)]
struct Place<'p> {
    choice: &'p Choice,
    /// The number of the block around all branches.
    id: usize,
    next: Option<&'p Next>,
    slots: Slots,
}

impl Generator<'_> {
    /// With `next`, each branch goes on to it. Without, the first that matches falls through.
    pub(super) fn choice(&mut self, choice: &Choice, next: Option<&Next>, site: Site, out: &mut String) {
        if next.is_none() && site.slots == Slots::Clear {
            choice.branches.iter().for_each(|branch| out.push_str(&self.clear(&branch.seq.slots)));
        }
        // A last branch with no steps is what is left when the others have failed.
        let (branches, if_none) = match &choice.branches[..] {
            [others @ .., last] if next.is_none() && !others.is_empty() && last.seq.size == 0 => (others, ""),
            all => (all, site.fail),
        };
        let place = Place { choice, id: self.id(), next, slots: site.slots };
        line!(out, "'c{}: {{", place.id);
        if choice.dispatch.is_empty() {
            branches.iter().for_each(|branch| self.branch(branch, place, out));
        } else {
            (0..)
                .step_by(64)
                .zip(branches.chunks(64))
                .for_each(|(first, chunk)| self.dispatch(first, chunk, place, out));
        }
        line!(out, "{if_none} }}");
    }

    /// Tries those of up to 64 `branches` that pass all probes. `first` is the index of the first.
    fn dispatch(&mut self, first: usize, branches: &[Branch], place: Place, out: &mut String) {
        let mask = |Probe { offset, buckets }: &Probe| {
            let table = self.data(&bit_table::<8>(&buckets[first..][..branches.len()]));
            format!("number::<8>({table}, peek(h, p.wrapping_add_signed({offset})) as usize)")
        };
        let (masks, id) = (place.choice.dispatch.iter().map(mask).collect_vec().join(" & "), place.id);
        line!(out, "let mut m{id} = {masks}; while m{id} != 0 {{ match m{id}.trailing_zeros() {{");
        for (index, branch) in branches.iter().enumerate() {
            line!(out, "{index} => {{");
            self.branch(branch, place, out);
            line!(out, "}}");
        }
        line!(out, "_ => {{}} }} m{id} &= m{id} - 1; }}");
    }

    fn branch(&mut self, branch: &Branch, Place { choice, id, next, slots }: Place, out: &mut String) {
        let steps = &branch.seq.steps;
        let (undo, label) = (self.undo(&branch.seq.slots, slots), format!("'b{}", self.id()));
        let site = Site { fail: &format!("break {label}"), slots };
        line!(out, "{} {}", undo.before, open(&label, steps));
        let outlined = is_outlined(choice, branch).then(|| self.function(steps, next.unwrap_or(&Next::Accept), slots));
        if outlined.is_some() && choice.dispatch.is_empty() {
            line!(out, "if !{} {{ {}; }}", self.next_is(branch.guard), site.fail);
        }
        match (next, outlined) {
            (Some(_), Some(function)) => self.direct(&[], &Next::Call(function), site, out),
            (Some(next), None) => self.direct(steps, next, site, out),
            (None, Some(function)) => self.call(&function, site.fail, out),
            (None, None) => self.inline(steps, site, out),
        }
        if next.is_none() {
            line!(out, "break 'c{id};");
        }
        line!(out, "}} {}", undo.after);
    }
}
