//! Each instruction set against the portable code, at every length and alignment, with the text
//! pressed against pages that cannot be read.

use std::vec::Vec;

use super::{BUCKETS, Block, Bytes, EQUAL, Filter, SET, portable};

/// A multiple of every page size.
const PAGE: usize = 65536;

extern "C" {
    fn mmap(address: *mut u8, len: usize, protection: i32, flags: i32, file: i32, offset: i64) -> *mut u8;
    fn mprotect(address: *mut u8, len: usize, protection: i32) -> i32;
}

/// Readable memory with unreadable pages on both sides.
fn guarded() -> &'static mut [u8] {
    const PRIVATE_ANONYMOUS: i32 = 0x22;
    // SAFETY: a fresh mapping, checked before use and never unmapped.
    unsafe {
        let base = mmap(std::ptr::null_mut(), 3 * PAGE, 0, PRIVATE_ANONYMOUS, -1, 0);
        assert!(base as isize != -1 && mprotect(base.add(PAGE), PAGE, 3) == 0);
        std::slice::from_raw_parts_mut(base.add(PAGE), PAGE)
    }
}

/// Texts of `usual` bytes with some `rare` ones, of every length up to several blocks. Ending at
/// the upper guard gives them every alignment.
fn for_each_text(usual: &[u8], rare: &[u8], mut check: impl FnMut(&[u8])) {
    let memory = guarded();
    let mut state = 1_u32;
    let mut random = move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 8) as usize
    };
    for len in (0..=330).chain([700, 1111].into_iter().chain((2000..9000).step_by(331))) {
        for start in [0, PAGE - len] {
            let text = &mut memory[start..start + len];
            let rarity = [3, 40, 2000][random() % 3];
            text.fill_with(|| {
                if random() % rarity == 0 { rare[random() % rare.len()] } else { usual[random() % usual.len()] }
            });
            check(text);
        }
    }
}

type Scan = unsafe fn(&Filter, &[u8], usize) -> Block;
type Skip<const N: usize> = unsafe fn(&Bytes<N, true>, &[u8], usize) -> usize;

/// Each `scan` that this CPU can run, and whether it passes nothing more than the tables do.
fn scans<const KIND: u8, const N: usize>() -> Vec<(Scan, bool)> {
    #[cfg(target_arch = "x86_64")]
    {
        use super::x86::{Level, avx2, avx512, level, sse2};
        let all: [(Level, Scan, bool); 3] = [
            (Level::Sse2, sse2::scan::<KIND, N>, KIND == EQUAL),
            (Level::Avx2, avx2::scan::<KIND, N>, KIND != BUCKETS),
            (Level::Avx512, avx512::scan::<KIND, N>, true),
        ];
        all.into_iter().filter(|entry| entry.0 <= level()).map(|entry| (entry.1, entry.2)).collect()
    }
    #[cfg(not(target_arch = "x86_64"))]
    std::vec![(super::scan::<KIND, N>, KIND != BUCKETS)]
}

/// Each pair of `skip` and `skip_back` that this CPU can run, with the shortest text that it takes.
fn skips<const N: usize>() -> Vec<(usize, Skip<N>, Skip<N>)> {
    #[allow(unused_mut)]
    let mut all: Vec<(usize, Skip<N>, Skip<N>)> = std::vec![(0, Bytes::<N, true>::skip, super::skip_back)];
    #[cfg(target_arch = "x86_64")]
    {
        use super::x86::{Level, avx2, avx512, level, skip_back_long, skip_long, sse2};
        all.push((0, skip_long, skip_back_long));
        all.push((16, sse2::skip, sse2::skip_back));
        all.extend((level() >= Level::Avx2).then_some((32, avx2::skip as _, avx2::skip_back as _)));
        all.extend((level() >= Level::Avx512).then_some((64, avx512::skip as _, avx512::skip_back as _)));
    }
    all
}

struct Probe {
    record: Vec<u8>,
    table: [u8; 256],
}

fn probe(kind: u8, offset: i8, buckets: &[&[u8]]) -> Probe {
    let (mut table, mut nibbles) = ([0; 256], [0; 32]);
    for (bucket, bytes) in buckets.iter().enumerate() {
        for byte in bytes.iter().map(|&byte| usize::from(byte)) {
            table[byte] |= 1 << bucket;
            if kind == BUCKETS {
                nibbles[byte % 16] |= 1 << bucket;
                nibbles[16 + byte / 16] |= 1 << bucket;
            } else {
                nibbles[byte % 16 + 16 * (byte / 128)] |= 1 << (byte / 16 % 8);
            }
        }
    }
    let all = buckets.concat();
    let ignore = all.iter().fold(0, |ignore, byte| ignore | (byte ^ all[0]));
    let cover = [[*all.iter().min().unwrap(), *all.iter().max().unwrap()]; 3];
    Probe { record: [&[offset as u8, ignore, all[0] | ignore], cover.as_flattened(), &nibbles].concat(), table }
}

fn records(probes: &[Probe]) -> &'static [u8] {
    probes.iter().flat_map(|probe| probe.record.clone()).collect::<Vec<_>>().leak()
}

fn check_filter<const KIND: u8, const N: usize>(probes: [Probe; N], run: u8, usual: &[u8], rare: &[u8]) {
    let needed = || probes.iter().filter(|probe| probe.table[0] == 0).map(|probe| probe.record[0] as i8);
    let most = |bytes: Option<i8>| bytes.unwrap_or(0).max(0) as u8;
    let needs =
        super::Needs { behind: most(needed().map(|at| -at).max()), ahead: most(needed().map(|at| at + 1).max()) };
    let filter = Filter {
        needs,
        scan: super::scan::<KIND, N>,
        first: super::first::<KIND, N>,
        probes: records(&probes),
        tables: probes.iter().flat_map(|probe| probe.table).collect::<Vec<_>>().leak(),
        run,
        rare: match probes[0].table.iter().filter(|&&buckets| buckets != 0).count() {
            1 => super::Rare::Byte,
            _ if run == 1 && probes[0].table[..128] == [0; 128] => super::Rare::NonAscii,
            _ => super::Rare::Nothing,
        },
    };
    let mut total = 0;
    for_each_text(usual, rare, |text| {
        let candidates = |scan: Scan, mut at: usize| {
            let mut found = Vec::new();
            // SAFETY: `scans` lists only what the CPU has.
            while let block @ Block { mask: 1.., .. } = unsafe { scan(&filter, text, at) } {
                found.extend(
                    (0..64)
                        .filter(|bit| block.mask >> bit & 1 != 0)
                        .map(|bit| block.start + bit)
                        .filter(|&offset| offset <= text.len()),
                );
                at = block.start + filter.width();
            }
            found
        };
        for at in [0, text.len() / 3] {
            let wanted = candidates(portable::scan::<KIND, N>, at);
            total += wanted.len();
            let (mut found, mut from) = (Vec::new(), at);
            while let Some(offset) = super::first::<KIND, N>(&filter, text, from) {
                found.extend(filter.probes::<KIND, N>().unwrap().pass(text, offset).then_some(offset));
                from = offset + 1;
            }
            assert_eq!(found, wanted, "one at a time from {at} in {:?}", text.escape_ascii());
            for (scan, is_exact) in scans::<KIND, N>() {
                let mut found = candidates(scan, at);
                found.retain(|&offset| is_exact || filter.probes::<KIND, N>().unwrap().pass(text, offset));
                assert_eq!(found, wanted, "from {at} in {:?}", text.escape_ascii());
            }
        }
    });
    assert!(total > 100, "the texts hardly exercise the filter");
}

#[test]
fn filters_agree_with_the_portable_code() {
    check_filter::<EQUAL, 2>([probe(EQUAL, 23, &[b"xX"]), probe(EQUAL, -8, &[b"a"])], 1, b"ab", b"xX\xF8");
    check_filter::<SET, 2>([probe(SET, 0, &[b"x\xD0\xFF"]), probe(SET, -1, &[b"\0a"])], 1, b"abP", b"x\xD0\xFF\x7F");
    check_filter::<{ super::RUN }, 2>(
        [probe(SET, 1, &[b"ab\x90"]), probe(SET, 14, &[b"\0 "])],
        13,
        b"ab\x90",
        b" \x10",
    );
    check_filter::<SET, 2>([probe(SET, 1, &[b"\x80\xE5"]), probe(SET, 0, &[b"a\x7F"])], 1, b"a\x7F", b"\x80\xE5\xFF");
    check_filter::<{ super::RUN }, 1>([probe(SET, -2, &[b"a\0"])], 5, b"a", b"b");
    check_filter::<{ super::RUN }, 2>([probe(SET, 0, &[b"ab"]), probe(SET, 1, &[b"a"])], 6, b"ab", b"c");
    check_filter::<EQUAL, 2>([probe(EQUAL, 0, &[b"a"]), probe(EQUAL, 1, &[b"b"])], 1, b"ab", b"c");
    check_filter::<{ super::EQUAL_AND_SETS }, 2>(
        [probe(SET, 3, &[b"xX"]), probe(SET, -1, &[b"\0a\xD0"])],
        1,
        b"ab",
        b"xX\xD0",
    );
    check_filter::<EQUAL, 1>([probe(EQUAL, 23, &[b"x"])], 1, b"ab", b"x\xF8");
    check_filter::<SET, 2>([probe(SET, -8, &[b"x"]), probe(SET, 1, &[b"a\xD0"])], 1, b"ab", b"x\xD0");
    let probes =
        [probe(BUCKETS, 0, &[b"x", b"\xE2y"]), probe(BUCKETS, 2, &[b"a", b"b"]), probe(BUCKETS, -2, &[b"ab\0", b"a"])];
    check_filter::<BUCKETS, 3>(probes, 1, b"ab", b"xy\xE2\xE9");
}

#[test]
fn runs_agree_with_the_portable_code() {
    for negated in [false, true] {
        let class: Bytes<2, true> = Bytes { ranges: [[b'a', b'c'], [0x7F, 0xC0]], negated, reach: 32, table: None };
        let (members, others) = (b"ac\x7F\x80\xC0", b"`d\xC1\0\xFF");
        let (usual, rare) = if negated { (others, members) } else { (members, others) };
        for_each_text(usual, rare, |text| {
            for at in (0..=text.len()).filter(|at| at % 7 == 0 || text.len() - at < 3) {
                let wanted = (portable::skip(&class, text, at), portable::skip_back(&class, text, at));
                assert_eq!((class.skip(text, at), class.skip_back(text, at, text.len())), wanted);
                for max in [0, 1, 7, 8, 9, 15, 16, 17, 32, 48, 49, usize::MAX] {
                    let classes = [16, 32, 48].map(|reach| Bytes { reach, ..class });
                    let narrow = Bytes { ranges: [[b'a', b'b'], [b'c', 0x7F]], negated: false, reach: 8, table: None };
                    for class in classes.iter().chain([&narrow]) {
                        assert_eq!(class.skip_at_most(text, at, max), portable::skip_at_most(class, text, at, max));
                    }
                }
                for (_, skip, skip_back) in skips().into_iter().filter(|entry| text.len() >= entry.0) {
                    // SAFETY: `skips` lists only what the CPU has, and the text is long enough.
                    assert_eq!(
                        unsafe { (skip(&class, text, at), skip_back(&class, text, at)) },
                        wanted,
                        "at {at} in {:?}",
                        text.escape_ascii()
                    );
                }
            }
        });
    }
}

#[test]
fn a_word_is_the_next_eight_bytes() {
    for_each_text(b"0123456789", b"\0\xFF", |text| {
        for at in (0..text.len()).filter(|&at| at < 9 || text.len() - at < 10) {
            let wanted: [u8; 8] = std::array::from_fn(|index| text.get(at + index).copied().unwrap_or(0));
            assert_eq!(super::word::word(text, at).to_le_bytes(), wanted);
        }
    });
}

/// Each place has its own two ranges, so a lane that was compared with another's bounds would show.
#[test]
fn a_stretch_fits_only_if_each_byte_does() {
    fn check<const N: usize>() {
        let lows = |from: u8| -> [u8; N] { std::array::from_fn(|place| from.wrapping_add(5 * place as u8)) };
        let ranges = [[lows(0x70), [2; N]], [lows(0xFE), [3; N]]];
        for (place, byte) in (0..N).flat_map(|place| (0..=255).map(move |byte: u8| (place, byte))) {
            let mut text = lows(0x71);
            text[place] = byte;
            let wanted = ranges.iter().any(|[lows, widths]| byte.wrapping_sub(lows[place]) <= widths[place]);
            assert_eq!((super::fits(&text, &ranges), portable::fits(&text, &ranges)), (wanted, wanted));
        }
    }
    _ = (check::<4>(), check::<7>(), check::<8>(), check::<15>(), check::<16>(), check::<17>(), check::<36>());
}

/// `__private` lets safe code choose every field and offset. It may then get nonsense, but nothing outside the text is read.
#[test]
fn any_offset_and_any_table_is_sound() {
    fn check<const KIND: u8>(text: &[u8]) {
        for (offset, ahead, run) in [(-128, 0, 0), (-32, 255, 255), (0, 1, 32), (32, 0, 1), (127, 200, 33)] {
            let probes = [probe(KIND, offset, &[b"z"]), probe(KIND, -1 - offset, &[b"a"])];
            for rare in [super::Rare::Nothing, super::Rare::Byte] {
                let filter = Filter {
                    scan: super::scan::<KIND, 2>,
                    first: super::first::<KIND, 2>,
                    probes: records(&probes),
                    tables: probes.iter().flat_map(|probe| probe.table).collect::<Vec<_>>().leak(),
                    run,
                    rare,
                    needs: super::Needs { behind: ahead, ahead },
                };
                for at in [0, text.len(), text.len() + 1, usize::MAX / 2, usize::MAX - 200, usize::MAX] {
                    let is_outside = at > text.len();
                    for (scan, _) in scans::<KIND, 2>() {
                        // SAFETY: `scans` gives those that this CPU can run.
                        assert!(unsafe { scan(&filter, text, at) }.mask == 0 || !is_outside);
                    }
                    assert!(super::first::<KIND, 2>(&filter, text, at).is_none() || !is_outside);

                    let class = Bytes::<1, true> { ranges: [[b'z', b'a']], negated: true, reach: 0, table: None };
                    _ = (super::skip_back(&class, text, at), super::word::word(text, at));
                    for reach in [0, 16, 17, 48, usize::MAX] {
                        _ = [0, 9, 40, usize::MAX].map(|max| Bytes { reach, ..class }.skip_at_most(text, at, max));
                    }
                }
            }
        }
    }
    for_each_text(b"a", b"z", |text| {
        if text.len() % 16 < 2 {
            _ = (check::<EQUAL>(text), check::<SET>(text), check::<BUCKETS>(text), check::<{ super::RUN }>(text));
        }
    });
}
