//! Thompson's construction over sets. Loops have the shapes that the `regex` crate gives them,
//! because the shape decides what a loop that can match nothing does.

use std::collections::HashMap;

use regex_syntax::utf8::Utf8Sequences;

use super::{Questions, push_number};
use crate::analysis::StringSet;
use crate::analysis::node::{Kind, Look, Node};
use crate::error::Error;
use crate::limits;
use crate::set::{ByteSet, Set};
use crate::syntax::ast::{Assertion, Greed};

/// Each but the last ends with the state that comes next.
#[derive(Clone, Copy, Debug)]
pub enum State {
    /// Reads a member of a set.
    Read(usize, usize),
    /// The first is preferred.
    Split(usize, usize),
    Save(usize, usize),
    /// Asks a question.
    Look(usize, usize),
    /// Takes over a slot that the look-around before has written.
    Adopt(usize, usize),
    Match,
}

#[derive(Debug)]
pub struct Nfa {
    pub states: Vec<State>,
    pub start: usize,
    /// Either none has raw bytes or none has wide characters.
    pub sets: Vec<Set>,
}

/// How to build an NFA.
#[derive(Clone, Copy)]
pub struct Settings {
    /// To read the text backwards. Such an NFA has no priorities and no groups.
    pub reverse: bool,
    /// To spell wide characters as bytes.
    pub bytewise: bool,
    /// The most states.
    pub budget: usize,
}

/// Whether an automaton for `node` cannot step over whole characters: it also reads raw bytes, or
/// it searches bytes and might find an empty match inside a character.
pub fn needs_bytes(node: &Node, searches_bytes: bool) -> bool {
    let holds_inside_char = |node: &Node| {
        matches!(
            node.kind,
            Kind::Look(_)
                | Kind::Assert(Assertion::Word { unicode: false, .. })
                | Kind::Repeat { greed: Greed::Possessive, .. }
        )
    };
    node.any(&|node| match &node.kind {
        Kind::Set(set) => set.bytes != 0,
        Kind::Strings(strings) => strings.states.iter().flat_map(|state| &state.edges).any(|(set, _)| set.bytes != 0),
        _ => false,
    }) || (searches_bytes && node.is_nullable() && node.any(&holds_inside_char))
}

struct Builder<'q> {
    nfa: Nfa,
    settings: Settings,
    questions: &'q mut Questions,
    set_numbers: HashMap<Set, usize>,
}

/// `node` must be regular: no backreference, condition on a group or atomic group.
pub fn build(node: &Node, settings: Settings, questions: &mut Questions) -> Result<Nfa, Error> {
    let nfa = Nfa { states: vec![State::Match], start: 0, sets: Vec::new() };
    let mut builder = Builder { nfa, settings, questions, set_numbers: HashMap::new() };
    builder.nfa.start = builder.node(node, 0)?;
    Ok(builder.nfa)
}

impl Builder<'_> {
    fn add(&mut self, state: State) -> Result<usize, Error> {
        if self.nfa.states.len() >= self.settings.budget {
            return Err(limits::NFA_STATES.error(None));
        }
        self.nfa.states.push(state);
        Ok(self.nfa.states.len() - 1)
    }

    /// The state that matches `node` and goes on to `next`.
    fn node(&mut self, node: &Node, next: usize) -> Result<usize, Error> {
        match &node.kind {
            Kind::Set(set) => self.set(set, next),
            Kind::Strings(strings) if self.settings.reverse => self.strings_backwards(strings, next),
            Kind::Strings(strings) => self
                .strings(strings, (strings.root(), 0, u8::MAX), next, &mut HashMap::new())
                .map(|state| state.unwrap_or(next)),
            Kind::Assert(_) => self.ask(node, next),
            Kind::Look(look) => {
                let next = self.adopt(look, next)?;
                self.ask(node, next)
            }
            Kind::Keep => self.save(0, next),
            Kind::Capture { group, body } => {
                let close = self.save(2 * group + 1, next)?;
                let body = self.node(body, close)?;
                self.save(2 * group, body)
            }
            Kind::Concat(items) if self.settings.reverse => {
                items.iter().try_fold(next, |next, item| self.node(item, next))
            }
            Kind::Concat(items) => items.iter().try_rfold(next, |next, item| self.node(item, next)),
            Kind::Alt { branches, .. } => {
                let starts = branches.iter().map(|branch| self.node(branch, next)).collect::<Result<Vec<_>, _>>()?;
                Ok(self.choice(&starts)?.unwrap_or(next))
            }
            Kind::Repeat { body, min, max, greed: Greed::Possessive } => {
                self.node(&spell_possessive(body, *min, *max), next)
            }
            Kind::Repeat { body, min, max, greed } => self.repeat(body, *min, *max, *greed == Greed::Greedy, next),
            Kind::Atomic(_) | Kind::Backref { .. } | Kind::IsSet { .. } => {
                unreachable!("only regular patterns get an NFA")
            }
        }
    }

    fn save(&mut self, slot: usize, next: usize) -> Result<usize, Error> {
        if self.settings.reverse { Ok(next) } else { self.add(State::Save(slot, next)) }
    }

    fn ask(&mut self, node: &Node, next: usize) -> Result<usize, Error> {
        let question = self.questions.number(node);
        self.add(State::Look(question, next))
    }

    fn adopt(&mut self, look: &Look, next: usize) -> Result<usize, Error> {
        fn slots(node: &Node, out: &mut Vec<usize>) {
            if let Kind::Capture { group, .. } = node.kind {
                out.extend([2 * group, 2 * group + 1]);
            }
            node.for_each_child(&mut |child| {
                if child.writes {
                    slots(child, out)
                }
            });
        }
        let mut written = Vec::new();
        if !look.negated && !self.settings.reverse {
            look.branches.iter().for_each(|(_, body)| slots(body, &mut written));
        }
        written.into_iter().try_fold(next, |next, slot| self.add(State::Adopt(slot, next)))
    }

    /// The first of `starts` that leads to a match.
    fn choice(&mut self, starts: &[usize]) -> Result<Option<usize>, Error> {
        let Some((&last, earlier)) = starts.split_last() else { return Ok(None) };
        earlier.iter().try_rfold(last, |later, &start| self.add(State::Split(start, later))).map(Some)
    }

    fn repeat(
        &mut self,
        body: &Node,
        min: usize,
        max: Option<usize>,
        greedy: bool,
        next: usize,
    ) -> Result<usize, Error> {
        let split = |again: usize| if greedy { State::Split(again, next) } else { State::Split(next, again) };
        let (mut start, mut copies) = (next, min);
        if let Some(max) = max {
            for _ in min..max {
                let again = self.node(body, start)?;
                start = self.add(split(again))?;
            }
        } else {
            let after_turn = self.add(State::Match)?;
            let turn = self.node(body, after_turn)?;
            self.nfa.states[after_turn] = split(turn);
            copies = min.saturating_sub(1);
            start = match (min, body.is_nullable()) {
                (0, false) => after_turn,
                (0, true) => self.add(split(turn))?,
                _ => turn,
            };
        }
        (0..copies).try_fold(start, |next, _| self.node(body, next))
    }

    fn read(&mut self, set: &Set, next: usize) -> Result<usize, Error> {
        let number = *self.set_numbers.entry(set.clone()).or_insert(self.nfa.sets.len());
        if number == self.nfa.sets.len() {
            limits::NFA_SETS.check(number + 1, None)?;
            self.nfa.sets.push(set.clone());
        }
        self.add(State::Read(number, next))
    }

    fn set(&mut self, set: &Set, next: usize) -> Result<usize, Error> {
        if !self.settings.bytewise || set.wide.is_empty() {
            return self.read(set, next);
        }
        let mut sequences = vec![vec![set.single_bytes()]];
        for (low, high) in set.wide.ranges() {
            let [low, high] = [low, high].map(|char| char::from_u32(char).unwrap_or_default());
            for sequence in Utf8Sequences::new(low, high) {
                let mut bytes: Vec<ByteSet> =
                    sequence.as_slice().iter().map(|range| ByteSet::range(range.start, range.end)).collect();
                if self.settings.reverse {
                    bytes.reverse();
                }
                sequences.push(bytes);
            }
        }
        self.sequences(sequences.iter().map(Vec::as_slice).collect(), next, &mut HashMap::new())
    }

    /// A trie of byte `sequences`, in which equal endings are shared through `known`.
    fn sequences(
        &mut self,
        mut sequences: Vec<&[ByteSet]>,
        next: usize,
        known: &mut HashMap<(ByteSet, usize), usize>,
    ) -> Result<usize, Error> {
        sequences.sort_by_key(|bytes| (bytes.len(), bytes[0].low, bytes[0].high));
        let mut edges: Vec<(ByteSet, usize)> = Vec::new();
        for family in sequences.chunk_by(|a, b| (a.len(), a[0]) == (b.len(), b[0])) {
            let target = if family[0].len() == 1 {
                next
            } else {
                self.sequences(family.iter().map(|bytes| &bytes[1..]).collect(), next, known)?
            };
            match edges.iter_mut().find(|edge| edge.1 == target) {
                Some(edge) => edge.0 |= family[0][0],
                None => edges.push((family[0][0], target)),
            }
        }
        let mut starts = Vec::new();
        for edge in edges {
            let start = known.get(&edge).copied().map_or_else(|| self.read(&Set::raw(edge.0), edge.1), Ok)?;
            known.insert(edge, start);
            starts.push(start);
        }
        Ok(self.choice(&starts)?.unwrap_or(next))
    }

    /// The strings under one state whose ranks are in `low + 1..=high`, in order of rank.
    fn strings(
        &mut self,
        strings: &StringSet,
        key: (usize, u8, u8),
        next: usize,
        known: &mut HashMap<(usize, u8, u8), Option<usize>>,
    ) -> Result<Option<usize>, Error> {
        if let Some(&start) = known.get(&key) {
            return Ok(start);
        }
        let (index, low, high) = key;
        let state = &strings.states[index];
        let parts = match state.rank {
            rank if rank <= low || rank > high => vec![Some((low, high))],
            _ if strings.longest_first => vec![Some((low, high)), None],
            rank => vec![Some((low, rank - 1)), None, Some((rank, high))],
        };
        let mut starts = Vec::new();
        for part in parts {
            let Some((low, high)) = part else {
                starts.push(next);
                continue;
            };
            for (set, target) in state.edges.iter().filter(|_| low < high) {
                if let Some(after) = self.strings(strings, (*target, low, high), next, known)? {
                    starts.push(self.set(set, after)?);
                }
            }
        }
        let start = self.choice(&starts)?;
        known.insert(key, start);
        Ok(start)
    }

    fn strings_backwards(&mut self, strings: &StringSet, next: usize) -> Result<usize, Error> {
        let mut ways_back = vec![Vec::new(); strings.states.len()];
        let mut ends = Vec::new();
        for (index, state) in strings.states.iter().enumerate().rev() {
            let back = self.choice(&ways_back[index])?.unwrap_or(next);
            ends.extend((state.rank != 0).then_some(back));
            for (set, target) in &state.edges {
                ways_back[*target].push(self.set(set, back)?);
            }
        }
        Ok(self.choice(&ends)?.unwrap_or(next))
    }
}

/// `x{min,max}+` for a set `x`: all `max`, or fewer with no `x` after them.
fn spell_possessive(set: &Node, min: usize, max: Option<usize>) -> Node {
    let fewer = Node::repeat(set.clone(), min, max.map(|max| max - 1), Greed::Greedy);
    let stopped = Node::concat(vec![fewer, Node::look_ahead(set.clone(), true)]);
    Node::alt(
        max.map(|max| Node::repeat(set.clone(), max, Some(max), Greed::Greedy)).into_iter().chain([stopped]).collect(),
    )
}

impl Nfa {
    /// The states as the runtime's `engine::nfa` reads them.
    pub fn table(&self) -> Vec<u8> {
        let mut table = Vec::new();
        for state in &self.states {
            let row = match *state {
                State::Read(set, next) => [0, set, next],
                State::Split(first, second) => [1, second, first],
                State::Save(slot, next) => [2, slot, next],
                State::Look(question, next) => [3, question, next],
                State::Adopt(slot, next) => [4, slot, next],
                State::Match => [5, 0, 0],
            };
            row.into_iter().for_each(|entry| push_number(&mut table, entry, 2));
        }
        table
    }

    pub fn count(&self, test: fn(&State) -> bool) -> usize {
        self.states.iter().filter(|state| test(state)).count()
    }
}
