//! What the images share.
#![no_std]

pub mod stack;
pub mod uart;

// It brings the critical sections.
use cortex_m as _;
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

/// What a UART delivers: noise, a sentence, one that is too long for 96 bytes, and another.
pub static RECEIVED: &[u8] = b"\xFF\0$GP$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n\
    $GPGGA,123520,4807.038,N,01131.000,E,1,07,0.9,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,\r\n\
    ?$GNGGA,123521,4807.039,N,01131.001,E,1,11,0.9,545.4,M,46.9,M,,*47\r\n";

/// The pattern of a GGA sentence, with more options.
#[macro_export]
macro_rules! sentence {
    ($($option:tt)*) => {
        regex_kiln::bytes::regex!(r"(?-u)\$G[PN]GGA,(\d{6})(?:\.\d+)?,(\d{4}\.\d+),([NS]),(\d{5}\.\d+),([EW]),(\d),(\d{2}),[^*$]*\*([0-9A-F]{2})\r\n", optimize = size, $($option)*)
    };
}

/// Makes a closure the handler for each byte that the UART receives.
#[macro_export]
macro_rules! on_receive {
    ($handler:expr) => {
        #[cortex_m_rt::exception]
        unsafe fn DefaultHandler(_: i16) {
            $crate::uart::received().map($handler);
        }
    };
}
