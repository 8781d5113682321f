//! A set of strings, as a trie over bytes whose equal subtrees are stored once.

use crate::table::number;

/// The nodes, with offsets of `WIDTH` bytes.
pub struct Trie<const WIDTH: usize>(pub &'static [u8]);

impl<const WIDTH: usize> Trie<WIDTH> {
    /// The end and rank of the best string at `at` that ranks above `after`.
    pub fn next(&self, hay: &[u8], mut at: usize, after: usize) -> Option<(usize, usize)> {
        let mut best = (0, usize::MAX);
        let mut node = 0;
        while let Some([rank, low, high, edges @ ..]) = self.0.get(node..) {
            let rank = usize::from(*rank);
            if rank > after && rank < best.1 {
                best = (at, rank);
            }
            node = match hay.get(at) {
                Some(byte) if byte >= low && byte <= high => number::<WIDTH>(edges, usize::from(byte - low)) as usize,
                _ => 0,
            };
            if node == 0 {
                break;
            }
            at += 1;
        }
        (best.1 != usize::MAX).then_some(best)
    }
}
