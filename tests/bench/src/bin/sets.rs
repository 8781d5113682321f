//! A set beside `RegexSet` and `regex-filtered`: all rules that match each of some log lines.
//! `KILN_RULES` sets the number of rules.

#[path = "../generate.rs"]
#[allow(dead_code)]
mod generate;
#[path = "../rules.rs"]
mod rules;

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

static SET: &regex_kiln::RegexSet = regex_kiln::regex_set!(include_str!(concat!(env!("OUT_DIR"), "/rules.txt")));

/// The sum of the numbers, from one, of the rules that match a line.
type Job<'j> = &'j dyn Fn(&str) -> usize;

fn main() -> ExitCode {
    let patterns: Vec<String> = (0..SET.len()).map(|index| rules::rule(index).pattern).collect();
    let log = generate::text("log", 0).unwrap_or_default();
    // Every fourth line is one that a rule is for, and every other of those is cut short.
    let line = |(index, line): (usize, &str)| match (index % 8, rules::rule(index % SET.len()).line) {
        (0, own) => own,
        (4, own) => own[..own.len() - 4].into(),
        _ => line.to_string(),
    };
    let lines: Vec<String> = log.lines().enumerate().map(line).collect();

    let start = Instant::now();
    let set = regex::RegexSetBuilder::new(&patterns)
        .size_limit(1 << 31)
        .dfa_size_limit(1 << 29)
        .build()
        .expect("valid rules");
    let built_set = start.elapsed();
    let filtered =
        regex_filtered::Builder::new().push_all(&patterns).expect("valid rules").build().expect("valid rules");
    let engines: [(&str, Job, f64); 3] = [
        ("kiln", &|line| SET.matches(line).iter().map(|rule| rule + 1).sum(), 0.0),
        ("RegexSet", &|line| set.matches(line).iter().map(|rule| rule + 1).sum(), built_set.as_secs_f64()),
        (
            "regex-filtered",
            &|line| filtered.matching(line).map(|(rule, _)| rule + 1).sum(),
            (start.elapsed() - built_set).as_secs_f64(),
        ),
    ];
    let mut results = [(f64::MAX, 0); 3];
    for _ in 0..7 {
        for ((_, job, _), (best, sum)) in engines.iter().zip(&mut results) {
            let start = Instant::now();
            *sum = lines.iter().map(|line| job(black_box(line))).sum();
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    println!("{} rules, {} lines", SET.len(), lines.len());
    for ((name, _, start_up), (best, sum)) in engines.iter().zip(results) {
        println!("{name:16}{:10.2} ms a pass{start_up:8.2} s to start    sum {sum}", best * 1e3);
    }
    if results.iter().all(|result| result.1 == results[0].1) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
