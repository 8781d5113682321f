//! The loop over starts, which ties the shortcut, the code and the automata together.

use super::direct::Next;
use super::run::scan_for;
use super::tables::Scan;
use super::{Generator, HOT};
use crate::options::Engine;
use crate::plan::program::{Branch, Step};
use crate::plan::shortcut::Starts;
use crate::plan::{Code, Metering, Plan};
use crate::set::ByteSet;

/// The steps that generated code may take before it has to show progress.
const HEAD_START: usize = 512;
/// The steps that it earns for each byte: about what the automaton behind it would take. A DFA is
/// fast enough to take over from code that is merely wasteful, and an iterator remembers that.
const NFA_RATE: usize = 12;
const DFA_RATE: usize = 2;
/// The choices that the backtracker may make without progress before it remembers failures.
const PATIENCE: usize = 4096;

impl Generator<'_> {
    /// The methods of `impl Compiled` that search.
    pub(super) fn search_methods(&mut self, plan: &Plan) -> String {
        let mut methods = String::new();
        let mut body = String::new();
        if matches!(plan.starts, Starts::Anchored) {
            line!(body, "if at != 0 {{ return (0, NO); }}");
        } else {
            self.seek(plan);
        }
        if let Some(automata) = &plan.automata {
            let only_for_shortest = plan.code.as_ref().is_some_and(|code| code.metering != Metering::Handover);
            let table_bytes = self.table_bytes;
            let names = self.nfa(automata);
            if self.pattern.keeps == 0 {
                line!(
                    methods,
                    "#[inline] fn earliest_end(h: &[u8], at: usize) -> Option<usize> {{ {}.earliest_end(h, at) }}",
                    names.0
                );
            }
            if only_for_shortest {
                // A program that does not call it does not link these.
                self.table_bytes = table_bytes;
            } else {
                self.automata_search(automata, &names, plan);
            }
            if plan.code.is_none() {
                line!(body, "automata::<()>(h, at, anchored, c, s.all())");
            } else if automata.dfa_first {
                line!(body, "if !S::KEEPS && !anchored {{ return automata::<()>(h, at, false, c, &mut []); }}");
            }
        }
        if let Some(code) = &plan.code {
            self.attempts(code, plan, &mut body);
        }
        line!(
            methods,
            "#[inline] fn search<S: Sink>(h: &[u8], at: usize, anchored: bool, c: &mut Cursor, s: &mut S) -> (usize, usize) {{\n{body}}}"
        );
        methods
    }

    /// Where the match that was attempted at `attempt` starts.
    pub(super) fn start_of_match(&self, attempt: &str) -> String {
        if self.pattern.keeps == 0 {
            attempt.into()
        } else {
            format!("match Sink::get(&*s, 0) {{ UNSET => {attempt}, kept => kept }}")
        }
    }

    /// Adds `seek`, which gives the first place at or after `p` where a match could start.
    fn seek(&mut self, plan: &Plan) {
        let root = &self.pattern.root;
        // An attempt inside a character fails at once if it must read something and reads only ASCII.
        let needs_boundary =
            !self.options.bytes && (root.is_nullable() || !(root.bytes() & ByteSet::NON_ASCII).is_empty());
        let mut body = String::new();
        match &plan.starts {
            Starts::Anchored | Starts::Everywhere => {}
            Starts::Filter(filter) if needs_boundary => line!(
                body,
                "loop {{ p = {}.next(h, p, c)?; if !is_inside_char(h, p) {{ break; }} p += 1; }}",
                self.filter(filter)
            ),
            Starts::Filter(filter) => line!(body, "p = {}.next(h, p, c)?;", self.filter(filter)),
            Starts::Before { landmark, head, first } => {
                let min = head.min;
                let find =
                    landmark.as_ref().map_or(format!("h.len(); if q < p + {min} {{ return None; }}"), |filter| {
                        format!("{}.next(h, p + {min}, c)?;", self.filter(filter))
                    });
                line!(body, "loop {{ if p >= c.open_until {{ let q = {find} c.open_until = q - {min} + 1;");
                for &(bytes, max) in &head.stretches {
                    let floor = max.map_or("p".into(), |max| format!("p.max(q.saturating_sub({max}))"));
                    line!(body, "let q = {}.skip_back(h, {floor}, q);", self.bytes(bytes, scan_for(bytes, max)));
                }
                line!(body, "p = q; }}");
                if let Some(first) = *first {
                    // NUL also stands for the end of the text, where the skip stops anyway.
                    line!(body, "p = {}.skip(head(h, c.open_until), p);", self.bytes(!first, Scan::ScalarFirst));
                }
                line!(body, "if p < c.open_until {{ break; }} }}");
            }
        }
        if needs_boundary {
            line!(body, "p = round_up(h, p);");
        }
        line!(
            self.items,
            "{HOT} #[cfg_attr(debug_assertions, inline)] fn seek(h: &[u8], mut p: usize, c: &mut Cursor) -> Option<usize> {{\n{body} Some(p) }}"
        );
    }

    /// Sets up the state of a search, and returns the call that makes one attempt.
    fn attempt(&mut self, code: &Code, races_dfa: bool, out: &mut String) -> String {
        let allowance = match code.metering {
            Metering::None => 0,
            Metering::Handover if self.options.engine == Some(Engine::Handover) => 0,
            Metering::Handover => HEAD_START as u64,
            Metering::Limit(steps) => steps,
        };
        let work = format!("Work::new(at, fit({allowance}), {NFA_RATE})");
        if races_dfa {
            let racing = format!("Work::new(at, fit({allowance}).saturating_sub(c.debt), {DFA_RATE})");
            line!(out, "let w = &mut if S::KEEPS {{ {work} }} else {{ {racing} }};");
        } else {
            line!(out, "let w = &mut {work};");
        }
        let Some(frames) = code.stack else {
            return format!("{}(h, p, s, w)", self.function(&code.program.steps, &Next::Accept, false, true));
        };
        let (stack, new) = match (frames, self.options.max_stack) {
            _ if code.metering == Metering::Handover => {
                return format!("{}(h, p, s, w)", self.backtracker(&code.program, None, false));
            }
            (Some(frames), None) => (format!("Stack<{frames}>"), format!("Stack::new({frames})")),
            (Some(frames), Some(bytes)) => {
                (format!("Stack<{{ frames_in(fit({bytes}), {frames}) }}>"), "Stack::new(0)".into())
            }
            (None, Some(bytes)) => (
                format!("Stack<{{ inline_frames(fit({bytes})) }}>"),
                format!("Stack::new(frames_in(fit({bytes}), usize::MAX))"),
            ),
            (None, None) => ("Stack<16>".into(), "Stack::new(usize::MAX)".into()),
        };
        line!(out, "let k = &mut {new};");
        if code.memo {
            line!(
                out,
                "let m = &mut Memo::new(at, {});",
                if self.options.engine == Some(Engine::Memo) { 0 } else { PATIENCE }
            );
        }
        format!(
            "{}(h, p, s, w, k{})",
            self.backtracker(&code.program, Some(&stack), code.memo),
            if code.memo { ", m" } else { "" }
        )
    }

    fn attempts(&mut self, code: &Code, plan: &Plan, out: &mut String) {
        let is_anchored = matches!(plan.starts, Starts::Anchored);
        let races_dfa = code.metering == Metering::Handover
            && plan.automata.as_ref().is_some_and(|automata| automata.dfas.is_some());
        self.metering = code.metering;
        let attempt = self.attempt(code, races_dfa, out);
        let remembers = code
            .program
            .steps
            .iter()
            .any(|step| matches!(step, Step::Choice(choice) if choice.branches.iter().any(Branch::is_remembered)));
        if remembers {
            line!(out, "w.branch_resume = c.branch_resume;");
        }
        line!(out, "let mut p = {}; loop {{", if is_anchored { "0" } else { "at" });
        line!(out, "if h.len() < p + {} {{ return (0, NO); }}", self.pattern.root.min);
        if !is_anchored {
            line!(out, "if !anchored {{ p = match seek(h, p, c) {{ Some(p) => p, None => return (0, NO) }}; }}");
        }
        line!(out, "let e = {attempt};");
        if remembers {
            line!(out, "c.branch_resume = w.branch_resume;");
        }
        if code.metering == Metering::Handover {
            line!(out, "if e != NO && e >= OUT_OF_STACK {{ match automata::<()>(h, p, anchored, c, s.all()) {{");
            line!(
                out,
                "(next, OUT_OF_STEPS) => {{ p = next; w.renew(p, {HEAD_START}); s.all().fill(UNSET); continue; }}"
            );
            line!(out, "outcome => {{ c.debt = {HEAD_START}; return outcome; }} }} }}");
        }
        if races_dfa && !is_anchored {
            line!(out, "if e != NO {{ c.debt = {HEAD_START}usize.saturating_sub(w.balance(e)); }}");
        }
        line!(
            out,
            "if {} {{ return ({}, e); }}",
            if is_anchored { "true" } else { "e != NO || anchored" },
            self.start_of_match("p")
        );
        line!(out, "p = w.resume.max(p + 1); }}");
    }
}
