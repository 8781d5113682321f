//! Character classes. The three types have the same methods: `one`, `plus`, `exactly`, `skip`
//! and `skip_at_most`. Generated code holds them as constants, so each call is specialised.

use crate::table::bit;
use crate::text::{decode_non_ascii, peek, up_to, window};
use crate::unicode::Table;
use crate::vector::{self, Bytes, portable, word};

impl<const N: usize, const FAST: bool> Bytes<N, FAST> {
    /// Whether the `count` bytes from `at` are all members, without a branch for each.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn all(&self, window: &[u8], at: usize, count: usize) -> bool {
        let mut all = 1;
        let mut i = 0;
        while i < count {
            let byte = peek(window, at + i);
            all &= match self.table {
                Some(table) => table[byte as usize],
                None => u8::from(self.has(byte)),
            };
            i += 1;
        }
        all != 0
    }

    /// The end of one member at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn one(&self, hay: &[u8], at: usize) -> Option<usize> {
        if at < hay.len() && self.has(hay[at]) { Some(at + 1) } else { None }
    }

    /// The end of any one member at `at`. It takes no branch, since an optional sign is as hard to predict as can be.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional(&self, hay: &[u8], at: usize) -> usize {
        if at < hay.len() { at + usize::from(self.has(hay[at])) } else { at }
    }
}

impl<const N: usize> Bytes<N, true> {
    /// The end of the run of members from `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&self, hay: &[u8], at: usize) -> usize {
        self.skip_at_most(hay, at, usize::MAX)
    }

    /// The end of at most `max` members from `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_at_most(&self, hay: &[u8], at: usize, max: usize) -> usize {
        if self.reach == 8 && usize::BITS >= 64 && !cfg!(kiln_steps) {
            return word::skip(self, hay, at, max, |next| {
                Self::go_on(self.ranges, up_to(hay, at.saturating_add(max)), next)
            });
        }
        vector::skip_at_most(self, hay, at, max)
    }

    #[inline(never)]
    fn go_on(ranges: [[u8; 2]; N], hay: &[u8], at: usize) -> usize {
        vector::skip_at_most(&Self { ranges, negated: false, reach: 16, table: None }, hay, at, usize::MAX)
    }

    /// The start, no lower than `floor`, of the run of members that ends at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_back(&self, hay: &[u8], floor: usize, at: usize) -> usize {
        vector::skip_back(self, up_to(hay, at), floor)
    }
}

impl<const N: usize> Bytes<N, false> {
    /// The end of the run of members from `at`.
    #[inline(always)]
    pub fn skip(&self, hay: &[u8], at: usize) -> usize {
        portable::skip(self, hay, at)
    }

    /// The end of at most `max` members from `at`.
    #[inline(always)]
    pub fn skip_at_most(&self, hay: &[u8], at: usize, max: usize) -> usize {
        self.skip(up_to(hay, at.wrapping_add(max)), at)
    }

    /// The start, no lower than `floor`, of the run of members that ends at `at`.
    #[inline]
    pub fn skip_back(&self, hay: &[u8], floor: usize, at: usize) -> usize {
        portable::skip_back(self, up_to(hay, at), floor)
    }
}

/// Bounded runs, for both kinds of `skip`.
macro_rules! bounded_runs {
    ($fast:literal, $inline:meta) => {
        impl<const N: usize> Bytes<N, $fast> {
            /// The end of a run of at least one member from `at`.
            #[$inline]
            pub fn plus(&self, hay: &[u8], at: usize) -> Option<usize> {
                Some(self.skip(hay, self.one(hay, at)?))
            }

            /// The end of `count` members from `at`, or else of the shorter run.
            #[$inline]
            pub fn exactly(&self, hay: &[u8], at: usize, count: usize) -> Result<usize, usize> {
                let end = self.skip_at_most(hay, at, count);
                if end - at == count { Ok(end) } else { Err(end) }
            }
        }
    };
}
bounded_runs!(true, cfg_attr(not(debug_assertions), inline(always)));
bounded_runs!(false, inline(always));

/// A set of characters, in little code.
pub struct Chars {
    /// A bit for each ASCII member.
    pub ascii: &'static [u8; 16],
    /// The other members.
    pub non_ascii: &'static Table,
    /// The other members are what `non_ascii` leaves out.
    pub negated: bool,
}

impl Chars {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&self, hay: &[u8], at: usize) -> Option<usize> {
        crate::steps::step!();
        let byte = *hay.get(at)?;
        if byte < 0x80 {
            return if bit(self.ascii, byte.into()) { Some(at + 1) } else { None };
        }
        let (char, end) = decode_non_ascii(hay, at)?;
        if self.non_ascii.has(char) != self.negated { Some(end) } else { None }
    }

    /// The end of one member at `at`.
    #[inline(never)]
    pub fn one(&self, hay: &[u8], at: usize) -> Option<usize> {
        self.step(hay, at)
    }

    /// The end of `count` members from `at`, or else of the shorter run.
    #[inline(never)]
    pub fn exactly(&self, hay: &[u8], mut at: usize, mut count: usize) -> Result<usize, usize> {
        while count > 0 {
            at = self.step(hay, at).ok_or(at)?;
            count -= 1;
        }
        Ok(at)
    }

    /// The end of a run of at least one member from `at`.
    #[inline]
    pub fn plus(&self, hay: &[u8], at: usize) -> Option<usize> {
        Some(self.skip(hay, self.one(hay, at)?))
    }

    /// The end of at most `max` members from `at`.
    #[inline]
    pub fn skip_at_most(&self, hay: &[u8], at: usize, max: usize) -> usize {
        let (Ok(end) | Err(end)) = self.exactly(hay, at, max);
        end
    }

    /// The end of the run of members from `at`.
    #[inline]
    pub fn skip(&self, hay: &[u8], at: usize) -> usize {
        self.skip_at_most(hay, at, usize::MAX)
    }

    /// The same, with a loop of its own for the alphabets whose letters have two bytes.
    #[inline(never)]
    fn skip_letters(&self, hay: &[u8], mut at: usize) -> usize {
        if let Some(bitmap) = self.non_ascii.bitmap.first_chunk::<256>() {
            while let Some(&[lead @ 0xC2..0xE0, last @ 0x80..0xC0]) = window(hay, at) {
                if (bitmap[usize::from(lead << 3 | last >> 3 & 7)] >> (last % 8) & 1 != 0) == self.negated {
                    return at;
                }
                at += 2;
            }
        }
        self.step(hay, at).map_or(at, |next| self.skip(hay, next))
    }
}

/// A set of characters with an inline path for ASCII text.
pub struct Mixed<const N: usize, const FAST: bool> {
    /// The ASCII members.
    pub ascii: Bytes<N, FAST>,
    /// All members.
    pub chars: &'static Chars,
    /// Bit `b % 64` is set if a member can start with the non-ASCII byte `b`.
    pub leads: u64,
    /// Whether `one` has inline code for characters of two bytes too.
    pub inlines_pairs: bool,
    /// Whether its runs are read by a call, whose code all such classes share.
    pub is_shared: bool,
    /// For a `str`: the continuation bytes, and some first bytes whose characters are all members, as those of Cyrillic are in
    /// `\w`. A run of these bytes is a run of members, so it needs no decoding.
    pub whole_scripts: Option<&'static Bytes<4, true>>,
}

/// The end of the run of `chars` from the non-ASCII character at `at`.
#[inline(never)]
fn skip_scripts(scripts: &Bytes<4, true>, chars: &Chars, hay: &[u8], at: usize) -> usize {
    let end = scripts.skip(hay, at);
    chars.step(hay, end).map_or(end, |next| chars.skip(hay, next))
}

impl<const N: usize, const FAST: bool> Mixed<N, FAST> {
    /// Whether a non-ASCII member could stand at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_go_on(&self, hay: &[u8], at: usize) -> bool {
        let byte = peek(hay, at);
        byte >= 0xC0 && self.leads >> (byte % 64) & 1 != 0
    }

    /// The end of one member at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn one(&self, hay: &[u8], at: usize) -> Option<usize> {
        match self.ascii.one(hay, at) {
            None if self.inlines_pairs && (0xC2..0xE0).contains(&peek(hay, at)) => self.chars.step(hay, at),
            None if self.may_go_on(hay, at) => self.chars.one(hay, at),
            ascii => ascii,
        }
    }
}

/// So many characters are decoded after a non-ASCII one, since more are likely to follow.
const CHARS_BETWEEN_VECTORS: usize = 16;

macro_rules! mixed_runs {
    ($fast:literal) => {
        impl<const N: usize> Mixed<N, $fast> {
            /// The end of the run of members from `at`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn skip(&self, hay: &[u8], at: usize) -> usize {
                if self.is_shared { self.skip_shared(hay, at) } else { self.skip_inline(hay, at) }
            }

            #[inline(never)]
            fn skip_shared(&self, hay: &[u8], at: usize) -> usize {
                self.skip_inline(hay, at)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn skip_inline(&self, hay: &[u8], at: usize) -> usize {
                let end = self.ascii.skip(hay, at);
                match self.whole_scripts {
                    _ if !self.may_go_on(hay, end) => end,
                    _ if $fast && self.ascii.has(b' ') => self.skip_sentences(hay, end),
                    Some(scripts) if scripts.has(peek(hay, end)) => skip_scripts(scripts, self.chars, hay, end),
                    _ => self.chars.skip_letters(hay, end),
                }
            }

            /// The same for a class with a space, whose runs can be far longer than a word. It keeps going back to vectors.
            #[inline(never)]
            fn skip_sentences(&self, hay: &[u8], mut at: usize) -> usize {
                loop {
                    match self.chars.exactly(hay, at, CHARS_BETWEEN_VECTORS) {
                        Ok(end) => at = self.ascii.skip(hay, end),
                        Err(end) => return end,
                    }
                }
            }

            /// The end of a run of at least one member from `at`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn plus(&self, hay: &[u8], at: usize) -> Option<usize> {
                // A test of the first member only pays where it spares a vector.
                if $fast || self.inlines_pairs {
                    return Some(self.skip(hay, self.one(hay, at)?));
                }
                let end = self.skip(hay, at);
                if end > at { Some(end) } else { None }
            }

            /// The end of at most `max` members from `at`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn skip_at_most(&self, hay: &[u8], at: usize, max: usize) -> usize {
                if self.is_shared { self.at_most_shared(hay, at, max) } else { self.at_most_inline(hay, at, max) }
            }

            #[inline(never)]
            fn at_most_shared(&self, hay: &[u8], at: usize, max: usize) -> usize {
                self.at_most_inline(hay, at, max)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn at_most_inline(&self, hay: &[u8], at: usize, max: usize) -> usize {
                let end = self.ascii.skip_at_most(hay, at, max);
                if self.may_go_on(hay, end) { self.chars.skip_at_most(hay, end, max - (end - at)) } else { end }
            }

            /// The end of `count` members from `at`, or else of the shorter run.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn exactly(&self, hay: &[u8], at: usize, count: usize) -> Result<usize, usize> {
                match self.ascii.exactly(hay, at, count) {
                    Err(end) if self.may_go_on(hay, end) => self.chars.exactly(hay, end, count - (end - at)),
                    ascii => ascii,
                }
            }
        }
    };
}
mixed_runs!(true);
mixed_runs!(false);
