//! Whatever `regex-syntax` accepts, so do we, with the same meaning for each class.

use regex_kiln_compiler::{Options, check_syntax, compile};
use regex_kiln_differential::random::Random;

const PIECES: [&str; 64] = [
    "a",
    "z",
    "é",
    "k",
    "0",
    " ",
    "\n",
    "#",
    "-",
    "-",
    "^",
    "$",
    ".",
    "|",
    "(",
    ")",
    ")",
    "(?:",
    "(?x)",
    "(?i)",
    "(?-u)",
    "(?R)",
    "(?P<n>",
    "(?<m.[>",
    "[",
    "[",
    "]",
    "]",
    "[^",
    "&&",
    "--",
    "~~",
    "[:alpha:]",
    "[:^lower:]",
    "[:x:]",
    "*",
    "+",
    "?",
    "{",
    "}",
    "{2}",
    "{1, 3}",
    ",",
    "\\",
    r"\b",
    "{start}",
    r"\d",
    r"\W",
    r"\pL",
    r"\P{Lu}",
    r"\p{sc!=Greek}",
    r"\p{ gc : n d }",
    r"\x",
    "41",
    "FF",
    r"\u{e9}",
    r"\-",
    r"\ ",
    r"\<",
    r"\v",
    ":",
    "<",
    "&",
    "_",
];

fn text(random: &mut Random, most: usize) -> String {
    (0..1 + random.below(most)).map(|_| random.pick(&PIECES)).collect()
}

fn reference(pattern: &str, bytes: bool) -> Option<regex_syntax::hir::Hir> {
    regex_syntax::ParserBuilder::new().utf8(!bytes).build().parse(pattern).ok()
}

#[test]
fn every_valid_pattern_parses() {
    let (mut random, mut valid) = (Random(7), 0);
    for round in 0..20_000 {
        let (pattern, bytes) = (text(&mut random, 7), round % 2 == 0);
        let ours =
            check_syntax(&pattern, &Options { bytes, ..Options::default() }).map_err(|error| error.render(&pattern));
        if reference(&pattern, bytes).is_some() {
            assert_eq!(ours, Ok(()), "{pattern:?}");
            valid += 1;
        }
    }
    assert!(valid > 3000, "{valid}");
}

/// A class must compile to the same code as the plain ranges that `regex-syntax` makes of it.
#[test]
fn classes_have_the_same_members() {
    let code = |pattern: &str| {
        let source = compile(pattern, &Options { bytes: true, small: true, ..Options::default() }).unwrap().source;
        source.lines().filter(|line| !line.starts_with("source: ")).collect::<String>()
    };
    let (mut random, mut classes) = (Random(8), 0);
    while classes < 400 {
        let pattern = format!("{}[{}]", random.pick(&["", "(?i)", "(?x)", "(?-u)", "(?i-u)"]), text(&mut random, 6));
        // Only one pair of outer brackets, so that nothing but the class is compared.
        let is_one_class = || {
            regex_syntax::ast::parse::Parser::new().parse(&pattern).is_ok_and(|ast| match &ast {
                regex_syntax::ast::Ast::Concat(concat) => {
                    concat.asts.len() == 2 && matches!(concat.asts[0], regex_syntax::ast::Ast::Flags(_))
                }
                other => matches!(other, regex_syntax::ast::Ast::ClassBracketed(_)),
            })
        };
        if let Some(hir) = reference(&pattern, true).filter(|_| is_one_class()) {
            assert!(code(&pattern) == code(&hir.to_string()), "{pattern:?}");
            classes += 1;
        }
    }
}
