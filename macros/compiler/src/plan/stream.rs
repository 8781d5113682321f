//! What a pattern needs for a stream: an NFA that watches for the moment when a match is final, and the
//! bounds that let the ordinary search do most of a large chunk.

use super::first_bytes;
use super::prefilter::Prefix;
use crate::analysis::node::{Kind, Node};
use crate::analysis::{Construct, Pattern};
use crate::automata::look_around::LookArounds;
use crate::automata::nfa::{self, Capacities, Nfa, Purpose, Settings};
use crate::charset::{ByteSet, CharSet};
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::syntax::ast::{Assertion, Back, Direction, Greed, LineEnds};

/// The bytes of the longest character.
const CHAR: usize = 4;

/// The runtime's `Streamer`.
#[derive(Debug)]
pub struct Stream {
    pub nfa: Nfa,
    pub capacities: Capacities,
    pub look_arounds: LookArounds,
    pub has_looks: bool,
    pub has_non_ascii: bool,
    pub behind: usize,
    pub fast_path: Option<FastPath>,
}

#[derive(Debug)]
pub struct FastPath {
    /// An attempt that reaches the end of the text has read a beginning of the pattern, then perhaps of a
    /// look-ahead, and then of a character. This leads back over all those.
    pub reach: Prefix,
    pub margin: Option<usize>,
    pub first: ByteSet,
}

pub fn plan(pattern: &Pattern, options: &Options) -> Result<Stream, Error> {
    if let Some(Construct { span, name }) = pattern.irregular {
        return Err(Error::new(span, format!("a stream cannot search for {name}"))
            .help("it takes the syntax of the `regex` crate, and look-around of bounded length"));
    }
    if options.is_limited() {
        let help = "a pattern that a stream takes never reaches one, so drop it";
        return Err(Error::of_whole("a stream has no way to report that a limit was reached").help(help));
    }
    let (root, mut look_arounds) = (&pattern.root, LookArounds::default());
    let nfa = nfa::build(
        root,
        Settings { purpose: Purpose::Stream, searches_bytes: true, budget: limits::NFA_STATES.max },
        &mut look_arounds,
    )?;
    let capacities = Capacities::of(&nfa, 0, options.small);
    limits::WORKING_MEMORY.check(8 * 6 * capacities.threads + 2 * capacities.closure(), None)?;
    let has_looks = root.any(&|node| matches!(&node.kind, Kind::Look(look) if look.single_set().is_none()));
    let has_non_ascii = root.any(&|node| match &node.kind {
        Kind::Set(set) => !set.non_ascii.is_empty(),
        Kind::Strings(_) => !(node.bytes() & ByteSet::NON_ASCII).is_empty(),
        Kind::Assert(assertion) => {
            matches!(assertion, Assertion::Word { unicode: true, .. } | Assertion::LineEnd(LineEnds::Separators))
        }
        _ => false,
    });
    let fast_path =
        (!options.small).then(|| FastPath { reach: reach(root), margin: margin(root), first: first_bytes(root) });
    Ok(Stream { nfa, capacities, look_arounds, has_looks, has_non_ascii, behind: behind(root), fast_path })
}

/// The most bytes before `node` that it needs. One more than it reads tells it from the start of the text.
fn behind(node: &Node) -> usize {
    match &node.kind {
        Kind::Assert(Assertion::Word { unicode: true, .. } | Assertion::LineStart(LineEnds::Separators)) => CHAR,
        Kind::Assert(
            Assertion::TextEnd | Assertion::Origin | Assertion::LineEnd(LineEnds::Lf | LineEnds::Separators),
        ) => 0,
        Kind::Assert(_) => 1,
        Kind::Look(look) => {
            let bytes = |back: &Back| match back {
                Back::Bytes(count) => *count,
                Back::Chars(count) => CHAR * count,
            };
            look.branches
                .iter()
                .map(|(back, body)| back.iter().map(bytes).sum::<usize>() + behind(body))
                .max()
                .unwrap_or(0)
        }
        Kind::Concat(items) => {
            items.iter().rfold(0, |later: usize, item| behind(item).max(later.saturating_sub(item.min)))
        }
        _ => {
            let mut most = 0;
            node.for_each_child(&mut |child| most = most.max(behind(child)));
            most
        }
    }
}

/// The bytes that look-arounds can read past their offset, and the most of them.
fn ahead(node: &Node) -> (ByteSet, usize) {
    let (mut bytes, mut most) = (ByteSet::EMPTY, 0);
    let is_ahead = matches!(&node.kind, Kind::Look(look) if look.direction != Direction::Behind);
    node.for_each_child(&mut |child| {
        let (inner, len) = ahead(child);
        bytes |= if is_ahead { inner | child.bytes() } else { inner };
        most = most.max(len + if is_ahead { child.max.unwrap_or(0) } else { 0 });
    });
    (bytes, most)
}

fn reach(root: &Node) -> Prefix {
    let any = |bytes, most| Node::repeat(Node::set(CharSet::raw(bytes)), 0, Some(most), Greed::Greedy);
    let (bytes, most) = ahead(root);
    let has_assertion = root.any(&|node| matches!(node.kind, Kind::Assert(_)));
    Prefix::of(&[root, &any(bytes, most), &any(ByteSet::NON_ASCII, if has_assertion { CHAR - 1 } else { 0 })])
}

/// For a head of fixed length, a lazy run and a bounded tail, as in `<!--.*?-->`. An attempt stops soon after
/// its match. An earlier one that is still in its run has passed that match's tail, and would have taken it.
fn margin(root: &Node) -> Option<usize> {
    let items = root.flat_items();
    let (head, [run, tail @ ..]) = items.split_at(items.iter().position(|item| !item.is_fixed())?) else { return None };
    let Kind::Repeat { body, max: None, greed: Greed::Lazy, .. } = &run.kind else { return None };
    let Kind::Set(set) = &body.kind else { return None };
    // Runs from different starts must agree on where characters begin.
    let splits_chars = !set.non_ascii.is_empty()
        && head.iter().any(|item| item.any(&|node| matches!(&node.kind, Kind::Set(set) if set.bytes != 0)));
    let tail = tail.iter().map(|item| item.max).sum::<Option<usize>>().filter(|_| {
        !splits_chars && head.iter().any(|item| item.min > 0) && (run.min == 0 || set.non_ascii.is_empty())
    })?;
    Some(tail + ahead(root).1 + CHAR)
}
