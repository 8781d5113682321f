//! Each claim of "never" against a reference engine: with the place that a warning points at made to fail, no result changes.

#[path = "../generator/mod.rs"]
#[allow(dead_code)]
mod generator;
#[path = "../../exhaustive/tree.rs"]
#[allow(dead_code)]
mod tree;

use generator::{Dialect, Generator};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_kiln_compiler::{Mistake, Options, Syntax, compile};
use regex_kiln_differential::Groups;
use regex_kiln_differential::random::{self, Random};

/// The groups of the first match from each offset of each text, if a reference knows the pattern.
fn answers(pattern: &str, texts: &[String]) -> Option<Vec<Groups>> {
    let starts = || {
        texts.iter().flat_map(|text| (0..=text.len()).filter(|&at| text.is_char_boundary(at)).map(move |at| (text, at)))
    };
    let set = |groups: Groups| groups.into_iter().rev().skip_while(Option::is_none).collect();
    if let Ok(engine) = PikeVM::new(pattern) {
        let (mut cache, mut found) = (engine.create_cache(), engine.create_captures());
        let groups = |(text, at): (&String, usize)| {
            engine.captures(&mut cache, regex_automata::Input::new(text).range(at..), &mut found);
            set(found.iter().map(|span| span.map(|span| (span.start, span.end))).collect())
        };
        return Some(starts().map(groups).collect());
    }
    #[cfg(feature = "pcre2")]
    if let Ok(engine) = pcre2::bytes::Regex::new(&format!("(*NO_AUTO_POSSESS)(*NO_START_OPT){pattern}")) {
        let groups = |(text, at): (&String, usize)| {
            let mut slots = engine.capture_locations();
            let found = engine.captures_read_at(&mut slots, text.as_bytes(), at).unwrap();
            set(found.map_or(Vec::new(), |_| (0..slots.len()).map(|group| slots.get(group)).collect()))
        };
        return Some(starts().map(groups).collect());
    }
    None
}

/// How many claims were checked.
fn check(pattern: &str, texts: &[String]) -> usize {
    let warnings = compile(pattern, &Options::default()).map_or(Vec::new(), |output| output.warnings);
    let claims = warnings.iter().filter(|own| matches!(own.mistake, Some(Mistake::NeverMatches | Mistake::DeadBranch)));
    let checked = claims.filter_map(|claim| {
        let (before, after) = pattern.split_at(claim.error.offset().unwrap_or(0));
        // A whole pattern may start with flags, and have several branches.
        let without = match claim.error.render(pattern).starts_with("this pattern") {
            true => format!(r"[^\s\S](?:{pattern})"),
            false => format!(r"{before}[^\s\S]{after}"),
        };
        assert_eq!(answers(pattern, texts)?, answers(&without, texts)?, "{}", claim.error.render(pattern));
        Some(())
    });
    checked.count()
}

fn seed() -> Random {
    Random(std::env::var("KILN_SEED").map_or(1, |seed| seed.parse::<u64>().unwrap()) << 32)
}

#[test]
fn on_small_patterns_and_all_short_texts() {
    let text = |len: u32, number: usize| (0..len).map(|at| ['a', 'b', ' '][number / 3usize.pow(at) % 3]).collect();
    let texts: Vec<String> =
        (0..=4).flat_map(|len| (0..3usize.pow(len)).map(move |number| text(len, number))).collect();
    let mut random = seed();
    let trees = (0..4000).map(|index| tree::Tree::random(4 + index % 8, &mut |bound| random.below(bound)));
    // PCRE2 ends a loop that can be empty by another rule, and the `regex` crate reads `a*+` as a repeat of a repeat.
    let is_comparable = |tree: &tree::Tree| tree.is_in_regex_crate() || !tree.has_nullable_loop();
    let patterns = trees.filter(is_comparable).filter_map(|tree| tree.text(Syntax::Default));
    let checked: usize = patterns
        .filter(|text| !["*+", "?+", "}+"].iter().any(|possessive| text.contains(possessive)))
        .map(|text| check(&text, &texts))
        .sum();
    assert!(checked >= 50, "only {checked} claims were checked");
}

#[test]
fn on_random_patterns_and_their_samples() {
    let (mut random, mut checked) = (seed(), 0);
    for _ in 0..1500 {
        let mut generator = Generator::new(&mut random, Dialect::Regex);
        let piece = generator.pattern();
        if piece.text == piece.reference && piece.text.len() < 200 && PikeVM::new(&piece.text).is_ok() {
            let around = |sample: &String| ["", "a", "\n", " é"].map(|other| format!("{other}{sample}{other}"));
            checked += check(&piece.text, &piece.samples.iter().flat_map(around).collect::<Vec<_>>());
        }
    }
    assert!(checked >= 30, "only {checked} claims were checked");
}

/// Mistakes, each with what its author meant.
const REWRITES: &[(&str, &str)] = &[
    (r"^[0-9A-f]+$", r"^[0-9A-Fa-f]+$"),
    (r"^[A-z]+$", r"^[A-Za-z]+$"),
    (r"[:alpha:]", r"[[:alpha:]]"),
    (r"[^:alpha:]", r"[^[:alpha:]]"),
    (r"\.[jpg|png]$", r"\.(?:jpg|png)$"),
    (r"[(jpg|png)]", r"(?:jpg|png)"),
    (r"[(abc)]", r"(?:abc)"),
    (r"1[3|5|7]", r"1[357]"),
    (r"[^a-z|0-9]", r"[^a-z0-9]"),
    (r"price: $\d+", r"price: \$\d+"),
    (r"a$\nb", r"a(?m:$)\nb"),
    (r"(?m)^a$\r\n", r"(?m)^a(?mR:$)\r\n"),
    (r"^\<\?xml", r"^<\?xml"),
    (r"^yes|no|maybe$", r"^(?:yes|no|maybe)$"),
    (r"(?x) ^GET | POST | PUT # a method", r"(?x) ^(?:GET | POST | PUT) # a method"),
    (r"\w+=\d+", r"(?-u)\w+=\d+"),
];

#[test]
fn each_rewrite_is_what_was_meant_and_builds_in_silence() {
    let options = Options { small: true, ..Options::default() };
    let rewrites = |pattern: &str, options: &Options| -> Vec<String> {
        let warnings = compile(pattern, options).unwrap().warnings;
        assert!(!warnings.is_empty(), "{pattern} gets no warning");
        warnings.iter().filter_map(|warning| warning.error.rewritten(pattern)).collect()
    };
    for (pattern, meant) in REWRITES {
        let options = Options { small: meant.starts_with("(?-u)"), ..options.clone() };
        assert_eq!(rewrites(pattern, &options), [*meant]);
        assert!(compile(meant, &options).unwrap().warnings.is_empty(), "{meant} gets a warning");
    }
    for unsure in [r"[^jpg|png]", r"[^(abc)]", r"[jpg|a-z]", r"[a-z0-9.-_]", r"\S+", r"\W", r"[^\s,]", r"\d.", "[B-z]"]
    {
        assert_eq!(rewrites(unsure, &options), [""; 0], "{unsure}");
    }
}

#[test]
fn what_is_right_gets_no_warning() {
    for pattern in [r"^[!#-'*+\-/-9=?A-Z^-~]+$", r"^[!#-'*+\-.0-9A-Z^-z|~]+$", r"^[?-~]+$", r"a\b(?!(?s:.))(?!$)"] {
        let warnings = compile(pattern, &Options { bytes: true, ..Options::default() }).unwrap().warnings;
        assert!(warnings.is_empty(), "{pattern}: {warnings:?}");
    }
}
