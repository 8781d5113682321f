//! Reading the manual for the runtime's rustdoc.
//!
//! The README and `docs/` are above that crate in the repository, and inside it in a package. So no path for `include_str!` leads
//! to them in both without a symbolic link, which a Windows checkout breaks.

use std::path::PathBuf;

/// The page at `path` from the folder of the README.
pub fn page(path: &str) -> String {
    let readme: PathBuf = ["CARGO_MANIFEST_DIR", "CARGO_PKG_README"].iter().filter_map(std::env::var_os).collect();
    let read = |path: &str| std::fs::read_to_string(readme.with_file_name(path)).ok();
    let Some(page) = read(path) else { return format!("This page is `{path}` in the repository.") };
    // rustdoc copies no images, so the README's chart goes into the text.
    let inlined =
        |line: &str| if line.ends_with("][chart]") { read("docs/speed.svg").unwrap_or_default() } else { line.into() };
    page.lines().map(|line| inlined(line) + "\n").collect()
}
