//! The automata of a plan, and the code that answers their questions.

use super::cost;
use super::lower::{Lowering, Style};
use super::program::{Seq, Shape};
use crate::analysis::node::{Kind, Node};
use crate::analysis::{Edge, Pattern};
use crate::automata::alphabet::{self, Alphabet};
use crate::automata::dfa::{self, Dfa, Mode};
use crate::automata::leaps;
use crate::automata::nfa::{self, Nfa, Purpose, Room, Settings};
use crate::automata::questions::{Question, Questions};
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::syntax::ast::Back;

/// An NFA, with the DFAs made from it and all that they ask.
#[derive(Debug)]
pub struct Automata {
    pub machine: Machine,
    pub dfas: Option<Dfas>,
    pub questions: Questions,
    /// For each `Question::Code`, with its number.
    pub answers: Vec<(usize, Answer)>,
}

/// An NFA with its memory.
#[derive(Debug)]
pub struct Machine {
    pub nfa: Nfa,
    /// The arrays that it uses.
    pub room: Room,
    /// How many `u16` and how many `usize` it is lent.
    pub shorts: usize,
    pub words: usize,
}

/// A DFA with its classes.
#[derive(Debug)]
pub struct Table {
    pub dfa: Dfa,
    pub alphabet: Alphabet,
    /// See `automata::leaps`.
    pub leaps: Option<Vec<u8>>,
}

/// The ways to find a match with DFAs, in the order in which they are preferred.
#[derive(Debug)]
#[allow(clippy::large_enum_variant)] // A plan has only one.
pub enum Dfas {
    /// There is one start, so only the end has to be found.
    Anchored(Table),
    /// Every match has one length, so the start follows from the end.
    FixedLength { forward: Table, len: usize },
    /// Every match ends with the text, so only the start has to be found.
    FromEnd(Table),
    /// One pass finds the end, and one backwards from there the start.
    BothWays { forward: Table, reverse: Table, min_len: usize },
    /// Tries one start at a time, which can take far fewer states than to follow all at once. Once it has
    /// read the text `passes` times over, the NFA would be no slower, and takes over.
    EachStart { attempt: Table, passes: usize },
}

/// How generated code answers a question.
#[derive(Debug)]
pub enum Answer {
    Code(Seq),
    /// A look-around that direct code cannot do in few steps: an NFA for each branch.
    Machines {
        negated: bool,
        branches: Vec<(Vec<Back>, Machine)>,
    },
}

impl Dfas {
    pub fn can_leap(&self) -> bool {
        matches!(self, Dfas::FixedLength { forward, .. } | Dfas::BothWays { forward, .. } if forward.leaps.is_some())
    }
}

impl Machine {
    /// Bytes of stack, where `usize` has `word` bytes.
    pub fn memory(&self, word: usize) -> usize {
        2 * self.shorts + word * self.words
    }
}

impl Automata {
    /// Bytes of stack, if every NFA were running at once.
    pub fn memory(&self, word: usize) -> usize {
        let nested = self.answers.iter().map(|(_, answer)| match answer {
            Answer::Code(_) => 0,
            Answer::Machines { branches, .. } => {
                branches.iter().map(|(_, machine)| machine.memory(word)).max().unwrap_or(0)
            }
        });
        self.machine.memory(word) + nested.sum::<usize>()
    }
}

/// Builds the automata of one pattern: first the NFA, then any DFAs, and last the answers.
pub struct AutomataBuilder<'p> {
    pattern: &'p Pattern,
    options: &'p Options,
    automata: Automata,
    purpose: Purpose,
    /// The states that may still be made, in all.
    states_left: usize,
}

impl<'p> AutomataBuilder<'p> {
    pub fn new(pattern: &'p Pattern, options: &'p Options, purpose: Purpose, states: usize) -> Result<Self, Error> {
        let machine = Machine { nfa: Nfa::default(), room: Room::default(), shorts: 0, words: 0 };
        let automata = Automata { machine, dfas: None, questions: Questions::default(), answers: Vec::new() };
        let mut builder = AutomataBuilder { pattern, options, automata, purpose, states_left: states };
        builder.automata.machine = builder.machine(&pattern.root)?;
        Ok(builder)
    }

    fn nfa(&mut self, node: &Node, purpose: Purpose) -> Result<Nfa, Error> {
        let settings = Settings { purpose, searches_bytes: self.options.bytes, budget: self.states_left };
        Ok(Nfa {
            forgets: self.pattern.tests_origin_late(),
            ..nfa::build(node, settings, &mut self.automata.questions)?
        })
    }

    fn machine(&mut self, node: &Node) -> Result<Machine, Error> {
        let nfa = self.nfa(node, self.purpose)?;
        self.states_left = self.states_left.saturating_sub(nfa.states.len());
        if self.purpose == Purpose::Memo {
            return Ok(Machine { nfa, room: Room::default(), shorts: 0, words: 0 });
        }
        let room = Room::of(&nfa, self.pattern.slots(), self.options.small);
        // Patterns of about the same size share the function that lends the arrays.
        let round =
            |count: usize| if self.options.small || count > 1024 { count } else { count.next_power_of_two().max(64) };
        Ok(Machine { shorts: round(room.shorts()), words: round(room.words()), nfa, room })
    }

    /// A DFA for `nfa`, unless it takes more than `budget` steps to build.
    fn table(&self, nfa: &Nfa, mode: Mode, budget: usize) -> Option<Table> {
        let alphabet = alphabet::build(&nfa.sets, nfa.reads_chars).ok()?;
        let dfa = dfa::build(nfa, &alphabet, &self.automata.questions, mode, budget)?;
        Some(Table { leaps: if mode != Mode::Anchored { leaps::build(&dfa, &alphabet) } else { None }, dfa, alphabet })
    }

    fn reverse(&mut self, budget: usize) -> Option<Table> {
        let nfa = self.nfa(&self.pattern.root, Purpose::Backwards).ok()?;
        self.table(&nfa, Mode::Backwards, budget)
    }

    /// DFAs that read the text once.
    fn single_pass(&mut self, budget: usize) -> Option<Dfas> {
        let root = &self.pattern.root;
        let forward = |this: &Self, mode| this.table(&this.automata.machine.nfa, mode, budget);
        Some(if self.pattern.is_anchored(Edge::Start) {
            Dfas::Anchored(forward(self, Mode::Anchored)?)
        } else if root.is_fixed() {
            Dfas::FixedLength { forward: forward(self, Mode::Search)?, len: root.min }
        } else if self.pattern.is_anchored(Edge::End) {
            Dfas::FromEnd(self.reverse(budget)?)
        } else {
            Dfas::BothWays { forward: forward(self, Mode::Search)?, reverse: self.reverse(budget)?, min_len: root.min }
        })
    }

    /// Adds the best DFAs that each take at most `budget` steps to build, if there are any.
    pub fn with_dfas(mut self, budget: usize) -> Self {
        self.automata.dfas = self.single_pass(budget);
        let passes = self.automata.machine.room.threads;
        if self.automata.dfas.is_some() { self } else { self.with_dfa_for_each_start(budget, passes) }
    }

    pub fn with_dfa_for_each_start(mut self, budget: usize, passes: usize) -> Self {
        if !self.pattern.is_anchored(Edge::Start) {
            let attempt = self.table(&self.automata.machine.nfa, Mode::Anchored, budget);
            self.automata.dfas = attempt.map(|attempt| Dfas::EachStart { attempt, passes });
        }
        self
    }

    /// Answers each question, including those that the answers raise.
    pub fn finish(mut self) -> Result<Automata, Error> {
        let (mut number, mut steps) = (0, 0);
        while number < self.automata.questions.len() {
            if let Question::Code(question) = self.automata.questions.get(number) {
                let answer = self.answer(&question.clone())?;
                steps += if let Answer::Code(code) = &answer { code.size } else { 8 };
                limits::CODE_STEPS.check(steps, None)?;
                self.automata.answers.push((number, answer));
            }
            number += 1;
        }
        limits::WORKING_MEMORY.check(self.automata.memory(8), None)?;
        Ok(self.automata)
    }

    fn answer(&mut self, question: &Node) -> Result<Answer, Error> {
        let code = Lowering::new(self.pattern, self.options, Style::Guarded).whole(question);
        match (code, &question.kind) {
            (Ok(code), _) if code.shape < Shape::Stack && cost::is_constant(&code, question.size) => {
                Ok(Answer::Code(code))
            }
            (_, Kind::Look(look)) => {
                let branches = look.branches.iter().map(|(back, body)| Ok((back.clone(), self.machine(body)?)));
                Ok(Answer::Machines { negated: look.negated, branches: branches.collect::<Result<_, Error>>()? })
            }
            _ => unreachable!("only a look-around needs code"),
        }
    }
}
