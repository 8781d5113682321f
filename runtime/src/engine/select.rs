//! What a *selector* calls: the generated function that tells which of several rules matches at one offset. The
//! compiler's `strategy::select` describes it.
//!
//! A caller that asks at offset after offset lends it a cursor for each rule that can read far and then fail. The cursor
//! keeps that rule's attempts linear together, just as it does the searches of an iterator. With the rules `a*b` and `a` on
//! "aaaa…", the first attempt of `a*b` reads to the end, and its cursor then rules out all the others.

use super::budget::{Ledger, NO, OUT_OF_STACK, Work};
use super::cursor::Cursor;
use super::dfa::Reading;
use super::input::Input;
use super::search::{Handover, LinearEngine, Primary, Searcher};
use super::slots::{UNSET, set};
use crate::table::entry;
use crate::table::format::keyword::{self, LONGEST};
use crate::vector::word::sixteen_bytes;

/// A selector for the lowest rule. It is given the text, the offset, the offset of `\G`, and all its cursors or none.
pub type Select = fn(&[u8], usize, usize, &mut [Cursor]) -> Selected;

/// A rule and the end of its match, or `NONE`. It is not an `Option`, so that it fits in two registers.
#[derive(Clone, Copy)]
pub struct Selected {
    /// Its number.
    pub rule: usize,
    /// The end.
    pub end: usize,
}

impl Selected {
    /// It loses to every match.
    pub const NONE: Selected = Selected { rule: usize::MAX, end: 0 };

    /// Whether no rule has matched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_none(self) -> bool {
        self.rule == usize::MAX
    }

    /// Whether it is longer than `other`, or as long and of a lower rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn beats(self, other: Selected) -> bool {
        self.end > other.end || (self.end == other.end && self.rule < other.rule)
    }
}

impl Reading {
    /// Its last match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn selected(self) -> Selected {
        if self.end == NO { Selected::NONE } else { Selected { rule: self.rule, end: self.end } }
    }
}

/// Copies the slots of the best rule so far.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn keep<const N: usize>(best: &mut [usize], slots: &[usize; N]) {
    (0..N).for_each(|slot| set(best, slot, slots[slot]));
}

#[cold]
#[inline(never)]
fn fall_back(engine: &dyn LinearEngine, input: Input, cursor: Option<&mut Cursor>, slots: &mut [usize]) -> usize {
    let (mut terms, mut own) = (Handover { pause: usize::MAX, steps_left: usize::MAX }, Cursor::new());
    slots.fill(UNSET);
    engine.search(input, &mut terms, cursor.unwrap_or(&mut own), slots).span().map_or(NO, |span| span.end)
}

/// Each of these gives the end of the match at `at`, or `NO`.
impl Searcher {
    /// For `Primary::Code`. It is `attempts` for one start, but needs no cursor on easy text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt_code(
        &self,
        hay: &[u8],
        at: usize,
        origin: usize,
        mut cursor: Option<&mut Cursor>,
        slots: &mut [usize],
    ) -> usize {
        let (Primary::Code(attempt), mut work) = (self.primary, Work::new(origin, None)) else { return NO };
        let Some(fallback) = self.fallback else {
            // Without a fallback, the cursor only serves to pass over the rest of a leading repeat that has failed.
            if cursor.as_ref().is_some_and(|cursor| at < cursor.resume) {
                return NO;
            }
            let end = attempt(hay, at, slots, &mut work);
            if let (NO, Some(cursor)) = (end, cursor) {
                cursor.resume = work.resume;
            }
            return end;
        };
        let (budget, mut own) = (fallback.budget, Ledger::EMPTY);
        let ledger = cursor.as_mut().map_or(&mut own, |cursor| &mut cursor.ledger);
        if at >= ledger.hard_until {
            ledger.open(&mut work, budget, at);
            let end = attempt(hay, at, slots, &mut work);
            if end < OUT_OF_STACK || end == NO {
                ledger.close(&mut work, budget, at, if end == NO { at } else { end });
                return end;
            }
            ledger.hand_over(&mut work, at);
        }
        fall_back(fallback.engine, Input::new(hay, origin).only_at(at), cursor, slots)
    }

    /// For any engine.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt(
        &self,
        hay: &[u8],
        at: usize,
        origin: usize,
        cursor: Option<&mut Cursor>,
        slots: &mut [usize],
    ) -> usize {
        let (input, mut own) = (Input::new(hay, origin).only_at(at), None);
        let cursor = cursor.unwrap_or_else(|| own.insert(Cursor::new()));
        self.search(input, cursor, slots).span().map_or(NO, |span| span.end)
    }

    /// The same in one copy for all rules.
    #[inline(never)]
    pub fn attempt_shared(
        &self,
        hay: &[u8],
        at: usize,
        origin: usize,
        cursor: Option<&mut Cursor>,
        slots: &mut [usize],
    ) -> usize {
        self.attempt(hay, at, origin, cursor, slots)
    }
}

/// A perfect hash table of short literals.
pub struct Keywords {
    /// The bits that the hash ignores in each byte.
    pub fold: u8,
    /// For the hash.
    pub multiplier: u64,
    /// For each bucket, an entry that displaces its keys.
    pub displacements: &'static [u8],
    /// Those of `format::keyword`. There is one for each bucket.
    pub records: &'static [u8],
}

/// For each length, the bits of that many bytes.
const MASKS: [u128; LONGEST + 1] = {
    let (mut masks, mut len) = ([0; LONGEST + 1], 1);
    while len <= LONGEST {
        masks[len] = masks[len - 1] << 8 | 0xFF;
        len += 1;
    }
    masks
};

impl Keywords {
    /// The keyword that is all of `start..end`. There is no branch on the result, which would be hard to predict.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, hay: &[u8], start: usize, end: usize) -> Selected {
        let (record, is_same) = self.look_up(sixteen_bytes(hay, start), end - start);
        Selected { rule: core::hint::select_unpredictable(is_same, entry(record, keyword::RULE), usize::MAX), end }
    }

    /// The only record that the first `len` bytes of `text` can have, and whether they do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up(&self, text: u128, len: usize) -> (&[u8; keyword::LEN], bool) {
        let (word, records) = (text & MASKS[len.min(LONGEST)], self.records.as_chunks().0);
        let key = keyword::key(word, self.fold);
        let displacement = entry(self.displacements, keyword::bucket(key, self.multiplier, records.len()));
        let record =
            records.get(keyword::place(key, self.multiplier, displacement, records.len())).unwrap_or(&[0xFF; _]);
        let ignore = if self.fold == 0 { 0 } else { sixteen_bytes(record, keyword::IGNORE) };
        (record, (word | ignore == sixteen_bytes(record, keyword::VALUE)) & (len == entry(record, keyword::LENGTH)))
    }

    /// The better of `best` and any keyword at `start` that is spelt with `ſ` or the Kelvin sign.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_case_variants(&self, hay: &[u8], start: usize, best: Selected) -> Selected {
        // The first of those has fewer than `LONGEST` bytes before it.
        if sixteen_bytes(hay, start) & u128::from_le_bytes([0x80; 16]) == 0 {
            best
        } else {
            self.fold_and_find(hay, start, best)
        }
    }

    #[cold]
    fn fold_and_find(&self, hay: &[u8], mut end: usize, mut best: Selected) -> Selected {
        // The text with ASCII for its case variants, and the bit of case in each place where one stood.
        let (mut text, mut variants) = (0, 0);
        for len in 1..=LONGEST {
            let (byte, width) = match hay.get(end..).unwrap_or_default() {
                [0xC5, 0xBF, ..] => (b's', 2),
                [0xE2, 0x84, 0xAA, ..] => (b'k', 3),
                [byte @ ..0x80, ..] => (*byte, 1),
                _ => break,
            };
            text |= u128::from(byte) << (8 * (len - 1));
            (variants, end) = (variants | u128::from(width > 1) << (8 * len - 3), end + width);
            if variants != 0 {
                let (record, is_same) = self.look_up(text, len);
                let own = Selected { rule: entry(record, keyword::RULE), end };
                let folds =
                    entry(record, keyword::FOLDS) != 0 && variants & !sixteen_bytes(record, keyword::IGNORE) == 0;
                best = if is_same && folds && own.beats(best) { own } else { best };
            }
        }
        best
    }
}
