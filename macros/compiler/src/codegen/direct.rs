//! Direct code: a retry is a loop around the rest of the pattern, and the rest after a choice is a
//! function. Depth follows the pattern, never the text.

use super::Generator;
use super::site::{Next, Site, Slots, open};
use crate::plan::LARGE_PROGRAM;
use crate::plan::program::{Retry, Shape, Step};

impl Generator<'_> {
    /// Adds a function for `steps` and then `next`, and returns its name.
    pub(super) fn function(&mut self, steps: &[Step], next: &Next, slots: Slots) -> String {
        let is_part_of_large = self.is_large && steps.iter().map(Step::size).sum::<usize>() < LARGE_PROGRAM;
        self.function_with(if is_part_of_large { "inline(never)" } else { "inline" }, steps, next, slots)
    }

    /// The same for a whole attempt. The search names it by a pointer, and would otherwise not inline it.
    pub(super) fn attempt(&mut self, steps: &[Step]) -> String {
        self.function_with(if self.is_large { "inline" } else { "inline(always)" }, steps, &Next::Accept, Slots::Clean)
    }

    fn function_with(&mut self, attribute: &str, steps: &[Step], next: &Next, slots: Slots) -> String {
        let name = format!("f{}", self.id());
        let mut body = String::new();
        self.direct(steps, next, Site { fail: "return NO", slots }, &mut body);
        line!(
            self.items,
            "#[{attribute}] fn {name}(h: &[u8], mut p: usize, s: &mut [usize], w: &mut Work) -> usize {{\n{body}}}"
        );
        name
    }

    /// Code that returns the end of the match, or fails.
    pub(super) fn direct(&mut self, steps: &[Step], next: &Next, site: Site, out: &mut String) {
        let (inline, retried) =
            steps.split_at(steps.iter().position(|step| step.shape() >= Shape::Retry).unwrap_or(steps.len()));
        self.inline(
            inline,
            if retried.is_empty() && matches!(next, Next::Accept) { site } else { site.before_more() },
            out,
        );
        let [step, rest @ ..] = retried else {
            return match next {
                Next::Accept => line!(out, "return p;"),
                Next::Call(function) => {
                    line!(out, "let e = {function}(h, p, s, w); if e != NO {{ return e; }} {};", site.fail)
                }
            };
        };
        let id = self.id();
        let try_rest = |this: &mut Self, out: &mut String| {
            line!(out, "let p{id} = p; {}", open(&format!("'t{id}"), rest));
            this.direct(rest, next, Site { fail: &format!("break 't{id}"), ..site }, out);
            line!(out, "}} p = p{id};");
        };
        match step {
            Step::Run(run) => {
                let bound = self.scan(run, site.fail, out);
                match &run.retry {
                    Retry::Shorter(bytes) => {
                        line!(out, "let mut fits{id} = {}; loop {{ if !fits{id} {{", self.next_is(*bytes));
                        self.shorten(run, *bytes, &bound, site.fail, out);
                        line!(out, "}} fits{id} = false;");
                        try_rest(self, out);
                    }
                    Retry::Longer(pass) => {
                        line!(out, "loop {{");
                        self.pass(pass, &bound, out);
                        try_rest(self, out);
                        self.lengthen(run, &bound, site.fail, out);
                    }
                    Retry::Never => unreachable!("such a run is inline"),
                }
                line!(out, "}}");
            }
            Step::Strings { set, .. } => {
                line!(out, "let (start{id}, mut rank{id}) = (p, 0); loop {{");
                line!(
                    out,
                    "(p, rank{id}) = match {}.next(h, start{id}, rank{id}) {{ Some(found) => found, None => {} }};",
                    self.trie(set),
                    site.fail
                );
                self.charge("1", "p", out);
                try_rest(self, out);
                line!(out, "}}");
            }
            Step::Choice(choice) => {
                let next =
                    if rest.is_empty() { next.clone() } else { Next::Call(self.function(rest, next, site.slots)) };
                self.charge("1", "p", out);
                self.choice(choice, Some(&next), site, out);
            }
            _ => unreachable!("no other step has `Shape::Retry`"),
        }
    }
}
