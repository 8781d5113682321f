//! The engines that say what is right.

use std::io::Write;
use std::process::{Command, Stdio};

use regex_automata::nfa::thompson::pikevm::PikeVM;

use crate::{Case, Groups, show};

/// An engine, and the pattern for it. A Raku pattern is compared with its equivalent in the default syntax.
pub enum Reference {
    RegexAutomata(&'static str),
    Pcre2(&'static str),
    Javascript(&'static str),
    /// No outside engine has both the pattern's constructs and our rule for loops that can match nothing.
    None(&'static str),
}

/// All matches by the `regex` crate's rule: an empty match is skipped where the last one ended.
fn iterate(text: &str, search: impl Fn(usize) -> Option<Groups>) -> String {
    let (mut at, mut last_end, mut all) = (0, None, Vec::new());
    while let Some(groups) = (at <= text.len()).then(|| search(at)).flatten() {
        let end = groups[0].as_ref().unwrap().end;
        if last_end.replace(end) == Some(end) {
            at += 1;
        } else {
            at = end;
            all.push(groups);
        }
    }
    show(all.into_iter())
}

impl Reference {
    fn answers(&self, texts: &[String]) -> Option<Vec<String>> {
        let each = |answer: &dyn Fn(&str) -> String| Some(texts.iter().map(|text| answer(text)).collect());
        match *self {
            Reference::RegexAutomata(pattern) => {
                let engine = PikeVM::new(pattern).unwrap();
                each(&|text| {
                    let mut cache = engine.create_cache();
                    let all = engine.captures_iter(&mut cache, text);
                    show(all.map(|found| found.iter().map(|span| Some(span?.range())).collect()))
                })
            }
            #[cfg(feature = "pcre2")]
            Reference::Pcre2(pattern) => {
                // Without its optimisations, which have changed its answers in the past.
                let engine = pcre2::bytes::Regex::new(&format!("(*NO_AUTO_POSSESS)(*NO_START_OPT){pattern}")).unwrap();
                each(&|text| {
                    iterate(text, |at| {
                        let mut slots = engine.capture_locations();
                        engine.captures_read_at(&mut slots, text.as_bytes(), at).unwrap()?;
                        Some((0..slots.len()).map(|group| slots.get(group).map(|(start, end)| start..end)).collect())
                    })
                })
            }
            // `regress` gets a reference from inside its own group wrong, and can loop for ever on nested empty loops.
            Reference::Javascript(pattern) if !pattern.contains(r"\1") && pattern.matches('{').count() < 2 => {
                let engine = regress::Regex::new(pattern).unwrap();
                each(&|text| iterate(text, |at| Some(engine.find_from(text, at).next()?.groups().collect())))
            }
            _ => None,
        }
    }
}

/// V8's answers: a line for each pattern and text.
fn node(patterns: &[&str], texts: &[String]) -> Vec<String> {
    let script = format!("const patterns = {patterns:?}, texts = {texts:?};\n{}", include_str!("v8.js"));
    let mut node = Command::new("node").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("node");
    node.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    String::from_utf8(node.wait_with_output().unwrap().stdout).unwrap().lines().map(String::from).collect()
}

/// For each case that has a reference, its answer on each text.
pub(crate) fn answers(cases: &[Case], texts: &[String]) -> Vec<Option<Vec<String>>> {
    let for_node = |case: &Case| match case.reference {
        Reference::Javascript(pattern) if cfg!(feature = "node") => Some(pattern),
        _ => None,
    };
    let patterns: Vec<&str> = cases.iter().filter_map(for_node).collect();
    let mut lines = if patterns.is_empty() { Vec::new() } else { node(&patterns, texts) }.into_iter();
    let answer = |case: &Case| match for_node(case) {
        Some(_) => Some(lines.by_ref().take(texts.len()).collect()),
        None => case.reference.answers(texts),
    };
    cases.iter().map(answer).collect()
}
