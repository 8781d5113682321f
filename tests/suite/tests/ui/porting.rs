use std::sync::LazyLock;

use regex_kiln::{Captures, Regex, RegexSet, regex};

static LAZY: LazyLock<Regex> = LazyLock::new(|| todo!());

struct Holder {
    pattern: Regex,
    count: usize,
}

fn first(_: &str) -> Option<Captures<'_>> {
    todo!()
}

fn main() {
    let _ = Regex::new("a").unwrap();
    let _ = RegexSet::new(["a"]).unwrap();
    let _ = [regex!("a"), regex!("b")];
    regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)").tuple("");
}
