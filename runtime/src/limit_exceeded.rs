//! The error of a search that gives up.

use core::fmt;

/// A search reached `max_steps` or `max_stack`, so whether there is a match is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LimitExceeded;

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the search reached its max_steps or max_stack limit")
    }
}

impl core::error::Error for LimitExceeded {}
