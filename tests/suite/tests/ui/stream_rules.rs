use regex_kiln::{FromRegex, bytes};

#[derive(FromRegex)]
#[regex(stream)]
enum Reply {
    #[regex(r"(?:(a)\1)")]
    Twice,
}

#[derive(FromRegex)]
enum Misplaced {
    #[regex("a", stream)]
    One,
}

bytes::static_regex! { RULES: Rules = ["a", "b"]; }

fn main() {
    bytes::regex_set!(["a", "(?>b|bc)d"], stream);
    bytes::regex_match!(b"", stream, { "a" => (), _ => () });
}
