use regex_kiln::{FromRegex, Lex, bytes};

#[derive(FromRegex)]
#[regex(r"([0-9]+)")]
struct Anywhere(u8);

#[derive(FromRegex)]
#[regex(whole)]
enum Types {
    #[regex("a(.*)")]
    NestedWithoutWhole(Anywhere),
    #[regex("(.*)")]
    ListWithoutItems(Vec<u8>),
}

#[derive(FromRegex)]
#[regex(whole)]
enum Fields {
    #[regex("(!)?")]
    PresenceAsBool(bool),
    #[regex("(!)")]
    AlwaysSet(#[regex(flag)] bool),
    #[regex("(?:(a)?,)+")]
    ItemCanBeUnset(Vec<char>),
    #[regex("(a|ab|bc)+c")]
    UnclearIterations(Vec<String>),
    #[regex("(.*)")]
    EmptySeparator(#[regex(split = " *")] Vec<u8>),
    #[regex("(.*)")]
    SplitOfNoList(#[regex(split = ",")] String),
    #[regex("(?:(?:([0-9]),)+;)+")]
    RepeatInRepeat(Vec<u8>),
    #[regex(r"\((.*)\)")]
    Itself(#[regex(split = ",")] Vec<Fields>),
}

#[derive(FromRegex)]
#[regex("(.*)", from_str)]
struct Borrows<'a>(&'a str);

#[derive(FromRegex)]
#[regex("a", expecting = "an a")]
struct NotWhole;

#[derive(Lex)]
#[regex(whole)]
enum Token {
    #[token("a")]
    A,
}

fn main() {
    bytes::regex!("a", whole, stream);
}
