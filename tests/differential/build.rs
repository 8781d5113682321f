//! Writes the `regex!` calls for random patterns.
//!
//! `KILN_PATTERNS` sets how many, and `KILN_SEED` which. `long-run.sh` goes through many seeds.

mod generator;
#[path = "src/random.rs"]
mod random;

use std::fmt::Write;

use regex_kiln_compiler::{Engine, Options, compile};

const VARIANTS: [(&str, Option<Engine>); 10] = [
    ("__engine = backtrack", Some(Engine::Backtrack)),
    ("__engine = memo", Some(Engine::Memo)),
    ("__engine = stack", Some(Engine::Stack)),
    ("__engine = direct", Some(Engine::Direct)),
    ("__engine = dfa", Some(Engine::Dfa)),
    ("__engine = attempts", Some(Engine::Attempts)),
    ("__engine = nfa", Some(Engine::Nfa)),
    ("__engine = table", Some(Engine::Table)),
    ("__engine = handover", Some(Engine::Handover)),
    ("optimize = size", None),
];

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo:rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

/// Whether a random pattern may get this error.
fn is_fair(error: &str) -> bool {
    error.contains("no group") || error.contains(" limit of ")
}

fn main() {
    let mut random = random::Random(setting("KILN_SEED", 1) << 32);
    let (count, mut made) = (setting("KILN_PATTERNS", 150), 0);
    let (mut out, mut rules) = (String::new(), Vec::new());
    while made < count {
        let mut generator = generator::Generator::new(&mut random);
        let piece = generator.pattern();
        let generator::Generator { bytes, perl, loops, has_references, has_nullable_loop, .. } = generator;
        let options = Options { bytes, ..Options::default() };
        let source = match compile(&piece.text, &options) {
            Ok(output) if piece.text.len() < 400 => output.source,
            Err(error) if piece.text.len() < 400 && !is_fair(&error.render(&piece.text)) => {
                panic!("{}", error.render(&piece.text))
            }
            _ => continue,
        };
        made += 1;
        let nfa = compile(&piece.text, &Options { engine: Some(Engine::Nfa), ..options.clone() });
        let is_regular = nfa.is_ok_and(|output| output.explanation.starts_with("engine: lock-step NFA"));
        let is_small = piece.reference.len() < 30 && !piece.text.contains("(?-u:");
        let finds_earliest = is_small || (is_regular && source.contains("earliest: Some"));
        // Every pattern runs as planned. The forced variants that apply to it take turns.
        let mut variants = vec!["optimize = speed"];
        let [backtrack, memo, stack, .., handover, small] = VARIANTS;
        let forced = match made as usize {
            turn if is_regular => [turn, turn + 3].map(|turn| VARIANTS[turn % VARIANTS.len()]),
            turn if turn % 2 == 0 => [[backtrack, stack][turn / 2 % 2], handover],
            _ => [memo, small],
        };
        for (variant, engine) in forced {
            if compile(&piece.text, &Options { engine, small: engine.is_none(), ..options.clone() }).is_ok() {
                variants.push(variant);
            }
        }
        let (kind, path) = if bytes { ("Bytes", "regex_kiln::bytes") } else { ("Text", "regex_kiln") };
        let variants: String = variants
            .iter()
            .map(|variant| format!("({variant:?}, {kind}({path}::regex!({:?}, {variant}))),", piece.text))
            .collect();
        let limits = ["max_steps = 60", "max_stack = 120", "max_steps = 900, max_stack = 20_000"][made as usize % 3];
        let limited = if is_regular {
            "None".into()
        } else {
            format!("Some(Limited::{kind}({path}::regex!({:?}, {limits})))", piece.text)
        };
        if !has_references || loops <= 2 {
            rules.push(Rule { case: made as usize - 1, text: piece.text, bytes, perl });
        }
        let (reference, samples) = (piece.reference, piece.samples);
        let _ = writeln!(
            out,
            "Case {{ reference: {reference:?}, perl: {perl}, loops: {loops}, has_references: {has_references}, has_nullable_loop: {has_nullable_loop}, finds_earliest: {finds_earliest}, samples: &{samples:?}, variants: &[{variants}], limited: {limited} }},"
        );
    }
    let write = |name: &str, items: String| {
        std::fs::write(std::env::var("OUT_DIR").unwrap() + name, format!("&[{items}]")).unwrap()
    };
    write("/cases.rs", out);
    write("/sets.rs", sets(&rules));
}

/// A pattern that can be in a set.
struct Rule {
    case: usize,
    text: String,
    bytes: bool,
    perl: bool,
}

/// For each kind of text and of pattern, one set of all its rules, and some of a few.
fn sets(rules: &[Rule]) -> String {
    let mut out = String::new();
    for (bytes, perl) in [(false, false), (false, true), (true, false), (true, true)] {
        let all: Vec<&Rule> = rules.iter().filter(|rule| (rule.bytes, rule.perl) == (bytes, perl)).collect();
        let small = ["optimize = speed", "__engine = table", "optimize = size", "__engine = table"].into_iter().cycle();
        for (members, options) in
            [(&all[..], "optimize = speed")].into_iter().chain(all.chunks(4).step_by(3).zip(small))
        {
            let (cases, texts): (Vec<usize>, Vec<&str>) =
                members.iter().map(|rule| (rule.case, rule.text.as_str())).unzip();
            let (kind, path) = if bytes { ("Bytes", "regex_kiln::bytes") } else { ("Text", "regex_kiln") };
            let _ = writeln!(
                out,
                "SetCase {{ cases: &{cases:?}, set: Set::{kind}({path}::regex_set!({texts:?}, {options})) }},"
            );
        }
    }
    out
}
