//! Times each workload on each engine. `docs/performance.md` describes the method.

mod generate;
mod input;
mod peers;

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use input::Input;
use serde_json::Value;

const ROUNDS: usize = 7;
const ROUND_TIME: Duration = Duration::from_millis(10);

/// One pass over the input, which gives the count.
type Pass<'i> = Box<dyn FnMut() -> usize + 'i>;
type Prepare = for<'i> fn(&'i Input<'i>) -> Pass<'i>;

/// A pass of one model on a concrete pattern, as a user would write it.
macro_rules! kiln {
    ($model:ident, $regex:expr, $form:ident, $input:expr) => {{
        let (regex, parts) = ($regex, &$input.$form);
        Box::new(move || black_box(parts).iter().map(|&text| kiln!($model, regex, text)).sum())
    }};
    (count, $regex:ident, $text:ident) => {
        $regex.find_iter($text).count()
    };
    (count_spans, $regex:ident, $text:ident) => {
        $regex.find_iter($text).map(|found| found.len()).sum::<usize>()
    };
    (grep, $regex:ident, $text:ident) => {
        usize::from($regex.is_match($text))
    };
    ($captures:ident, $regex:ident, $text:ident) => {
        // The groups pass through `black_box`, so that the optimiser cannot skip finding them.
        $regex.captures_iter($text).map(|groups| black_box(&groups).iter().flatten().count()).sum::<usize>()
    };
}

include!(concat!(env!("OUT_DIR"), "/workloads.rs"));

/// Microseconds for one pass, in one round.
fn time(pass: &mut Pass) -> f64 {
    let start = Instant::now();
    let (mut passes, mut batch) = (0, 1);
    while start.elapsed() < ROUND_TIME {
        (0..batch).for_each(|_| _ = black_box(pass()));
        passes += batch;
        batch = 1 + passes / 4;
    }
    start.elapsed().as_secs_f64() * 1e6 / f64::from(passes)
}

/// Prints a row, and returns the ratio to the fastest peer and to `regex`. None, if no peer agrees.
fn measure(workload: &Value, prepare: Prepare) -> Option<(f64, Option<f64>)> {
    let text =
        input::haystack(&workload["haystack"], FOLDER).unwrap_or_else(|error| panic!("{}: {error}", workload["name"]));
    let input = Input::new(&text, workload);
    let mut ours = prepare(&input);
    let count = ours();
    let mut peers = peers::all(workload, &input).map(|peer| match peer {
        Some(mut pass) => {
            if pass() == count {
                Ok((pass, f64::MAX))
            } else {
                Err("differs")
            }
        }
        None => Err("-"),
    });
    let mut best = f64::MAX;
    for _ in 0..ROUNDS {
        best = best.min(time(&mut ours));
        peers.iter_mut().flatten().for_each(|(pass, best)| *best = best.min(time(pass)));
    }
    let fastest = peers.iter().flatten().map(|peer| peer.1).reduce(f64::min);
    let show = |time: f64| format!("{time:.*}", if time < 10.0 { 3 } else { usize::from(time < 1000.0) });
    let cells = peers
        .each_ref()
        .map(|peer| format!("{:>9}", peer.as_ref().map_or_else(|why| why.to_string(), |peer| show(peer.1))));
    let score = fastest.map_or("NO AGREEMENT".into(), |fastest| format!("{:.2}", fastest / best));
    println!(
        "| {:<36} | {:>9} | {} | {score:>6} |",
        workload["name"].as_str().unwrap_or_default(),
        show(best),
        cells.join(" | ")
    );
    Some((fastest? / best, peers[0].as_ref().ok().map(|regex| regex.1 / best)))
}

fn geometric_mean(ratios: impl Iterator<Item = f64>) -> String {
    let logarithms: Vec<f64> = ratios.map(f64::ln).collect();
    if logarithms.is_empty() {
        "-".into()
    } else {
        format!("{:.2}", (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
    }
}

fn main() -> ExitCode {
    println!(
        "| {:<36} |      kiln | {} |  score |",
        "workload (microseconds a pass)",
        peers::NAMES.map(|name| format!("{name:>9}")).join(" | ")
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let mut rows = Vec::new();
    let mut groups: Vec<String> = Vec::new();
    for (line, prepare) in WORKLOADS {
        let workload: Value = serde_json::from_str(line).expect("the build script has read it");
        let group = workload["group"].as_str().unwrap_or("other").to_string();
        rows.extend(measure(&workload, *prepare).map(|ratios| (group.clone(), ratios)));
        if !groups.contains(&group) {
            groups.push(group);
        }
    }
    println!("\n| group | rows | against the fastest peer | against regex |\n|---|--:|--:|--:|");
    for group in groups.iter().map(String::as_str).chain(["all"]) {
        let ratios = || rows.iter().filter(|row| group == "all" || row.0 == group).map(|row| row.1);
        println!(
            "| {group} | {} | {} | {} |",
            ratios().count(),
            geometric_mean(ratios().map(|ratios| ratios.0)),
            geometric_mean(ratios().filter_map(|ratios| ratios.1))
        );
    }
    if rows.len() == WORKLOADS.len() && !rows.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
