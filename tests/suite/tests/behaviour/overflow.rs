//! Streams after a full buffer, and the match that they keep.

use std::io::{self, Read};

use regex_kiln::bytes::{Regex, Streaming, regex, regex_set};

#[test]
fn replace_all_goes_on_and_leaks_nothing() {
    let (mut stream, mut out) = (regex!("key=[0-9]+", stream).stream([0; 16]), Vec::new());
    let text = format!("a key=1 b key={} c key=2 d", "7".repeat(100));
    let mut reader = std::io::Read::chain(&text.as_bytes()[..60], &text.as_bytes()[60..]);
    assert!(stream.replace_all(&mut reader, &mut out, b"*").is_err());
    stream.replace_all(&mut reader, &mut out, b"*").unwrap();
    assert_eq!(str::from_utf8(&out), Ok("a * b  c * d"));
}

#[test]
fn clear_forgets_what_was_read_ahead() {
    let (mut stream, mut out) = (regex!("key=[0-9]+;", stream).stream([0; 16]), Vec::new());
    assert!(stream.replace_all(format!("key={}", "7".repeat(100)).as_bytes(), &mut out, b"*").is_err());
    stream.clear();
    stream.replace_all(&b"next"[..], &mut out, b"*").unwrap();
    assert_eq!(out, b"next");
}

macro_rules! on_time {
    ($($options:tt)*) => {{
        let mut stream = regex_set!([r"OK\n", r#"(?-u)name="[^"]*""#], stream, $($options)*).stream([0; 24]);
        let (text, mut has_overflowed, mut replies) = (format!("name=\"lost{}", "OK\n".repeat(40)), false, 0);
        for (mut rest, taken) in text.as_bytes().chunks(1).zip(1..) {
            let was_over = has_overflowed;
            while let Some(next) = stream.pull(&mut rest) {
                has_overflowed |= next.is_err();
                if let (Ok(found), true) = (next, was_over) {
                    assert_eq!(found.end(), taken);
                    replies += 1;
                }
            }
        }
        assert!(replies >= 35);
    }};
}

#[test]
fn matches_after_an_overflow_come_on_time() {
    on_time!(optimize = speed);
    on_time!(optimize = size);
    on_time!(__engine = nfa);
}

#[test]
fn last_match_lasts_until_the_stream_changes() {
    let mut stream = regex!("([0-9]+);", stream, optimize = size).stream([0; 8]);
    assert!(stream.last_match().is_none() && stream.pull(&mut &b"a12;"[..]).is_some());
    assert_eq!(&stream.last_match().unwrap().captures()[1], b"12");
    assert!(stream.pull(&mut &b"3"[..]).is_none() && stream.last_match().is_none());
    assert!(stream.pull(&mut &b";"[..]).is_some());
    stream.skip(1);
    assert!(stream.last_match().is_none());
}

#[test]
fn feed_matches_tells_the_rule() {
    let (mut stream, mut rules) = (regex_set!(["a;", "b;"], stream).stream([0; 8]), Vec::new());
    stream.feed_matches(b"b;a;", |found| rules.push(found.rule())).unwrap();
    assert_eq!(rules, [1, 0]);
}

/// What `replace_all` writes in the end. An empty piece stands for `WouldBlock`.
fn redacted<P: Streaming>(regex: &Regex<P>, size: usize, pieces: &[&str]) -> String {
    struct Socket<'p>(std::slice::Iter<'p, &'p str>);
    impl Read for Socket<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            match self.0.next() {
                Some(&"") => Err(io::ErrorKind::WouldBlock.into()),
                piece => piece.unwrap_or(&"").as_bytes().read(buffer),
            }
        }
    }
    let (mut stream, mut socket, mut out) = (regex.stream(vec![0; size]), Socket(pieces.iter()), Vec::new());
    while stream.replace_all(&mut socket, &mut out, b"*").is_err() {}
    String::from_utf8(out).unwrap()
}

#[test]
fn a_match_inside_an_overlong_one_does_not_end_the_dropping() {
    let pieces = ["to j1984smithsmithsmithsmithsmithsmithsm", "ithsmith@example.com ok"];
    assert_eq!(redacted(regex!(r"\b\w+@\w+\.com\b|\d{4}", stream), 32, &pieces), "to  ok");
}

#[test]
fn a_match_that_starts_in_an_overlong_tail_is_found() {
    let (regex, text) = (regex!(r"(?-u)id=\d+(?:,[a-z ]*;)?|pin=\d+", stream), "id=1, and my own pin=4711 x");
    for size in 10..32 {
        assert!(!redacted(regex, size, &[&text[..20], &text[20..]]).contains("4711"), "{size}");
        let (mut stream, mut rest) = (regex.stream(vec![0; size]), text.as_bytes());
        let starts = std::iter::from_fn(|| Some(stream.pull(&mut rest)?.map(|found| found.start())));
        assert_eq!(starts.last(), Some(Ok(17)), "{size}");
    }
}

#[test]
fn the_byte_that_ends_a_dropped_attempt_survives_errors() {
    let pieces = ["a pin=123456789", "", "\n", "", "ok\n"];
    assert_eq!(redacted(regex!(r"(?-u)pin=\d+", stream), 8, &pieces), "a \nok\n");
}

#[test]
fn refused_output_is_written_later_unless_it_is_discarded() {
    let (mut stream, mut start, mut rest) = (regex!("[0-9]+", stream).stream([0; 8]), [0; 2], Vec::new());
    assert!(stream.replace_all(&b"a 1 b 2"[..], &mut start[..], b"*").is_err());
    stream.replace_all(io::empty(), &mut rest, b"*").unwrap();
    assert_eq!((&start, &rest[..]), (b"a ", &b"* b *"[..]));
    assert!(stream.replace_all(&b"a 1 b 2"[..], &mut start[..], b"*").is_err());
    stream.reset();
    stream.replace_all(&b"!"[..], &mut rest, b"*").unwrap();
    assert_eq!(rest, b"* b *!");
}

#[test]
fn a_match_that_follows_on_from_a_lost_one_is_not_written() {
    assert_eq!(redacted(regex!(r"\G[^,]", stream), 2, &["c語ab,d"]).trim_start_matches('*'), ",d");
    assert_eq!(redacted(regex!(r"(?-u)(?<=\G..)[a-z]+", stream), 8, &["12abcdefghijkl", ", pin"]), "12");
    let written = redacted(regex!(r"\G(?:[0-9]+\b|é?[ a-z]+)", stream), 8, &["12345678901", " pin", ", ok"]);
    assert_eq!(written.trim_start_matches('*'), ", ok");
}

#[test]
fn the_end_of_a_character_that_does_not_fit_is_not_written() {
    let (mut stream, mut out) = (regex!(r"^\pL", stream, optimize = size).stream([0; 2]), Vec::new());
    let (start, rest) = "語,".as_bytes().split_at(2);
    let mut reader = start.chain(rest);
    while stream.replace_all(&mut reader, &mut out, b"*").is_err() {}
    assert_eq!(out, b",");
}
