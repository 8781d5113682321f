//! How many attempts can reach one byte of the text.
//!
//! In `Kiln/(\d+)\.(\d+)` an attempt can read far, but only after a `K`, and no unbounded repeat reads a `K`. We call
//! such a class a *fence*. An attempt crosses only a few members of a fence, so only the attempts from the last few
//! members can reach a given byte. Then all searches together take linear time, with no fallback.

use crate::analysis::node::{Kind, Node};
use crate::charset::ByteSet;
use crate::lower::program::Seq;

/// How many items at the start of a pattern are considered as a fence.
const CANDIDATES: usize = 24;

/// The most attempts that reach one byte, apart from those that fail within a constant.
pub fn most_attempts(root: &Node, program: &Seq) -> Option<usize> {
    let is_unbounded = |node: &Node| node.any(&|node| node.max.is_none());
    // The starts from which one member of the fence can be met.
    let mut starts: usize = 1;
    let mut may_be_leading = program.leading_repeat().is_some();
    let mut fewest = None;
    for item in root.flat_items().into_iter().take(CANDIDATES) {
        if let Kind::Set(set) = &item.kind {
            let attempts = crossings(root, set.first_bytes()).and_then(|crossings| crossings.checked_mul(starts));
            fewest = fewest.into_iter().chain(attempts).min();
        }
        match (item.max, &item.kind) {
            // A leading run is tried from one start, and a failed attempt resumes after it.
            (None, Kind::Repeat { body, .. }) if may_be_leading && matches!(body.kind, Kind::Set(_)) => starts += 1,
            (Some(max), _) if !is_unbounded(item) => starts = starts.saturating_add(max - item.min),
            _ => break,
        }
        may_be_leading &= item.max == Some(0);
    }
    fewest
}

/// The most members of `fence` that `node` can read or look over.
fn crossings(node: &Node, fence: ByteSet) -> Option<usize> {
    let mut children = Vec::new();
    node.for_each_child(&mut |child| children.push(child));
    let mut each = children.into_iter().map(|child| crossings(child, fence));
    match &node.kind {
        Kind::Set(_) | Kind::Strings(_) | Kind::Backref { .. } if (node.bytes() & fence).is_empty() => Some(0),
        Kind::Set(set) if (fence & ByteSet::CONTINUATION).is_empty() || set.non_ascii.is_empty() => Some(1),
        Kind::Set(_) | Kind::Strings(_) | Kind::Backref { .. } => node.max,
        Kind::Call(_) => None,
        Kind::Repeat { max, .. } => match each.next()?? {
            0 => Some(0),
            iteration => iteration.checked_mul((*max)?),
        },
        Kind::Alt { .. } => each.try_fold(0, |most, branch| Some(branch?.max(most))),
        _ => each.try_fold(0_usize, |sum, item| sum.checked_add(item?)),
    }
}
