//! How runs of a class are read.

use super::shortcut::frequency;
use crate::set::ByteSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scan {
    Scalar,
    /// With vectors only once a run has proved long.
    ScalarFirst,
    Vector,
}

impl Scan {
    /// For at most `max` members of `set`.
    pub fn of(set: ByteSet, max: Option<usize>) -> Scan {
        let is_space = set.is_within(ByteSet::range(0, b' '));
        match max {
            Some(..12) => Scan::Scalar,
            _ if !is_space && frequency(set) > 0.2 => Scan::Vector,
            Some(..32) => Scan::Scalar,
            _ => Scan::ScalarFirst,
        }
    }
}
