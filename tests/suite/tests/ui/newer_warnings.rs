use regex_kiln::{FromRegex, Lex, regex_replace_all};

#[derive(Lex)]
#[regex(deny(surprising_tie))]
enum Token {
    #[token("if")]
    If,
    #[regex("[a-z]+", priority = 5)]
    Name,
}

#[derive(FromRegex)]
#[regex("^-?0x([0-9a-f]+)$", deny(partial_field))]
struct Offset(#[regex(radix = 16)] i32);

fn main() {
    regex_replace_all!("(a)", "a", r"\1", deny(foreign_reference));
    // Programs that say this were written before the check was, so it only warns.
    regex_replace_all!("(a)", "a", "$&", deny(all));
}
