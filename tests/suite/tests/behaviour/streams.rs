use std::io::{self, ErrorKind, Read};

use regex_kiln::bytes::{Captures, Regex, Streaming, regex};

/// For each match of a text fed a byte at a time, how many bytes it took to come.
fn arrivals<P: Streaming>(regex: &Regex<P>, text: &str) -> Vec<usize> {
    let (mut stream, mut arrivals) = (regex.stream([0; 16]), Vec::new());
    for (fed, byte) in (1..).zip(text.bytes()) {
        stream.feed(&[byte], |_, _| arrivals.push(fed)).unwrap();
    }
    stream.finish(|_, _| arrivals.push(usize::MAX));
    arrivals
}

#[test]
fn a_match_comes_with_the_byte_that_settles_it() {
    assert_eq!(arrivals(regex!(r"\w+\r\n", stream), "ok\r\nno\r\n"), [4, 8]);
    assert_eq!(arrivals(regex!(r"\d+", stream), "12 3"), [3, usize::MAX]);
    assert_eq!(arrivals(regex!(r"a|ab", stream), "ab"), [1]);
    assert_eq!(arrivals(regex!(r"ab|a(?=bcdef)", stream), "abc"), [2]);
    assert_eq!(arrivals(regex!(r"a(?!bcd)", stream), "abxabcd"), [3]);
    assert_eq!(arrivals(regex!(r"é+", stream), "é語éè"), [3, 9]);
    assert_eq!(arrivals(regex!(r"(?<=^|,)a\b", stream, optimize = size), "a,aé,a"), [2, usize::MAX]);
}

#[test]
fn a_full_buffer_says_how_much_it_took() {
    let (mut stream, mut seen) = (regex!(r"<[^>]*>", stream).stream([0; 8]), Vec::new());
    let mut note = |start: u64, found: &Captures| seen.push((start, found[0].to_vec()));
    let chunk = b"a long start <b> <never closed at all";
    assert_eq!(stream.feed(chunk, &mut note).unwrap_err().taken, 25);
    assert_eq!(stream.feed(b"!", &mut note).unwrap_err().taken, 0);
    stream.reset();
    stream.feed(b" <i>", &mut note).unwrap();
    assert_eq!(seen, [(13, b"<b>".to_vec()), (1, b"<i>".to_vec())]);
}

/// Gives its results in turn, and then the end.
struct Script(Vec<io::Result<&'static [u8]>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() { Ok(0) } else { self.0.remove(0)?.read(buffer) }
    }
}

#[test]
fn reading_and_writing_report_what_went_wrong() {
    let stream = || regex!(r"pin=\K\d+", stream).stream([0; 8]);
    let mut out = Vec::new();
    let interrupted = Script(vec![Ok(b"a pin=1"), Err(ErrorKind::Interrupted.into()), Ok(b"2 b pin=3")]);
    stream().replace_all(interrupted, &mut out, |found: &Captures| vec![b'*'; found[0].len()]).unwrap();
    assert_eq!(out, b"a pin=** b pin=*");

    out.clear();
    let broken = Script(vec![Ok(b"a pin=1"), Err(ErrorKind::BrokenPipe.into())]);
    assert_eq!(
        (stream().replace_all(broken, &mut out, b"").unwrap_err().kind(), &out[..]),
        (ErrorKind::BrokenPipe, &b"a "[..])
    );
    assert_eq!(stream().replace_all(&b"text"[..], &mut [0; 2][..], b"").unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(stream().read_from(&b"pin=123456789"[..], |_, _| ()).unwrap_err().kind(), ErrorKind::InvalidData);
}

#[test]
fn the_start_of_a_character_that_cannot_continue_a_match_ends_it() {
    for lead in [0xE0, 0xE8, 0xF0] {
        let (mut stream, mut count) = (regex!("é+", stream).stream([0; 16]), 0);
        stream.feed(&[0xC3, 0xA9, lead], |_, _| count += 1).unwrap();
        assert_eq!(count, 1, "after {lead:X}");
    }
}

#[test]
fn reading_again_after_a_full_buffer_loses_nothing() {
    let (mut stream, mut seen) = (regex!(r"<\w*>", stream).stream([0; 4]), Vec::new());
    let mut reader = Script(vec![Ok(b"<a> <to"), Ok(b"olong <b>")]);
    let mut note = |_, found: &Captures| seen.push(found[0].to_vec());
    assert!(stream.read_from(&mut reader, &mut note).is_err());
    stream.reset();
    stream.read_from(&mut reader, &mut note).unwrap();
    let mut unread = Vec::new();
    assert!(stream.replace_all(Script(vec![Ok(b"<to"), Ok(b"olong <c>!")]), &mut unread, b"#").is_err());
    stream.reset();
    stream.replace_all(io::empty(), &mut unread, b"#").unwrap();
    assert_eq!((seen, unread), (vec![b"<a>".to_vec(), b"<b>".to_vec()], b"long #!".to_vec()));
}
