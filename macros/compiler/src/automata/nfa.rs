//! Thompson's construction ("Regular Expression Search Algorithm", 1968), over character sets.
//!
//! Loops have the shapes that the `regex` crate gives them, because the shape decides what a loop that can match nothing
//! does. `x+` is `x` and then a split back to it. `x*` is that split entered first, unless `x` can be empty: then it is `(?:x+)?`.

use super::look_around::LookArounds;
use crate::analysis::node::{Count, Kind, Look, Node};
use crate::charset::CharSet;
use crate::collections::{CollectVec, Map};
use crate::error::Error;
use crate::limits;
use crate::syntax::ast::{Assertion, Back, Greed};

/// The bytes of slots that one list of threads may hold, beyond one slot each.
const WINDOW_BYTES: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub enum State {
    /// Reads a member of one of `Nfa::sets`.
    Read {
        set: usize,
        next: usize,
    },
    Match,
    Split {
        preferred: usize,
        other: usize,
    },
    Save {
        slot: usize,
        next: usize,
    },
    Clear {
        slot: usize,
        next: usize,
    },
    /// Tests one of the pattern's `LookArounds`.
    Look {
        number: usize,
        next: usize,
    },
    /// Takes over a slot that the look-around before has written.
    Adopt {
        slot: usize,
        next: usize,
    },
    /// This and the rest are for the purposes that enter look-arounds.
    Enter {
        group: Group,
        body: usize,
        after: usize,
    },
    Leave {
        next: usize,
    },
    Back {
        by: Back,
        next: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Group {
    Atomic,
    Look,
    LookWithGroups,
    NegatedLook,
}

#[derive(Debug, Default)]
pub struct Nfa {
    pub states: Vec<State>,
    pub start: usize,
    pub sets: Vec<CharSet>,
    /// Whether it steps over whole characters. Then no set has raw bytes.
    pub reads_chars: bool,
    /// So many states come first that read, and can lead into a loop.
    pub looping: usize,
    /// See `format::nfa::DEPENDS_ON_ORIGIN`.
    pub depends_on_origin: bool,
}

/// What an NFA is built for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// For the Pike VM.
    Search,
    /// The same, with no groups.
    Bounds,
    /// To become a DFA. It enters look-arounds of more than one character.
    Dfa(Units),
    /// For the memoised backtracker, which enters atomic groups and look-arounds.
    Memo,
    /// For the partial matcher of a stream, which enters look-arounds and has no groups.
    Stream,
}

/// What a DFA steps over.
#[derive(Clone, Copy, PartialEq)]
pub enum Units {
    /// Whole characters where the pattern allows, which keeps a large class to one state.
    Chars,
    /// Bytes, for a text that may end inside a character.
    Bytes,
}

/// The first and the last state of one rule.
#[derive(Clone, Copy)]
pub struct Ends {
    pub start: usize,
    pub end: usize,
}

/// How to build an NFA.
#[derive(Clone, Copy)]
pub struct Settings {
    pub purpose: Purpose,
    pub searches_bytes: bool,
    /// The most states.
    pub budget: usize,
}

/// The arrays for the Pike VM. `format::nfa` describes the fields.
#[derive(Debug, Default)]
pub struct Capacities {
    pub states: usize,
    pub threads: usize,
    pub splits: usize,
    pub saves: usize,
    pub window: usize,
    pub scratch: usize,
}

impl Capacities {
    /// With `small`, it makes more passes to take less memory.
    pub fn of(nfa: &Nfa, slots: usize, small: bool) -> Capacities {
        let mut capacities = Capacities { states: nfa.states.len(), window: 1, ..Capacities::default() };
        for state in &nfa.states {
            match state {
                State::Read { .. } | State::Match => capacities.threads += 1,
                State::Split { .. } => capacities.splits += 1,
                State::Save { .. } | State::Clear { .. } => capacities.saves += 1,
                State::Adopt { .. } => (capacities.saves, capacities.scratch) = (capacities.saves + 1, slots),
                _ => {}
            }
        }
        if capacities.saves > 0 {
            capacities.window = (WINDOW_BYTES / if small { 32 } else { 8 } / capacities.threads).clamp(1, slots);
        }
        capacities
    }

    /// How many `u16` the runtime lays them out in.
    pub fn shorts(&self) -> usize {
        2 * self.threads + self.closure()
    }

    /// How many of those are for the epsilon closure.
    pub fn closure(&self) -> usize {
        self.states.div_ceil(16) + 2 * self.splits
    }

    /// And how many `usize`.
    pub fn words(&self) -> usize {
        (2 * self.threads + 1) * self.window + 2 * self.saves + self.scratch
    }
}

/// Whether an automaton for `node` cannot step over whole characters: it also reads raw bytes, or
/// it searches bytes and might find an empty match inside a character.
fn needs_bytes(node: &Node, searches_bytes: bool) -> bool {
    let holds_inside_char = |node: &Node| {
        matches!(
            node.kind,
            Kind::Look(_)
                | Kind::Assert(Assertion::Word { unicode: false, .. } | Assertion::Origin)
                | Kind::Repeat { greed: Greed::Possessive, .. }
        )
    };
    node.any(&|node| match &node.kind {
        Kind::Set(set) => set.bytes != 0,
        Kind::Strings(strings) => strings.states.iter().flat_map(|state| &state.edges).any(|(set, _)| set.bytes != 0),
        _ => false,
    }) || (searches_bytes && node.is_nullable() && node.any(&holds_inside_char))
}

pub(super) struct Builder<'q> {
    nfa: Nfa,
    purpose: Purpose,
    /// Whether non-ASCII characters are read as their UTF-8 bytes.
    pub bytewise: bool,
    budget: usize,
    look_arounds: &'q mut LookArounds,
    set_numbers: Map<CharSet, usize>,
}

/// `node` has no backreference or condition on a group, and an atomic group only for `Purpose::Memo`.
pub fn build(node: &Node, settings: Settings, look_arounds: &mut LookArounds) -> Result<Nfa, Error> {
    let (mut nfa, _) = build_rules(&[node], settings, look_arounds)?;
    if settings.purpose == Purpose::Search && node.max.is_none() {
        nfa.put_looping_first();
    }
    Ok(nfa)
}

/// One NFA for several patterns, which each end in a `Match` of their own. `Nfa::start` is that of the first.
pub fn build_rules(
    nodes: &[&Node],
    settings: Settings,
    look_arounds: &mut LookArounds,
) -> Result<(Nfa, Vec<Ends>), Error> {
    let Settings { purpose, searches_bytes, budget } = settings;
    let bytewise = match purpose {
        // The memoised backtracker follows one path at a time, so each set reads as much as it needs.
        Purpose::Memo => false,
        Purpose::Dfa(Units::Bytes) => true,
        _ => nodes.iter().any(|node| needs_bytes(node, searches_bytes)),
    };
    let mut builder =
        Builder { nfa: Nfa::default(), purpose, bytewise, budget, look_arounds, set_numbers: Map::default() };
    let mut ends = Vec::new();
    for node in nodes {
        let end = builder.add(State::Match)?;
        ends.push(Ends { start: builder.node(node, end)?, end });
    }
    let mut nfa = Nfa { start: ends.first().map_or(0, |first| first.start), ..builder.nfa };
    // In a `str`, an empty match must not be found inside a character.
    let may_be_empty = !searches_bytes && nodes.iter().any(|node| node.is_nullable());
    nfa.reads_chars = may_be_empty || nfa.sets.iter().any(|set| !set.non_ascii.is_empty());
    Ok((nfa, ends))
}

impl Builder<'_> {
    fn add(&mut self, state: State) -> Result<usize, Error> {
        if self.nfa.states.len() >= self.budget {
            return Err(limits::NFA_STATES.error(None));
        }
        self.nfa.states.push(state);
        Ok(self.nfa.states.len() - 1)
    }

    /// The state that matches `node` and goes on to `next`.
    fn node(&mut self, node: &Node, next: usize) -> Result<usize, Error> {
        match &node.kind {
            Kind::Set(set) => self.set(set, next),

            Kind::Strings(strings) => self
                .strings(strings, (strings.root(), 0, u8::MAX), next, &mut Map::default())
                .map(|state| state.unwrap_or(next)),
            Kind::Assert(_) => self.look_around(node, next),
            Kind::Look(look)
                if matches!(self.purpose, Purpose::Memo | Purpose::Stream | Purpose::Dfa(_))
                    && look.single_set().is_none() =>
            {
                self.enter_look(look, node.writes, next)
            }
            Kind::Look(look) => {
                let next = self.adopt(look, next)?;
                self.look_around(node, next)
            }
            Kind::Keep => self.save(0, next),
            Kind::Clear(_) if !self.keeps_groups() => Ok(next),
            Kind::Clear(groups) => groups
                .iter()
                .flat_map(|group| [2 * group, 2 * group + 1])
                .try_fold(next, |next, slot| self.add(State::Clear { slot, next })),
            Kind::Capture { group, body } => {
                let close = self.save(2 * group + 1, next)?;
                let body = self.node(body, close)?;
                self.save(2 * group, body)
            }

            Kind::Concat(items) => items.iter().try_rfold(next, |next, item| self.node(item, next)),
            Kind::Alt { branches, .. } => {
                let starts = branches.iter().map(|branch| self.node(branch, next)).collect::<Result<Vec<_>, _>>()?;
                Ok(self.choice(&starts)?.unwrap_or(next))
            }
            Kind::Repeat { body, min, max, greed: Greed::Possessive } => {
                self.node(&possessive_as_look_ahead(body, *min, *max), next)
            }
            &Kind::Repeat { ref body, min, max, greed } => self.repeat(body, Count { min, max, greed }, next),
            Kind::Atomic(body) => {
                let leave = self.add(State::Leave { next })?;
                let body = self.node(body, leave)?;
                self.add(State::Enter { group: Group::Atomic, body, after: next })
            }
            Kind::Backref { .. } | Kind::IsSet { .. } | Kind::Call(_) => {
                unreachable!("a pattern that recurses or reads its groups gets no NFA")
            }
        }
    }

    fn keeps_groups(&self) -> bool {
        matches!(self.purpose, Purpose::Search | Purpose::Memo | Purpose::Dfa(_))
    }

    fn enter_look(&mut self, look: &Look, writes: bool, after: usize) -> Result<usize, Error> {
        let leave = self.add(State::Leave { next: after })?;
        let mut starts = Vec::new();
        for (back, body) in &look.branches {
            let body = self.node(body, leave)?;
            starts.push(back.iter().try_rfold(body, |next, &back| self.step_back(back, next))?);
        }
        let group = match (look.negated, writes) {
            (true, _) => Group::NegatedLook,
            (false, true) => Group::LookWithGroups,
            (false, false) => Group::Look,
        };
        let body = self.choice(&starts)?.unwrap_or(leave);
        self.add(State::Enter { group, body, after })
    }

    /// In steps that each fit an entry of the table.
    fn step_back(&mut self, back: Back, next: usize) -> Result<usize, Error> {
        let (count, step): (usize, fn(usize) -> Back) = match back {
            Back::Bytes(count) => (count, Back::Bytes),
            Back::Chars(count) => (count, Back::Chars),
        };
        (0..count)
            .step_by(0x7FFF)
            .try_fold(next, |next, done| self.add(State::Back { by: step((count - done).min(0x7FFF)), next }))
    }

    fn save(&mut self, slot: usize, next: usize) -> Result<usize, Error> {
        if self.keeps_groups() { self.add(State::Save { slot, next }) } else { Ok(next) }
    }

    fn look_around(&mut self, node: &Node, next: usize) -> Result<usize, Error> {
        let look = self.look_arounds.number(node);
        self.add(State::Look { number: look, next })
    }

    fn adopt(&mut self, look: &Look, next: usize) -> Result<usize, Error> {
        let branches = look.branches.iter().filter(|_| !look.negated && self.keeps_groups());
        let written: Vec<usize> =
            branches.flat_map(|(_, body)| body.groups()).flat_map(|group| [2 * group, 2 * group + 1]).collect_vec();
        written.into_iter().try_fold(next, |next, slot| self.add(State::Adopt { slot, next }))
    }

    /// The first of `starts` that leads to a match.
    pub(super) fn choice(&mut self, starts: &[usize]) -> Result<Option<usize>, Error> {
        let Some((&last, earlier)) = starts.split_last() else { return Ok(None) };
        earlier
            .iter()
            .try_rfold(last, |later, &start| self.add(State::Split { preferred: start, other: later }))
            .map(Some)
    }

    fn repeat(&mut self, body: &Node, Count { min, max, greed }: Count, next: usize) -> Result<usize, Error> {
        let greedy = greed == Greed::Greedy;
        let split = |again: usize| {
            if greedy {
                State::Split { preferred: again, other: next }
            } else {
                State::Split { preferred: next, other: again }
            }
        };
        let (mut start, mut copies) = (next, min);
        if let Some(max) = max {
            for _ in min..max {
                let again = self.node(body, start)?;
                start = self.add(split(again))?;
            }
        } else {
            let after_iteration = self.add(State::Match)?;
            let iteration = self.node(body, after_iteration)?;
            self.nfa.states[after_iteration] = split(iteration);
            copies = min.saturating_sub(1);
            start = match (min, body.is_nullable()) {
                (0, false) => after_iteration,
                (0, true) => self.add(split(iteration))?,
                _ => iteration,
            };
        }
        (0..copies).try_fold(start, |next, _| self.node(body, next))
    }

    pub(super) fn read(&mut self, set: &CharSet, next: usize) -> Result<usize, Error> {
        // A repeat reads one set many times, and hashing is slow in a macro.
        let is_last = |state: &&State| matches!(state, State::Read { set: last, .. } if self.nfa.sets[*last] == *set);
        if let Some(&State::Read { set: number, .. }) = self.nfa.states.iter().rev().take(2).find(is_last) {
            return self.add(State::Read { set: number, next });
        }
        let number = *self.set_numbers.or_insert(set.clone(), self.nfa.sets.len());
        if number == self.nfa.sets.len() {
            limits::NFA_SETS.check(number + 1, None)?;
            self.nfa.sets.push(set.clone());
        }
        self.add(State::Read { set: number, next })
    }
}

/// `x{min,max}+` for a set `x`: all `max`, or fewer with no `x` after them.
fn possessive_as_look_ahead(set: &Node, min: usize, max: Option<usize>) -> Node {
    let fewer = Node::repeat(set.clone(), min, max.map(|max| max - 1), Greed::Greedy);
    let stopped = Node::concat(vec![fewer, Node::look_ahead(set.clone(), true)]);
    Node::alt(
        max.map(|max| Node::repeat(set.clone(), max, Some(max), Greed::Greedy))
            .into_iter()
            .chain([stopped])
            .collect_vec(),
    )
}

impl State {
    /// The states that it leads to. The same one can come twice.
    pub fn exits(&mut self) -> [Option<&mut usize>; 2] {
        match self {
            State::Match => [None, None],
            State::Split { preferred: first, other: second } | State::Enter { body: first, after: second, .. } => {
                [Some(first), Some(second)]
            }
            State::Read { next, .. }
            | State::Save { next, .. }
            | State::Clear { next, .. }
            | State::Look { next, .. }
            | State::Adopt { next, .. }
            | State::Leave { next }
            | State::Back { next, .. } => [Some(next), None],
        }
    }
}

impl Nfa {
    /// Adds to each state's value what `step` makes of the values of those that it leads to, until none changes.
    pub fn solve_backwards<T: Copy + PartialEq + std::ops::BitOr<Output = T>>(
        &self,
        step: impl Fn(State, &[T]) -> T,
        mut values: Vec<T>,
    ) -> Vec<T> {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, &state) in self.states.iter().enumerate() {
                let value = values[index] | step(state, &values);
                has_changed |= std::mem::replace(&mut values[index], value) != value;
            }
        }
        values
    }

    /// How many states the memoised backtracker keeps outcomes for: those after a read that do not read.
    pub fn arrivals(&self) -> usize {
        let after_read = self
            .states
            .iter()
            .filter_map(|state| if let State::Read { next, .. } = state { Some(*next) } else { None });
        let arrivals = after_read.filter(|&next| !matches!(self.states[next], State::Read { .. } | State::Match));
        let mut arrivals: Vec<usize> = arrivals.collect_vec();
        crate::sort::by(&mut arrivals, Ord::cmp);
        arrivals.dedup();
        arrivals.len()
    }

    /// Renumbers the states, so that an iterator can keep a bit for each `looping` one.
    fn put_looping_first(&mut self) {
        // States are made after those that they lead to. Only the split that closes a loop is not.
        let mut leads_to_loop = vec![false; self.states.len()];
        let mut number = vec![0; self.states.len()];
        for (index, state) in self.states.iter_mut().enumerate() {
            for exit in state.exits().into_iter().flatten() {
                leads_to_loop[index] |= *exit >= index || leads_to_loop[*exit];
            }
            self.looping += usize::from(leads_to_loop[index] && matches!(state, State::Read { .. }));
        }
        let mut next = [self.looping, 0];
        for (index, state) in self.states.iter().enumerate() {
            let part = &mut next[usize::from(leads_to_loop[index] && matches!(state, State::Read { .. }))];
            number[index] = std::mem::replace(part, *part + 1);
        }
        for (index, mut state) in self.states.clone().into_iter().enumerate() {
            state.exits().into_iter().flatten().for_each(|exit| *exit = number[*exit]);
            self.states[number[index]] = state;
        }
        self.start = number[self.start];
    }
}
