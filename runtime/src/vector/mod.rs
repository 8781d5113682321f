//! Vector search. Apart from one line in `field`, it is the only `unsafe` code in the crate.
//!
//! `kernel` holds the loops, written once over the `Vector` trait. `x86` and `neon` implement that
//! trait and pick an instruction set. Every other target gets `portable`.
#![allow(unsafe_code)]
#![cfg_attr(kiln_steps, allow(dead_code))]

mod bytes;
mod filter;
pub(crate) mod hashed;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
))]
mod kernel;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
#[allow(dead_code)] // Targets with vectors use only part of it outside the tests.
pub(crate) mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

pub(crate) mod word;

#[cfg(all(
    test,
    target_os = "linux",
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))
))]
mod tests;

pub use bytes::Bytes;
pub use filter::{BUCKETS, Block, EQUAL, EQUAL_AND_SETS, Filter, Needs, RUN, Rare, SET};
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(kiln_steps)))]
use neon as native;
#[cfg(any(
    kiln_steps,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    ))
))]
use portable as native;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(kiln_steps)))]
use x86 as native;

pub use self::native::{first, fits, scan};
pub(crate) use self::native::{skip_at_most, skip_back};
