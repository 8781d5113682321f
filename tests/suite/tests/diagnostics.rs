//! Freezes the compile errors. After a deliberate change, run with `TRYBUILD=overwrite`.

use std::path::Path;
use std::process::Command;

/// With the component `rust-src`, rustc quotes the standard library in its notes, which the frozen errors do not.
fn rustc_quotes_std() -> bool {
    let sysroot = Command::new("rustc").args(["--print", "sysroot"]).output().unwrap().stdout;
    Path::new(str::from_utf8(&sysroot).unwrap().trim()).join("lib/rustlib/src").exists()
}

#[test]
fn each_mistake_gives_one_clear_error() {
    let (cases, quotes_std) = (trybuild::TestCases::new(), rustc_quotes_std());
    let paths = std::fs::read_dir("tests/ui").unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")) {
        if quotes_std
            && std::fs::read_to_string(path.with_extension("stderr")).is_ok_and(|frozen| frozen.contains("$RUST/"))
        {
            eprintln!("{} is left out, since `rust-src` is installed", path.display());
        } else {
            cases.compile_fail(path);
        }
    }
}
