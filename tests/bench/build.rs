//! Writes a `regex!` call for each workload, since the patterns have to be compiled in.

#[path = "src/rules.rs"]
#[allow(dead_code)]
mod rules;

use std::fmt::Write;

use serde_json::Value;

fn setting(name: &str) -> Option<String> {
    println!("cargo:rerun-if-env-changed={name}");
    std::env::var(name).ok()
}

fn main() {
    let folder = setting("KILN_WORKLOADS").unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/built-in").into());
    let only = setting("KILN_ONLY").unwrap_or_default();
    let path = format!("{folder}/workloads.jsonl");
    println!("cargo:rerun-if-changed={path}");
    let lines = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let mut out = format!("const FOLDER: &str = {folder:?};\nconst WORKLOADS: &[(&str, Prepare)] = &[\n");
    for line in lines.trim_start_matches('\u{FEFF}').lines().filter(|line| !line.trim().is_empty()) {
        let workload: Value = serde_json::from_str(line).unwrap_or_else(|error| panic!("{path}: {error}"));
        let field =
            |name: &str| workload[name].as_str().unwrap_or_else(|| panic!("{path}: a workload has no `{name}`"));
        if !only.split(',').any(|part| field("name").contains(part)) {
            continue;
        }
        let model = match field("model") {
            known @ ("count" | "count-spans" | "count-captures" | "grep" | "grep-captures") => known.replace('-', "_"),
            unknown => panic!("{path}: unknown model `{unknown}`"),
        };
        let call = match (workload["unicode"] != false, field("pattern")) {
            (true, pattern) if workload["flags"].is_string() => {
                format!("regex_kiln::regex!({pattern:?}, syntax = ecmascript, flags = {}), text", workload["flags"])
            }
            (true, pattern) => format!("regex_kiln::regex!({pattern:?}), text"),
            (false, pattern) => format!("regex_kiln::bytes::regex!({:?}), bytes", format!("(?-u){pattern}")),
        };
        let _ = writeln!(out, "({line:?}, |input| kiln!({model}, {call}, input)),");
    }
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/workloads.rs", out + "];").unwrap();
    let count = setting("KILN_RULES").map_or(400, |count| count.parse().expect("KILN_RULES is a number"));
    let lines: String = (0..count).map(|index| rules::rule(index).pattern + "\n").collect();
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/rules.txt", lines).unwrap();
}
