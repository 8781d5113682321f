use regex_kiln::regex;

fn main() {
    regex!(r"(a)\2");
    regex!(r"(?<year>x)\k<yaer>");
    regex!(r"(a)(?(1)b|c|d)");
    regex!(r"(?(+)a)");
    regex!(r"(?=a\K)");
    regex!(r"\((?:[^()]|(?0))*\)", linear);
    regex!(r"(a(?(R)b))");
    regex!(r"a(?C1)");
    regex!(r"(?|(?<a>a)|(?<b>b))");
    regex!(r"a(*SKIP)b");
    regex!(r"(\w+) \1", linear);
    regex!(r"a(?=.*(b))", linear);
}
