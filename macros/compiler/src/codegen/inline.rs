//! Steps that are never retried. Direct code and the backtracker both write them this way.

use super::Generator;
use super::direct::Next;
use super::tables::{Scan, literal};
use crate::plan::Metering;
use crate::plan::program::{Lead, Repeat, Run, Seq, Shape, Step, SubKind};
use crate::set::{Set, unicode};
use crate::syntax::ast::{Assertion, Back, Fold, Word};

/// The most steps written into one function in a row. Debug builds give each a part of the frame.
pub const STEPS_IN_A_FUNCTION: usize = 96;

/// Where some code stands.
#[derive(Clone, Copy)]
pub struct Site<'s> {
    /// The statement that fails.
    pub fail: &'s str,
    /// Slots may hold values that matter, as in a loop, so a part that fails must put them back.
    /// Otherwise they are unset before each optional part, and again if it fails.
    pub restores: bool,
    /// Nothing after this can fail, so no earlier try has left slots behind.
    pub last: bool,
}

/// The statements before a part that may fail, and after it has.
pub struct Undo {
    pub before: String,
    pub after: String,
}

/// Opens a block that failure leaves. Its first line keeps rustc from calling what follows it
/// unreachable where nothing inside can fail; an `allow` would clash with a user's `forbid`.
pub fn open(label: &str) -> String {
    format!("{label}: {{ if false {{ break {label}; }}")
}

pub fn clear(slots: &[usize]) -> String {
    slots.chunk_by(|a, b| a + 1 == *b).map(|run| format!("s.clear({}, {});", run[0], run[0] + run.len())).collect()
}

/// The bytes that a step reads, if it can share one length check with its neighbours.
fn fixed_len(step: &Step) -> Option<usize> {
    match step {
        Step::Save(_) => Some(0),
        Step::Literal(bytes) if bytes.len() <= 32 => Some(bytes.len()),
        Step::Run(Run { set, min, max, lead, .. })
            if set.wide.is_empty() && *max == Some(*min) && *min <= if *lead == Lead::Pattern { 4 } else { 15 } =>
        {
            Some(*min)
        }
        _ => None,
    }
}

impl Generator<'_> {
    /// Counts `steps` of work done at `at`.
    pub(super) fn charge(&self, steps: &str, at: &str, out: &mut String) {
        match self.metering {
            Metering::None => {}
            Metering::Handover => line!(out, "if w.outruns({steps}, {at}) {{ return OUT_OF_STEPS; }}"),
            Metering::Limit(_) => line!(out, "if w.exceeds({steps}) {{ return OUT_OF_STEPS; }}"),
        }
    }

    pub(super) fn undo(&mut self, slots: &[usize], restores: bool) -> Undo {
        let id = self.id();
        let mut undo = Undo { before: format!("let p{id} = p;"), after: format!("p = p{id};") };
        if !restores {
            undo.after += &clear(slots);
            return undo;
        }
        for slot in slots {
            undo.before += &format!("let s{id}_{slot} = s.get({slot});");
            undo.after += &format!("s.set({slot}, s{id}_{slot});");
        }
        undo
    }

    /// Moves `p` to the end of a function's steps.
    pub(super) fn call(&self, function: &str, fail: &str, out: &mut String) {
        line!(out, "p = {function}(h, p, s, w); if p == NO {{ {fail}; }}");
        if self.metering != Metering::None {
            line!(out, "if p >= OUT_OF_STACK {{ return p; }}");
        }
    }

    pub(super) fn inline(&mut self, mut steps: &[Step], site: Site, out: &mut String) {
        let only_saves = |steps: &[Step]| steps.iter().all(|step| matches!(step, Step::Save(_)));
        while steps.len() > STEPS_IN_A_FUNCTION {
            let function = self.function(&steps[..STEPS_IN_A_FUNCTION], &Next::Accept, site.restores, false);
            self.call(&function, site.fail, out);
            steps = &steps[STEPS_IN_A_FUNCTION..];
        }
        while let [step, rest @ ..] = steps {
            let fixed = if self.options.small {
                0
            } else {
                steps.iter().take(24).take_while(|step| fixed_len(step).is_some()).count()
            };
            if only_saves(&steps[..fixed]) {
                self.step(step, Site { last: site.last && only_saves(rest), ..site }, out);
                steps = rest;
            } else {
                self.window(&steps[..fixed], site.fail, out);
                steps = &steps[fixed..];
            }
        }
    }

    /// Steps of fixed length: one length check, and slots by arithmetic.
    fn window(&mut self, steps: &[Step], fail: &str, out: &mut String) {
        let (mut tests, mut saves, mut len) = (Vec::new(), String::new(), 0);
        for step in steps {
            match step {
                Step::Save(slot) => saves += &format!("s.set({slot}, p + {len});"),
                Step::Literal(bytes) if bytes.len() == 1 => tests.push(format!("t[{len}] == {}", bytes[0])),
                Step::Literal(bytes) => tests.push(format!("has_literal(t, {len}, {})", literal(bytes))),
                Step::Run(Run { set, min: 1, .. }) => {
                    tests.push(format!("{}.has(t[{len}])", self.class(set, Scan::Scalar)))
                }
                Step::Run(Run { set, min, .. }) => {
                    tests.push(format!("{}.all(t, {len}, {min})", self.class(set, Scan::Scalar)))
                }
                _ => {}
            }
            len += fixed_len(step).unwrap_or(0);
        }
        line!(
            out,
            "match window::<{len}>(h, p) {{ Some(t) if {} => {{ {saves} p += {len}; }} _ => {fail} }}",
            tests.join(" && ")
        );
    }

    fn step(&mut self, step: &Step, site: Site, out: &mut String) {
        let fail = site.fail;
        let advance =
            |option: &str, out: &mut String| line!(out, "p = match {option} {{ Some(q) => q, None => {fail} }};");
        match step {
            Step::Save(slot) => line!(out, "s.set({slot}, p);"),
            Step::Literal(bytes) => {
                let test = match bytes[..] {
                    [byte] if byte != 0 => format!("peek(h, p) == {byte}"),
                    _ => format!("has_literal{}(h, p, {})", self.flavour(), literal(bytes)),
                };
                line!(out, "if !({test}) {{ {fail}; }} p += {};", bytes.len());
            }
            Step::Run(run) => drop(self.scan(run, fail, out)),
            Step::Strings { set, .. } => {
                line!(out, "p = match {}.next(h, p, 0) {{ Some((q, _)) => q, None => {fail} }};", self.trie(set))
            }
            Step::Assert(assertion) => line!(out, "if !({}) {{ {fail}; }}", self.assertion(*assertion)),
            Step::Back(back) => advance(&step_back(*back), out),
            Step::Backref { group, fold, .. } => {
                let function = match fold {
                    Fold::None => "backref",
                    Fold::Ascii => "backref_ascii_fold",
                    Fold::Unicode => "backref_fold",
                };
                let (start, end) = (format!("s.get({})", 2 * group), format!("s.get({})", 2 * group + 1));
                self.charge(&format!("1 + {end}.saturating_sub({start}).min(h.len() - p) / 16"), "p", out);
                advance(&format!("{function}(h, p, {start}, {end})"), out);
            }
            Step::IsSet { group, wanted } => {
                line!(out, "if s.get({}) {} UNSET {{ {fail}; }}", 2 * group + 1, if *wanted { "==" } else { "!=" })
            }
            Step::Choice(choice) => self.choice(choice, None, site, out),
            Step::Repeat(repeat) => self.committed_loop(repeat, site, out),
            Step::Sub { kind, body, .. } => self.sub(*kind, body, site, out),
            Step::Open(_) | Step::Close(_) | Step::Visit(_) | Step::Pass(_) | Step::Forget(..) => {
                unreachable!("these steps have `Shape::Stack`")
            }
        }
    }

    /// The ending of the runtime's functions that have a smaller version.
    fn flavour(&self) -> &'static str {
        if self.options.small { "_small" } else { "" }
    }

    fn assertion(&mut self, assertion: Assertion) -> String {
        match assertion {
            Assertion::TextStart => "p == 0".into(),
            Assertion::TextEnd => "p == h.len()".into(),
            Assertion::LineStart { crlf } => format!("{}_start(h, p)", if crlf { "crlf" } else { "line" }),
            Assertion::LineEnd { crlf } => format!("{}_end(h, p)", if crlf { "crlf" } else { "line" }),
            Assertion::CharBoundary => "!is_inside_char(h, p)".into(),
            Assertion::Word { kind, unicode: false } => {
                format!("word_ascii{}(h, p, {})", self.flavour(), accepts(kind))
            }
            Assertion::Word { kind, unicode: true } => format!(
                "word_unicode{}(h, p, {}, {})",
                self.flavour(),
                accepts(kind),
                self.unicode_table(&unicode::word(true).wide).0
            ),
        }
    }

    fn committed_loop(&mut self, repeat: &Repeat, site: Site, out: &mut String) {
        let id = self.id();
        let undo = self.undo(&repeat.body.slots, true);
        if !site.restores {
            line!(out, "{}", clear(&repeat.body.slots));
        }
        let condition = repeat.max.map_or("loop".into(), |max| format!("while n{id} < {max}"));
        line!(out, "let mut n{id} = 0usize; 'l{id}: {condition} {{");
        if !repeat.plain.is_empty() {
            line!(out, "let from = p;");
            self.pass(&Set::raw(repeat.plain), "h.len()", out);
            line!(out, "n{id} += p - from;");
        }
        line!(out, "{} {}", undo.before, open(&format!("'t{id}")));
        self.inline(&repeat.body.steps, Site { fail: &format!("break 't{id}"), restores: true, last: false }, out);
        self.charge("1", "p", out);
        line!(out, "n{id} += 1; continue 'l{id}; }} {} break 'l{id}; }}", undo.after);
        if repeat.min > 0 {
            line!(out, "if n{id} < {} {{ {}; }}", repeat.min, site.fail);
        }
    }

    fn sub(&mut self, kind: SubKind, body: &Seq, site: Site, out: &mut String) {
        let id = self.id();
        let inner = format!("break 'n{id}");
        let inner = Site { fail: if kind == SubKind::NegatedLook { &inner } else { site.fail }, last: false, ..site };
        let undo = self.undo(if kind == SubKind::NegatedLook { &body.slots } else { &[] }, site.restores);
        line!(out, "{} {}", undo.before, open(&format!("'n{id}")));
        if body.shape <= Shape::Once {
            self.inline(&body.steps, inner, out);
        } else {
            line!(out, "{}", clear(&body.slots));
            let function = if body.shape == Shape::Stack {
                self.backtracker(body, None, false)
            } else {
                self.function(&body.steps, &Next::Accept, false, false)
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

pub fn step_back(back: Back) -> String {
    match back {
        Back::Bytes(count) => format!("p.checked_sub({count})"),
        Back::Chars(count) => format!("back_chars(h, p, {count})"),
    }
}

/// For the runtime's `engine::assert`: a bit for each pair of sides, of which each is another
/// character, a word character or invalid UTF-8.
fn accepts(kind: Word) -> u16 {
    let holds = |before, after| match kind {
        Word::Boundary => (before == 1) != (after == 1),
        Word::NotBoundary => before == after && before != 2,
        Word::Start => before != 1 && after == 1,
        Word::End => before == 1 && after != 1,
        Word::StartHalf => before == 0,
        Word::EndHalf => after == 0,
    };
    (0..9).filter(|bit| holds(bit / 3, bit % 3)).map(|bit| 1 << bit).sum()
}
