//! The plan and the code for typical patterns, kept in `snapshots/` and reviewed like source.
//! After a deliberate change, run with `SNAPSHOTS=overwrite`.

use std::path::Path;

use regex_kiln_compiler::{Engine, NamedRule, Options, Syntax, compile, compile_lexer, compile_set, dump_plan};
use syn::visit_mut::VisitMut;

/// A name, a pattern, and how its options differ from the default.
type Case = (&'static str, &'static str, fn(&mut Options));

const PLAIN: fn(&mut Options) = |_| {};

const CASES: &[Case] = &[
    ("anchored_date", r"^(?<year>\d{4})-(\d{2})$", PLAIN),
    ("literal", "(?i)wedgwood", PLAIN),
    ("literal_list", "Wedgwood|Leach|Hamada", PLAIN),
    ("class_run", "[a-z]{10,}", PLAIN),
    ("every_offset", r"\s+|\S+", PLAIN),
    ("look_behind", r"(?<=\$)(\d+)\.(\d\d)", PLAIN),
    ("version", r"Kiln/(\d+)\.(\d+)", PLAIN),
    ("inner_literal", r"\w+@example", PLAIN),
    ("inner_literal_in_branches", r"\w+ing|\d+th", PLAIN),
    ("end_of_text", r"\.[a-z]+$", PLAIN),
    ("keywords", r"^(?:if|else|for|while|loop|match)\b", PLAIN),
    ("strings", r"\p{RGI_Emoji}", PLAIN),
    ("quoted", r#""(?:\\.|[^"\\])*""#, PLAIN),
    ("far_branch", "[A-Z].*;|[A-Z]", PLAIN),
    ("nested_loop", r"^(?:(\w+)\s?)*$", PLAIN),
    ("ring", "<!--(?:(?!-->).)*-->", PLAIN),
    ("large_dfa", "(?:a|ab|b)*a[ab]{30}c", PLAIN),
    ("dfa_for_each_start", "a.{0,20}c[^!]*!", PLAIN),
    ("small", "a.*b.*c", |options| options.small = true),
    ("empty_loop", "(a*)*b", PLAIN),
    ("long_look_ahead", r"(?=.*kiln)\w+", PLAIN),
    ("atomic", "^(?:(?>a|ab)|a)*b", PLAIN),
    ("doubled_word", r"\b(\w+) \1\b", PLAIN),
    ("limited", r"(a|aa)+\1b", |options| options.max_steps = Some(1000)),
    ("recursion", r"\((?:[^()]|(?0))*\)", PLAIN),
    ("origin", r"\G(\d+),", PLAIN),
    ("rule", r"\w+@kiln\.(org|net)", |options| options.engine = Some(Engine::Bytecode)),
    ("javascript_loop", r"^(?:(a)|b?)*c", |options| options.syntax = Syntax::Ecmascript),
    ("stream", r"(?-u)T=(\d+)\r\n", |options| (options.bytes, options.stream) = (true, true)),
];

/// Patterns of which only the plan is kept, together in one file.
const PLANS: &[&str] = &[
    r"^(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}\d+$",
    r"\b\w+\b",
    r"^.{0,60000}$",
    r"[ab]*a[ab]{40}",
    r"^(?=.*\d)(?=.*[a-z]).{8,}$",
    r"(.)\1{2,}",
    r"a.*b.*c",
    r"Wedgwood",
    r"(?<=Mr\. )\w+",
    r"(?<!x)a++(?=.{1,9}b)\Kc",
    r"a(?=.*b)",
    r"^(?!.*DEBUG)GET /",
    r"\d+(?:年|月|日)",
    r"a(?=(.*)b)",
    r"\w+.*x$",
    r"(?:\d|[a-f]\b){20}x",
];

/// Replaces each long table with its length.
struct Elide;

impl VisitMut for Elide {
    fn visit_lit_byte_str_mut(&mut self, table: &mut syn::LitByteStr) {
        if table.value().len() > 15 {
            *table = syn::LitByteStr::new(format!("<{} bytes>", table.value().len()).as_bytes(), table.span());
        }
    }

    fn visit_lit_str_mut(&mut self, text: &mut syn::LitStr) {
        if text.value().starts_with("engine: ") {
            *text = syn::LitStr::new("<as above>", text.span());
        }
    }
}

fn code(source: &str) -> String {
    let mut file = syn::parse_file(source).unwrap();
    Elide.visit_file_mut(&mut file);
    prettyplease::unparse(&file)
}

fn set() -> String {
    let rules = [r"Firefox/(\d+)", r"(?i)\bbot\b", "[0-9]+"];
    format!("{rules:?}\n\n{}", code(&compile_set(&rules, &Options::default()).unwrap().source))
}

/// What `#[derive(Lex)]` generates for its rules. The fifth is skipped.
fn lexer() -> String {
    let (texts, options) = (["if", "else", "<", "<=", r"\s+", "[a-z]+", r"(\d+)px"], &Options::default());
    let rules = texts.map(|text| NamedRule { text, options, name: String::new(), wants_groups: true });
    format!("{texts:?}\n\n{}", code(&compile_lexer(&rules, 4..5, options, &str::to_owned).unwrap().source))
}

fn snapshot(pattern: &str, options: &Options) -> String {
    let output = compile(pattern, options).unwrap();
    format!("{pattern}\n\n{}\n{}\n\n{}", dump_plan(pattern, options).unwrap(), output.explanation, code(&output.source))
}

#[test]
fn plans_and_code_are_as_reviewed() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots");
    let cases = CASES.iter().map(|(name, pattern, adjust)| {
        let mut options = Options::default();
        adjust(&mut options);
        (*name, snapshot(pattern, &options))
    });
    let plans =
        PLANS.iter().map(|pattern| format!("{pattern}\n{}\n", dump_plan(pattern, &Options::default()).unwrap()));
    let mut changed = Vec::new();
    for (name, text) in cases.chain([("plans", plans.collect()), ("set", set()), ("lexer", lexer())]) {
        let path = folder.join(format!("{name}.txt"));
        if std::env::var("SNAPSHOTS").is_ok_and(|value| value == "overwrite") {
            std::fs::write(&path, &text).unwrap();
        }
        if std::fs::read_to_string(&path).unwrap_or_default().replace('\r', "") != text {
            changed.push(name);
        }
    }
    assert!(changed.is_empty(), "{changed:?} changed: run with SNAPSHOTS=overwrite, and read `git diff`");
}
