use regex_kiln::regex;

fn main() {
    regex!(r"\p{greek}", syntax = ecmascript, flags = "u");
    regex!(r"\p{Script=greek}", syntax = ecmascript, flags = "u");
    regex!(r"\p{RGI_Emoji}", syntax = ecmascript, flags = "u");
    regex!(r"\uD83D", syntax = ecmascript);
    regex!(r"(?<=a+)b", syntax = ecmascript);
    regex!(r"a++", syntax = ecmascript);
    regex!("a", syntax = ecmascript, flags = "iy");
    regex!("a", syntax = raku, flags = "i");
    regex!("(?<=a|bc)", look_behind = uniform);
    regex!("a-b", syntax = raku);
    regex!(r"\w+ | \d+", syntax = raku);
    regex!("<ident>", syntax = raku);
}
