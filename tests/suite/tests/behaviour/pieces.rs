//! Patterns from pieces, recursion, and the rest of PCRE2.

use regex_kiln::{FromRegex, LimitExceeded, regex, regex_set};

use super::NONE;

macro_rules! net {
    ($pattern:literal) => {
        regex!(
            $pattern,
            linear,
            define(octet = include_str!("data/octet.txt"), ip = r"(?&octet)(?:\.(?&octet)){3}", unused = "(x)")
        )
    };
}

#[test]
fn pieces_add_no_groups() {
    let route = net!(r"^(?<ip>(?&ip))/(\d+)$");
    assert_eq!((route.tuple("10.0.0.255/8"), route.captures_len()), (Some(("10.0.0.255/8", "10.0.0.255", "8")), 3));
    assert!(!route.is_match("10.0.0.256/8"));
    assert_eq!(net!("a").explain(), regex!("a").explain());
    assert_eq!(regex_set!(["(?&n)x", "(?&n)y"], define(n = r"(\d)+")).first("12y"), Some(1));
}

#[test]
fn a_piece_has_its_own_groups_and_flags() {
    assert_eq!(
        groups!(r"(\w)=(?&quoted),(?&quoted)", r#"k='a"b',"c""#, define(quoted = r#"(["']).*?\1"#)),
        [r#"k='a"b',"c""#, "k"]
    );
    assert_eq!(all!(r"^(?&p)+$", "abab", define(p = r"(a)?(?(1)b|c)")), ["abab"]);
    assert_eq!(all!(r"^(?&p)+$", "abb", define(p = r"(a)?(?(1)b|c)")), NONE);
    assert_eq!(all!(r"(?i)x(?&a)", "Xa XA", define(a = "a")), ["Xa"]);
    assert_eq!(all!(r"(?<=(?&two))c", "abc", define(two = "..")), ["c"]);
}

#[test]
fn files_and_variables_stand_for_literals() {
    #[derive(FromRegex)]
    #[regex(concat!("^", env!("CARGO_PKG_NAME"), "/(", include_str!("data/octet.txt"), ")$"))]
    struct Octet(u8);
    assert_eq!(Octet::from_regex("regex-kiln-suite/250").unwrap().0, 250);
    assert_eq!(
        regex!(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/behaviour/data/octet.txt"))).as_str(),
        r"25[0-5]|2[0-4]\d|1?\d?\d"
    );
}

#[test]
fn a_call_gives_the_groups_back() {
    assert_eq!(groups!(r"(a|(b))(?1)", "ab"), ["ab", "a", "-"]);
    assert_eq!(groups!(r"^((\w)(?:(?1)|\w?)\2)$", "level"), ["level", "level", "l"]);
    assert_eq!(all!(r"^(a|ab)c(?-1)c$", "acabc"), ["acabc"]);
    assert_eq!(all!(r"\g<d>(?P>d)(?+1)(?(DEFINE)(?<d>\d))", "a123"), ["123"]);
    assert_eq!(
        all!(r"(?&list)", "[1,[2,[]]] [3", define(list = r"\[(?:(?&item)(?:,(?&item))*)?\]", item = r"\d|(?&list)")),
        ["[1,[2,[]]]"]
    );
    assert!(regex!(r"(\d)(?1)").explain().contains("linear") && regex!(r"a(?0)?b").explain().contains("exponential"));
}

#[test]
fn recursion_does_not_use_the_stack_of_the_thread() {
    let text = "(".repeat(1_000_000) + &")".repeat(1_000_000);
    let search = move || {
        assert_eq!(regex!(r"\((?:[^()]|(?0))*\)").find(&text).unwrap().len(), text.len());
        assert_eq!(regex!(r"\((?:[^()]|(?0))*\)", max_stack = 4096).is_match(&text), Err(LimitExceeded));
    };
    std::thread::Builder::new().stack_size(64 * 1024).spawn(search).unwrap().join().unwrap();
}

#[test]
fn a_branch_reset_shares_numbers() {
    assert_eq!(groups!(r"(?|(a)(b)|(cd))(e)\1", "cdecd"), ["cdecd", "cd", "-", "e"]);
    assert_eq!(regex!(r"(?|(?<n>a)|b(?<n>c))").groups("bc").unwrap().n, "c");
}

#[test]
fn origin_is_where_the_search_began() {
    assert_eq!(all!(r"\G\d,?", "1,2,x3"), ["1,", "2,"]);
    assert_eq!(all!(r"(?<=\G..)", "abcde").len(), 2);
    assert_eq!(regex!(r"\Gb|c").find_at("abc", 1).unwrap().as_str(), "b");
}

#[test]
fn graphemes_are_never_split() {
    let text = "e\u{301}\r\n🇳🇴🇸🇪👩🏽‍🚀\u{1100}\u{1161}\u{11A8}क्षि\u{600}a";
    assert_eq!(
        all!(r"\X", text),
        ["e\u{301}", "\r\n", "🇳🇴", "🇸🇪", "👩🏽‍🚀", "\u{1100}\u{1161}\u{11A8}", "क्षि", "\u{600}a"]
    );
    assert_eq!(all!(r"\X\u{301}", "e\u{301}", linear), NONE);
}

#[test]
fn escapes_and_quoting_are_as_in_pcre2() {
    assert_eq!(all!(r"\N\cJ\0\0121\o{101}x{,2}[\b\<\>]+", "a\n\0\n1Axx\x08<>"), ["a\n\0\n1Axx\x08<>"]);
    assert_eq!(
        [all!(r"[\Qa\E-c]+", "ab-c"), all!(r"[a-\Qc\E]+", "ab-c"), all!(r"[\Qa-c\E]+", "ab-c")],
        [["ab", "c"], ["ab", "c"], ["a", "-c"]]
    );
    assert_eq!(
        [all!(r"[\E^a]+", "ab^"), all!(r"[\Q^\Ea]+", "b^a"), all!(r"[\Q\E]a]+", "b]a"), all!(r"[a\Q]\E]+", "b]a")],
        [["b^"], ["^a"], ["]a"], ["]a"]]
    );
    assert_eq!([all!(r"a+(?#c)?", "aa"), all!(r"a+\E?", "aa"), all!(r"(?x)a+ (?#c) ?", "aa")], [["a", "a"]; 3]);
    assert_eq!(all!(r"a+(?#c)+a", "aa"), NONE);
}

#[test]
fn concat_spells_numbers_as_rustc_does() {
    assert_eq!(regex!(concat!(1E3, 1_0.5e-2f64, 0x10)).as_str(), concat!(1E3, 1_0.5e-2f64, 0x10));
}

#[test]
fn nothing_is_read_under_a_false_cfg() {
    regex_kiln::static_regex! {
        #[cfg(any())]
        ABSENT = include_str!("no such file");
        #[cfg(any())]
        UNSET = "(?&a)", define(a = env!("NO_SUCH_VARIABLE"));
    }
    let arm = regex_kiln::regex_match!("a", {
        #[cfg(any())]
        concat!("a", env!("NO_SUCH_VARIABLE")) => 0,
        "a" => 1,
        _ => 2,
    });
    assert_eq!(arm, 1);
}
