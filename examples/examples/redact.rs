//! Copies standard input to standard output without its mail addresses and secrets, in constant memory:
//! `cargo run --release --example redact < FILE`.

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use regex_kiln::bytes::regex;

fn main() -> ExitCode {
    // Every repeat has a bound, so no text can fill the buffer.
    let private =
        regex!(r"(?-u)\b[\w.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63}){1,4}|\b(?:password|token)=\K[^\s&]{1,512}", stream);
    match private.stream([0; 1024]).replace_all(io::stdin().lock(), io::stdout().lock(), b"[redacted]") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("redact: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
