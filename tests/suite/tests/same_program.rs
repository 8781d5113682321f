//! One program, compiled against this crate and against `regex`, must print the same.

use std::panic::catch_unwind;

/// What each method gives, or that it panics, for each text and each offset up to well past the end.
macro_rules! program {
    ($krate:ident $(:: $module:ident)?, $new:expr, $set:expr, $text:expr) => {{
        use $krate$(::$module)?::{Captures, NoExpand, Regex, RegexSet};
        let (patterns, set): (&[&Regex], &RegexSet) = ($new, $set);
        let mut out = Vec::new();
        macro_rules! note {
            ($call:expr) => {
                out.push(format!("{}: {:?}", stringify!($call), catch_unwind(|| format!("{:?}", $call)).ok()))
            };
        }
        for text in ["", "a1", "é1 b", "aa,b,,"].map($text) {
            for re in patterns {
                for at in (0..text.len() + 4).chain([usize::MAX]) {
                    note!(re.is_match_at(text, at));
                    note!(re.find_at(text, at).map(|found| found.range()));
                    note!(re.captures_at(text, at).map(|found| found.iter().map(|group| Some(group?.range())).collect::<Vec<_>>()));
                    note!(re.shortest_match_at(text, at).is_some());
                    note!(re.captures_read_at(&mut re.capture_locations(), text, at).map(|found| found.range()));
                    note!(re.splitn(text, at).collect::<Vec<_>>());
                    note!(re.replacen(text, at, $text("[$1${n}$9$$]")));
                    note!(re.captures(text).map(|found| found[at].len()));
                    note!(re.capture_locations().get(at));
                }
                note!(re.find_iter(text).collect::<Vec<_>>());
                note!(re.captures_iter(text).collect::<Vec<_>>());
                note!(re.captures(text).map(|found| found.extract::<1>()));
                note!(re.split(text).collect::<Vec<_>>());
                note!(re.replace_all(text, NoExpand($text("$0"))));
                note!(re.replace(text, |found: &Captures| found[0].repeat(2)));
                note!((re, re.to_string(), re.captures_len(), re.static_captures_len(), re.capture_names().collect::<Vec<_>>()));
            }
            for at in 0..text.len() + 4 {
                note!(set.is_match_at(text, at));
                note!(set.matches_at(text, at).into_iter().collect::<Vec<_>>());
                note!(set.matches(text).matched(at));
            }
            note!((set, set.len(), set.patterns(), set.matches(text).len(), set.matches(text).matched_all()));
        }
        out
    }};
}

macro_rules! same {
    ($name:ident, $($module:ident)?, $text:expr) => {
        same!($name, [$($module)?], $text, r"\d", "", r"(?<n>\w)(,)?", r"(a*)$", r"\b");
    };
    ($name:ident, [$($module:ident)?], $text:expr, $($pattern:literal),*) => {
        #[test]
        fn $name() {
            use regex_kiln$(::$module)?::{regex as ours, regex_set};
            use regex$(::$module)?::{Regex as Theirs, RegexSet as TheirSet};
            let got = program!(regex_kiln$(::$module)?, &[$(ours!($pattern)),*], regex_set!([$($pattern),*]), $text);
            let wanted = program!(regex$(::$module)?, &[$(&Theirs::new($pattern).unwrap()),*], &TheirSet::new([$($pattern),*]).unwrap(), $text);
            assert_eq!(got.len(), wanted.len());
            let differences: Vec<_> = got.iter().zip(&wanted).filter(|(got, wanted)| got != wanted).collect();
            assert!(differences.is_empty(), "{differences:#?}");
        }
    };
}

same!(on_text, , |text: &'static str| text);
same!(on_bytes, bytes, |text: &'static str| text.as_bytes());
