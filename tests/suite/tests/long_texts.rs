//! No engine's stack grows with the text. `KILN_MEGABYTES` sets the text's size; CI uses 100.

use regex_kiln::{Regex, regex};

#[test]
fn every_engine_searches_a_long_text_on_a_small_stack() {
    let megabytes: usize = std::env::var("KILN_MEGABYTES").map_or(1, |value| value.parse().unwrap());
    let unit = "abé\\'q7-";
    let text = format!("'{}' rest", unit.repeat(megabytes * 1_000_000 / unit.len()));
    let engines: [(&str, &Regex); 7] = [
        ("direct code", regex!(r"'((?:[^'\\]|\\.)*)'")),
        ("direct code", regex!(r"'(.+)'")),
        ("DFA", regex!(r"'((?:[^'\\]|\\.)*)'", __engine = dfa)),
        ("lock-step NFA", regex!(r"'((?:[^'\\]|\\.)*)'", __engine = nfa)),
        ("DFA", regex!(r"'((?:.|\\.)*)'")),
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
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(64 * 1024).spawn_scoped(scope, search).unwrap().join().unwrap()
    });
}
