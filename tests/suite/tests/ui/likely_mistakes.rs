#![deny(warnings)]

fn main() {
    regex_kiln::regex_set!(include_str!("data/blank.txt"));
    regex_kiln::regex!(r"[^(?&space)]", define(space = r"\s"));
}
