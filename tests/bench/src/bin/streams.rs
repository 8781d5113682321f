//! Streams beside `captures_iter` on the whole text, and beside reading lines and calling `captures` on each.

#[path = "../generate.rs"]
#[allow(dead_code)]
mod generate;

use std::hint::black_box;
use std::io::{BufRead, BufReader};
use std::time::Instant;

use regex_kiln::bytes::{Captures, Regex, Streaming, regex};

fn row<P: Streaming>(regex: &Regex<P>, kind: &str) {
    let text = generate::text(kind, 0).unwrap_or_default().repeat(2).into_bytes();
    let fed = |chunk| {
        let (mut stream, mut count) = (regex.stream([0; 4096]), 0);
        let mut note = |_, found: &Captures| count += black_box(found).len();
        text.chunks(chunk).for_each(|chunk| stream.feed(chunk, &mut note).expect("the buffer is large enough"));
        stream.finish(note);
        count
    };
    let pulled = |chunk| {
        let (mut stream, mut count) = (regex.stream([0; 4096]), 0);
        for mut rest in text.chunks(chunk) {
            while let Some(next) = stream.pull(&mut rest) {
                count += black_box(&next.expect("the buffer is large enough").captures()).len();
            }
        }
        count + std::iter::from_fn(|| Some(stream.pull_end()?.captures().len())).sum::<usize>()
    };
    let whole = || regex.captures_iter(&text).map(|found| black_box(&found).len()).sum::<usize>();
    let lines = || {
        let (mut reader, mut line, mut count) = (BufReader::new(&text[..]), Vec::new(), 0);
        while reader.read_until(b'\n', &mut line).is_ok_and(|len| len > 0) {
            count += regex.captures_iter(&line).map(|found| black_box(&found).len()).sum::<usize>();
            line.clear();
        }
        count
    };
    let passes: [&dyn Fn() -> usize; 8] =
        [&whole, &|| fed(65_536), &|| pulled(65_536), &|| fed(64), &|| pulled(64), &|| fed(1), &|| pulled(1), &lines];
    assert!(passes[1..7].iter().all(|pass| pass() == whole()), "{regex}: a stream has other matches");
    let mut best = [f64::MAX; 8];
    for _ in 0..7 {
        for (pass, best) in passes.iter().zip(&mut best) {
            let start = Instant::now();
            black_box(pass());
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    let [whole, fed_large, pulled_large, fed_64, pulled_64, fed_1, pulled_1, lines] =
        best.map(|time| time / text.len() as f64);
    println!(
        "{:8.0} {:6.2} {:6.2} {:8.0} {:6.2} {:6.2} {:6.0} {:6.0}  {regex}",
        1e-6 / whole,
        whole / fed_large,
        whole / pulled_large,
        1e-6 / lines,
        lines / fed_64,
        lines / pulled_64,
        fed_1 * 1e9,
        pulled_1 * 1e9,
    );
}

fn main() {
    println!("   whole  64 KB chunks    lines  64 B chunks   ns for 1 B");
    println!("    MB/s   feed   pull     MB/s   feed   pull   feed   pull");
    row(regex!(r"(?m-u)^\S+ ERROR (.*)\n", stream), "log");
    row(regex!(r"(?m-u)^(\S+) (\w+) (\S+) peer=([\d.]+) took=(\d+)ms (.*)\n", stream), "log");
    row(regex!(r"took=(\d+)ms [^\n]*\n", stream), "log");
    row(regex!(r"took=(\d+)", stream), "log");
    row(regex!(r"(?m)^.*ERROR.*$", stream), "log");
    row(regex!(r"Josiah Wedgwood", stream), "prose");
    row(regex!(r"[\w.+-]+@[\w-]+\.[\w.-]+", stream), "prose");
    row(regex!(r"(\d{4})-(\d\d)-(\d\d)", stream), "prose");
    row(regex!(r"\b\w+\b", stream), "russian");
    row(regex!(r#""[^"]*""#, stream), "prose");
    row(regex!(r"(?<=\$)\d+(?!\.00)", stream), "prose");
    row(regex!(r"(?s)<p.*?</", stream), "html");
}
