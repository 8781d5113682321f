//! Automata to the tables that `format` describes.

use std::collections::HashMap;

use super::dfa::{Dfa, Row};
use super::nfa::{Group, Nfa, Room, State};
use super::questions::{Question, Questions};
use crate::format::{self, question, state};
use crate::set::table::{push_entries, push_number};
use crate::set::{Set, Wide, unicode};
use crate::syntax::ast::{Assertion, Back, Word};

/// A set with more bounds than this gets a table, which generated code can share.
const MOST_OWN_BOUNDS: usize = 16;

/// The sets that some automata name by number: the fields of the runtime's `Sets`.
#[derive(Default)]
pub struct Pool {
    pub records: Vec<u8>,
    pub bounds: Vec<u8>,
    /// None holds the last code point. A set that does is stored as what it leaves out.
    pub tables: Vec<Wide>,
    numbers: HashMap<Set, usize>,
    first_bounds: HashMap<Wide, usize>,
}

impl Pool {
    /// Its size, without the tables.
    pub fn bytes(&self) -> usize {
        self.records.len() + self.bounds.len()
    }

    fn table(&mut self, wide: Wide) -> usize {
        self.tables.iter().position(|known| *known == wide).unwrap_or_else(|| {
            self.tables.push(wide);
            self.tables.len() - 1
        })
    }

    pub fn set(&mut self, set: &Set) -> usize {
        if let Some(&number) = self.numbers.get(set) {
            return number;
        }
        let bounds = set.wide.bounds();
        let wide = if bounds.len() > MOST_OWN_BOUNDS {
            let negated = set.wide.has(0x10_FFFF);
            [
                1 + 2 * self.table(if negated { set.wide.complement() } else { set.wide.clone() })
                    + usize::from(negated),
                0,
                0,
            ]
        } else {
            let first = *self.first_bounds.entry(set.wide.clone()).or_insert_with(|| {
                bounds.iter().for_each(|&bound| push_number(&mut self.bounds, bound as usize, 3));
                self.bounds.len() / 3 - bounds.len()
            });
            [0, first, bounds.len()]
        };
        self.records.extend_from_slice(&set.ascii.to_le_bytes());
        self.records.extend_from_slice(&set.bytes.to_le_bytes());
        push_entries(&mut self.records, &wide);
        self.numbers.insert(set.clone(), self.numbers.len());
        self.numbers.len() - 1
    }

    /// The kinds among `questions`, as `format::question::bit`s.
    pub fn kinds(&mut self, questions: &Questions) -> u16 {
        (0..questions.len()).fold(0, |kinds, number| kinds | question::bit(self.question(questions, number)[0]))
    }

    /// Its kind and its operand.
    fn question(&mut self, questions: &Questions, number: usize) -> [usize; 2] {
        self.ask(questions.get(number), number)
    }

    pub fn ask(&mut self, question: Question, number: usize) -> [usize; 2] {
        match question {
            Question::Assert(Assertion::TextStart) => [question::TEXT_START, 0],
            Question::Assert(Assertion::TextEnd) => [question::TEXT_END, 0],
            Question::Assert(Assertion::LineStart(ends)) => [question::LINE_START, ends as usize],
            Question::Assert(Assertion::LineEnd(ends)) => [question::LINE_END, ends as usize],
            Question::Assert(Assertion::Origin) => [question::ORIGIN, 0],
            Question::Assert(Assertion::CharBoundary) => [question::CHAR_BOUNDARY, 0],
            Question::Assert(Assertion::Word { kind, unicode: false }) => [question::WORD_ASCII, accepted_sides(kind)],
            Question::Assert(Assertion::Word { kind, unicode: true }) => {
                [question::WORD_UNICODE + accepted_sides(kind), self.table(unicode::word(true).wide)]
            }
            Question::Ahead { set, negated } => [question::AHEAD + usize::from(negated), self.set(set)],
            Question::Behind { set, negated } => [question::BEHIND + usize::from(negated), self.set(set)],
            Question::Code(_) => [question::CODE, number],
        }
    }

    pub fn nfa(&mut self, nfa: &Nfa, room: &Room, questions: &Questions) -> Vec<u8> {
        let mut header = [0; format::nfa::HEADER];
        header[format::nfa::START] = nfa.start;
        header[format::nfa::STATES] = nfa.states.len();
        header[format::nfa::READS_CHARS] = nfa.reads_chars.into();
        header[format::nfa::ENDLESS] = nfa.endless.min(format::nfa::MOST_ENDLESS);
        header[format::nfa::FORGETS] = nfa.forgets.into();
        header[format::nfa::THREADS] = room.threads;
        header[format::nfa::DEPTH] = room.depth;
        header[format::nfa::SAVES] = room.saves;
        header[format::nfa::WINDOW] = room.window;
        header[format::nfa::SCRATCH] = room.scratch;
        let mut states = Vec::with_capacity(3 * nfa.states.len());
        let reads: Vec<[usize; 2]> = nfa.sets.iter().map(|set| self.read(set)).collect();
        for state in &nfa.states {
            let ([kind, operand], next) = match *state {
                State::Read(set, next) => (reads[set], next),
                State::Match => ([state::MATCH, 0], 0),
                State::Split(first, second) => ([state::SPLIT, second], first),
                State::Save(slot, next) => ([state::SAVE, slot], next),
                State::Clear(slot, next) => ([state::CLEAR, slot], next),
                State::Adopt(slot, next) => ([state::ADOPT, slot], next),
                State::Ask(number, next) => (self.question(questions, number), next),
                State::Enter { group, body, after } => ([group_kind(group), after], body),
                State::Leave(next) => ([state::LEAVE, 0], next),
                State::Back(Back::Bytes(count), next) => ([state::BACK_BYTES, count], next),
                State::Back(Back::Chars(count), next) => ([state::BACK_CHARS, count], next),
            };
            states.extend_from_slice(&[kind, operand, next]);
        }
        let (mut table, bits) = (Vec::new(), format::nfa::PACKED_BITS);
        let is_packed = states.iter().all(|&field| field >> bits == 0);
        header[format::nfa::PACKED] = is_packed.into();
        push_entries(&mut table, &header);
        if !is_packed {
            push_entries(&mut table, &states);
        }
        for state in states.chunks(3).filter(|_| is_packed) {
            push_number(&mut table, state[0] | (state[1] | state[2] << bits) << (32 - 2 * bits), 4);
        }
        table
    }

    /// The kind and the operand of a state that reads `set`.
    fn read(&mut self, set: &Set) -> [usize; 2] {
        if set.wide.is_empty() && set.single_bytes().count() == 1 {
            [state::BYTE, set.single_bytes().first().into()]
        } else {
            [state::READ, self.set(set)]
        }
    }

    pub fn dfa(&mut self, dfa: &Dfa, questions: &Questions) -> Vec<u8> {
        let mut header = [0; format::dfa::HEADER];
        header[format::dfa::START] = dfa.start;
        header[format::dfa::EDGE] = dfa.edge;
        header[format::dfa::MATCHING] = dfa.matching;
        header[format::dfa::PLAIN] = dfa.plain;
        header[format::dfa::IDLE] = dfa.idle;
        header[format::dfa::BUSY] = dfa.busy;
        let mut table = Vec::new();
        push_entries(&mut table, &header);
        for row in &dfa.rows {
            match row {
                Row::Question { number, exits } => {
                    push_entries(&mut table, &[self.question(questions, *number), *exits].concat())
                }
                Row::Exits(exits) => push_entries(&mut table, exits),
            }
        }
        table
    }
}

fn group_kind(group: Group) -> usize {
    match group {
        Group::Atomic => state::ATOMIC,
        Group::Look => state::LOOK,
        Group::LookWithGroups => state::LOOK_WITH_GROUPS,
        Group::NegatedLook => state::LOOK_NEGATED,
    }
}

/// The bits of `format::question::WORD_ASCII`.
pub fn accepted_sides(kind: Word) -> usize {
    use question::{INVALID, OTHER, WORD};
    let holds = |before, after| match kind {
        Word::Boundary => (before == WORD) != (after == WORD),
        Word::NotBoundary => before == after && before != INVALID,
        Word::Start => before != WORD && after == WORD,
        Word::End => before == WORD && after != WORD,
        Word::StartHalf => before == OTHER,
        Word::EndHalf => after == OTHER,
    };
    (0..9).filter(|bit| holds(bit / 3, bit % 3)).map(|bit| 1 << bit).sum()
}
