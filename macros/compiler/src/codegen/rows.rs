//! A program as the table of `format::row`.
//!
//! The rows keep open the choices that the program has committed. In a pattern that an automaton can
//! run, a choice is only committed where coming back to it cannot lead to a match.

use super::Generator;
use super::program::option;
use crate::automata::encode::Pool;
use crate::automata::questions::Question;
use crate::format::row::{self, ANY, LEADS, NEGATED, WIDE};
use crate::plan::program::{Choice, Repeat, Retry, Run, Seq, Step, SubKind};
use crate::plan::table::{Landmark, LeadIn, Table};
use crate::set::table::push_entries;
use crate::set::{ByteSet, Set};
use crate::syntax::ast::Back;

/// A choice of so many branches gets a table of where to begin.
const SWITCH_FROM: usize = 10;

struct Writer<'p> {
    pool: &'p mut Pool,
    table: Vec<u8>,
}

impl Generator<'_> {
    /// A `&Rows`.
    pub(super) fn rows(&mut self, table: &Table) -> String {
        let sets = self.pool_name();
        let mut writer = Writer { pool: &mut self.pool, table: Vec::new() };
        if let Some(LeadIn { set, max }) = &table.lead_in {
            let set = writer.pool.set(set);
            writer.row(row::RUN, 0, [set, 0, max.unwrap_or(ANY)]);
        }
        let start = writer.len();
        writer.program(&table.program);
        let (mut first_stretch, mut first_of_tail, mut head_min) = (0, 0, 0);
        if let Some(Landmark { head, tail }) = &table.landmark {
            (first_stretch, head_min) = (writer.len(), head.min);
            for &(bytes, max) in &head.stretches {
                let bytes = writer.bytes(bytes);
                writer.row(row::STRETCH, 0, [bytes, max.map_or(ANY, |max| max.min(ANY)), 0]);
            }
            first_of_tail = writer.len();
            writer.program(tail);
        }
        let rows = writer.table;
        let filter = option(table.filter.as_ref().map(|filter| self.filter(filter)));
        format!(
            "&Rows {{ table: {}, answers: {}, start: {start}, filter: {filter}, head: {first_stretch}, tail: {first_of_tail}, head_min: {head_min} }}",
            self.data(&rows),
            self.plain_answers(&sets, u16::MAX),
        )
    }
}

fn flag(is_set: bool, flag: u8) -> u8 {
    if is_set { flag } else { 0 }
}

impl Writer<'_> {
    fn len(&self) -> usize {
        self.table.len() / 8
    }

    /// Adds a row, and returns its index.
    fn row(&mut self, kind: u8, flags: u8, operands: [usize; 3]) -> usize {
        self.table.extend_from_slice(&[kind, flags]);
        push_entries(&mut self.table, &operands);
        self.len() - 1
    }

    /// Makes an entry, counted from the start of a row, lead to the row that comes next.
    fn aim(&mut self, row: usize, entry: usize) {
        let target = (self.len() as u16).to_le_bytes();
        self.table[8 * row + 2 * entry..][..2].copy_from_slice(&target);
    }

    fn bytes(&mut self, bytes: ByteSet) -> usize {
        self.pool.set(&Set::raw(bytes))
    }

    fn program(&mut self, seq: &Seq) {
        self.seq(seq);
        self.row(row::MATCH, 0, [0; 3]);
    }

    fn seq(&mut self, seq: &Seq) {
        for step in &seq.steps {
            match step {
                Step::Literal(bytes) => {
                    for part in bytes.chunks(6) {
                        let row = self.row(row::LITERAL, part.len() as u8, [0; 3]);
                        self.table[8 * row + 2..][..part.len()].copy_from_slice(part);
                    }
                }
                Step::Run(run) => self.run(run),
                Step::Assert(assertion) => {
                    let [kind, operand] = self.pool.ask(Question::Assert(*assertion), 0);
                    self.row(row::ASK, 0, [kind, operand, 0]);
                }
                Step::Back(Back::Bytes(count)) => _ = self.row(row::BACK, 0, [*count, 0, 0]),
                Step::Back(Back::Chars(count)) => _ = self.row(row::BACK, WIDE, [*count, 0, 0]),
                Step::Save(slot) => _ = self.row(row::SAVE, 0, [*slot, 0, 0]),
                Step::Clear(slots) => slots.iter().for_each(|&slot| _ = self.row(row::SAVE, NEGATED, [slot, 0, 0])),
                Step::Choice(choice) => self.choice(choice),
                Step::Repeat(repeat) => self.repeat(repeat),
                Step::Sub { kind: SubKind::Atomic, body, .. } => self.seq(body),
                Step::Sub { kind, body, .. } => {
                    let look = self.row(row::LOOK, flag(*kind == SubKind::NegatedLook, NEGATED), [0; 3]);
                    self.program(body);
                    self.aim(look, 1);
                }
                _ => unreachable!("a pattern with other steps gets no table"),
            }
        }
    }

    fn run(&mut self, Run { set, min, max, retry, leads }: &Run) {
        let (members, leads) = (self.pool.set(set), flag(*leads && max.is_none(), LEADS));
        if let Retry::Longer(pass) = retry {
            if *min > 0 {
                self.row(row::RUN, 0, [members, *min, *min]);
            }
            let pass = self.pool.set(pass);
            self.row(row::LONGER, leads, [members, pass, max.map_or(ANY, |max| max - min)]);
            return;
        }
        self.row(row::RUN, leads, [members, *min, max.unwrap_or(ANY)]);
        if let Retry::Shorter(next) = retry {
            let next = self.bytes(*next);
            self.row(row::SHORTER, flag(!set.wide.is_empty(), WIDE), [next, 0, 0]);
        }
    }

    /// A fork whose other way still has to be aimed, as entry two.
    fn fork(&mut self, preferred: ByteSet, other: ByteSet) -> usize {
        let operands = [self.bytes(preferred), 0, self.bytes(other)];
        self.row(row::FORK, 0, operands)
    }

    fn choice(&mut self, Choice { branches, .. }: &Choice) {
        let switch = (branches.len() >= SWITCH_FROM).then(|| {
            let row = self.row(row::SWITCH, 0, [0; 3]);
            self.table.resize(self.table.len() + 512, 0);
            row + 1
        });
        let (mut exits, mut taken) = (Vec::new(), ByteSet::EMPTY);
        for (index, branch) in branches.iter().enumerate() {
            if let Some(entries) = switch {
                (branch.guard & !taken).iter().for_each(|byte| self.aim(entries, byte.into()));
                taken |= branch.guard;
            }
            let later = branches[index + 1..].iter().map(|branch| branch.guard).reduce(|a, b| a | b);
            // Only a byte that this branch admits gets as far as the second test.
            let fork = later.map(|later| self.fork(branch.guard, later & branch.guard));
            self.seq(&branch.seq);
            if let Some(fork) = fork {
                exits.push(self.row(row::JUMP, 0, [0; 3]));
                self.aim(fork, 2);
            }
        }
        exits.into_iter().for_each(|exit| self.aim(exit, 1));
    }

    fn repeat(&mut self, Repeat { body, min, max, greedy, again, leave, .. }: &Repeat) {
        (0..*min).for_each(|_| self.seq(body));
        let (head, mut exits) = (self.len(), Vec::new());
        for _ in 0..max.map_or(1, |max| max - min) {
            if *greedy {
                exits.push((self.fork(*again, *leave), 2));
            } else {
                let fork = self.fork(*leave, *again);
                exits.push((self.row(row::JUMP, 0, [0; 3]), 1));
                self.aim(fork, 2);
            }
            self.seq(body);
        }
        if max.is_none() {
            self.row(row::JUMP, 0, [head, 0, 0]);
        }
        exits.into_iter().for_each(|(row, entry)| self.aim(row, entry));
    }
}
