use regex_kiln::{FromRegex, static_regex};

#[derive(FromRegex)]
enum Reply {
    #[regex("a")]
    Fine,
    NoPattern,
}

#[derive(FromRegex)]
enum Fields {
    #[regex("(a)(b)")]
    TooFew(char),
    #[regex("(a)?")]
    NotOptional(char),
}

static_regex! { BAD = "("; }
static_regex! { NO_PATTERN; }

fn main() {
    BAD.is_match("");
}
