//! What a stream promises when its buffer overflows, on random texts, beside the matches of the whole text.

use std::io::{self, ErrorKind, Read, Write};
use std::ops::Range;

use regex_kiln::bytes::{Regex, Streaming, regex};
use regex_kiln_differential::random::Random;

const PIECES: &[&str] = &[
    "id=", "pin=", "1", "47", "1984", ",", ";", " ", " ", "@", ".com", "smith", "my", "é", "語", "<", ">", "\"", "\n",
    ".00",
];
/// No attempt of any pattern here reads past the first byte of this.
const TAIL: &str = "\0 the end of it";

fn text(random: &mut Random) -> Vec<u8> {
    let mut text = String::new();
    for _ in 0..1 + random.below(25) {
        let piece = random.pick(PIECES);
        text += &piece.repeat(if random.one_in(5) { 1 + random.below(12) } else { 1 });
        if random.one_in(6) {
            text += random.pick(&["pin=4711 ", "id=1, and my own ", "j1984smith@mail.com ", "<b>", "12.00"]);
        }
    }
    (text + TAIL).into_bytes()
}

/// A reader or a writer that fails one call in so many, if that is not zero.
struct Flaky<T>(T, usize, Random);

impl<T> Flaky<T> {
    fn call(&mut self) -> io::Result<()> {
        let kind = self.2.pick(&[ErrorKind::WouldBlock, ErrorKind::TimedOut, ErrorKind::Interrupted]);
        if self.1 > 0 && self.2.one_in(self.1) { Err(kind.into()) } else { Ok(()) }
    }
}

impl<'t, I: Iterator<Item = &'t [u8]>> Read for Flaky<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.call()?;
        self.0.next().unwrap_or_default().read(buffer)
    }
}

impl Write for Flaky<Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.call()?;
        self.0.write(&bytes[..bytes.len().min(1 + self.2.below(9))])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.call()
    }
}

/// What `replace_all` writes in the end with `#` for a match, and how often it reports a full buffer.
fn redacted<P: Streaming>(regex: &Regex<P>, size: usize, chunks: &[&[u8]], fails: usize) -> (Vec<u8>, usize) {
    let (mut stream, mut overflows) = (regex.stream(vec![0; size]), 0);
    let mut reader = Flaky(chunks.iter().copied(), fails, Random(size as u64));
    let mut writer = Flaky(Vec::new(), fails, Random(chunks.len() as u64));
    while let Err(error) = stream.replace_all(&mut reader, &mut writer, b"#") {
        overflows += usize::from(error.kind() == ErrorKind::InvalidData);
        assert!(overflows <= 1000, "{regex} with {size} bytes fails for ever");
    }
    (writer.0, overflows)
}

/// Each match with the bytes that had been taken when it came, and the start of each overflow.
fn pulled<P: Streaming>(regex: &Regex<P>, size: usize, chunks: &[&[u8]]) -> (Vec<(Range<usize>, usize)>, Vec<usize>) {
    let (mut stream, mut matches, mut overflows) = (regex.stream(vec![0; size]), Vec::new(), Vec::new());
    for mut rest in chunks.iter().copied() {
        while let Some(next) = stream.pull(&mut rest) {
            match next.map(|found| found.start() as usize..found.end() as usize) {
                Ok(span) => matches.push((span, stream.offset() as usize)),
                Err(overflow) => overflows.push(overflow.start as usize),
            }
        }
    }
    (matches, overflows)
}

/// Whether a stream that starts just before the match decides it within `size` bytes, with room for looking back.
fn fits<P: Streaming>(regex: &Regex<P>, size: usize, text: &[u8], span: &Range<usize>) -> bool {
    (span.start.saturating_sub(4)..=span.start).any(|from| {
        let (matches, _) = pulled(regex, 2 * text.len(), &[&text[from..]]);
        let own = span.start - from..span.end - from;
        matches.iter().any(|(found, taken)| *found == own && taken - own.start + 4 <= size)
    })
}

/// It gives the number of overflows.
fn check<P: Streaming>(regex: &Regex<P>, random: &mut Random) -> usize {
    let (text, size) = (text(random), 1 + random.below(24));
    let (mut chunks, mut rest, longest) = (Vec::new(), &text[..], random.pick(&[1, 3, 20, 1000]));
    while !rest.is_empty() {
        chunks.extend(rest.split_off(..rest.len().min(1 + random.below(longest))));
    }
    let case = format!("{regex} with {size} bytes on {:?} in chunks of {longest}", text.escape_ascii().to_string());

    let says_never = |error: &dyn ToString| error.to_string().contains("ever hold");
    let new = || regex.stream(vec![0; size]);
    if new().pull(&mut &b"\0"[..]).is_some_and(|next| next.is_err_and(|error| says_never(&error))) {
        assert!(says_never(&new().feed(b"\0", |_, _| ()).unwrap_err()), "{case}");
        assert!(says_never(&new().read_from(&b"\0"[..], |_, _| ()).unwrap_err()), "{case}");
        assert!(says_never(&new().replace_all(&b"\0"[..], io::sink(), b"").unwrap_err()), "{case}");
        return 0;
    }

    let (written, overflows) = redacted(regex, size, &chunks, 0);
    let (whole, shown) = (regex.replace_all(&text, b"#"), written.escape_ascii());
    let mut allowed = whole.iter();
    let is_within = written.iter().all(|byte| *byte == b'#' || allowed.any(|own| own == byte));
    assert!(is_within, "{case}: part of a match is in {shown}");
    assert!(overflows > 0 || written == *whole, "{case}: {shown}");
    assert!(size < 12 || written.ends_with(TAIL.as_bytes()), "{case}: the output does not resume in {shown}");
    assert_eq!(redacted(regex, size, &chunks, 3), (written, overflows), "{case}: errors change the output");

    let (matches, lost) = pulled(regex, size, &chunks);
    // Where a character and what `\b` needs around it do not fit, a stream cannot know where `\G` holds next.
    let is_chain_cut = regex.as_str().contains(r"\G") && size < 9;
    for span in regex.find_iter(&text).map(|found| found.range()).filter(|_| !is_chain_cut || lost.is_empty()) {
        let is_given = matches.iter().any(|(own, _)| *own == span);
        let overlaps = matches.iter().any(|(own, _)| own.start < span.end && span.start < own.end);
        let follows_overflow = lost.first().is_some_and(|&start| start <= span.start);
        let is_excused = || follows_overflow && (overlaps || !fits(regex, size, &text, &span));
        assert!(is_given || is_excused(), "{case}: {span:?} is not in {matches:?}, with overflows at {lost:?}");
    }
    lost.len()
}

macro_rules! tests {
    ($($name:ident: $pattern:literal;)*) => {$(
        #[test]
        fn $name() {
            let random = &mut Random(std::env::var("KILN_SEED").map_or(1, |seed| seed.parse().unwrap()));
            let rounds = (0..400).map(|_| {
                check(regex!($pattern, stream, allow(all)), random)
                    + check(regex!($pattern, stream, allow(all), optimize = size), random)
                    + check(regex!($pattern, stream, allow(all), __engine = nfa), random)
            });
            assert!(rounds.sum::<usize>() > 200, "too few overflows to prove anything");
        }
    )*};
}

tests! {
    address_or_year: r"\b\w+@\w+\.com\b|\d{4}";
    address_in_ascii: r"(?-u)\b\w+@\w+\.com\b|\d{4}";
    optional_tail: r"(?-u)id=\d+(?:,[a-z ]*;)?|pin=\d+";
    look_behind: r"(?<=pin=)\d+|(?<![a-z])[a-z]+@|\d+;";
    late_look_behind: r"[a-z0-9]{4,}(?<=smith|1984)[@;]\w*|é+\b ";
    look_ahead: r"\d+(?!\.00|\d)|[a-z]+(?=@[a-z]{4}\.com)|é[^\x00]";
    brackets_and_quotes: r#"<[^>\x00]*>|"[^"\x00]*"|\d+|語+"#;
    counts: r"[a-z0-9]{3,30};|\d\d(?:[a-z0-9 ]*,)?|s\w*?@";
    chained: r"\G(?:\w+\b|[^\w\x00<])|<[a-z ]*>";
}
