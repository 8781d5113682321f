//! Direct code: backtracking in the shape of the program itself, with no stack of its own.
//!
//! A repeat that can give back is a loop around the rest of the pattern. The rest after an alternation is a function, which
//! each branch calls. `\w+5` is "scan `\w`; loop { if `5` follows, return; step back, or fail }".
//!
//! Invariant: the nesting follows the pattern, never the text.

use super::Generator;
use super::site::{Next, Site, Slots, open};
use crate::lower::program::{Retry, Shape, Step};

impl Generator<'_> {
    /// Adds a function for `steps` and then `next`, and returns its name.
    pub(super) fn function(&mut self, steps: &[Step], next: &Next, slots: Slots) -> String {
        self.function_with(self.tuning.inlining(steps), steps, next, slots)
    }

    /// Adds the function for a whole attempt.
    pub(super) fn attempt(&mut self, steps: &[Step]) -> String {
        self.function_with(self.tuning.attempt_inlining(), steps, &Next::Accept, Slots::Clean)
    }

    fn function_with(&mut self, attribute: &str, steps: &[Step], next: &Next, slots: Slots) -> String {
        let mut body = String::new();
        self.direct(steps, next, Site { fail: "return NO", slots }, &mut body);
        self.define(attribute, "", &body)
    }

    /// Adds a function that takes the usual parameters and any `more`, and returns its name.
    pub(super) fn define(&mut self, attribute: &str, more: &str, body: &str) -> String {
        let name = format!("f{}", self.id());

        line!(
            self.items,
            "#[{attribute}] fn {name}(h: &[u8], mut p: usize, s: &mut [usize], w: &mut Work{more}) -> usize {{\n{body}}}"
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
            Step::Strings { trie, .. } => {
                line!(out, "let (start{id}, mut rank{id}) = (p, 0); loop {{");
                line!(
                    out,
                    "(p, rank{id}) = match {}.next(h, start{id}, rank{id}) {{ Some(found) => found, None => {} }};",
                    self.trie(trie),
                    site.fail
                );
                self.charge("1", "p", out);
                try_rest(self, out);
                line!(out, "}}");
            }
            Step::Part(part) => {
                let mut next_way = String::new();
                let variables = self.next_way(part, site.fail, &mut next_way);
                line!(out, "{variables} loop {{ {next_way}");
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
