//! The subset construction.
//!
//! A state is an ordered list of NFA states, as the Pike VM would hold it. For the preferred match, the list is cut off
//! after the first `Match`. For `a|ab`, the state after "a" is [match]: the thread that reads `b` has lower priority.
//!
//! Where the way on depends on an assertion, the DFA gets a state that tests it, with an exit for each result. `\A` and
//! `\z` are mostly known without a test, so they cost nothing for each character.

use std::collections::BTreeMap;

use super::alphabet::Alphabet;
use super::look_around::{LookAround, LookArounds};
use super::nfa::{Nfa, State};
use crate::format::dfa::LOOK_LEN;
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
    LookAround { number: usize, exits: [usize; 2] },
    /// The state for each column.
    Exits(Vec<usize>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// The preferred match that starts first.
    Search,
    /// The preferred match that starts at the first offset.
    Anchored,
    /// Every match from the first offset, on a reverse NFA.
    Backwards,
}

/// Where in the text a set of threads stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    /// Nothing has been read.
    First,
    /// Something has.
    Later,
    /// There is no more to read.
    Edge,
}

/// A thread, of the lowest priority, that starts a new attempt at each offset.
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
    look_arounds: &'n LookArounds,
    mode: Mode,
    rows: Vec<Draft>,
    by_threads: BTreeMap<Vec<usize>, usize>,
    by_seeds: BTreeMap<(Position, Vec<usize>), usize>,
    seen: Vec<usize>,
    visit: usize,
    budget: usize,
}

/// Gives up after `budget` small steps, or when offsets outgrow 16 bits.
pub fn build(nfa: &Nfa, alphabet: &Alphabet, look_arounds: &LookArounds, mode: Mode, budget: usize) -> Option<Dfa> {
    let dead = Draft { threads: Vec::new(), row: Row::Exits(vec![DEAD]) };
    let mut builder = Builder {
        nfa,
        look_arounds,
        mode,
        rows: vec![dead],
        by_threads: BTreeMap::from([(Vec::new(), DEAD)]),
        by_seeds: BTreeMap::new(),
        seen: vec![0; nfa.states.len()],
        visit: 0,
        budget,
    };
    let seeds = vec![if mode == Mode::Search { RESTART } else { nfa.start }];
    let start = builder.state(seeds.clone(), Position::First)?;
    let idle = if mode == Mode::Search { builder.state(seeds, Position::Later)? } else { DEAD };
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
                Some(&State::Read { set, next }) => classes_of[set].iter().for_each(|&class| seeds[class].push(next)),
                Some(&State::Look { next, .. }) => seeds[edge].push(next),
                _ => {}
            }
        }
        let mut columns = Vec::new();
        for (column, seeds) in seeds.into_iter().enumerate() {
            self.spend(4 + seeds.len())?;
            columns.push(if seeds.is_empty() {
                DEAD
            } else {
                self.state(seeds, if column == edge { Position::Edge } else { Position::Later })?
            });
        }
        self.rows[index].row = Row::Exits(columns);
        Some(())
    }

    fn state(&mut self, seeds: Vec<usize>, position: Position) -> Option<usize> {
        let key = (position, seeds);
        if let Some(&state) = self.by_seeds.get(&key) {
            return Some(state);
        }
        let state = self.decide(&key.1, position, &mut Vec::new())?;
        self.by_seeds.insert(key, state);
        Some(state)
    }

    /// The state for `seeds`, given the `results` so far.
    fn decide(&mut self, seeds: &[usize], position: Position, results: &mut Vec<(usize, bool)>) -> Option<usize> {
        let mut steps = 8;
        let closure = self.closure(seeds, position, results, &mut steps);
        self.spend(steps)?;
        let row = match closure {
            Ok(threads) => match self.by_threads.get(&threads) {
                Some(&state) => return Some(state),
                None => {
                    self.by_threads.insert(threads.clone(), self.rows.len());
                    Draft { threads, row: Row::Exits(Vec::new()) }
                }
            },
            Err(_) if results.len() >= 32 => return None,
            Err(look) => {
                let mut exits = [DEAD; 2];
                for (exit, result) in exits.iter_mut().zip([true, false]) {
                    results.push((look, result));
                    *exit = self.decide(seeds, position, results)?;
                    results.pop();
                }
                if exits[0] == exits[1] {
                    return Some(exits[0]);
                }
                Draft { threads: Vec::new(), row: Row::LookAround { number: look, exits } }
            }
        };
        self.rows.push(row);
        Some(self.rows.len() - 1)
    }

    /// The threads that `seeds` lead to without reading, or the first look-around assertion that must be tested.
    fn closure(
        &mut self,
        seeds: &[usize],
        position: Position,
        results: &[(usize, bool)],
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
                State::Split { preferred: first, other: second } => stack.extend_from_slice(&[second, first]),
                State::Save { next, .. } | State::Clear { next, .. } | State::Adopt { next, .. } => stack.push(next),
                State::Read { .. } if position == Position::Edge => {}
                State::Read { .. } => threads.push(state),
                State::Enter { .. } | State::Leave { .. } | State::Back { .. } => {
                    unreachable!("only the memoised backtracker has these")
                }
                State::Match => {
                    threads.push(MATCH);
                    if !backwards {
                        return Ok(threads);
                    }
                }
                State::Look { number: look, next } => match self.look_arounds.get(look) {
                    LookAround::Assert(assertion) if assertion == behind && position == Position::Later => {}
                    LookAround::Assert(assertion) if assertion == ahead && position == Position::Edge => {
                        stack.push(next)
                    }
                    LookAround::Assert(assertion) if assertion == ahead => threads.push(state),
                    _ => {
                        if results.iter().find(|result| result.0 == look).ok_or(look)?.1 {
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
        Draft { row: Row::LookAround { .. }, .. } => 1,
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
        let len = if let Row::Exits(exits) = &drafts[index].row { exits.len() } else { LOOK_LEN };
        ends[kind..].fill(offsets[index] + len);
    }
    u16::try_from(ends[4]).ok()?;
    let row = |&(_, index): &(usize, usize)| match &drafts[index].row {
        Row::LookAround { number, exits } => {
            Row::LookAround { number: *number, exits: exits.map(|exit| offsets[exit]) }
        }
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
