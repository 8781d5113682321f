//! The level of each warning, and the item that makes rustc show one.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use regex_kiln_compiler::{Lint, Mistake, Warning};
use syn::{Error, Ident};

use crate::options::Settings;
use crate::options::levels::Level;
use crate::pattern::Pattern;

const VARIABLE: &str = "REGEX_KILN_WARNINGS";

impl Settings {
    /// The items that make rustc show `warning`. Stable Rust gives a macro no way to warn but to use something deprecated.
    pub fn warning(&self, pattern: &Pattern, warning: &Warning) -> TokenStream {
        let Warning { mistake, lint, error } = warning;
        let (part, error) = self.locate(pattern, error);
        // In source code, white space is in plain sight between quotes.
        if *mistake == Some(Mistake::HiddenSpace) && !part.is_in_file(&error) {
            return TokenStream::new();
        }
        let (shown, name) = (part.error(&error), mistake.map(Mistake::name));
        match self.levels.of(warning) {
            Some(Level::Allow) => return TokenStream::new(),
            Some(Level::Deny) => {
                let note = name.map_or(String::new(), |name| format!("\nnote: `{name}` is denied by an option"));
                return Error::new(shown.span(), format!("{shown}{note}")).to_compile_error();
            }
            None => {}
        }
        let tracked = quote!(
            const _: ::core::option::Option<&::core::primitive::str> = ::core::option_env!(#VARIABLE);
        );
        let attribute = match (std::env::var(VARIABLE).unwrap_or_default().as_str(), lint) {
            ("allow", _) => return tracked,
            // Unlike an error, this is capped in a dependency.
            ("deny", Lint::Own | Lint::Inherited) => quote!(#[deny(deprecated)]),
            ("" | "warn" | "deny", Lint::Own | Lint::DeniedByName) => quote!(#[warn(warnings, deprecated)]),
            ("" | "warn", Lint::Inherited) => TokenStream::new(),
            (other, _) => {
                return Error::new(
                    pattern.span,
                    format!("`{VARIABLE}` is {other:?}\nhelp: set it to `allow`, `warn` or `deny`"),
                )
                .to_compile_error();
            }
        };
        let note = name
            .map_or(shown.to_string(), |name| format!("{shown}\nnote: if it is meant, add the option `allow({name})`"));
        let function = Ident::new(name.filter(|_| *lint != Lint::Inherited).unwrap_or("pattern"), pattern.span);
        let usage = quote_spanned!(pattern.span=> #function);
        quote!(#tracked #attribute const _: fn() = { #[deprecated(note = #note)] fn #function() {} #usage };)
    }
}
