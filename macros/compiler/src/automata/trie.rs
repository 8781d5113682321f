//! A set of strings as the table of `format::trie`: over bytes, with direct indexing.

use crate::analysis::StringSet;
use crate::charset::table::push_number;
use crate::collections::Map;
use crate::format::trie::NO_STRING;
use crate::sort;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Trie {
    pub table: Vec<u8>,
    /// The bytes in an offset.
    pub width: usize,
}

/// A rank, and edges in order of their bytes.
type Entry = (u8, Vec<(u8, usize)>);

#[derive(Default)]
struct Builder {
    entries: Vec<Entry>,
    known: Map<Entry, usize>,
}

impl Builder {
    /// The entry for `paths`, which are sorted and share their first `depth` bytes.
    fn entry(&mut self, rank: u8, paths: &[(Vec<u8>, usize)], depth: usize) -> usize {
        let mut edges = Vec::new();
        for family in paths.chunk_by(|a, b| a.0[depth] == b.0[depth]) {
            let (bytes, target) = &family[0];
            edges.push((
                bytes[depth],
                if bytes.len() == depth + 1 { *target } else { self.entry(NO_STRING, family, depth + 1) },
            ));
        }
        *self.known.or_insert_with((rank, edges), |entry| {
            self.entries.push(entry.clone());
            self.entries.len() - 1
        })
    }
}

pub fn build(strings: &StringSet) -> Trie {
    let mut builder = Builder::default();
    let mut entry_of: Vec<usize> = Vec::new();
    for state in &strings.states {
        let mut paths = Vec::new();
        for (set, target) in &state.edges {
            paths.extend(set.members().into_iter().map(|bytes| (bytes, entry_of[*target])));
        }
        sort::by(&mut paths, Ord::cmp);
        entry_of.push(builder.entry(state.rank, &paths, 0));
    }
    // The root was made last and goes first.
    let entries = builder.entries;
    let span =
        |edges: &[(u8, usize)]| edges.first().zip(edges.last()).map_or((1, 0), |(first, last)| (first.0, last.0));
    let len = |entry: &Entry, width: usize| 3 + width * (span(&entry.1).0..=span(&entry.1).1).len();
    let width = (1..4)
        .find(|&width| entries.iter().map(|entry| len(entry, width)).sum::<usize>() <= 1 << (8 * width))
        .unwrap_or(4);
    let mut offsets = vec![0; entries.len()];
    for index in (1..entries.len()).rev() {
        offsets[index - 1] = offsets[index] + len(&entries[index], width);
    }
    let mut table = Vec::new();
    for (rank, edges) in entries.iter().rev() {
        let (low, high) = span(edges);
        table.extend_from_slice(&[*rank, low, high]);
        let first = table.len();
        for &(byte, target) in edges {
            table.resize(first + width * usize::from(byte - low), 0);
            push_number(&mut table, offsets[target], width);
        }
    }
    Trie { table, width }
}
