//! Pins the engine and the shortcut that typical patterns get.

use regex_kiln_compiler::{Options, compile};

/// What `explain` says after `key`.
fn said(pattern: &str, options: &Options, key: &str) -> String {
    let explanation = compile(pattern, options).unwrap().explanation;
    explanation.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(": ")).unwrap().into()
}

fn check(key: &str, cases: &[(&str, &str)]) {
    for (pattern, wanted) in cases {
        assert_eq!(said(pattern, &Options::default(), key), *wanted, "{pattern}");
    }
}

#[test]
fn engines() {
    let metered = "direct code, handing over to a DFA on hard text";
    check(
        "engine",
        &[
            (r"^(\d{4})-(\d{2})-(\d{2})$", "direct code"),
            (r"^(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}\d+$", "direct code"),
            (r"\b\w+\b", "direct code"),
            (r"(?<=\$)\d+", "direct code"),
            (r"^.{0,60000}$", "direct code"),
            (r"[ab]*a[ab]{40}", "direct code"),
            (r"\p{RGI_Emoji}", "direct code"),
            (r"\b(\w+) \1\b", "direct code"),
            (r"^(?=.*\d)(?=.*[a-z]).{8,}$", "direct code"),
            (r"(.)\1{2,}", "direct code"),
            (r"a.*b.*c", metered),
            (r#""(?:\\.|[^"\\])*""#, metered),
            (r"^(?:\w+\s?)*$", "DFA, with metered generated code for groups"),
            (r"<!--(?:(?!-->).)*-->", "backtracker, handing over to a DFA on hard text"),
            (r"(?:a|ab|b)*a[ab]{30}c", "backtracker, handing over to a lock-step NFA on hard text"),
            (
                r"a.{0,20}c[^!]*!",
                "direct code, handing over to a DFA for each start and then a lock-step NFA on hard text",
            ),
            (r"^(?:(?>a|ab)|a)*b", "backtracker"),
            (r"(a|aa)+\1b", "backtracker"),
        ],
    );
    assert_eq!(said("a.*b.*c", &Options { small: true, ..Options::default() }, "engine"), "lock-step NFA");
}

#[test]
fn shortcuts() {
    check(
        "starts",
        &[
            ("^abc", "only the start of the text"),
            ("Wedgwood", "vector scan for 2 literal bytes"),
            ("(?i)wedgwood", "vector scan for 2 literal bytes"),
            ("Wedgwood|Leach|Hamada", "vector scan for 2 bytes of several alternatives"),
            ("[a-z]{10,}", "vector scan for a run of 10 bytes of a class"),
            (r"(?<=Mr\. )\w+", "vector scan for 2 literal bytes"),
            (r"\w+@example", "backwards from a later part, found by a vector scan for 2 literal bytes"),
            (
                r"\w+ing|\d+th",
                "backwards from a later part, found by a vector scan for 4 bytes of several alternatives",
            ),
            (r"\w+(?=\s*:=)", "backwards from a later part, found by a vector scan for 2 literal bytes"),
            (r"\.[a-z]+$", "backwards from the end of the text"),
            (r"\s+|\S+", "every place"),
        ],
    );
}

#[test]
fn worst_cases() {
    check(
        "worst-case time",
        &[
            ("(a*)*b", "linear, O(text)"),
            (r"(?<!x)a++(?=.{1,9}b)\Kc", "linear, O(text)"),
            (r"^(?=.*\d).*x", "linear, O(text)"),
            (r"(.)\1+", "linear, O(text)"),
            (r"a(?=.*b)", "quadratic, O(text^2)"),
            (r"(a|aa)+\1b", "exponential"),
        ],
    );
}

#[test]
fn only_an_unbounded_stack_needs_a_heap() {
    let needs_heap = |pattern, max_stack| {
        compile(pattern, &Options { max_stack, ..Options::default() }).unwrap().without_heap.is_some()
    };
    assert!(needs_heap(r"(a|aa)+\1b", None));
    assert!(!needs_heap(r"(a|aa)+\1b", Some(512)));
    for bounded in [r"\b(\w+) \1\b", r"(a|aa){1,9}\1b", "(a|aa)+b", r"(?>\d+(?:_\d+)*)x", r"^(?=(?:a|bc)+d)"] {
        assert!(!needs_heap(bounded, None), "{bounded}");
    }
}

#[test]
fn a_set_of_strings_is_stored_once() {
    let size = |pattern| compile(pattern, &Options::default()).unwrap().source.len();
    assert!(size(r"\p{RGI_Emoji} \p{RGI_Emoji} \p{RGI_Emoji}{2}") < size(r"\p{RGI_Emoji}") * 3 / 2);
}

#[test]
fn the_output_is_the_same_every_time() {
    let source = || compile(r"(?i)\p{RGI_Emoji}+(?<a>\w|x{2,}é)*\b.*$", &Options::default()).unwrap().source;
    assert!(source() == source());
}
