use regex_kiln::regex;

fn main() {
    regex!(r"日本語😀é(a");
    regex!(
        r"(?x)
        (?<year>\d{4}) -   # the year
    	(?<month>\d{2) -   # the month
        (?<day>\d{2})"
    );
    regex!(r"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\ybbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb");
    regex!(concat!("^", "a{"));
}
