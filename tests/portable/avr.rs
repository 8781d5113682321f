//! Searches on an ATmega2560, whose `usize` has 16 bits, and reports through its first UART.
#![no_std]
#![no_main]
#![feature(asm_experimental_arch)]

use core::hint::black_box;

use regex_kiln::{FromRegex, regex, regex_set};

/// A slot here is too small to hold the value of a number.
#[derive(FromRegex, PartialEq)]
#[regex(r"^T([0-9]{1,6}),([0-9]+)$", optimize = size)]
struct Reading(u32, u8);

const UART_STATUS: *mut u8 = 0xC0 as _;
const UART_CONTROL: *mut u8 = 0xC1 as _;
const UART_DATA: *mut u8 = 0xC6 as _;

fn finish(verdict: &[u8]) -> ! {
    // SAFETY: these are the chip's registers. To sleep with interrupts off ends the simulator.
    unsafe {
        UART_CONTROL.write_volatile(1 << 3);
        for &byte in verdict {
            while UART_STATUS.read_volatile() & 1 << 5 == 0 {}
            UART_DATA.write_volatile(byte);
        }
        core::arch::asm!("cli", "sleep", options(noreturn))
    }
}

#[no_mangle]
extern "C" fn main() -> ! {
    // The lowest 19 bits of U+80100 are those of a member.
    let in_bitmap =
        regex!(r"[\u{100}-\u{10F}]+").find(black_box("\u{80100}\u{101}")).is_some_and(|found| found.range() == (4..6));
    let counted = regex!("^a{0,300}$", optimize = size).is_match(black_box("aaaaaaaa"));
    let in_lock_step = regex!(r"^(?:([a-z]+) ?)*$", optimize = size)
        .captures(black_box("wet clay"))
        .is_some_and(|found| &found[1] == "clay");
    let in_set = regex_set!(["glaze", "kiln[0-9]"], optimize = size).first(black_box("a kiln7")) == Some(1);
    let read = |line| Reading::from_regex(black_box(line)).ok();
    let converted = read("T987654,255") == Some(Reading(987_654, 255)) && read("T1,256").is_none();
    finish(if in_bitmap && counted && in_lock_step && in_set && converted { b"passed\n" } else { b"failed\n" })
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    finish(b"failed\n")
}
