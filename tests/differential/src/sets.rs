//! Runs a set beside each of its rules alone, and beside `regex-automata`'s search for many patterns.

use std::ops::Range;

use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;

use crate::random::Random;
use crate::{Case, Compiled, Dialect, agree, texts};

#[derive(Clone, Copy)]
pub enum Set {
    Text(&'static regex_kiln::RegexSet),
    Bytes(&'static regex_kiln::bytes::RegexSet),
}

/// A set, and the index of the case for each rule.
pub struct SetCase {
    pub cases: &'static [usize],
    pub set: Set,
    /// Checks the same rules as a stream of these chunks.
    pub stream: Option<CheckStream>,
}

pub type CheckStream = fn(&[&[u8]]) -> Result<Vec<usize>, String>;

type Found = (usize, Range<usize>);

impl Set {
    pub(crate) fn rule(self, index: usize) -> Compiled {
        match self {
            Set::Text(set) => Compiled::Text(set.get(index).unwrap()),
            Set::Bytes(set) => Compiled::Bytes(set.get(index).unwrap()),
        }
    }

    fn all(self, text: &[u8]) -> Vec<Found> {
        with!(self, text, |set| set.find_iter(text).map(|(rule, found)| (rule, found.range())).collect())
    }

    fn check(self, rules: &[Compiled], text: &[u8], at: usize) -> Result<(), String> {
        let answers: Vec<_> = rules.iter().map(|rule| rule.answers(text, at)).collect();
        let wanted: Vec<usize> = (0..rules.len()).filter(|&rule| answers[rule].find.is_some()).collect();
        for &rule in &wanted {
            agree(&format!("rule {rule} from {at}"), &self.rule(rule).answers(text, at), Some(&answers[rule]))?;
        }
        let exact = answers
            .iter()
            .enumerate()
            .find_map(|(rule, answers)| answers.match_at.map(|(start, end)| (rule, start..end)));
        with!(self, text, |set| {
            agree(&format!("matches_at {at}"), &set.matches_at(text, at).iter().collect(), Some(&wanted))?;
            agree("is_match_at", set.is_match_at(text, at), Some(!wanted.is_empty()))?;
            agree("first", set.first(text), (at == 0).then(|| wanted.first().copied()))?;
            agree("match_at", set.match_at(text, at).map(|(rule, found)| (rule, found.range())), Some(exact))
        })
    }

    /// Compares `match_at` and `find_iter` with a loop over `rules`.
    pub(crate) fn check_at_each_offset(self, rules: &[Compiled], text: &[u8]) -> Result<(), String> {
        for at in 0..=text.len() {
            let wanted = rules.iter().enumerate().find_map(|(rule, own)| Some((rule, own.match_at(text, at)?)));
            let got = with!(self, text, |set| set.match_at(text, at).map(|(rule, found)| (rule, found.range())));
            agree(&format!("the set's match_at {at}"), got, Some(wanted))?;
        }
        let has_origin = rules.iter().any(|rule| rule.source().contains(r"\G"));
        agree("the set's find_iter", self.all(text), (!has_origin).then(|| self.all_by_places(text)))
    }

    /// `find_iter` by its definition: each rule in turn at each place.
    fn all_by_places(self, text: &[u8]) -> Vec<Found> {
        let (mut all, mut at) = (Vec::<Found>::new(), 0);
        while at <= text.len() {
            match with!(self, text, |set| set.match_at(text, at).map(|(rule, found)| (rule, found.range()))) {
                Some(found) if all.last().is_none_or(|last| last.1.end != found.1.end) => {
                    at = found.1.end;
                    all.push(found);
                }
                _ => at += 1,
            }
        }
        all
    }
}

impl SetCase {
    /// How many of its rules run as bytecode.
    pub fn interpreted_rules(&self) -> usize {
        (0..self.cases.len()).filter(|&rule| self.set.rule(rule).explain().starts_with("engine: interpreter")).count()
    }

    /// Describes the first disagreement.
    pub fn check(&self, cases: &[Case], seed: u64) -> Result<(), String> {
        let (mut random, is_bytes) = (Random(seed), matches!(self.set, Set::Bytes(_)));
        let cases: Vec<&Case> = self.cases.iter().map(|&case| &cases[case]).collect();
        let rules: Vec<Compiled> = cases.iter().map(|case| case.variants[0].1).collect();
        let reference = cases.iter().all(|case| case.dialect == Dialect::Regex).then(|| {
            let mut builder = PikeVM::builder();
            builder.syntax(syntax::Config::new().utf8(!is_bytes)).thompson(thompson::Config::new().utf8(!is_bytes));
            builder.build_many(&cases.iter().map(|case| case.reference).collect::<Vec<_>>()).unwrap()
        });
        // `\G` would hold at each place that `all_by_places` tries.
        let has_origin = rules.iter().any(|rule| rule.source().contains(r"\G"));
        for case in &cases {
            for text in
                texts::texts(case, is_bytes, &mut random).into_iter().step_by(if cases.len() > 8 { 13 } else { 3 })
            {
                let check = |at| {
                    self.set.check(&rules, &text, 0)?;
                    self.set.check(&rules, &text, at)?;
                    if let Some(check) = self.stream {
                        check(&[&text[..at], &text[at..]])?;
                    }
                    let wanted = reference.as_ref().map(|engine| {
                        engine
                            .find_iter(&mut engine.create_cache(), &text)
                            .map(|found| (found.pattern().as_usize(), found.range()))
                            .collect()
                    });
                    agree(
                        "find_iter",
                        self.set.all(&text),
                        wanted.or_else(|| (!has_origin).then(|| self.set.all_by_places(&text))),
                    )
                };
                check(random.below(text.len() + 1)).map_err(|fault| {
                    let sources: Vec<&str> = rules.iter().take(8).map(|rule| rule.source()).collect();
                    format!(
                        "on \"{}\": {fault}, in the set of {} that starts {sources:?}",
                        text.escape_ascii(),
                        rules.len()
                    )
                })?;
            }
        }
        Ok(())
    }
}
