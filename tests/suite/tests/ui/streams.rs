use regex_kiln::bytes;

fn main() {
    regex_kiln::regex!("a", stream);
    bytes::regex!(r"(a)\1", stream);
    bytes::regex!("a").stream([0; 8]);
}
