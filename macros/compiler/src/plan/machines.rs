//! The automata of a plan, and how their questions get answered.

use super::cost;
use super::lower::Lowering;
use super::program::{Seq, Shape};
use crate::analysis::node::{Kind, Node};
use crate::automata::Questions;
use crate::automata::alphabet::{self, Alphabet};
use crate::automata::dfa::{self, Dfa, Mode};
use crate::automata::nfa::{self, Nfa, Settings, State};
use crate::error::Error;
use crate::limits;
use crate::syntax::ast::Back;

/// The bytes of slots that one list of threads may hold, beyond one slot each.
const WINDOW_BYTES: usize = 4096;

/// An NFA with its classes.
#[derive(Debug)]
pub struct Machine {
    pub nfa: Nfa,
    pub alphabet: Alphabet,
    /// The const parameters of the runtime's `Nfa`, in order.
    pub sizes: [usize; 6],
}

impl Machine {
    /// Bytes of stack, where `usize` has `word` bytes.
    pub fn memory(&self, word: usize) -> usize {
        let [threads, seen, depth, saves, window, scratch] = self.sizes;
        2 * threads * (2 + window * word) + seen + 2 * depth + (2 * saves + window + scratch) * word
    }
}

#[derive(Debug)]
pub enum Dfas {
    /// One pass finds where the match ends.
    Search {
        forward: Dfa,
        /// Not needed if the start follows from the end or is known.
        reverse: Option<(Dfa, Alphabet)>,
    },
    /// Tries one start at a time, which can take far fewer states than to follow all starts at once.
    Attempts(Dfa),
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

pub struct Workshop {
    questions: Questions,
    searches_bytes: bool,
    small: bool,
    slots: usize,
    /// The states that may still be made, in all.
    states_left: usize,
}

impl Workshop {
    pub fn new(searches_bytes: bool, small: bool, slots: usize, states: usize) -> Workshop {
        Workshop { questions: Questions::default(), searches_bytes, small, slots, states_left: states }
    }

    fn parts(&mut self, node: &Node, reverse: bool) -> Result<(Nfa, Alphabet), Error> {
        let settings =
            Settings { reverse, bytewise: nfa::needs_bytes(node, self.searches_bytes), budget: self.states_left };
        let nfa = nfa::build(node, settings, &mut self.questions)?;
        // In a `str`, an empty match must not be found inside a character.
        let alphabet = alphabet::build(&nfa.sets, !self.searches_bytes && node.is_nullable())?;
        Ok((nfa, alphabet))
    }

    pub fn machine(&mut self, node: &Node) -> Result<Machine, Error> {
        let (nfa, alphabet) = self.parts(node, false)?;
        self.states_left = self.states_left.saturating_sub(nfa.states.len());
        // Patterns of about the same size share their copy of the runtime's code.
        let round = |count: usize| if self.small || count > 256 { count } else { count.next_power_of_two().max(16) };
        let threads = round(nfa.count(|state| matches!(state, State::Read(..) | State::Match)));
        let saves = nfa.count(|state| matches!(state, State::Save(..) | State::Adopt(..)));
        let depth = saves + nfa.count(|state| matches!(state, State::Split(..)));
        let budget = if self.small { WINDOW_BYTES / 4 } else { WINDOW_BYTES };
        let window = if saves == 0 { 1 } else { (budget / 8 / threads).clamp(1, round(self.slots)) };
        let scratch = if nfa.count(|state| matches!(state, State::Adopt(..))) > 0 { self.slots } else { 0 };
        let sizes = [threads, round(nfa.states.len().div_ceil(8)), round(depth), round(saves), window, scratch];
        Ok(Machine { nfa, alphabet, sizes })
    }

    /// A DFA for one attempt of `machine`, unless it takes more than `budget` steps to build.
    pub fn attempt_dfa(&self, machine: &Machine, budget: usize) -> Option<Dfas> {
        dfa::build(&machine.nfa, &machine.alphabet, &self.questions, Mode::Anchored, budget).map(Dfas::Attempts)
    }

    /// DFAs for `root`, whose NFA is `machine`, unless they take more than `budget` steps to build.
    pub fn search_dfas(&mut self, root: &Node, machine: &Machine, anchored: bool, budget: usize) -> Option<Dfas> {
        let forward = dfa::build(
            &machine.nfa,
            &machine.alphabet,
            &self.questions,
            if anchored { Mode::Anchored } else { Mode::Search },
            budget,
        )?;
        if anchored || root.is_fixed() {
            return Some(Dfas::Search { forward, reverse: None });
        }
        let (nfa, alphabet) = self.parts(root, true).ok()?;
        let reverse = dfa::build(&nfa, &alphabet, &self.questions, Mode::Backwards, budget)?;
        Some(Dfas::Search { forward, reverse: Some((reverse, alphabet)) })
    }

    /// An answer for each question, including those that the answers raise.
    pub fn answers(mut self, lowering: &mut Lowering) -> Result<Vec<Answer>, Error> {
        let mut answers = Vec::new();
        let mut steps = 0;
        while let Some(question) = self.questions.0.get(answers.len()).cloned() {
            let code = lowering
                .whole(&question)
                .ok()
                .filter(|code| code.shape < Shape::Stack && cost::is_constant(code, question.size));
            steps += code.as_ref().map_or(8, |code| code.size);
            limits::CODE_STEPS.check(steps, None)?;
            answers.push(match (code, &question.kind) {
                (Some(code), _) => Answer::Code(code),
                (None, Kind::Look(look)) => {
                    let branches = look.branches.iter().map(|(back, body)| Ok((back.clone(), self.machine(body)?)));
                    Answer::Machines { negated: look.negated, branches: branches.collect::<Result<_, Error>>()? }
                }
                (None, _) => unreachable!("an assertion is one step"),
            });
        }
        Ok(answers)
    }
}
