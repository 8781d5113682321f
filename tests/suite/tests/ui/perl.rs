use regex_kiln::regex;

fn main() {
    regex!(r"(a)\2");
    regex!(r"(?<year>x)\k<yaer>");
    regex!(r"(a)(?(1)b|c|d)");
    regex!(r"(?(+)a)");
    regex!(r"(?=a\K)");
    regex!(r"\((?:[^()]|(?0))*\)");
    regex!(r"(a)\g<1>");
    regex!(r"\Ga");
    regex!(r"\X");
    regex!(r"(?|(a)|(b))");
    regex!(r"a(*SKIP)b");
    regex!(r"(\w+) \1", linear);
    regex!(r"a(?=.*b)", linear);
    regex!(r"(?>a|ab)c", linear);
}
