//! Rules for a log router, the same on every machine.

const SYLLABLES: [&str; 16] =
    ["ka", "lor", "mi", "net", "ox", "pra", "qui", "ren", "sto", "tu", "val", "web", "ys", "zan", "bo", "dex"];

/// A rule, and a line that it matches.
pub struct Rule {
    pub pattern: String,
    pub line: String,
}

pub fn rule(index: usize) -> Rule {
    let scrambled = index * 40_503 % 65_536;
    let name: String = (0..4).map(|place| SYLLABLES[scrambled >> (4 * place) & 15]).collect();
    let (pattern, line) = match index % 5 {
        0 => (format!(r"\b{name}\[(\d+)\]: (?:failed|denied) for (\w+)"), format!("{name}[4711]: denied for guest")),
        1 => (
            format!(r"(?i){name} (?:timed out|refused) after \d+ ?ms"),
            format!("{} Timed out after 30 ms", name.to_uppercase()),
        ),
        2 => (format!(r"GET /{name}/[\w/-]+\?id=([0-9a-f]{{8}})"), format!("GET /{name}/v2/items?id=00c0ffee")),
        3 => (format!(r"[\w.]+@{name}\.(?:org|net)\b.*bounced"), format!("mail to a.b@{name}.org has bounced")),
        _ => (format!(r"^\S+ WARN .{{0,80}}{name}=\d+%"), format!("disk {name}=93%")),
    };
    Rule { pattern, line: format!("2026-03-01T12:00:07Z WARN node-7 {line}") }
}
