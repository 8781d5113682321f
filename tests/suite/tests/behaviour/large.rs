//! Patterns of the size of log formats and lists of rules.

use regex_kiln::regex;

macro_rules! with_addresses {
    ($pattern:literal) => {
        regex!(
            $pattern,
            define(
                octet = r"25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d",
                v4 = r"(?&octet)(?:\.(?&octet)){3}",
                h = "[0-9a-f]{1,4}",
                v6 = r"(?x) (?:(?&h):){7}(?&h) | (?:(?&h):){6}(?::(?&h)|(?&v4)|:)
                    | (?:(?&h):){5}(?:(?::(?&h)){1,2}|:(?&v4)|:)
                    | (?:(?&h):){4}(?:(?::(?&h)){1,3}|(?::(?&h))?:(?&v4)|:)
                    | (?:(?&h):){3}(?:(?::(?&h)){1,4}|(?::(?&h)){0,2}:(?&v4)|:)
                    | (?:(?&h):){2}(?:(?::(?&h)){1,5}|(?::(?&h)){0,3}:(?&v4)|:)
                    | (?&h):(?:(?::(?&h)){1,6}|(?::(?&h)){0,4}:(?&v4)|:)
                    | :(?:(?::(?&h)){1,7}|(?::(?&h)){0,5}:(?&v4)|:)",
                host = r"(?&v6)|(?&v4)|[a-z][a-z0-9-]{0,62}(?:\.[a-z0-9][a-z0-9-]{0,62})*",
            )
        )
    };
}

#[test]
fn a_format_with_many_addresses_builds_and_reads_each_kind() {
    let line =
        with_addresses!(r"^(?<a>(?&host)) (?<b>(?&host)):(?<port>(?>\d\d){1,2}) (?<c>(?&host))\.(?<d>(?&host))$");
    let fields = |text| line.groups(text).map(|found| [found.a, found.b, found.port, found.c, found.d]);
    assert_eq!(fields("10.0.0.1 fe80::1:8080 a.b.c.d"), Some(["10.0.0.1", "fe80::1", "8080", "a.b.c", "d"]));
    assert_eq!(fields("::ffff:1.2.3.4 kiln:80 1.2.3.4.::1"), Some(["::ffff:1.2.3.4", "kiln", "80", "1.2.3.4", "::1"]));
    assert_eq!(fields("10.0.0.256 kiln:80 a.b"), None);
}

#[test]
fn a_long_alternation_is_found_by_hashes() {
    let words = regex!(
        r"^start|(?:ba|ce|di|fo|gu|ha|je|ki|lo|mu|na|pe|qi)(?:rz|sy|tx|vw|wv|xt|ys|zr|bq|cp|dn|fm|gl)\d?|^\d+",
        __engine = stack
    );
    assert!(words.explain().contains("hashes"), "{}", words.explain());
    let text = format!("12 start {}kizr7 kiz barz", "~".repeat(70));
    assert!(words.find_iter(&text).map(|found| found.as_str()).eq(["12", "kizr7", "barz"]));
}

#[test]
fn a_loop_that_runs_as_a_part_takes_its_last_empty_iteration() {
    let looped = regex!(r"^([éa]+?\w{5,}\p{Lu}|(?:cab){1,3}s{17}|){0,2}$", __engine = parts);
    assert_eq!(looped.captures("aabbbbbK").unwrap().get(1).unwrap().range(), 8..8);
}

#[test]
fn hashes_for_a_pattern_that_no_text_begins() {
    let never = regex!(r"[^\s\S]abc", __engine = stack);
    assert!(never.explain().contains("hashes") && !never.is_match("abc abc"));
}
