//! `\X`: an extended grapheme cluster, by the rules of UAX #29.
//!
//! It is written so that there is only one way to match at any offset. Then it is never given back in
//! part, and yet needs no atomic group, so the automata can run it.

use super::ast::{Ast, Direction, Greed, Kind};
use crate::charset::CharSet;
use crate::charset::unicode::named;
use crate::error::Span;

/// About the ranges in its classes.
pub const WEIGHT: usize = 3000;

pub fn cluster(span: Span) -> Kind {
    let node = |kind| Ast { kind, span };
    let one = |set: &CharSet| node(Kind::Set(set.clone()));
    let all = |set: &CharSet, min| node(Kind::repeat(one(set), min, None, Greed::Possessive));
    let maybe = |set: &CharSet| node(Kind::repeat(one(set), 0, Some(1), Greed::Possessive));
    let not = |ahead| node(Kind::look(Direction::Ahead, true, vec![ahead]));
    let seq = |items: &[Ast]| node(Kind::Concat(items.to_vec()));
    let any = |branches: &[Ast]| node(Kind::Alt(branches.to_vec()));
    let repeated = |items: &[Ast]| node(Kind::repeat(seq(items), 0, None, Greed::Greedy));
    let union = |sets: &[&CharSet]| sets.iter().fold(CharSet::EMPTY, |all, set| all.union(set));

    let [cr, lf, control, prepend, extend, zwj, mark, flag] =
        ["CR", "LF", "CN", "PP", "EX", "ZWJ", "SM", "RI"].map(|name| named("GCB", name));
    let [l, v, t, lv, lvt] = ["L", "V", "T", "LV", "LVT"].map(|name| named("GCB", name));
    let [consonant, linker, joining] = ["Consonant", "Linker", "Extend"].map(|name| named("InCB", name));
    let picture = named("binary", "Extended_Pictographic");
    let (vowel, joined) = (union(&[&v, &lv]), union(&[&linker, &joining]));
    let printed = CharSet::all(true).minus(&union(&[&cr, &lf, &control]));
    let other = printed.minus(&union(&[&prepend, &l, &vowel, &t, &lvt, &flag, &picture, &consonant]));

    let syllable = seq(&[any(&[seq(&[one(&vowel), all(&v, 0)]), one(&lvt)]), all(&t, 0)]);
    let link = seq(&[one(&linker), all(&joined, 0)]);
    let core = any(&[
        one(&other),
        seq(&[
            one(&picture),
            all(&extend, 0),
            repeated(&[one(&zwj), one(&picture), all(&extend, 0)]),
            not(seq(&[one(&zwj), one(&picture)])),
        ]),
        seq(&[
            one(&consonant),
            all(&joining, 0),
            repeated(&[link.clone(), one(&consonant), all(&joining, 0)]),
            any(&[seq(&[link, not(one(&consonant))]), not(one(&linker))]),
        ]),
        seq(&[one(&flag), maybe(&flag)]),
        seq(&[all(&l, 0), syllable]),
        seq(&[all(&l, 1), not(one(&union(&[&vowel, &lvt])))]),
        all(&t, 1),
    ]);
    Kind::Alt(vec![
        seq(&[all(&prepend, 0), core, all(&union(&[&extend, &zwj, &mark]), 0)]),
        seq(&[all(&prepend, 1), not(one(&printed))]),
        seq(&[one(&cr), maybe(&lf)]),
        one(&union(&[&lf, &control])),
    ])
}
