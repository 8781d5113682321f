//! What the images share: leaving QEMU with a verdict.
#![no_std]

use cortex_m_semihosting::debug;

/// Ends the program. QEMU's exit status is zero if it `passed`.
pub fn exit(passed: bool) -> ! {
    loop {
        debug::exit(if passed { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(false)
}
