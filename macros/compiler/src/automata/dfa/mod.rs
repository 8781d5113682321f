//! The tagged DFA (TDFA): one pass over the text finds a match, its rule and its groups.
//!
//! It follows Laurikari, "NFAs with tagged transitions" (2000), with the one symbol of look-ahead of Borsotti and
//! Trofimovich, "A closer look at TDFA" (2022). An edge reads a symbol, and first does all that the NFA would do before that
//! symbol: it tests assertions, writes the offset to registers, and accepts. The end of the text is read like a symbol.
//!
//! In `(\d+)x`, the edge for the first digit sets slot 2, the loop over the other digits does nothing, and the edge for `x` sets
//! slot 3. Whatever comes after the `x` accepts.
//!
//! The DFA makes one attempt, from one offset. A DFA that follows all starts at once was rejected for searches: with groups
//! it has many times the states, and it turns a table of short literals into one of full rows. `overlap` says what it takes
//! to run the attempts side by side instead.
//!
//! | file | job |
//! |---|---|
//! | `alphabet` | the symbols |
//! | `closure` | where an NFA's threads can go without reading |
//! | `determinize` | the subset construction, with registers |
//! | `optimize` | drops what cannot matter, and merges equal states |
//! | `overlap` | how attempts from different offsets meet |
//! | `table` | the form that the runtime interprets. `codegen::dfa` prints the other, which is code |

pub mod alphabet;
mod closure;
mod determinize;
mod optimize;
pub mod overlap;
pub mod table;

use alphabet::Alphabet;

use super::look_around::LookArounds;
use super::nfa::{self, Purpose, Settings, Units};
use crate::analysis::node::Node;
use crate::charset::ByteSet;
use crate::collections::CollectVec;

/// A set of registers is the bits of this.
type Registers = u128;

#[derive(Debug)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// Where an attempt begins, as edges for the symbol *before* it. `at_end` is for the start of the text. There is one for
    /// each rule with `Goal::Apart`, and else just one.
    pub entries: Vec<State>,
    pub states: Vec<State>,
    /// All start unset.
    pub registers: usize,
    /// So many of them come first that are slots.
    pub slots: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    /// The sets part the alphabet.
    pub edges: Vec<(ByteSet, Edge)>,
    /// For the end of the text. It has no target.
    pub at_end: Edge,
    /// Whether it accepts and stops whatever comes next, so that a stream need not wait for that.
    pub is_final: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edge {
    /// They happen all at once.
    pub moves: Vec<Move>,
    /// The rule that has a match which ends before the symbol. It replaces any earlier match.
    pub accept: Option<usize>,
    /// Without one, the attempt is over.
    pub target: Option<usize>,
    /// The slots of the last match, which are the result if the attempt stops here.
    result: Registers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub to: usize,
    pub from: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The offset of the symbol.
    Offset,
    Unset,
    Register(usize),
}

/// One of the patterns of a DFA. It has no backreference, condition on a group, atomic group or recursion.
#[derive(Clone, Copy)]
pub struct Rule<'n> {
    pub node: &'n Node,
    /// How many slots are wanted from it. Slot 1 is never written, and slot 0 only by `\K`.
    pub slots: usize,
}

/// What a DFA finds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// The preferred match of the lowest rule that has one.
    First,
    /// The longest of the rules' preferred matches, and of those the lowest rule's.
    Longest,
    /// The preferred match of each rule, from an entry of its own. All accept as rule zero, so two rules with one entry
    /// always give the same result.
    Apart,
    /// Only whether a match starts at the offset or later. It accepts as soon as that is certain.
    Exists,
}

/// Where attempts begin.
#[derive(Clone, Copy, PartialEq)]
pub enum Starts {
    TextStart,
    Anywhere,
}

/// How to build a DFA.
#[derive(Clone, Copy)]
pub struct Request {
    pub goal: Goal,
    pub starts: Starts,
    pub searches_bytes: bool,
    pub units: Units,
    /// Whether an edge accepts even if a later one is sure to, for a reader that acts on each match so far.
    pub accepts_eagerly: bool,
    /// Whether it is for a warning. Then each round of the minimisation pays for all states, so that no more proofs fit their budget
    /// than in the first release. A new warning could stop the build of a program that says `deny(all)`.
    pub is_proof: bool,
    /// The most steps to spend. One takes about 0.1 µs in an unoptimised macro.
    pub budget: usize,
}

impl Request {
    /// For attempts at any offset, over characters where the pattern allows.
    pub fn new(goal: Goal, searches_bytes: bool, budget: usize) -> Request {
        Request {
            goal,
            starts: Starts::Anywhere,
            searches_bytes,
            units: Units::Chars,
            accepts_eagerly: false,
            is_proof: false,
            budget,
        }
    }
}

/// What is left of `Request::budget`.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

/// Why there is no DFA.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    /// A rule has a construct that no DFA can run, or an assertion that `closure` lacks.
    Unsupported,
    /// It takes more than `Request::budget`, or more registers or entries than a table has.
    TooLarge,
}

/// The minimal DFA.
pub fn build(rules: &[Rule], request: Request) -> Result<Dfa, Refusal> {
    let nodes: Vec<&Node> = rules.iter().map(|rule| rule.node).collect_vec();
    // Each state that reads is in some state of the DFA, so a large NFA is refused before it is built.
    let most_states = request.budget / determinize::STATE_STEPS;
    if nodes.iter().fold(0_usize, |sum, node| sum.saturating_add(node.size)) > most_states {
        return Err(Refusal::TooLarge);
    }
    let settings = Settings {
        purpose: Purpose::Dfa(request.units),
        searches_bytes: request.searches_bytes,
        budget: 3 * most_states,
    };
    let (mut look_arounds, mut budget) = (LookArounds::default(), Budget(request.budget));
    let (nfa, starts) = nfa::build_rules(&nodes, settings, &mut look_arounds).map_err(|_| Refusal::TooLarge)?;
    let (closures, alphabet) =
        closure::Closures::new(&nfa, &look_arounds, &nodes, request).ok_or(Refusal::Unsupported)?;
    let mut dfa = determinize::determinize(closures, alphabet, rules, &starts, &mut budget).ok_or(Refusal::TooLarge)?;
    optimize::optimize(&mut dfa, request, &mut budget).ok_or(Refusal::TooLarge)?;
    Ok(dfa)
}

impl State {
    /// Those for symbols, and that for the end of the text.
    pub fn all_edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().map(|(_, edge)| edge).chain([&self.at_end])
    }

    fn all_edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        self.edges.iter_mut().map(|(_, edge)| edge).chain([&mut self.at_end])
    }

    pub fn edge(&self, symbol: u8) -> &Edge {
        self.edges.iter().find(|(symbols, _)| symbols.has(symbol)).map_or(&self.at_end, |(_, edge)| edge)
    }
}

impl Edge {
    /// Whether it only goes to its target, or only stops.
    pub fn is_plain(&self) -> bool {
        self.moves.is_empty() && self.accept.is_none()
    }

    pub fn is_dead(&self) -> bool {
        self.is_plain() && self.target.is_none()
    }
}

impl Dfa {
    pub fn entry(&self) -> &State {
        &self.entries[0]
    }

    /// Whether the first state depends on the symbol before the attempt.
    pub fn looks_behind(&self) -> bool {
        self.entry().all_edges().any(|edge| *edge != self.entry().at_end)
    }

    pub fn can_match(&self) -> bool {
        self.entry().all_edges().any(|edge| edge.target.is_some())
    }

    /// Its edges, which is about what code for it costs.
    pub fn size(&self) -> usize {
        self.states.iter().map(|state| state.edges.len()).sum()
    }

    /// Its states that have an edge to themselves.
    pub fn loops(&self) -> usize {
        let loops = |(index, state): &(usize, &State)| state.all_edges().any(|edge| edge.target == Some(*index));
        self.states.iter().enumerate().filter(loops).count()
    }

    /// Makes `test` hold for each state that has an edge to one for which it holds.
    fn spread_backwards(&self, test: &mut [bool], follows: impl Fn(&Edge) -> bool) {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (index, state) in self.states.iter().enumerate() {
            let targets = state.edges.iter().filter(|(_, edge)| follows(edge)).filter_map(|(_, edge)| edge.target);
            targets.for_each(|target| sources[target].push(index));
        }
        let mut open: Vec<usize> = (0..test.len()).filter(|&state| test[state]).collect_vec();
        while let Some(state) = open.pop() {
            open.extend(sources[state].iter().filter(|&&source| !std::mem::replace(&mut test[source], true)));
        }
    }

    /// For each state, whether some text leads from it to a stop with no accept on the way.
    fn can_fail(&self) -> Vec<bool> {
        let fails = |state: &State| state.all_edges().any(|edge| edge.target.is_none() && edge.accept.is_none());
        let mut can_fail: Vec<bool> = self.states.iter().map(fails).collect_vec();
        self.spread_backwards(&mut can_fail, |edge| edge.accept.is_none());
        can_fail
    }
}
