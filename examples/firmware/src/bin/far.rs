//! A stream's offsets go past 4 GB, though `usize` has 32 bits.
#![no_std]
#![no_main]

static CHUNK: [u8; 1 << 15] = [b' '; 1 << 15];

#[cortex_m_rt::entry]
fn main() -> ! {
    // Only the end of each chunk has to be read for this pattern.
    let (mut stream, mut seen) = (regex_kiln::bytes::regex!("OK$", stream).stream([0; 16]), None);
    let all_fed =
        (0..140_000).map(|_| &CHUNK[..]).chain([&b"OK"[..]]).all(|chunk| stream.feed(chunk, |_, _| ()).is_ok());
    stream.finish(|start, _| seen = Some(start));
    firmware::exit(all_fed && seen == Some(140_000 << 15))
}
