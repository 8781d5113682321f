use regex_kiln::{regex, regex_match};

#[test]
fn a_field_is_optional_only_if_its_group_can_be_unset() {
    let found = regex!(r"(?<a>a)+(?<b>b)?(?:(?<c>c)|d)(?=(?<e>e))(?!(?<f>f))(?<g>g){0}").groups("ade").unwrap();
    let (set, unset): ([&str; 2], [Option<&str>; 4]) = ([found.a, found.e], [found.b, found.c, found.f, found.g]);
    assert_eq!((set, unset), (["a", "e"], [None; 4]));
    assert!(regex!(r"(?<n>\d)").groups_iter("1 2").map(|found| found.n).eq(["1", "2"]));
    assert!(regex!("a").groups("a").is_some());
}

#[test]
fn awkward_names_become_fields() {
    let found = regex!(r"(?<type>.)(?<self>.)(?<a.b>.)(?<a_b>.)(?<x[0]>.)(?<_>.)(?<été>.)(?<gen>.)(?<Year>.)(?<m²>.)")
        .groups("0123456789")
        .unwrap();
    assert_eq!(
        [
            found.r#type,
            found.self_,
            found.a_b_,
            found.a_b,
            found.x_0_,
            found.__,
            found.été,
            found.r#gen,
            found.Year,
            found.m_
        ]
        .concat(),
        "0123456789"
    );
}

#[test]
fn the_first_arm_that_matches_wins() {
    let classify = |line: &str| {
        regex_match!(line, {
            r"^OK$" => 0,
            r"^\+CSQ: (?<rssi>\d+)" if rssi != "99" => rssi.len(),
            r"^(?<type>[a-z]+)(?<unused>!)?" => {
                let doubled = [r#type; 2].concat();
                doubled.len()
            }
            concat!("^", r"\d") => Result::<usize, ()>::Ok(7).map_or(0, |seven| seven),
            "K" => if line.len() > 1 { 50 } else { 51 }
            _ => 99,
        })
    };
    assert_eq!(["OK", "+CSQ: 17", "+CSQ: 99", "abc", "5", "OK!", ""].map(classify), [0, 2, 99, 6, 7, 50, 99]);
}

#[test]
fn the_text_is_evaluated_once_and_arms_can_leave_a_loop() {
    let mut lines = ["skip", "a=1", "stop", "b=2"].map(String::from).into_iter();
    let mut keys = String::new();
    loop {
        regex_match!(lines.next().unwrap(), optimize = size, allow(implicit_unicode), {
            "stop" => break,
            r"(?<haystack>\w)=" => keys += haystack,
            _ => continue
        });
    }
    assert_eq!((keys.as_str(), lines.len()), ("a", 1));
}

#[test]
fn patterns_come_in_pieces() {
    macro_rules! whole {
        ($piece:literal, $count:expr) => {
            regex!(concat!("^(?:", $piece, "){", $count, concat!('}', "$")))
        };
    }
    assert_eq!(whole!("a+", 2).as_str(), "^(?:a+){2}$");
    assert!(regex!(stringify!(word),).is_match("a word"));
}

#[test]
fn a_shared_name_gives_the_group_that_took_part() {
    let time = regex!(r"(?<n>\d+)h|x(?<n>\d+)");
    let always: [&str; 2] = ["12h", "x7"].map(|text| time.groups(text).unwrap().n);
    assert_eq!(always, ["12", "7"]);
    let found = time.captures("x7").unwrap();
    assert_eq!((found.get(1), &found[2], &found["n"]), (None, "7", "7"));
    assert_eq!(time.replace_all("1h x2", "<$n>"), "<1> <2>");
    assert!(time.capture_names().eq([None, Some("n"), Some("n")]));
    let sometimes: Option<&str> = regex!(r"(?<n>a)|(?<n>b)|c").groups("c").unwrap().n;
    assert_eq!(sometimes, None);
    assert_eq!(regex!(r"(?:(?<n>a)|(?<n>b))+").groups("aba").unwrap().n, "a");
    assert_eq!(all!(r"(?:(?<n>a)|(?<n>b))\k<n>", "ab bb aa"), ["bb", "aa"]);
    assert_eq!(regex_match!("x7", { r"(?<n>\d+)h|x(?<n>\d+)" => n, _ => "" }), "7");

    #[derive(regex_kiln::FromRegex)]
    #[regex(r"(?<n>\d+)h|x(?<n>\d+)")]
    struct Hours {
        n: u8,
    }
    assert_eq!(["12h", "x7"].map(|text| Hours::from_regex(text).unwrap().n), [12, 7]);
}

#[test]
fn a_macro_that_wraps_an_arm_leaves_its_groups_in_scope() {
    macro_rules! at_start {
        ($text:expr, $pattern:literal => $body:expr) => {
            regex_kiln::regex_match!($text, { concat!("^", $pattern) => $body, _ => "" })
        };
    }
    assert_eq!(at_start!("cone 6", r"(?<word>\w+)" => word), "cone");
}
