//! How far before a landmark a match can start.
//!
//! The search walks back from the landmark in stretches, one for each part of the head, and takes
//! as much as it can in each. From a later place each stretch ends no earlier, so the walk from the
//! first landmark bounds the matches of the later ones too.

use super::frequency::frequency;
use crate::analysis::node::{Kind, Node};
use crate::set::ByteSet;

/// Any further parts share the last stretch.
const MOST_STRETCHES: usize = 12;

/// The part of a pattern before a landmark.
#[derive(Debug)]
pub struct Head {
    /// From the landmark backwards: some bytes, and the most of them.
    pub stretches: Vec<(ByteSet, Option<usize>)>,
    /// The fewest bytes that it reads.
    pub min: usize,
}

impl Head {
    pub fn of(items: &[&Node]) -> Head {
        let mut head = Head { stretches: Vec::new(), min: items.iter().map(|item| item.min).sum() };
        items.iter().rev().for_each(|item| head.prepend(item));
        head
    }

    fn prepend(&mut self, node: &Node) {
        let is_loose = node.max.is_none() && self.stretches.len() < MOST_STRETCHES;
        match &node.kind {
            _ if node.max == Some(0) => {}
            Kind::Capture { body, .. } | Kind::Atomic(body) => self.prepend(body),
            Kind::Concat(items) if is_loose => items.iter().rev().for_each(|item| self.prepend(item)),
            Kind::Repeat { body, max: Some(max @ ..=MOST_STRETCHES), .. } if is_loose => {
                (0..*max).for_each(|_| self.prepend(body))
            }
            _ => self.stretch(node.bytes(), node.max),
        }
    }

    fn stretch(&mut self, bytes: ByteSet, max: Option<usize>) {
        let is_full = self.stretches.len() == MOST_STRETCHES;
        // A stretch of its own must be able to stop the walk sooner.
        let joins = |&(later, later_max): &(ByteSet, Option<usize>)| match (max, later_max) {
            (Some(_), Some(_)) => true,
            _ => {
                is_full || (max.is_none() && later.is_within(bytes)) || (later_max.is_none() && bytes.is_within(later))
            }
        };
        match self.stretches.last_mut().filter(|later| joins(later)) {
            Some(later) => *later = (later.0 | bytes, later.1.zip(max).map(|(a, b)| a + b)),
            None => self.stretches.push((bytes, max)),
        }
    }

    pub fn is_bounded(&self) -> bool {
        self.stretches.iter().all(|(_, max)| max.is_some())
    }

    /// How far back the walk goes in ordinary text.
    pub fn expected_len(&self) -> f64 {
        let len = |&(bytes, max): &(ByteSet, Option<usize>)| {
            let run = 1.0 / frequency(!bytes).max(1e-9);
            max.map_or(run, |max| run.min(max as f64))
        };
        self.stretches.iter().map(len).sum()
    }
}
