//! NFA states for tries: the UTF-8 automaton of a class, for an NFA that reads bytes, and sets of strings.

use super::nfa::Builder;
use crate::analysis::StringSet;
use crate::charset::{ByteSet, CharSet};
use crate::collections::{CollectVec, Map};
use crate::error::Error;
use crate::sort;

impl Builder<'_> {
    pub(super) fn set(&mut self, set: &CharSet, next: usize) -> Result<usize, Error> {
        if !self.bytewise || set.non_ascii.is_empty() {
            return self.read(set, next);
        }
        let mut sequences = vec![vec![set.single_bytes()]];
        sequences.extend(set.non_ascii.sequences());
        self.sequences(sequences.iter().map(Vec::as_slice).collect_vec(), next, &mut Map::default())
    }

    /// A trie of byte `sequences`, in which equal endings are shared through `known`.
    fn sequences(
        &mut self,
        mut sequences: Vec<&[ByteSet]>,
        next: usize,
        known: &mut Map<(ByteSet, usize), usize>,
    ) -> Result<usize, Error> {
        sort::by_key(&mut sequences, |bytes| (bytes.len(), bytes[0].low, bytes[0].high));
        let mut edges: Vec<(ByteSet, usize)> = Vec::new();
        for family in sequences.chunk_by(|a, b| (a.len(), a[0]) == (b.len(), b[0])) {
            let target = if family[0].len() == 1 {
                next
            } else {
                self.sequences(family.iter().map(|bytes| &bytes[1..]).collect_vec(), next, known)?
            };
            match edges.iter_mut().find(|edge| edge.1 == target) {
                Some(edge) => edge.0 |= family[0][0],
                None => edges.push((family[0][0], target)),
            }
        }
        let mut starts = Vec::new();
        for edge in edges {
            let start = known.get(&edge).copied().map_or_else(|| self.read(&CharSet::raw(edge.0), edge.1), Ok)?;
            known.insert(edge, start);
            starts.push(start);
        }
        Ok(self.choice(&starts)?.unwrap_or(next))
    }

    /// The strings under one state whose ranks are in `low + 1..=high`, in order of rank.
    pub(super) fn strings(
        &mut self,
        strings: &StringSet,
        key: (usize, u8, u8),
        next: usize,
        known: &mut Map<(usize, u8, u8), Option<usize>>,
    ) -> Result<Option<usize>, Error> {
        if let Some(&start) = known.get(&key) {
            return Ok(start);
        }
        let (index, low, high) = key;
        let state = &strings.states[index];
        let parts = match state.rank {
            rank if rank <= low || rank > high => vec![Some((low, high))],
            _ if strings.longest_first => vec![Some((low, high)), None],
            rank => vec![Some((low, rank - 1)), None, Some((rank, high))],
        };
        let mut starts = Vec::new();
        for part in parts {
            let Some((low, high)) = part else {
                starts.push(next);
                continue;
            };
            for (set, target) in state.edges.iter().filter(|_| low < high) {
                if let Some(after) = self.strings(strings, (*target, low, high), next, known)? {
                    starts.push(self.set(set, after)?);
                }
            }
        }
        let start = self.choice(&starts)?;
        known.insert(key, start);
        Ok(start)
    }
}
