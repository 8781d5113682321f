//! Repeats of one set: reading them, and moving their end for another try.

use super::Generator;
use super::tables::{Scan, literal};
use crate::plan::Metering;
use crate::plan::program::{Lead, Retry, Run};
use crate::plan::shortcut::frequency;
use crate::set::{ByteSet, Set};

const FEW_CHARACTERS: usize = 4;

/// How to scan at most `max` members of `set`.
pub fn scan_for(set: ByteSet, max: Option<usize>) -> Scan {
    let is_space = set.is_within(ByteSet::range(0, b' '));
    match max {
        Some(..12) => Scan::Scalar,
        _ if !is_space && frequency(set) > 0.2 => Scan::Vector,
        Some(..32) => Scan::Scalar,
        _ => Scan::ScalarFirst,
    }
}

/// The statement that records where a leading run has ended.
fn note_end(run: &Run, end: &str) -> String {
    match run.lead {
        Lead::Nothing => String::new(),
        Lead::Pattern => format!("w.resume = {end};"),
        Lead::Branch => format!("w.branch_reach = {end};"),
    }
}

impl Generator<'_> {
    /// The class with which to skip any number of members of `set`. In a `str`, a set that holds
    /// every wide character needs no decoding.
    fn skipper(&mut self, set: &Set) -> String {
        let set = if set.wide.is_all() && !self.options.bytes {
            &Set::raw(set.single_bytes() | ByteSet::NON_ASCII)
        } else {
            set
        };
        self.class(set, scan_for(set.single_bytes(), None))
    }

    /// Counts the work of scanning from `from` to `to`. Vectors make that cheap.
    fn charge_scan(&self, from: &str, to: &str, out: &mut String) {
        let divisor = if self.metering == Metering::Handover { " / 4" } else { "" };
        self.charge(&format!("1 + ({to} - {from}){divisor}"), to, out);
    }

    /// Moves `p` to the run's first end, and returns the bound on its other ends: the lowest for
    /// one that gives back, and the highest for a lazy one.
    pub(super) fn scan(&mut self, run: &Run, fail: &str, out: &mut String) -> String {
        let Run { set, min, max, retry, .. } = run;
        if (*min, *max) == (1, Some(1))
            && set.ascii == 0
            && (1..=FEW_CHARACTERS).contains(&set.count())
            && !self.options.small
        {
            // The case variants of a letter, say: comparing their bytes beats decoding.
            let tests = set
                .members()
                .into_iter()
                .map(|bytes| format!("if has_literal(h, p, {}) {{ p += {}; }} else ", literal(&bytes), bytes.len()));
            line!(out, "{}{{ {fail}; }}", tests.collect::<String>());
            return String::new();
        }
        let id = self.id();
        let is_lazy = matches!(retry, Retry::Longer(_));
        let class = if max.is_none() && *min <= 1 && !is_lazy {
            self.skipper(set)
        } else {
            self.class(set, if *min >= 16 { Scan::Vector } else { scan_for(set.single_bytes(), *max) })
        };
        match min {
            0 => {}
            1 => line!(out, "p = match {class}.one(h, p) {{ Some(q) => q, None => {fail} }};"),
            _ => {
                line!(out, "let r{id} = {class}.exactly(h, p, {min});");
                if *min > 32 && self.metering != Metering::None {
                    line!(out, "let (Ok(q) | Err(q)) = r{id};");
                    self.charge_scan("p", "q", out);
                }
                line!(out, "p = match r{id} {{ Ok(q) => q, Err(q) => {{ {} {fail} }} }};", note_end(run, "q"));
            }
        }
        let end = match max.map(|max| max - min) {
            Some(0) => return String::new(),
            Some(1) => format!("{class}.one(h, p).unwrap_or(p)"),
            Some(more) => format!("{class}.skip_at_most(h, p, {more})"),
            None if is_lazy => return "h.len()".into(),
            None => format!("{}.skip(h, p)", self.skipper(set)),
        };
        line!(out, "let (low{id}, high{id}) = (p, {end});");
        if max.is_none_or(|max| max - min > 32) {
            self.charge_scan("p", &format!("high{id}"), out);
        }
        if is_lazy {
            return format!("high{id}");
        }
        line!(out, "p = high{id}; {}", if max.is_none() { note_end(run, "p") } else { String::new() });
        format!("low{id}")
    }

    /// Moves `p` down to the next place, no lower than `low`, that has a byte of `next` after it.
    pub(super) fn shorten(&mut self, run: &Run, next: ByteSet, low: &str, fail: &str, out: &mut String) {
        // Inside a run of characters, no end has a continuation byte after it.
        let next = if run.set.wide.is_empty() { next } else { next & !ByteSet::CONTINUATION };
        let scan = scan_for(run.set.single_bytes(), run.max);
        line!(out, "let q = {}.skip_back(h, {low}, p);", self.bytes(!next, scan));
        self.charge_scan("q", "p", out);
        line!(out, "if q <= {low} {{ {fail}; }} p = q - 1;");
    }

    /// Moves `p` past the members of `pass`, up to `high`.
    pub(super) fn pass(&mut self, pass: &Set, high: &str, out: &mut String) {
        if pass.is_empty() {
            return self.charge("1", "p", out);
        }
        line!(out, "let q = {}.skip(head(h, {high}), p);", self.skipper(pass));
        self.charge_scan("p", "q", out);
        line!(out, "p = q;");
    }

    /// Moves `p` over one more member, up to `high`.
    pub(super) fn lengthen(&mut self, run: &Run, high: &str, fail: &str, out: &mut String) {
        let resume = if run.max.is_none() { note_end(run, "p") } else { String::new() };
        line!(
            out,
            "p = match {}.one(head(h, {high}), p) {{ Some(q) => q, None => {{ {resume} {fail} }} }};",
            self.class(&run.set, Scan::Scalar)
        );
    }
}
