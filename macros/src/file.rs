//! Reading the file that `include_str!` names.

use std::collections::BTreeSet;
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
    let folder = match span.unwrap().local_file() {
        Some(source) => source.with_file_name(""),
        None if Path::new(path).is_absolute() => PathBuf::new(),
        None => folder_that_includes(path)?,
    };
    let path = std::path::absolute(folder.join(path)).map_err(|cause| cause.to_string())?;
    let about = std::fs::metadata(&path).map_err(|cause| match cause.kind() {
        // Each operating system has its own words for this.
        std::io::ErrorKind::NotFound => {
            "there is no such file\nhelp: the path starts from the folder of this source file".into()
        }
        _ => cause.to_string(),
    })?;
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

/// rust-analyzer does not say which file it is expanding, so this looks through the package for a source that has `path` in
/// quotes, beside a file of that name. rustc always says, so no build depends on it.
fn folder_that_includes(path: &str) -> Result<PathBuf, String> {
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let (quoted, mut folders, mut found) = (format!("\"{path}\""), vec![package.clone()], BTreeSet::new());
    let mut chosen = package.join("src");
    while let Some(folder) = folders.pop() {
        let file = folder.join(path).canonicalize();
        for entry in std::fs::read_dir(&folder).into_iter().flatten().flatten() {
            let (child, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_foreign = name.starts_with('.') || name == "target" || child.join("Cargo.toml").exists();
                folders.extend((!is_foreign).then_some(child));
            } else if let (Ok(file), true) = (&file, name.ends_with(".rs")) {
                let names_it = std::fs::read_to_string(child).is_ok_and(|source| source.contains(&quoted));
                if names_it && found.insert(file.clone()) {
                    chosen = folder.clone();
                }
            }
        }
    }
    if found.len() > 1 {
        let help = "give them different names, or start the path with `env!(\"CARGO_MANIFEST_DIR\")`";
        return Err(format!(
            "several folders have such a file, and the editor does not say which this is\nhelp: {help}"
        ));
    }
    Ok(chosen)
}
