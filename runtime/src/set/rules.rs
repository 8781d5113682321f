//! The link between [`RegexSet`](crate::RegexSet) and the tables generated for one set.

use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::scanner::Scanner;
use super::upcoming::{Carried, Upcoming};
use crate::engine::cursor::Cursor;
use crate::engine::dfa::Dfa;
use crate::engine::nfa::Memory;
use crate::engine::select::Select;
use crate::engine::slots::UNSET;
use crate::haystack::Haystack;
use crate::pattern::{Capturing, Engine, Pattern, Program};
use crate::regex::Regex;
use crate::stream::Streamable;

/// What is known of a set, apart from its rules.
pub struct Index {
    /// The rules as written.
    pub patterns: &'static [&'static str],
    /// What `explain` returns.
    pub explanation: &'static str,
    /// Finds the rules that can match.
    pub scanner: Scanner,
    /// The bits that it needs.
    pub memory: Memory,
    /// Finds the lowest rule that matches at one offset.
    pub selector: Selector,
    /// The rules, in order, whose searches in `find_iter` need a cursor to be linear together.
    pub carried: &'static [u16],
    /// With `optimize = size`, a table for each rule that tells whether it matches anywhere. A program that asks no more than that
    /// links nothing else of the set.
    pub exists: Option<&'static [Dfa]>,
}

/// The ways to do that.
pub enum Selector {
    /// Generated code.
    Code {
        /// The function.
        select: Select,
        /// How many cursors it can use.
        cursors: usize,
    },
    /// For a large set, or one that is to be small: 64 bits for each rule. Bit `b % 64` is set if an attempt can succeed
    /// before the byte `b`.
    Table(&'static [u8]),
}

/// One rule of a set in which none has more than `SLOTS` slots.
pub struct Rule<const SLOTS: usize>(Program);

/// Wraps a generated rule.
pub const fn rule<H: Haystack + ?Sized, const SLOTS: usize>(program: Program) -> Regex<Rule<SLOTS>, H> {
    Regex::wrap(Rule(program))
}

impl<const SLOTS: usize> Engine for Rule<SLOTS> {
    fn program(&self) -> &Program {
        &self.0
    }
}

impl<const SLOTS: usize> Pattern for Rule<SLOTS> {}

impl<const SLOTS: usize> Capturing for Rule<SLOTS> {
    type Slots = [usize; SLOTS];

    fn blank(&self) -> [usize; SLOTS] {
        [UNSET; SLOTS]
    }
}

/// For a set whose [`SetMatches`](crate::SetMatches) need `WORDS`, whose selector can use `CURSORS`, and of whose rules `CARRIED`
/// have a cursor of their own.
pub struct Sizes<const WORDS: usize, const CURSORS: usize, const CARRIED: usize>;

/// A set of `LEN` rules, where `Z` is its `Sizes`.
pub struct Listed<H: Haystack + ?Sized, const LEN: usize, const SLOTS: usize, Z, M = ()> {
    /// The rules.
    pub rules: &'static [Regex<Rule<SLOTS>, H>; LEN],
    /// What finds the rules that can match.
    pub index: &'static Index,
    /// With the option `stream`, `M` is the `Streamable` for the same rules.
    pub types: PhantomData<fn() -> (Z, M)>,
}

/// A set with the option `stream`.
#[diagnostic::on_unimplemented(
    message = "this set was not compiled for a stream",
    note = "write `bytes::regex_set!([…], stream)`, and do not coerce the result to `&RegexSet`"
)]
pub trait StreamedRules {
    /// The `P` of its stream.
    type Rules: Streamable;
}

#[diagnostic::do_not_recommend]
impl<const LEN: usize, const SLOTS: usize, Z: 'static, M: Streamable> StreamedRules for Listed<[u8], LEN, SLOTS, Z, M> {
    type Rules = M;
}

/// The object-safe face of [`Listed`].
pub trait Source<H: Haystack + ?Sized>: Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    fn index(&self) -> &'static Index;
    fn rule(&self, index: usize) -> Option<&'static Regex<dyn Pattern, H>>;
}

/// Any compiled set: the `S` of [`RegexSet<S>`](crate::RegexSet). Only the macros implement it.
pub trait Rules<H: Haystack + ?Sized = str>: Source<H> {}

/// A set that has room for a result from each rule: every concrete one, and `dyn Rules` when there is
/// `alloc`. Only this crate implements it.
pub trait Listing<H: Haystack + ?Sized = str>: Rules<H> {
    /// The `B` of its [`SetMatches`](crate::SetMatches).
    type Bits: AsRef<[u16]> + AsMut<[u16]>;
    #[doc(hidden)]
    type Upcoming: AsMut<[Upcoming]>;
    #[doc(hidden)]
    type Cursors: AsMut<[Cursor]>;
    #[doc(hidden)]
    type Carried: AsMut<[Carried]>;
    #[doc(hidden)]
    fn no_bits(&self) -> Self::Bits;
    #[doc(hidden)]
    fn upcoming(&self) -> Self::Upcoming;
    #[doc(hidden)]
    fn cursors(&self) -> Self::Cursors;
    #[doc(hidden)]
    fn carried(&self) -> Self::Carried;
}

impl<H: Haystack + ?Sized, const LEN: usize, const SLOTS: usize, Z: 'static, M: 'static> Source<H>
    for Listed<H, LEN, SLOTS, Z, M>
{
    fn index(&self) -> &'static Index {
        self.index
    }

    fn rule(&self, index: usize) -> Option<&'static Regex<dyn Pattern, H>> {
        Some(self.rules.get(index)?)
    }
}

impl<H: Haystack + ?Sized, const LEN: usize, const SLOTS: usize, Z: 'static, M: 'static> Rules<H>
    for Listed<H, LEN, SLOTS, Z, M>
{
}

impl<
    H: Haystack + ?Sized,
    const LEN: usize,
    const SLOTS: usize,
    const WORDS: usize,
    const CURSORS: usize,
    const CARRIED: usize,
    M: 'static,
> Listing<H> for Listed<H, LEN, SLOTS, Sizes<WORDS, CURSORS, CARRIED>, M>
{
    type Bits = [u16; WORDS];
    type Upcoming = [Upcoming; LEN];
    type Cursors = [Cursor; CURSORS];
    type Carried = [Carried; CARRIED];

    fn no_bits(&self) -> Self::Bits {
        [0; WORDS]
    }

    fn upcoming(&self) -> Self::Upcoming {
        [Upcoming::default(); LEN]
    }

    fn cursors(&self) -> Self::Cursors {
        [const { Cursor::new() }; CURSORS]
    }

    fn carried(&self) -> Self::Carried {
        [Carried::NEW; CARRIED]
    }
}

#[cfg(feature = "alloc")]
impl<H: Haystack + ?Sized> Listing<H> for dyn Rules<H> + '_ {
    type Bits = super::matches::Usual;
    type Upcoming = alloc::vec::Vec<Upcoming>;
    type Cursors = alloc::vec::Vec<Cursor>;
    type Carried = alloc::vec::Vec<Carried>;

    fn no_bits(&self) -> Self::Bits {
        [0; _]
    }

    fn upcoming(&self) -> Self::Upcoming {
        alloc::vec![Upcoming::default(); self.index().patterns.len()]
    }

    fn cursors(&self) -> Self::Cursors {
        let count = if let Selector::Code { cursors, .. } = self.index().selector { cursors } else { 0 };
        core::iter::repeat_with(Cursor::new).take(count).collect()
    }

    fn carried(&self) -> Self::Carried {
        self.index().carried.iter().map(|_| Carried::NEW).collect()
    }
}
