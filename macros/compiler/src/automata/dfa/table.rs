//! A DFA as the table of `format::dfa`.
//!
//! A string of instructions, with a byte for each literal and lists of ranges, was rejected. Its tables are smaller, but its
//! interpreter is larger and has to search a list for each byte of text.

use super::{Dfa, Edge, Move, Source, State};
use crate::charset::ByteSet;
use crate::collections::{CollectVec, Map, Set};
use crate::format::dfa::{
    ACCEPT, ACCEPT_HIGH, ADVANCE, DEFAULT, END, FROM_OFFSET, FROM_UNSET, GAP, MOST_SAVED, MOVE, STOP,
};
use crate::sort;

/// A row looks for gaps among so many of the last entries, which keeps packing linear.
const WINDOW: usize = 512;

/// The fields of the runtime's `Dfa`.
#[derive(Debug, Default)]
pub struct Table {
    pub entries: Vec<u8>,
    /// The class of each symbol from `lowest` on, and last that of all others.
    pub classes: Vec<u8>,
    pub lowest: usize,
    /// The entries before this are actions.
    pub first_state: usize,
    /// The first state at the start of the text.
    pub start: usize,
    /// Unless it is zero, a row that gives the first state for the symbol before the attempt.
    pub context: usize,
    /// With any that the table needs for itself.
    pub registers: usize,
    /// Each of these tells the optimiser which parts of the interpreter a program needs.
    pub is_wide: bool,
    pub has_operands: bool,
}

/// Where an entry leads, while the states have no places yet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    Entry(usize),
    State(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Entry {
    code: u8,
    target: Target,
}

struct Writer<'d> {
    dfa: &'d Dfa,
    table: Table,
    entries: Vec<Entry>,
    /// The place of each action, with its operand.
    actions: Map<(Entry, Option<Entry>), usize>,
}

const UNUSED: Entry = Entry { code: GAP, target: Target::Entry(STOP) };

/// Nothing, if targets outgrow 16 bits or classes 8.
pub fn encode(dfa: &Dfa) -> Option<Table> {
    let table = Table { registers: dfa.registers, ..Table::default() };
    let mut writer = Writer { dfa, table, entries: vec![UNUSED], actions: Map::default() };
    let states: Vec<&State> = dfa.states.iter().chain(dfa.looks_behind().then(|| dfa.entry())).collect_vec();
    let symbols = writer.classify(&states)?;

    let start = writer.edge(&dfa.entry().at_end);
    let row = |state: &&State| if state.is_final { Vec::new() } else { writer.row(state, &symbols) };
    let rows: Vec<Vec<Entry>> = states.iter().map(row).collect_vec();

    let Writer { mut table, mut entries, .. } = writer;
    table.first_state = entries.len();
    let places = pack(&rows, &mut entries);
    let index = |target| match target {
        Target::Entry(index) => index,
        Target::State(state) => places[state],
    };
    let end = places.iter().map(|place| place + 1).fold(entries.len(), usize::max);
    (table.start, table.context, table.is_wide) =
        (index(start), places.get(dfa.states.len()).copied().unwrap_or(0), end > 1 << 8);
    for Entry { code, target } in entries {
        table.entries.push(code);
        table.entries.extend(&index(target).to_le_bytes()[..1 + usize::from(table.is_wide)]);
    }
    (end <= 1 << 16).then_some(table)
}

/// Appends the rows, the fullest first, each at the lowest index where it fits. It gives those indices.
fn pack(rows: &[Vec<Entry>], entries: &mut Vec<Entry>) -> Vec<usize> {
    let (mut order, mut places, mut taken) = (Vec::from_iter(0..rows.len()), vec![0; rows.len()], Set::default());
    sort::by_key(&mut order, |&state| std::cmp::Reverse(rows[state].len()));
    let (first_state, mut first_gap) = (entries.len(), entries.len());
    for state in order {
        let (row, len) = (&rows[state], entries.len());
        let lowest =
            first_gap.max(len.saturating_sub(WINDOW)).saturating_sub(row.first().map_or(0, |first| first.code.into()));
        let is_gap = |index: usize| index >= len || entries[index].code == GAP;
        let mut place = lowest.max(first_state);
        while !row.iter().all(|own| is_gap(place + own.code as usize)) || !taken.insert(place) {
            place += 1;
        }
        for own in row {
            entries.resize(entries.len().max(place + usize::from(own.code) + 1), UNUSED);
            entries[place + usize::from(own.code)] = *own;
        }
        first_gap += entries[first_gap..].iter().take_while(|entry| entry.code != GAP).count();
        places[state] = place;
    }
    places
}

impl Writer<'_> {
    /// Puts symbols in one class if no state tells them apart, and gives a symbol of each class.
    fn classify(&mut self, states: &[&State]) -> Option<Vec<u8>> {
        let mut sets: Vec<ByteSet> = states.iter().flat_map(|state| &state.edges).map(|edge| edge.0).collect_vec();
        sort::by(&mut sets, Ord::cmp);
        sets.dedup();
        let mut parts = vec![self.dfa.alphabet.all];
        for set in sets {
            parts =
                parts.iter().flat_map(|&part| [part & set, part & !set]).filter(|part| !part.is_empty()).collect_vec();
        }
        let (mut symbols, mut classes) = (Vec::new(), [None; 256]);
        for (part, class) in parts.iter().zip(usize::from(END) + 1..) {
            let class = u8::try_from(class).ok().filter(|&class| class != GAP)?;
            symbols.extend(part.iter().next());
            part.iter().for_each(|symbol| classes[usize::from(symbol)] = Some(class));
        }
        // The list leaves out one class at both its ends, and the symbols that never occur.
        let span = |other: u8| {
            let is_listed = |class: &Option<u8>| class.is_some_and(|class| class != other);
            classes.iter().position(is_listed).unwrap_or(0)
                ..classes.iter().rposition(is_listed).map_or(0, |last| last + 1)
        };
        let ends = [classes.iter().flatten().next(), classes.iter().flatten().next_back()];
        let other = ends.into_iter().flatten().copied().min_by_key(|&other| span(other).len())?;
        self.table.lowest = span(other).start;
        self.table.classes =
            classes[span(other)].iter().map(|class| class.unwrap_or(other)).chain([other]).collect_vec();
        Some(symbols)
    }

    /// In order of their codes. The most common edge is the default.
    fn row(&mut self, state: &State, symbols: &[u8]) -> Vec<Entry> {
        let own: Vec<Target> = state.edges.iter().map(|(_, edge)| self.edge(edge)).collect_vec();
        let of_symbol = |&symbol: &u8| {
            state.edges.iter().position(|(set, _)| set.has(symbol)).map_or(UNUSED.target, |edge| own[edge])
        };
        let targets: Vec<Target> =
            [self.edge(&state.at_end)].into_iter().chain(symbols.iter().map(of_symbol)).collect_vec();
        let saved = |default: &&Target| {
            targets.iter().filter(|&target| target == *default).count() + usize::from(**default == UNUSED.target)
        };
        let default = *own.iter().chain([&UNUSED.target]).max_by_key(saved).unwrap_or(&UNUSED.target);
        let others = targets
            .iter()
            .zip(END..=u8::MAX)
            .filter(|(target, _)| **target != default)
            .map(|(&target, code)| Entry { code, target });
        (default != UNUSED.target)
            .then_some(Entry { code: DEFAULT, target: default })
            .into_iter()
            .chain(others)
            .collect_vec()
    }

    /// Writes the actions of `edge`, last first so that edges share their ends.
    fn edge(&mut self, edge: &Edge) -> Target {
        let dfa = self.dfa;
        let mut target = match edge.target {
            Some(state) if dfa.states[state].is_final => {
                let last = self.edge(&dfa.states[state].at_end);
                self.action(ADVANCE, last, None)
            }
            state => state.map_or(UNUSED.target, Target::State),
        };
        if let Some(rule) = edge.accept {
            target = match u8::try_from(usize::from(ACCEPT) + rule) {
                Ok(code @ ..ADVANCE) => self.action(code, target, None),
                _ => self.action(ACCEPT_HIGH, target, Some([(rule >> 8) as u8, rule as u8])),
            };
        }
        for Move { to, from } in self.in_sequence(edge.moves.clone()).into_iter().rev() {
            target = match from {
                Source::Offset if to < MOST_SAVED.into() => self.action(to as u8, target, None),
                Source::Offset => self.action(MOVE, target, Some([to as u8, FROM_OFFSET])),
                Source::Unset => self.action(MOVE, target, Some([to as u8, FROM_UNSET])),
                Source::Register(from) => self.action(MOVE, target, Some([to as u8, from as u8])),
            };
        }
        target
    }

    fn action(&mut self, code: u8, target: Target, operand: Option<[u8; 2]>) -> Target {
        let operand = operand.map(|[code, target]| Entry { code, target: Target::Entry(target.into()) });
        self.table.has_operands |= operand.is_some();
        let (action, end) = (Entry { code, target }, self.entries.len());
        let place = *self.actions.or_insert((action, operand), end);
        if place == end {
            self.entries.extend([action].into_iter().chain(operand));
        }
        Target::Entry(place)
    }

    /// In an order in which no move overwrites what a later one reads.
    fn in_sequence(&mut self, mut moves: Vec<Move>) -> Vec<Move> {
        let mut sequence = Vec::new();
        while !moves.is_empty() {
            let is_free = |own: &Move| moves.iter().all(|other| other.from != Source::Register(own.to));
            sequence.push(moves.iter().position(is_free).map(|index| moves.remove(index)).unwrap_or_else(|| {
                // They form a cycle, which a spare register breaks.
                let (spare, saved) = (self.dfa.registers, Source::Register(moves[0].to));
                moves.iter_mut().filter(|own| own.from == saved).for_each(|own| own.from = Source::Register(spare));
                self.table.registers = spare + 1;
                Move { to: spare, from: saved }
            }));
        }
        sequence
    }
}
