//! What a stream needs: an automaton for the partial matcher, which tells when a match is final, and the sizes of its memory.

mod fast_path;

use crate::collections::CollectVec;
pub use fast_path::FastPath;

use super::planner;
use super::tables::{self, DfaTable, OVERLAP_BUDGET};
use crate::analysis::node::{Kind, Node};
use crate::analysis::{Construct, Pattern};
use crate::automata::look_around::LookArounds;
use crate::automata::nfa::{self, Capacities, Nfa, Purpose, Settings, Units};
use crate::charset::ByteSet;
use crate::error::Error;
use crate::limits;
use crate::options::Options;
use crate::syntax::ast::{Assertion, Back, Direction, LineEnds};

/// The bytes of the longest character.
const CHAR: usize = 4;

/// What the partial matcher runs.
#[derive(Debug)]
pub enum Matcher {
    Dfa(DfaTable),
    Nfa { nfa: Nfa, capacities: Capacities, look_arounds: LookArounds },
}

/// The runtime's `Streamer`.
#[derive(Debug)]
pub struct Stream {
    pub matcher: Matcher,
    /// The most threads that are alive at once.
    pub threads: usize,
    /// Room for the groups of any rule, and for the DFA's registers.
    pub slots: usize,
    /// Whether a match can be decided any distance past its end.
    pub can_wait_long: bool,
    pub has_looks: bool,
    pub has_origin: bool,
    pub looks_back_at_origin: bool,
    pub has_non_ascii: bool,
    pub behind: usize,
    pub widest_look_back: usize,
    pub min_len: usize,
    /// The most runs of the partial matcher that are on the stack together.
    pub depth: usize,
    /// The size of buffer that is always enough, if there is one.
    pub enough: Option<usize>,
    /// If each match is final with its last byte, the bytes that this can be.
    pub last: Option<ByteSet>,
    pub fast_path: Option<FastPath>,
}

/// Refuses what a stream cannot search for.
pub fn check(pattern: &Pattern, options: &Options) -> Result<(), Error> {
    if let Some(Construct { span, name }) = pattern.irregular {
        return Err(Error::new(span, format!("a stream cannot search for {name}"))
            .help("it takes the syntax of the `regex` crate, and look-around of bounded length"));
    }
    if options.is_limited() {
        let help = "a pattern that a stream takes never reaches one, so drop it";
        return Err(Error::of_whole("a stream has no way to report that a limit was reached").help(help));
    }
    Ok(())
}

/// `root` is the alternation of `rules`, which have passed `check`.
pub fn plan(root: &Node, rules: &[&Pattern], options: &Options) -> Result<Stream, Error> {
    let mut look_arounds = LookArounds::default();
    let settings = Settings { purpose: Purpose::Stream, searches_bytes: true, budget: limits::NFA_STATES.max };
    let nfa = nfa::build(root, settings, &mut look_arounds)?;
    let capacities = Capacities::of(&nfa, 0, options.small);
    let table = planner::rules::for_stream(rules, &nfa, options);
    let overlap = (table.as_ref().map(|table| table.dfa.clone()))
        .or_else(|| tables::dfa_of(rules, planner::rules::request_for_stream(rules, Units::Chars)).ok())
        .map(|dfa| dfa.overlap(OVERLAP_BUDGET));
    let threads = overlap.filter(|_| table.is_some()).map_or(capacities.threads, |overlap| overlap.threads);
    let slots = rules
        .iter()
        .map(|rule| 2 * rule.groups.len())
        .chain(table.as_ref().map(|own| own.table.registers))
        .fold(2, usize::max);
    limits::WORKING_MEMORY.check(8 * 6 * threads + 2 * capacities.closure(), None)?;
    let has_looks = root.any(&|node| matches!(&node.kind, Kind::Look(look) if look.single_set().is_none()));
    let has_non_ascii = root.any(&|node| match &node.kind {
        Kind::Set(set) => !set.non_ascii.is_empty(),
        Kind::Strings(_) => !(node.bytes() & ByteSet::NON_ASCII).is_empty(),
        Kind::Assert(assertion) => {
            matches!(assertion, Assertion::Word { unicode: true, .. } | Assertion::LineEnd(LineEnds::Separators))
        }
        _ => false,
    });
    let has_origin = |node: &Node| node.any(&|node| matches!(node.kind, Kind::Assert(Assertion::Origin)));
    let looks_back = |node: &Node| matches!(&node.kind, Kind::Look(look) if look.direction != Direction::Ahead);
    let behind = behind(root);
    // After the longest match and what it looks at, one more character settles it. That may come a byte at a time.
    let enough = root.max.map(|max| behind + max + ahead(root).1 + if has_non_ascii { CHAR } else { 1 });
    let roots: Vec<&Node> = rules.iter().map(|rule| &rule.root).collect_vec();
    let agrees_with_dfa = table.is_some() || !roots.iter().any(|root| fast_path::has_dead_ends(root));
    let is_delimited = agrees_with_dfa && fast_path::is_delimited(root, &roots, overlap);
    let fast_path = (!options.small).then(|| FastPath::of(root, &roots, is_delimited));
    let min_len = root.min;
    Ok(Stream {
        matcher: table.map_or(Matcher::Nfa { nfa, capacities, look_arounds }, Matcher::Dfa),
        threads,
        slots,
        can_wait_long: root.max.is_none() && overlap.is_none_or(|overlap| overlap.can_wait_long),
        has_looks,
        has_origin: has_origin(root),
        looks_back_at_origin: root.any(&|node| looks_back(node) && has_origin(node)),
        has_non_ascii,
        behind,
        widest_look_back: widest_look_back(root),
        min_len,
        depth: 1 + look_depth(root),
        enough,
        last: is_delimited.then(|| root.last_bytes()),
        fast_path,
    })
}

impl Stream {
    /// The table, if it also finds the rule and the groups of each match, so that the stream needs no other engine.
    pub fn only_table(&self) -> Option<&DfaTable> {
        if let (Matcher::Dfa(table), None) = (&self.matcher, &self.fast_path) { Some(table) } else { None }
    }

    /// Whether it keeps the runtime's `Marks`.
    pub fn has_marks(&self) -> bool {
        self.fast_path.is_some() || self.has_origin || self.min_len == 0
    }
}

/// Each look-around inside another takes a further run of the partial matcher, and a look-behind takes a second to step back.
fn look_depth(node: &Node) -> usize {
    let mut deepest = 0;
    node.for_each_child(&mut |child| deepest = deepest.max(look_depth(child)));
    match &node.kind {
        Kind::Look(look) if look.single_set().is_none() => {
            deepest + 1 + usize::from(look.direction != Direction::Ahead)
        }
        _ => deepest,
    }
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

/// The most bytes that any part of `node` needs before itself.
fn widest_look_back(node: &Node) -> usize {
    let mut widest = if matches!(node.kind, Kind::Assert(_) | Kind::Look(_)) { behind(node) } else { 0 };
    node.for_each_child(&mut |child| widest = widest.max(widest_look_back(child)));
    widest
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
