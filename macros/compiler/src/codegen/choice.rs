//! Alternatives in direct code, tried in order or through a dispatch table.

use super::Generator;
use super::site::{Next, Site, Slots, clear, open};
use crate::charset::table::bit_table;
use crate::lower::program::{Branch, Choice, Probe};
use crate::strategy::tuning::is_outlined;

impl Generator<'_> {
    /// With `next`, each branch goes on to it. Without, the first that matches falls through.
    pub(super) fn choice(&mut self, choice: &Choice, next: Option<&Next>, site: Site, out: &mut String) {
        let id = self.id();
        if next.is_none() && site.slots == Slots::Clear {
            choice.branches.iter().for_each(|branch| out.push_str(&clear(&branch.seq.slots)));
        }
        let attempt = |this: &mut Self, branch: &Branch, out: &mut String| {
            let undo = this.undo(&branch.seq.slots, site.slots);
            let label = this.id();
            let site = Site { fail: &format!("break 'b{label}"), ..site };
            let memo = branch.memo.zip(branch.first_run());
            if let Some((memo, _)) = memo {
                line!(out, "if p >= w.fails_until[{memo}] {{");
            }
            line!(out, "{} {}", undo.before, open(&format!("'b{label}"), &branch.seq.steps));
            let outlined = is_outlined(choice, branch)
                .then(|| this.function(&branch.seq.steps, next.unwrap_or(&Next::Accept), site.slots));
            if outlined.is_some() && choice.dispatch.is_empty() {
                line!(out, "if !{} {{ {}; }}", this.next_is(branch.guard), site.fail);
            }
            match (next, outlined) {
                (Some(_), Some(function)) => this.direct(&[], &Next::Call(function), site, out),
                (Some(next), None) => this.direct(&branch.seq.steps, next, site, out),
                (None, Some(function)) => this.call(&function, site.fail, out),
                (None, None) => this.inline(&branch.seq.steps, site, out),
            }
            if next.is_none() {
                line!(out, "break 'c{id};");
            }
            line!(out, "}} {}", undo.after);
            if let Some((memo, run)) = memo {
                line!(out, "w.fails_until[{memo}] = {}.skip(h, p); }}", this.skipper(&run.set));
            }
        };
        line!(out, "'c{id}: {{");
        if choice.dispatch.is_empty() {
            // A last branch with no steps is what is left when the others have failed.
            let is_optional = next.is_none()
                && choice.branches.len() > 1
                && choice.branches.last().is_some_and(|last| last.seq.size == 0);
            choice.branches[..choice.branches.len() - usize::from(is_optional)]
                .iter()
                .for_each(|branch| attempt(self, branch, out));
            return if is_optional { line!(out, "}}") } else { line!(out, "{}; }}", site.fail) };
        }
        for (chunk, branches) in choice.branches.chunks(64).enumerate() {
            let width = branches.len().div_ceil(8).next_power_of_two();
            let masks = choice.dispatch.iter().map(|Probe { offset, buckets: sets }| {
                let table = self.data(&bit_table(&sets[64 * chunk..][..branches.len()], width));
                format!("number::<{width}>({table}, peek(h, p.wrapping_add_signed({offset})) as usize)")
            });
            line!(out, "let mut m{id} = {};", masks.collect::<Vec<_>>().join(" & "));
            line!(out, "while m{id} != 0 {{ match m{id}.trailing_zeros() {{");
            for (index, branch) in branches.iter().enumerate() {
                line!(out, "{index} => {{");
                attempt(self, branch, out);
                line!(out, "}}");
            }
            line!(out, "_ => {{}} }} m{id} &= m{id} - 1; }}");
        }
        line!(out, "{}; }}", site.fail);
    }
}
