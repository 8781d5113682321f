//! How far before an inner literal a match can start.
//!
//! The prefix is cut into *segments*, each a set of bytes and a greatest length. The search walks back from the literal one
//! segment at a time, and takes as much as it can in each. For `\w+\s*=`, it walks back from `=` over spaces and then
//! over word bytes.
//!
//! Invariant: from a later offset, each segment ends no earlier. So the walk from the first inner literal also bounds the
//! matches around all later ones.

use super::frequency::frequency;
use crate::analysis::node::{Kind, Node};
use crate::charset::ByteSet;

/// Any further parts share the last segment.
const MOST_SEGMENTS: usize = 12;

/// The part of a pattern before an inner literal.
#[derive(Debug)]
pub struct Prefix {
    /// From the inner literal backwards.
    pub segments: Vec<Segment>,
    /// The fewest bytes that it reads.
    pub min: usize,
    /// What its last byte can be, if it ends with the text. The walk gives no start otherwise.
    pub last: ByteSet,
}

/// Up to `max` of `bytes`.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub bytes: ByteSet,
    pub max: Option<usize>,
}

impl Prefix {
    pub fn of(items: &[&Node]) -> Prefix {
        let mut prefix =
            Prefix { segments: Vec::new(), last: ByteSet::ALL, min: items.iter().map(|item| item.min).sum() };
        items.iter().rev().for_each(|item| prefix.prepend(item));
        prefix
    }

    /// For a whole pattern that ends with the text.
    pub fn to_text_end(root: &Node) -> Prefix {
        Prefix {
            last: if root.is_nullable() { ByteSet::ALL } else { root.last_bytes() },
            ..Prefix::of(&root.flat_items())
        }
    }

    fn prepend(&mut self, node: &Node) {
        let is_loose = node.max.is_none() && self.segments.len() < MOST_SEGMENTS;
        match &node.kind {
            _ if node.max == Some(0) => {}
            Kind::Capture { body, .. } | Kind::Atomic(body) => self.prepend(body),
            Kind::Concat(items) if is_loose => items.iter().rev().for_each(|item| self.prepend(item)),
            Kind::Repeat { body, max: Some(max @ ..=MOST_SEGMENTS), .. } if is_loose => {
                (0..*max).for_each(|_| self.prepend(body))
            }
            _ => self.segment(node.bytes(), node.max),
        }
    }

    fn segment(&mut self, bytes: ByteSet, max: Option<usize>) {
        // To walk over the bytes that are in no character too takes fewer comparisons, and a longer walk is always safe.
        let bytes = if (ByteSet::CONTINUATION | ByteSet::range(0xC2, 0xF4)).is_within(bytes) {
            bytes | ByteSet::NON_ASCII
        } else {
            bytes
        };
        let is_full = self.segments.len() == MOST_SEGMENTS;
        // A segment of its own must be able to stop the walk sooner.
        let joins = |&Segment { bytes: later, max: later_max }: &Segment| match (max, later_max) {
            (Some(_), Some(_)) => true,
            _ => {
                is_full || (max.is_none() && later.is_within(bytes)) || (later_max.is_none() && bytes.is_within(later))
            }
        };
        match self.segments.last_mut().filter(|later| joins(later)) {
            Some(later) => *later = Segment { bytes: later.bytes | bytes, max: later.max.zip(max).map(|(a, b)| a + b) },
            None => self.segments.push(Segment { bytes, max }),
        }
    }

    pub fn is_bounded(&self) -> bool {
        self.segments.iter().all(|segment| segment.max.is_some())
    }

    /// How far back the walk goes in ordinary text.
    pub fn expected_len(&self) -> f64 {
        let len = |&Segment { bytes, max }: &Segment| {
            let run = 1.0 / frequency(!bytes).max(1e-9);
            max.map_or(run, |max| run.min(max as f64))
        };
        self.segments.iter().map(len).sum()
    }
}
