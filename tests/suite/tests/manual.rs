//! The manual is also read in rustdoc, where only links by label lead anywhere.

use std::path::Path;

#[test]
fn every_link_has_a_label_and_a_target() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut targets = 0;
    for page in pages.chain([root.join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        assert_eq!(regex_kiln::regex!(r"\]\((?!https://)[\w./-]+(?:#[\w-]+)?\)").find(&text), None, "{page:?}");
        for link in regex_kiln::regex!(r"(?m)^\[.+\]: (?<file>\S+)").groups_iter(&text) {
            assert!(page.with_file_name(link.file).exists(), "{page:?}: {}", link.file);
            targets += 1;
        }
    }
    assert!(targets > 10);
}
