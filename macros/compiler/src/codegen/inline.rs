//! Steps that are never retried. Direct code and the backtracker both write them this way.

use super::Generator;
use super::assertion::step_back;
use super::site::{Next, Site, Slots, Undo, open};
use super::tables::literal;
use crate::analysis::node::Content;
use crate::charset::CharSet;
use crate::lower::program::{Number, Repeat, Seq, Shape, Step, SubKind};
use crate::strategy::tuning::{Metering, STEPS_IN_A_FUNCTION};
use crate::syntax::ast::Fold;

impl Generator<'_> {
    /// Counts `steps` of work done at `at`.
    pub(super) fn charge(&self, steps: &str, at: &str, out: &mut String) {
        if self.tuning.metering != Metering::None {
            line!(out, "if w.outruns({steps}, {at}) {{ return OUT_OF_STEPS; }}");
        }
    }

    /// Statements that unset these slots.
    pub(super) fn clear(&self, slots: &[usize]) -> String {
        if self.tuning.is_small {
            // The end of a group tells whether it is set, and adjacent stores would become a call of `memset`.
            let telling = slots.iter().filter(|&&slot| slot == 0 || slot % 2 == 1);
            return telling.map(|slot| format!("set(s, {slot}, UNSET);")).collect();
        }
        slots.chunk_by(|a, b| a + 1 == *b).map(|run| format!("clear(s, {}, {});", run[0], run[0] + run.len())).collect()
    }

    pub(super) fn undo(&mut self, slots: &[usize], duty: Slots) -> Undo {
        let id = self.id();
        let mut undo = Undo { before: format!("let p{id} = p;"), after: format!("p = p{id};") };
        if duty != Slots::Restore {
            undo.after += &self.clear(slots);
            return undo;
        }
        for slot in slots {
            undo.before += &format!("let s{id}_{slot} = get(s, {slot});");
            undo.after += &format!("set(s, {slot}, s{id}_{slot});");
        }
        undo
    }

    /// Moves `p` to the end of a function's steps.
    pub(super) fn call(&self, function: &str, fail: &str, out: &mut String) {
        line!(out, "p = {function}(h, p, s, w); if p == NO {{ {fail}; }}");
        if self.tuning.metering != Metering::None {
            line!(out, "if p >= OUT_OF_STACK {{ return p; }}");
        }
    }

    pub(super) fn inline(&mut self, mut steps: &[Step], site: Site, out: &mut String) {
        let only_saves = |steps: &[Step]| steps.iter().all(|step| matches!(step, Step::Save(_)));
        while steps.len() > STEPS_IN_A_FUNCTION {
            let function = self.function(&steps[..STEPS_IN_A_FUNCTION], &Next::Accept, site.slots.before_more());
            self.call(&function, site.fail, out);
            steps = &steps[STEPS_IN_A_FUNCTION..];
        }
        while let [step, rest @ ..] = steps {
            let fixed = self.tuning.window(steps);
            if let Step::Number(Number { group, before, counts }) = step {
                let (call, skipped) =
                    (format!("digits(p, &h, {})", counts << 8 | i32::from(before.unwrap_or(0))), before.iter().len());
                match group.map(|group| 2 * group) {
                    Some(start) => line!(
                        out,
                        "set(s, {start}, p.wrapping_add({skipped})); let (q, v) = {call}; p = q; set(s, {}, v);",
                        start + 1
                    ),
                    None => line!(out, "p = {call}.0;"),
                }
                // A failure fails the next number too.
                if !matches!(rest.first(), Some(Step::Number(_))) {
                    line!(out, "if p == NO {{ {}; }}", site.fail);
                }
                steps = rest;
            } else if fixed == 0 {
                self.step(step, if only_saves(rest) { site } else { site.before_more() }, out);
                steps = rest;
            } else {
                self.window(&steps[..fixed], site.fail, out);
                steps = &steps[fixed..];
            }
        }
    }

    fn step(&mut self, step: &Step, site: Site, out: &mut String) {
        let fail = site.fail;
        let advance =
            |option: &str, out: &mut String| line!(out, "p = match {option} {{ Some(q) => q, None => {fail} }};");
        match step {
            Step::Save(slot) => line!(out, "set(s, {slot}, p);"),
            Step::Literal(bytes) => match bytes[..] {
                [byte] if byte != 0 => line!(out, "if peek(h, p) != {byte} {{ {fail}; }} p = p.wrapping_add(1);"),
                _ if self.tuning.is_small => {
                    line!(out, "p = after_literal(p, &h, {}); if p == NO {{ {fail}; }}", literal(bytes))
                }
                _ => line!(out, "if !has_literal(h, p, {}) {{ {fail}; }} p += {};", literal(bytes), bytes.len()),
            },
            Step::Run(run) => drop(self.scan(run, fail, out)),
            Step::Strings { trie, .. } => {
                line!(out, "p = match {}.next(h, p, 0) {{ Some((q, _)) => q, None => {fail} }};", self.trie(trie))
            }
            Step::Assert(assertion) => line!(out, "if !({}) {{ {fail}; }}", self.assertion(*assertion, "w.origin")),
            Step::Back(back) => advance(&step_back(*back), out),
            Step::Backref { group, fold, .. } => {
                let function = match fold {
                    Fold::None => "backref",
                    Fold::Ascii => "backref_ascii_fold",
                    Fold::Unicode => "backref_fold",
                    Fold::Upper => "backref_upper_fold",
                };
                let (start, end) = (format!("get(s, {})", 2 * group), format!("get(s, {})", 2 * group + 1));
                let compared = format!("h.get({start}..{end}).map_or(0, <[u8]>::len).min(h.len() - p)");
                self.charge(&format!("1 + {compared} / 16"), "p", out);
                advance(&format!("{function}(h, p, {start}, {end})"), out);
            }
            Step::IsSet { group, content, wanted } => {
                let (start, end) = (format!("get(s, {})", 2 * group), format!("get(s, {})", 2 * group + 1));
                let and_has_text =
                    if *content == Content::Any { String::new() } else { format!(" && {end} != {start}") };
                line!(out, "if ({end} != UNSET{and_has_text}) != {wanted} {{ {fail}; }}")
            }
            Step::Clear(slots) => line!(out, "{}", self.clear(slots)),
            Step::Part(part) => {
                let mut first_way = String::new();
                let variables = self.next_way(part, fail, &mut first_way);
                line!(out, "{variables} {first_way}");
            }
            Step::Choice(choice) => self.choice(choice, None, site, out),
            Step::Repeat(repeat) => self.possessive_loop(repeat, site, out),
            Step::Sub { kind, body, .. } => self.sub(*kind, body, site, out),
            _ => unreachable!("the other steps have `Shape::Stack`"),
        }
    }

    fn possessive_loop(&mut self, repeat: &Repeat, site: Site, out: &mut String) {
        let id = self.id();
        let undo = self.undo(&repeat.body.slots, Slots::Restore);
        if site.slots != Slots::Restore {
            line!(out, "{}", self.clear(&repeat.body.slots));
        }
        let condition = repeat.max.map_or("loop".into(), |max| format!("while n{id} < {max}"));
        line!(out, "let mut n{id} = 0usize; 'l{id}: {condition} {{");
        if !repeat.plain.is_empty() {
            line!(out, "let from = p;");
            self.pass(&CharSet::raw(repeat.plain), "h.len()", out);
            line!(
                out,
                "n{id} = n{id}.wrapping_add(p.wrapping_sub(from)); if !{} {{ break 'l{id}; }}",
                self.next_is(repeat.again & !repeat.plain)
            );
        }
        line!(out, "{} {}", undo.before, open(&format!("'t{id}"), &repeat.body.steps));
        self.inline(&repeat.body.steps, Site { fail: &format!("break 't{id}"), slots: Slots::Restore }, out);
        self.charge("1", "p", out);
        line!(out, "n{id} = n{id}.wrapping_add(1); continue 'l{id}; }} {} break 'l{id}; }}", undo.after);
        if repeat.min > 0 {
            line!(out, "if n{id} < {} {{ {}; }}", repeat.min, site.fail);
        }
    }

    fn sub(&mut self, kind: SubKind, body: &Seq, site: Site, out: &mut String) {
        let id = self.id();
        let inner = format!("break 'n{id}");
        let inner = Site { fail: if kind == SubKind::NegatedLook { &inner } else { site.fail }, ..site.before_more() };
        let undo = self.undo(if kind == SubKind::NegatedLook { &body.slots } else { &[] }, site.slots);
        line!(
            out,
            "{} {}",
            undo.before,
            open(&format!("'n{id}"), if kind == SubKind::NegatedLook { &body.steps } else { &[] })
        );
        if body.shape <= Shape::Once {
            self.inline(&body.steps, inner, out);
        } else {
            line!(out, "{}", self.clear(&body.slots));
            let function = if body.shape == Shape::Stack {
                self.backtracker(body, None)
            } else {
                self.function(&body.steps, &Next::Accept, Slots::Clear)
            };
            self.call(&function, inner.fail, out);
        }
        match kind {
            SubKind::Atomic => line!(out, "}}"),
            SubKind::Look => line!(out, "}} {}", undo.after),
            SubKind::NegatedLook => line!(out, "{}; }} {}", site.fail, undo.after),
        }
    }
}
