//! Random lexers: keywords, operators, names and skipped text that overlap in many ways, among some random patterns.

use std::fmt::Write;

use regex_kiln_compiler::{NamedRule, Options, compile, compile_lexer};

use crate::random::Random;

const GENERAL: &[&str] = &[
    r"[a-z]\w*",
    r"\w+",
    r"(?i)[a-k]+",
    r"[ab]+?",
    r"([a-z]+)(?:=(\d+))?",
    r"a*b",
    r"[a-k]{2,3}",
    r"\p{L}+",
    r"(?<=<)\w+",
    r"\d+(?:\.\d+)?",
    r"<(?:[^>\\]|\\.)*>",
    r"(\w)\1+",
    r"(?:a|ab)+k",
    r"^\w",
    r"[<=>]",
    r"(?s).",
    r"[\x00a]",
    r"\w+(?= )",
];
const SKIPS: &[&str] = &[r"\s+", r" +|<<.*", r"=.|[ \n]+", r"[ 1]+", " "];
const SAMPLES: &[&str] =
    &[" ", "  ", "\n", "1", "1.1", "=1", "\\", "\0", "é", "ж", "K", "\u{212A}", "\u{A0}", "aaaaaaaaaaaaaaaaa"];

struct Rule {
    pattern: String,
    /// Its text, if it is written as a `#[token]`.
    token: Option<String>,
}

fn word(random: &mut Random, letters: &[char]) -> String {
    let len = if random.one_in(12) { 15 + random.below(3) } else { 1 + random.below(3) };
    (0..len).map(|_| random.pick(letters)).collect()
}

/// A `LexerCase`. `patterns` are random ones in the default syntax, with no pieces.
pub fn case(random: &mut Random, mut patterns: Vec<&str>, mut samples: Vec<String>, options: &Options) -> String {
    patterns.retain(|text| {
        let rule = NamedRule { text, options, name: String::new(), wants_groups: false };
        compile_lexer(&[rule], 0..0, options, &str::to_owned).is_ok()
    });
    // One table needs a DFA of all rules.
    let has_dfa = |text: &str| {
        options.engine.is_none() || compile(text, options).is_ok_and(|output| output.explanation.contains("DFA"))
    };
    let general = (0..4).map(|_| random.pick(GENERAL)).chain(patterns);
    let mut rules: Vec<Rule> = general.map(|pattern| Rule { pattern: pattern.into(), token: None }).collect();
    let boundary = random.pick(&[r"\b", r"\b", r"(?-u:\b)"]);
    for _ in 0..14 {
        let letters: &[char] = if random.one_in(3) { &['<', '=', '>'] } else { &['a', 'b', 'k'] };
        let text = word(random, letters);
        rules.push(match random.below(8) {
            0..=2 => Rule { pattern: text.clone(), token: Some(text.clone()) },
            3 => Rule { pattern: format!("(?i){text}"), token: None },
            4 => Rule { pattern: format!("(?i){text}{boundary}"), token: None },
            5 => Rule { pattern: format!(r"\b{text}{boundary}"), token: None },
            _ => Rule { pattern: format!("{text}{boundary}"), token: None },
        });
        samples.extend([text.to_uppercase(), text.clone(), text]);
    }
    rules.retain(|rule| has_dfa(&rule.pattern));
    (1..rules.len()).for_each(|index| rules.swap(index, random.below(index + 1)));
    rules.insert(0, Rule { pattern: random.pick(SKIPS).into(), token: None });
    samples.extend(SAMPLES.iter().map(|&sample| sample.into()));
    written(&rules, &samples, options)
}

fn written(rules: &[Rule], samples: &[String], options: &Options) -> String {
    let (module, text, flag, convert) = if options.bytes {
        ("bytes::", "[u8]", "bytes,", "text")
    } else {
        ("", "str", "", "std::str::from_utf8(text).unwrap()")
    };
    let (mut variants, mut values, mut arms) = (String::new(), String::new(), String::new());
    for (number, Rule { pattern, token }) in rules.iter().enumerate().skip(1) {
        let groups = compile(pattern, &Options { engine: None, ..options.clone() }).unwrap().groups.optional.len() - 1;
        let attribute = match (token, pattern.strip_prefix("(?i)")) {
            (Some(token), _) => format!("token({token:?})"),
            (None, Some(rest)) if number % 2 == 0 => format!("regex({rest:?}, ignore(case))"),
            _ => format!("regex({pattern:?})"),
        };
        let names: String = (0..groups).map(|group| format!("g{group},")).collect();
        let _ = writeln!(variants, "#[{attribute}] R{number}({}),", format!("Option<&'a {text}>,").repeat(groups));
        let _ = writeln!(values, "Token::R{number}({names}) => ({number}, offsets::<{text}>(text, &[{names}])),");
        let _ = writeln!(arms, "{:?} => Some({number}),", format!(r"\A(?:{pattern})"));
    }
    let patterns: Vec<&str> = rules.iter().map(|rule| rule.pattern.as_str()).collect();
    let tokens: Vec<bool> = rules.iter().map(|rule| rule.token.is_some()).collect();
    let optimize = match options.engine {
        Some(_) => "size, __engine = dfa",
        None if options.small => "size",
        None => "speed",
    };
    // A call of the whole pattern would take in the anchor.
    let has_arms =
        !options.small && !patterns.iter().any(|pattern| pattern.contains("(?0") || pattern.contains("(?<n"));
    let arms = if has_arms {
        format!("Some(|text| regex_kiln::{module}regex_match!({convert}, {{ {arms} _ => None }}))")
    } else {
        "None".into()
    };
    format!(
        "LexerCase {{ rules: Set::{}(regex_kiln::{module}regex_set!({patterns:?})), is_token: &{tokens:?}, samples: &{samples:?},
            first_arm: {arms},
            lex: |text| {{
                #[derive(regex_kiln::Lex)] #[regex({flag} skip = {:?}, optimize = {optimize})]
                enum Token<'a> {{ {variants} #[token(\"~\")] Unused(&'a {text}) }}
                let describe = |token| match token {{ {values} Token::Unused(own) => (own.len(), Vec::new()) }};
                Token::lexer({convert}).spanned().map(|(token, span)| (span, token.ok().map(describe))).collect()
            }} }},\n",
        if options.bytes { "Bytes" } else { "Text" },
        patterns[0],
    )
}
