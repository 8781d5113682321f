//! A program as the bytecode of `format::op`.
//!
//! Bytecode keeps open the choices that the program has made possessive. That changes no answer: in a pattern that an
//! automaton can run, a choice is only made possessive where coming back to it cannot lead to a match.

use super::program::{Choice, Repeat, Retry, Run, Seq, Step, SubKind};
use crate::automata::encode::Pool;
use crate::automata::look_around::LookAround;
use crate::charset::table::push_entries;
use crate::charset::{ByteSet, CharSet};
use crate::format::op::{self, ANY, CHARS, LEADING, NEGATED};
use crate::syntax::ast::Back;

/// The most instructions, with counted loops written out.
const MOST_INSTRUCTIONS: usize = 20_000;

struct Writer<'p> {
    pool: &'p mut Pool,
    table: Vec<u8>,
    /// Slots are counted from this one.
    base: usize,
}

pub fn can_express(program: &Seq) -> bool {
    size(program).is_some_and(|size| size <= MOST_INSTRUCTIONS)
}

/// Whether the interpreter's stack for a part has room for all that `program` can leave on it.
pub fn fits_stack(program: &Seq) -> bool {
    fn frames(seq: &Seq) -> Option<usize> {
        let of_step = |step: &Step| match step {
            Step::Run(Run { retry: Retry::Shorter(_) | Retry::Longer(_), .. }) | Step::Save(_) => Some(1),
            Step::Clear(slots) => Some(slots.len()),
            Step::Repeat(repeat) => (frames(&repeat.body)? + 1).checked_mul(repeat.max?),
            // A look-around has a smaller stack of its own.
            Step::Sub { body, .. } => frames(body).filter(|&own| own <= op::FRAMES),
            _ => step.children().into_iter().try_fold(0, |most, seq| Some(most.max(frames(seq)? + 1))),
        };
        seq.steps.iter().try_fold(0_usize, |sum, step| sum.checked_add(of_step(step)?))
    }
    frames(program).is_some_and(|frames| frames <= op::PART_FRAMES)
}

/// The instructions, with slots counted from `base`. Their classes go into `pool`.
pub fn encode(program: &Seq, base: usize, pool: &mut Pool) -> Vec<u8> {
    let mut writer = Writer { pool, table: Vec::new(), base };
    writer.program(program);
    writer.table
}

/// At least the instructions that `seq` takes, if bytecode has all its steps.
fn size(seq: &Seq) -> Option<usize> {
    seq.steps.iter().try_fold(0_usize, |sum, step| {
        sum.checked_add(match step {
            Step::Literal(bytes) => bytes.len().div_ceil(6),
            Step::Run(Run { min, max, .. }) if max.unwrap_or(*min) < ANY => 2,
            Step::Clear(slots) => slots.len(),
            Step::Assert(_) | Step::Save(_) | Step::Back(Back::Bytes(..ANY) | Back::Chars(..ANY)) => 1,
            Step::Choice(choice) => {
                choice.branches.iter().map(|branch| Some(size(&branch.seq)? + 2)).sum::<Option<_>>()?
            }
            Step::Repeat(repeat) => (size(&repeat.body)? + 3).checked_mul(repeat.max.unwrap_or(repeat.min + 1))?,
            Step::Sub { kind, body, .. } if *kind == SubKind::Atomic || body.slots.is_empty() => size(body)? + 2,
            _ => return None,
        })
    })
}

fn flag(is_set: bool, flag: u8) -> u8 {
    if is_set { flag } else { 0 }
}

impl Writer<'_> {
    fn len(&self) -> usize {
        self.table.len() / 8
    }

    /// Adds an instruction, and returns its index.
    fn push(&mut self, kind: u8, flags: u8, operands: [usize; 3]) -> usize {
        self.table.extend_from_slice(&[kind, flags]);
        push_entries(&mut self.table, &operands);
        self.len() - 1
    }

    /// Makes an entry, counted from the start of an instruction, lead to the instruction that comes next.
    fn aim(&mut self, instruction: usize, entry: usize) {
        let target = (self.len() as u16).to_le_bytes();
        self.table[8 * instruction + 2 * entry..][..2].copy_from_slice(&target);
    }

    fn bytes(&mut self, bytes: ByteSet) -> usize {
        self.pool.set(&CharSet::raw(bytes))
    }

    fn program(&mut self, seq: &Seq) {
        self.seq(seq);
        self.push(op::MATCH, 0, [0; 3]);
    }

    fn seq(&mut self, seq: &Seq) {
        for step in &seq.steps {
            match step {
                Step::Literal(bytes) => {
                    for part in bytes.chunks(6) {
                        let instruction = self.push(op::LITERAL, part.len() as u8, [0; 3]);
                        self.table[8 * instruction + 2..][..part.len()].copy_from_slice(part);
                    }
                }
                Step::Run(run) => self.run(run),
                Step::Assert(assertion) => {
                    let [kind, operand] = self.pool.look(LookAround::Assert(*assertion), 0);
                    self.push(op::ASSERT, 0, [kind, operand, 0]);
                }
                Step::Back(Back::Bytes(count)) => _ = self.push(op::BACK, 0, [*count, 0, 0]),
                Step::Back(Back::Chars(count)) => _ = self.push(op::BACK, CHARS, [*count, 0, 0]),
                Step::Save(slot) => _ = self.push(op::SAVE, 0, [*slot - self.base, 0, 0]),
                Step::Clear(slots) => {
                    slots.iter().for_each(|&slot| _ = self.push(op::SAVE, NEGATED, [slot - self.base, 0, 0]))
                }
                Step::Choice(choice) => self.choice(choice),
                Step::Repeat(repeat) => self.repeat(repeat),
                Step::Sub { kind: SubKind::Atomic, body, .. } => self.seq(body),
                Step::Sub { kind, body, .. } => {
                    let look = self.push(op::LOOK, flag(*kind == SubKind::NegatedLook, NEGATED), [0; 3]);
                    self.program(body);
                    self.aim(look, 1);
                }
                _ => unreachable!("a pattern with other steps gets no bytecode"),
            }
        }
    }

    fn run(&mut self, Run { set, min, max, retry, is_leading, .. }: &Run) {
        let (members, leading) = (self.pool.set(set), flag(*is_leading && max.is_none(), LEADING));
        if let Retry::Longer(pass) = retry {
            if *min > 0 {
                self.push(op::RUN, 0, [members, *min, *min]);
            }
            let pass = self.pool.set(pass);
            self.push(op::LONGER, leading, [members, pass, max.map_or(ANY, |max| max - min)]);
            return;
        }
        self.push(op::RUN, leading, [members, *min, max.unwrap_or(ANY)]);
        if let Retry::Shorter(next) = retry {
            let next = self.bytes(*next);
            self.push(op::SHORTER, flag(!set.non_ascii.is_empty(), CHARS), [next, 0, 0]);
        }
    }

    /// A split whose other way still has to be aimed, as entry two.
    fn split(&mut self, preferred: ByteSet, other: ByteSet) -> usize {
        let operands = [self.bytes(preferred), 0, self.bytes(other)];
        self.push(op::SPLIT, 0, operands)
    }

    fn choice(&mut self, Choice { branches, .. }: &Choice) {
        let mut exits = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            let later = branches[index + 1..].iter().map(|branch| branch.guard).reduce(|a, b| a | b);
            // Only a byte that this branch admits gets as far as the second test.
            let split = later.map(|later| self.split(branch.guard, later & branch.guard));
            self.seq(&branch.seq);
            if let Some(split) = split {
                exits.push(self.push(op::JUMP, 0, [0; 3]));
                self.aim(split, 2);
            }
        }
        exits.into_iter().for_each(|exit| self.aim(exit, 1));
    }

    fn repeat(&mut self, Repeat { body, min, max, greedy, again, leave, .. }: &Repeat) {
        (0..*min).for_each(|_| self.seq(body));
        let (head, mut exits) = (self.len(), Vec::new());
        for _ in 0..max.map_or(1, |max| max - min) {
            if *greedy {
                exits.push((self.split(*again, *leave), 2));
            } else {
                let split = self.split(*leave, *again);
                exits.push((self.push(op::JUMP, 0, [0; 3]), 1));
                self.aim(split, 2);
            }
            self.seq(body);
        }
        if max.is_none() {
            self.push(op::JUMP, 0, [head, 0, 0]);
        }
        exits.into_iter().for_each(|(instruction, entry)| self.aim(instruction, entry));
    }
}
