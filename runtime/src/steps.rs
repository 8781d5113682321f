//! A count of the reads of the text and of tables, for the test of linear time.
//!
//! It exists only under `--cfg kiln_steps`, which also turns vector code off, so that every byte is counted.

/// Counts one step, or so many.
macro_rules! step {
    () => {
        $crate::steps::step!(1)
    };
    ($count:expr) => {
        #[cfg(kiln_steps)]
        $crate::steps::STEPS.set($crate::steps::STEPS.get() + $count as u64);
    };
}
pub(crate) use step;

#[cfg(kiln_steps)]
std::thread_local! {
    /// The steps that this thread has taken.
    pub static STEPS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
}
