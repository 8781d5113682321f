//! The NFA of a plan, and the code that tests its look-around assertions.

use super::cost;
use crate::analysis::Pattern;
use crate::analysis::node::{Kind, Node};
use crate::automata::look_around::{LookAround, LookArounds};
use crate::automata::nfa::{self, Capacities, Nfa, Purpose, Settings};
use crate::error::Error;
use crate::limits;
use crate::lower::program::{Seq, Shape};
use crate::lower::{Lowering, Style};
use crate::options::Options;
use crate::syntax::ast::Back;

/// An NFA, with the assertions that it tests.
#[derive(Debug)]
pub struct Automata {
    pub machine: Machine,
    pub look_arounds: LookArounds,
    /// For each `LookAround::Code`, with its number.
    pub look_code: Vec<(usize, LookCode)>,
}

/// An NFA with its memory.
#[derive(Debug)]
pub struct Machine {
    pub nfa: Nfa,
    /// The arrays that it uses.
    pub capacities: Capacities,
    /// How many `u16` and how many `usize` it is lent.
    pub shorts: usize,
    pub words: usize,
}

/// How generated code tests a look-around assertion.
#[derive(Debug)]
pub enum LookCode {
    Code(Seq),
    /// A look-around that direct code cannot do in few steps: an NFA for each branch.
    Machines {
        negated: bool,
        branches: Vec<(Vec<Back>, Machine)>,
    },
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
        let nested = self.look_code.iter().map(|(_, look_code)| match look_code {
            LookCode::Code(_) => 0,
            LookCode::Machines { branches, .. } => {
                branches.iter().map(|(_, machine)| machine.memory(word)).max().unwrap_or(0)
            }
        });
        self.machine.memory(word) + nested.sum::<usize>()
    }
}

/// Builds the NFA of one pattern, and then the code for its assertions.
struct AutomataBuilder<'p> {
    pattern: &'p Pattern,
    options: &'p Options,
    automata: Automata,
    purpose: Purpose,
    /// The states that may still be made, in all.
    states_left: usize,
}

/// With at most so many `states` in all.
pub fn build(pattern: &Pattern, options: &Options, purpose: Purpose, states: usize) -> Result<Automata, Error> {
    let machine = Machine { nfa: Nfa::default(), capacities: Capacities::default(), shorts: 0, words: 0 };
    let automata = Automata { machine, look_arounds: LookArounds::default(), look_code: Vec::new() };
    let mut builder = AutomataBuilder { pattern, options, automata, purpose, states_left: states };
    builder.automata.machine = builder.machine(&pattern.root)?;
    builder.finish()
}

impl AutomataBuilder<'_> {
    fn nfa(&mut self, node: &Node, purpose: Purpose) -> Result<Nfa, Error> {
        let settings = Settings { purpose, searches_bytes: self.options.bytes, budget: self.states_left };
        Ok(Nfa {
            depends_on_origin: self.pattern.tests_origin_late(),
            ..nfa::build(node, settings, &mut self.automata.look_arounds)?
        })
    }

    fn machine(&mut self, node: &Node) -> Result<Machine, Error> {
        let nfa = self.nfa(node, self.purpose)?;
        self.states_left = self.states_left.saturating_sub(nfa.states.len());
        if self.purpose == Purpose::Memo {
            return Ok(Machine { nfa, capacities: Capacities::default(), shorts: 0, words: 0 });
        }
        let capacities = Capacities::of(&nfa, self.pattern.slots(), self.options.small);
        // Patterns of about the same size share the function that lends the arrays.
        let round =
            |count: usize| if self.options.small || count > 1024 { count } else { count.next_power_of_two().max(64) };
        Ok(Machine { shorts: round(capacities.shorts()), words: round(capacities.words()), nfa, capacities })
    }

    /// Works out the code for each look-around, including those nested in others.
    fn finish(mut self) -> Result<Automata, Error> {
        let (mut number, mut steps) = (0, 0);
        while number < self.automata.look_arounds.len() {
            if let LookAround::Code(look) = self.automata.look_arounds.get(number) {
                let look_code = self.look_code(&look.clone())?;
                steps += if let LookCode::Code(code) = &look_code { code.size } else { 8 };
                limits::CODE_STEPS.check(steps, None)?;
                self.automata.look_code.push((number, look_code));
            }
            number += 1;
        }
        limits::WORKING_MEMORY.check(self.automata.memory(8), None)?;
        Ok(self.automata)
    }

    fn look_code(&mut self, look: &Node) -> Result<LookCode, Error> {
        let code = Lowering::new(self.pattern, self.options, Style::Guarded).whole(look);
        match (code, &look.kind) {
            (Ok(code), _) if code.shape < Shape::Stack && cost::is_constant(&code, look.size) => {
                Ok(LookCode::Code(code))
            }
            (_, Kind::Look(look)) => {
                let branches = look.branches.iter().map(|(back, body)| Ok((back.clone(), self.machine(body)?)));
                Ok(LookCode::Machines { negated: look.negated, branches: branches.collect::<Result<_, Error>>()? })
            }
            _ => unreachable!("only a look-around needs code"),
        }
    }
}
