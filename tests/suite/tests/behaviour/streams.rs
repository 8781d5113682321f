use std::io::{self, ErrorKind, Read};
use std::sync::Mutex;

use regex_kiln::bytes::{Captures, Regex, Stream, Streaming, regex};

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
    assert_eq!(arrivals(regex!(r"a|ab", stream, allow(dead_branch)), "ab"), [1]);
    assert_eq!(arrivals(regex!(r"ab|a(?=bcdef)", stream), "abc"), [2]);
    assert_eq!(arrivals(regex!(r"a(?!bcd)", stream), "abxabcd"), [3]);
    assert_eq!(arrivals(regex!(r"é+", stream), "é語éè"), [3, 9]);
    assert_eq!(
        arrivals(regex!(r"(?<=^|,)a\b", stream, optimize = size, allow(implicit_unicode)), "a,aé,a"),
        [2, usize::MAX]
    );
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

/// The start of each match or overflow, which is the same for every size of chunk.
fn pulled<P: Streaming>(regex: &Regex<P>, size: usize, text: &str) -> Vec<Result<u64, u64>> {
    let in_chunks = |len| {
        let (mut stream, mut all) = (regex.stream(vec![0; size]), Vec::new());
        for mut rest in text.as_bytes().chunks(len) {
            while let Some(next) = stream.pull(&mut rest) {
                all.push(next.map(|found| found.start()).map_err(|overflow| overflow.start));
            }
        }
        all.extend(std::iter::from_fn(|| Some(Ok(stream.pull_end()?.start()))));
        all
    };
    (2..=text.len()).for_each(|len| assert_eq!(in_chunks(len), in_chunks(1), "in chunks of {len}"));
    in_chunks(1)
}

#[test]
fn an_overlong_stretch_is_one_error_and_invents_no_match() {
    let log = "ERROR a\nERROR aaaaaaaaaERROR fake\nERROR b\n";
    assert_eq!(pulled(regex!(r"(?m-u)^ERROR (.*)\n", stream), 16, log), [Ok(0), Err(8), Ok(34)]);
    assert_eq!(pulled(regex!(r"(?m-u)^ERROR (.*)\n", stream, optimize = size), 16, log), [Ok(0), Err(8), Ok(34)]);
    assert_eq!(
        pulled(regex!("[0-9]+", stream), 4, "1 1234567890123 22 123456 3"),
        [Ok(0), Err(2), Ok(16), Err(19), Ok(26)]
    );
    assert_eq!(pulled(regex!("a(?=bbbbbb)|c", stream), 4, "abbbbbbc"), [Err(0), Ok(7)]);
    assert_eq!(pulled(regex!("<[^>]*>|c", stream), 4, "<aaaaacaaaaa"), [Err(0), Ok(6)]);
}

#[test]
fn a_buffer_that_can_never_work_says_so_at_once() {
    let mut stream = regex!("ok", stream).stream(Vec::with_capacity(4096));
    assert!(stream.feed(b"ok", |_, _| ()).unwrap_err().to_string().contains("Vec::with_capacity"));
    let mut rest = &b"ok"[..];
    assert!(stream.pull(&mut rest).unwrap().unwrap_err().to_string().contains("Vec::with_capacity"));
    assert!(stream.pull(&mut rest).is_none());
}

#[test]
fn reading_again_without_a_reset_keeps_the_offsets() {
    let (mut stream, mut seen) = (regex!(r"<\w*>", stream).stream([0; 4]), Vec::new());
    let mut reader = Script(vec![Ok(b"<a> <to"), Ok(b"olong <b> <longer"), Ok(b" <c>")]);
    let results = [(); 3].map(|()| stream.read_from(&mut reader, |start, _| seen.push(start)).is_ok());
    assert_eq!((results, seen), ([false, false, true], vec![0, 13, 25]));
}

#[derive(regex_kiln::FromRegex, Debug, PartialEq)]
#[regex(stream)]
enum Reply<'a> {
    #[regex(r"OK\r\n")]
    Ok,
    #[regex(r"\+IPD,(\d+):")]
    Data(u8),
    #[regex(r"\+CME ERROR: ([^\r]*)\r\n", allow(implicit_unicode))]
    Error(&'a [u8]),
}

static MODEM: Mutex<Stream<'static, Reply<'static>, [u8; 32]>> = Mutex::new(Reply::stream([0; 32]));

#[test]
fn a_derived_stream_lives_in_a_static_and_stops_for_a_payload() {
    let (mut stream, mut rest) = (MODEM.lock().unwrap(), &b"+IPD,4:OK\r\n+IPD,300:+CME ERROR: no SIM\r\nOK\r\n"[..]);
    assert_eq!(stream.pull(&mut rest).unwrap().unwrap().value(), Ok(Reply::Data(4)));
    assert_eq!(rest.split_off(..4).unwrap(), b"OK\r\n");
    stream.skip(4);
    assert_eq!(stream.pull(&mut rest).unwrap().unwrap().value().unwrap_err().field(), Some("0"));
    let found = stream.pull(&mut rest).unwrap().unwrap();
    assert_eq!((found.start(), found.rule(), found.value()), (20, 2, Ok(Reply::Error(b"no SIM"))));
    assert_eq!((Reply::from_regex(rest), stream.offset()), (Ok(Reply::Ok), 40));
}

regex_kiln::bytes::static_regex! { EVENTS: Events = [r"ERROR (.*)\n", r"took \K(?<ms>\d+) ms"], stream; }

/// The stream and its match are held across an `await`, in a task that has to be `Send`.
#[tokio::test]
async fn a_match_can_be_awaited_on() -> io::Result<()> {
    use tokio::io::{AsyncReadExt, AsyncWriteExt};

    async fn forward(
        mut from: tokio::io::DuplexStream,
        mut stream: Stream<'static, Events, [u8; 64]>,
    ) -> io::Result<Vec<u8>> {
        let (mut chunk, mut out) = ([0; 5], Vec::new());
        while let len @ 1.. = from.read(&mut chunk).await? {
            let mut rest = &chunk[..len];
            while let Some(next) = stream.pull(&mut rest) {
                let found = next.map_err(io::Error::other)?;
                out.write_all(format!("{}@{}=", found.rule(), found.start()).as_bytes()).await?;
                out.write_all(&found.captures()[1]).await?;
            }
        }
        Ok(out)
    }
    let (mut near, far) = tokio::io::duplex(3);
    let task = tokio::spawn(forward(far, EVENTS.stream([0; 64])));
    near.write_all(b"took 12 ms\nERROR took 9 ms\n").await?;
    drop(near);
    assert_eq!(task.await??, b"1@5=120@11=took 9 ms");
    Ok(())
}

#[test]
fn an_overflow_inside_a_character_does_not_depend_on_the_cuts() {
    let text = "écab😀😀 a long tail, cab\n".as_bytes();
    for size in 11..20 {
        let events = |chunk: usize| {
            let (mut stream, mut events) =
                (regex_kiln::bytes::regex!(r"cab\W(?<!\Wa.|.)", stream).stream(vec![0; size]), Vec::new());
            for mut rest in text.chunks(chunk) {
                while let Some(next) = stream.pull(&mut rest) {
                    events.push(next.map(|found| found.start()).map_err(|overflow| overflow.start));
                }
            }
            events
        };

        assert_eq!(events(text.len()), events(1), "{size}");
    }
}

#[test]
fn a_match_comes_when_an_attempt_that_could_never_succeed_fails() {
    let mut stream = regex_kiln::bytes::regex!("abc^|b", stream, __engine = nfa, allow(all)).stream([0; 32]);
    let is_given = b"ab-".chunks(1).map(|mut byte| stream.pull(&mut byte).is_some());
    assert!(is_given.eq([false, false, true]));
}
