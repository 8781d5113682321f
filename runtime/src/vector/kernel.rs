//! The search loops, for any instruction set.
//!
//! Every `unsafe fn` here needs a CPU with the instruction set of `V`. Its `# Safety` gives what it needs beyond that.

use super::bytes::Bytes;
use super::filter::{BUCKETS, Block, EQUAL, Filter, Probe, Probes, RUN, Rare, Reach, SET};
use super::portable;
use super::word::short_text;
use crate::text::{up_to, window};

/// How far from its offset a probe can be and still be tested with vectors.
const REACH: usize = 32;
/// How far a scan goes with all its probes before it looks for a rare byte alone.
const FIRST_PATIENCE: usize = 256;
/// A skip to the rare byte that is shorter than this has not paid for its mispredicted branch, where the probes are of the cheapest kind.
const WORTHY_SKIP: usize = 2048;

/// `LANES` bytes. Where lanes are bits, the first byte is lowest.
///
/// # Safety
///
/// Every method needs a CPU with the implementor's instruction set.
pub(super) trait Vector: Copy {
    /// The lanes that have passed a test. They become bits as late as possible, since that is the slow step.
    type Hits: Copy;
    /// 16, 32 or 64.
    const LANES: usize;
    /// All lanes.
    const ALL: u64 = u64::MAX >> (64 - Self::LANES);

    /// Reads `LANES` bytes, which must be readable, at any alignment.
    unsafe fn load(from: *const u8) -> Self;
    /// Lanes where `byte | ignore == value`.
    unsafe fn equal(self, ignore: u8, value: u8) -> Self::Hits;
    /// Lanes in one of the inclusive `ranges`.
    unsafe fn in_ranges<const N: usize>(self, ranges: &[[u8; 2]; N]) -> u64;
    /// At least the lanes in the probe's set.
    unsafe fn in_set(self, probe: &Probe) -> Self::Hits;
    /// For each lane, its buckets or more.
    unsafe fn buckets(self, probe: &Probe) -> Self;
    /// Whether any lane of the four is `byte`.
    unsafe fn any_is(four: [Self; 4], byte: u8) -> bool;
    /// The bits that both have.
    unsafe fn and(self, other: Self) -> Self;
    /// Lanes with any bit set, in a vector of buckets.
    unsafe fn nonzero(self) -> Self::Hits;
    /// The lanes in both.
    unsafe fn both(a: Self::Hits, b: Self::Hits) -> Self::Hits;
    /// The lanes in either.
    unsafe fn either(a: Self::Hits, b: Self::Hits) -> Self::Hits;
    /// A bit for each lane.
    unsafe fn bits(hits: Self::Hits) -> u64;

    /// The candidates among the 64 offsets from `at`, where some probes lie outside the text. Nothing, without masked loads.
    #[inline(always)]
    unsafe fn masked_block<const KIND: u8, const N: usize>(_: &Probes<KIND, N>, _: &[u8], _: usize) -> Option<u64> {
        None
    }
}

/// The 64 bytes from `at` and `REACH` on each side, with zeros outside the text.
#[inline]
fn padded(hay: &[u8], at: usize) -> [u8; REACH + 64 + REACH] {
    let mut padded = [0; REACH + 64 + REACH];
    let before = at.min(REACH);
    let source = hay.get(at - before..).unwrap_or_default();
    let len = source.len().min(before + 64 + REACH);
    padded[REACH - before..][..len].copy_from_slice(&source[..len]);
    padded
}

/// Tests one vector of offsets, given the bytes under each probe. It ignores runs.
///
/// With `BUCKETS` this is Teddy, from Hyperscan: each byte looks up a bit for each bucket of literals that can have it there.
///
/// # Safety
///
/// Nothing more: it reads no text.
#[inline(always)]
pub(super) unsafe fn test<V: Vector, const KIND: u8, const N: usize>(each: &[Probe; N], bytes: [V; N]) -> V::Hits {
    let mut i = 1;
    if KIND == BUCKETS {
        let mut shared = bytes[0].buckets(&each[0]);
        while i < N {
            shared = shared.and(bytes[i].buckets(&each[i]));
            i += 1;
        }
        return shared.nonzero();
    }
    let mut hits = if KIND == SET || KIND == RUN {
        bytes[0].in_set(&each[0])
    } else {
        bytes[0].equal(each[0].ignore(), each[0].value())
    };
    while i < N {
        let probe = &each[i];
        hits = V::both(
            hits,
            if KIND == EQUAL { bytes[i].equal(probe.ignore(), probe.value()) } else { bytes[i].in_set(probe) },
        );
        i += 1;
    }
    hits
}

/// The same, for the offsets from `at`.
///
/// # Safety
///
/// For each probe, the `LANES` bytes at its offset from `at` must be readable.
#[inline(always)]
unsafe fn test_at<V: Vector, const KIND: u8, const N: usize>(each: &[Probe; N], at: *const u8) -> V::Hits {
    let (mut bytes, mut i) = ([V::load(at.wrapping_offset(each[0].offset())); N], 1);
    while i < N {
        bytes[i] = V::load(at.wrapping_offset(each[i].offset()));
        i += 1;
    }
    test::<V, KIND, N>(each, bytes)
}

/// Whether two blocks in a row hold any candidate.
///
/// # Safety
///
/// For each probe, the 128 bytes at its offset from `at` must be readable.
#[inline(always)]
unsafe fn any_in_two_blocks<V: Vector, const KIND: u8, const N: usize>(
    filter: &Probes<KIND, N>,
    at: *const u8,
) -> bool {
    if KIND == RUN {
        return block::<V, KIND, N>(filter, at) | block::<V, KIND, N>(filter, at.add(filter.width())) != 0;
    }
    let (mut hits, mut lane) = (test_at::<V, KIND, N>(&filter.each, at), V::LANES);
    while lane < 128 {
        hits = V::either(hits, test_at::<V, KIND, N>(&filter.each, at.add(lane)));
        lane += V::LANES;
    }
    V::bits(hits) != 0
}

/// The candidates among 64 offsets.
///
/// # Safety
///
/// For each probe, the 64 bytes at its offset from `at` must be readable.
#[inline(always)]
unsafe fn block<V: Vector, const KIND: u8, const N: usize>(filter: &Probes<KIND, N>, at: *const u8) -> u64 {
    let (mut first, mut all, mut lane) = (0, 0, 0);
    while lane < 64 {
        all |= V::bits(test_at::<V, KIND, N>(&filter.each, at.add(lane))) << lane;
        if KIND == RUN {
            first |= V::bits(test_at::<V, SET, 1>(&[filter.each[0]], at.add(lane))) << lane;
        }
        lane += V::LANES;
    }
    if KIND == RUN { filter.runs(first) & all } else { all }
}

/// See `portable::scan`. May report more candidates, never fewer.
///
/// The user's crate compiles this for each kind of filter and each instruction set, so the copy at the edges shares its `block`.
///
/// # Safety
///
/// Nothing more: any filter, text and offset will do.
#[inline(always)]
pub(super) unsafe fn scan<V: Vector, const KIND: u8, const N: usize>(
    whole: &Filter,
    hay: &[u8],
    mut at: usize,
) -> Block {
    let Some(filter) = &whole.probes::<KIND, N>() else { return Block::NONE };
    let (Reach { behind, ahead }, width) = (Reach::of(&filter.each), filter.width());
    if behind > REACH || ahead > REACH {
        return portable::scan::<KIND, N>(whole, hay, at);
    }
    let mut may_skip = true;
    // Safe code chooses `at`, so nothing is added to it until it is known to be inside the text.
    while hay.len().checked_sub(at).is_some_and(|left| left >= whole.needs.ahead.into()) {
        let (inside, copy) = (at >= behind && hay.len() - at >= 64 + ahead, &mut None);
        let mask = match if inside { None } else { V::masked_block(filter, hay, at) } {
            Some(mask) => mask,
            None => {
                let from = if inside { hay.as_ptr().add(at) } else { copy.insert(padded(hay, at)).as_ptr().add(REACH) };
                block::<V, KIND, N>(filter, from)
            }
        };
        if mask != 0 {
            return Block { start: at, mask };
        }
        at += width;
        if may_skip && inside && hay.len() - at >= 128 + ahead {
            if width == 64 {
                // Align the first probe's loads. This steps back over less than the block just seen.
                at -= (hay.as_ptr() as usize + at).wrapping_add_signed(filter.each[0].offset()) % V::LANES;
            }
            (at, may_skip) = (skip_misses::<V, KIND, N>(filter, whole.rare, hay, at, hay.len() - 128 - ahead), false);
        }
    }
    Block::NONE
}

/// Passes over offsets from `at` until the next two blocks hold a candidate, or until it is past `limit`.
///
/// # Safety
///
/// Every offset from `at` to 127 after `limit` must have its probes inside the text.
#[inline(always)]
unsafe fn skip_misses<V: Vector, const KIND: u8, const N: usize>(
    filter: &Probes<KIND, N>,
    rare: Rare,
    hay: &[u8],
    mut at: usize,
    limit: usize,
) -> usize {
    let mut patience = if rare == Rare::Nothing { usize::MAX } else { FIRST_PATIENCE };
    loop {
        let last = limit.min(at.saturating_add(patience));
        while at <= last {
            if any_in_two_blocks::<V, KIND, N>(filter, hay.as_ptr().add(at)) {
                return at;
            }
            at += 2 * filter.width();
        }
        if at > limit {
            return at;
        }
        let from = at;
        at = if rare == Rare::Byte {
            skip_without::<V, false>(filter.each[0], hay, at, limit)
        } else {
            skip_without::<V, true>(filter.each[0], hay, at, limit)
        };
        let has_paid = at - from >= if KIND == EQUAL { WORTHY_SKIP } else { WORTHY_SKIP / 4 };
        patience = if has_paid { FIRST_PATIENCE } else { patience.saturating_mul(4) };
    }
}

/// See `portable::first`. It may give an earlier offset, and ignores runs. It has no use for a padded copy: the last vector overlaps the
/// one before it, and the offsets that have a probe outside the text are tested one at a time.
///
/// # Safety
///
/// Nothing more: any filter, text and offset will do.
#[inline(always)]
pub(super) unsafe fn first<V: Vector, const KIND: u8, const N: usize>(
    whole: &Filter,
    hay: &[u8],
    mut at: usize,
) -> Option<usize> {
    let filter = &whole.probes::<KIND, N>()?;
    let Reach { behind, ahead } = Reach::of(&filter.each);
    // Each offset from `behind` to `end` has its probes inside the text.
    let end = hay.len().saturating_sub(ahead);
    if end >= behind + V::LANES {
        at = at.max(whole.needs.behind.into());
        while at < behind {
            if filter.pass(hay, at) {
                return Some(at);
            }
            at += 1;
        }
        while at < end {
            let start = at.min(end - V::LANES);
            let passed = V::bits(test_at::<V, KIND, N>(&filter.each, hay.as_ptr().add(start))) >> (at - start);
            if passed != 0 {
                return Some(at + passed.trailing_zeros() as usize);
            }
            at = start + V::LANES;
        }
    }
    portable::first::<KIND, N>(whole, hay, at)
}

/// Passes over offsets from `at` that do not have the probe's one byte, or with `NON_ASCII` any such byte, up to `limit`.
///
/// # Safety
///
/// `at <= limit`, and every offset between them must have the probe inside the text.
#[inline(always)]
unsafe fn skip_without<V: Vector, const NON_ASCII: bool>(
    probe: Probe,
    hay: &[u8],
    mut at: usize,
    limit: usize,
) -> usize {
    let (under, byte) = (hay.as_ptr().wrapping_offset(probe.offset()), probe.value());
    while limit - at >= 4 * V::LANES {
        let from = under.wrapping_add(at);
        let four = [
            V::load(from),
            V::load(from.add(V::LANES)),
            V::load(from.add(2 * V::LANES)),
            V::load(from.add(3 * V::LANES)),
        ];
        let has_it = if NON_ASCII { any_is_not_ascii(four) } else { V::any_is(four, byte) };
        if has_it {
            break;
        }
        at += 4 * V::LANES;
    }
    at
}

/// Whether any lane has its top bit set. With the other seven bits set too, such a lane is `0xFF`.
///
/// # Safety
///
/// Nothing more: it reads no text.
#[inline(always)]
unsafe fn any_is_not_ascii<V: Vector>([a, b, c, d]: [V; 4]) -> bool {
    let (first, second) =
        (V::either(a.equal(0x7F, 0xFF), b.equal(0x7F, 0xFF)), V::either(c.equal(0x7F, 0xFF), d.equal(0x7F, 0xFF)));
    V::bits(V::either(first, second)) != 0
}

/// The lanes of the vector at `at` that are not in `class`.
///
/// # Safety
///
/// `at + LANES <= hay.len()`.
#[inline(always)]
unsafe fn stops<V: Vector, const N: usize>(class: &Bytes<N, true>, hay: &[u8], at: usize) -> u64 {
    let lanes = V::load(hay.as_ptr().add(at)).in_ranges(&class.ranges);
    if class.negated { lanes } else { lanes ^ V::ALL }
}

/// Whether four vectors from `at` lie wholly in `class`.
///
/// # Safety
///
/// `at + 4 * LANES <= hay.len()`.
#[inline(always)]
unsafe fn four_pass<V: Vector, const N: usize>(class: &Bytes<N, true>, hay: &[u8], at: usize) -> bool {
    let from = hay.as_ptr().add(at);
    let a = V::load(from).in_ranges(&class.ranges);
    let b = V::load(from.add(V::LANES)).in_ranges(&class.ranges);
    let c = V::load(from.add(2 * V::LANES)).in_ranges(&class.ranges);
    let d = V::load(from.add(3 * V::LANES)).in_ranges(&class.ranges);
    if class.negated { a | b | c | d == 0 } else { a & b & c & d == V::ALL }
}

/// See `portable::skip`, for a run of at most `max`. Its first vectors take no branch on its length, also at the end of the text and
/// in a short one. `go_on` reads the rest of a longer run.
///
/// # Safety
///
/// `V` has 16 lanes.
#[inline(always)]
pub(super) unsafe fn skip<V: Vector, const N: usize>(
    class: &Bytes<N, true>,
    hay: &[u8],
    at: usize,
    max: usize,
    go_on: impl FnOnce(&[u8], usize) -> usize,
) -> usize {
    if at > hay.len() {
        return at;
    }
    let reach = if max <= 16 { 16 } else { class.reach.clamp(16, 48) & !15 };
    // Near the end of the text, the vectors overlap. A lane is added for the end of what was loaded.
    let lanes = match hay.len().checked_sub(16) {
        Some(last) => {
            let (first, mut lanes, mut distance) = (at.min(last), 0, 0);
            while distance < reach {
                let from = (at + distance).min(last);
                distance += 16;
                lanes |= (stops::<V, N>(class, hay, from) | u64::from(distance == reach) << 16) << (from - first);
            }
            lanes >> (at - first)
        }
        None => (stops::<V, N>(class, &short_text(hay).to_le_bytes(), 0) | 1 << hay.len()) >> at,
    };
    core::hint::assert_unchecked(lanes != 0);
    let len = (lanes | if max < reach { 1 << max } else { 0 }).trailing_zeros() as usize;
    let end =
        if len < reach || max == reach { at + len } else { go_on(up_to(hay, at.saturating_add(max)), at + reach) };
    core::hint::assert_unchecked(at <= end && end <= hay.len());
    end
}

/// See `portable::fits`. The text and the bounds are laid into vectors alike, with some bytes twice.
#[inline(always)]
pub(super) fn fits<const N: usize, const R: usize>(
    text: &[u8; N],
    ranges: &[[[u8; N]; 2]; R],
    lanes_in_range: impl Fn([u8; 16], [u8; 16], [u8; 16]) -> u64,
) -> bool {
    #[inline(always)]
    fn lanes<const N: usize>(bytes: &[u8; N], from: usize) -> [u8; 16] {
        match (window(bytes, from.min(N.saturating_sub(16))), bytes.first_chunk().zip(bytes.last_chunk())) {
            (Some(all), _) => *all,
            (None, Some((first, last))) => {
                (u128::from(u64::from_le_bytes(*first)) | u128::from(u64::from_le_bytes(*last)) << 64).to_le_bytes()
            }
            (None, None) => {
                let four = |bytes: Option<&[u8; 4]>| u128::from(bytes.map_or(0, |bytes| u32::from_le_bytes(*bytes)));
                (four(bytes.first_chunk()) | four(bytes.last_chunk()) << 32).to_le_bytes()
            }
        }
    }
    const { assert!(N >= 4) };
    let (mut all, mut from) = (0xFFFF, 0);
    while from < N {
        let (mut any, mut index) = (0, 0);
        while index < R {
            any |= lanes_in_range(lanes(text, from), lanes(&ranges[index][0], from), lanes(&ranges[index][1], from));
            index += 1;
        }
        (all, from) = (all & any, from + 16);
    }
    all == 0xFFFF
}

/// See `portable::skip`. Looks at up to `budget` vectors, and returns `Err` with its offset if the
/// run goes on.
///
/// # Safety
///
/// `at <= hay.len()` and `LANES <= hay.len()`.
#[inline(always)]
pub(super) unsafe fn skip_some<V: Vector, const N: usize>(
    class: &Bytes<N, true>,
    hay: &[u8],
    mut at: usize,
    budget: usize,
) -> Result<usize, usize> {
    let last = hay.len() - V::LANES;
    let mut seen = 0;
    while seen < budget {
        // Near the end, read the last whole vector and drop the lanes before `at`.
        if at >= last {
            let stops = stops::<V, N>(class, hay, last).checked_shr((at - last) as u32).unwrap_or(0);
            return Ok(hay.len().min(at + stops.trailing_zeros() as usize));
        }
        let stops = stops::<V, N>(class, hay, at);
        if stops != 0 {
            return Ok(at + stops.trailing_zeros() as usize);
        }
        at += V::LANES;
        seen += 1;
    }
    Err(at)
}

/// `skip_some` to the end of a run that has proved long.
///
/// # Safety
///
/// As for `skip_some`.
#[inline(always)]
pub(super) unsafe fn skip_long<V: Vector, const N: usize>(class: &Bytes<N, true>, hay: &[u8], at: usize) -> usize {
    let mut at = match skip_some::<V, N>(class, hay, at, 1) {
        Ok(end) => return end,
        Err(at) => at - (hay.as_ptr() as usize + at) % V::LANES,
    };
    while hay.len() - at >= 4 * V::LANES && four_pass::<V, N>(class, hay, at) {
        at += 4 * V::LANES;
    }
    let (Ok(end) | Err(end)) = skip_some::<V, N>(class, hay, at, usize::MAX);
    end
}

/// The mirror image of `skip_some`, from `at` down to `floor`.
///
/// # Safety
///
/// `floor <= at <= hay.len()` and `LANES <= hay.len()`.
#[inline(always)]
pub(super) unsafe fn skip_back_some<V: Vector, const N: usize>(
    class: &Bytes<N, true>,
    hay: &[u8],
    mut at: usize,
    floor: usize,
    budget: usize,
) -> Result<usize, usize> {
    let mut seen = 0;
    while seen < budget {
        if at <= floor {
            return Ok(floor);
        }
        let from = at.saturating_sub(V::LANES);
        let stops = stops::<V, N>(class, hay, from) << (64 - (at - from));
        if stops != 0 {
            return Ok(floor.max(at - stops.leading_zeros() as usize));
        }
        at = from;
        seen += 1;
    }
    if at <= floor { Ok(floor) } else { Err(at) }
}

/// `skip_back_some` to the start of a run that has proved long.
///
/// # Safety
///
/// As for `skip_back_some`.
#[inline(always)]
pub(super) unsafe fn skip_back_long<V: Vector, const N: usize>(
    class: &Bytes<N, true>,
    hay: &[u8],
    at: usize,
    floor: usize,
) -> usize {
    let mut at = match skip_back_some::<V, N>(class, hay, at, floor, 1) {
        Ok(start) => return start,
        Err(at) => at + (hay.as_ptr() as usize + at).wrapping_neg() % V::LANES,
    };
    while at - floor >= 4 * V::LANES && four_pass::<V, N>(class, hay, at - 4 * V::LANES) {
        at -= 4 * V::LANES;
    }
    let (Ok(start) | Err(start)) = skip_back_some::<V, N>(class, hay, at, floor, usize::MAX);
    start
}
