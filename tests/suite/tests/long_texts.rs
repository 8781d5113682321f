//! No engine's stack grows with the text. `KILN_MEGABYTES` sets the text's size; CI uses 100.

use regex_kiln::{Regex, bytes, regex};

#[test]
fn every_engine_searches_a_long_text_on_a_small_stack() {
    let megabytes: usize = std::env::var("KILN_MEGABYTES").map_or(1, |value| value.parse().unwrap());
    let unit = "abé\\'q7-";
    let text = format!("'{}' rest", unit.repeat(megabytes * 1_000_000 / unit.len()));
    let engines: [(&str, &Regex); 9] = [
        ("interpreter", regex!(r"'((?:[^'\\]|\\.)*)'", __engine = table)),
        ("backtracker, handing over to the memo", regex!(r"'((?>[^'\\]|\\.)*)'", __engine = memo)),
        ("direct code", regex!(r"'((?:[^'\\]|\\.)*)'")),
        ("direct code", regex!(r"'(.+)'")),
        ("DFA", regex!(r"'((?:[^'\\]|\\.)*)'", __engine = dfa)),
        ("lock-step NFA", regex!(r"'((?:[^'\\]|\\.)*)'", __engine = nfa)),
        ("DFA", regex!(r"'((?:.|\\.)*)'", allow(dead_branch))),
        ("backtracker", regex!(r"'((?:\\.|.)*)(?=' \w+)'")),
        ("backtracker", regex!(r"(?=(['x]))\1((?:\\.|(?!\1).)*)\1")),
    ];
    let search = || {
        for (engine, regex) in engines {
            assert!(regex.explain().starts_with(&format!("engine: {engine}")), "{regex}: {}", regex.explain());
            assert_eq!(regex.find(&text).unwrap().range(), 0..text.len() - 5, "{regex}");
            assert_eq!(
                regex.captures(&text).unwrap().iter().last().flatten().unwrap().range(),
                1..text.len() - 6,
                "{regex}"
            );
        }
        // A stream with room for the whole text, and one whose buffer is moved over and over.
        let mut lengths = Vec::new();
        let mut stream = bytes::regex!(r"'((?:[^'\\]|\\.)*)'", stream).stream(vec![0; text.len()]);
        for chunk in text.as_bytes().chunks(60_000) {
            stream.feed(chunk, |_, found| lengths.push(found[1].len())).unwrap();
        }
        assert_eq!(lengths, [text.len() - 7]);
        let (mut stream, mut count) = (bytes::regex!(r"q(\d)", stream).stream([0; 8]), 0);
        stream.read_from(text.as_bytes(), |_, _| count += 1).unwrap();
        assert_eq!(count, text.len() / unit.len());
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(64 * 1024).spawn_scoped(scope, search).unwrap().join().unwrap()
    });
}
