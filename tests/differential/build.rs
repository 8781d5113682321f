//! Writes the macro calls for random patterns.
//!
//! `KILN_PATTERNS` sets how many, and `KILN_SEED` which. `KILN_DIALECT` keeps to one of `Dialect`, by its
//! number. `long-run.sh` goes through many seeds.

mod generator;
#[path = "src/random.rs"]
mod random;

use std::collections::BTreeMap;
use std::fmt::Write;

use generator::{Dialect, Generator};
use regex_kiln_compiler::{Engine, Options, Piece, Syntax, compile, compile_set};

const PLANNED: &str = "optimize = speed";
const DIALECTS: [Dialect; 3] = [Dialect::Regex, Dialect::Perl, Dialect::Javascript];

/// The ways to compile a pattern other than as planned: the option, and the engine that it forces.
fn forced() -> Vec<(String, Option<Engine>)> {
    let engines = Engine::ALL.map(|(name, engine)| (format!("__engine = {name}"), Some(engine)));
    engines.into_iter().chain([("optimize = size".into(), None)]).collect()
}

/// Whether this is the build for `linear_time`, which only runs what the planner chooses.
fn counts_steps() -> bool {
    std::env::var_os("CARGO_CFG_KILN_STEPS").is_some()
}

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo:rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

/// Whether a random pattern may get this error.
fn is_fair(error: &str) -> bool {
    ["no group", " limit of ", "without reading", "look-behind", r"`\K` cannot"].iter().any(|fair| error.contains(fair))
}

/// A pattern, and the options that it needs in any variant.
struct Source {
    text: String,
    options: Options,
    dialect: Dialect,
}

impl Source {
    fn new(text: &str, generator: &Generator) -> Source {
        let pieces = generator
            .pieces
            .iter()
            .enumerate()
            .map(|(index, text)| Piece { name: format!("p{index}"), text: text.clone() });
        let mut options = Options { bytes: generator.bytes, pieces: pieces.collect(), ..Options::default() };
        if generator.dialect == Dialect::Javascript {
            (options.syntax, options.flags) = (Syntax::Ecmascript, generator.flags.into());
        }
        Source { text: text.into(), options, dialect: generator.dialect }
    }

    /// Those options, each with a comma before it.
    fn written(&self) -> String {
        let pieces: String =
            self.options.pieces.iter().map(|Piece { name, text }| format!("{name} = {text:?},")).collect();
        if self.dialect == Dialect::Javascript {
            format!(", syntax = ecmascript, flags = {:?}", self.options.flags)
        } else {
            format!(", define({pieces})")
        }
    }

    /// A call of the macro `name`, in the variant of an enum for its kind of text.
    fn call(&self, name: &str, input: &str, more: &str) -> String {
        let (kind, module) = if self.options.bytes { ("Bytes", "bytes::") } else { ("Text", "") };
        format!("{kind}(regex_kiln::{module}{name}!({input}{}, {more}))", self.written())
    }

    fn regex(&self, more: &str) -> String {
        self.call("regex", &format!("{:?}", self.text), more)
    }

    fn compiles_with(&self, options: Options) -> bool {
        compile(&self.text, &options).is_ok()
    }

    /// Every pattern runs as planned, and in the two variants that can run it and have had the fewest of its dialect.
    fn variants(&self, uses: &mut BTreeMap<(u8, String), usize>) -> String {
        let mut forced = forced();
        forced.retain(|(_, engine)| engine.is_none() || !counts_steps());
        forced.sort_by_key(|(variant, _)| uses.get(&(self.dialect as u8, variant.clone())).copied());
        let applies = |&(_, engine): &(String, Option<Engine>)| {
            self.compiles_with(Options { engine, small: engine.is_none(), ..self.options.clone() })
        };
        let chosen = forced.into_iter().filter(applies).take(2).map(|(variant, _)| variant);
        let variants = [PLANNED.to_string()].into_iter().chain(chosen).map(|variant| {
            *uses.entry((self.dialect as u8, variant.clone())).or_default() += 1;
            format!("({variant:?}, {}),", self.regex(&variant))
        });
        variants.collect()
    }

    fn stream(&self, turn: usize) -> String {
        let (small, engine, variant) = match turn % 5 {
            0 | 3 => (true, None, "size"),
            1 => (false, Some(Engine::Nfa), "speed, __engine = nfa"),
            _ => (false, None, "speed"),
        };
        if !self.compiles_with(Options { bytes: true, stream: true, small, engine, ..self.options.clone() }) {
            return "None".into();
        }
        format!("Some(regex_kiln::bytes::regex!({:?}{}, stream, optimize = {variant}))", self.text, self.written())
    }
}

fn main() {
    // Random patterns are full of mistakes.
    println!("cargo:rustc-env=REGEX_KILN_WARNINGS=allow");
    let mut random = random::Random(setting("KILN_SEED", 1) << 32);
    let (count, only) = (setting("KILN_PATTERNS", 150) as usize, DIALECTS.get(setting("KILN_DIALECT", 9) as usize));
    let (mut out, mut rules, mut uses, mut turn) = (String::new(), Vec::new(), BTreeMap::new(), 0);
    let mut for_lexers = [Vec::new(), Vec::new()];
    while turn < count {
        let mut generator = Generator::new(&mut random, *only.unwrap_or(&DIALECTS[turn % 3]));
        let piece = generator.pattern();
        let source = Source::new(&piece.text, &generator);
        let Generator { dialect, flags, loops, has_references, has_nullable_loop, .. } = generator;
        let code = match compile(&piece.text, &source.options).map_err(|error| error.render(&piece.text)) {
            Ok(output) if piece.text.len() < 400 => output.source,
            Err(error) if piece.text.len() < 400 && !is_fair(&error) => panic!("{error}"),
            _ => continue,
        };
        let is_regular = source.compiles_with(Options { engine: Some(Engine::Nfa), ..source.options.clone() });
        let is_small = piece.reference.len() < 30 && !piece.text.contains("(?-u:");
        let finds_earliest = is_small || (is_regular && code.contains("earliest: Some"));

        let limits = ["max_steps = 60", "max_stack = 120", "max_steps = 900, max_stack = 20_000"][turn / 3 % 3];
        let limited = if is_regular || counts_steps() {
            "None".into()
        } else {
            format!("Some(Limited::{})", source.regex(limits))
        };
        let stream =
            if is_regular && (source.options.bytes || turn % 2 == 0) { source.stream(turn / 2) } else { "None".into() };
        let (variants, reference, samples) = (source.variants(&mut uses), piece.reference, piece.samples);
        // These can take far more than linear time.
        let is_unguarded = !is_regular
            || ["direct", "backtrack", "stack"].iter().any(|alone| variants.contains(&format!("= {alone}")));
        let gauge = if is_unguarded && loops > 1 && !counts_steps() {
            format!("Some(Limited::{})", source.regex("__engine = backtrack, optimize = size, max_steps = 20_000"))
        } else {
            "None".into()
        };
        let check = if source.compiles_with(Options { check: true, ..source.options.clone() })
            && turn % 2 == 1
            && !counts_steps()
        {
            let (module, text) =
                if source.options.bytes { ("bytes::", "text") } else { ("", "str::from_utf8(text).unwrap()") };
            format!(
                "Some(|text| regex_kiln::{module}regex!({:?}{}, check).check({text}))",
                source.text,
                source.written()
            )
        } else {
            "None".into()
        };
        let _ = writeln!(
            out,
            "Case {{ reference: {reference:?}, dialect: Dialect::{dialect:?}, flags: {flags:?}, loops: {loops}, has_nullable_loop: {has_nullable_loop}, finds_earliest: {finds_earliest}, samples: &{samples:?}, variants: &[{variants}], limited: {limited}, gauge: {gauge}, check: {check}, stream: {stream} }},"
        );
        let is_plain = dialect != Dialect::Javascript && source.options.pieces.is_empty() && (is_regular || loops <= 1);
        for_lexers[usize::from(source.options.bytes)].extend(is_plain.then(|| (source.text.clone(), samples)));
        rules.extend((is_regular || loops <= if has_references { 1 } else { 4 }).then_some((turn, source)));
        turn += 1;
    }
    let write = |name: &str, items: String| {
        std::fs::write(std::env::var("OUT_DIR").unwrap() + name, format!("&[{items}]")).unwrap()
    };
    write("/cases.rs", out);
    let variants = forced().into_iter().map(|(variant, _)| variant).chain([PLANNED.into(), "stream".into()]);
    write("/variants.rs", variants.map(|variant| format!("{variant:?},")).collect());
    write("/sets.rs", sets(rules));
    let lexers = (0..count / 18).map(|turn| {
        let engine = (turn % 4 == 2).then_some(Engine::Table);
        let options = Options { bytes: turn % 3 == 1, small: turn % 4 >= 2, engine, ..Options::default() };
        let members = || for_lexers[usize::from(options.bytes)].iter().skip(turn / 3 * 6 + turn % 3 * 3 / 2).take(3);
        let samples = members().flat_map(|(_, samples)| samples.iter().take(3).cloned()).collect();
        generator::lexers::case(&mut random, members().map(|(text, _)| text.as_str()).collect(), samples, &options)
    });
    write("/lexers.rs", lexers.collect());
    let mut turn = 0;
    write(
        "/records.rs",
        (0..setting("KILN_RECORDS", 56) as usize)
            .map(|number| generator::records::case(&mut random, number, &mut turn))
            .collect(),
    );
}

/// A `CheckStream` for those of `texts` that a stream takes, if there are several.
fn set_stream(texts: &[&str], model: &Source, turn: usize) -> String {
    let options = Options { bytes: true, stream: true, ..model.options.clone() };
    // The check finds a rule's groups by a search from the start of its match.
    let is_plain = |text: &&&str| !text.contains(r"\K") && !text.contains(r"\G") && compile(text, &options).is_ok();
    let mut texts: Vec<&str> = texts.iter().filter(is_plain).copied().collect();
    let options = Options { small: turn % 2 == 1, ..options.clone() };
    // Rules that fit alone can be too large together.
    while let Err(remarks) = compile_set(&texts, &options) {
        assert!(remarks.iter().all(|remark| remark.error.render("").contains(" limit of ")), "{texts:?}: {remarks:?}");
        let longest = texts.iter().copied().max_by_key(|text| text.len());
        texts.retain(|&text| Some(text) != longest);
    }
    if texts.len() < 2 {
        return "None".into();
    }
    format!(
        "Some(|chunks| {{ let set = regex_kiln::bytes::regex_set!({texts:?}{}, stream, optimize = {});
            pull::check(|buffer| set.stream(buffer), pull::Whole::Set(set), chunks) }})",
        model.written(),
        ["speed", "size"][turn % 2],
    )
}

/// For the patterns that share their options, sets of many, and some of a few. Each comes with its case.
fn sets(mut rules: Vec<(usize, Source)>) -> String {
    let key = |(_, source): &(usize, Source)| (source.dialect as u8, source.options.bytes, source.written());
    rules.sort_by_key(key);
    let mut small = ["optimize = speed", "__engine = table", "optimize = size", "__engine = table"].into_iter().cycle();
    let mut out = String::new();
    for all in rules
        .chunk_by(|a, b| key(a) == key(b))
        .flat_map(|alike| alike.chunks(30).step_by(2))
        .filter(|all| all.len() > 3)
    {
        let few = all.chunks(4).step_by(4).zip(&mut small);
        for (members, options) in [(all, "__engine = table")].into_iter().chain(few) {
            let (cases, texts): (Vec<usize>, Vec<&str>) =
                members.iter().map(|(case, source)| (case, source.text.as_str())).unzip();
            let stream = set_stream(&texts[..4.min(texts.len())], &all[0].1, cases[0]);
            let _ = writeln!(
                out,
                "SetCase {{ cases: &{cases:?}, stream: {stream}, set: Set::{} }},",
                all[0].1.call("regex_set", &format!("{texts:?}"), options)
            );
        }
    }
    out
}
