use regex_kiln::{LimitExceeded, LimitedRegex, regex};

#[test]
fn max_steps_gives_an_error_never_a_wrong_answer() {
    static RISKY: &LimitedRegex = regex!(r"(a|aa)+\1b", max_steps = 10_000);
    let hard = "a".repeat(80) + "cb";
    assert_eq!(RISKY.is_match("aaab"), Ok(true));
    assert_eq!(RISKY.is_match("aaa"), Ok(false));
    assert_eq!(RISKY.find(&hard), Err(LimitExceeded));
    assert!(RISKY.captures(&hard).is_err());
    let text = format!("aab {hard} aab");
    assert!(RISKY.find_iter(&text).map(|found| found.map(|found| found.range())).eq([Ok(0..3), Err(LimitExceeded)]));
    assert!(RISKY.captures_iter(&text).map(|found| found.is_ok()).eq([true, false]));
}

#[test]
fn max_steps_also_bounds_code_without_a_stack() {
    assert_eq!(regex!(r"(.*)(.*)(.*)\1\2\3x", max_steps = 1000).is_match(&"a".repeat(5000)), Err(LimitExceeded));
}

#[test]
fn max_stack_gives_an_error() {
    let fields = regex!(r"^(?:(?<last>\w+),?)+,\1$", max_stack = 1024);
    assert_eq!(fields.groups("a,b,b").unwrap().unwrap().last, "b");
    assert_eq!(fields.is_match(&"a,".repeat(500)), Err(LimitExceeded));
    assert_eq!(regex!(r"^(?:(\w+),?)+,\1$", max_stack = 1).is_match("a,a"), Err(LimitExceeded));
    let large = regex!(r"^(?:(\w+),?)+,\1$", max_stack = 1024 * 1024);
    assert_eq!(large.is_match(&("a,".repeat(500) + "a")), Ok(true));
    assert_eq!(large.is_match(&("a,".repeat(50_000) + "a")), Err(LimitExceeded));
}

#[test]
fn a_linear_pattern_never_reaches_a_limit() {
    assert_eq!(regex!("(a*)*b", max_steps = 1).is_match(&"a".repeat(1000)), Ok(false));
}

#[test]
fn split_and_replace_report_a_limit_instead_of_leaving_text_out() {
    let risky = regex!(r"(a|aa|c)+\1b", max_steps = 10_000);
    let hard = format!("1aab2{}cb3aab", "a".repeat(60));
    assert_eq!(risky.split("1aab2").collect::<Vec<_>>(), [Ok("1"), Ok("2")]);
    assert_eq!(risky.split(&hard).collect::<Vec<_>>(), [Ok("1"), Err(LimitExceeded)]);
    for template in ["-", "$1"] {
        assert_eq!(risky.replace_all(&hard, template), Err(LimitExceeded));
    }
    assert_eq!(risky.replace(&hard, "<$1>").unwrap(), hard.replacen("aab", "<a>", 1));
    assert_eq!(&*regex_kiln::bytes::regex!(r"(.)\1", max_steps = 99).replace_all(b"aabb", b"$1").unwrap(), b"ab");
}

#[test]
fn a_reference_to_an_unset_group_costs_no_steps_for_the_text() {
    let text = format!("b{}", "c".repeat(100_000));
    assert_eq!(regex_kiln::regex!(r"^(?:(a)|b)(?:\1|c)", max_steps = 100, optimize = size).is_match(&text), Ok(true));
}
