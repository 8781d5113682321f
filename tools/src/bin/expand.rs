//! Prints the plan and the code for a pattern: `expand PATTERN [bytes] [size] [linear]`.

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};

use regex_kiln_compiler::{Options, compile, dump_choices, dump_plan};

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some((pattern, flags)) = arguments
        .split_first()
        .filter(|(_, flags)| flags.iter().all(|flag| ["bytes", "size", "linear"].contains(&flag.as_str())))
    else {
        eprintln!("usage: expand PATTERN [bytes] [size] [linear]");
        return ExitCode::FAILURE;
    };
    let has = |name: &str| flags.iter().any(|flag| flag == name);
    let options = Options { bytes: has("bytes"), small: has("size"), linear: has("linear"), ..Options::default() };
    match compile(pattern, &options) {
        Ok(output) => {
            let [choices, plan] = [dump_choices, dump_plan].map(|dump| dump(pattern, &options).unwrap_or_default());
            let plan = [choices, plan, output.explanation].join("\n");
            let plan: String = plan.lines().map(|line| format!("// {line}\n")).collect();
            let source = plan + &output.source;
            if format(&source).is_none() {
                // A closed pipe is no error.
                let _ = std::io::stdout().write_all(source.as_bytes());
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {}", error.render(pattern));
            ExitCode::FAILURE
        }
    }
}

/// Prints `source` through rustfmt, if that is installed.
fn format(source: &str) -> Option<()> {
    let mut rustfmt = Command::new("rustfmt").args(["--edition", "2021"]).stdin(Stdio::piped()).spawn().ok()?;
    rustfmt.stdin.take()?.write_all(source.as_bytes()).ok()?;
    rustfmt.wait().ok()?.success().then_some(())
}
