//! Sums up a web server's log in the common log format: `cargo run --example access_log [FILE]`.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::process::ExitCode;

use regex_kiln::FromRegex;
use regex_kiln_examples::{input, say};

#[derive(FromRegex)]
#[regex(r#"^\s*(?<client>\S+) \S+ \S+ \[[^\]]+\] "[A-Z]+ (?<path>[^ ?"]+)[^"]*" (?<status>\d{3}) (?:(?<size>\d+)|-)(?:\s|$)"#)]
struct Request<'a> {
    client: IpAddr,
    path: &'a str,
    status: u16,
    size: Option<u64>,
}

fn main() -> ExitCode {
    let text = input(include_str!("../samples/access.log"));
    let mut paths: BTreeMap<&str, (u64, u64)> = BTreeMap::new();
    let mut outcome = ExitCode::SUCCESS;
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        match Request::from_regex(line) {
            Ok(Request { client, path, status: status @ 400.., .. }) => say!("{client} got {status} for {path}"),
            Ok(Request { path, size, .. }) => {
                let (hits, bytes) = paths.entry(path).or_default();
                (*hits, *bytes) = (*hits + 1, bytes.saturating_add(size.unwrap_or(0)));
            }
            Err(error) => {
                eprintln!("line {number}: {error}");
                outcome = ExitCode::FAILURE;
            }
        }
    }
    for (path, (hits, bytes)) in paths {
        say!("{hits:>4} hits {bytes:>8} bytes  {path}");
    }
    outcome
}
