//! Expressions that test or move an offset.

use super::Generator;
use crate::automata::encode::accepted_sides;
use crate::charset::unicode;
use crate::syntax::ast::{Assertion, Back, LineEnds};

impl Generator<'_> {
    /// The ending of the runtime's functions that have a smaller version.
    pub(super) fn flavour(&self) -> &'static str {
        if self.tuning.is_small { "_small" } else { "" }
    }

    /// `origin` is the expression for the offset that `\G` tests.
    pub(super) fn assertion(&mut self, assertion: Assertion, origin: &str) -> String {
        match assertion {
            Assertion::TextStart => "p == 0".into(),
            Assertion::TextEnd => "p == h.len()".into(),
            Assertion::Origin => format!("p == {origin}"),
            Assertion::LineStart(ends) => format!("{}_start(h, p)", line(ends)),
            Assertion::LineEnd(ends) => format!("{}_end(h, p)", line(ends)),
            Assertion::CharBoundary => "!is_inside_char(h, p)".into(),
            Assertion::Word { kind, unicode: false } => {
                format!("word_ascii{}(h, p, {})", self.flavour(), accepted_sides(kind))
            }
            Assertion::Word { kind, unicode: true } => format!(
                "word_unicode{}(h, p, {}, {})",
                self.flavour(),
                accepted_sides(kind),
                self.unicode_table(&unicode::word(true).non_ascii).name
            ),
        }
    }
}

fn line(ends: LineEnds) -> &'static str {
    match ends {
        LineEnds::Lf => "line",
        LineEnds::Crlf => "crlf",
        LineEnds::Separators => "separated",
    }
}

pub fn step_back(back: Back) -> String {
    match back {
        Back::Bytes(count) => format!("p.checked_sub({count})"),
        Back::Chars(count) => format!("back_chars(h, p, {count})"),
    }
}
