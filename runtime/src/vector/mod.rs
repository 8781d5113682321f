//! Vector search, and the only `unsafe` code in the crate.
//!
//! `kernel` holds the loops, written once over the `Vector` trait. `x86` and `neon` implement that
//! trait and pick an instruction set. Every other target gets `portable`.
#![allow(unsafe_code)]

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

#[cfg(all(
    test,
    target_os = "linux",
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))
))]
mod tests;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(crate) use neon::{scan, sift, skip, skip as skip_long, skip_back, skip_back as skip_back_long};
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub(crate) use portable::{scan, sift, skip, skip as skip_long, skip_back, skip_back as skip_back_long};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use x86::{scan, sift, skip, skip_back, skip_back_long, skip_long};
