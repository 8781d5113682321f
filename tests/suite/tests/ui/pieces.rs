use regex_kiln::regex;

fn main() {
    regex!("(?&word)", define(fine = "a", word = r"\w+("));
    regex!("(?&wrod)", define(word = r"\w+"));
    regex!("a", define(a = "a", a = "b"));
    regex!(concat!("^", include_str!("data/pattern.txt")));
    regex!(include_str!("data"));
    regex!(env!("KILN_NOT_SET"));
    regex!(format!("{}", 1));
    regex!("(?&list)", define(list = "(?&list),a|a"));
}
