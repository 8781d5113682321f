//! What only shows among several rules: `dead_rule` for arms, and a tie between two rules of a lexer.

use std::collections::VecDeque;

use super::branches::automaton;
use super::sample::{Focus, Pick, Sample};
use super::{Mistake, Warning};
use crate::analysis::Pattern;
use crate::analysis::node::{Kind, Node};
use crate::automata::dfa::{Goal, Rule, alphabet};
use crate::charset::{ByteSet, CharSet};
use crate::collections::{CollectVec, Set};
use crate::error::Error;
use crate::options::Options;
use crate::syntax::ast::{Assertion, Greed};

/// So many arms before each are looked at.
const MOST_RIVALS: usize = 64;

/// An arm that is tried before the one in question, and is taken if it matches.
pub struct Rival<'p> {
    pub pattern: &'p Pattern,
    pub name: &'p str,
}

/// The warning for an arm that only matches where some of the `earlier` ones do. In a stream, those have to start at its offset.
pub fn dead_arm(own: &Pattern, earlier: &[Rival], options: &Options) -> Option<Warning> {
    let (mut rivals, earlier) = (Vec::<&Rival>::new(), &earlier[earlier.len().saturating_sub(MOST_RIVALS)..]);
    for pick in [Pick::High, Pick::Low] {
        let sample = Sample::of(own.ast.as_ref()?, &[], pick)?;
        let starts = if options.stream { 1 } else { sample.anywhere() };
        let matches =
            |rival: &&Rival| rival.pattern.ast.as_ref().is_some_and(|ast| sample.ends(ast, starts, Focus::None) != 0);
        if !rivals.iter().any(matches) {
            rivals.push(earlier.iter().find(matches)?);
        }
    }
    let patterns = || rivals.iter().map(|rival| rival.pattern).chain([own]);
    if patterns().any(|pattern| pattern.has_references() || !pattern.routines.is_empty()) {
        return None;
    }
    // A text in which `own` matches and no rival does.
    let (any, own) = (
        Node::alt(rivals.iter().map(|rival| rival.pattern.root.without_groups()).collect_vec()),
        own.root.without_groups(),
    );
    let skip = || Node::repeat(Node::set(CharSet::all(!options.bytes)), 0, None, Greed::Lazy);
    let alone = Node::concat(if options.stream {
        vec![Node::look_ahead(any, true), own]
    } else {
        vec![
            Node::new(Kind::Assert(Assertion::TextStart)),
            Node::look_ahead(Node::concat(vec![skip(), any]), true),
            skip(),
            own,
        ]
    });
    let names: Vec<&str> = rivals.iter().map(|rival| rival.name).collect_vec();
    let error = Error::of_whole(format!(
        "this pattern is never reached: wherever it matches, {} matches first",
        names.join(" or ")
    ));
    let error = error.help("put it before that, or make that stricter, as with `$` or `\\b` at its end");
    (!automaton(&[Rule { node: &alone, slots: 0 }], Goal::Exists, options.bytes)?.can_match())
        .then(|| Mistake::DeadRule.at(error))
}

/// One of the shortest texts that both patterns match whole, if that is cheap to find.
pub fn tie(both: [&Pattern; 2], options: &Options) -> Option<String> {
    let nodes = both.map(|pattern| pattern.irregular.is_none().then(|| pattern.root.without_groups()));
    let rules = [nodes[0].as_ref()?, nodes[1].as_ref()?].map(|node| Rule { node, slots: 0 });
    // In bytes, a Unicode `\b` has no DFA. An example that is UTF-8 will do.
    let is_boundary = |node: &Node| matches!(node.kind, Kind::Assert(Assertion::Word { unicode: true, .. }));
    let dfa = automaton(&rules, Goal::Apart, options.bytes && !rules.iter().any(|rule| rule.node.any(&is_boundary)))?;
    let start = [dfa.entries[0].at_end.target?, dfa.entries[1].at_end.target?];
    let (mut open, mut seen) = (VecDeque::from([(start, String::new())]), Set::default());
    while let Some((pair, text)) = open.pop_front() {
        let states = pair.map(|state| &dfa.states[state]);
        if states.iter().all(|state| state.at_end.accept.is_some()) {
            return Some(text);
        }
        for part in
            alphabet::partition(dfa.alphabet.all, states.iter().flat_map(|state| &state.edges).map(|edge| edge.0))
        {
            let symbol = [ByteSet::WORD, ByteSet::range(b' ', b'~'), part]
                .into_iter()
                .map(|nice| nice & part)
                .find(|own| !own.is_empty())?
                .first();
            if let [Some(one), Some(other)] = states.map(|state| state.edge(symbol).target) {
                open.extend(
                    seen.insert([one, other]).then(|| ([one, other], text.clone() + &dfa.alphabet.example(symbol))),
                );
            }
        }
    }
    None
}
