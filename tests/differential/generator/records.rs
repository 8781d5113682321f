//! Random derives: lines of numbers, words and lists between separators.

use regex_kiln_compiler::{Engine, Options, compile, compile_lists};

use crate::random::Random;

const INTEGERS: [&str; 12] = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "u128", "i128", "usize", "isize"];
const SEPARATORS: [&str; 12] = [",", ",", ";", " ", ":", ", ", " +", "-", r"\.", "=x", "", r"\s"];
const FRACTIONS: [&str; 5] =
    [r"-?\d+\.\d", r"[0-9]+(?:\.[0-9]+)?", "[-+0-9.]+", r"[+-]?[0-9]*\.[0-9]{1,9}", r"\d\d\.\d\d"];

/// A field, with what its group holds.
struct Field {
    group: String,
    item: &'static str,
    /// The `Reading` of `tests/records.rs`, and the option that says the same.
    reading: String,
    option: String,
    /// Its `Form`, and the type, with `T` for the item.
    form: (&'static str, &'static str),
}

const ONE: (&str, &str) = ("One", "T");
const OPTIONAL: (&str, &str) = ("Optional", "Option<T>");
const LISTS: [(&str, &str); 4] =
    [("List", "Vec<T>"), ("List", "Vec<T>"), ("AtMost(3)", "[Option<T>; 3]"), ("Exactly(2)", "[T; 2]")];

/// `turn` goes through the integer types.
fn field(random: &mut Random, turn: &mut usize) -> Field {
    let (few, many) = (1 + random.below(4), random.pick(&[5, 6, 7, 8, 9, 10, 12, 16, 17, 20, 32, 33]));
    let class = random.pick(&["[0-9]", "[0-9]", r"\d"]);
    let counts = [
        "+".into(),
        "+".into(),
        format!("{{{few}}}"),
        format!("{{{many}}}"),
        format!("{{1,{few}}}"),
        format!("{{{few},{many}}}"),
    ];
    let count = &counts[random.below(counts.len())];
    let plain = |group: &str, item| Field {
        group: group.into(),
        item,
        reading: "Radix(10)".into(),
        option: String::new(),
        form: ONE,
    };
    let kind = random.below(14);
    *turn += usize::from(kind > 2);
    let integer = INTEGERS[*turn % INTEGERS.len()];
    let with_radix = |group: &str, radix: usize| Field {
        reading: format!("Radix({radix})"),
        option: format!("radix = {radix},"),
        ..plain(group, integer)
    };
    match kind {
        0 | 1 => plain(random.pick(&["[a-z]+", "[^;,]*", r"\S+", "[A-Z]{4}", r"\w{2,20}", r"[^ ;]+"]), "&'t str"),
        2 => plain(random.pick(&FRACTIONS), "f64"),
        3 | 4 => {
            let places = random.pick(&[0, 1, 2, 3, 7, 8, 9]);
            let own = plain(random.pick(&FRACTIONS), integer);
            Field { reading: format!("Decimals({places})"), option: format!("decimals = {places},"), ..own }
        }
        5 | 6 => with_radix(&format!("{}{count}", random.pick(&["[0-9a-f]", "[0-9a-fA-F]", "-?[0-9A-F]"])), 16),
        7 => with_radix(random.pick(&["-?[0-7]+", r"\w+"]), random.pick(&[2, 8, 16, 36])),
        8 => plain(random.pick(&[r"0|[1-9]\d*", "[^,;]*", r"\w+", "[0-9]*"]), integer),
        9 | 10 => plain(&format!("{}{class}{count}", random.pick(&["-?", "[+-]?"])), integer),
        _ => plain(&format!("{class}{count}"), integer),
    }
}

/// A pattern and its fields.
fn record(random: &mut Random, turn: &mut usize, has_lists: bool) -> (String, Vec<Field>) {
    let (mut pattern, mut fields) = (random.pick(&["", "", "a", "ab ", "abc=", "b"]).to_string(), Vec::new());
    for place in 0..1 + random.below(4) {
        let (mut own, separator) = (field(random, turn), if place == 0 { "" } else { random.pick(&SEPARATORS) });
        let group = own.group.clone();
        let (text, form) = match random.below(if has_lists { 18 } else { 10 }) {
            0 => (format!("{separator}({group})?"), OPTIONAL),
            1 => (format!("(?:{separator}({group}))?"), OPTIONAL),
            2 => {
                own.option += r#"none = "_","#;
                (format!("{separator}({group}|_)"), ("OrNone", "Option<T>"))
            }
            3..=9 => (format!("{separator}({group})"), ONE),
            10 => {
                own.option += r#"split = ",","#;
                (format!("{separator}((?:(?:{group}),?){{0,3}})"), ("Split", "Vec<T>"))
            }
            11 => (format!("{separator}(?:({group})?;)+"), ("OptionalItems", "Vec<Option<T>>")),
            12 => {
                fields.push(Field { form: LISTS[0], ..field(random, turn) });
                (format!("{separator}(?:({})=({group});)*", fields[fields.len() - 1].group), random.pick(&LISTS))
            }
            _ => {
                let body = random.pick(&["G,", "G(?:,|$)", ",G", "G,?", r"G\s*", "<G>|G!"]).replacen(
                    'G',
                    &format!("({group})"),
                    1,
                );
                let count = random.pick(&["+", "+", "*", "{0,3}", "{2}", "{2,}", "+?"]);
                let form = if body.contains('<') { ("OptionalItems", "Vec<Option<T>>") } else { random.pick(&LISTS) };
                (format!("{separator}(?:{}){count}", body.replace("G!", "!")), form)
            }
        };
        pattern += &text;
        fields.push(Field { form, ..own });
    }
    (pattern + random.pick(&["", "", ";", " end"]), fields)
}

/// Whether the derive takes it: a list may be refused.
fn builds(pattern: &str, fields: &[Field], options: &Options, has_lists: bool) -> bool {
    let is_list = |field: &Field| !["One", "Optional", "OrNone", "Split"].contains(&field.form.0);
    let lists: Vec<_> = fields.iter().zip(1..).filter(|own| is_list(own.0)).map(|own| vec![own.1]).collect();
    let options = Options { lists, ..options.clone() };
    options.lists.is_empty() != has_lists
        && compile(pattern, &options).is_ok_and(|output| !output.is_nullable)
        && compile_lists(pattern, &options).is_ok()
}

/// A `Record` of `tests/records.rs`.
pub fn case(random: &mut Random, number: usize, turn: &mut usize) -> String {
    let (kind, small, bytes) = (number % 7, number % 3 == 1, number % 4 == 3 || number % 7 == 6);
    let (is_stream, has_lists) = (kind == 6, number % 5 >= 3);
    let engine = (kind == 4 && !has_lists).then_some(Engine::Table);
    let options = Options { whole: kind < 5 && number % 8 != 2, small, bytes, engine, ..Options::default() };
    let flags = [
        (options.whole, "whole,"),
        (small, "optimize = size,"),
        (bytes, "bytes,"),
        (is_stream, "stream,"),
        (engine.is_some(), "__engine = dfa,"),
    ];
    let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
    let (mut variants, mut rules) = (String::new(), String::new());
    for variant in 0..if kind == 3 || kind == 4 { 3 } else { 1 } {
        let (pattern, fields) = std::iter::repeat_with(|| record(random, turn, has_lists))
            .find(|(pattern, fields)| {
                builds(pattern, fields, &Options { stream: is_stream, ..options.clone() }, has_lists)
            })
            .unwrap();
        let declared = fields.iter().map(|field| {
            let attribute = if field.option.is_empty() { String::new() } else { format!("#[regex({})]", field.option) };
            format!("{attribute} {},", field.form.1.replace('T', field.item))
        });
        variants += &format!("#[regex({pattern:?})] V{variant}({}),", declared.collect::<String>());
        let described = fields.iter().map(|Field { item, reading, form, .. }| {
            format!("Field {{ item: {item:?}, reading: Reading::{reading}, form: Form::{} }},", form.0)
        });
        rules += &format!("({pattern:?}, &[{}]),", described.collect::<String>());
    }
    let (lifetime, text) =
        (if variants.contains("'t") { "<'t>" } else { "" }, if bytes { "text.as_bytes()" } else { "text" });
    let (derive, anchoring, call) = match kind {
        5 => ("Lex", "Start", format!("Outcome::of_token(Own::lexer({text}).next())")),
        6 => (
            "FromRegex",
            "None",
            format!("Outcome::of_stream(Own::stream([0; 1024]), {text}, |found| Outcome::of(found.value()))"),
        ),
        _ if options.whole => {
            ("FromRegex", "Whole", format!("Outcome::of_both(Own::from_regex({text}), Own::parse_whole({text}))"))
        }
        _ => ("FromRegex", "None", format!("Outcome::of(Own::from_regex({text}))")),
    };
    format!(
        "Record {{ rules: &[{rules}], options: {flags:?}, anchoring: Anchoring::{anchoring}, parse: |text| {{
            #[derive({derive}, Debug)] #[regex({flags})] enum Own{lifetime} {{ {variants} }} {call} }} }},\n"
    )
}
