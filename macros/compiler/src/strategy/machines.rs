//! The automata of a plan, and the code that tests their look-around assertions.

use super::cost;
use crate::analysis::node::{Kind, Node};
use crate::analysis::{Edge, Pattern};
use crate::automata::alphabet::{self, Alphabet};
use crate::automata::dfa::{self, Dfa, Mode};
use crate::automata::look_around::{LookAround, LookArounds};
use crate::automata::nfa::{self, Capacities, Nfa, Purpose, Settings};
use crate::automata::stride;
use crate::error::Error;
use crate::limits;
use crate::lower::nodes::{Lowering, Style};
use crate::lower::program::{Seq, Shape};
use crate::options::Options;
use crate::syntax::ast::Back;

/// An NFA, with the DFAs made from it and the assertions that they test.
#[derive(Debug)]
pub struct Automata {
    pub machine: Machine,
    pub dfas: Option<Dfas>,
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

/// A DFA with its classes.
#[derive(Debug)]
pub struct DfaTable {
    pub dfa: Dfa,
    pub alphabet: Alphabet,
    /// See `automata::stride`.
    pub stride: Option<Vec<u8>>,
}

/// The DFAs of a pattern.
#[derive(Debug)]
pub struct Dfas {
    pub scheme: Scheme,
    pub main: DfaTable,
    /// For `Scheme::BothWays`.
    pub reverse: Option<DfaTable>,
}

/// The ways to find a match with DFAs, in the order in which they are preferred.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)] // The numbers reach the runtime through `Debug`, which spells its variant of the same name.
pub enum Scheme {
    /// There is one start, so only the end has to be found.
    Anchored,
    /// Every match has this length, so the start follows from the end.
    FixedLength(usize),
    /// Every match ends with the text, so only the start has to be found, backwards.
    FromEnd,
    /// One pass finds the end, and one backwards from there the start. This is the shortest match's length.
    BothWays(usize),
    /// Tries one start at a time, which can take far fewer states than to follow all at once. Once it has
    /// read the text this many times over, the Pike VM would be no slower, and takes over.
    EachStart(usize),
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

impl Dfas {
    pub fn has_stride(&self) -> bool {
        matches!(self.scheme, Scheme::FixedLength(_) | Scheme::BothWays(_)) && self.main.stride.is_some()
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
        let nested = self.look_code.iter().map(|(_, look_code)| match look_code {
            LookCode::Code(_) => 0,
            LookCode::Machines { branches, .. } => {
                branches.iter().map(|(_, machine)| machine.memory(word)).max().unwrap_or(0)
            }
        });
        self.machine.memory(word) + nested.sum::<usize>()
    }
}

/// Builds the automata of one pattern: first the NFA, then any DFAs, and last the code for assertions.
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
        let machine = Machine { nfa: Nfa::default(), capacities: Capacities::default(), shorts: 0, words: 0 };
        let automata = Automata { machine, dfas: None, look_arounds: LookArounds::default(), look_code: Vec::new() };
        let mut builder = AutomataBuilder { pattern, options, automata, purpose, states_left: states };
        builder.automata.machine = builder.machine(&pattern.root)?;
        Ok(builder)
    }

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

    /// A DFA for `nfa`, unless it takes more than `budget` steps to build.
    fn table(&self, nfa: &Nfa, mode: Mode, budget: usize) -> Option<DfaTable> {
        let alphabet = alphabet::build(&nfa.sets, nfa.reads_chars).ok()?;
        let dfa = dfa::build(nfa, &alphabet, &self.automata.look_arounds, mode, budget)?;
        Some(DfaTable {
            stride: if mode != Mode::Anchored { stride::build(&dfa, &alphabet) } else { None },
            dfa,
            alphabet,
        })
    }

    fn reverse(&mut self, budget: usize) -> Option<DfaTable> {
        let nfa = self.nfa(&self.pattern.root, Purpose::Backwards).ok()?;
        self.table(&nfa, Mode::Backwards, budget)
    }

    /// DFAs that read the text once.
    fn single_pass(&mut self, budget: usize) -> Option<Dfas> {
        let root = &self.pattern.root;
        let forward = |this: &Self, mode| this.table(&this.automata.machine.nfa, mode, budget);
        let (scheme, main, reverse) = match () {
            _ if self.pattern.is_anchored(Edge::Start) => (Scheme::Anchored, forward(self, Mode::Anchored)?, None),
            _ if root.is_fixed() => (Scheme::FixedLength(root.min), forward(self, Mode::Search)?, None),
            _ if self.pattern.is_anchored(Edge::End) => (Scheme::FromEnd, self.reverse(budget)?, None),
            _ => (Scheme::BothWays(root.min), forward(self, Mode::Search)?, Some(self.reverse(budget)?)),
        };
        Some(Dfas { scheme, main, reverse })
    }

    /// Adds the best DFAs that each take at most `budget` steps to build, if there are any.
    pub fn with_dfas(mut self, budget: usize) -> Self {
        self.automata.dfas = self.single_pass(budget);
        let passes = self.automata.machine.capacities.threads;
        if self.automata.dfas.is_some() { self } else { self.with_dfa_for_each_start(budget, passes) }
    }

    pub fn with_dfa_for_each_start(mut self, budget: usize, passes: usize) -> Self {
        if !self.pattern.is_anchored(Edge::Start) {
            let attempt = self.table(&self.automata.machine.nfa, Mode::Anchored, budget);
            self.automata.dfas = attempt.map(|main| Dfas { scheme: Scheme::EachStart(passes), main, reverse: None });
        }
        self
    }

    /// Works out the code for each look-around, including those nested in others.
    pub fn finish(mut self) -> Result<Automata, Error> {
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
