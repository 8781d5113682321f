//! Automata to the tables that `format` describes.

use super::look_around::{LookAround, LookArounds};
use super::nfa::{Capacities, Group, Nfa, State};
use crate::charset::table::{push_entries, push_number};
use crate::charset::{CharSet, NonAscii, unicode};
use crate::collections::{CollectVec, Map};
use crate::format::{self, look, state};
use crate::syntax::ast::{Assertion, Back, Word};

/// A set with more bounds than this gets a table, which generated code can share.
const MOST_OWN_BOUNDS: usize = 16;

/// The sets that some automata name by number: the fields of the runtime's `CharSets`.
#[derive(Default)]
pub struct Pool {
    pub records: Vec<u8>,
    pub bounds: Vec<u8>,
    /// None holds the last code point. A set that does is stored as what it leaves out.
    pub tables: Vec<NonAscii>,
    numbers: Map<CharSet, usize>,
    first_bounds: Map<NonAscii, usize>,
}

impl Pool {
    /// Its size, without the tables.
    pub fn bytes(&self) -> usize {
        self.records.len() + self.bounds.len()
    }

    /// Whether another pattern's sets could take an index into it beyond 16 bits.
    pub fn is_full(&self) -> bool {
        self.bytes() > 96 * 1024
    }

    fn table(&mut self, non_ascii: NonAscii) -> usize {
        self.tables.iter().position(|known| *known == non_ascii).unwrap_or_else(|| {
            self.tables.push(non_ascii);
            self.tables.len() - 1
        })
    }

    pub fn set(&mut self, set: &CharSet) -> usize {
        if let Some(&number) = self.numbers.get(set) {
            return number;
        }
        let bounds = set.non_ascii.bounds();
        let non_ascii = if bounds.len() > MOST_OWN_BOUNDS {
            let negated = set.non_ascii.has(0x10_FFFF);
            [
                1 + 2 * self.table(if negated { set.non_ascii.complement() } else { set.non_ascii.clone() })
                    + usize::from(negated),
                0,
                0,
            ]
        } else {
            let first = *self.first_bounds.or_insert_with(set.non_ascii.clone(), |_| {
                bounds.iter().for_each(|&bound| push_number(&mut self.bounds, bound as usize, 3));
                self.bounds.len() / 3 - bounds.len()
            });
            [0, first, bounds.len()]
        };
        self.records.extend_from_slice(&set.ascii.to_le_bytes());
        self.records.extend_from_slice(&set.bytes.to_le_bytes());
        push_entries(&mut self.records, &non_ascii);
        self.numbers.insert(set.clone(), self.numbers.len());
        self.numbers.len() - 1
    }

    /// The kinds among `look_arounds`, as `format::look::bit`s.
    pub fn kinds(&mut self, look_arounds: &LookArounds) -> u16 {
        (0..look_arounds.len()).fold(0, |kinds, number| kinds | look::bit(self.numbered(look_arounds, number)[0]))
    }

    /// Its kind and its operand.
    fn numbered(&mut self, look_arounds: &LookArounds, number: usize) -> [usize; 2] {
        self.look(look_arounds.get(number), number)
    }

    pub fn look(&mut self, look: LookAround, number: usize) -> [usize; 2] {
        match look {
            LookAround::Assert(Assertion::TextStart) => [look::TEXT_START, 0],
            LookAround::Assert(Assertion::TextEnd) => [look::TEXT_END, 0],
            LookAround::Assert(Assertion::LineStart(ends)) => [look::LINE_START, ends as usize],
            LookAround::Assert(Assertion::LineEnd(ends)) => [look::LINE_END, ends as usize],
            LookAround::Assert(Assertion::Origin) => [look::ORIGIN, 0],
            LookAround::Assert(Assertion::CharBoundary) => [look::CHAR_BOUNDARY, 0],
            LookAround::Assert(Assertion::Word { kind, unicode: false }) => [look::WORD_ASCII, accepted_sides(kind)],
            LookAround::Assert(Assertion::Word { kind, unicode: true }) => {
                [look::WORD_UNICODE + accepted_sides(kind), self.table(unicode::word(true).non_ascii)]
            }
            LookAround::Ahead { set, negated } => [look::AHEAD + usize::from(negated), self.set(set)],
            LookAround::Behind { set, negated } => [look::BEHIND + usize::from(negated), self.set(set)],
            LookAround::Code(_) => [look::CODE, number],
        }
    }

    pub fn nfa(&mut self, nfa: &Nfa, capacities: &Capacities, look_arounds: &LookArounds) -> Vec<u8> {
        let mut header = [0; format::nfa::HEADER];
        header[format::nfa::START] = nfa.start;
        header[format::nfa::STATES] = nfa.states.len();
        header[format::nfa::READS_CHARS] = nfa.reads_chars.into();
        header[format::nfa::LOOPING] = nfa.looping.min(format::nfa::MOST_LOOPING);
        header[format::nfa::DEPENDS_ON_ORIGIN] = nfa.depends_on_origin.into();
        header[format::nfa::THREADS] = capacities.threads;
        header[format::nfa::SPLITS] = capacities.splits;
        header[format::nfa::SAVES] = capacities.saves;
        header[format::nfa::WINDOW] = capacities.window;
        header[format::nfa::SCRATCH] = capacities.scratch;
        let mut states = Vec::with_capacity(3 * nfa.states.len());
        let reads: Vec<[usize; 2]> = nfa.sets.iter().map(|set| self.read(set)).collect_vec();
        for state in &nfa.states {
            let ([kind, operand], next) = match *state {
                State::Read { set, next } => (reads[set], next),
                State::Match => ([state::MATCH, 0], 0),
                State::Split { preferred: first, other: second } => ([state::SPLIT, second], first),
                State::Save { slot, next } => ([state::SAVE, slot], next),
                State::Clear { slot, next } => ([state::CLEAR, slot], next),
                State::Adopt { slot, next } => ([state::ADOPT, slot], next),
                State::Look { number, next } => (self.numbered(look_arounds, number), next),
                State::Enter { group, body, after } => ([group_kind(group), after], body),
                State::Leave { next } => ([state::LEAVE, 0], next),
                State::Back { by: Back::Bytes(count), next } => ([state::BACK_BYTES, count], next),
                State::Back { by: Back::Chars(count), next } => ([state::BACK_CHARS, count], next),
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
    fn read(&mut self, set: &CharSet) -> [usize; 2] {
        if set.non_ascii.is_empty() && set.single_bytes().count() == 1 {
            [state::BYTE, set.single_bytes().first().into()]
        } else {
            [state::READ, self.set(set)]
        }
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

/// The bits of `format::look::WORD_ASCII`.
pub fn accepted_sides(kind: Word) -> usize {
    use look::{INVALID, OTHER, WORD};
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
