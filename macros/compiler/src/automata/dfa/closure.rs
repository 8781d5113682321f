//! The epsilon closure of an NFA's threads, given the symbols on both sides of the offset.
//!
//! Those two symbols decide `^`, `$`, `\b` and every look-around of one character. A longer look-ahead becomes a *guard*:
//! the threads of its body travel with the thread that passed it, until they decide whether that lives. In `(?!ab)\w+`
//! the thread that has read "a" has the guard "not `b`".
//!
//! A longer look-behind is decided by the `History`, which has run its body from every offset so far.
//!
//! There is no DFA for `\G`, for a look-around inside another or with groups, or for a longer look-behind that can reach back past
//! the start of the attempt. Nor is there for a Unicode `\b` in bytes, whose answer next to invalid UTF-8 depends on more than one
//! symbol.

use super::alphabet::{self, Alphabet};
use super::{Goal, Registers, Request};
use crate::analysis::node::{Kind, Node};
use crate::automata::encode::accepted_sides;
use crate::automata::look_around::{LookAround, LookArounds};
use crate::automata::nfa::{Group, Nfa, State, Units};
use crate::charset::{ByteSet, CharSet, unicode};
use crate::collections::CollectVec;
use crate::syntax::ast::{Assertion, Direction, LineEnds};

/// The symbol on one side of an offset, or nothing at the edge of the text.
pub type Side = Option<u8>;

/// In place of an NFA state: the thread of `Goal::Exists` that starts an attempt at each offset.
pub const RESTART: usize = u16::MAX as usize;

/// An assertion, with the symbols that it tells from the others.
#[derive(Clone, Copy)]
enum Test {
    TextStart,
    TextEnd,
    LineStart(LineEnds, ByteSet),
    LineEnd(LineEnds, ByteSet),
    /// With the bits of `accepted_sides`.
    Word(usize, ByteSet),
    Ahead(ByteSet, bool),
    Behind(ByteSet, bool),
}

/// A look-ahead that is still undecided.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard {
    pub negated: bool,
    pub states: Vec<usize>,
}

/// The states that the bodies of look-behinds are in, in order.
pub type History = Vec<Past>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Past {
    pub state: usize,
    /// Whether it takes for granted some text before the attempt.
    pub is_guess: bool,
}

/// One way through the closure.
#[derive(Clone)]
pub struct Path {
    /// The index of the thread that it started from.
    pub thread: usize,
    pub state: usize,
    /// The slots that it has last written the offset to, and those that it has last unset.
    pub saved: Registers,
    pub cleared: Registers,
    /// As they stand after the next symbol, in order.
    pub guards: Vec<Guard>,
}

/// A path that can read, with the state that it comes to then.
pub struct Reader {
    pub symbols: ByteSet,
    pub path: Path,
}

#[derive(Default)]
pub struct Closure {
    /// In order of priority.
    pub readers: Vec<Reader>,
    pub matched: Option<Path>,
    /// What becomes of the history, and on which symbols.
    pub history: Vec<(ByteSet, Past)>,
    /// The bodies of look-behinds that end here.
    ended: Vec<Past>,
    /// Whether it depends on the next symbol.
    pub looks_ahead: bool,
    pub steps: usize,
}

pub struct Closures<'n> {
    pub nfa: &'n Nfa,
    pub request: Request,
    all: ByteSet,
    sets: Vec<ByteSet>,
    tests: Vec<Test>,
    /// The parts of the alphabet that give one closure as the next symbol, and as the one before.
    pub ahead: Vec<ByteSet>,
    pub behind: Vec<ByteSet>,
    /// For each state, whether its closure can depend on the symbol before.
    looks_behind: Vec<bool>,
    /// For each state, whether it can lead to a look-behind of several characters.
    needs_history: Vec<bool>,
    /// The first state of each branch of those.
    bodies: Vec<usize>,
    /// For each state, the last closure in which a path without guards has entered it.
    entered: Vec<usize>,
    closures: usize,
}

impl<'n> Closures<'n> {
    pub fn new(nfa: &'n Nfa, looks: &LookArounds, nodes: &[&Node], request: Request) -> Option<(Self, Alphabet)> {
        let has_guards = nfa.states.iter().any(|state| matches!(state, State::Enter { .. }));
        // How such a loop ends depends on which states were entered at its offset, which guards leave open.
        let is_nullable_loop =
            |node: &Node| matches!(&node.kind, Kind::Repeat { body, max: None, .. } if body.is_nullable());
        if has_guards && request.goal != Goal::Exists && nodes.iter().any(|node| node.any(&is_nullable_loop)) {
            return None;
        }
        if nodes
            .iter()
            .any(|node| node.any(&|node| matches!(&node.kind, Kind::Look(look) if look.direction == Direction::Rewind)))
        {
            return None;
        }
        let mut sets = nfa.sets.clone();
        for number in 0..looks.len() {
            sets.push(match looks.get(number) {
                LookAround::Assert(Assertion::TextStart | Assertion::TextEnd) => CharSet::EMPTY,
                LookAround::Assert(Assertion::LineStart(ends) | Assertion::LineEnd(ends)) => ends.set(),
                LookAround::Assert(Assertion::Word { unicode, .. }) if !(unicode && request.searches_bytes) => {
                    unicode::word(unicode)
                }
                LookAround::Ahead { set, .. } | LookAround::Behind { set, .. } => set.clone(),
                LookAround::Assert(_) | LookAround::Code(_) => return None,
            });
        }
        let alphabet = alphabet::build(&sets, nfa.reads_chars, request.searches_bytes)?;
        if request.units == Units::Bytes && alphabet.non_ascii.is_some() {
            return None;
        }
        let test = |(number, &symbols): (usize, &ByteSet)| match looks.get(number) {
            LookAround::Assert(Assertion::TextStart) => Test::TextStart,
            LookAround::Assert(Assertion::LineStart(ends)) => Test::LineStart(ends, symbols),
            LookAround::Assert(Assertion::LineEnd(ends)) => Test::LineEnd(ends, symbols),
            LookAround::Assert(Assertion::Word { kind, .. }) => Test::Word(accepted_sides(kind), symbols),
            LookAround::Ahead { negated, .. } => Test::Ahead(symbols, negated),
            LookAround::Behind { negated, .. } => Test::Behind(symbols, negated),
            LookAround::Assert(_) | LookAround::Code(_) => Test::TextEnd,
        };
        let tests: Vec<Test> = alphabet.sets[nfa.sets.len()..].iter().enumerate().map(test).collect_vec();
        let parts = |side: fn(Test) -> Option<ByteSet>, more: &[ByteSet]| {
            let is_crlf =
                |test: &Test| matches!(test, Test::LineStart(LineEnds::Crlf, _) | Test::LineEnd(LineEnds::Crlf, _));
            let pair = tests.iter().any(is_crlf).then(|| [ByteSet::one(b'\r'), ByteSet::one(b'\n')]);
            let own = tests.iter().filter_map(|&test| side(test));
            alphabet::partition(alphabet.all, own.chain(pair.into_iter().flatten()).chain(more.iter().copied()))
        };
        let ahead = parts(Test::ahead, if has_guards { &alphabet.sets } else { &[] });
        let behind = parts(Test::behind, &[]);
        let looks_behind = looks_behind(nfa, &tests);
        let is_back = |state: usize| matches!(nfa.states[state], State::Back { .. });
        let bodies =
            nfa.states.iter().filter_map(|state| if let State::Back { next, .. } = *state { Some(next) } else { None });
        let bodies = bodies.filter(|&next| !is_back(next)).collect_vec();
        let leads_to_one = |mut state: State, known: &[bool]| {
            matches!(state, State::Back { .. }) || state.exits().into_iter().flatten().any(|exit| known[*exit])
        };
        let needs_history = nfa.solve_backwards(leads_to_one, vec![false; nfa.states.len()]);
        let (all, sets, entered) = (alphabet.all, alphabet.sets.clone(), vec![0; nfa.states.len()]);
        Some((
            Closures {
                nfa,
                request,
                all,
                sets,
                tests,
                ahead,
                behind,
                looks_behind,
                needs_history,
                bodies,
                entered,
                closures: 0,
            },
            alphabet,
        ))
    }

    /// Whether the closure of a thread can depend on the symbol before it.
    pub fn depends_on_before(&self, path: &Path) -> bool {
        self.any_state(path, &self.looks_behind)
            || (self.needs_history(path) && self.tests.iter().any(|test| test.behind().is_some()))
    }

    pub fn needs_history(&self, path: &Path) -> bool {
        self.any_state(path, &self.needs_history)
    }

    fn any_state(&self, path: &Path, is_one: &[bool]) -> bool {
        is_one[if path.state == RESTART { self.nfa.start } else { path.state }]
            || path.guards.iter().any(|guard| guard.states.iter().any(|&state| is_one[state]))
    }

    /// The history after a text that is not known.
    pub fn guessed_history(&self) -> History {
        let (mut open, mut seen, mut history) = (self.bodies.clone(), Vec::new(), Vec::new());
        while let Some(index) = open.pop() {
            let mut state = self.nfa.states[index];
            if !seen.contains(&index) && !matches!(state, State::Leave { .. }) {
                seen.push(index);
                history.extend(if let State::Read { next, .. } = state {
                    Some(Past { state: next, is_guess: true })
                } else {
                    None
                });
                open.extend(state.exits().into_iter().flatten().map(|exit| *exit));
            }
        }
        history
    }

    /// Takes `history`, and a new run of each body, as far as they can go without reading.
    fn recall(&self, history: &History, before: Side, after: Side, closure: &mut Closure) -> Option<()> {
        let mut stack: Vec<Past> = self
            .bodies
            .iter()
            .map(|&state| Past { state, is_guess: false })
            .chain(history.iter().copied())
            .collect_vec();
        while let Some(past) = stack.pop() {
            closure.steps += 3;
            let at = |state| Past { state, ..past };
            match self.nfa.states[past.state] {
                _ if closure.steps > self.request.budget => return None,
                State::Leave { .. } => closure.ended.push(past),
                State::Split { preferred, other } => stack.extend([at(preferred), at(other)]),
                State::Read { set, next } => closure.history.push((self.sets[set], at(next))),
                State::Look { number, next } => {
                    stack.extend(self.tests[number].holds(before, after, closure).then(|| at(next)))
                }
                State::Save { next, .. } | State::Clear { next, .. } => stack.push(at(next)),
                _ => return None,
            }
        }
        Some(())
    }

    /// Whether the look-behind that `state` lies in has a branch that ends here. Nothing, if that is only a guess.
    fn has_ended(&self, mut state: usize, closure: &Closure) -> Option<bool> {
        while !matches!(self.nfa.states[state], State::Leave { .. }) {
            state = *{ self.nfa.states[state] }.exits().into_iter().flatten().min()?;
        }
        let ended = |is_guess| closure.ended.contains(&Past { state, is_guess });
        (ended(false) || !ended(true)).then(|| ended(false))
    }

    /// The closure of `seeds`, which are in order of priority. `rules` has the rule of each.
    pub fn of(
        &mut self,
        seeds: &[Path],
        rules: &[usize],
        history: &History,
        before: Side,
        after: Side,
    ) -> Option<Closure> {
        self.closures += 1;
        let (mut closure, mut stack, mut guarded) = (Closure::default(), Vec::new(), Vec::<(usize, Vec<Guard>)>::new());
        if !self.bodies.is_empty() && seeds.iter().any(|seed| self.needs_history(seed)) {
            self.recall(history, before, after, &mut closure)?;
        }
        let mut matched_rule = None;
        'seeds: for seed in seeds {
            if matched_rule == Some(rules[seed.thread]) {
                continue;
            }
            let mut path = Path { guards: Vec::new(), ..*seed };
            for guard in &seed.guards {
                if !self.pass(guard, &mut path, before, after, &mut closure)? {
                    continue 'seeds;
                }
            }
            if path.state == RESTART {
                closure.readers.push(Reader { symbols: self.all, path: path.clone() });
                path.state = self.nfa.start;
            }
            stack.push(path);
            while let Some(mut path) = stack.pop() {
                closure.steps += 2 + guarded.len() / 4;
                // An earlier path here, with no more guards, is preferred and matches wherever this one would.
                let is_beaten = |(state, guards): &(usize, Vec<Guard>)| {
                    *state == path.state && guards.iter().all(|guard| path.guards.contains(guard))
                };
                if self.entered[path.state] == self.closures
                    || (!path.guards.is_empty() && guarded.iter().any(is_beaten))
                {
                    continue;
                }
                if path.guards.is_empty() {
                    self.entered[path.state] = self.closures;
                } else if closure.steps > self.request.budget {
                    return None;
                } else {
                    guarded.push((path.state, path.guards.clone()));
                }
                path.state = match self.nfa.states[path.state] {
                    State::Split { preferred, other } => {
                        stack.push(Path { state: other, ..path.clone() });
                        preferred
                    }
                    State::Save { slot, next } => {
                        let bit = Registers::checked_shl(1, slot as u32).unwrap_or(0);
                        (path.saved, path.cleared) = (path.saved | bit, path.cleared & !bit);
                        next
                    }
                    State::Clear { slot, next } => {
                        let bit = Registers::checked_shl(1, slot as u32).unwrap_or(0);
                        (path.saved, path.cleared) = (path.saved & !bit, path.cleared | bit);
                        next
                    }
                    State::Look { number, next } if self.tests[number].holds(before, after, &mut closure) => next,
                    State::Look { .. } => continue,
                    State::Enter { group: group @ (Group::Look | Group::NegatedLook), body, after: next } => {
                        let guard = Guard { negated: matches!(group, Group::NegatedLook), states: vec![body] };
                        if !self.pass(&guard, &mut path, before, after, &mut closure)? {
                            continue;
                        }
                        next
                    }
                    State::Read { set, next } => {
                        closure.readers.push(Reader { symbols: self.sets[set], path: Path { state: next, ..path } });
                        continue;
                    }
                    // The match waits for its guards. An edge could not say later where it had ended.
                    State::Match if !path.guards.is_empty() && self.request.goal == Goal::Exists => {
                        closure.readers.push(Reader { symbols: self.all, path });
                        continue;
                    }
                    State::Match if path.guards.is_empty() => {
                        // The paths of lower priority are cut off. That is all that leftmost-first matching needs.
                        stack.clear();
                        matched_rule = Some(rules[path.thread]);
                        closure.matched.get_or_insert(path);
                        match self.request.goal {
                            Goal::Longest => continue,
                            Goal::Exists => closure.readers.clear(),
                            Goal::First | Goal::Apart => {}
                        }
                        break 'seeds;
                    }
                    _ => return None,
                };
                stack.push(path);
            }
        }
        Some(closure)
    }

    /// Takes `guard` over the next symbol, and says whether `path` lives. If that is still open, the path gets the guard.
    fn pass(&self, guard: &Guard, path: &mut Path, before: Side, after: Side, closure: &mut Closure) -> Option<bool> {
        let (mut stack, mut entered, mut states) = (guard.states.clone(), Vec::new(), Vec::new());
        while let Some(state) = stack.pop() {
            closure.steps += 2 + entered.len() / 8;
            if entered.contains(&state) {
                continue;
            }
            entered.push(state);
            match self.nfa.states[state] {
                State::Leave { .. } => return Some(!guard.negated),
                State::Split { preferred, other } => stack.extend([preferred, other]),
                State::Read { set, next } => {
                    closure.looks_ahead = true;
                    states.extend(after.filter(|&symbol| self.sets[set].has(symbol)).map(|_| next));
                }
                State::Back { .. } if self.has_ended(state, closure)? => return Some(!guard.negated),
                State::Back { .. } => {}
                State::Look { number, next } => {
                    stack.extend(self.tests[number].holds(before, after, closure).then_some(next))
                }
                State::Save { next, .. } | State::Clear { next, .. } => stack.push(next),
                _ => return None,
            }
        }
        if states.is_empty() {
            return Some(guard.negated);
        }
        states.sort_unstable();
        states.dedup();
        let guard = Guard { states, ..*guard };
        if let Err(index) = path.guards.binary_search(&guard) {
            path.guards.insert(index, guard);
        }
        Some(true)
    }
}

impl Test {
    /// The symbols that it tells from the others before its offset, if it looks there.
    fn behind(self) -> Option<ByteSet> {
        match self {
            Test::TextStart | Test::LineEnd(LineEnds::Crlf, _) => Some(ByteSet::EMPTY),
            Test::LineStart(_, symbols) | Test::Word(_, symbols) | Test::Behind(symbols, _) => Some(symbols),
            Test::TextEnd | Test::LineEnd(..) | Test::Ahead(..) => None,
        }
    }

    /// The same after its offset.
    fn ahead(self) -> Option<ByteSet> {
        match self {
            Test::TextEnd => Some(ByteSet::EMPTY),
            Test::LineEnd(_, symbols) | Test::Word(_, symbols) | Test::Ahead(symbols, _) => Some(symbols),
            Test::TextStart | Test::LineStart(..) | Test::Behind(..) => None,
        }
    }

    fn holds(self, before: Side, after: Side, closure: &mut Closure) -> bool {
        let is_in = |side: Side, symbols: ByteSet| side.is_some_and(|symbol| symbols.has(symbol));
        let may_split_pair = matches!(self, Test::LineStart(LineEnds::Crlf, _) | Test::LineEnd(LineEnds::Crlf, _))
            && before == Some(b'\r');
        closure.looks_ahead |= may_split_pair || self.ahead().is_some();
        match self {
            _ if may_split_pair && after == Some(b'\n') => false,
            Test::TextStart => before.is_none(),
            Test::TextEnd => after.is_none(),
            Test::LineStart(_, ends) => before.is_none() || is_in(before, ends),
            Test::LineEnd(_, ends) => after.is_none() || is_in(after, ends),
            Test::Word(sides, word) => {
                sides >> (3 * u8::from(is_in(before, word)) + u8::from(is_in(after, word))) & 1 != 0
            }
            Test::Ahead(symbols, negated) => is_in(after, symbols) != negated,
            Test::Behind(symbols, negated) => is_in(before, symbols) != negated,
        }
    }
}

fn looks_behind(nfa: &Nfa, tests: &[Test]) -> Vec<bool> {
    nfa.solve_backwards(
        |state, known: &[bool]| match state {
            State::Look { number, next } => tests[number].behind().is_some() || known[next],
            State::Split { preferred: one, other } | State::Enter { body: one, after: other, .. } => {
                known[one] || known[other]
            }
            State::Save { next, .. } | State::Clear { next, .. } => known[next],
            _ => false,
        },
        vec![false; nfa.states.len()],
    )
}
