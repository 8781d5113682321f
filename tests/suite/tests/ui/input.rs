use regex_kiln::regex;

fn main() {
    const PATTERN: &str = "a";
    regex!(PATTERN);
    regex!();
    regex!(b"a");
    regex!('a');
    regex!(include_str!("pattern.txt"));
    regex!(/^abc$/gi);
    regex!("a", size);
    regex!("a\\");
    regex!("a", lineer);
    regex!("a", i);
    regex!("a", optimize = fast);
    regex!("a", max_steps = 0);
    regex!("a", max_stack);
    regex!("a", linear, linear);
    regex!("a" "b");
}
