//! A DFA as the table of `format::dfa`.
//!
//! The states are laid out so that most edges lead to the very next offset. A literal then takes one byte for each of its own.

use std::collections::BTreeMap;

use super::{Dfa, Edge, Move, Source, State};
use crate::charset::ByteSet;
use crate::format::dfa::{self as format, ACCEPT, ANY, DENSE, JUMP, MOVE, RANGE, ROW, SAVE, STOP};

/// The fields of the runtime's `Dfa`.
#[derive(Debug, Default)]
pub struct Table {
    pub bytes: Vec<u8>,
    /// The first state at the start of the text.
    pub start: usize,
    /// Unless it is zero, a row that gives the first state for the symbol before the attempt.
    pub context: usize,
    /// With any that the table needs for itself.
    pub registers: usize,
    /// Each of these tells the optimiser which parts of the interpreter a program needs.
    pub is_wide: bool,
    pub has_dense_rows: bool,
    pub has_moves: bool,
}

struct Writer<'d> {
    dfa: &'d Dfa,
    table: Table,
    /// A row with more ranges than this is dense.
    most_ranges: usize,
    /// Where each edge's actions stand, or its target if it has none.
    offsets: BTreeMap<Edge, usize>,
    /// The places that still need the offset of an edge.
    holes: Vec<(usize, Edge)>,
}

/// Nothing, if offsets outgrow 16 bits. A row is dense if a search of its ranges would take more than `most_ranges` tests.
pub fn encode(dfa: &Dfa, most_ranges: usize) -> Option<Table> {
    [false, true].into_iter().find_map(|is_wide| {
        let table = Table { bytes: vec![STOP], registers: dfa.registers, is_wide, ..Table::default() };
        let (offsets, most_ranges) = (BTreeMap::from([(Edge::default(), 0)]), most_ranges.min(format::MOST_RANGES));
        Writer { dfa, table, most_ranges, offsets, holes: Vec::new() }.finish()
    })
}

impl Writer<'_> {
    fn finish(mut self) -> Option<Table> {
        let (entry, limit) = (self.dfa.entry(), if self.table.is_wide { 1 << 16 } else { 1 << 8 });
        if self.dfa.looks_behind() {
            self.table.context = self.table.bytes.len();
            // This row is never asked about the edge of the text, so its default is free for the most scattered symbols.
            let most = entry.edges.iter().max_by_key(|(symbols, _)| symbols.ranges().len())?;
            self.row(&State { at_end: most.1.clone(), ..entry.clone() }, None);
        }
        self.table.start = self.place(&entry.at_end);
        while let Some((hole, edge)) = self.holes.pop().filter(|_| self.table.bytes.len() <= limit) {
            let offset = (self.place(&edge) as u16).to_le_bytes();
            let width = 1 + usize::from(self.table.is_wide);
            self.table.bytes[hole..][..width].copy_from_slice(&offset[..width]);
        }
        (self.table.bytes.len() <= limit).then_some(self.table)
    }

    /// The offset of `edge`, which is written now if it is new.
    fn place(&mut self, edge: &Edge) -> usize {
        if let Some(&offset) = self.offsets.get(edge) {
            return offset;
        }
        let (offset, mut next) = (self.table.bytes.len(), Some(edge.clone()));
        while let Some(edge) = next {
            next = self.write(edge);
        }
        offset
    }

    /// Writes what happens from `edge` on, and gives the edge that has to come right after it.
    fn write(&mut self, edge: Edge) -> Option<Edge> {
        if edge.is_dead() {
            self.table.bytes.push(STOP);
            return None;
        }
        if self.offsets.contains_key(&edge) {
            self.table.bytes.push(JUMP);
            self.hole(&edge);
            return None;
        }
        self.offsets.insert(edge.clone(), self.table.bytes.len());
        if !edge.is_plain() {
            self.moves(edge.moves);
            if let Some(rule) = edge.accept {
                self.table.bytes.extend([ACCEPT + (rule >> 8) as u8, rule as u8]);
            }
            return Some(Edge { target: edge.target, ..Edge::default() });
        }
        let state = &self.dfa.states[edge.target?];
        let live: Vec<&(ByteSet, Edge)> = state.edges.iter().filter(|(_, edge)| !edge.is_dead()).collect();
        let ranges = live.first().map(|(symbols, _)| symbols.ranges()).unwrap_or_default();
        match (&live[..], &ranges[..]) {
            _ if state.is_final => self.table.bytes.push(ANY),
            ([(_, only)], &[[low, high]]) if state.at_end.is_dead() && *only != edge => {
                let is_literal = low == high && low < ROW;
                self.table.bytes.extend(if is_literal { vec![low] } else { vec![RANGE, low, high - low] });
                return Some(only.clone());
            }
            _ => {
                self.row(state, edge.target);
                return None;
            }
        }
        Some(state.at_end.clone())
    }

    fn hole(&mut self, edge: &Edge) {
        self.holes.push((self.table.bytes.len(), edge.clone()));
        self.table.bytes.extend(std::iter::repeat_n(0, 1 + usize::from(self.table.is_wide)));
    }

    fn row(&mut self, state: &State, own: Option<usize>) {
        let mut edges: Vec<&(ByteSet, Edge)> = state.edges.iter().filter(|(_, edge)| *edge != state.at_end).collect();
        // The first range that fits wins. A loop goes first, since it is taken most, unless it is nearly everything.
        edges.sort_by_key(|(symbols, edge)| (symbols.count() > 100, edge.target != own));
        let (mut ranges, mut free) = (Vec::<([u8; 2], &Edge)>::new(), !self.dfa.alphabet.all);
        for (symbols, edge) in &edges {
            // A range may take in symbols that an earlier one has, and those that never occur.
            for [low, high] in (*symbols | free).ranges() {
                let own = (*symbols & ByteSet::range(low, high)).ranges();
                ranges.extend(own.first().zip(own.last()).map(|(first, last)| ([first[0], last[1]], edge)));
            }
            free |= *symbols;
        }
        if ranges.len() <= self.most_ranges {
            self.table.bytes.push(ROW + ranges.len() as u8);
            for ([low, high], edge) in ranges {
                self.table.bytes.extend([low, high - low]);
                self.hole(edge);
            }
        } else {
            let (low, high) =
                ranges.iter().fold((u8::MAX, 0), |(low, high), (own, _)| (own[0].min(low), own[1].max(high)));
            self.table.bytes.extend([DENSE, low, high - low]);
            self.table.has_dense_rows = true;
            (low..=high).for_each(|symbol| self.hole(state.edge(symbol)));
        }
        self.hole(&state.at_end);
    }

    /// One after another, in an order in which none overwrites what a later one reads.
    fn moves(&mut self, mut moves: Vec<Move>) {
        while !moves.is_empty() {
            let is_free = |own: &Move| moves.iter().all(|other| other.from != Source::Register(own.to));
            let Move { to, from } =
                moves.iter().position(is_free).map(|index| moves.remove(index)).unwrap_or_else(|| {
                    // They form a cycle, which a spare register breaks.
                    let (spare, saved) = (self.dfa.registers, Source::Register(moves[0].to));
                    moves.iter_mut().filter(|own| own.from == saved).for_each(|own| own.from = Source::Register(spare));
                    self.table.registers = spare + 1;
                    Move { to: spare, from: saved }
                });
            let from = match from {
                Source::Offset if to < format::MOST_SAVED => {
                    self.table.bytes.push(SAVE + to as u8);
                    continue;
                }
                Source::Offset => format::FROM_OFFSET,
                Source::Unset => format::FROM_UNSET,
                Source::Register(from) => from as u8,
            };
            self.table.bytes.extend([MOVE, to as u8, from]);
            self.table.has_moves = true;
        }
    }
}
