#![deny(warnings)]

fn main() {
    regex_kiln::regex!(r"^[0-9a-f]{2}+$");
}
