use regex_kiln::regex;

fn main() {
    regex!("\d+");
}
