//! The stack's high-water mark, by painting the free RAM and seeing what is left of the paint.

const PAINT: u32 = 0xC0FF_EE55;

/// The result of `run`, and the bytes of stack that it used.
#[inline(never)]
pub fn measure<T>(run: impl FnOnce() -> T) -> (T, usize) {
    let bottom = cortex_m_rt::heap_start();
    let top: *mut u32;
    // SAFETY: this only reads the stack pointer.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) top) };
    let words = (top as usize - bottom as usize) / 4;
    let mut word = 0;
    while word < words {
        // SAFETY: there is no heap, and no interrupt outside `run`, so nothing uses the RAM between the statics and the stack.
        unsafe { bottom.add(word).write_volatile(PAINT) };
        word += 1;
    }
    let result = run();
    let mut untouched = 0;
    // SAFETY: as above.
    while untouched < words && unsafe { bottom.add(untouched).read_volatile() } == PAINT {
        untouched += 1;
    }
    (result, 4 * (words - untouched))
}
