//! Facts about plans and code that a snapshot does not show.

use regex_kiln_compiler::{Options, compile, dump_plan};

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

#[test]
fn a_long_list_of_common_words_is_found_by_hashes() {
    let word = |n: usize| (0..5).map(|place| char::from(b"etaoinshrdl"[n * 7919 / 11_usize.pow(place) % 11])).collect();
    let source =
        |count| compile(&(1..count).map(word).collect::<Vec<String>>().join("|"), &Options::default()).unwrap().source;
    assert!(source(300).contains("scan_hashed") && !source(9).contains("scan_hashed"));
}

#[test]
fn only_many_overlapping_branches_get_a_dispatch_table() {
    let branch = |n: u8| format!(r"[a-{}]{}\d", char::from(b'b' + n), char::from(b'A' + n));
    let plan = |count| dump_plan(&(0..count).map(branch).collect::<Vec<_>>().join("|"), &Options::default()).unwrap();
    assert!(plan(24).contains("by table") && !plan(23).contains("by table"));
}

#[test]
fn a_pattern_with_too_many_loops_is_not_code() {
    let branch = |n: u32| format!("[^{}]+x", char::from_u32(0x100 + n).unwrap());
    let plan = |count| dump_plan(&(0..count).map(branch).collect::<Vec<_>>().join("|"), &Options::default()).unwrap();
    assert!(plan(1000).starts_with("engine: direct code") && !plan(1001).contains("code, with"));
}

#[test]
fn an_anchored_pattern_that_would_backtrack_is_a_dfa_unless_it_decodes() {
    let is_dfa = |pattern| dump_plan(pattern, &Options::default()).unwrap().starts_with("engine: DFA as code");
    assert!(is_dfa(r"^([0-9]{3,4}-?)?[0-9]{7,8}$"));
    assert!(!is_dfa(r"^(\d{3,4}-?)?\d{7,8}$") && !is_dfa(r"^([0-9]{3,4}-)[0-9]{7,8}$"));
}

#[test]
fn an_anchored_dfa_is_code_up_to_a_larger_size() {
    let fields = |count| format!(r#""(.*)"{}$"#, r#"\s*,\s*"(.*)""#.repeat(count));
    let is_code = |pattern: String| {
        let options = Options { bytes: true, ..Options::default() };
        dump_plan(&format!("(?-u){pattern}"), &options).unwrap().starts_with("engine: DFA as code")
    };
    assert!(is_code(format!("^{}", fields(3))) && !is_code(fields(3)) && !is_code(format!("^{}", fields(6))));
}

#[test]
fn a_dfa_with_many_loops_is_printed_to_build_quickly() {
    let has_vectors = |count| {
        let pattern = format!(r#"(?-u)^"(.*)"{}$"#, r#"\s*,\s*"(.*)""#.repeat(count));
        let output = compile(&pattern, &Options { bytes: true, ..Options::default() }).unwrap();
        assert!(output.explanation.starts_with("engine: DFA as code"));
        assert_ne!(output.source.contains(", true> = &Bytes"), output.source.contains("black_box"));
        output.source.contains(", true> = &Bytes")
    };
    assert!(has_vectors(1) && !has_vectors(3));
}

#[test]
fn only_a_long_walk_back_to_a_rare_first_byte_is_followed_by_a_scan() {
    let scans = |pattern| compile(pattern, &Options::default()).unwrap().source.contains("skip: Some");
    assert!(scans(r"\([^;)]+;end;") && !scans(r"\([a-c]+;end;") && !scans(r"[a-z][^;)]+;end;"));
}

#[test]
fn a_few_bytes_of_look_ahead_make_a_choice_possessive() {
    let is_possessive = |pattern| dump_plan(pattern, &Options::default()).unwrap().contains("Choice, possessive");
    assert!(is_possessive(r"^(?:,\d\d,)?\*") && is_possessive("^(?:a[0-9]{6}b)?a[0-9]{6}c"));
    // The first differs too late, and the second can match both ways.
    assert!(!is_possessive("^(?:a[0-9]{7}b)?a[0-9]{7}c") && !is_possessive("^(?:,[0-9])?,[0-9]"));
}

#[test]
fn a_number_of_fixed_shape_is_found_by_its_run() {
    for pattern in ["[A-F0-9]{8}", r"(\d{4})-(\d\d)-(\d\d)"] {
        let explanation = regex_kiln_compiler::compile(pattern, &Options::default()).unwrap().explanation;
        assert!(explanation.contains("vector scan for a run of"), "{pattern}: {explanation}");
    }
}
