//! Parses a nested format, with errors that point at the fault: `cargo run --example firings -- [--kiln NAME] [--config FILE] [FILE]`.
//!
//! One checked type serves on the command line, in the configuration file and in the format itself.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use regex_kiln::{FromRegex, ParseError};
use regex_kiln_examples::{read, say};
use unicode_width::UnicodeWidthStr;

#[derive(FromRegex, serde_with::DeserializeFromStr, Clone, PartialEq)]
#[regex("[a-z]{2,12}", from_str, expecting = "2 to 12 lower-case letters")]
struct Kiln(String);

#[derive(FromRegex)]
#[regex(r"(?<kiln>[^:]*): (?<steps>.+)", from_str)]
struct Firing {
    kiln: Kiln,
    #[regex(split = ", *")]
    steps: Vec<Step>,
}

#[derive(FromRegex)]
#[regex(whole)]
#[allow(dead_code)] // A real program would read more of it.
enum Step {
    #[regex(r"(?<rate>[0-9]+) C/h to (?<to>[0-9]+)")]
    Ramp { rate: u16, to: u16 },
    #[regex(r"hold (?<minutes>[0-9]+) min")]
    Hold { minutes: u8 },
    #[regex("cool")]
    Cool,
}

#[derive(Parser)]
struct Arguments {
    /// Whose firings to show. The default is in the configuration file
    #[arg(long)]
    kiln: Option<Kiln>,
    /// A TOML file with a key `kiln`. The default is a bundled sample
    #[arg(long)]
    config: Option<PathBuf>,
    /// A firing on each line, or - for standard input. The default is a bundled sample, with two mistakes
    file: Option<PathBuf>,
}

#[derive(serde::Deserialize)]
struct Config {
    kiln: Kiln,
}

fn report(number: usize, line: &str, error: &ParseError) {
    let (line, span) = (line.replace(char::is_control, " "), error.span());
    let (before, fault) = (line.get(..span.start).unwrap_or(""), line.get(span).unwrap_or(""));
    eprintln!(
        "line {number}: {error}\n    {line}\n    {}{}",
        " ".repeat(before.width()),
        "^".repeat(fault.width().max(1))
    );
}

fn main() -> ExitCode {
    let Arguments { kiln, config, file } = Arguments::parse();
    let config = config.map_or(include_str!("../samples/studio.toml").into(), |path| read(&path));
    let kiln = match toml::from_str::<Config>(&config) {
        Ok(config) => kiln.unwrap_or(config.kiln),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::from(2);
        }
    };
    let (text, mut has_failed) = (file.as_deref().map_or(include_str!("../samples/firings.txt").into(), read), false);
    for (number, line) in (1..).zip(text.lines().map(str::trim_end)).filter(|(_, line)| !line.is_empty()) {
        match line.parse::<Firing>() {
            Ok(Firing { kiln: own, steps }) if own == kiln => {
                let peak = steps
                    .iter()
                    .filter_map(|step| if let Step::Ramp { to, .. } = step { Some(*to) } else { None })
                    .max();
                say!("{}: {} steps, up to {} C", own.0, steps.len(), peak.unwrap_or(0));
            }
            Ok(_) => {}
            Err(error) => {
                report(number, line, &error);
                has_failed = true;
            }
        }
    }
    // The sample's mistakes are there to be shown.
    ExitCode::from(u8::from(has_failed && file.is_some()))
}
