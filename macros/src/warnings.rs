//! The level of each warning, and the item that makes rustc show one.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use regex_kiln_compiler::{Lint, Mistake, Warning, nearest};
use syn::{Error, Ident};

use crate::options::Settings;
use crate::pattern::Pattern;

const VARIABLE: &str = "REGEX_KILN_WARNINGS";

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Allow,
    Deny,
}

/// What `allow` and `deny` have said. A variant's list overrides its enum's, and within a list a name overrides `all`.
#[derive(Clone, Default)]
pub struct Levels {
    /// The last that fits decides. `None` is `all`.
    settings: Vec<(Option<Mistake>, Level)>,
    list_start: usize,
}

impl Levels {
    pub fn begin_list(&mut self) {
        self.list_start = self.settings.len();
    }

    pub fn set(&mut self, names: &[Ident], level: Level) -> syn::Result<()> {
        for name in names {
            match Mistake::ALL.iter().find(|known| name == known.0) {
                Some(known) => self.settings.push((Some(known.1), level)),
                None if name == "all" => self.settings.insert(self.list_start, (None, level)),
                None => {
                    let all = Mistake::ALL.map(|known| known.0);
                    let help = nearest(&name.to_string(), all)
                        .map_or(format!("the names are `{}` and `all`", all.join("`, `")), |known| {
                            format!("did you mean `{known}`?")
                        });
                    return Err(Error::new(name.span(), format!("there is no warning named `{name}`\nhelp: {help}")));
                }
            }
        }
        Ok(())
    }

    fn of(&self, mistake: Option<Mistake>) -> Option<Level> {
        self.settings.iter().rfind(|own| own.0.is_none() || own.0 == mistake).map(|own| own.1)
    }
}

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
        match self.levels.of(*mistake) {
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
            ("deny", _) => quote!(#[deny(deprecated)]),
            ("" | "warn", Lint::Own) => quote!(#[warn(warnings, deprecated)]),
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
        let function = Ident::new(name.filter(|_| *lint == Lint::Own).unwrap_or("pattern"), pattern.span);
        let usage = quote_spanned!(pattern.span=> #function);
        quote!(#tracked #attribute const _: fn() = { #[deprecated(note = #note)] fn #function() {} #usage };)
    }
}
