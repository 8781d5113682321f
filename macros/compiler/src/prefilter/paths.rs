//! What the bytes around the start of a match can be.
//!
//! A *path* allows a set of bytes at each position of a small window. `(?<=\$)(?:\d|x+)` has two: `$` and then a digit,
//! and `$` and then `x`. To *close* a path is to stop following the pattern, so that it allows anything further on.
//!
//! Invariant: the bytes around every match fit at least one path. Closing or merging paths only allows more, so both are safe.

use crate::analysis::StringSet;
use crate::analysis::node::{Kind, Look, Node};
use crate::charset::{ByteSet, CharSet, unicode};
use crate::collections::CollectVec;
use crate::sort;
use crate::syntax::ast::{Assertion, Direction, Word};

/// The window's offsets before the start. Bytes outside the text count as NUL.
pub const BEHIND: usize = 8;
pub const WINDOW: usize = BEHIND + 24;
/// These three bound the build time. Beyond them, paths are merged or closed.
const MOST_PATHS: usize = 300;
const MOST_STEPS: usize = 30_000;
const MOST_DEPTH: usize = 32;
/// The weight of a non-ASCII member of a class that also has ASCII ones. A path with two such choices is closed.
const UNUSUAL: f64 = 0.02;

pub fn offset(position: usize) -> isize {
    position as isize - BEHIND as isize
}

#[derive(Clone)]
pub struct Path {
    pub sets: [ByteSet; WINDOW],
    /// Below one if the path makes a choice that most text never does.
    pub weight: f64,
    /// The offset after what has been read, while that is known and in the window.
    at: Option<usize>,
    /// A word boundary stands at `at`. The flag says whether a Unicode one.
    boundary: Option<bool>,
}

struct Walker {
    backwards: bool,
    /// The first offset that is not followed.
    limit: usize,
    budget: usize,
    /// How many more levels of the pattern are followed.
    depth: usize,
}

/// The paths of `items` in a row, followed up to the offset `limit`. They come right after `prefix`.
pub fn of(prefix: &[&Node], items: &[&Node], limit: usize) -> Vec<Path> {
    let mut walker = Walker { backwards: true, limit, budget: MOST_STEPS, depth: MOST_DEPTH };
    let start = Path { sets: [ByteSet::ALL; WINDOW], weight: 1.0, at: Some(BEHIND), boundary: None };
    let before = walker.sequence(&mut prefix.iter().rev().copied(), vec![start]);
    let start = Path { at: Some(BEHIND), ..merge(&before) };
    walker.backwards = false;
    let mut paths = walker.sequence(&mut items.iter().copied(), vec![start]);
    // Up to its least length, a match is made of the pattern's bytes, however it gets there.
    let (mut len, mut bytes) = (0, ByteSet::EMPTY);
    for item in items {
        if BEHIND + len < limit {
            let (from, to) = (BEHIND + len, limit.min(BEHIND + len + item.min));
            bytes |= item.bytes();
            paths.iter_mut().for_each(|path| path.sets[from..to].iter_mut().for_each(|set| *set &= bytes));
            len += item.min;
        }
    }
    paths.retain(|path| path.sets.iter().all(|set| !set.is_empty()));
    paths
}

/// One path that allows what any of `paths` does.
pub fn merge(paths: &[Path]) -> Path {
    let mut merged = Path {
        sets: [ByteSet::EMPTY; WINDOW],
        weight: 1.0,
        at: paths.first().and_then(|path| path.at),
        boundary: None,
    };
    for path in paths {
        (0..WINDOW).for_each(|position| merged.sets[position] |= path.sets[position]);
    }
    merged
}

/// One path for all that have come equally far and agree on the first `kept` offsets of a match.
fn merge_alike(mut paths: Vec<Path>, kept: usize) -> Vec<Path> {
    fn key(path: &Path, kept: usize) -> (Option<usize>, &[ByteSet]) {
        (path.at, &path.sets[BEHIND..][..kept])
    }
    sort::by(&mut paths, |a, b| key(a, kept).cmp(&key(b, kept)));
    let heaviest = |alike: &[Path]| alike.iter().map(|path| path.weight).fold(0.0, f64::max);
    let groups = paths.chunk_by(|a, b| key(a, kept) == key(b, kept));
    groups.map(|alike| Path { weight: heaviest(alike), ..merge(alike) }).collect_vec()
}

/// The bytes of the non-ASCII members of `set`. A few that have little in common are told apart.
fn encodings(set: &CharSet) -> Vec<Vec<ByteSet>> {
    let (merged, count) = (set.non_ascii.encodings(), set.non_ascii.count());
    let allowed: u32 =
        merged.iter().map(|positions| positions.iter().map(|bytes| bytes.count()).product::<u32>()).sum();
    if count <= 8 && allowed as usize >= 4 * count { set.non_ascii.sequences() } else { merged.to_vec() }
}

fn close(mut paths: Vec<Path>) -> Vec<Path> {
    paths.iter_mut().for_each(|path| path.at = None);
    paths
}

impl Path {
    /// Narrows the byte before the offset reached, or the one after it.
    fn narrow(&mut self, before: bool, allowed: ByteSet) {
        if let Some(set) = self.at.and_then(|at| self.sets.get_mut(at.wrapping_sub(usize::from(before)))) {
            *set &= allowed;
        }
    }
}

impl Walker {
    fn sequence(&mut self, items: &mut dyn Iterator<Item = &Node>, mut paths: Vec<Path>) -> Vec<Path> {
        let mut closed = Vec::new();
        for item in items {
            closed.extend(paths.extract_if(.., |path| path.at.is_none()));
            if paths.is_empty() {
                break;
            }
            paths = self.open(item, paths);
        }
        paths.append(&mut closed);
        // Alternatives are told apart by their first bytes for as long as there is room.
        for kept in [3, 0] {
            if paths.len() > MOST_PATHS {
                paths = merge_alike(paths, kept);
            }
        }
        paths
    }

    fn node(&mut self, node: &Node, paths: Vec<Path>) -> Vec<Path> {
        self.sequence(&mut [node].into_iter(), paths)
    }

    /// Follows `paths`, which are all open, through `node`.
    fn open(&mut self, node: &Node, paths: Vec<Path>) -> Vec<Path> {
        if self.budget < paths.len() || self.depth == 0 {
            return close(paths);
        }
        self.budget -= paths.len();
        self.depth -= 1;
        let paths = self.through(node, paths);
        self.depth += 1;
        paths
    }

    fn through(&mut self, node: &Node, mut paths: Vec<Path>) -> Vec<Path> {
        match &node.kind {
            Kind::Set(set) => self.set(set, paths),
            Kind::Strings(strings) if !self.backwards => self.strings(strings, paths),
            Kind::Assert(assertion) => {
                paths.iter_mut().for_each(|path| assert(*assertion, path));
                paths
            }
            Kind::Look(look) => paths.into_iter().flat_map(|path| self.look(look, path)).collect_vec(),
            Kind::Keep | Kind::IsSet { .. } | Kind::Clear(_) => paths,
            Kind::Capture { body, .. } | Kind::Atomic(body) => self.open(body, paths),
            Kind::Concat(items) if self.backwards => self.sequence(&mut items.iter().rev(), paths),
            Kind::Concat(items) => self.sequence(&mut items.iter(), paths),
            Kind::Alt { branches, .. } if branches.len() * paths.len() <= 4 * MOST_PATHS => {
                branches.iter().flat_map(|branch| self.open(branch, paths.clone())).collect_vec()
            }
            Kind::Repeat { body, min, max, .. } => {
                let mut paths = self.sequence(&mut std::iter::repeat_n(&**body, (*min).min(WINDOW)), paths);
                if *min > WINDOW {
                    return close(paths);
                }
                if *max != Some(*min) {
                    let longer = self.node(body, paths.iter().filter(|path| path.at.is_some()).cloned().collect_vec());
                    paths.extend(if *max == Some(min + 1) { longer } else { close(longer) });
                }
                paths
            }
            Kind::Strings(_) | Kind::Alt { .. } | Kind::Backref { .. } | Kind::Call(_) => close(paths),
        }
    }

    fn set(&mut self, set: &CharSet, paths: Vec<Path>) -> Vec<Path> {
        // Following every length of a large class would multiply paths and tell nothing.
        let is_broad = set.non_ascii.encodings().len() > 2 || (set.ascii != 0 && set.non_ascii.bounds().len() > 16);
        let mut encodings: Vec<Vec<ByteSet>> = match (is_broad, self.backwards) {
            (false, _) => encodings(set),
            (true, false) => vec![vec![set.non_ascii.leads(), ByteSet::CONTINUATION]],
            (true, true) => vec![vec![ByteSet::CONTINUATION]],
        };
        let single = set.single_bytes();
        encodings.extend((!single.is_empty()).then(|| vec![single]));
        let usual = encodings.len().saturating_sub(1) * usize::from(set.ascii != 0);
        let mut is_word = [None; 2];
        let mut out = Vec::with_capacity(paths.len() * encodings.len());
        for mut path in paths {
            if let Some(unicode) = path.boundary.take() {
                if *is_word[usize::from(unicode)]
                    .get_or_insert_with(|| set.minus(&unicode::word(unicode && !set.is_ascii())).is_empty())
                {
                    path.narrow(!self.backwards, !ByteSet::WORD);
                }
            }
            for (index, encoding) in encodings.iter().enumerate() {
                let mut path = path.clone();
                for step in 0..encoding.len() {
                    path.narrow(
                        self.backwards,
                        encoding[if self.backwards { encoding.len() - 1 - step } else { step }],
                    );
                    path.at = path.at.and_then(|at| {
                        if self.backwards { at.checked_sub(1) } else { Some(at + 1).filter(|&at| at < self.limit) }
                    });
                }
                path.weight *= if index == usual { 1.0 } else { UNUSUAL };
                if (is_broad && index == 0) || path.weight < UNUSUAL {
                    path.at = None;
                }
                out.push(path);
            }
        }
        out
    }

    /// Follows the trie a level at a time, while that leaves few paths.
    fn strings(&mut self, strings: &StringSet, paths: Vec<Path>) -> Vec<Path> {
        let mut done = Vec::new();
        let mut level: Vec<(usize, Path)> = paths.into_iter().map(|path| (strings.root(), path)).collect_vec();
        while !level.is_empty()
            && done.len() + level.iter().map(|(state, _)| strings.states[*state].edges.len()).sum::<usize>()
                <= MOST_PATHS / 2
        {
            for (state, path) in std::mem::take(&mut level) {
                for (set, target) in &strings.states[state].edges {
                    for path in self.set(set, vec![path.clone()]) {
                        if strings.states[*target].rank != 0 || path.at.is_none() {
                            // This covers the longer strings too, if there are any.
                            done.push(Path {
                                at: path.at.filter(|_| strings.states[*target].edges.is_empty()),
                                ..path
                            });
                        } else {
                            level.push((*target, path));
                        }
                    }
                }
            }
        }
        done.extend(close(level.into_iter().map(|(_, path)| path).collect_vec()));
        done
    }

    fn look(&mut self, look: &Look, mut path: Path) -> Vec<Path> {
        let backwards = look.direction == Direction::Behind;
        if look.negated || look.direction == Direction::Rewind {
            if let Some(set) = look.single_set() {
                path.narrow(backwards, !set.single_bytes() | ByteSet::EDGE);
            }
            return vec![path];
        }
        let outer = std::mem::replace(&mut self.backwards, backwards);
        let mut paths: Vec<Path> =
            look.branches.iter().flat_map(|(_, body)| self.node(body, vec![path.clone()])).collect_vec();
        self.backwards = outer;
        if paths.len() > 16 {
            paths = vec![merge(&paths)];
        }
        paths.iter_mut().for_each(|inner| (inner.at, inner.boundary) = (path.at, path.boundary));
        paths
    }
}

fn assert(assertion: Assertion, path: &mut Path) {
    match assertion {
        Assertion::TextStart => path.narrow(true, ByteSet::EDGE),
        Assertion::TextEnd => path.narrow(false, ByteSet::EDGE),
        Assertion::LineStart(ends) => path.narrow(true, ByteSet::EDGE | ends.set().last_bytes()),
        Assertion::LineEnd(ends) => path.narrow(false, ByteSet::EDGE | ends.set().first_bytes()),
        Assertion::Word { kind: Word::Start | Word::StartHalf, .. } => path.narrow(true, !ByteSet::WORD),
        Assertion::Word { kind: Word::End | Word::EndHalf, .. } => path.narrow(false, !ByteSet::WORD),
        Assertion::Word { kind: Word::Boundary, unicode } => {
            path.boundary = Some(unicode);
            if path
                .at
                .and_then(|at| path.sets.get(at.wrapping_sub(1)))
                .is_some_and(|before| before.is_within(ByteSet::WORD))
            {
                path.narrow(false, !ByteSet::WORD);
            }
        }
        Assertion::Word { kind: Word::NotBoundary, .. } | Assertion::CharBoundary | Assertion::Origin => {}
    }
}
