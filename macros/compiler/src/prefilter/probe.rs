//! What a vector scan is made of.

use crate::charset::ByteSet;

/// A test of the byte at a fixed distance from an offset.
#[derive(Clone, Debug)]
pub struct Probe {
    pub offset: isize,
    /// The bytes that each bucket of alternatives accepts there.
    pub buckets: Vec<ByteSet>,
}

impl Probe {
    /// The bytes that any bucket accepts.
    pub fn bytes(&self) -> ByteSet {
        self.buckets.iter().fold(ByteSet::EMPTY, |all, &set| all | set)
    }
}
