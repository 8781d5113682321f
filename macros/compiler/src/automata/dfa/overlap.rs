//! How the attempts from different offsets of one text meet.
//!
//! Two attempts in one state at one offset have one future, so only the earlier has to go on. A stream runs all attempts side
//! by side in that way, and a search drops an attempt that meets one which has failed. Both need to know how many different
//! states can be in use at once. For a modem's replies that is one or two, of hundreds.

use super::{Dfa, alphabet};
use crate::charset::ByteSet;
use crate::collections::{CollectVec, Set};

/// What holds for the attempts on any text.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    /// The most that are in different states at one offset.
    pub most: usize,
    /// The same for a stream, which counts the one that starts there, and not those that have just ended with a match.
    pub threads: usize,
    /// Whether each match is final with its last byte, as for `ERROR .*\n` but not for `\d+`.
    pub is_delimited: bool,
    /// Whether a match can wait, for any length of text, on an attempt that then fails.
    pub can_wait_long: bool,
}

impl Dfa {
    /// For each state, whether an attempt can go on from it to read any length of text after its last accept, or with none.
    pub fn overruns(&self) -> Vec<bool> {
        // In reverse postorder every loop has an edge backwards, but one that is only in a loop with an accept does no harm. So
        // states are struck off until each that is left has a way to stay among them without accepting.
        let mut loops = self.can_fail();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, state) in self.states.iter().enumerate().rev() {
                let stays =
                    |edge: &super::Edge| edge.accept.is_none() && edge.target.is_some_and(|target| loops[target]);
                if loops[index] && !state.all_edges().any(stays) {
                    (loops[index], has_changed) = (false, true);
                }
            }
        }
        self.spread_backwards(&mut loops, |_| true);
        loops
    }

    /// Whether attempts at all offsets are only linear together if they remember failures.
    pub fn can_overrun(&self) -> bool {
        let overruns = self.overruns();
        self.entry().edges.iter().any(|(_, edge)| edge.target.is_some_and(|start| overruns[start]))
    }

    /// Symbols such that, if the attempt at the start of a run of them fails, so do all that start inside it: each of those is in
    /// one state after its first symbol, which loops on the whole run.
    pub fn leading_loop(&self) -> Option<ByteSet> {
        let first = self.entry().at_end.target.filter(|_| !self.looks_behind())?;
        let into = |state: usize, target: usize| {
            let edges = self.states[state]
                .edges
                .iter()
                .filter(|(_, edge)| edge.target == Some(target) && edge.accept.is_none());
            edges.fold(ByteSet::EMPTY, |all, (symbols, _)| all | *symbols)
        };
        let targets = self.states[first].edges.iter().filter_map(|(_, edge)| edge.target);
        let run =
            targets.map(|target| into(first, target) & into(target, target)).max_by_key(|symbols| symbols.count())?;
        (!run.is_empty()).then_some(run)
    }

    /// It follows every list of states, oldest attempt first, that a text can lead to. After `budget` steps it assumes the worst.
    pub fn overlap(&self, budget: usize) -> Overlap {
        let overruns = self.overruns();
        let most = self.states.len();
        let worst = Overlap { most, threads: most + 1, is_delimited: false, can_wait_long: overruns.contains(&true) };
        self.explore(&overruns, budget).unwrap_or(worst)
    }

    fn explore(&self, overruns: &[bool], mut budget: usize) -> Option<Overlap> {
        let sets = |state: usize| self.states[state].edges.iter().map(|edge| edge.0);
        let contexts: Vec<ByteSet> = self.entry().edges.iter().map(|edge| edge.0).collect_vec();
        // The list, with the attempt that starts at the offset.
        let mut open: Vec<Vec<usize>> =
            self.entry().all_edges().map(|edge| edge.target.into_iter().collect_vec()).collect_vec();
        let (mut seen, mut overlap) =
            (Set::default(), Overlap { most: 0, threads: 1, is_delimited: true, can_wait_long: false });
        while let Some(list) = open.pop() {
            let parts = alphabet::partition(
                self.alphabet.all,
                list.iter().flat_map(|&state| sets(state)).chain(contexts.clone()),
            );
            budget = budget.checked_sub(parts.len() * (20 + 10 * list.len()))?;
            for (rank, state) in list.iter().map(|&state| &self.states[state]).enumerate() {
                overlap.is_delimited &=
                    (rank == 0 && state.is_final) || state.all_edges().all(|edge| edge.accept.is_none());
                // A final match cuts off the later attempts.
                if state.is_final {
                    break;
                }
            }
            for symbol in parts.into_iter().map(ByteSet::first) {
                let mut next = Vec::new();
                for edge in list.iter().map(|&state| self.states[state].edge(symbol)) {
                    next.extend(edge.target.filter(|target| !next.contains(target)));
                    overlap.can_wait_long |= edge.accept.is_some() && next.iter().any(|&state| overruns[state]);
                }
                overlap.most = overlap.most.max(next.len());
                let going_on = next.iter().filter(|&&state| !self.states[state].is_final).count();
                overlap.threads = overlap.threads.max(going_on + self.entry().edge(symbol).target.iter().len());
                next.extend(self.entry().edge(symbol).target.filter(|target| !next.contains(target)));
                if seen.insert(next.iter().flat_map(|&state| (state as u32).to_le_bytes()).collect_vec()) {
                    open.push(next);
                }
            }
        }
        Some(overlap)
    }
}
