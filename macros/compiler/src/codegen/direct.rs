//! Direct code: backtracking in the shape of the program itself, with no stack of its own.
//!
//! A repeat that can give back is a loop around the rest of the pattern. The rest after an alternation is a function, which
//! each branch calls. `\w+5` is "scan `\w`; loop { if `5` follows, return; step back, or fail }".
//!
//! Invariant: the nesting follows the pattern, never the text.

use super::Generator;
use super::site::{Next, Site, Slots, open};
use crate::analysis::Pattern;
use crate::lower::program::{Retry, Shape, Step};

impl Generator<'_> {
    /// Adds a function for `steps` and then `next`, and returns its name.
    pub(super) fn function(&mut self, steps: &[Step], next: &Next, slots: Slots) -> String {
        let body = self.body(steps, next, slots);
        self.define(self.tuning.inlining(steps), "", &body)
    }

    /// Adds the function for a whole attempt.
    pub(super) fn attempt(&mut self, steps: &[Step], pattern: &Pattern) -> String {
        let functions = self.functions;
        let body = self.body(steps, &Next::Accept, Slots::Clean);

        // With no other function to pass the slots to, one copy serves searches with and without them.
        self.has_slot_arrays &= self.functions > functions;
        let name = self.define(self.tuning.attempt_inlining(), "", &body);
        if self.has_slot_arrays { self.entry(&name, pattern) } else { name }
    }

    /// Adds an `Attempt` that calls the copy of `function` for its slots.
    pub(super) fn entry(&mut self, function: &str, pattern: &Pattern) -> String {
        let name = format!("f{}", self.id());
        let call = call_with_array(function, pattern, "");
        line!(
            self.items,
            "#[inline(always)] fn {name}(h: &[u8], p: usize, s: &mut [usize], w: &mut Work) -> usize {{ {call} }}"
        );
        name
    }

    fn body(&mut self, steps: &[Step], next: &Next, slots: Slots) -> String {
        let mut body = String::new();
        self.direct(steps, next, Site { fail: "return NO", slots }, &mut body);
        body
    }

    /// Adds a function that takes the usual parameters and any `more`, and returns its name.
    pub(super) fn define(&mut self, attribute: &str, more: &str, body: &str) -> String {
        self.functions += 1;
        let name = format!("f{}", self.id());
        let (generics, slots) = if self.has_slot_arrays { ("<const N: usize>", "[usize; N]") } else { ("", "[usize]") };
        line!(
            self.items,
            "#[{attribute}] fn {name}{generics}(h: &[u8], mut p: usize, s: &mut {slots}, w: &mut Work{more}) -> usize {{\n{body}}}"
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
                        self.next_end(run, pass, &bound, out);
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

/// A call of `function` with the slots as an array, and `more` arguments.
pub fn call_with_array(function: &str, pattern: &Pattern, more: &str) -> String {
    let without = if pattern.reads_slots() { "NO".into() } else { format!("{function}(h, p, &mut [], w{more})") };
    match pattern.slots() {
        0 => without,
        slots => format!(
            "match s.first_chunk_mut::<{slots}>() {{ Some(s) => {function}(h, p, s, w{more}), None => {without} }}"
        ),
    }
}
