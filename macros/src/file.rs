//! Reading the file that `include_str!` names.

use std::path::{Path, PathBuf};

use proc_macro2::Span;

/// No limit of the compiler's lets a larger file through.
const LARGEST: u64 = 16 << 20;

pub struct File {
    /// From the root.
    pub path: PathBuf,
    /// Less a byte-order mark and one final line end.
    pub text: String,
}

/// The file, by its `path` from the folder of the source that holds `span`. An error is its cause.
pub fn read(path: &str, span: Span) -> Result<File, String> {
    // An editor may not say which file it is expanding.
    let sources = || PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src");
    let folder = span.unwrap().local_file().as_deref().and_then(Path::parent).map_or_else(sources, PathBuf::from);
    let path = std::path::absolute(folder.join(path)).map_err(|cause| cause.to_string())?;
    let about = std::fs::metadata(&path)
        .map_err(|cause| format!("{cause}\nhelp: the path starts from the folder of this source file"))?;
    if !about.is_file() || about.len() > LARGEST {
        return Err(format!("it is not a plain file of at most {LARGEST} bytes"));
    }
    let text = String::from_utf8(std::fs::read(&path).map_err(|cause| cause.to_string())?).map_err(|cause| {
        let line = cause.as_bytes()[..cause.utf8_error().valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("line {line} is not valid UTF-8\nhelp: save the file as UTF-8")
    })?;
    // These are the signs of UTF-16 without a mark, and of the line ends of old Macs.
    if let Some(line) = text.lines().position(|line| line.contains(['\0', '\r'])) {
        let help = r"save the file as UTF-8 with LF or CRLF line ends, and write `\0` or `\r` to match those";
        return Err(format!("line {} holds a NUL or a lone carriage return\nhelp: {help}", line + 1));
    }
    let text = text.trim_start_matches('\u{FEFF}');
    Ok(File { path, text: text.strip_suffix("\r\n").or_else(|| text.strip_suffix('\n')).unwrap_or(text).into() })
}
