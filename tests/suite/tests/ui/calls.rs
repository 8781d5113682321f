use regex_kiln::regex;

fn main() {
    regex!(r"b(?=(?0))|a\K");
    regex!(r"(a\K|c(?1))(b(?1)?(?2)?)(?!(?2))");
    regex!(r"(x?)(y|\1(?2))");
    regex!("<word> | <name>", syntax = raku, define(word = r"\w+", name = "<[a..z]>+"));
    regex!(r"(a)\1", __engine = dfa);
}
