//! The *selector*: generated code that tells which of several rules matches at one offset. Lexers, a set's `match_at`
//! and `find_iter`, `regex_match!` and `FromRegex` all ask it.
//!
//! It jumps on the first byte to an *arm*, which tries only the rules that can start with that byte. For the rules `if`,
//! `[a-z]+`, `<`, `<=` and `;` it has three arms. That for letters reads a name and looks it up among the keywords. That
//! for `<` compares "<=". That for all other bytes reads the rule from a table.
//!
//! Invariant: each rule that can match before a byte is in that byte's arm, unless another there is sure to beat it.

mod cover;
mod keywords;
mod literal;

use crate::collections::CollectVec;
pub use cover::Covers;
pub use keywords::Keywords;
pub use literal::Literal;

use std::ops::Range;

use crate::analysis::Pattern;
use crate::analysis::node::{Kind, Node};
use crate::charset::{ByteSet, CharSet};
use crate::lower::follow::Follows;
use crate::lower::follow::first_bytes;
use crate::options::Options;
use crate::prefilter::frequency;
use crate::sort;
use crate::syntax::ast::Greed;

/// Which rule wins, of those that match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Policy {
    /// The lowest.
    First,
    /// That with the longest match, and of those the lowest. No rule matches the empty string, and the selector is never
    /// asked at the end of the text.
    Longest,
}

/// One of the patterns to select from.
pub struct Rule<'p> {
    pub number: usize,
    pub pattern: &'p Pattern,
    /// The bytes that it can match before.
    pub first: ByteSet,
    /// Whether it has `ſ` or the Kelvin sign as a case variant, and nothing else that is not ASCII.
    pub has_case_variants: bool,
    form: Form<'p>,
}

/// How much of the engines a rule needs.
enum Form<'p> {
    /// One character of a class.
    Class(&'p CharSet),
    /// Any of these, of which at most one can match at an offset.
    Literals(Vec<Literal>),
    General,
}

#[derive(Debug)]
pub struct Selector {
    pub policy: Policy,
    pub arms: Vec<Arm>,
    /// For each byte, the lowest rule that matches just that byte.
    pub singles: Vec<Option<usize>>,
    pub keywords: Option<Keywords>,
}

#[derive(Debug)]
pub struct Arm {
    pub bytes: ByteSet,
    /// In the order in which they run.
    pub tests: Vec<Test>,
    /// Whether a keyword can start with one of the bytes.
    pub has_keywords: bool,
    /// The rules that are inlined here. Each is in its busiest arm, and the others call one copy of it.
    pub inlined: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// An attempt by the rule's own engine.
    Attempt(usize, Rivalry),
    Literal(Literal),
    /// The rule in `Selector::singles`.
    Single(Rivalry),
}

/// Whether a test can beat a match that an earlier test of its arm has found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rivalry {
    CanWin,
    /// It matches no more than any match does, and its rule is higher than all before.
    OnlyIfNone,
}

impl<'p> Rule<'p> {
    /// Only a rule's own engine can find its groups.
    pub fn new(number: usize, pattern: &'p Pattern, wants_groups: bool) -> Rule<'p> {
        let form = match &pattern.root.kind {
            _ if wants_groups || pattern.reads_slots() => Form::General,
            Kind::Set(set) if set.count() > 1 => Form::Class(set),
            _ => literal::spellings(number, &pattern.root).map_or(Form::General, Form::Literals),
        };
        Rule {
            number,
            pattern,
            first: first_bytes(&pattern.root),
            has_case_variants: literal::has_case_variants(&pattern.root),
            form,
        }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.form, Form::Literals(_))
    }

    fn literals(&self) -> &[Literal] {
        if let Form::Literals(literals) = &self.form { literals } else { &[] }
    }

    /// The bytes that are each a whole match, whatever stands around them.
    fn single_bytes(&self) -> ByteSet {
        match &self.form {
            Form::Class(set) => set.single_bytes(),
            _ => self.literals().iter().filter_map(Literal::single_bytes).fold(ByteSet::EMPTY, |all, own| all | own),
        }
    }
}

impl Selector {
    /// `rules` are in the order of their numbers.
    pub fn new(rules: &[Rule], policy: Policy, options: &Options) -> Selector {
        let mut selector = Selector { policy, arms: Vec::new(), singles: vec![None; 256], keywords: None };
        // With `optimize = size`, the tables of keywords and of single bytes would take more than they save.
        selector.keywords = if options.small { None } else { Keywords::of(rules, policy, options) };
        // NUL also stands for the end of the text, where there is no byte to match.
        let real = if policy == Policy::First { !ByteSet::EDGE } else { ByteSet::ALL };
        for rule in rules.iter().rev().filter(|_| !options.small) {
            (rule.single_bytes() & real)
                .iter()
                .for_each(|byte| selector.singles[usize::from(byte)] = Some(rule.number));
        }
        let is_keyword = |rule: &&Rule| {
            selector.keywords.as_ref().is_some_and(|own| own.whole_rules.binary_search(&rule.number).is_ok())
        };
        let others: Vec<&Rule> = rules.iter().filter(|rule| !is_keyword(rule)).collect_vec();
        for byte in 0..=u8::MAX {
            let tests = selector.tests(&others, ByteSet::one(byte), selector.singles[usize::from(byte)], options);
            selector.add(ByteSet::one(byte), tests);
        }
        for rule in others {
            let arms = selector.arms.iter_mut().filter(|arm| arm.attempts(rule.number));
            if let Some(busiest) = arms.max_by(|a, b| frequency(a.bytes).total_cmp(&frequency(b.bytes))) {
                busiest.inlined.push(rule.number);
            }
        }
        selector
    }

    /// The class of a rule in `skips` that wins at each of its members, and takes the whole run, as `\s` in `\s+|//.*`. A lexer can
    /// pass over that before each token, without a jump on its first byte.
    pub fn padding(rules: &[Rule], skips: Range<usize>) -> Option<CharSet> {
        rules[skips].iter().find_map(|rule| {
            let root = &rule.pattern.root;
            let branches =
                if let Kind::Alt { branches, .. } = &root.kind { &branches[..] } else { std::slice::from_ref(root) };
            branches.iter().enumerate().find_map(|(index, branch)| {
                let set = match &branch.kind {
                    Kind::Repeat { body, min: 1, max: None, greed: Greed::Greedy | Greed::Possessive } => body,
                    _ => return None,
                };
                let Kind::Set(set) = &set.kind else { return None };
                let cannot_start = |node: &Node| !Follows::default().first(node).admits(set);
                let loses = |other: &Rule| match other.form {
                    _ if other.number == rule.number => branches[..index].iter().all(cannot_start),
                    Form::Class(own) if other.number > rule.number && !own.mixes_with(set) => true,
                    _ => cannot_start(&other.pattern.root),
                };
                rules.iter().all(loses).then(|| set.clone())
            })
        })
    }

    /// Whether it runs this rule's own engine.
    pub fn attempts(&self, rule: usize) -> bool {
        self.arms.iter().any(|arm| arm.attempts(rule))
    }

    /// Bytes with the same tests share an arm, even if only some start a keyword. Fewer arms are easier to predict.
    fn add(&mut self, bytes: ByteSet, tests: Vec<Test>) {
        let has_keywords = self.keywords.as_ref().is_some_and(|keywords| !(keywords.first & bytes).is_empty());
        match self.arms.iter_mut().find(|arm| arm.tests == tests) {
            Some(arm) => (arm.bytes, arm.has_keywords) = (arm.bytes | bytes, arm.has_keywords || has_keywords),
            None => self.arms.push(Arm { bytes, tests, has_keywords, inlined: Vec::new() }),
        }
    }

    /// What to try before `bytes`, given the lowest rule that matches any `single` one of them.
    fn tests(&self, rules: &[&Rule], bytes: ByteSet, single: Option<usize>, options: &Options) -> Vec<Test> {
        let is_beaten =
            |rule: &Rule| self.policy == Policy::First && single.is_some_and(|single| single <= rule.number);
        let mut tests = Vec::new();
        for rule in rules.iter().filter(|rule| !(rule.first & bytes).is_empty() && !is_beaten(rule)) {
            match &rule.form {
                Form::Class(set) if single.is_some() && bytes.is_within(set.single_bytes()) => {}
                // In a `str`, every match that is not empty holds a whole character.
                Form::Class(_) if !options.bytes => tests.push(Test::Attempt(rule.number, Rivalry::OnlyIfNone)),
                Form::Class(_) | Form::General => tests.push(Test::Attempt(rule.number, Rivalry::CanWin)),
                Form::Literals(literals) => {
                    let is_needed = |literal: &&Literal| {
                        !(literal.units[0].bytes() & bytes).is_empty()
                            && (literal.units.len() > 1 || single.is_none_or(|single| rule.number < single))
                            && !self.keywords.as_ref().is_some_and(|keywords| keywords.members.contains(literal))
                    };
                    tests.extend(literals.iter().filter(is_needed).cloned().map(Test::Literal));
                }
            }
        }
        if self.policy == Policy::Longest {
            // The literals go last and longest first, so that the first of them to win is the answer.
            sort::by_key(&mut tests, |test| if let Test::Literal(literal) = test { !literal.units.len() } else { 0 });
        }
        if let Some(single) = single {
            let can_tie = tests.iter().any(|test| matches!(test, Test::Attempt(rule, _) if *rule > single));
            tests.push(Test::Single(if can_tie { Rivalry::CanWin } else { Rivalry::OnlyIfNone }));
        }
        tests
    }
}

impl Arm {
    fn attempts(&self, rule: usize) -> bool {
        self.tests.iter().any(|test| matches!(test, Test::Attempt(own, _) if *own == rule))
    }
}
