//! A *leading repeat* is a repeat of one class that is the first thing read. After a failed attempt, the search can
//! resume at its end.
//!
//! For `\w+;` on "abc def;", the attempt at 0 reads "abc" and fails. An attempt at 1 or 2 could only end the repeat at offsets
//! that were just tried, and what follows does not depend on where it began. So the search goes on at 3, and is linear.

use super::follow::Follows;
use super::program::{Seq, Step, SubKind};
use crate::analysis::node::{Kind, Node};
use crate::analysis::{Edge, Pattern};
use crate::charset::ByteSet;
use crate::options::Options;

/// Sets `Run::is_leading` on the first run of `program`, if it is one.
pub fn mark(mut program: Seq, pattern: &Pattern, options: &Options) -> Seq {
    // With a later start a group holds other text, which a reference may accept. An anchored pattern has no later start.
    if pattern.has_references() || pattern.is_anchored(Edge::Start) {
        return program;
    }
    let reads = |step: &&mut Step| {
        !matches!(step, Step::Save(_) | Step::Assert(_) | Step::Sub { kind: SubKind::Look | SubKind::NegatedLook, .. })
    };
    if let Some(Step::Run(run)) = program.steps.iter_mut().find(reads) {
        // Inside a character the run is empty, and that is not an offset where it has ended before.
        let splits_chars =
            options.bytes && !(Follows::default().first(&pattern.root).bytes() & ByteSet::CONTINUATION).is_empty();
        run.is_leading = !splits_chars || run.min > 0 || run.set.non_ascii.is_empty();
    }
    program
}

/// The ASCII members of the leading repeat of a pattern without references, if nothing at all comes before it.
pub fn bytes(root: &Node) -> Option<ByteSet> {
    let Kind::Repeat { body, max: None, .. } = &root.flat_items().first()?.kind else { return None };
    if let Kind::Set(set) = &body.kind { Some(set.single_bytes() & !ByteSet::NON_ASCII) } else { None }
}
