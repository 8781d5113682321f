//! Prefilters: finding the offsets where a match could start, 64 at a time.
//!
//! A filter tests a few bytes at fixed offsets from each offset. It may pass an offset where nothing
//! matches, never the reverse. Bytes outside the text read as zero.

use crate::table::format::probe;

/// Each probe accepts the bytes that equal its value once some bits are ignored.
pub const EQUAL: u8 = 0;
/// Each probe accepts a set of bytes.
pub const SET: u8 = 1;
/// Each probe gives a byte some of eight buckets, and all probes must share one.
pub const BUCKETS: u8 = 2;

/// Probes that must all accept.
pub struct Filter {
    /// `scan` for the kind and the number of the probes.
    pub scan: fn(&Filter, &[u8], usize) -> Block,
    /// Their records.
    pub probes: &'static [u8],
    /// Unless they are `EQUAL`, the buckets of each byte for each of them.
    pub tables: &'static [u8],
    /// For `SET`, how many bytes in a row the first probe must accept: 1 to 32.
    pub run: u8,
    /// Whether the first probe accepts a single byte, of which most texts have few.
    pub first_is_rare: bool,
    /// Rules out more offsets, where there is vector code.
    pub second_stage: SecondStage,
}

/// The records of more probes, of the kind `BUCKETS`, for a block in which several offsets have passed.
pub struct SecondStage {
    /// For a block with only ASCII around it.
    pub ascii: &'static [u8],
    /// For any other block.
    pub non_ascii: &'static [u8],
}

impl SecondStage {
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.ascii.is_empty() && self.non_ascii.is_empty()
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
    pub const NO_TABLE: &'static [u8; 256] = &[0; 256];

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

    /// 32 bytes.
    #[inline(always)]
    pub fn nibbles(self) -> &'static [u8] {
        &self.record[probe::NIBBLES..]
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
        if KIND == SET { usize::from(self.run.wrapping_sub(1) % 32) + 1 } else { 1 }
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
        if self.run() == 1 { lanes } else { longer(longer(longer(longer(longer(lanes, a), b), c), d), e) }
    }

    /// Whether the offset `at` is a candidate.
    #[inline]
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
        self.each.iter().fold(u8::MAX, |shared, probe| shared & buckets(probe, at)) != 0
            && (1..self.run()).all(|i| buckets(&self.each[0], at + i) != 0)
    }
}
