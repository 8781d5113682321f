//! `never_matches` and `dead_branch`.

use crate::collections::CollectVec;
use std::ptr;

use super::sample::{self, Focus, Pick, Sample};
use super::{Mistake, PROOF_BUDGET, Warning};
use crate::analysis::{self, Pattern};
use crate::automata::dfa::{self, Dfa, Goal, Request, Rule, Starts};
use crate::error::{Error, Span};
use crate::options::{Options, Syntax};
use crate::sort;
use crate::syntax::ast::{Assertion, Ast, Greed, Kind, LineEnds, Parsed};

/// The most proofs for one pattern, and the most branches that get a sample.
const MOST_PROOFS: usize = 8;
const MOST_BRANCHES: usize = 300;
/// A longer list is generated, and too costly to compare each branch with.
const MOST_SIBLINGS: usize = 1000;

/// A branch, with the nodes that lead to it from the root.
struct Branch<'a> {
    path: Vec<&'a Ast>,
    siblings: &'a [Ast],
    index: usize,
}

struct Prover<'p> {
    parsed: &'p Parsed,
    options: &'p Options,
    proofs: usize,
}

pub fn check(parsed: &Parsed, text: &str, options: &Options, warnings: &mut Vec<Warning>) {
    let (root, mut has_inner_test, mut is_out_of_reach) = (&parsed.ast, false, !parsed.routines.is_empty());
    let items = if let Kind::Concat(items) = &root.kind { &items[..] } else { &[] };
    let is_outer = |ast: &Ast, end: Option<&Ast>| end.is_some_and(|end| ptr::eq(end, ast));
    root.walk(&mut |ast| match &ast.kind {
        Kind::Assert(Assertion::TextStart) if is_outer(ast, items.first()) => {}
        Kind::Assert(Assertion::TextEnd) if is_outer(ast, items.last()) => {}
        // These are how a pattern says that it means to fail.
        Kind::Set(set) => is_out_of_reach |= set.is_empty(),
        Kind::Look(look)
            if look.negated
                && look
                    .branches
                    .iter()
                    .all(|(_, body)| matches!(&body.kind, Kind::Concat(items) if items.is_empty())) =>
        {
            is_out_of_reach = true
        }
        Kind::Assert(_) | Kind::Look(_) | Kind::EndBeforeNewline => has_inner_test = true,
        Kind::Backref { .. } | Kind::Conditional { .. } => is_out_of_reach = true,
        _ => {}
    });
    if is_out_of_reach {
        return;
    }
    let mut prover = Prover { parsed, options, proofs: 0 };
    let fails_on_samples = |path: &[&Ast], focus| {
        let matches = |sample: Sample| sample.ends(root, 1, focus) != 0;
        has_inner_test
            && ![Pick::High, Pick::Low].into_iter().any(|pick| Sample::of(root, path, pick).is_some_and(matches))
    };
    if fails_on_samples(&[], Focus::None) && prover.never_matches(root.clone()) {
        return warnings.push(prover.blame("this pattern", root, root, text));
    }
    let mut branches = Vec::new();
    collect(root, &mut Vec::new(), text.len(), &mut branches);
    // From the last, so that of two equal branches the later is blamed, and the earlier then counts as needed.
    let mut dead: Vec<&Ast> = Vec::new();
    for branch @ Branch { path, siblings, index } in branches.iter().take(MOST_BRANCHES).rev() {
        let own = &siblings[*index];
        let is_in_look = path.iter().any(|ast| matches!(ast.kind, Kind::Look(_)));
        if !is_in_look && fails_on_samples(path, Focus::Only(own)) && prover.never_matches(through(root, path)) {
            // All branches inside one that never matches are like it.
            warnings.retain(|known| {
                known.error.offset().is_none_or(|at| {
                    !(own.span.start..own.span.end).contains(&at) || known.mistake != Some(Mistake::NeverMatches)
                })
            });
            warnings.push(prover.blame("a branch", own, &through(root, path), text));
            dead.push(own);
        } else if let Some(rival) = rival(root, branch, &dead).filter(|_| prover.is_needless(&dead, own)) {
            let spelt = |ast: &Ast| text.get(ast.span.start..ast.span.end).unwrap_or_default();
            let sample = Sample::of(own, &[], Pick::High);
            let help = if spelt(rival).is_empty() {
                "an empty branch always matches, so it has to be the last".into()
            } else if rival.span.start < own.span.start
                && sample.is_some_and(|own| own.ends(rival, 1, Focus::None) & own.end() == 0)
            {
                format!("the first branch that matches wins, not the longest: put it before `{}`", spelt(rival))
            } else {
                format!("`{}` already matches that, so correct one of them or take this one out", spelt(rival))
            };
            warnings.push(
                Mistake::DeadBranch.at(Error::new(own.span, "this branch makes no difference to any match").help(help)),
            );
            dead.push(own);
        }
    }
}

/// The branches in the pattern's own text, which is `len` long. Those of a piece may well be needed by another pattern.
fn collect<'a>(ast: &'a Ast, path: &mut Vec<&'a Ast>, len: usize, branches: &mut Vec<Branch<'a>>) {
    path.push(ast);
    for (index, child) in
        ast.children().into_iter().enumerate().filter(|(_, child)| !matches!(child.kind, Kind::Set(_)))
    {
        if branches.len() >= MOST_BRANCHES {
            break;
        }
        if let Kind::Alt(siblings) = &ast.kind {
            // A call is a copy of its group, and a class or an escape can be written out as branches that all have its span.
            let has_twin = [index.wrapping_sub(1), index + 1]
                .iter()
                .any(|&other| siblings.get(other).is_some_and(|other| other.span == child.span));
            let is_written = ast.span.end <= len && !has_twin && siblings.len() <= MOST_SIBLINGS;
            let is_copy = path
                .windows(2)
                .any(|pair| pair[1].span.start < pair[0].span.start || pair[1].span.end > pair[0].span.end);
            branches.extend((is_written && !is_copy).then(|| Branch {
                path: [&path[..], &[child]].concat(),
                siblings,
                index,
            }));
        }
        collect(child, path, len, branches);
    }
    path.pop();
}

/// Another branch that seems to do all that this one does.
fn rival<'a>(root: &Ast, Branch { path, siblings, index }: &Branch<'a>, dead: &[&Ast]) -> Option<&'a Ast> {
    let own = &siblings[*index];
    let sample = Sample::of(own, &[], Pick::High)?;
    let first = sample.first();
    let starts_otherwise = |other: &Ast| match (&other.kind, first) {
        (Kind::Concat(items), Some(first)) => {
            matches!(items.first(), Some(Ast { kind: Kind::Set(set), .. }) if !sample::has(set, first))
        }
        _ => false,
    };
    let stands_in = |&(rank, other): &(usize, &Ast)| {
        let ends = if rank < *index { sample.anywhere() } else { sample.end() };
        let is_gone = || dead.iter().any(|&gone| ptr::eq(gone, other));
        rank != *index && !starts_otherwise(other) && !is_gone() && sample.ends(other, 1, Focus::None) & ends != 0
    };
    let (_, rival) = siblings.iter().enumerate().find(stands_in)?;
    let is_spared = |pick| {
        Sample::of(root, path, pick)
            .is_some_and(|whole| whole.ends(root, 1, Focus::Without(own)) != 0 || whole.ends(root, 1, Focus::None) == 0)
    };
    (is_spared(Pick::High) && is_spared(Pick::Low)).then_some(rival)
}

/// A pattern that matches wherever `ast` does by way of the last node of `path`, in any iteration of the repeats around that.
fn through(ast: &Ast, path: &[&Ast]) -> Ast {
    let [_, rest @ ..] = path else { return ast.clone() };
    let Some(&next) = rest.first() else { return ast.clone() };
    let kind = match &ast.kind {
        Kind::Concat(items) => Kind::Concat(
            items.iter().map(|item| if ptr::eq(item, next) { through(item, rest) } else { item.clone() }).collect_vec(),
        ),
        Kind::Repeat { body, max, .. } if *max != Some(1) => {
            let others = Ast { kind: Kind::repeat((**body).clone(), 0, None, Greed::Greedy), span: ast.span };
            Kind::Concat(vec![others.clone(), through(next, rest), others])
        }
        _ => return through(next, rest),
    };
    Ast { kind, span: ast.span }
}

/// `ast` without some of its branches.
fn without(ast: &Ast, branches: &[&Ast]) -> Ast {
    let (mut copy, spans): (Ast, Vec<Span>) = (ast.clone(), branches.iter().map(|branch| branch.span).collect_vec());
    let Ok(()) = copy.walk_mut(&mut |ast| {
        if let Kind::Alt(siblings) = &mut ast.kind {
            siblings.retain(|sibling| !spans.contains(&sibling.span));
        }
        Ok::<(), std::convert::Infallible>(())
    });
    copy
}

/// The DFA for a proof about all texts.
pub(super) fn automaton(rules: &[Rule], goal: Goal, searches_bytes: bool) -> Option<Dfa> {
    let starts = if goal == Goal::Exists { Starts::TextStart } else { Starts::Anywhere };
    dfa::build(rules, Request { starts, is_proof: true, ..Request::new(goal, searches_bytes, PROOF_BUDGET) }).ok()
}

impl Prover<'_> {
    fn analyse(&mut self, ast: Ast) -> Option<Pattern> {
        analysis::analyse(&self.parsed.with_ast(ast), &Options { linear: false, ..self.options.clone() }).ok()
    }

    fn may_prove(&mut self) -> bool {
        self.proofs += 1;
        self.proofs <= MOST_PROOFS
    }

    fn never_matches(&mut self, ast: Ast) -> bool {
        let pattern = self.may_prove().then(|| self.analyse(ast)).flatten();
        let dfa = pattern.and_then(|own| {
            automaton(&[Rule { node: &own.root.without_groups(), slots: 0 }], Goal::Exists, self.options.bytes)
        });
        dfa.is_some_and(|dfa| !dfa.can_match())
    }

    /// Whether each attempt gives the same match and groups without `branch`, once the `dead` ones are gone.
    fn changes_nothing(&mut self, dead: &[&Ast], branch: &Ast) -> bool {
        let root = &self.parsed.ast;
        let mut analyse = |branches: &[&Ast]| self.analyse(without(root, branches));
        let Some(both) = analyse(dead).zip(analyse(&[dead, &[branch]].concat())).filter(|_| self.may_prove()) else {
            return false;
        };
        let rules = [&both.0, &both.1].map(|own| Rule { node: &own.root, slots: 2 * own.groups.len() });
        automaton(&rules, Goal::Apart, self.options.bytes).is_some_and(|dfa| dfa.entries[0] == dfa.entries[1])
    }

    /// The warning for `part`, which makes `whole` fail. Its carets are under an assertion without which it would not.
    fn blame(&mut self, subject: &str, part: &Ast, whole: &Ast, text: &str) -> Warning {
        let mut tests = Vec::new();
        part.walk(&mut |ast| {
            tests.extend(
                matches!(ast.kind, Kind::Assert(_) | Kind::Look(_) | Kind::EndBeforeNewline).then_some(ast.span),
            )
        });
        // An anchor at the very start or end is seldom the mistake.
        sort::by_key(&mut tests, |span| span.start == 0 || span.end == text.len());
        let is_cured_by = |span: Span, kind: Kind| {
            let mut relaxed = whole.clone();
            let Ok(()) = relaxed.walk_mut(&mut |ast| {
                if ast.span == span && !matches!(ast.kind, Kind::Concat(_)) {
                    ast.kind = kind.clone();
                }
                Ok::<(), std::convert::Infallible>(())
            });
            !Prover { proofs: 0, ..*self }.never_matches(relaxed)
        };
        let culprit = tests.into_iter().take(MOST_PROOFS).find(|&span| is_cured_by(span, Kind::EMPTY));
        let span = culprit.unwrap_or(part.span);
        let error = Error::new(span, format!("{subject} can match in no text"));
        Mistake::NeverMatches.at(match text.get(span.start..span.end).filter(|_| culprit.is_some()) {
            Some(anchor @ ("^" | "$")) => {
                let at_line = if anchor == "^" { Assertion::LineStart } else { Assertion::LineEnd };
                let flags = [("m", LineEnds::Lf), ("mR", LineEnds::Crlf)];
                match flags.into_iter().find(|own| is_cured_by(span, Kind::Assert(at_line(own.1)))) {
                    Some((flags, _)) if self.options.syntax == Syntax::Default => {
                        error.rewrite(span, format!("(?{flags}:{anchor})"), "to make it an anchor at each line")
                    }
                    Some(_) => error.help("this is an anchor for the whole text, not for each line"),
                    None => error.rewrite(span, format!(r"\{anchor}"), "to match that character"),
                }
            }
            Some(word @ (r"\<" | r"\>")) => {
                error.rewrite(span, word[1..].into(), "to match that character: with a backslash it is a word boundary")
            }
            Some(_) => error.help("this contradicts what has to stand beside it"),
            None => error.help("its assertions contradict what has to stand beside them"),
        })
    }

    /// Each warning has to hold by itself, and also once those that are already `dead` have been taken out.
    fn is_needless(&mut self, dead: &[&Ast], branch: &Ast) -> bool {
        self.changes_nothing(dead, branch) && (dead.is_empty() || self.changes_nothing(&[], branch))
    }
}
