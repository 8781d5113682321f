//! Finer tests for text in a two-byte script, where a character's first byte tells almost nothing.

use crate::charset::{ByteSet, CharSet};

/// Whether `set` is a class such as `\p{Lu}`, which holds a part of many scripts.
pub fn is_scattered(set: &CharSet) -> bool {
    set.non_ascii.bounds().len() > 200 && set.count() < 20_000
}

/// The first two bytes of the non-ASCII members of `set`, apart for the scripts that have case and
/// two-byte characters: Latin-1, Greek and Cyrillic.
pub fn encodings(set: &CharSet) -> Vec<Vec<ByteSet>> {
    let mut others = set.non_ascii.leads();
    let mut encodings = Vec::new();
    for lead in [0xC3, 0xCE, 0xCF, 0xD0, 0xD1] {
        let is_member = |&second: &u8| set.non_ascii.has(u32::from(lead & 0x1F) << 6 | u32::from(second & 0x3F));
        let seconds =
            ByteSet::CONTINUATION.iter().filter(is_member).fold(ByteSet::EMPTY, |all, byte| all | ByteSet::one(byte));
        encodings.push(vec![ByteSet::one(lead), seconds]);
        others &= !ByteSet::one(lead);
    }
    encodings.push(vec![others, ByteSet::CONTINUATION]);
    encodings
}

/// The pairs of bytes that can stand before the start of a word.
pub fn before_word() -> [[ByteSet; 2]; 2] {
    // Every character with one of these first bytes is a letter, of extended Latin or of Cyrillic.
    let letters = ByteSet::range(0xC4, 0xCA) | ByteSet::range(0xD0, 0xD1);
    [[ByteSet::ALL, !ByteSet::CONTINUATION], [!letters, ByteSet::CONTINUATION]]
}

#[cfg(test)]
mod tests {
    use crate::charset::unicode;

    #[test]
    fn only_letters_are_ruled_out_before_a_word() {
        let [_, [leads, _]] = super::before_word();
        let mut ruled_out = (0x80..0x800).filter(|char| !leads.has(0xC0 | (char >> 6) as u8)).peekable();
        assert!(ruled_out.peek().is_some());
        assert_eq!(ruled_out.find(|&char| !unicode::word(true).non_ascii.has(char)), None);
    }
}
