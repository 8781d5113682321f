use regex_kiln::regex;

fn main() {
    regex!(r"(a");
    regex!(r"a)");
    regex!(r"[a");
    regex!(r"[z-a]");
    regex!(r"[\w-z]");
    regex!(r"*.txt");
    regex!(r"fn \w+\(\) {");
    regex!(r"{name}");
    regex!(r"a{,}");
    regex!(r"a{3,1}");
    regex!(r"\y");
    regex!(r"a\");
    regex!(r"\xZZ");
    regex!(r"\uD83D");
    regex!(r"(?g)a");
    regex!(r"(?<1st>a)");
    regex!(r"(?<n>a)(?<n>b)");
    regex!(r"(?-u).");
    // The error is the only one: using the result adds none.
    let _: u8 = regex!(r"(?<year>\d+").groups("").unwrap().year;
}
