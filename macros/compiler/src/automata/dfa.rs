//! The subset construction.
//!
//! Where the way on depends on an assertion, the DFA gets a question state with an exit for each
//! answer. `\A` and `\z` are mostly known without asking, so they cost nothing per character.

use std::collections::BTreeMap;

use super::alphabet::Alphabet;
use super::nfa::{Nfa, State};
use super::questions::{Question, Questions};
use crate::format::dfa::QUESTION_LEN;
use crate::syntax::ast::Assertion;

/// `format::dfa` describes the fields.
#[derive(Debug)]
pub struct Dfa {
    pub rows: Vec<Row>,
    /// The entries in all rows.
    pub len: usize,
    pub start: usize,
    pub edge: usize,
    pub matching: usize,
    pub plain: usize,
    pub idle: usize,
    pub busy: usize,
}

#[derive(Debug)]
pub enum Row {
    /// The states for yes and for no.
    Question { number: usize, exits: [usize; 2] },
    /// The state for each column.
    Exits(Vec<usize>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// The preferred match that starts first.
    Search,
    /// The preferred match that starts at the first place.
    Anchored,
    /// Every match from the first place, on a reverse NFA.
    Backwards,
}

/// Where in the text a set of threads stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// Nothing has been read.
    First,
    /// Something has.
    Later,
    /// There is no more to read.
    Edge,
}

/// A thread, of the lowest priority, that starts a new attempt at each place.
const RESTART: usize = usize::MAX;
const MATCH: usize = usize::MAX - 1;
const DEAD: usize = 0;

/// A state while the DFA is built. Its exits are numbers of drafts.
struct Draft {
    /// NFA states that read, match or wait for the edge.
    threads: Vec<usize>,
    row: Row,
}

struct Builder<'n> {
    nfa: &'n Nfa,
    questions: &'n Questions,
    mode: Mode,
    rows: Vec<Draft>,
    by_threads: BTreeMap<Vec<usize>, usize>,
    by_seeds: BTreeMap<(Place, Vec<usize>), usize>,
    seen: Vec<usize>,
    visit: usize,
    budget: usize,
}

/// Gives up after `budget` small steps, or when offsets outgrow 16 bits.
pub fn build(nfa: &Nfa, alphabet: &Alphabet, questions: &Questions, mode: Mode, budget: usize) -> Option<Dfa> {
    let dead = Draft { threads: Vec::new(), row: Row::Exits(vec![DEAD]) };
    let mut builder = Builder {
        nfa,
        questions,
        mode,
        rows: vec![dead],
        by_threads: BTreeMap::from([(Vec::new(), DEAD)]),
        by_seeds: BTreeMap::new(),
        seen: vec![0; nfa.states.len()],
        visit: 0,
        budget,
    };
    let seeds = vec![if mode == Mode::Search { RESTART } else { nfa.start }];
    let start = builder.state(seeds.clone(), Place::First)?;
    let idle = if mode == Mode::Search { builder.state(seeds, Place::Later)? } else { DEAD };
    let mut classes_of = vec![Vec::new(); nfa.sets.len()];
    for (class, sets) in alphabet.classes.iter().enumerate() {
        sets.iter().for_each(|&set| classes_of[set].push(class));
    }
    let mut index = 1;
    while index < builder.rows.len() {
        builder.expand(index, &classes_of, alphabet.classes.len())?;
        index += 1;
    }
    lay_out(builder.rows, alphabet.classes.len(), start, idle)
}

impl Builder<'_> {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(steps)?;
        Some(())
    }

    /// Fills in the columns of one row.
    fn expand(&mut self, index: usize, classes_of: &[Vec<usize>], edge: usize) -> Option<()> {
        let Draft { threads, row: Row::Exits(_) } = &self.rows[index] else { return Some(()) };
        let mut seeds = vec![Vec::new(); edge + 1];
        for &thread in threads {
            match self.nfa.states.get(thread) {
                None if thread == RESTART => seeds[..edge].iter_mut().for_each(|seeds| seeds.push(RESTART)),
                Some(&State::Read(set, next)) => classes_of[set].iter().for_each(|&class| seeds[class].push(next)),
                Some(&State::Ask(_, next)) => seeds[edge].push(next),
                _ => {}
            }
        }
        let mut columns = Vec::new();
        for (column, seeds) in seeds.into_iter().enumerate() {
            self.spend(4 + seeds.len())?;
            columns.push(if seeds.is_empty() {
                DEAD
            } else {
                self.state(seeds, if column == edge { Place::Edge } else { Place::Later })?
            });
        }
        self.rows[index].row = Row::Exits(columns);
        Some(())
    }

    fn state(&mut self, seeds: Vec<usize>, place: Place) -> Option<usize> {
        let key = (place, seeds);
        if let Some(&state) = self.by_seeds.get(&key) {
            return Some(state);
        }
        let state = self.decide(&key.1, place, &mut Vec::new())?;
        self.by_seeds.insert(key, state);
        Some(state)
    }

    /// The state for `seeds`, given the `answers` so far.
    fn decide(&mut self, seeds: &[usize], place: Place, answers: &mut Vec<(usize, bool)>) -> Option<usize> {
        let mut steps = 8;
        let closure = self.closure(seeds, place, answers, &mut steps);
        self.spend(steps)?;
        let row = match closure {
            Ok(threads) => match self.by_threads.get(&threads) {
                Some(&state) => return Some(state),
                None => {
                    self.by_threads.insert(threads.clone(), self.rows.len());
                    Draft { threads, row: Row::Exits(Vec::new()) }
                }
            },
            Err(_) if answers.len() >= 32 => return None,
            Err(question) => {
                let mut exits = [DEAD; 2];
                for (exit, answer) in exits.iter_mut().zip([true, false]) {
                    answers.push((question, answer));
                    *exit = self.decide(seeds, place, answers)?;
                    answers.pop();
                }
                if exits[0] == exits[1] {
                    return Some(exits[0]);
                }
                Draft { threads: Vec::new(), row: Row::Question { number: question, exits } }
            }
        };
        self.rows.push(row);
        Some(self.rows.len() - 1)
    }

    /// The threads that `seeds` lead to without reading, or the first question that must be asked.
    fn closure(
        &mut self,
        seeds: &[usize],
        place: Place,
        answers: &[(usize, bool)],
        steps: &mut usize,
    ) -> Result<Vec<usize>, usize> {
        let backwards = self.mode == Mode::Backwards;
        let (behind, ahead) = if backwards {
            (Assertion::TextEnd, Assertion::TextStart)
        } else {
            (Assertion::TextStart, Assertion::TextEnd)
        };
        self.visit += 1;
        let mut threads = Vec::new();
        let mut stack: Vec<usize> = seeds.iter().rev().copied().collect();
        let restarts = seeds.last() == Some(&RESTART);
        if restarts {
            stack[0] = self.nfa.start;
        }
        while let Some(state) = stack.pop() {
            *steps += 1;
            if std::mem::replace(&mut self.seen[state], self.visit) == self.visit {
                continue;
            }
            match self.nfa.states[state] {
                State::Split(first, second) => stack.extend_from_slice(&[second, first]),
                State::Save(_, next) | State::Clear(_, next) | State::Adopt(_, next) => stack.push(next),
                State::Read(..) if place == Place::Edge => {}
                State::Read(..) => threads.push(state),
                State::Enter { .. } | State::Leave(_) | State::Back(..) => {
                    unreachable!("only the memo engine has these")
                }
                State::Match => {
                    threads.push(MATCH);
                    if !backwards {
                        return Ok(threads);
                    }
                }
                State::Ask(question, next) => match self.questions.get(question) {
                    Question::Assert(assertion) if assertion == behind && place == Place::Later => {}
                    Question::Assert(assertion) if assertion == ahead && place == Place::Edge => stack.push(next),
                    Question::Assert(assertion) if assertion == ahead => threads.push(state),
                    _ => {
                        if answers.iter().find(|answer| answer.0 == question).ok_or(question)?.1 {
                            stack.push(next);
                        }
                    }
                },
            }
        }
        if backwards {
            threads.sort_unstable();
        }
        threads.extend(restarts.then_some(RESTART));
        Ok(threads)
    }
}

/// Orders the rows by kind, and turns their numbers into offsets.
fn lay_out(drafts: Vec<Draft>, edge: usize, start: usize, idle: usize) -> Option<Dfa> {
    let kind = |index: usize| match &drafts[index] {
        _ if index == DEAD => 0,
        Draft { row: Row::Question { .. }, .. } => 1,
        Draft { threads, .. } if threads.contains(&MATCH) => 2,
        _ if index == idle => 3,
        _ => 4,
    };
    let mut order: Vec<(usize, usize)> = (0..drafts.len()).map(|index| (kind(index), index)).collect();
    order.sort_unstable();
    let mut offsets = vec![0; drafts.len()];
    let mut ends = [0; 5];
    for &(kind, index) in &order {
        offsets[index] = ends[4];
        let len = if let Row::Exits(exits) = &drafts[index].row { exits.len() } else { QUESTION_LEN };
        ends[kind..].fill(offsets[index] + len);
    }
    u16::try_from(ends[4]).ok()?;
    let row = |&(_, index): &(usize, usize)| match &drafts[index].row {
        Row::Question { number, exits } => Row::Question { number: *number, exits: exits.map(|exit| offsets[exit]) },
        Row::Exits(exits) => Row::Exits(exits.iter().map(|&exit| offsets[exit]).collect()),
    };
    let [_, matching, plain, busy, len] = ends;
    Some(Dfa {
        rows: order.iter().map(row).collect(),
        len,
        start: offsets[start],
        edge,
        matching,
        plain,
        idle: offsets[idle],
        busy,
    })
}
