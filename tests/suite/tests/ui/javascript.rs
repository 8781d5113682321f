#![deny(warnings)]

fn main() {
    regex_kiln::regex!(r"/^\d+$/i");
    // This one is a path.
    regex_kiln::regex!(r"/users/id");
}
