//! The subset construction, with registers.
//!
//! A state of the DFA is the list of threads that a Pike VM would hold just after reading. Where that has an offset in a
//! slot, the state has the register that holds the offset. Threads that got a slot's value in the same way share a register.
//!
//! Invariant: the different values of a slot are numbered in the order of the threads, after that of the last match, and the
//! number alone picks the register. Value zero is the slot itself. So equal lists are equal states with no search for a
//! renaming, the slots hold the result whenever the DFA stops, and a pattern with no ambiguity needs no other register.
//!
//! `(.*):(.*)` after "a:b" has a thread in each `.*`. The first has not written slots 3 and 4, so each has one value. A second `:`
//! makes a newer thread in the second `.*`, which is preferred and takes over both slots.

use super::alphabet::{self, Alphabet};
use super::closure::{Closure, Closures, History, Path, RESTART, Reader, Side};
use super::{Budget, Dfa, Edge, Goal, Move, Registers, Rule, Source, Starts, State};
use crate::automata::nfa;
use crate::collections::{CollectVec, Map};
use crate::sort;

/// What the least state costs of the budget, with all later passes over it.
pub const STATE_STEPS: usize = 200;
const EDGE_STEPS: usize = 40;

/// A state before its edges are known.
#[derive(Clone, Default)]
struct Kernel {
    /// Each is the start of a path, with its own index as `thread`.
    threads: Vec<Path>,
    /// For each thread and each slot that it may still report, the register.
    registers: Vec<Vec<u8>>,
    rules: Vec<usize>,
    /// The slots that hold the last match.
    result: Registers,
    before: Side,
    history: History,
}

struct Builder<'b, 'n> {
    closures: Closures<'n>,
    budget: &'b mut Budget,
    slots: usize,
    /// For each NFA state, the slots that a thread there can report without writing them again.
    live: Vec<Registers>,
    /// The slot and the number of the value that each register after the slots holds.
    spares: Vec<(usize, usize)>,
    kernels: Vec<Kernel>,
    numbers: Map<Vec<u8>, usize>,
}

/// `starts` has the NFA's states for each rule.
pub fn determinize(
    closures: Closures,
    alphabet: Alphabet,
    rules: &[Rule],
    starts: &[nfa::Ends],
    budget: &mut Budget,
) -> Option<Dfa> {
    let (slots, request) = (rules.iter().map(|rule| rule.slots).max().unwrap_or(0), closures.request);
    if slots >= Registers::BITS as usize {
        return None;
    }
    let live = live_slots(closures.nfa, rules, starts);
    let mut builder =
        Builder { closures, budget, slots, live, spares: Vec::new(), kernels: Vec::new(), numbers: Map::default() };
    let all: Vec<usize> = (0..rules.len()).collect_vec();
    let mut entries = Vec::new();
    for members in all.chunks(if request.goal == Goal::Apart { 1 } else { all.len().max(1) }) {
        let mut kernel = Kernel::default();
        for (thread, &rule) in members.iter().enumerate() {
            let state = if request.goal == Goal::Exists { RESTART } else { starts[rule].start };
            kernel.threads.push(Path { thread, state, saved: 0, cleared: 0, guards: Vec::new() });
            kernel.registers.push((0..slots as u8).collect_vec());
            kernel.rules.push(if request.goal == Goal::Apart { 0 } else { rule });
        }
        let contexts = if request.starts == Starts::Anywhere { builder.closures.behind.clone() } else { Vec::new() };
        let guessed = builder.closures.guessed_history();
        let mut edge = |before: Side| {
            let history = if before.is_some() { guessed.clone() } else { History::new() };
            Edge { target: Some(builder.number(Kernel { before, history, ..kernel.clone() })), ..Edge::default() }
        };
        let edges = contexts.into_iter().map(|symbols| (symbols, edge(Some(symbols.first())))).collect_vec();
        entries.push(State { edges, at_end: edge(None), is_final: false });
    }
    entries.resize(entries.len().max(1), State::default());
    let mut states = Vec::new();
    while let Some(kernel) = builder.kernels.get_mut(states.len()).map(std::mem::take) {
        states.push(builder.state(&kernel, &alphabet)?);
        // States that wait count at once, so that a construction which blows up stops early.
        builder.budget.0.checked_sub((builder.kernels.len() - states.len()) * STATE_STEPS)?;
    }
    Some(Dfa { alphabet, entries, states, slots, registers: slots + builder.spares.len() })
}

fn live_slots(nfa: &nfa::Nfa, rules: &[Rule], ends: &[nfa::Ends]) -> Vec<Registers> {
    let has_keep = nfa.states.iter().any(|state| matches!(state, nfa::State::Save { slot: 0, .. }));
    let mut live = vec![0; nfa.states.len()];
    for (rule, ends) in rules.iter().zip(ends) {
        live[ends.end] = ((1 << rule.slots) - 1) & if has_keep { !0b10 } else { !0b11 };
    }
    let step = |state, live: &[Registers]| match state {
        nfa::State::Save { slot, next } | nfa::State::Clear { slot, next } => {
            live[next] & !Registers::checked_shl(1, slot as u32).unwrap_or(0)
        }
        nfa::State::Split { preferred, other } => live[preferred] | live[other],
        nfa::State::Read { next, .. } | nfa::State::Look { next, .. } | nfa::State::Enter { after: next, .. } => {
            live[next]
        }
        _ => 0,
    };
    nfa.solve_backwards(step, live)
}

/// The members of a set of registers, in order.
fn members(mut set: Registers) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

impl Builder<'_, '_> {
    fn live(&self, state: usize) -> Registers {
        if state == RESTART { 0 } else { self.live[state] }
    }

    fn number(&mut self, mut kernel: Kernel) -> usize {
        if !kernel.threads.iter().any(|thread| self.closures.depends_on_before(thread)) {
            kernel.before = None;
        }
        kernel.history.retain(|_| kernel.threads.iter().any(|thread| self.closures.needs_history(thread)));
        sort::by(&mut kernel.history, Ord::cmp);
        kernel.history.dedup();
        // Bytes compare far faster than anything else in an unoptimised macro.
        let mut key = vec![kernel.before.is_some().into(), kernel.before.unwrap_or(0)];
        key.extend_from_slice(&kernel.result.to_le_bytes());
        key.extend_from_slice(&kernel.history.len().to_le_bytes());
        kernel
            .history
            .iter()
            .for_each(|past| key.extend_from_slice(&(2 * past.state + usize::from(past.is_guess)).to_le_bytes()));
        for (thread, registers) in kernel.threads.iter().zip(&kernel.registers) {
            let mut push = |number: usize| key.extend_from_slice(&(number as u32).to_le_bytes());
            push(thread.state | thread.guards.len() << 16);
            for guard in &thread.guards {
                push(2 * guard.states.len() + usize::from(guard.negated));
                guard.states.iter().for_each(|&state| push(state));
            }
            key.extend(members(self.live(thread.state)).map(|slot| registers[slot]));
        }
        *self.numbers.or_insert_with(key, |_| {
            self.kernels.push(kernel);
            self.kernels.len() - 1
        })
    }

    fn closure(&mut self, kernel: &Kernel, after: Side) -> Option<Closure> {
        let closure = self.closures.of(&kernel.threads, &kernel.rules, &kernel.history, kernel.before, after)?;
        self.budget.spend(closure.steps).map(|()| closure)
    }

    fn state(&mut self, kernel: &Kernel, alphabet: &Alphabet) -> Option<State> {
        self.budget.spend(STATE_STEPS)?;
        let at_end = self.closure(kernel, None)?;
        let is_final = !at_end.looks_ahead && at_end.readers.is_empty() && at_end.matched.is_some();
        let mut state = State {
            edges: Vec::new(),
            at_end: self.edge(kernel, at_end.matched.as_ref(), &[], Kernel::default())?,
            is_final,
        };
        for ahead in if at_end.looks_ahead { self.closures.ahead.clone() } else { vec![alphabet.all] } {
            let own = if at_end.looks_ahead { Some(self.closure(kernel, Some(ahead.first()))?) } else { None };
            let Closure { readers, matched, history, .. } = own.as_ref().unwrap_or(&at_end);
            for part in alphabet::partition(
                ahead,
                readers.iter().map(|reader| reader.symbols).chain(history.iter().map(|own| own.0)),
            ) {
                self.budget.spend(2 * readers.len())?;
                let (symbol, mut paths) = (part.first(), Vec::<&Path>::new());
                for Reader { path, .. } in readers.iter().filter(|reader| reader.symbols.has(symbol)) {
                    self.budget.spend(paths.len() / 2)?;
                    let is_beaten = |earlier: &&Path| earlier.state == path.state && earlier.guards.is_empty();
                    paths.extend((!paths.iter().any(is_beaten)).then_some(path));
                }
                if self.closures.request.goal == Goal::Exists {
                    sort::by(&mut paths, |a, b| (a.state, &a.guards).cmp(&(b.state, &b.guards)));
                }
                let depends = paths.iter().any(|path| self.closures.depends_on_before(path));
                for behind in if depends { self.closures.behind.clone() } else { vec![alphabet.all] } {
                    if !(part & behind).is_empty() {
                        let history = history.iter().filter(|own| own.0.has(symbol)).map(|own| own.1).collect_vec();
                        let to = Kernel { before: Some(behind.first()), history, ..Kernel::default() };
                        state.edges.push((part & behind, self.edge(kernel, matched.as_ref(), &paths, to)?));
                    }
                }
            }
        }
        Some(state)
    }

    /// The edge on which `matched` is accepted and `paths` go on. `to` has what its target knows of the text so far.
    fn edge(&mut self, from: &Kernel, matched: Option<&Path>, paths: &[&Path], mut to: Kernel) -> Option<Edge> {
        self.budget.spend(EDGE_STEPS + paths.len() * (8 + self.slots))?;
        let source = |path: &Path, slot: usize| match () {
            _ if path.saved >> slot & 1 != 0 => Source::Offset,
            _ if path.cleared >> slot & 1 != 0 => Source::Unset,
            _ => Source::Register(from.registers[path.thread][slot].into()),
        };
        let result = matched.map_or(from.result, |path| self.live(path.state));
        to.result = result;
        let mut wanted = result;
        for (thread, path) in paths.iter().enumerate() {
            to.threads.push(Path { thread, saved: 0, cleared: 0, ..(*path).clone() });
            to.registers.push(vec![0; self.slots]);
            to.rules.push(from.rules[path.thread]);
            wanted |= self.live(path.state);
        }
        let (mut moves, mut values) = (Vec::new(), Vec::new());
        for slot in members(wanted) {
            values.clear();
            values.extend(
                (result >> slot & 1 != 0).then(|| matched.map_or(Source::Register(slot), |path| source(path, slot))),
            );
            for (path, registers) in paths.iter().zip(&mut to.registers) {
                if self.live(path.state) >> slot & 1 != 0 {
                    let value = source(path, slot);
                    let number = values.iter().position(|&known| known == value).unwrap_or(values.len());
                    values.extend((number == values.len()).then_some(value));
                    registers[slot] = self.register(slot, number)? as u8;
                }
            }
            for (number, &from) in values.iter().enumerate() {
                let to = self.register(slot, number)?;
                moves.extend((from != Source::Register(to)).then_some(Move { to, from }));
            }
        }
        let target = (!paths.is_empty()).then(|| self.number(to));
        Some(Edge { moves, accept: matched.map(|path| from.rules[path.thread]), target, result })
    }

    /// The register for the value of `slot` that has this number.
    fn register(&mut self, slot: usize, number: usize) -> Option<usize> {
        if number == 0 {
            return Some(slot);
        }
        let spare = self.spares.iter().position(|&known| known == (slot, number)).unwrap_or(self.spares.len());
        self.spares.extend((spare == self.spares.len()).then_some((slot, number)));
        // The table may need one more, to break a cycle of moves.
        Some(self.slots + spare).filter(|&register| register + 1 < Registers::BITS as usize)
    }
}
