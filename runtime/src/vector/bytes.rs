//! A set of bytes, in the forms that scalar and vector code need.

/// A set of bytes. `FAST` sets are scanned a vector at a time.
pub struct Bytes<const N: usize, const FAST: bool> {
    /// Inclusive ranges. They may be left out if there is a `table` and the set is not `FAST`.
    pub ranges: [[u8; 2]; N],
    /// The set is what the ranges leave out.
    pub negated: bool,
    /// If it is `FAST`, so many bytes of a run are read inline and with no branch: a word, or one to three vectors.
    pub reach: usize,
    /// One for each member, where that beats comparing.
    pub table: Option<&'static [u8; 256]>,
}

impl<const N: usize, const FAST: bool> Bytes<N, FAST> {
    /// Whether `byte` is a member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has(&self, byte: u8) -> bool {
        crate::steps::step!();
        if let Some(table) = self.table {
            return table[byte as usize] != 0;
        }
        // The first ranges are written out, since `opt-level = "s"` unrolls no loop.
        let (mut found, mut index) =
            (self.is_in(0, byte) | self.is_in(1, byte) | self.is_in(2, byte) | self.is_in(3, byte), 4);
        while index < N {
            found |= self.is_in(index, byte);
            index += 1;
        }
        found != self.negated
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_in(&self, range: usize, byte: u8) -> bool {
        range < N
            && byte.wrapping_sub(self.ranges[range][0]) <= self.ranges[range][1].wrapping_sub(self.ranges[range][0])
    }
}
