//! Hostile patterns compile, or are refused by a named limit. None overflows the stack.

use regex_kiln_compiler::{Options, Piece, Syntax, compile, compile_set};

fn nest(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

/// Each pattern, and the limit that refuses it.
fn hostile() -> Vec<(String, Option<&'static str>)> {
    let words =
        |count: u32| (0..count).map(|n| format!("{:x}", n.wrapping_mul(2_654_435_761))).collect::<Vec<_>>().join("|");
    let own_classes = |count: u32| (0..count).map(|n| format!(r"[\w\u{{{:x}}}]", 0x2190 + n % 500)).collect::<String>();
    vec![
        (nest("(", "a", ")", 20_000), Some("nesting")),
        (nest("[", "a", "]", 20_000), Some("nesting")),
        (nest("(?(?=", "a", ")a)", 20_000), Some("nesting")),
        (format!("a{}", "*".repeat(20_000)), Some("nesting")),
        (nest("(", "a", ")", 250), None),
        (nest("(?:a|b", "c", ")*", 249), None),
        (nest("(?:", "a", "|)*", 249), None),
        (nest("(?=a", "b", ")", 249), None),
        (nest("(?<=a", "b", ")", 249), None),
        (nest("(?>a|", "b", ")+", 249), None),
        (nest("(?:", &"ab".repeat(50_000), ")?", 249), None),
        (nest("(?(?=", "a", ")a|b)", 60), Some("generated code")),
        (nest("(?:", "a?", "){2,}", 22), Some("automaton size")),
        (nest("(?:a|", "b", "){2,}", 20), Some("automaton size")),
        ("((a{1000}){1000}){1000}".into(), Some("expanded size")),
        ("(?:a{1000}){1000}".into(), None),
        ("(?:(?:a|ab){1000}){1000}c".into(), Some("automaton size")),
        ("a{99999999999999999999999}".into(), Some("repeat count")),
        ("(?<=a{1000000})".into(), Some("look-behind length")),
        ("(?:(?:(?:){1000000}){1000000}){1000000}".into(), None),
        (format!("(a{{1000}}){}x*y$", (1..9).map(|n| format!(r"(\{n}{{1000}})")).collect::<String>()), None),
        ("[ab]*a[ab]{40}".into(), None),
        ("(?:a|b|ab)*a[ab]{40}c".into(), None),
        ("^.{0,60000}$".into(), None),
        (".{0,60000}x".into(), None),
        ("(a)".repeat(1000), None),
        ("(a?)".repeat(1000), None),
        ("(a)".repeat(5000), Some("group")),
        ("abcdefghij".repeat(20_000), None),
        ("é".repeat(100_000), None),
        (format!("(?i){}", "abcdefghij".repeat(20_000)), Some("automaton size")),
        (format!("(?i){}", "жук".repeat(40_000)), Some("automaton size")),
        ("a".repeat(300_000), Some("pattern length")),
        ((0..60).map(|n| format!("(?=.*{n})")).collect(), None),
        ((0..60).map(|n| format!("(?:(?=.{{0,9}}{n})a|b)*")).collect(), None),
        (r"\p{RGI_Emoji}{1,200}".into(), None),
        (r"^\p{RGI_Emoji}{1,200}$".into(), Some("automaton size")),
        (r"\p{RGI_Emoji} ".repeat(1000), None),
        (r"\p{RGI_Emoji}".repeat(1000), Some("automaton size")),
        ((0..1000).map(|n| format!(r"[\p{{RGI_Emoji}}\q{{{n}}}]")).collect(), Some("class data")),
        (own_classes(10_000), Some("class data")),
        (own_classes(300), None),
        (r"\W".repeat(50_000), None),
        (r"\w\s".repeat(50_000), Some("automaton size")),
        ((0..5000).map(|n| format!(r"(?i)[\x{{{n:x}}}-\x{{10FFFF}}]")).collect(), Some("class data")),
        (words(20_000), None),
        (format!(r"\b(?:{})\b", words(10_000)), None),
        ("a*b*".repeat(20_000), Some("automaton size")),
        ("a|".repeat(100_000), None),
        ("|".repeat(100_000), Some("automaton size")),
        (r"\b".repeat(100_000), Some("automaton size")),
        (format!(r"(a)\1{}", "b?c".repeat(5000)), Some("generated code")),
    ]
}

/// Fails with the patterns that do not meet their limit.
fn check(cases: Vec<(String, Option<&str>)>, options: &Options) {
    let mut faults = Vec::new();
    for (pattern, limit) in cases {
        let started = std::time::Instant::now();
        let outcome =
            compile(&pattern, options).map(|output| output.source.len()).map_err(|error| error.render(&pattern));
        let line = format!("{}: {outcome:?}", pattern.chars().take(30).collect::<String>());
        println!("{:>5} ms  {line:.130}", started.elapsed().as_millis());
        if !limit.map_or(outcome.is_ok(), |limit| {
            outcome.is_err_and(|message| message.contains(&format!("the {limit} limit")))
        }) {
            faults.push(line);
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn hostile_patterns_compile_or_meet_a_limit() {
    check(hostile(), &Options::default());
}

#[test]
fn so_do_calls() {
    let groups = |count: usize, body: fn(usize) -> String| {
        (1..=count).map(|n| format!("({})", body(n + 1))).collect::<String>() + "(a)"
    };
    let cases = vec![
        (groups(40, |next| format!("(?{next})(?{next})")), Some("expanded size")),
        (groups(900, |next| format!("(?{next})")), Some("nesting")),
        (groups(900, |next| format!("a(?{next})?(?1)?")), Some("generated code")),
        (groups(10, |next| format!("(?{next})(?{next})")), None),
        (r"\X{20}".into(), None),
        (r"\X".repeat(20_000), Some("class data")),
    ];
    check(cases, &Options::default());
    let pieces = (0..60).map(|n| Piece { name: format!("p{n}"), text: format!(r"(?&p{0})\w|(?&p{0})", n + 1) });
    let pieces = pieces.chain([Piece { name: "p60".into(), text: "a".into() }]).collect();
    check(
        vec![("(?&p0)".into(), Some("expanded size")), ("(?&p56)".into(), None)],
        &Options { pieces, ..Options::default() },
    );
}

#[test]
fn so_do_the_other_syntaxes() {
    let javascript = vec![
        (nest("(", "a", ")", 20_000), Some("nesting")),
        (nest("[", "a", "]", 20_000), Some("nesting")),
        (nest("(a?", "b?", "c?)+", 200), Some("expanded size")),
        (format!("(?<={})", nest("(", "a", "){2}", 200)), Some("expanded size")),
        (format!("(?:{})*", "(a|)".repeat(900)), Some("expanded size")),
        ((0..5000).map(|n| format!(r"[\p{{L}}--\u{{{n:x}}}]")).collect(), Some("class data")),
        (r"\p{Lu}".repeat(20_000), Some("class data")),
    ];
    check(javascript, &Options { syntax: Syntax::Ecmascript, flags: "iv".into(), ..Options::default() });
    let raku = vec![
        (nest("[", "a", "]", 20_000), Some("nesting")),
        (nest("<?before ", "a", " >", 20_000), Some("nesting")),
        ("$<a>=".to_string() + &"a+ % ".repeat(20_000) + "b", Some("nesting")),
        (nest("[", "a", "]+ % b", 200), Some("expanded size")),
        ("<-alpha>".repeat(20_000), Some("class data")),
    ];
    check(raku, &Options { syntax: Syntax::Raku, ..Options::default() });
}

#[test]
fn so_do_streams() {
    let cases = vec![
        (nest("(?=a", "b", ")", 249), None),
        ("^.{0,60000}$".into(), Some("automaton size")),
        (r"\p{RGI_Emoji}+".into(), None),
    ];
    check(cases, &Options { bytes: true, stream: true, ..Options::default() });
}

#[test]
fn a_set_has_room_for_ten_thousand_rules() {
    let rules: Vec<String> = (0..16_385).map(|n| format!("^{n}:")).collect();
    let rules: Vec<&str> = rules.iter().map(String::as_str).collect();
    assert!(compile_set(&rules[..10_000], &Options::default()).is_ok());
    assert!(compile_set(&rules, &Options::default()).unwrap_err()[0].error.render("").contains("limit of 16384 rules"));
}
