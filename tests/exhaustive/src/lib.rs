//! Runs small patterns on every small text, beside a reference engine.

mod reference;

use std::collections::BTreeMap;
use std::ops::Range;

pub use reference::Reference;
use regex_kiln::{Check, Regex};

/// One pattern in one syntax.
pub struct Case {
    pub text: &'static str,
    pub syntax: &'static str,
    pub reference: Reference,
    /// Each engine that runs it, by name. The first is the planned one.
    pub runs: &'static [(&'static str, &'static Regex)],
    pub check: Option<fn(&str) -> Check>,
}

/// The groups of one match.
type Groups = Vec<Option<Range<usize>>>;

/// Every text of `a` and `b` up to four long.
fn texts() -> Vec<String> {
    let text = |len: usize, bits: usize| (0..len).map(|at| ['a', 'b'][bits >> at & 1]).collect();
    (0..=4).flat_map(|len| (0..1 << len).map(move |bits| text(len, bits))).collect()
}

/// All matches in one text, in the form that every engine's answers are compared in.
fn show(matches: impl Iterator<Item = Groups>) -> String {
    let group = |span: &Option<Range<usize>>| span.as_ref().map_or("-".into(), |span| format!("{span:?}"));
    matches.map(|groups| format!("[{}]", groups.iter().map(group).collect::<Vec<_>>().join(" "))).collect()
}

fn answer(regex: &Regex, text: &str) -> String {
    let all: Vec<Groups> =
        regex.captures_iter(text).map(|found| found.iter().map(|group| Some(group?.range())).collect()).collect();
    // A search for no groups can take another path through the engines.
    let spans: Vec<_> = regex.find_iter(text).map(|found| Some(found.range())).collect();
    if all.iter().map(|groups| &groups[0]).ne(&spans) {
        return format!("{spans:?} without groups, and {all:?} with them");
    }
    show(all.into_iter())
}

/// What `check` has to say, by a search of the texts that start with `text` and are up to `more` longer.
fn check_by_definition(regex: &Regex, text: &str, more: usize) -> Check {
    fn can_match(regex: &Regex, text: &str, more: usize) -> bool {
        regex.is_match(text)
            || (more > 0 && ["a", "b", " "].iter().any(|next| can_match(regex, &format!("{text}{next}"), more - 1)))
    }
    match (0..=text.len()).rfind(|&end| can_match(regex, &text[..end], more)) {
        _ if regex.is_match(text) => Check::Match,
        Some(end) if end == text.len() => Check::Incomplete,
        end => Check::Mismatch { at: end.unwrap_or(0) },
    }
}

/// What a run has found.
#[derive(Default)]
pub struct Report {
    pub faults: Vec<String>,
    /// The patterns that had an outside reference.
    pub referenced: usize,
    /// Those whose `check` was compared.
    pub checked: usize,
    /// For each syntax and engine, the texts on which it was compared with an outside reference.
    pub comparisons: BTreeMap<(&'static str, &'static str), usize>,
}

/// Compares each engine with the reference, or without one, with the planned engine.
pub fn check(cases: &[Case]) -> Report {
    let (texts, mut report) = (texts(), Report::default());
    for (case, known) in cases.iter().zip(reference::answers(cases, &texts)) {
        let is_referenced = known.is_some();
        report.referenced += usize::from(is_referenced);
        let wanted = known.unwrap_or_else(|| texts.iter().map(|text| answer(case.runs[0].1, text)).collect());
        assert_eq!(wanted.len(), texts.len(), "{}", case.text);
        // With no count, a pattern of up to eight nodes that can go on to a match does so within six letters.
        if let Some(check) = case.check.filter(|_| !case.text.contains('2')) {
            report.checked += 1;
            let differs =
                |text: &&String| text.len() < 4 && check(text) != check_by_definition(case.runs[0].1, text, 6);
            report
                .faults
                .extend(texts.iter().find(differs).map(|text| format!("{} on {text:?}: {:?}", case.text, check(text))));
        }
        for &(engine, regex) in case.runs {
            let mut answers = texts.iter().zip(&wanted).map(|(text, wanted)| (text, answer(regex, text), wanted));
            if let Some((text, got, wanted)) = answers.find(|(_, got, wanted)| got != *wanted) {
                let Case { text: pattern, syntax, .. } = case;
                report.faults.push(format!("{pattern} ({syntax}, {engine}) on {text:?}: {got}, expected {wanted}"));
            } else if is_referenced {
                *report.comparisons.entry((case.syntax, engine)).or_default() += texts.len();
            }
        }
    }
    report
}
