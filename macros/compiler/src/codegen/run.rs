//! Repeats of one set: reading them, and moving their end for another try.

use super::Generator;
use super::tables::literal;
use crate::charset::{ByteSet, CharSet};
use crate::lower::program::{Retry, Run};
use crate::strategy::tuning::{Metering, RunForm, Scan};

/// The statement that records where a leading run has ended.
fn note_end(run: &Run, end: &str) -> String {
    if run.is_leading { format!("w.resume = {end};") } else { String::new() }
}

impl Generator<'_> {
    /// The class with which to skip any number of members of `set`. In a `str`, a set that holds
    /// every non-ASCII character needs no decoding.
    pub(super) fn skipper(&mut self, set: &CharSet) -> String {
        let set = if set.non_ascii.is_all() && !self.options.bytes {
            &CharSet::raw(set.single_bytes() | ByteSet::NON_ASCII)
        } else {
            set
        };
        self.class(set, self.tuning.scan(set.single_bytes(), 0, None))
    }

    /// `to`, with the scan from `from` counted. The next choice or the end of the attempt checks the count.
    fn counted(&self, from: &str, to: &str) -> String {
        match self.tuning.metering {
            Metering::None => to.into(),
            Metering::Budget => format!("w.scanned({from}, {to})"),
            Metering::EachByte => format!("w.scanned_bytes({from}, {to})"),
        }
    }

    /// Moves `p` to the run's first end, and returns the bound on its other ends: the lowest for
    /// one that gives back, and the highest for a lazy one.
    pub(super) fn scan(&mut self, run: &Run, fail: &str, out: &mut String) -> String {
        let Run { set, min, max, retry, .. } = run;
        match self.tuning.run_form(run) {
            RunForm::Members => {
                let test = |bytes: Vec<u8>| {
                    format!("if has_literal(h, p, {}) {{ p += {}; }} else ", literal(&bytes), bytes.len())
                };
                line!(out, "{}{{ {fail}; }}", set.members().into_iter().map(test).collect::<String>());
                return String::new();
            }
            RunForm::Loop => {
                let class = self.class(set, self.tuning.scan(set.single_bytes(), *min, *max));
                let end = max.map_or(format!("{class}.skip(h, p)"), |max| format!("{class}.skip_at_most(h, p, {max})"));
                let check =
                    if *min > 0 { format!("if q.wrapping_sub(p) < {min} {{ {fail}; }}") } else { String::new() };
                line!(out, "let q = {end}; {check} p = q;");
                return String::new();
            }
            RunForm::Class => {}
        }
        let id = self.id();
        let is_lazy = matches!(retry, Retry::Longer(_));
        let scan = self.tuning.scan(set.single_bytes(), *min, *max);
        let class = if max.is_none() && *min <= 1 && !is_lazy { self.skipper(set) } else { self.class(set, scan) };
        let resume = if max.is_none() { note_end(run, "p") } else { String::new() };
        match (min, max, retry) {
            (0, ..) => {}
            (1, None, Retry::Never) => {
                line!(
                    out,
                    "p = match {class}.plus(h, p) {{ Some(q) => {}, None => {fail} }}; {resume}",
                    self.counted("p", "q")
                );
                return String::new();
            }
            (1, ..) => line!(out, "p = match {class}.one(h, p) {{ Some(q) => q, None => {fail} }};"),
            _ => {
                let is_counted = self.tuning.counts_scan(Some(*min));
                let end = if is_counted { self.counted("p", "q") } else { "q".into() };
                let count = if is_counted { format!("{end};") } else { String::new() };
                line!(
                    out,
                    "p = match {class}.exactly(h, p, {min}) {{ Ok(q) => {end}, Err(q) => {{ {count} {} {fail} }} }};",
                    note_end(run, "q")
                );
            }
        }
        let end = match max.map(|max| max - min) {
            Some(0) => return String::new(),
            Some(1) if set.non_ascii.is_empty() => format!("{class}.optional(h, p)"),
            Some(1) => format!("{class}.one(h, p).unwrap_or(p)"),
            Some(more) => format!("{class}.skip_at_most(h, p, {more})"),
            None if is_lazy => return "h.len()".into(),
            None => format!("{}.skip(h, p)", self.skipper(set)),
        };
        let end = if self.tuning.counts_scan(max.map(|max| max - min)) { self.counted("p", &end) } else { end };
        match retry {
            Retry::Never => line!(out, "p = {end}; {resume}"),
            Retry::Shorter(_) => line!(out, "let bound{id} = p; p = {end}; {resume}"),
            Retry::Longer(_) => line!(out, "let bound{id} = {end};"),
        }
        format!("bound{id}")
    }

    /// Moves `p` down to the next offset, no lower than `low`, that has a byte of `next` after it.
    pub(super) fn shorten(&mut self, run: &Run, next: ByteSet, low: &str, fail: &str, out: &mut String) {
        // Inside a run of characters, no end has a continuation byte after it.
        let next = if run.set.non_ascii.is_empty() { next } else { next & !ByteSet::CONTINUATION };
        let scan = Scan::of(run.set.single_bytes(), run.max);
        line!(out, "let q = {}.skip_back(h, {low}, p);", self.bytes(!next, scan));
        if self.tuning.metering != Metering::None {
            line!(out, "{};", self.counted("q", "p"));
        }
        self.charge("0", "p", out);
        line!(out, "if q <= {low} {{ {fail}; }} p = q - 1;");
    }

    /// Moves `p` past the members of `pass`, up to `high`.
    pub(super) fn pass(&mut self, pass: &CharSet, high: &str, out: &mut String) {
        if pass.is_empty() {
            return self.charge("1", "p", out);
        }
        let text = if high == "h.len()" { "h".into() } else { format!("up_to(h, {high})") };
        let end = format!("{}.skip({text}, p)", self.skipper(pass));
        line!(out, "p = {};", self.counted("p", &end));
        self.charge("0", "p", out);
    }

    /// Moves `p` over one more member, up to `high`.
    pub(super) fn lengthen(&mut self, run: &Run, high: &str, fail: &str, out: &mut String) {
        let resume = if run.max.is_none() { note_end(run, "p") } else { String::new() };
        line!(
            out,
            "p = match {}.one(up_to(h, {high}), p) {{ Some(q) => q, None => {{ {resume} {fail} }} }};",
            self.class(&run.set, Scan::Scalar)
        );
    }
}
