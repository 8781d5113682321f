//! Which options there are, and where each may be written.

use regex_kiln_compiler::nearest;

/// Where options are written.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// A macro that gives one pattern's `Regex`.
    Macro,
    /// `regex_match!`, or a set.
    Rules,
    /// `regex_replace!` or `regex_replace_all!`.
    Replacement,
    /// The struct of `FromRegex`.
    Struct,
    /// Its enum.
    Enum,
    /// A variant of that.
    Variant,
    /// The enum of `Lex`.
    Lexer,
    /// A `#[regex]` on its variant.
    LexerRule,
    /// A `#[token]`.
    Token,
    Field,
}

use Place::*;

const PATTERNS: &[Place] = &[Macro, Rules, Replacement, Struct, Enum, Variant, Lexer, LexerRule];
const LIMITED: &[Place] = &[Macro, Struct, Enum, Variant];
const WARNED: &[Place] = &[Macro, Rules, Replacement, Struct, Enum, Variant, Lexer, LexerRule, Token];
const CONVERTED: &[Place] = &[Struct, Variant, LexerRule, Token, Field];
const SHAPED: &[Place] = &[Struct, Variant, Field];

/// Each option, with the places where it works.
const OPTIONS: [(&str, &[Place]); 30] = [
    ("linear", PATTERNS),
    ("optimize", PATTERNS),
    ("max_steps", LIMITED),
    ("max_stack", LIMITED),
    ("syntax", PATTERNS),
    ("flags", PATTERNS),
    ("look_behind", PATTERNS),
    ("define", PATTERNS),
    ("stream", &[Macro, Rules, Struct, Enum]),
    ("check", &[Macro, Struct, Enum]),
    ("whole", &[Macro, Rules, Struct, Enum, Variant]),
    ("from_str", &[Struct, Enum]),
    ("expecting", &[Struct, Enum]),
    ("bytes", &[Struct, Enum, Lexer]),
    ("skip", &[Lexer]),
    ("extras", &[Lexer]),
    ("error", &[Lexer]),
    ("callback", &[LexerRule, Token]),
    ("priority", &[LexerRule, Token]),
    ("ignore", &[LexerRule, Token]),
    ("parse", CONVERTED),
    ("radix", CONVERTED),
    ("decimals", CONVERTED),
    ("none", CONVERTED),
    ("split", SHAPED),
    ("default", SHAPED),
    ("flag", SHAPED),
    ("allow", WARNED),
    ("deny", WARNED),
    ("crate", &[Struct, Enum, Variant, Lexer, LexerRule]),
];

pub fn is_known(name: &str) -> bool {
    name == "__engine" || OPTIONS.iter().any(|option| option.0 == name)
}

/// On a lexer's rule, the other names are those of functions, which programs had before they were options anywhere.
pub fn is_no_callback(name: &str) -> bool {
    is_known(name) && !["whole", "from_str", "expecting", "split", "default", "flag"].contains(&name)
}

impl Place {
    fn options(self) -> impl Iterator<Item = &'static str> {
        OPTIONS.iter().filter(move |option| option.1.contains(&self)).map(|option| option.0)
    }

    /// The help that names its options.
    pub fn list(self) -> String {
        let mut names: Vec<String> = self.options().map(|name| format!("`{name}`")).collect();
        let last = names.pop().unwrap_or_default();
        format!("the options are {} and {last}", names.join(", "))
    }

    /// The error for `name` here, if it is no option of this place.
    pub fn refusal(self, name: &str) -> Option<String> {
        Some(match (name, self) {
            _ if self.options().any(|known| known == name) => return None,
            // The first is for this project's tests. Each macro has its own words for a limit that it cannot report.
            ("__engine" | "max_steps" | "max_stack", _) if PATTERNS.contains(&self) => return None,
            ("bytes" | "stream" | "skip" | "check" | "from_str" | "expecting", Variant)
            | ("bytes" | "stream" | "skip" | "extras" | "error", LexerRule | Token) => {
                format!("`{name}` goes on the enum\nhelp: write `#[regex({name}…)]` above it")
            }
            ("stream", Lexer) => "a lexer needs the whole text\nhelp: `FromRegex` takes `stream`".into(),
            ("whole", Lexer) => {
                "a lexer's rule matches a token, and not the whole text\nhelp: `FromRegex` takes `whole`".into()
            }
            ("split" | "default" | "flag", LexerRule | Token) => format!("in a lexer, `{name}` goes on the field"),
            ("check", _) => {
                "only `regex!`, `static_regex!` and `FromRegex` take `check`, for one pattern or type".into()
            }
            _ if is_known(name) => format!("the option `{name}` does not go here\nhelp: {}", self.list()),
            _ => format!("unknown option `{name}`\nhelp: {}", self.hint(name)),
        })
    }

    fn hint(self, name: &str) -> String {
        let flags = match name {
            "case_insensitive" | "ignore_case" => "i",
            "multi_line" | "multiline" => "m",
            "dot_matches_new_line" | "dotall" => "s",
            "ignore_whitespace" | "verbose" => "x",
            _ if name.chars().all(|letter| "imsxuUR".contains(letter)) => name,
            "size" | "speed" => return format!("did you mean `optimize = {name}`?"),
            _ => "",
        };
        match nearest(name, self.options()) {
            _ if !flags.is_empty() && PATTERNS.contains(&self) => {
                format!("flags go in the pattern: start it with `(?{flags})`")
            }
            Some(known) => format!("did you mean `{known}`? Otherwise, {}", self.list()),
            None => self.list(),
        }
    }
}
