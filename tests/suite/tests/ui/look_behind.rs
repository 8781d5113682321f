use regex_kiln::regex;

fn main() {
    regex!(r"(?<=https?://)\w+");
    regex!(r"(?<!a(?:b|cd))e");
    regex!(r"(?<=\d{1,2})x");
    regex!(r"(?<=key=\s*)\d+");
    regex!(r"(?<!\w+)x");
    regex!(r"(a)(?<=\1)");
    regex!(r"(?<=\R)a");
    regex!(r"(?<=\p{RGI_Emoji})a");
}
