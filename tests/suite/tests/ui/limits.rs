use regex_kiln::regex;

fn main() {
    regex!(r"((a{1000}){1000}){1000}");
    regex!(r"a{99999999999999999999}");
}
