//! A set of strings in order of preference, as a trie whose equal subtrees are stored once.
//!
//! Only strings on one path from the root can match at the same offset, so preference is kept as a *rank* along each
//! path. In `a|abc|ab`, the ranks are 1, 2 and 3: on "abc" the trie offers the ends 1, 3 and 2, in that order.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::node::{Kind, Node};
use crate::charset::{ByteSet, CharSet};
use crate::collections::{CollectVec, Map};

#[derive(Debug)]
pub struct StringSet {
    /// Each comes after those it leads to, so the root is last.
    pub states: Vec<State>,
    /// The shortest and the longest string, in bytes.
    pub min: usize,
    pub max: usize,
    /// The bytes that the strings are made of.
    pub bytes: ByteSet,
    /// What a string can start with.
    pub first: CharSet,
    /// What can come next where one string is the prefix of another.
    pub extensions: CharSet,
    /// Whether a string is always preferred to its prefixes.
    pub longest_first: bool,
}

#[derive(Debug)]
pub struct State {
    /// Zero if no string ends here. Of two strings on one path, the lower rank is preferred.
    pub rank: u8,
    /// The sets do not overlap.
    pub edges: Vec<(CharSet, usize)>,
}

/// The plain trie, with a number for each different set.
#[derive(Default)]
struct Branch {
    rank: usize,
    /// The highest rank so far at or under here.
    highest: usize,
    edges: BTreeMap<usize, usize>,
}

impl StringSet {
    /// From strings that are not empty. Gives up if two sets overlap, or ranks outgrow a byte.
    pub fn new<'s>(strings: impl Iterator<Item = Vec<&'s CharSet>>) -> Option<StringSet> {
        let mut labels = Labels::default();
        let mut trie = vec![Branch::default()];
        let mut longest_first = true;
        for string in strings {
            let mut path = vec![0];
            let (mut at, mut above) = (0, 0);
            for set in string {
                above = above.max(trie[at].rank);
                let fresh = trie.len();
                at = *trie[at].edges.entry(labels.number(set)?).or_insert(fresh);
                if at == fresh {
                    trie.push(Branch::default());
                }
                path.push(at);
            }
            if trie[at].rank == 0 {
                // It ranks after the earlier strings that can match where it does.
                let rank = above.max(trie[at].highest) + 1;
                longest_first &= above == 0;
                trie[at].rank = rank;
                path.into_iter().for_each(|at| trie[at].highest = trie[at].highest.max(rank));
            }
        }
        u8::try_from(trie[0].highest).ok()?;
        let states = share(&trie, &labels.sets);
        let (min, max) = lengths(&states);
        let first = edges_of(states.last().into_iter());
        let extensions = edges_of(states.iter().filter(|state| state.rank != 0));
        Some(StringSet { states, min, max, first, extensions, bytes: labels.all.all_bytes(), longest_first })
    }

    /// The node for a class whose `strings` come longest first, with its characters as one of them.
    pub fn class(strings: &[Vec<CharSet>]) -> Node {
        let of_len = |len: usize| strings.iter().find(|string| string.len() == len);
        let long = || strings.iter().filter(|string| string.len() > 1);
        // Characters that start a string share its path. The others cannot compete with any string.
        let mut starts: Vec<&CharSet> = long().map(|string| &string[0]).collect_vec();
        starts.dedup();
        let chars = of_len(1).map_or(CharSet::EMPTY, |string| string[0].clone());
        starts.retain(|start| start.overlaps(&chars));
        let others = starts.iter().fold(chars, |chars, start| chars.minus(start));
        let table = StringSet::new(
            long().map(|string| string.iter().collect_vec()).chain(starts.iter().map(|&start| vec![start])),
        );
        let mut branches: Vec<Node> = table
            .filter(|table| table.max > 0)
            .map(|table| Node::new(Kind::Strings(Rc::new(table))))
            .into_iter()
            .collect_vec();
        branches.extend((!others.is_empty()).then(|| Node::set(others)));
        branches.extend(of_len(0).map(|_| Node::empty()));
        Node::alt(branches)
    }

    pub fn root(&self) -> usize {
        self.states.len() - 1
    }
}

/// Numbers the different sets, which must not overlap.
#[derive(Default)]
struct Labels<'s> {
    sets: Vec<&'s CharSet>,
    numbers: Map<(u128, u128, u64), usize>,
    all: CharSet,
}

impl<'s> Labels<'s> {
    fn number(&mut self, set: &'s CharSet) -> Option<usize> {
        let number = *self.numbers.or_insert((set.ascii, set.bytes, set.non_ascii.fingerprint()), self.sets.len());
        if number == self.sets.len() {
            if self.all.overlaps(set) {
                return None;
            }
            self.all = self.all.union(set);
            self.sets.push(set);
        }
        (self.sets[number] == set).then_some(number)
    }
}

/// Merges equal subtrees, and then the edges that lead to the same state.
fn share(trie: &[Branch], sets: &[&CharSet]) -> Vec<State> {
    let mut states = Vec::new();
    let mut known = Map::default();
    let mut state_of = vec![0; trie.len()];
    for (index, branch) in trie.iter().enumerate().rev() {
        let edges: Vec<(usize, usize)> =
            branch.edges.iter().map(|(&label, &child)| (label, state_of[child])).collect_vec();
        state_of[index] = *known.or_insert_with((branch.rank, edges), |(_, edges)| {
            let mut by_target: Map<usize, CharSet> = Map::default();
            for &(label, target) in edges {
                let set = by_target.or_insert(target, Default::default());
                *set = set.union(sets[label]);
            }
            states.push(State {
                rank: branch.rank as u8,
                edges: by_target.entries.into_iter().map(|(target, set)| (set, target)).collect_vec(),
            });
            states.len() - 1
        });
    }
    states
}

/// What leads on from any of `states`.
fn edges_of<'s>(states: impl Iterator<Item = &'s State>) -> CharSet {
    states.flat_map(|state| &state.edges).fold(CharSet::EMPTY, |all, (set, _)| all.union(set))
}

fn lengths(states: &[State]) -> (usize, usize) {
    let mut lengths: Vec<(usize, usize)> = Vec::new();
    for state in states {
        let start = (if state.rank == 0 { usize::MAX } else { 0 }, 0);
        lengths.push(state.edges.iter().fold(start, |(min, max), (set, target)| {
            (min.min(set.widths().0 + lengths[*target].0), max.max(set.widths().1 + lengths[*target].1))
        }));
    }
    lengths[states.len() - 1]
}
