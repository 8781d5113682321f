//! Steps of fixed length, such as `\d{4}-\d\d`: one check of the length, one test of all bytes, and slots by arithmetic.
//!
//! A class such as `\d` is tested as ASCII. If the stretch matches with some other character, that starts within the same bytes. So
//! only where those are not all ASCII are the steps taken one by one.

use super::Generator;
use super::tables::literal;
use crate::charset::ByteSet;
use crate::collections::CollectVec;
use crate::lower::program::{Run, Step};
use crate::strategy::tuning::{Scan, fixed_len};

impl Generator<'_> {
    pub(super) fn window(&mut self, steps: &[Step], fail: &str, out: &mut String) {
        let (mut places, mut saves) = (Vec::new(), String::new());
        for step in steps {
            match step {
                Step::Save(slot) if places.is_empty() => saves += &format!("set(s, {slot}, p);"),
                Step::Save(slot) => saves += &format!("set(s, {slot}, p.wrapping_add({}));", places.len()),
                Step::Literal(bytes) => places.extend(bytes.iter().map(|&byte| ByteSet::one(byte))),
                Step::Run(run) => places.extend(std::iter::repeat_n(run.set.single_bytes(), run.min)),
                _ => {}
            }
        }
        let test = if self.tuning.tests_as_vector(&places) { all_at_once(&places) } else { self.one_by_one(steps) };
        let len = places.len();
        line!(out, "match window::<{len}>(h, p) {{ Some(t) if {test} => {{ {saves} p = p.wrapping_add({len}); }}");
        if steps.iter().any(|step| matches!(step, Step::Run(run) if !run.set.non_ascii.is_empty())) {
            line!(out, "Some(t) if !is_all_ascii(t) => {{ cold();");
            steps.iter().for_each(|step| self.beyond_ascii(step, fail, out));
            line!(out, "}}");
        }
        line!(out, "_ => {fail} }}");
    }

    fn one_by_one(&mut self, steps: &[Step]) -> String {
        let (mut tests, mut at) = (Vec::new(), 0);
        for step in steps {
            match step {
                Step::Literal(bytes) if bytes.len() == 1 || self.tuning.is_small => {
                    tests.extend(bytes.iter().zip(at..).map(|(byte, at)| format!("t[{at}] == {byte}")))
                }
                Step::Literal(bytes) => tests.push(format!("has_literal(t, {at}, {})", literal(bytes))),
                Step::Run(Run { set, min, .. }) => {
                    let class = self.bytes(set.single_bytes(), Scan::Scalar);
                    match *min == 1 || self.tuning.is_small {
                        true => tests.extend((at..at + min).map(|at| format!("{class}.has(t[{at}])"))),
                        false => tests.push(format!("{class}.all(t, {at}, {min})")),
                    }
                }
                _ => {}
            }
            at += fixed_len(step).unwrap_or(0);
        }
        if tests.is_empty() { "true".into() } else { tests.join(" && ") }
    }

    /// In little code.
    fn beyond_ascii(&mut self, step: &Step, fail: &str, out: &mut String) {
        match step {
            Step::Save(slot) => line!(out, "set(s, {slot}, p);"),
            Step::Literal(bytes) => {
                line!(out, "p = after_literal(p, &h, {}); if p == NO {{ {fail}; }}", literal(bytes))
            }
            Step::Run(Run { set, min, .. }) => {
                let class = self.class(set, Scan::Scalar) + if set.non_ascii.is_empty() { "" } else { ".chars" };
                line!(out, "p = match {class}.exactly(h, p, {min}) {{ Ok(q) => q, Err(_) => {fail} }};")
            }
            _ => {}
        }
    }
}

/// A place with fewer ranges than another has its last one again.
fn all_at_once(places: &[ByteSet]) -> String {
    let ranges: Vec<Vec<[u8; 2]>> = places.iter().map(|place| place.cyclic_ranges()).collect_vec();
    let layer = |index: usize| {
        let (lows, widths): (Vec<u8>, Vec<u8>) = ranges
            .iter()
            .map(|own| own[index.min(own.len() - 1)])
            .map(|[low, high]| (low, high.wrapping_sub(low)))
            .unzip();
        format!("[*{}, *{}],", literal(&lows), literal(&widths))
    };
    let layers: String = (0..ranges.iter().map(Vec::len).max().unwrap_or(0)).map(layer).collect();
    // Without `const` they can be built on the stack, and a load across two stores stalls.
    format!("fits(t, const {{ &[{layers}] }})")
}
