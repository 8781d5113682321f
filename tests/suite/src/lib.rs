//! Runs the code in `docs/` as doctests. The other tests are in `tests/`.
#![cfg(doctest)]
#![doc = include_str!("../../../docs/firmware.md")]
#![doc = include_str!("../../../docs/limits.md")]
#![doc = include_str!("../../../docs/migrating.md")]
