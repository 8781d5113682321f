//! The runtime's name in the user's crate. A derive has no `$crate`, so it reads `Cargo.toml`.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

pub fn runtime() -> TokenStream {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut manifests = folder.ancestors().filter_map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")).ok());
    let own = manifests.next().unwrap_or_default();
    // A dependency inherited from a workspace is renamed there.
    let inherited = || {
        manifests
            .find(|manifest| manifest.contains("[workspace"))
            .and_then(|root| renamed(&root))
            .filter(|name| keys(&own).any(|(key, _)| key == *name))
    };
    let is_direct = keys(&own).any(|(key, _)| key == "regex-kiln");
    let name = if is_direct { Some("regex-kiln".into()) } else { renamed(&own).or_else(inherited) };
    // If it is no dependency, it is re-exported. The runtime has a module with the derive's name for that.
    let path = name.map(|name| format!("::{}", name.replace('-', "_"))).or_else(|| Span::call_site().source_text());
    let path = path.and_then(|path| syn::parse_str::<syn::Path>(&path).ok());
    path.map_or_else(|| quote!(::regex_kiln), ToTokens::into_token_stream)
}

/// Each line without spaces and quotes, and the dependency that it would belong to.
fn keys(manifest: &str) -> impl Iterator<Item = (String, String)> + '_ {
    let (mut table, mut open) = (String::new(), None::<String>);
    manifest.lines().filter_map(move |line| {
        let line: String = line
            .split('#')
            .next()?
            .chars()
            .filter(|char| !char.is_whitespace() && !matches!(char, '"' | '\''))
            .collect();
        if line.starts_with('[') {
            table = line.trim_matches(['[', ']']).into();
            return None;
        }
        let key = match table.rsplit_once('.') {
            Some((parent, name)) if parent.ends_with("dependencies") => name.into(),
            _ if table.ends_with("dependencies") => {
                open.take().unwrap_or_else(|| line.split(['=', '.']).next().unwrap_or_default().into())
            }
            _ => return None,
        };
        if line.ends_with([',', '{', '[']) {
            open = Some(key.clone());
        }
        Some((key, line))
    })
}

/// The dependency that says `package = "regex-kiln"`.
fn renamed(manifest: &str) -> Option<String> {
    keys(manifest)
        .find(|(_, line)| line.split([',', '{', '}', '.']).any(|part| part == "package=regex-kiln"))
        .map(|(key, _)| key)
}

#[cfg(test)]
mod tests {
    use super::renamed;

    #[test]
    fn finds_each_spelling_of_a_rename() {
        for manifest in [
            "[dependencies]\nother = '1'\nkiln = { version = \"0.1\", package = \"regex-kiln\" } # why",
            "[dependencies.kiln]\nversion = '0.1'\npackage = 'regex-kiln'",
            "[target.'cfg(unix)'.dev-dependencies]\nkiln.package = \"regex-kiln\"",
            "[workspace.dependencies]\nkiln = { features = [\n\"std\",\n], package = \"regex-kiln\" }",
        ] {
            assert_eq!(renamed(manifest).as_deref(), Some("kiln"), "{manifest}");
        }
        assert_eq!(renamed("[dependencies]\nregex-kiln = '0.1'\nx = { package = \"regex-kiln-macros\" }"), None);
    }
}
