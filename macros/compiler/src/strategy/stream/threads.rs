//! How many threads of a search can be alive at once. Twenty replies of a modem have hundreds of states, but only a few
//! dozen threads, and in firmware each one takes RAM.
//!
//! It is the subset construction with no priorities, in which each assertion holds and a character counts as its first byte.
//! Invariant: each of those only adds threads, so every real list lies within one of the subsets.

use std::collections::BTreeSet;

use crate::automata::nfa::{Nfa, State};
use crate::charset::ByteSet;

const MOST_SUBSETS: usize = 3000;

/// Nothing, if there are too many subsets or the NFA enters look-arounds.
pub fn most_alive(nfa: &Nfa) -> Option<usize> {
    let firsts: Vec<ByteSet> = nfa.sets.iter().map(|set| set.first_bytes()).collect();
    let mut classes = vec![ByteSet::ALL];
    for &first in &firsts {
        classes = classes
            .iter()
            .flat_map(|&class| [class & first, class & !first])
            .filter(|class| !class.is_empty())
            .collect();
    }
    let (mut open, mut seen, mut most) = (vec![Vec::new()], BTreeSet::new(), 1);
    while let Some(mut stack) = open.pop() {
        let (mut entered, mut edges) = (vec![false; nfa.states.len()], Vec::new());
        stack.push(nfa.start);
        while let Some(index) = stack.pop() {
            match nfa.states[index] {
                _ if std::mem::replace(&mut entered[index], true) => {}
                State::Read { set, next } => edges.push((next, firsts[set])),
                State::Split { preferred, other } => stack.extend([preferred, other]),
                State::Look { next, .. } => stack.push(next),
                State::Match => {}
                _ => return None,
            }
        }
        most = most.max(edges.len());
        edges.sort_unstable();
        for byte in classes.iter().map(|class| class.first()) {
            let next: Vec<usize> = edges.iter().filter(|edge| edge.1.has(byte)).map(|edge| edge.0).collect();
            if !seen.contains(&next) {
                seen.insert(next.clone());
                open.push(next);
            }
        }
        if seen.len() > MOST_SUBSETS {
            return None;
        }
    }
    Some(most)
}
