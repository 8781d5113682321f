//! Repeats of one set: reading them, and moving their end for another try.

use super::Generator;
use super::tables::literal;
use crate::plan::program::{Retry, Run};
use crate::plan::scan::Scan;
use crate::set::{ByteSet, Set};

const FEW_CHARACTERS: usize = 4;
/// A scan of up to this many members is not counted.
const FREE_SCAN: usize = 32;

/// The statement that records where a leading run has ended.
fn note_end(run: &Run, end: &str) -> String {
    if run.leads { format!("w.resume = {end};") } else { String::new() }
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
        self.class(set, Scan::of(set.single_bytes(), None))
    }

    /// `to`, with the scan from `from` counted. The next choice or the end of the attempt checks the count.
    fn counted(&self, from: &str, to: &str) -> String {
        let method = if self.options.max_steps.is_some() { "scanned_bytes" } else { "scanned" };
        if self.is_metered { format!("w.{method}({from}, {to})") } else { to.into() }
    }

    /// The runtime's `Run`, if the code is to be small and that is all it needs.
    fn compact(&self, Run { set, min, max, retry, leads }: &Run) -> Option<String> {
        let is_plain = matches!(retry, Retry::Never) && !leads && !self.is_metered && set.wide.is_empty();
        if !self.options.small || !is_plain || *max == Some(0) {
            return None;
        }
        let (min, max) = (u8::try_from(*min).ok()?, u8::try_from(max.unwrap_or(0)).ok()?);
        [false, true].into_iter().find_map(|negated| {
            let ranges = if negated { !set.single_bytes() } else { set.single_bytes() }.ranges();
            let ranges = [ranges.first().filter(|_| ranges.len() <= 2)?, ranges.last()?];
            Some(format!("Run {{ ranges: {ranges:?}, negated: {negated}, min: {min}, max: {max} }}"))
        })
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
        if let Some(compact) = self.compact(run) {
            let check = if *min > 0 { format!("if p == NO {{ {fail}; }}") } else { String::new() };
            line!(out, "p = {}.end(h, p); {check}", self.constant("Run", &compact));
            return String::new();
        }
        let id = self.id();
        let is_lazy = matches!(retry, Retry::Longer(_));
        let class = if max.is_none() && *min <= 1 && !is_lazy {
            self.skipper(set)
        } else {
            self.class(set, if *min >= 16 { Scan::Vector } else { Scan::of(set.single_bytes(), *max) })
        };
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
                let is_counted = *min > FREE_SCAN && self.is_metered;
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
            Some(1) => format!("{class}.one(h, p).unwrap_or(p)"),
            Some(more) => format!("{class}.skip_at_most(h, p, {more})"),
            None if is_lazy => return "h.len()".into(),
            None => format!("{}.skip(h, p)", self.skipper(set)),
        };
        let end = if max.is_none_or(|max| max - min > FREE_SCAN) { self.counted("p", &end) } else { end };
        match retry {
            Retry::Never => line!(out, "p = {end}; {resume}"),
            Retry::Shorter(_) => line!(out, "let bound{id} = p; p = {end}; {resume}"),
            Retry::Longer(_) => line!(out, "let bound{id} = {end};"),
        }
        format!("bound{id}")
    }

    /// Moves `p` down to the next place, no lower than `low`, that has a byte of `next` after it.
    pub(super) fn shorten(&mut self, run: &Run, next: ByteSet, low: &str, fail: &str, out: &mut String) {
        // Inside a run of characters, no end has a continuation byte after it.
        let next = if run.set.wide.is_empty() { next } else { next & !ByteSet::CONTINUATION };
        let scan = Scan::of(run.set.single_bytes(), run.max);
        line!(out, "let q = {}.skip_back(h, {low}, p);", self.bytes(!next, scan));
        if self.is_metered {
            line!(out, "{};", self.counted("q", "p"));
        }
        self.charge("0", "p", out);
        line!(out, "if q <= {low} {{ {fail}; }} p = q - 1;");
    }

    /// Moves `p` past the members of `pass`, up to `high`.
    pub(super) fn pass(&mut self, pass: &Set, high: &str, out: &mut String) {
        if pass.is_empty() {
            return self.charge("1", "p", out);
        }
        let text = if high == "h.len()" { "h".into() } else { format!("head(h, {high})") };
        let end = format!("{}.skip({text}, p)", self.skipper(pass));
        line!(out, "p = {};", self.counted("p", &end));
        self.charge("0", "p", out);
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
