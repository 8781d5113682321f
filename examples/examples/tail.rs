//! Follows a growing log, as `tail -f` does, and reports the lines that matter: `cargo run --example tail FILE [SECONDS]`.
//!
//! With `SECONDS`, it stops once the file has not grown for so long. A file that shrinks is read again from its start.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use regex_kiln::FromRegex;
use regex_kiln_examples::say;

#[derive(FromRegex)]
#[regex(stream)]
enum Event<'a> {
    #[regex(r"(?m-u)^\S* ?ERROR ([^\r\n]*)\r?\n")]
    Error(&'a [u8]),
    #[regex(r"(?-u)\btook (\d{1,9}) ms")]
    Took(u32),
    #[regex(r"(?-u)\blogin of (?<user>\w{1,32}) from (?<address>[\d.]{7,15})\s")]
    Login { user: &'a str, address: std::net::Ipv4Addr },
}

fn follow(mut file: File, patience: Duration) -> io::Result<()> {
    let (mut stream, mut chunk, mut last_growth) = (Event::stream([0; 4096]), [0; 8192], Instant::now());
    loop {
        let len = file.read(&mut chunk)?;
        let mut rest = &chunk[..len];
        while let Some(next) = stream.pull(&mut rest) {
            match next.as_ref().map(|found| (found.start(), found.value())) {
                Ok((at, Ok(Event::Error(message)))) => say!("{at}: error: {}", String::from_utf8_lossy(message)),
                Ok((at, Ok(Event::Took(ms @ 500..)))) => say!("{at}: slow: {ms} ms"),
                Ok((_, Ok(Event::Took(_)))) => {}
                Ok((at, Ok(Event::Login { user, address }))) => say!("{at}: {user} logged in from {address}"),
                Ok((at, Err(error))) => eprintln!("{at}: {error}"),
                Err(overflow) => eprintln!("{overflow}"),
            }
        }
        if len > 0 {
            last_growth = Instant::now();
        } else if file.metadata().is_ok_and(|about| about.is_file() && about.len() < stream.offset()) {
            file.rewind()?;
            stream.reset();
        } else if last_growth.elapsed() >= patience {
            return Ok(());
        } else {
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let path = arguments.next();
    let seconds = arguments.next().map_or(Some(u64::MAX), |seconds| seconds.to_str()?.parse().ok());
    let (Some(path), Some(seconds)) = (path, seconds) else {
        eprintln!("usage: tail FILE [SECONDS]");
        return ExitCode::from(2);
    };
    match File::open(&path).and_then(|file| follow(file, Duration::from_secs(seconds))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            ExitCode::FAILURE
        }
    }
}
