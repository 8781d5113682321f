//! Writes the runtime's Unicode tables, and the compiler's fingerprints of them.

fn main() -> std::io::Result<()> {
    regex_kiln_tools::generated_files().into_iter().try_for_each(|(path, text)| std::fs::write(path, text))
}
