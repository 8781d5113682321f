//! Streams beside `captures_iter` on the whole text.

#[path = "../generate.rs"]
#[allow(dead_code)]
mod generate;

use std::hint::black_box;
use std::time::Instant;

use regex_kiln::bytes::{Regex, Streaming, regex};

fn row<P: Streaming>(regex: &Regex<P>, kind: &str) {
    let text = generate::text(kind).unwrap_or_default().repeat(10).into_bytes();
    let streamed = |text: &[u8], chunk| {
        let (mut stream, mut count) = (regex.stream([0; 4096]), 0);
        let mut note = |_, found: &regex_kiln::bytes::Captures| count += black_box(found).len();
        text.chunks(chunk).for_each(|chunk| stream.feed(chunk, &mut note).expect("the buffer is large enough"));
        stream.finish(note);
        count
    };
    let whole = || regex.captures_iter(&text).map(|found| black_box(&found).len()).sum::<usize>();
    assert_eq!((streamed(&text, 65_536), streamed(&text, 1)), (whole(), whole()));
    let passes: [&dyn Fn() -> usize; 4] =
        [&whole, &|| streamed(&text, 65_536), &|| streamed(&text[..20_000], 1), &|| streamed(&text[..200_000], 1)];
    let mut best = [f64::MAX; 4];
    for _ in 0..7 {
        for (pass, best) in passes.iter().zip(&mut best) {
            let start = Instant::now();
            black_box(pass());
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    println!(
        "{:8.0} {:8.2} {:8.0} {:8.1}  {regex}",
        text.len() as f64 / best[0] / 1e6,
        best[0] / best[1],
        best[3] * 1e9 / 200_000.0,
        best[3] / best[2]
    );
}

fn main() {
    println!("MB/s for the whole; share of that in 64 KB chunks; ns for a single byte; growth for ten times as many");
    row(regex!(r"Josiah Wedgwood", stream), "prose");
    row(regex!(r"[\w.+-]+@[\w-]+\.[\w.-]+", stream), "prose");
    row(regex!(r"(\d{4})-(\d\d)-(\d\d)", stream), "prose");
    row(regex!(r"\b\w+\b", stream), "russian");
    row(regex!(r#""[^"]*""#, stream), "prose");
    row(regex!(r"(?<=\$)\d+(?!\.00)", stream), "prose");
    row(regex!(r"(?m)^.*ERROR.*$", stream), "log");
    row(regex!(r"took=(\d+)ms [^\n]*\n", stream), "log");
    row(regex!(r"(?s)<p.*?</", stream), "html");
}
