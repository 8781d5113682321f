//! A rough guess at how common bytes are, in a blend of prose and source code.

use crate::charset::ByteSet;

/// Of 10,000 bytes, `a` to `z`.
const LETTERS: [u16; 26] = [
    470, 90, 190, 220, 720, 130, 120, 260, 430, 12, 50, 270, 160, 420, 450, 130, 7, 380, 400, 550, 190, 60, 100, 22,
    110, 7,
];

const fn per_10_000(byte: u8) -> u16 {
    match byte {
        b'a'..=b'z' => LETTERS[(byte - b'a') as usize],
        b'A'..=b'Z' => 3 + LETTERS[(byte - b'A') as usize] / 20,
        b' ' => 1700,
        b'\n' => 250,
        b'.' => 150,
        b',' | b'_' => 90,
        b'0' | b'1' | b'(' | b')' | b'\'' | b'"' | b'-' | b':' => 55,
        b'2'..=b'9' | b'=' | b'/' | b'\t' => 28,
        b'?' | b'!' | b';' | b'[' | b']' | b'{' | b'}' | b'#' | b'*' | b'<' | b'>' | b'\r' => 14,
        b'!'..=b'~' => 4,
        // Mostly capitals, in the two-byte scripts.
        0x90..=0xAF => 60,
        0x80..=0xBF => 150,
        0xC2..=0xF4 => 1500,
        _ => 1,
    }
}

/// The sum over all lower bytes.
static BELOW: [u32; 257] = {
    let mut sums = [0; 257];
    let mut byte = 0;
    while byte < 256 {
        sums[byte + 1] = sums[byte] + per_10_000(byte as u8) as u32;
        byte += 1;
    }
    sums
};

/// The chance that a byte of text is in `set`. Whoever searches for non-ASCII bytes alone has text
/// that is full of them; beside ASCII ones, they are usually just allowed.
pub fn frequency(set: ByteSet) -> f64 {
    if set == ByteSet::ALL {
        return 1.0;
    }
    let sum = |part: ByteSet| {
        part.ranges()
            .iter()
            .map(|&[low, high]| f64::from(BELOW[usize::from(high) + 1] - BELOW[usize::from(low)]))
            .sum::<f64>()
    };
    let (ascii, others) =
        (sum(set & !ByteSet::NON_ASCII) / f64::from(BELOW[128]), sum(set & ByteSet::NON_ASCII) / 10_000.0);
    if set.low & !1 == 0 { ascii + others.min(0.45) } else { (0.98 * ascii + others.min(2.0) / 100.0).min(1.0) }
}

/// The same for one byte.
pub fn byte_frequency(byte: u8) -> f64 {
    f64::from(per_10_000(byte)) / 10_000.0
}
