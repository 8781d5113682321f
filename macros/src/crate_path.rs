//! The runtime's name in the user's crate. A derive has no `$crate`, so it reads `Cargo.toml`.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

/// A way to the runtime.
pub struct Route {
    pub path: TokenStream,
    /// What must be in scope for it.
    pub items: TokenStream,
}

impl Route {
    /// The `given` path, or else the one that leads to the runtime from a use of this `derive`.
    pub fn find(given: Option<TokenStream>, derive: &str) -> Route {
        given.map_or_else(|| runtime(derive), Route::direct)
    }

    fn direct(path: TokenStream) -> Route {
        Route { path, items: TokenStream::new() }
    }
}

fn runtime(derive: &str) -> Route {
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
    let name = name.map(|name| name.replace('-', "_")).filter(|name| is_linked(name));
    // If it is no dependency, it is re-exported. The runtime has a module with the derive's name for that.
    let path = name.map(|name| format!("::{name}")).or_else(|| Span::call_site().source_text());
    let Some(path) = path.and_then(|path| syn::parse_str::<syn::Path>(&path).ok()) else {
        return Route::direct(quote!(::regex_kiln));
    };
    let crates = if path.get_ident().is_some() { macro_crates(derive) } else { Vec::new() };
    if crates.is_empty() {
        return Route::direct(path.to_token_stream());
    }
    // `#[macro_use]` brings the derive but not that module, which one of those crates must then have.
    Route {
        items: quote!(mod __kiln_via { pub(super) use super::*; #(pub(super) use ::#crates::*;)* }),
        path: quote!(__kiln_via::#path),
    }
}

/// A dependency may be only for tests, or optional. The command line of rustc tells, if this runs inside it.
fn is_linked(name: &str) -> bool {
    let arguments: Vec<String> = std::env::args_os().map(|argument| argument.to_string_lossy().into()).collect();
    let mut linked = arguments.windows(2).filter(|pair| pair[0] == "--extern").map(|pair| &pair[1]).peekable();
    linked.peek().is_none()
        || linked.any(|given| given.split('=').next().and_then(|given| given.rsplit(':').next()) == Some(name))
}

/// The crates that the root of this one takes macros from, unless this file imports the derive by name.
fn macro_crates(derive: &str) -> Vec<syn::Ident> {
    let read = |path: Option<PathBuf>| path.and_then(|path| std::fs::read_to_string(path).ok()).unwrap_or_default();
    let own = read(Span::call_site().unwrap().local_file());
    let imports = |statement: &str| {
        statement.rsplit_once("use ").is_some_and(|(_, rest)| rest.contains(derive) && !rest.contains('('))
    };
    if own.split(';').any(imports) {
        return Vec::new();
    }
    let root =
        read(std::env::args_os().map(PathBuf::from).find(|path| path.extension().is_some_and(|ending| ending == "rs")));
    let statements =
        root.split(';').filter_map(|statement| statement.split_once("#[macro_use")?.1.split_once("extern crate"));
    let names = statements.filter_map(|(_, rest)| rest.split_whitespace().next());
    names.filter(|name| is_linked(name)).filter_map(|name| syn::parse_str(name).ok()).collect()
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
