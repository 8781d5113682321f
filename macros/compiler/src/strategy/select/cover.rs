//! Whether one rule *covers* another: wherever the other matches, its own match is at least as long. `\w+` covers `if`.
//!
//! It is a test of language inclusion, on the product of the two NFAs. The covering rule runs as a Pike VM would, which
//! drops the threads after a match. If one of the remaining threads matches at the end of some text, then the rule's match
//! ends there or later, whatever follows, since only threads that are preferred to that one go on.
//!
//! Invariant: a yes is always right. A no can also mean that the test was too hard.

use super::{Literal, Rule};
use crate::analysis::node::{Kind, Node};
use crate::automata::look_around::LookArounds;
use crate::automata::nfa::{self, Nfa, Purpose, Settings, State};
use crate::charset::{ByteSet, CharSet};
use crate::collections::{CollectVec, Map, Set};
use crate::options::Options;

/// The most states of an NFA that is built for these tests.
const MOST_STATES: usize = 1000;
/// The most states of the product that one test visits.
const MOST_PAIRS: usize = 200;

/// The NFAs built so far, by the number of their rule.
pub struct Covers {
    searches_bytes: bool,
    nfas: Map<(usize, Texts), Option<Nfa>>,
}

/// Which matches of a rule count.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Texts {
    All,
    Ascii,
}

/// The epsilon closure of some states.
#[derive(Default)]
struct Threads {
    /// Those that read, in order of priority.
    reading: Vec<usize>,
    /// How many of them are preferred to the match, if there is one.
    before_match: Option<usize>,
    /// Whether an assertion was passed, which might not hold.
    has_assumed: bool,
}

impl Covers {
    pub fn new(options: &Options) -> Covers {
        Covers { searches_bytes: options.bytes, nfas: Map::default() }
    }

    pub fn covers(&mut self, cover: &Rule, other: &Rule) -> bool {
        other.first.is_within(cover.first) && self.covers_on(Texts::All, cover, other)
    }

    /// The same for only those matches of `other` that are ASCII.
    pub fn covers_ascii(&mut self, cover: &Rule, other: &Rule) -> bool {
        (other.first & !ByteSet::NON_ASCII).is_within(cover.first) && self.covers_on(Texts::Ascii, cover, other)
    }

    fn covers_on(&mut self, texts: Texts, cover: &Rule, other: &Rule) -> bool {
        // Of hundreds of keywords, each would otherwise be tested against all that share its first letter.
        let differs = |(own, theirs): (&Literal, &Literal)| {
            own.units.len() != theirs.units.len()
                || own
                    .units
                    .iter()
                    .zip(&theirs.units)
                    .any(|(a, b)| a.value | a.ignore | b.ignore != b.value | a.ignore | b.ignore)
        };
        if cover.pattern.root.max.is_some_and(|max| max < other.pattern.root.min)
            || cover.literals().first().zip(other.literals().first()).is_some_and(differs)
        {
            return false;
        }
        self.both(cover, other, texts).is_some_and(|[cover, other]| includes(cover, other))
    }

    /// False only if no text is a whole match of both. It is far cheaper than the DFA that would give such a text.
    pub fn may_tie(&mut self, one: &Rule, other: &Rule) -> bool {
        !(one.first & other.first).is_empty() && self.both(one, other, Texts::All).is_none_or(intersect)
    }

    /// The NFAs for all matches of `one`, and for these `texts` of the `other`.
    fn both(&mut self, one: &Rule, other: &Rule, texts: Texts) -> Option<[&Nfa; 2]> {
        let settings = Settings { purpose: Purpose::Bounds, searches_bytes: self.searches_bytes, budget: MOST_STATES };
        for (Rule { number, pattern, .. }, texts) in [(one, Texts::All), (other, texts)] {
            let root = || if texts == Texts::Ascii { only_ascii(&pattern.root) } else { pattern.root.clone() };
            let build = || nfa::build(&root(), settings, &mut LookArounds::default()).ok();
            self.nfas.or_insert_with((*number, texts), |_| pattern.irregular.is_none().then(build).flatten());
        }
        Some([self.nfas[&(one.number, Texts::All)].as_ref()?, self.nfas[&(other.number, texts)].as_ref()?])
    }
}

/// With all assertions taken as true.
fn intersect(nfas: [&Nfa; 2]) -> bool {
    let (mut open, mut seen) = (vec![nfas.map(|nfa| nfa.start)], Vec::new());
    while let Some(pair) = open.pop() {
        let [one, other] = [0, 1].map(|side| closure(nfas[side], vec![pair[side]]));
        if (one.before_match.is_some() && other.before_match.is_some()) || seen.len() > MOST_PAIRS {
            return true;
        }
        for (set, next) in one.reading.iter().map(|&state| edge(nfas[0], state)) {
            for (other_set, other_next) in other.reading.iter().map(|&state| edge(nfas[1], state)) {
                if set.mixes_with(other_set) {
                    return true;
                }
                if set.overlaps(other_set) && !seen.contains(&[next, other_next]) {
                    seen.push([next, other_next]);
                    open.push([next, other_next]);
                }
            }
        }
    }
    false
}

fn only_ascii(node: &Node) -> Node {
    match &node.kind {
        Kind::Set(set) => Node::set(CharSet { ascii: set.ascii, ..CharSet::EMPTY }),
        _ => node.map_children(&mut only_ascii),
    }
}

fn closure(nfa: &Nfa, mut stack: Vec<usize>) -> Threads {
    let (mut threads, mut seen) = (Threads::default(), vec![false; nfa.states.len()]);
    stack.reverse();
    while let Some(index) = stack.pop() {
        match nfa.states[index] {
            _ if std::mem::replace(&mut seen[index], true) => {}
            State::Read { .. } => threads.reading.push(index),
            State::Match => threads.before_match = Some(threads.reading.len()),
            State::Split { preferred, other } => stack.extend([other, preferred]),
            State::Look { next, .. } => {
                threads.has_assumed = true;
                stack.push(next);
            }
            _ => unreachable!("an NFA for bounds has no other states"),
        }
    }
    threads
}

/// What a state reads, and where it goes then.
fn edge(nfa: &Nfa, state: usize) -> (&CharSet, usize) {
    let State::Read { set, next } = nfa.states[state] else { unreachable!("only a state that reads is a thread") };
    (&nfa.sets[set], next)
}

/// All paths of `other` are followed, with its assertions taken as true. That can only add to its matches.
fn includes(cover: &Nfa, other: &Nfa) -> bool {
    let (mut open, mut seen) = (vec![(other.start, vec![cover.start])], Set::default());
    while let Some((state, covering)) = open.pop() {
        let (own, mut covering) = (closure(other, vec![state]), closure(cover, covering));
        let is_missed = own.before_match.is_some() && covering.before_match.is_none();
        if is_missed || covering.has_assumed || seen.len() > MOST_PAIRS {
            return false;
        }
        covering.reading.truncate(covering.before_match.unwrap_or(usize::MAX));
        let edges: Vec<(&CharSet, usize)> = covering.reading.iter().map(|&state| edge(cover, state)).collect_vec();
        for (set, next) in own.reading.iter().map(|&state| edge(other, state)) {
            // The members of one part lead to the same states.
            let mut parts = vec![set.clone()];
            for (splitter, _) in &edges {
                parts = parts.iter().flat_map(|part| [part.intersection(splitter), part.minus(splitter)]).collect_vec();
                parts.retain(|part| !part.is_empty());
            }
            for part in parts {
                let exits: Vec<usize> =
                    edges.iter().filter(|edge| edge.0.overlaps(&part)).map(|edge| edge.1).collect_vec();
                if exits.is_empty() || edges.iter().any(|edge| edge.0.mixes_with(&part)) {
                    return false;
                }
                open.extend(seen.insert((next, exits.clone())).then_some((next, exits)));
            }
        }
    }
    true
}
