use regex_kiln::regex;

fn main() {
    regex!(r"\p{Greak}");
    regex!(r"\p{Script=Cyrilic}");
    regex!(r"\p{Scirpt=Greek}");
    regex!(r"\p{RGI_Emojis}");
    regex!(r"\P{RGI_Emoji}");
    regex!(r"[^\q{ab}]");
    regex!(r"\q{ab}");
}
