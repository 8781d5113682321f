use regex_kiln::regex_set;

fn main() {
    regex_set!(["(", "fine", r"\p{Greak}"]);
    regex_set!(include_str!("data/rules.txt"));
    regex_set!(include_str!("data/latin1.txt"));
    regex_set!(include_str!("data/utf16.txt"));
    regex_set!("a");
    regex_set!(["a"], max_steps = 9);
}
