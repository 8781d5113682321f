//! Prefilters: finding the offsets where a match could start, 64 at a time.
//!
//! A filter tests a few bytes at fixed offsets from each offset. It may pass an offset where nothing
//! matches, never the reverse. Bytes outside the text read as zero.

use crate::table::format::probe;

/// Each probe accepts the bytes that equal its value once some bits are ignored.
pub const EQUAL: u8 = 0;
/// Each probe accepts a set of bytes.
pub const SET: u8 = 1;
/// Teddy: each probe gives a byte some of eight buckets, and all probes must share one.
pub const BUCKETS: u8 = 2;
/// The first probe is as for `EQUAL`, and the others as for `SET`.
pub const EQUAL_AND_SETS: u8 = 3;
/// As `SET`, and the first probe must accept `Filter::run` bytes in a row.
pub const RUN: u8 = 4;

/// The first candidate at or after an offset.
type First = fn(&Filter, &[u8], usize) -> Option<usize>;

/// Probes that must all accept.
pub struct Filter {
    /// `scan` for the kind and the number of the probes.
    pub scan: fn(&Filter, &[u8], usize) -> Block,
    /// `first` for the same.
    pub first: First,
    /// Their records.
    pub probes: &'static [u8],
    /// Unless they are `EQUAL`, the buckets of each byte for each of them.
    pub tables: &'static [u8],
    /// For `RUN`, 2 to 32. Otherwise 1.
    pub run: u8,
    /// What the first probe needs that many texts have little of.
    pub rare: Rare,
    /// No offset passes with less text around it.
    pub needs: Needs,
}

/// What a scan can skip to, more cheaply than it can test its probes.
#[derive(Clone, Copy, PartialEq)]
pub enum Rare {
    /// It never skips.
    Nothing,
    /// The one byte that the first probe accepts.
    Byte,
    /// Any byte beyond ASCII.
    NonAscii,
}

/// Bytes of text, counted from an offset.
#[derive(Clone, Copy)]
pub struct Needs {
    /// Before it.
    pub behind: u8,
    /// From it on.
    pub ahead: u8,
}

/// How far some probes lie from their offset.
#[allow(dead_code)] // Only vector code needs it.
pub(super) struct Reach {
    pub behind: usize,
    pub ahead: usize,
}

#[allow(dead_code)]
impl Reach {
    /// Derived here and not trusted from generated code, since loads rely on it.
    #[inline(always)]
    pub fn of<const N: usize>(each: &[Probe; N]) -> Reach {
        let (mut behind, mut ahead, mut i) = (0, 0, 0);
        while i < N {
            (behind, ahead, i) = (behind.max(-each[i].offset()), ahead.max(each[i].offset()), i + 1);
        }
        Reach { behind: behind as usize, ahead: ahead as usize }
    }
}

/// Candidates from `start` on, a bit each.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub(crate) start: usize,
    pub(crate) mask: u64,
}

impl Block {
    pub(crate) const NONE: Block = Block { start: usize::MAX, mask: 0 };
}

/// A test of one byte.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub record: &'static [u8; probe::LEN],
    pub table: &'static [u8; 256],
}

#[allow(dead_code)] // Each instruction set reads only some fields.
impl Probe {
    const NO_TABLE: &'static [u8; 256] = &[0; 256];

    #[inline(always)]
    pub fn offset(self) -> isize {
        (self.record[probe::OFFSET] as i8).into()
    }

    #[inline(always)]
    pub fn ignore(self) -> u8 {
        self.record[probe::IGNORE]
    }

    #[inline(always)]
    pub fn value(self) -> u8 {
        self.record[probe::VALUE]
    }

    #[inline(always)]
    pub fn cover(self) -> [[u8; 2]; 3] {
        let range = |index: usize| [self.record[probe::COVER + 2 * index], self.record[probe::COVER + 2 * index + 1]];
        [range(0), range(1), range(2)]
    }

    #[inline(always)]
    pub fn nibbles(self) -> &'static [u8; 32] {
        self.record[probe::NIBBLES..].first_chunk().unwrap_or(&[0xFF; 32])
    }
}

/// A filter, once the kind and the number of its probes are known.
pub(super) struct Probes<const KIND: u8, const N: usize> {
    pub each: [Probe; N],
    run: u8,
    /// Each doubles the length of the runs that are known, up to `run`.
    shifts: [usize; 5],
}

impl Filter {
    /// The first block at or after `at` that holds a candidate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scan(&self, hay: &[u8], at: usize) -> Block {
        (self.scan)(self, hay, at)
    }

    /// How many offsets a block covers: a run must fit in its 64 lanes.
    #[inline(always)]
    pub(crate) fn width(&self) -> usize {
        64 - usize::from(self.run.wrapping_sub(1) % 32)
    }

    #[inline(always)]
    pub(super) fn probes<const KIND: u8, const N: usize>(&self) -> Option<Probes<KIND, N>> {
        let records: &'static [_; N] = self.probes.as_chunks().0.first_chunk()?;
        let tables: Option<&'static [_; N]> =
            if KIND == EQUAL { None } else { Some(self.tables.as_chunks().0.first_chunk()?) };
        let (mut each, mut i) = ([Probe { record: &records[0], table: Probe::NO_TABLE }; N], 0);
        while i < N {
            each[i] = Probe {
                record: &records[i],
                table: if let Some(tables) = tables { &tables[i] } else { Probe::NO_TABLE },
            };
            i += 1;
        }
        let (more, mut shifts) = (usize::from(self.run.wrapping_sub(1) % 32), [0; 5]);
        for (power, shift) in shifts.iter_mut().enumerate() {
            *shift = (more + 1).saturating_sub(1 << power).min(1 << power);
        }
        Some(Probes { each, run: self.run, shifts })
    }
}

impl<const KIND: u8, const N: usize> Probes<KIND, N> {
    #[inline(always)]
    fn run(&self) -> usize {
        if KIND == RUN { usize::from(self.run.wrapping_sub(1) % 32) + 1 } else { 1 }
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        65 - self.run()
    }

    /// The lanes that start a long enough run of `lanes`.
    #[inline(always)]
    #[allow(dead_code)] // Only vector code has lanes.
    pub fn runs(&self, lanes: u64) -> u64 {
        let [a, b, c, d, e] = self.shifts;
        let longer = |lanes: u64, shift: usize| lanes & lanes >> shift;
        longer(longer(longer(longer(longer(lanes, a), b), c), d), e)
    }

    /// Whether the offset `at` is a candidate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass(&self, hay: &[u8], at: usize) -> bool {
        crate::steps::step!();
        let buckets = |probe: &Probe, at: usize| {
            let byte = hay.get(at.wrapping_add_signed(probe.offset())).copied().unwrap_or(0);
            if KIND == EQUAL {
                u8::from(byte | probe.ignore() == probe.value())
            } else {
                probe.table[usize::from(byte)]
            }
        };
        // The first probe is the one that refuses most.
        let first = buckets(&self.each[0], at);
        first != 0
            && self.each[1..].iter().fold(first, |shared, probe| shared & buckets(probe, at)) != 0
            && (1..self.run()).all(|i| buckets(&self.each[0], at + i) != 0)
    }
}
