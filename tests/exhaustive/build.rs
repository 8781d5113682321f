//! Compiles small patterns for each syntax and engine.
//!
//! By default it takes a slice: `KILN_TREES` random trees from the seed `KILN_SEED`, each as planned and on one more
//! engine, in rotation. With `KILN_FIRST`, it takes that many trees in order from that number, on every engine.

#[path = "../differential/src/random.rs"]
#[allow(dead_code)]
mod random;
mod tree;

use std::collections::HashMap;
use std::fmt::Write;

use regex_kiln_compiler::{Engine, Options, Syntax, compile};
use tree::Tree;

fn setting(name: &str) -> Option<usize> {
    println!("cargo:rerun-if-env-changed={name}");
    std::env::var(name).ok().map(|value| value.parse().expect("a number"))
}

fn numbered(mut index: usize) -> Tree {
    let mut size = 1;
    while index >= tree::count(size) {
        (index, size) = (index - tree::count(size), size + 1);
    }
    Tree::nth(size, index)
}

fn reference(tree: &Tree, syntax: Syntax) -> &'static str {
    match syntax {
        Syntax::Ecmascript => "Javascript",
        _ if tree.is_in_regex_crate() => "RegexAutomata",
        // PCRE2 ends such a loop by another rule.
        _ if tree.has_nullable_loop() => "None",
        _ => "Pcre2",
    }
}

/// Many patterns compile to the same code, which rustc then has to build only once.
#[derive(Default)]
struct Modules {
    numbers: HashMap<String, usize>,
    source: String,
}

impl Modules {
    /// The path of the compiled pattern, unless the engine cannot run it.
    fn add(&mut self, text: &str, options: &Options) -> Result<String, String> {
        let source = compile(text, options).map_err(|error| error.render(text))?.source;
        let fresh = self.numbers.len();
        let number = *self.numbers.entry(source.replace(&format!("source: {text:?}"), "")).or_insert(fresh);
        if number == fresh {
            // rustc spares the output of a macro most lints, and this is the same output.
            let _ = writeln!(
                self.source,
                "#[allow(warnings, clippy::all)] mod m{number} {{ use regex_kiln::__private::*; {source} }}"
            );
        }
        Ok(format!("m{number}::REGEX"))
    }
}

fn main() {
    // Random patterns are full of mistakes.
    println!("cargo:rustc-env=REGEX_KILN_WARNINGS=allow");
    let (first, count) = (setting("KILN_FIRST"), setting("KILN_TREES").unwrap_or(1000));
    let mut random = random::Random((setting("KILN_SEED").unwrap_or(1) as u64) << 32);
    let trees = (0..count).map(|index| match first {
        Some(first) => numbered(first + index),
        None => Tree::random(3 + index % 6, &mut |bound| random.below(bound)),
    });
    let mut forced: Vec<(&str, Options)> = vec![("size", Options { small: true, ..Options::default() })];
    forced.extend(Engine::ALL.map(|(name, engine)| (name, Options { engine: Some(engine), ..Options::default() })));
    let (mut modules, mut cases, mut uses) = (Modules::default(), String::new(), HashMap::new());
    for tree in trees.map(Tree::with_group_for_reference) {
        for syntax in [Syntax::Default, Syntax::Ecmascript, Syntax::Raku] {
            let Some(text) = tree.text(syntax) else { continue };
            let planned = match modules.add(&text, &Options { syntax, ..Options::default() }) {
                Ok(path) => format!("(\"planned\", {path}),"),
                Err(error) if error.contains("look-behind") => continue,
                Err(error) => panic!("{error}"),
            };
            let reference = reference(&tree, syntax);
            // The engine that has had the fewest such patterns goes first.
            forced.sort_by_key(|(name, _)| uses.get(&(syntax as u8, reference, *name)).copied());
            let runs = forced.iter().filter_map(|(name, options)| {
                let path = modules.add(&text, &Options { syntax, ..options.clone() }).ok()?;
                *uses.entry((syntax as u8, reference, *name)).or_insert(0) += 1;
                Some(format!("({name:?}, {path}),"))
            });
            let runs: String = runs.take(if first.is_some() { usize::MAX } else { 1 }).collect();
            // One in four, since each is one more module.
            let check = Options { syntax, check: true, ..Options::default() };
            let check = (cases.len() % 4 == 0).then(|| modules.add(&text, &check).ok()).flatten();
            let check = check.map_or("None".into(), |path| format!("Some(|text| {path}.check(text))"));
            let for_reference = if syntax == Syntax::Raku { tree.text(Syntax::Default).unwrap() } else { text.clone() };
            let _ = writeln!(
                cases,
                "Case {{ text: {text:?}, syntax: \"{syntax:?}\", reference: Reference::{reference}({for_reference:?}), runs: &[{planned}{runs}], check: {check} }},",
            );
        }
    }
    let engines = forced.iter().map(|(name, _)| *name).chain(["planned"]).collect::<Vec<_>>();
    let source = format!(
        "{}static CASES: &[Case] = &[{cases}];\nstatic ENGINES: &[&str] = &{engines:?};\nstatic IS_SLICE: bool = {};",
        modules.source,
        first.is_none()
    );
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/cases.rs", source).unwrap();
}
