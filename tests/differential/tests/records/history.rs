//! A backtracker over `regex-syntax`'s tree that records every text of every group.

use std::ops::Range;

use regex_syntax::hir::{Class, Hir, HirKind, Look, Repetition};

/// A group's number and its text. Each iteration that leaves one of its groups unset records that too.
pub type History = Vec<(u32, Option<Range<usize>>)>;

pub struct Matcher<'t> {
    text: &'t str,
    pub history: History,
    /// The most that any path has read.
    pub furthest: usize,
    steps: usize,
}

type Rest<'r, 't> = &'r dyn Fn(&mut Matcher<'t>, usize) -> bool;

fn groups(hir: &Hir) -> Vec<u32> {
    let own = if let HirKind::Capture(group) = hir.kind() { Some(group.index) } else { None };
    own.into_iter().chain(hir.kind().subs().iter().flat_map(groups)).collect()
}

impl<'t> Matcher<'t> {
    pub fn new(text: &'t str) -> Self {
        Matcher { text, history: Vec::new(), furthest: 0, steps: 0 }
    }

    pub fn has_given_up(&self) -> bool {
        self.steps > 50_000
    }

    /// Whether `hir` and then `rest` match from `at`. If not, the history is as it was.
    pub fn matches(&mut self, hir: &Hir, at: usize, rest: Rest<'_, 't>) -> bool {
        self.steps += 1;
        match hir.kind() {
            _ if self.has_given_up() => false,
            HirKind::Empty => rest(self, at),
            HirKind::Look(Look::End) => at == self.text.len() && rest(self, at),
            HirKind::Literal(literal) => {
                let same = self.text.as_bytes()[at..].iter().zip(&literal.0).take_while(|(a, b)| a == b).count();
                self.furthest = self.furthest.max(at + same);
                same == literal.0.len() && rest(self, at + same)
            }
            HirKind::Class(Class::Unicode(class)) => {
                let is_member = |char: &char| class.iter().any(|range| (range.start()..=range.end()).contains(char));
                let Some(char) = self.text[at..].chars().next().filter(is_member) else { return false };
                self.furthest = self.furthest.max(at + char.len_utf8());
                rest(self, at + char.len_utf8())
            }
            HirKind::Capture(group) => self.matches(&group.sub, at, &|own, end| {
                own.with(vec![(group.index, Some(at..end))], &|own, _| rest(own, end))
            }),
            HirKind::Concat(items) => self.sequence(items, at, rest),
            HirKind::Alternation(branches) => branches.iter().any(|branch| self.matches(branch, at, rest)),
            HirKind::Repetition(repeat) => self.repeat(repeat, 0, at, rest),
            other => unreachable!("no record has {other:?}"),
        }
    }

    fn with(&mut self, entries: History, rest: Rest<'_, 't>) -> bool {
        let len = self.history.len();
        self.history.extend(entries);
        let has_matched = rest(self, 0);
        self.history.truncate(if has_matched { usize::MAX } else { len });
        has_matched
    }

    fn sequence(&mut self, items: &[Hir], at: usize, rest: Rest<'_, 't>) -> bool {
        let Some((first, others)) = items.split_first() else { return rest(self, at) };
        self.matches(first, at, &|own, end| own.sequence(others, end, rest))
    }

    /// As in the `regex` crate, only the first iteration, or one that `min` demands, can be empty.
    fn repeat(&mut self, repeat: &Repetition, done: u32, at: usize, rest: Rest<'_, 't>) -> bool {
        let (known, may_stop) = (self.history.len(), done >= repeat.min);
        let after = |own: &mut Self, end: usize| {
            let is_unset = |group: &u32| own.history[known..].iter().all(|entry| entry.0 != *group);
            let unset = groups(&repeat.sub).into_iter().filter(is_unset).map(|group| (group, None)).collect();
            (end > at || done < repeat.min.max(1)) && own.with(unset, &|own, _| own.repeat(repeat, done + 1, end, rest))
        };
        (may_stop && !repeat.greedy && rest(self, at))
            || (Some(done) != repeat.max && self.matches(&repeat.sub, at, &after))
            || (may_stop && repeat.greedy && rest(self, at))
    }
}
