//! Loading a workload's text.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The whole text as one part, or for the `grep` models, a part for each line.
pub struct Input<'t> {
    pub text: Vec<&'t str>,
    pub bytes: Vec<&'t [u8]>,
}

impl<'t> Input<'t> {
    pub fn new(text: &'t str, workload: &Value) -> Input<'t> {
        let by_line = workload["model"].as_str().is_some_and(|model| model.starts_with("grep"));
        let text: Vec<&str> = if by_line { text.lines().collect() } else { vec![text] };
        Input { bytes: text.iter().map(|part| part.as_bytes()).collect(), text }
    }
}

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub fn haystack(spec: &Value, folder: &str) -> Result<String> {
    let text = if let Some(text) = spec["text"].as_str() {
        text.into()
    } else if let Some(file) = spec["file"].as_str() {
        read(&Path::new(folder).join("haystacks").join(file))?
    } else if let Some(kind) = spec["generate"].as_str() {
        crate::generate::text(kind, spec["lines"].as_u64().unwrap_or(0)).ok_or("unknown kind of generated text")?
    } else {
        let mut files = match spec["source"].as_str() {
            Some("python") => files(
                Path::new(output("python3", &["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"])?.trim()),
                "py",
                false,
            )?,
            Some("rust") => files(&regex_automata_source()?, "rs", true)?,
            _ => return Err("a haystack needs `text`, `file`, `generate` or `source`".into()),
        };
        files.sort();
        files.iter().map(|file| read(file)).collect::<Result<String>>()?
    };
    Ok(match spec["lines"].as_u64() {
        Some(lines) => text.split_inclusive('\n').take(lines as usize).collect(),
        None => text,
    })
}

fn read(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).into())
}

fn output(program: &str, arguments: &[&str]) -> Result<String> {
    let output = Command::new(program).args(arguments).output().map_err(|error| format!("{program}: {error}"))?;
    Ok(String::from_utf8(output.stdout)?)
}

fn files(folder: &Path, extension: &str, descend: bool) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() && descend {
            found.extend(files(&path, extension, true)?);
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    Ok(found)
}

fn regex_automata_source() -> Result<PathBuf> {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let metadata: Value = serde_json::from_str(&output(
        env!("CARGO"),
        &["metadata", "--format-version=1", "--manifest-path", manifest],
    )?)?;
    let package =
        metadata["packages"].as_array().into_iter().flatten().find(|package| package["name"] == "regex-automata");
    Ok(Path::new(
        package.and_then(|package| package["manifest_path"].as_str()).ok_or("regex-automata is not a dependency")?,
    )
    .with_file_name("src"))
}
