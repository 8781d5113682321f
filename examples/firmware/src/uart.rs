//! The board's first UART, an Arm CMSDK one. It stands in for the hardware crate of a real board, so it holds the `unsafe` code.

const DATA: *mut u32 = 0x4000_4000 as _;
const STATE: *mut u32 = 0x4000_4004 as _;
const CONTROL: *mut u32 = 0x4000_4008 as _;
const CLEAR_INTERRUPT: *mut u32 = 0x4000_400C as _;
const BAUD_DIVIDER: *mut u32 = 0x4000_4010 as _;
const ENABLE_INTERRUPTS: *mut u32 = 0xE000_E100_usize as _;

const TRANSMIT: u32 = 1;
const RECEIVE: u32 = 2;
const RECEIVE_INTERRUPT: u32 = 8;

/// Turns on the UART and the interrupt for its received bytes, which is number zero.
pub fn listen() {
    // SAFETY: these are the board's registers, and nothing else uses them.
    unsafe {
        BAUD_DIVIDER.write_volatile(16);
        CONTROL.write_volatile(TRANSMIT | RECEIVE | RECEIVE_INTERRUPT);
        ENABLE_INTERRUPTS.write_volatile(1);
        // QEMU offers the first byte only after a read.
        if STATE.read_volatile() & RECEIVE == 0 {
            DATA.read_volatile();
        }
    }
}

/// Acknowledges the interrupt, and gives the byte that caused it.
pub fn received() -> Option<u8> {
    // SAFETY: as in `listen`.
    unsafe {
        CLEAR_INTERRUPT.write_volatile(RECEIVE);
        (STATE.read_volatile() & RECEIVE != 0).then(|| DATA.read_volatile() as u8)
    }
}

/// Sends a line with a number of four digits, without the formatting code.
pub fn report(label: &[u8], number: usize) {
    let digits = [number / 1000, number / 100, number / 10, number].map(|part| b'0' + (part % 10) as u8);
    [label, &digits, b"\n"].into_iter().for_each(send);
}

#[inline(never)]
fn send(bytes: &[u8]) {
    for &byte in bytes {
        // SAFETY: as in `listen`.
        unsafe {
            while STATE.read_volatile() & TRANSMIT != 0 {}
            DATA.write_volatile(byte.into());
        }
    }
}
